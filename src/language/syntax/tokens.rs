//! Splits a model, or data in R's notation, into tokens.

use crate::language::{
    fault::{Fault, Span},
    limits::{LONGEST_NAME, MOST_NESTING, beyond},
};

/// The longer first, so that `x<-1` is an arrow.
const SIGNS: [&str; 30] = [
    "%*%", "%/%", "%%", "<-", "<=", ">=", "==", "!=", "&&", "||", "**", "(", ")", "[", "]", "{",
    "}", ",", ";", ":", "~", "=", "+", "-", "*", "/", "^", "<", ">", "!",
];

#[derive(Clone, Copy, PartialEq)]
pub enum Token<'a> {
    Name(&'a str),
    Number(f64),
    Sign(&'static str),
    Quoted(&'a str),
    End,
}

/// A text, read one token ahead.
pub struct Tokens<'a> {
    text: &'a str,
    pub next: Token<'a>,
    pub span: Span,
    /// Where the token before ended.
    pub last_end: usize,
    open: Vec<(&'static str, Span)>,
}

impl<'a> Tokens<'a> {
    pub fn new(text: &'a str) -> Result<Self, Fault> {
        let mut tokens = Self { text, next: Token::End, span: 0..0, last_end: 0, open: Vec::new() };
        tokens.advance()?;
        Ok(tokens)
    }

    /// Returns the token that was next.
    pub fn advance(&mut self) -> Result<Token<'a>, Fault> {
        match self.next {
            Token::Sign("(" | "[" | "{") if self.open.len() == MOST_NESTING => {
                let limit = beyond(MOST_NESTING, "brackets are open");
                return Err(Fault::at(&self.span, format!("Here {limit}.")));
            }
            Token::Sign(sign @ ("(" | "[" | "{")) => self.open.push((sign, self.span.clone())),
            Token::Sign(")" | "]" | "}") => drop(self.open.pop()),
            _ => {}
        }
        self.last_end = self.span.end;
        let start = self.skip_blanks(self.span.end)?;
        let (token, length) = first_token(&self.text[start..])
            .map_err(|(length, message)| Fault::at(&(start..start + length), message))?;
        self.span = start..start + length;
        Ok(std::mem::replace(&mut self.next, token))
    }

    /// Whether a sign was next, and so was passed.
    pub fn take(&mut self, sign: &'static str) -> Result<bool, Fault> {
        Ok(self.next == Token::Sign(sign) && self.advance().map(|_| true)?)
    }

    pub fn expect(&mut self, sign: &'static str) -> Result<(), Fault> {
        if self.take(sign)? { Ok(()) } else { Err(self.unexpected(&format!("`{sign}`"))) }
    }

    pub fn is_within_brackets(&self) -> bool {
        !self.open.is_empty()
    }

    /// What follows the next token.
    pub fn rest(&self) -> &'a str {
        &self.text[self.span.end..]
    }

    /// Whether `sign` follows the next token.
    pub fn is_followed_by(&self, sign: &'static str) -> bool {
        let start = self.skip_blanks(self.span.end).unwrap_or(self.text.len());
        first_token(&self.text[start..]).is_ok_and(|(token, _)| token == Token::Sign(sign))
    }

    /// A bracket left open is blamed where it opened, since that is where the mend is looked for.
    pub fn unexpected(&self, wanted: &str) -> Fault {
        let is_new_line = self.text[self.last_end..self.span.start].contains('\n');
        let wants_closing = wanted.contains([')', ']']);
        match (self.next, self.open.last()) {
            (next, Some((sign, span))) if next == Token::End || (is_new_line && wants_closing) => {
                Fault::at(span, format!("This `{sign}` is never closed."))
            }
            (Token::End, _) => {
                Fault::at(&self.span, format!("The text ends where {wanted} is due."))
            }
            _ => {
                let found = String::from_iter(self.text[self.span.clone()].chars().take(30));
                let mend = match self.next {
                    Token::Sign("=") if wanted.contains(')') => {
                        " Arguments go by their places, and have no names."
                    }
                    Token::Sign("+" | ">") if is_new_line => " Is it a prompt of R's console?",
                    _ if self.text[self.span.start..].starts_with("//") => {
                        " A comment begins with `#`."
                    }
                    _ => "",
                };
                Fault::at(&self.span, format!("Expected {wanted}, but found `{found}`.{mend}"))
            }
        }
    }

    fn skip_blanks(&self, mut place: usize) -> Result<usize, Fault> {
        loop {
            let rest = self.text[place..].trim_start_matches(is_blank);
            place = self.text.len() - rest.len();
            if rest.starts_with('#') {
                place += rest.find(['\n', '\r']).unwrap_or(rest.len());
            } else if let Some(comment) = rest.strip_prefix("/*") {
                let unclosed = || Fault::at(&(place..place + 2), "This comment has no `*/`.");
                place += comment.find("*/").ok_or_else(unclosed)? + 4;
            } else {
                return Ok(place);
            }
        }
    }
}

fn is_blank(character: char) -> bool {
    character.is_whitespace() || character == '\u{feff}'
}

/// With its length, or else the length of what is wrong, and why.
fn first_token(text: &str) -> Result<(Token<'_>, usize), (usize, String)> {
    let Some(first) = text.chars().next() else { return Ok((Token::End, 0)) };
    if text.strip_prefix('.').unwrap_or(text).starts_with(|first: char| first.is_ascii_digit()) {
        let length = number_length(text.as_bytes());
        let number = text[..length].parse().map_err(|_| (length, "This is no number.".into()))?;
        return Ok((Token::Number(number), length));
    }
    if first.is_ascii_alphabetic() || first == '.' {
        let is_inside = |byte: &u8| byte.is_ascii_alphanumeric() || b"._".contains(byte);
        return match text.bytes().take_while(is_inside).count() {
            length @ ..=LONGEST_NAME => Ok((Token::Name(&text[..length]), length)),
            length => Err((length, format!("This name has {}.", beyond(LONGEST_NAME, "letters")))),
        };
    }
    if let Some(sign) = SIGNS.into_iter().find(|sign| text.starts_with(sign)) {
        return Ok((Token::Sign(sign), sign.len()));
    }
    if "\"'`".contains(first) {
        let end = text[1..].find(first).ok_or((1, "This quote is never closed.".into()))?;
        return Ok((Token::Quoted(&text[1..=end]), end + 2));
    }
    // Text copied from a PDF has typographers' signs.
    let mend = match first {
        '−' | '–' | '—' => " Type `-` in its place.",
        '∼' | '˜' | '～' => " Type `~` in its place.",
        '∗' | '×' | '·' => " Type `*` in its place.",
        'ˆ' => " Type `^` in its place.",
        '←' => " Type `<-` in its place.",
        '&' => " “And” is `&&`.",
        '|' => " “Or” is `||`.",
        letter if letter.is_alphabetic() => {
            " Names take only the letters a to z, digits, `.` and `_`."
        }
        _ => "",
    };
    Err((first.len_utf8(), format!("`{}` means nothing here.{mend}", first.escape_debug())))
}

fn number_length(text: &[u8]) -> usize {
    let digits =
        |from: usize| from + text[from..].iter().take_while(|byte| byte.is_ascii_digit()).count();
    let mut end = digits(0);
    if text.get(end) == Some(&b'.') {
        end = digits(end + 1);
    }
    if !matches!(text.get(end), Some(b'e' | b'E')) {
        return end;
    }
    let exponent = end + 1 + usize::from(matches!(text.get(end + 1), Some(b'+' | b'-')));
    if digits(exponent) > exponent { digits(exponent) } else { end }
}
