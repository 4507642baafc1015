//! What a law's parameters may be.

use super::Law;
use crate::language::{
    algebra::{Known, Term, Terms, Value, at_row},
    mistake::Misfit,
};

pub struct Parameter {
    pub name: &'static str,
    pub domain: Domain,
}

pub const fn parameter(name: &'static str, domain: Domain) -> Parameter {
    Parameter { name, domain }
}

#[derive(Clone, Copy, PartialEq)]
pub enum Domain {
    Real,
    Positive,
    NotNegative,
    Probability,
    Count,
    Vector,
    /// A vector that rises.
    Cuts,
    Weights,
    /// A vector of positive numbers.
    Scales,
    /// Any number of arguments, of any shape.
    Addends,
    /// Symmetric and positive definite.
    Matrix,
    /// The rest depend on the first parameter. This is a number above it.
    AboveFirst,
    /// A matrix with a row for each of its elements.
    MatrixForFirst,
    /// At least its number of rows.
    DegreesForFirst,
}

impl Domain {
    /// The limits that a density must check, where the parameter is unknown.
    pub fn range(self) -> [f64; 2] {
        match self {
            Self::Real
            | Self::AboveFirst
            | Self::Vector
            | Self::Cuts
            | Self::Addends
            | Self::Matrix
            | Self::MatrixForFirst => [f64::NEG_INFINITY, f64::INFINITY],
            Self::Positive
            | Self::NotNegative
            | Self::Count
            | Self::Weights
            | Self::Scales
            | Self::DegreesForFirst => [0.0, f64::INFINITY],
            Self::Probability => [0.0, 1.0],
        }
    }

    pub fn is_vector(self) -> bool {
        matches!(self, Self::Vector | Self::Cuts | Self::Weights | Self::Scales)
    }

    pub fn is_matrix(self) -> bool {
        matches!(self, Self::Matrix | Self::MatrixForFirst)
    }

    /// Whether the data may give it, or one of its elements, this value.
    fn allows(self, x: f64) -> bool {
        match self {
            Self::Vector | Self::Cuts | Self::Addends => !x.is_nan(),
            Self::Real | Self::AboveFirst | Self::Matrix | Self::MatrixForFirst => x.is_finite(),
            Self::Positive | Self::Scales | Self::DegreesForFirst => x > 0.0 && x.is_finite(),
            Self::NotNegative | Self::Weights => x >= 0.0 && x.is_finite(),
            Self::Probability => (0.0..=1.0).contains(&x),
            Self::Count => (0.0..=1e15).contains(&x) && x.fract() == 0.0,
        }
    }

    /// Refuses what no value of the unknowns could make valid. `first` is the law's first parameter.
    fn check(self, terms: &Terms, value: &Value, first: &Value) -> Result<(), Misfit> {
        let has_shape = match self {
            Self::Addends => value.len() > 0,
            _ if self.is_vector() => value.shape().len() < 2 && value.len() > 0,
            _ if self.is_matrix() => value.side().is_some(),
            _ => value.len() == 1,
        };
        if !has_shape {
            return Err(Misfit::Shape(value.shape().into()));
        }
        let cells = value.terms();
        if let Some(&cell) = cells.iter().find(|&&cell| terms.has_number(cell, |x| !self.allows(x)))
        {
            return Err(Misfit::Value(cell.number().unwrap_or(f64::NAN)));
        }
        let fails_to_rise = |low: Term, high: Term| {
            terms.has_number(terms.expr(low).is_below(high).term, |rises| rises == 0.0)
        };
        Err(match self {
            Self::Count if !terms.is(cells[0], Known::WHOLE) => Misfit::Continuous,
            Self::Weights
                if terms.is_fixed(terms.list(cells))
                    && terms.has_number(terms.sum(cells), |sum| sum == 0.0) =>
            {
                Misfit::AllZero
            }
            Self::Cuts if cells.windows(2).any(|pair| fails_to_rise(pair[0], pair[1])) => {
                Misfit::NotRising
            }
            Self::AboveFirst if fails_to_rise(first.first(), cells[0]) => Misfit::NotAboveFirst,
            _ if self.is_matrix() && is_lopsided(terms, cells) => Misfit::NotSymmetric,
            _ if self.is_matrix()
                && terms.has_number(terms.log_determinant(cells), |log| !log.is_finite()) =>
            {
                Misfit::NotPositiveDefinite
            }
            Self::MatrixForFirst if value.side() != Some(first.len()) => {
                Misfit::Sizes(first.shape().into(), value.shape().into())
            }
            Self::DegreesForFirst
                if terms.has_number(cells[0], |degrees| degrees < first.len().isqrt() as f64) =>
            {
                Misfit::FewDegrees(first.len().isqrt())
            }
            _ => return Ok(()),
        })
    }
}

impl Law {
    /// Makes nearly whole counts whole. Fails with the place of a parameter that could never be valid.
    pub fn accept(&self, terms: &Terms, values: &mut [Value]) -> Result<(), (usize, Misfit)> {
        for (place, parameter) in self.parameters.iter().enumerate() {
            if parameter.domain == Domain::Count {
                values[place] = nearly_whole(terms, &values[place]);
            }
            let checked = parameter.domain.check(terms, &values[place], &values[0]);
            checked.map_err(|misfit| (place, misfit))?;
        }
        Ok(())
    }

    /// Whether it takes any number of arguments.
    pub fn is_sum(&self) -> bool {
        self.parameters.iter().any(|parameter| parameter.domain == Domain::Addends)
    }

    /// Whether its value is one number, and so is each parameter.
    pub fn takes_only_numbers(&self) -> bool {
        let is_array =
            |parameter: &Parameter| parameter.domain.is_vector() || parameter.domain.is_matrix();
        !self.is_sum() && !self.parameters.iter().any(is_array)
    }

    /// Whether a law of one number can be drawn from. A parameter may have overflowed.
    pub(super) fn admits(&self, numbers: &[f64]) -> bool {
        let admits = |domain: Domain, x: f64| match domain {
            Domain::Positive => x > 0.0,
            Domain::AboveFirst => x > numbers[0],
            _ => (domain.range()[0]..=domain.range()[1]).contains(&x),
        };
        // Any vector comes last.
        let domain = |place: usize| self.parameters[place.min(self.parameters.len() - 1)].domain;
        numbers.iter().enumerate().all(|(place, &x)| admits(domain(place), x))
    }
}

/// Data that are whole but for rounding, as 0.07 × 100 is, made whole. The allowance is JAGS's.
pub fn nearly_whole(terms: &Terms, value: &Value) -> Value {
    let rounded =
        |&x: &f64| if (x - x.round()).abs() <= 1e-7 * x.abs().max(1.0) { x.round() } else { x };
    value.map(|term| match terms.numbers(term) {
        Some(numbers) if !terms.is(term, Known::WHOLE) => {
            terms.data(&Vec::from_iter(numbers.iter().map(rounded)))
        }
        _ => term,
    })
}

/// Whether two fixed cells of a square matrix show that it is not symmetric.
pub fn is_lopsided(terms: &Terms, cells: &[Term]) -> bool {
    let side = cells.len().isqrt();
    let differ = |a: Term, b: Term| {
        let Some((a, b)) = terms.numbers(a).zip(terms.numbers(b)) else { return false };
        (0..a.len().max(b.len())).any(|row| {
            let a = at_row(&a, row);
            let b = at_row(&b, row);
            (a - b).abs() > 1e-7 * a.abs().max(b.abs()).max(1.0)
        })
    };
    (0..side).any(|row| {
        (0..row).any(|column| differ(cells[row + column * side], cells[column + row * side]))
    })
}
