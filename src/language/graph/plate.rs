//! Nodes of one `~` that are alike, with a row for each.

use super::Variable;
use crate::language::{
    algebra::{Known, Partition, Rows, Term, Terms, Value, at_row, routines::lower},
    laws::{Law, Point, UNBOUNDED, Values},
};
use std::sync::Arc;

#[derive(Clone)]
pub struct Plate {
    pub law: &'static Law,
    pub rows: usize,
    pub value: Value,
    pub parameters: Vec<Value>,
    /// Those of `T(,)`.
    pub bounds: [Term; 2],
    /// The ends of the value's range, as far as the law, the bounds and any censoring fix them.
    pub range: [Term; 2],
    /// Whether it is an unknown that a `dinterval` speaks of.
    pub is_censored: bool,
    /// 0 for nodes that are only predicted.
    pub log_density: Term,
    pub standing: Standing,
    pub relation: usize,
    pub variable: usize,
    /// For each row, its first and last elements in the variable.
    pub elements: Arc<[[u32; 2]]>,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Standing {
    Observed,
    /// Unknown, with an observed descendant.
    Latent,
    /// Unknown, with none, so that it can be simulated from its parents.
    Predicted,
}

impl Plate {
    pub fn point<'a>(&'a self, terms: &'a Terms) -> Point<'a> {
        Point { terms, value: self.value.terms(), parameters: &self.parameters }
    }

    /// What its density depends on, besides its value.
    pub fn inputs(&self) -> impl Iterator<Item = Term> {
        self.parameters.iter().flat_map(Value::terms).chain(&self.bounds).copied()
    }

    pub fn all_terms(&self) -> impl Iterator<Item = Term> {
        self.inputs()
            .chain(self.range)
            .chain([self.log_density])
            .chain(self.value.terms().iter().copied())
    }

    /// Whether no unknown is its parent.
    pub fn is_top_level(&self, terms: &Terms) -> bool {
        self.inputs().all(|input| terms.is_fixed(input))
    }

    pub fn is_truncated(&self) -> bool {
        self.bounds != UNBOUNDED
    }

    /// The elements of its value that are free: not those that are fixed or computed, nor a matrix's upper triangle.
    pub fn unknowns(&self, terms: &Terms) -> Vec<Term> {
        let elements = self.value.terms();
        let mut free =
            if self.law.values == Values::Matrix { lower(elements) } else { elements.to_vec() };
        free.retain(|&element| terms.places(element).is_some());
        free
    }

    /// Where each of those is in the state.
    pub fn places(&self, terms: &Terms) -> Vec<Rows> {
        self.unknowns(terms).into_iter().filter_map(|unknown| terms.places(unknown)).collect()
    }

    /// The same, in one list.
    pub fn all_places(&self, terms: &Terms) -> Vec<u32> {
        self.places(terms).iter().flat_map(|column| column.to_vec()).collect()
    }

    /// A node's first place names it, in any graph that has it.
    pub fn first_places(&self, terms: &Terms) -> Option<Rows> {
        self.value.terms().iter().find_map(|&element| terms.places(element))
    }

    /// Each row's range, or one for all, as far as the data fix it.
    pub fn fixed_ranges(&self, terms: &Terms) -> Vec<[f64; 2]> {
        let widest = self
            .unknowns(terms)
            .first()
            .map_or(Known::NOTHING, |&unknown| terms.known(unknown))
            .range();
        let [lows, highs] =
            [0, 1].map(|end| terms.numbers(self.range[end]).unwrap_or([widest[end]].into()));
        (0..lows.len().max(highs.len()))
            .map(|row| [at_row(&lows, row), at_row(&highs, row)])
            .collect()
    }

    pub fn name_of_row(&self, variables: &[Variable], row: usize) -> String {
        variables[self.variable].name_between(self.elements[row].map(|element| element as usize))
    }

    pub fn map_terms(&self, mut function: impl FnMut(Term) -> Term) -> Self {
        Self {
            value: self.value.map(&mut function),
            parameters: self
                .parameters
                .iter()
                .map(|parameter| parameter.map(&mut function))
                .collect(),
            bounds: self.bounds.map(&mut function),
            range: self.range.map(&mut function),
            log_density: function(self.log_density),
            elements: self.elements.clone(),
            ..*self
        }
    }

    pub fn take(&self, terms: &Terms, rows: &[u32]) -> Self {
        let elements = rows.iter().map(|&row| self.elements[row as usize]).collect();
        let rows = terms.listed(rows);
        Self { rows: rows.len(), elements, ..self.map_terms(|term| terms.take_listed(term, &rows)) }
    }

    /// The same nodes, as they are with a part of the posterior moved to or from them.
    pub fn with_density(&self, log_density: impl Into<Term>) -> Self {
        Self { log_density: log_density.into(), ..self.clone() }
    }

    /// A part of the posterior that has a row for each of these nodes, but no unknown of its own.
    pub fn into_factor(self, log_density: impl Into<Term>) -> Self {
        let log_density = log_density.into();
        Self { value: Term::ZERO.into(), standing: Standing::Observed, log_density, ..self }
    }

    /// A plate for each class of its rows.
    pub fn split(self: &Arc<Self>, terms: &Terms, partition: &Partition) -> Vec<Arc<Self>> {
        match partition.class_count() {
            1 => vec![self.clone()],
            _ => partition.classes().iter().map(|rows| self.take(terms, rows).into()).collect(),
        }
    }

    pub fn density_addends(&self, terms: &Terms) -> Vec<Term> {
        self.law.log_density_addends(self.point(terms), self.bounds)
    }
}
