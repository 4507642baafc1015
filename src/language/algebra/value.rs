//! What an expression comes to: one term, or an array of them.

use super::Term;
use std::sync::Arc;

#[derive(Clone)]
pub enum Value {
    Scalar(Term),
    /// Its shape, and its terms with the first subscript running fastest.
    Array(Arc<(Vec<usize>, Vec<Term>)>),
}

impl From<Term> for Value {
    fn from(term: Term) -> Self {
        Self::Scalar(term)
    }
}

impl Value {
    /// Lengths of 1 are dropped from the shape, as in JAGS.
    pub fn new(shape: &[usize], terms: Vec<Term>) -> Self {
        match terms[..] {
            [only] => Self::Scalar(only),
            _ => Self::Array(Arc::new((
                shape.iter().copied().filter(|&own| own != 1).collect(),
                terms,
            ))),
        }
    }

    pub fn vector(terms: Vec<Term>) -> Self {
        Self::new(&[terms.len()], terms)
    }

    pub fn of_numbers(shape: &[usize], numbers: &[f64]) -> Self {
        match numbers {
            [only] => Self::Scalar(Term::Number(*only)),
            _ => Self::new(shape, numbers.iter().map(|&number| number.into()).collect()),
        }
    }

    pub fn terms(&self) -> &[Term] {
        match self {
            Self::Scalar(term) => std::slice::from_ref(term),
            Self::Array(array) => &array.1,
        }
    }

    /// Empty for a scalar.
    pub fn shape(&self) -> &[usize] {
        match self {
            Self::Scalar(_) => &[],
            Self::Array(array) => &array.0,
        }
    }

    pub fn len(&self) -> usize {
        self.terms().len()
    }

    pub fn first(&self) -> Term {
        self.terms().first().copied().unwrap_or(Term::Number(f64::NAN))
    }

    /// Unless it depends on an unknown.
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

    /// "a vector of 3", for messages.
    pub fn describe(shape: &[usize]) -> String {
        let lengths = Vec::from_iter(
            shape.iter().filter(|_| shape.iter().any(|&own| own != 1)).map(usize::to_string),
        );
        match lengths.len() {
            0 => "one number".into(),
            1 => format!("a vector of {}", lengths[0]),
            2 => format!("a {} matrix", lengths.join(" × ")),
            _ => format!("a {} array", lengths.join(" × ")),
        }
    }
}
