//! A model's parts in the user's own words, and names for what a sampler adds that are none of the user's.

use super::{
    fault::Span,
    syntax::{Expression, Form, Tree},
    values::Array,
};

#[derive(Clone, Copy)]
pub struct Spelling<'a> {
    pub tree: &'a Tree,
    pub data: &'a [Array],
}

impl<'a> Spelling<'a> {
    pub fn text(self, span: &Span) -> &'a str {
        &self.tree.text[span.clone()]
    }

    /// What is on the left of a relation: "theta[j]".
    pub fn target(self, relation: usize) -> &'a str {
        self.text(&self.tree.model.relations[relation].target.span)
    }

    /// Another name, with the subscripts of a relation's target.
    pub fn subscripted(self, name: &str, relation: usize) -> String {
        let target = self.target(relation);
        format!("{name}{}", target.find('[').map_or("", |bracket| &target[bracket..]))
    }

    /// Those of a relation's law.
    pub fn arguments(self, relation: usize) -> &'a [Expression] {
        let distribution = self.tree.model.relations[relation].distribution();
        distribution.map_or(&[], |distribution| &distribution.arguments)
    }

    /// One of those, fit to be an operand.
    pub fn argument(self, relation: usize, place: usize) -> String {
        self.arguments(relation)
            .get(place)
            .map_or(String::new(), |argument| self.in_one_piece(argument))
    }

    /// In brackets, unless it needs none.
    pub fn in_one_piece(self, expression: &Expression) -> String {
        let Span { start, end } = expression.span;
        let text = self.text(&expression.span);
        match &expression.form {
            Form::Call(_, operands)
                if operands[0].span.start == start
                    || operands[operands.len() - 1].span.end == end =>
            {
                format!("({text})")
            }
            _ => text.into(),
        }
    }

    /// The first of these that is no name of the model or its data, or else the first with a number.
    pub fn unused(self, wanted: &[&str]) -> String {
        let is_free = |name: &String| {
            !self.tree.names.contains(name)
                && self.data.iter().all(|array| array.name != *name)
                && self.tree.model.loops.iter().all(|repetition| repetition.counter != *name)
        };
        let numbered = (1..).map(|number| format!("{}{number}", wanted[0]));
        wanted.iter().map(|&name| name.into()).chain(numbered).find(is_free).unwrap_or_default()
    }

    /// For a layer's standardised values.
    pub fn z(self) -> String {
        self.unused(&["z", "e", "std"])
    }
}
