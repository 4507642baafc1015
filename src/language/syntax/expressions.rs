//! Parses expressions, by precedence climbing.

use super::{
    Expression, Form, Reference,
    tokens::{Token, Tokens},
};
use crate::language::{
    fault::{Fault, Span},
    functions::Function,
    limits::{MOST_CHAINED, beyond},
};
use rustc_hash::FxHashMap;

const NOT: u8 = 3;
const COMPARISON: u8 = 4;
const MINUS: u8 = 9;
const POWER: u8 = 10;

/// How tightly an operator binds.
fn binding(sign: &str) -> Option<u8> {
    Some(match sign {
        "||" => 1,
        "&&" => 2,
        "<" | "<=" | ">" | ">=" | "==" | "!=" => COMPARISON,
        "+" | "-" => 5,
        "*" | "/" => 6,
        "%*%" | "%%" | "%/%" => 7,
        ":" => 8,
        "^" | "**" => POWER,
        _ => return None,
    })
}

pub struct Parser<'a> {
    pub tokens: Tokens<'a>,
    pub names: Vec<String>,
    places: FxHashMap<&'a str, usize>,
    /// Those of the open loops, outermost first.
    pub counters: Vec<&'a str>,
    depth: usize,
}

impl<'a> Parser<'a> {
    pub fn new(text: &'a str) -> Result<Self, Fault> {
        let tokens = Tokens::new(text)?;
        let places = FxHashMap::default();
        Ok(Self { tokens, names: Vec::new(), places, counters: Vec::new(), depth: 0 })
    }

    pub fn expression(&mut self) -> Result<Expression, Fault> {
        self.binding_from(1)
    }

    pub fn name(&mut self, wanted: &str) -> Result<(&'a str, Span), Fault> {
        let (Token::Name(name), span) = (self.tokens.next, self.tokens.span.clone()) else {
            return Err(self.tokens.unexpected(wanted));
        };
        self.tokens.advance().map(|_| (name, span))
    }

    pub fn reference(&mut self) -> Result<Reference, Fault> {
        let (name, span) = self.name("a name")?;
        let variable = *self.places.entry(name).or_insert_with(|| {
            self.names.push(name.into());
            self.names.len() - 1
        });
        let subscripts =
            if self.tokens.take("[")? { self.blanks_allowed("]")? } else { Vec::new() };
        Ok(Reference { span: span.start..self.tokens.last_end, variable, subscripts })
    }

    /// The items of a list up to its closing bracket, which may be blank.
    pub fn blanks_allowed(&mut self, end: &'static str) -> Result<Vec<Option<Expression>>, Fault> {
        let mut items = Vec::new();
        loop {
            let is_blank = [Token::Sign(","), Token::Sign(end)].contains(&self.tokens.next);
            items.push(if is_blank { None } else { Some(self.expression()?) });
            if self.tokens.take(end)? {
                return Ok(items);
            }
            if !self.tokens.take(",")? {
                return Err(self.tokens.unexpected(&format!("`,` or `{end}`")));
            }
        }
    }

    pub fn arguments(&mut self) -> Result<Vec<Expression>, Fault> {
        let start = self.tokens.span.start;
        self.tokens.expect("(")?;
        if self.tokens.take(")")? {
            return Ok(Vec::new());
        }
        let items = self.blanks_allowed(")")?;
        let gap = || Fault::at(&(start..self.tokens.last_end), "An argument is missing here.");
        items.into_iter().collect::<Option<_>>().ok_or_else(gap)
    }

    /// A call that began at `start`, and has just ended.
    pub fn call(
        &self,
        name: &str,
        start: usize,
        arguments: Vec<Expression>,
    ) -> Result<Expression, Fault> {
        let span = start..self.tokens.last_end;
        let function =
            Function::find(name, arguments.len()).map_err(|mistake| mistake.at(&span))?;
        self.finish(start, Form::Call(function, arguments))
    }

    fn finish(&self, start: usize, form: Form) -> Result<Expression, Fault> {
        let operands = form.operands();
        let height = 1 + operands.iter().map(|operand| operand.height).max().unwrap_or(0);
        let varies =
            matches!(form, Form::Counter(_)) || operands.iter().any(|operand| operand.varies);
        self.check_chain(height)?;
        Ok(Expression { span: start..self.tokens.last_end, form, varies, height })
    }

    fn check_chain(&self, length: usize) -> Result<(), Fault> {
        if length <= MOST_CHAINED {
            return Ok(());
        }
        let limit = beyond(MOST_CHAINED, "operations in a row");
        Err(Fault::at(&self.tokens.span, format!("This expression has {limit}.")))
    }

    fn binding_from(&mut self, least: u8) -> Result<Expression, Fault> {
        self.depth += 1;
        self.check_chain(self.depth)?;
        let start = self.tokens.span.start;
        let mut left = self.operand()?;
        while let Token::Sign(sign) = self.tokens.next
            && let Some(power) = binding(sign).filter(|&power| power >= least)
        {
            self.tokens.advance()?;
            let right = self.binding_from(if power == POWER { POWER } else { power + 1 })?;
            left = self.call(sign, start, vec![left, right])?;
            if let Token::Sign(next) = self.tokens.next
                && power == COMPARISON
                && binding(next) == Some(COMPARISON)
            {
                let mend = "Comparisons cannot be chained. Write `0 < m && m < 1` for `0 < m < 1`.";
                return Err(Fault::at(&self.tokens.span, mend));
            }
        }
        self.depth -= 1;
        Ok(left)
    }

    fn operand(&mut self) -> Result<Expression, Fault> {
        let start = self.tokens.span.start;
        match self.tokens.next {
            Token::Number(number) => {
                self.tokens.advance()?;
                if matches!(self.tokens.next, Token::Name(_) | Token::Sign("("))
                    && self.tokens.span.start == self.tokens.last_end
                {
                    return Err(self.tokens.unexpected("an operator, such as `*`"));
                }
                self.finish(start, Form::Number(number))
            }
            Token::Sign(sign @ ("-" | "!")) => {
                self.tokens.advance()?;
                let operand = self.binding_from(if sign == "-" { MINUS } else { NOT })?;
                self.call(sign, start, vec![operand])
            }
            Token::Sign("(") => {
                self.tokens.advance()?;
                let inner = self.expression()?;
                self.tokens.expect(")")?;
                Ok(Expression { span: start..self.tokens.last_end, ..inner })
            }
            Token::Name(name) if self.tokens.is_followed_by("(") => {
                self.tokens.advance()?;
                let arguments = self.arguments()?;
                self.call(name, start, arguments)
            }
            Token::Name(name) => {
                let depth = self.counters.iter().rposition(|&counter| counter == name);
                let form = match depth.filter(|_| !self.tokens.is_followed_by("[")) {
                    Some(depth) => self.tokens.advance().map(|_| Form::Counter(depth))?,
                    None => Form::Variable(self.reference()?),
                };
                self.finish(start, form)
            }
            _ => Err(self.tokens.unexpected("a number, a name or `(`")),
        }
    }
}
