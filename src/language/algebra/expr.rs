//! A term together with its maker, so that formulas can be written with `+`, `-`, `*` and `/`.

use super::{Known, Op, Term, Terms, routines::Routine};
use std::ops::{Add, Div, Mul, Neg, Sub};

#[derive(Clone, Copy)]
pub struct Expr<'a> {
    pub terms: &'a Terms,
    pub term: Term,
}

impl Terms {
    pub fn expr(&self, term: impl Into<Term>) -> Expr<'_> {
        Expr { terms: self, term: term.into() }
    }

    pub fn sum_of<'a>(&'a self, addends: impl IntoIterator<Item = Expr<'a>>) -> Expr<'a> {
        self.expr(self.sum(&Vec::from_iter(addends.into_iter().map(Term::from))))
    }
}

impl From<Expr<'_>> for Term {
    fn from(expr: Expr) -> Self {
        expr.term
    }
}

impl Expr<'_> {
    /// Another term or number, with the same maker.
    pub fn of(self, term: impl Into<Term>) -> Self {
        self.terms.expr(term)
    }

    pub fn apply(self, op: Op) -> Self {
        self.of(self.terms.unary(op, self.term))
    }

    pub fn with(self, op: Op, other: impl Into<Term>) -> Self {
        self.of(self.terms.binary(op, self.term, other.into()))
    }

    /// The first output of a routine.
    pub fn call(self, routine: &'static Routine, inputs: &[Term]) -> Self {
        self.of(self.terms.call(routine, inputs)[0])
    }

    pub fn call_for_two(self, routine: &'static Routine, inputs: &[Term]) -> [Self; 2] {
        let outputs = self.terms.call(routine, inputs);
        [self.of(outputs[0]), self.of(outputs[1])]
    }

    pub fn exp(self) -> Self {
        self.apply(Op::Exp)
    }

    pub fn log(self) -> Self {
        self.apply(Op::Log)
    }

    /// log(1 − p).
    pub fn log_complement(self) -> Self {
        self.of(self.terms.log_complement(self.term))
    }

    pub fn log_gamma(self) -> Self {
        self.apply(Op::LogGamma)
    }

    pub fn log_factorial(self) -> Self {
        (self + 1.0).log_gamma()
    }

    pub fn abs(self) -> Self {
        self.apply(Op::Abs)
    }

    pub fn floor(self) -> Self {
        self.apply(Op::Floor)
    }

    pub fn ceil(self) -> Self {
        -(-self).floor()
    }

    pub fn pow(self, exponent: impl Into<Term>) -> Self {
        self.with(Op::Pow, exponent)
    }

    pub fn squared(self) -> Self {
        self.pow(2.0)
    }

    pub fn max(self, other: impl Into<Term>) -> Self {
        self.with(Op::Max, other)
    }

    pub fn positive_part(self) -> Self {
        if self.terms.is(self.term, Known::NOT_NEGATIVE) { self } else { self.max(0.0) }
    }

    pub fn min(self, other: impl Into<Term>) -> Self {
        self.with(Op::Min, other)
    }

    /// A product in which 0 beats ∞, as in 0 log 0.
    pub fn weighing(self, other: Self) -> Self {
        self.with(Op::Weigh, other)
    }

    /// 1 or 0.
    pub fn is_below(self, other: impl Into<Term>) -> Self {
        self.with(Op::Less, other)
    }

    /// `if_so` where this is not 0.
    pub fn if_else(self, if_so: impl Into<Term>, if_not: impl Into<Term>) -> Self {
        let index = 1.0 + self.with(Op::Equal, 0.0);
        self.of(self.terms.pick(index.term, &[if_so.into(), if_not.into()]))
    }

    /// The log of an indicator: 0 where this is at least `low`, and otherwise −∞.
    pub fn require_at_least(self, low: impl Into<Term>) -> Self {
        match (self.term, low.into()) {
            (Term::Number(f64::INFINITY), _) | (_, Term::Number(f64::NEG_INFINITY)) => self.of(0.0),
            (_, low) => (self - low).apply(Op::Require),
        }
    }

    pub fn require_between(self, [low, high]: [Term; 2]) -> Self {
        self.require_at_least(low) + self.of(high).require_at_least(self)
    }
}

impl Neg for Expr<'_> {
    type Output = Self;

    fn neg(self) -> Self {
        -1.0 * self
    }
}

macro_rules! operators {
    ($($operator:ident $method:ident),*) => {$(
        impl<T: Into<Term>> $operator<T> for Expr<'_> {
            type Output = Self;

            fn $method(self, other: T) -> Self {
                self.with(Op::$operator, other)
            }
        }

        impl<'a> $operator<Expr<'a>> for f64 {
            type Output = Expr<'a>;

            fn $method(self, other: Expr<'a>) -> Expr<'a> {
                other.of(self).with(Op::$operator, other)
            }
        }
    )*};
}

operators!(Add add, Sub sub, Mul mul, Div div);
