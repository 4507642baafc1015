//! Parses blocks, loops and relations.

use super::{
    Block, Bounding, Definition, Distribution, Loop, Relation, Statement, Tree,
    expressions::Parser,
    tokens::Token,
    wrapping::{Unwrapped, unwrap},
};
use crate::{
    language::{
        fault::{Fault, Part, suggestion},
        laws::Law,
        limits::{MOST_MODEL_BYTES, beyond},
        mistake::Mistake,
    },
    plot::words::counted,
};

/// Each with its inverse.
const LINKS: [(&str, &str); 4] =
    [("logit", "ilogit"), ("log", "exp"), ("probit", "phi"), ("cloglog", "icloglog")];

pub fn parse(text: &str) -> Result<Tree, Fault> {
    if text.len() > MOST_MODEL_BYTES {
        let limit = beyond(MOST_MODEL_BYTES, "characters");
        return Err(Fault::of(Part::Model, format!("The model has {limit}.")));
    }
    let Unwrapped { model: text, beneath } = unwrap(text)?;
    let mut parser = Parser::new(&text)?;
    let mut declared = Vec::new();
    if parser.keyword("var")? {
        declared.push(parser.reference()?);
        while parser.tokens.take(",")? {
            declared.push(parser.reference()?);
        }
        parser.tokens.take(";")?;
    }
    let data = if parser.keyword("data")? { parser.block()? } else { Block::default() };
    if !parser.keyword("model")? {
        return Err(parser.tokens.unexpected("`model {`"));
    }
    // WinBUGS lets a model have a name.
    if let Token::Name(_) = parser.tokens.next {
        parser.tokens.advance()?;
    }
    parser.tokens.take(";")?;
    let model = parser.block()?;
    match parser.tokens.next {
        Token::End => {
            let names = parser.names;
            Ok(Tree { text, beneath, names, declared, data, model })
        }
        _ => Err(Fault::at(
            &parser.tokens.span,
            "The model has already ended. Is there a `}` too many?",
        )),
    }
}

impl Parser<'_> {
    fn keyword(&mut self, word: &'static str) -> Result<bool, Fault> {
        Ok(self.tokens.next == Token::Name(word) && self.tokens.advance().map(|_| true)?)
    }

    fn block(&mut self) -> Result<Block, Fault> {
        let mut block = Block::default();
        block.statements = self.body(&mut block, &[])?;
        Ok(block)
    }

    fn body(&mut self, block: &mut Block, loops: &[usize]) -> Result<Vec<Statement>, Fault> {
        self.tokens.expect("{")?;
        let mut statements = Vec::new();
        while !self.tokens.take("}")? {
            if self.tokens.take(";")? {
                continue;
            }
            statements.push(match self.tokens.next {
                Token::Name("for") => self.repetition(block, loops)?,
                _ => {
                    block.relations.push(self.relation(loops)?);
                    Statement::Relation(block.relations.len() - 1)
                }
            });
        }
        Ok(statements)
    }

    fn repetition(&mut self, block: &mut Block, loops: &[usize]) -> Result<Statement, Fault> {
        self.tokens.advance()?;
        self.tokens.expect("(")?;
        let (counter, _) = self.name("the name of a counter")?;
        if !self.keyword("in")? {
            return Err(self.tokens.unexpected("`in`"));
        }
        let values = self.expression()?;
        self.tokens.expect(")")?;
        let place = block.loops.len();
        block.loops.push(Loop { counter: counter.into(), values });
        self.counters.push(counter);
        let body = self.body(block, &[loops, &[place]].concat())?;
        self.counters.pop();
        Ok(Statement::Loop(place, body))
    }

    fn relation(&mut self, loops: &[usize]) -> Result<Relation, Fault> {
        let start = self.tokens.span.start;
        if !matches!(self.tokens.next, Token::Name(_)) {
            return Err(self.tokens.unexpected("a name, `for` or `}`"));
        }
        let inverse = if self.tokens.is_followed_by("(") { Some(self.link()?) } else { None };
        let target = self.reference()?;
        if let Some(counter) = self.counters.iter().find(|&&counter| {
            counter == self.names[target.variable] && target.subscripts.is_empty()
        }) {
            return Err(Fault::at(
                &target.span,
                format!("`{counter}` is the loop's counter, so it cannot be defined."),
            ));
        }
        if inverse.is_some() {
            self.tokens.expect(")")?;
        }
        let definition = if self.tokens.take("<-")? || self.tokens.take("=")? {
            let value = self.expression()?;
            Definition::Computed(match inverse {
                Some(inverse) => self.call(inverse, value.span.start, vec![value])?,
                None => value,
            })
        } else if inverse.is_none() && self.tokens.take("~")? {
            Definition::Drawn(self.distribution()?)
        } else if self.tokens.next == Token::Sign("~") {
            let mend = "A link goes only with `<-`. Draw a new node with `~`, and compute this one from it.";
            return Err(Fault::at(&self.tokens.span, mend));
        } else {
            return Err(self.tokens.unexpected("`~` or `<-`"));
        };
        Ok(Relation { span: start..self.tokens.last_end, target, definition, loops: loops.into() })
    }

    /// Passes `logit(`, and returns the name of the inverse.
    fn link(&mut self) -> Result<&'static str, Fault> {
        let (name, span) = self.name("a name")?;
        let Some((_, inverse)) = LINKS.into_iter().find(|&(link, _)| link == name) else {
            let message = match name {
                "if" | "while" => format!("A model has no `{name}`. Use `ifelse` or `step`."),
                _ => format!(
                    "`{name}` cannot stand on the left: only logit, log, probit and cloglog can. A subscript takes square brackets.{}",
                    suggestion(name, LINKS.map(|(link, _)| link))
                ),
            };
            return Err(Fault::at(&span, message));
        };
        self.tokens.expect("(").map(|()| inverse)
    }

    fn distribution(&mut self) -> Result<Distribution, Fault> {
        let (name, name_span) = self.name("a distribution, such as `dnorm`")?;
        let law = Law::named(name).ok_or_else(|| Mistake::NoSuchLaw(name.into()).at(&name_span))?;
        let arguments = self.arguments()?;
        let span = name_span.start..self.tokens.last_end;
        if arguments.len() != law.parameters.len() && (!law.is_sum() || arguments.is_empty()) {
            let given = counted(arguments.len(), "argument");
            return Err(Fault::at(&span, format!("Write `{}`. Here it has {given}.", law.usage())));
        }
        let unbounded = Distribution {
            law,
            span,
            arguments,
            bounds: [None, None],
            bounding: Bounding::Truncates,
        };
        // R needs a `;` before the bounds.
        if self.tokens.next == Token::Sign(";") && self.tokens.rest().trim_start().starts_with("T(")
        {
            self.tokens.advance()?;
        }
        let Token::Name(letter @ ("T" | "I" | "C")) = self.tokens.next else {
            return Ok(unbounded);
        };
        if !self.tokens.is_followed_by("(") {
            return Ok(unbounded);
        }
        let start = self.tokens.span.start;
        self.tokens.advance()?;
        self.tokens.advance()?;
        let bounds = self.blanks_allowed(")")?;
        let fault = |message: String| Fault::at(&(start..self.tokens.last_end), message);
        let bounding = match letter {
            "C" => Bounding::Censors,
            "I" => Bounding::Either,
            _ => Bounding::Truncates,
        };
        if law.is_proper() && !law.has_tails() {
            let how = if bounding == Bounding::Censors { "censored" } else { "truncated" };
            return Err(fault(format!("`{name}` cannot be {how}.")));
        }
        let usage = |_| fault(format!("Write `{letter}(lower, upper)`. Either may be blank."));
        Ok(Distribution { bounds: bounds.try_into().map_err(usage)?, bounding, ..unbounded })
    }
}
