//! What an expression comes to: one term, or an array of them. Each has a row for each turn of the loops.

use super::Term;
use std::sync::Arc;

#[derive(Clone)]
pub enum Value {
    Scalar(Term),
    Array(Arc<Array>),
}

pub struct Array {
    shape: Vec<usize>,
    /// The first subscript runs fastest.
    terms: Vec<Term>,
}

impl<T: Into<Term>> From<T> for Value {
    fn from(term: T) -> Self {
        Self::Scalar(term.into())
    }
}

impl Value {
    /// Lengths of 1 are dropped from the shape, as in JAGS.
    pub fn new(shape: &[usize], terms: Vec<Term>) -> Self {
        Self::shaped(Self::without_ones(shape), terms)
    }

    /// With just this shape, unless it is one term.
    pub fn shaped(shape: Vec<usize>, terms: Vec<Term>) -> Self {
        match terms[..] {
            [only] => Self::Scalar(only),
            _ => Self::Array(Arc::new(Array { shape, terms })),
        }
    }

    pub fn vector(terms: Vec<Term>) -> Self {
        Self::new(&[terms.len()], terms)
    }

    pub fn of_numbers(shape: &[usize], numbers: &[f64]) -> Self {
        Self::new(shape, numbers.iter().map(|&number| number.into()).collect())
    }

    pub fn terms(&self) -> &[Term] {
        match self {
            Self::Scalar(term) => std::slice::from_ref(term),
            Self::Array(array) => &array.terms,
        }
    }

    /// Empty for a scalar.
    pub fn shape(&self) -> &[usize] {
        match self {
            Self::Scalar(_) => &[],
            Self::Array(array) => &array.shape,
        }
    }

    pub fn len(&self) -> usize {
        self.terms().len()
    }

    pub fn first(&self) -> Term {
        self.terms().first().copied().unwrap_or(Term::UNDEFINED)
    }

    pub fn map(&self, mut function: impl FnMut(Term) -> Term) -> Self {
        match self {
            Self::Scalar(term) => Self::Scalar(function(*term)),
            Self::Array(array) => Self::shaped(
                array.shape.clone(),
                array.terms.iter().map(|&term| function(term)).collect(),
            ),
        }
    }

    /// If it is fixed, and the same at every turn.
    pub fn numbers(&self) -> Option<Vec<f64>> {
        self.terms().iter().map(|term| term.number()).collect()
    }

    /// The number of rows, if it is a square matrix or a scalar.
    pub fn side(&self) -> Option<usize> {
        match *self.shape() {
            [] => Some(1),
            [rows, columns] if rows == columns && rows > 0 => Some(rows),
            _ => None,
        }
    }

    pub fn without_ones(shape: &[usize]) -> Vec<usize> {
        shape.iter().copied().filter(|&length| length != 1).collect()
    }

    /// "a vector of 3", for messages.
    pub fn describe(shape: &[usize]) -> String {
        let lengths = Vec::from_iter(shape.iter().map(usize::to_string)).join(" × ");
        match shape.len() {
            _ if shape.iter().all(|&length| length == 1) => "one number".into(),
            1 => format!("a vector of {lengths}"),
            2 => format!("a {lengths} matrix"),
            _ => format!("a {lengths} array"),
        }
    }
}
