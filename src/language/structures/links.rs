//! Finds the link that made a probability, however it is spelt.

use crate::language::algebra::{Applied, Op, Term, Terms};

#[derive(Clone, Copy, PartialEq)]
pub enum Link {
    Probit,
    Logit,
}

/// The link, and the predictor that it was applied to.
pub fn of(terms: &Terms, probability: Term) -> Option<(Link, Term)> {
    match terms.applied(probability)? {
        Applied(Op::Phi, predictor, _) => Some((Link::Probit, predictor)),
        Applied(Op::Ilogit, predictor, _) => Some((Link::Logit, predictor)),
        // Both links are symmetric.
        Applied(Op::Sub, Term::ONE, complement) if !is_complement(terms, complement) => {
            let (link, predictor) = of(terms, complement)?;
            Some((link, terms.neg(predictor)))
        }
        Applied(Op::Pow, below, Term::Number(-1.0)) => {
            Some((Link::Logit, terms.neg(exponent(terms, less_one(terms, below)?)?)))
        }
        Applied(Op::Div, odds, below) if less_one(terms, below) == Some(odds) => {
            Some((Link::Logit, exponent(terms, odds)?))
        }
        _ => None,
    }
}

fn is_complement(terms: &Terms, term: Term) -> bool {
    matches!(terms.applied(term), Some(Applied(Op::Sub, Term::ONE, _)))
}

/// The x of 1 + x.
fn less_one(terms: &Terms, sum: Term) -> Option<Term> {
    match terms.applied(sum)? {
        Applied(Op::Add, Term::ONE, rest) => Some(rest),
        _ => None,
    }
}

/// The x of eˣ.
fn exponent(terms: &Terms, power: Term) -> Option<Term> {
    match terms.applied(power)? {
        Applied(Op::Exp, exponent, _) => Some(exponent),
        _ => None,
    }
}
