//! A number that is a gamma once it is transformed, such as an sd or a log variance under a uniform prior.
//!
//! A draw that breaks the node's bounds is thrown away, and after a few of those a slice is taken.
//! The chance of that does not depend on the node's present value, so the step keeps its target.

use super::{Declined, Draw, Method, Slice, Strategy, only_if};
use crate::{
    language::{
        algebra::{Applied, Expr, Known, Op, Term, expansion::coefficient_of, special},
        laws::variates::gamma,
        moves::{Move, Space},
    },
    random::Stream,
};

/// With a smaller shape, a draw might underflow.
const LEAST_SHAPE: f64 = 0.5;

/// a log x − rate × xᵖ, so that xᵖ has the shape (a + 1)/p.
pub const GENERALISED_GAMMA: Strategy = Strategy {
    name: "generalised gamma",
    note: Some("conjugate: generalised gamma"),
    fit: |node| {
        only_if(node.space == Space::Number && node.known().has(Known::NOT_NEGATIVE))?;
        let Kernel { linear, function, rate } = Kernel::of(node, node.trial().log())?;
        let (base, power) = node.terms.as_power(function);
        only_if(base == node.trial().term)?;
        method(node, Transform::Power(power), (linear + 1.0) / power, rate)
    },
};

/// aδ − rate × exp(cδ), so that exp(cδ) has the shape a/c.
pub const LOG_GAMMA: Strategy = Strategy {
    name: "log-gamma",
    note: Some("conjugate: log-gamma"),
    fit: |node| {
        only_if(node.space == Space::Number)?;
        let Kernel { linear, function, rate } = Kernel::of(node, node.trial())?;
        let multiple = multiple_within_exp(node, function).ok_or(Declined::OtherKind)?;
        method(node, Transform::Exp(multiple), linear / multiple, rate)
    },
};

/// What makes a gamma of δ.
#[derive(Clone, Copy)]
pub enum Transform {
    Power(f64),
    /// Of this multiple.
    Exp(f64),
}

impl Transform {
    /// δ, whatever its bounds.
    pub fn draw(self, shape: f64, rate: f64, rng: &mut Stream) -> Option<f64> {
        let transformed = (shape >= LEAST_SHAPE && rate > 0.0).then(|| gamma(shape, rng) / rate)?;
        transformed.is_normal().then(|| match self {
            Self::Power(power) => special::power(transformed, 1.0 / power),
            Self::Exp(multiple) => libm::log(transformed) / multiple,
        })
    }
}

/// linear × a given function of δ − rate × one other `function`, and any number of bounds.
struct Kernel<'a> {
    linear: Expr<'a>,
    function: Term,
    rate: Expr<'a>,
}

impl<'a> Kernel<'a> {
    fn of(node: &Move<'a>, given: Expr) -> Result<Self, Declined> {
        let terms = node.terms;
        let parts = &node.conditional().parts;
        let is_bound = |function: Term| {
            matches!(terms.applied(function), Some(Applied(Op::Require | Op::RequireAbove, ..)))
        };
        let others = parts.iter().filter(|part| part.function != given.term);
        let [other] = Vec::from_iter(others.filter(|part| !is_bound(part.function)))[..] else {
            return Err(Declined::OtherKind);
        };
        Ok(Self {
            linear: terms.expr(coefficient_of(parts, given.term)),
            function: other.function,
            rate: -terms.expr(other.coefficient),
        })
    }
}

/// c, if the function is exp(cδ).
fn multiple_within_exp(node: &Move, function: Term) -> Option<f64> {
    let (base, power) = node.terms.as_power(function);
    let Applied(Op::Exp, exponent, _) = node.terms.applied(base)? else { return None };
    let (multiple, rest) = match node.terms.applied(exponent) {
        Some(Applied(Op::Mul | Op::Weigh, Term::Number(multiple), rest)) => (multiple, rest),
        _ => (1.0, exponent),
    };
    (rest == node.trial().term).then_some(power * multiple)
}

fn method(node: &Move, transform: Transform, shape: Expr, rate: Expr) -> Result<Method, Declined> {
    let fixed_shapes = node.terms.numbers(shape.term);
    only_if(fixed_shapes.is_none_or(|shapes| shapes.iter().any(|&shape| shape >= LEAST_SHAPE)))?;
    let log_density = node.log_density();
    Ok(Method {
        inputs: vec![log_density, shape.term, rate.term],
        draw: Draw::Transformed(transform, Slice::along(node, log_density)),
    })
}
