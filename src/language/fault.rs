//! What is wrong with a model or its data, and where.

use serde::{Deserialize, Serialize};
use std::ops::Range;

/// Bytes of a text.
pub type Span = Range<usize>;

/// The three texts that a user writes.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub enum Part {
    Model,
    Data,
    Inits,
}

impl Part {
    pub const ALL: [Self; 3] = [Self::Model, Self::Data, Self::Inits];

    pub fn name(self) -> &'static str {
        match self {
            Self::Model => "model",
            Self::Data => "data",
            Self::Inits => "initial values",
        }
    }
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Fault {
    pub part: Part,
    /// None if it is no one place's fault.
    pub span: Option<Span>,
    pub message: String,
}

impl Fault {
    pub fn at(span: &Span, message: impl Into<String>) -> Self {
        Self { part: Part::Model, span: Some(span.clone()), message: message.into() }
    }

    pub fn of(part: Part, message: impl Into<String>) -> Self {
        Self { part, span: None, message: message.into() }
    }

    pub fn within(self, part: Part) -> Self {
        Self { part, ..self }
    }

    /// "line 3, column 9: …", where `text` is that of its part.
    pub fn located(&self, text: &str) -> String {
        let Some(before) = self.span.as_ref().and_then(|span| text.get(..span.start)) else {
            return self.message.clone();
        };
        let column = before.chars().rev().take_while(|&letter| letter != '\n').count() + 1;
        format!("line {}, column {column}: {}", before.matches('\n').count() + 1, self.message)
    }
}

/// " Did you mean `dnorm`?", or nothing if no choice is near.
pub fn suggestion<'a>(name: &str, choices: impl IntoIterator<Item = &'a str>) -> String {
    let distance = |choice: &str| {
        if choice.eq_ignore_ascii_case(name) { 0 } else { strsim::osa_distance(name, choice) }
    };
    let others = choices.into_iter().filter(|&choice| choice != name);
    let nearest =
        others.map(|choice| (distance(choice), choice)).min_by_key(|&(distance, _)| distance);
    nearest
        .filter(|(distance, _)| *distance <= (name.len() / 3).min(2))
        .map_or(String::new(), |(_, choice)| format!(" Did you mean `{choice}`?"))
}

/// A message with quotes for its backticks, for where code cannot be set apart.
pub fn in_quotes(message: &str) -> String {
    let piece = |(place, piece): (usize, &str)| {
        if place % 2 == 1 { format!("“{piece}”") } else { piece.into() }
    };
    message.split('`').enumerate().map(piece).collect()
}
