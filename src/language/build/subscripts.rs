//! Finds the elements that a reference stands for, at each turn.

use super::{Builder, Stop};
use crate::language::{
    algebra::{Known, Term, Value, at_row},
    fault::Fault,
    graph::Variable,
    limits::MOST_ELEMENTS,
    mistake::{Limit, Mistake},
    syntax::{Expression, Form, Reference},
};

/// Whole numbers from 0, as columns laid end to end. Each has a row for every turn in hand, or one for all.
pub struct Indices {
    pub values: Vec<u32>,
    pub rows: usize,
}

impl Indices {
    fn all_below(length: usize) -> Self {
        Self { values: Vec::from_iter(0..length.min(MOST_ELEMENTS + 1) as u32), rows: 1 }
    }

    pub fn len(&self) -> usize {
        self.values.len() / self.rows
    }

    pub fn columns(&self) -> impl Iterator<Item = &[u32]> {
        self.values.chunks(self.rows)
    }
}

pub struct Selection {
    /// Where a subscript is unknown, all that it might choose.
    pub elements: Indices,
    pub shape: Vec<usize>,
    /// The last dimension comes first.
    pub unknown_subscripts: Vec<UnknownSubscript>,
}

pub struct UnknownSubscript {
    pub index: Term,
    /// Among the selection's elements, its choices are so many, and so far apart.
    pub choices: usize,
    pub spacing: usize,
}

impl Selection {
    pub fn elements_at(&self, row: usize) -> impl Iterator<Item = usize> {
        self.elements.columns().map(move |column| at_row(column, row) as usize)
    }
}

impl Builder<'_> {
    pub(super) fn select(&mut self, reference: &Reference) -> Result<Selection, Stop> {
        let lengths = self.lengths_of(reference)?;
        let mut selection = Selection {
            elements: Indices::all_below(1),
            shape: Vec::new(),
            unknown_subscripts: Vec::new(),
        };
        let mut stride = 1usize;
        for (dimension, &length) in lengths.iter().enumerate() {
            let mut unknown = None;
            let indices = match reference.subscripts.get(dimension).and_then(Option::as_ref) {
                None => Indices::all_below(length),
                Some(expression) => match self.evaluate(expression)? {
                    Value::Scalar(index) if !self.terms.is_fixed(index) => {
                        if !self.terms.is(index, Known::WHOLE) {
                            return Err(Mistake::SubscriptContinuous.at(&expression.span).into());
                        }
                        unknown = Some(UnknownSubscript {
                            index,
                            choices: length,
                            spacing: selection.elements.len(),
                        });
                        Indices::all_below(length)
                    }
                    value => {
                        let indices = self.as_indices(&value, expression)?;
                        if let Some(&index) =
                            indices.values.iter().find(|&&index| index as usize >= length)
                        {
                            return Err(self
                                .out_of_range(reference, dimension, expression, index)
                                .into());
                        }
                        indices
                    }
                },
            };
            let size = selection.elements.len().max(1).saturating_mul(indices.len().max(1));
            if size > MOST_ELEMENTS {
                return Err(Mistake::TooLarge(Limit::Selection).at(&reference.span).into());
            }
            self.spend(
                size.saturating_mul(selection.elements.rows.max(indices.rows)).saturating_mul(2),
            )?;
            selection.shape.push(if unknown.is_some() { 1 } else { indices.len() });
            selection.unknown_subscripts.splice(..0, unknown);
            selection.elements = crossed(&selection.elements, &indices, stride as u32);
            stride = stride.saturating_mul(length);
        }
        Ok(selection)
    }

    fn lengths_of(&self, reference: &Reference) -> Result<Vec<usize>, Stop> {
        let variable = &self.variables[reference.variable];
        let given = reference.subscripts.len();
        let name = || variable.name.clone();
        if variable.shape.is_empty() {
            return Err(match self.ownerships[reference.variable].of_whole {
                Some(owner) if !self.is_counting_loops => Stop::Waits(vec![owner]),
                _ => Mistake::EmptyLoop(name()).at(&reference.span).into(),
            });
        }
        if variable.len() > MOST_ELEMENTS && !variable.is_in_data() {
            return Err(Mistake::TooLarge(Limit::ModelElements).at(&reference.span).into());
        }
        // One number may be read as a 1 × 1 matrix.
        let shape =
            if variable.len() == 1 { vec![1; given.max(1)] } else { variable.shape.clone() };
        if given != 0 && given != shape.len() {
            return Err(Mistake::SubscriptCount { name: name(), shape, given }
                .at(&reference.span)
                .into());
        }
        Ok(shape)
    }

    /// What stands on the left of a relation.
    pub(super) fn left_side(&mut self, target: &Reference) -> Result<Selection, Stop> {
        let selection = self.select(target)?;
        if selection.elements.values.is_empty() {
            return Err(Mistake::NoSize(self.variables[target.variable].name.clone())
                .at(&target.span)
                .into());
        }
        Ok(selection)
    }

    pub(super) fn fixed_subscript(&mut self, expression: &Expression) -> Result<Indices, Stop> {
        let value = self.evaluate(expression)?;
        self.as_indices(&value, expression)
    }

    fn as_indices(&self, value: &Value, expression: &Expression) -> Result<Indices, Stop> {
        let index_of = |number: f64| {
            if number > 0.5 && (number - number.round()).abs() < 1e-9 {
                return Ok(number.round().min(f64::from(i32::MAX)) as u32 - 1);
            }
            let has_shifted_loop = self
                .block
                .loops
                .iter()
                .any(|repetition| repetition.values.as_call(&["-"]).is_some());
            Err(Mistake::SubscriptValue {
                value: number,
                turn: self.turn_in_words(expression),
                has_shifted_loop,
            }
            .at(&expression.span))
        };
        let rows = value.terms().iter().map(|&term| self.terms.rows(term)).max().unwrap_or(1);
        self.spend(rows.saturating_mul(value.len()))?;
        let mut values = Vec::with_capacity(rows * value.len());
        for &term in value.terms() {
            if let Term::Number(number) = term {
                values.resize(values.len() + rows, index_of(number)?);
                continue;
            }
            let column = self
                .terms
                .numbers(term)
                .ok_or_else(|| Mistake::SubscriptsUnknown.at(&expression.span))?;
            for &number in column.iter() {
                values.push(index_of(number)?);
            }
        }
        Ok(Indices { values, rows })
    }

    fn out_of_range(
        &self,
        reference: &Reference,
        dimension: usize,
        subscript: &Expression,
        index: u32,
    ) -> Fault {
        let Variable { name, shape, .. } = &self.variables[reference.variable];
        let last_of_loop = match (&subscript.form, self.position.within) {
            (&Form::Counter(depth), Some(within)) => {
                self.turns[within].counters[depth].iter().copied().reduce(f64::max)
            }
            _ => None,
        };
        let asked = last_of_loop.map_or(index as usize + 1, |last| last as usize);
        let name = name.clone();
        let shape = shape.clone();
        Mistake::OutOfRange { name, shape, dimension, asked, is_counter: last_of_loop.is_some() }
            .at(&reference.span)
    }

    /// "i = 3", at the first turn in hand, if an expression's value depends on that.
    pub(super) fn turn_in_words(&self, expression: &Expression) -> Option<String> {
        let loops =
            &self.block.relations[self.position.relation.filter(|_| expression.varies)?].loops;
        let columns = &self.turns[*loops.last()?].counters;
        let turn = self.position.turns[0] as usize;
        let counter = |(&index, column): (&usize, &Vec<f64>)| {
            format!("{} = {}", self.block.loops[index].counter, column[turn])
        };
        Some(Vec::from_iter(loops.iter().zip(columns).map(counter)).join(", "))
    }
}

/// Every element so far with every index of one more dimension, which runs slowest.
fn crossed(elements: &Indices, indices: &Indices, stride: u32) -> Indices {
    let rows = elements.rows.max(indices.rows);
    let mut values = Vec::with_capacity(elements.len() * indices.len() * rows);
    for index in indices.columns() {
        for element in elements.columns() {
            values.extend((0..rows).map(|row| at_row(element, row) + stride * at_row(index, row)));
        }
    }
    Indices { values, rows }
}
