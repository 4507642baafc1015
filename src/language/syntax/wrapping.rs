//! Finds a model in what people paste: R's `cat("…")`, `function() {…}` or `nimbleCode({…})`, a Markdown
//! fence, or a WinBUGS page with its data beneath.
//!
//! The rest is blanked and not cut, so that every place in the model keeps its line and column.

use std::ops::Range;

/// What R2jags and NIMBLE write for `model`, without its spaces.
const R_OPENINGS: [&str; 3] = ["function()", "nimbleCode(", "modelCode("];
/// R2jags's way past R's parser, before `T(,)`.
const R_FILLER: &str = "%_%";

pub struct Unwrapped {
    pub model: String,
    /// Where what stands beneath the model begins, if that holds values.
    pub values_from: Option<usize>,
}

/// A text in which no model stands out is left as it is, for the parser to say what is wrong.
pub fn unwrap(text: &str) -> Unwrapped {
    let code = without_comments(text);
    let mut model = text.to_owned();
    let Some(keyword) = model_keyword(&code).or_else(|| r_opening(&code)) else {
        return Unwrapped { model, values_from: None };
    };
    if &code[keyword.clone()] != "model" {
        blank(&mut model, keyword.clone());
        model.replace_range(keyword.start..keyword.start + "model".len(), "model");
    }
    for (place, _) in code.match_indices(R_FILLER) {
        blank(&mut model, place..place + R_FILLER.len());
    }

    let start = first_block(&code[..keyword.start]);
    let above = &code[..start];
    // A relation there belongs to the model, and must not be dropped.
    let is_wrapped = !above.trim().is_empty() && (!above.contains('~') || ends_in_opening(above));
    if is_wrapped {
        blank(&mut model, 0..start);
    }
    let Some(end) = end_of_block(&code, keyword.end) else {
        return Unwrapped { model, values_from: None };
    };
    let below = &code[end..];
    let is_closed = below.trim_start().starts_with(['"', '\'', '`', ')', '”']);
    let has_values = !is_closed && (below.contains("list(") || below.contains("END"));
    let has_model_left =
        below.contains('~') || below.matches('}').count() > below.matches('{').count();
    let is_dropped = is_closed || ((is_wrapped || has_values) && !has_model_left);
    if is_dropped {
        blank(&mut model, end..text.len());
    }
    let is_script = below.contains("<-");
    Unwrapped { model, values_from: (is_dropped && has_values && !is_script).then_some(end) }
}

/// Whether a text has a model's block.
pub fn has_model(text: &str) -> bool {
    let code = without_comments(text);
    model_keyword(&code).or_else(|| r_opening(&code)).is_some()
}

/// Puts a space for each byte, and keeps the line breaks.
pub fn blank(text: &mut String, range: Range<usize>) {
    let spaces = text[range.clone()].bytes().map(|byte| if byte == b'\n' { '\n' } else { ' ' });
    let spaces = String::from_iter(spaces);
    text.replace_range(range, &spaces);
}

pub fn without_comments(text: &str) -> String {
    let mut code = text.to_owned();
    let mut from = 0;
    while let Some(offset) = text[from..].find(['#', '/']) {
        let start = from + offset;
        let rest = &text[start..];
        let length = match rest.strip_prefix("/*") {
            Some(comment) => comment.find("*/").map_or(0, |length| length + 4),
            None if rest.starts_with('#') => rest.find(['\n', '\r']).unwrap_or(rest.len()),
            None => 0,
        };
        blank(&mut code, start..start + length);
        from = start + length.max(1);
    }
    code
}

fn is_in_name(letter: char) -> bool {
    letter.is_ascii_alphanumeric() || "._".contains(letter)
}

/// Where a word stands by itself, and what follows it.
fn occurrences<'a>(code: &'a str, word: &'a str) -> impl Iterator<Item = (usize, &'a str)> {
    let all = code.match_indices(word).map(|(start, _)| (start, &code[start + word.len()..]));
    all.filter(|&(start, rest)| {
        !code[..start].ends_with(is_in_name) && !rest.starts_with(is_in_name)
    })
}

/// WinBUGS lets a name and a `;` follow it.
fn model_keyword(code: &str) -> Option<Range<usize>> {
    let opens_block = |rest: &str| {
        let after_name = rest.trim_start_matches([' ', '\t']).trim_start_matches(is_in_name);
        after_name.trim_start().trim_start_matches(';').trim_start().starts_with('{')
    };
    let (start, _) = occurrences(code, "model").filter(|(_, rest)| opens_block(rest)).last()?;
    Some(start..start + "model".len())
}

/// The first of R's openings whose block has a `~`.
fn r_opening(code: &str) -> Option<Range<usize>> {
    R_OPENINGS.into_iter().find_map(|opening| {
        let (word, _) = opening.split_once('(')?;
        occurrences(code, word).find_map(|(start, rest)| {
            let brace = start + word.len() + rest.find('{')?;
            let is_opening = code[start..brace]
                .chars()
                .filter(|letter| !letter.is_whitespace())
                .eq(opening.chars());
            let is_model = is_opening && code[brace..end_of_block(code, brace)?].contains('~');
            is_model.then_some(start..brace)
        })
    })
}

/// Where the model begins, in the text above its keyword: at `var`, at `data {`, or at the end.
fn first_block(above: &str) -> usize {
    let data = occurrences(above, "data").find(|(_, rest)| rest.trim_start().starts_with('{'));
    let start = data.map_or(above.len(), |(start, _)| start);
    let declares = |(_, rest): &(usize, &str)| {
        rest.trim_start().starts_with(is_in_name) && !rest.contains(['"', '\'', '`', '='])
    };
    occurrences(&above[..start], "var").find(declares).map_or(start, |(start, _)| start)
}

fn ends_in_opening(above: &str) -> bool {
    above.trim_end().ends_with(['"', '\'', '“', '=']) || above.trim_end().ends_with("<-")
}

/// Just past the `}` of the first block after `from`.
fn end_of_block(code: &str, from: usize) -> Option<usize> {
    let mut depth = 0;
    for (offset, brace) in code[from..].match_indices(['{', '}']) {
        depth += if brace == "{" { 1 } else { -1 };
        if depth == 0 {
            return Some(from + offset + 1);
        }
    }
    None
}
