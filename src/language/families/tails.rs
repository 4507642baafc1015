//! Distribution functions, for truncation and for `pnorm` and its like.

use super::Family;
use crate::language::algebra::{Op, Term, Terms, Value};

impl Family {
    /// P(X ≤ x) and P(X > x), each accurate where it is small.
    pub fn tails(self, terms: &mut Terms, x: Term, parameters: &[Value]) -> [Term; 2] {
        if let Some(end) = x.number().filter(|own| own.is_infinite()) {
            return [f64::from(end > 0.0).into(), f64::from(end < 0.0).into()];
        }
        let [a, b, c] =
            [0, 1, 2].map(|place| parameters.get(place).map_or(Term::ZERO, Value::first));
        let size = terms.binary(Op::Max, x, 0.0);
        let gamma = |terms: &mut Terms, shape: Term, rate: Term| {
            let scaled = terms.mul(rate, size);
            [Op::GammaBelow, Op::GammaAbove].map(|op| terms.binary(op, shape, scaled))
        };
        let beta = |terms: &mut Terms, x: Term, a: Term, b: Term| {
            let rest = terms.sub(1.0, x);
            [[x, a, b], [rest, b, a]].map(|own| terms.beta_below(own))
        };
        let both_sides =
            |terms: &mut Terms, op: Op, z: Term| [z, terms.neg(z)].map(|own| terms.unary(op, own));
        let from_outer = |terms: &mut Terms, twice: Term| {
            let (outer, is_low) = (terms.mul(0.5, twice), terms.binary(Op::Less, x, a));
            let inner = terms.sub(1.0, outer);
            [terms.choose(is_low, outer, inner), terms.choose(is_low, inner, outer)]
        };
        let from_hazard = |terms: &mut Terms, hazard: Term| {
            let [log, negated] = [terms.log(hazard), terms.neg(hazard)];
            [terms.unary(Op::Icloglog, log), terms.exp(negated)]
        };
        let floor = terms.unary(Op::Floor, x);
        let (next, gap) = (terms.add(floor, 1.0), terms.sub(x, a));
        match self {
            Self::Normal | Self::LogNormal => {
                let z = self.standard_score(terms, x, parameters);
                both_sides(terms, Op::Phi, z)
            }
            Self::T => {
                let (square, half) = (terms.pow(gap, 2.0), terms.mul(0.5, c));
                let scaled = terms.mul(b, square);
                let total = terms.add(c, scaled);
                let share = terms.div(c, total);
                let twice = if gap == Term::ZERO {
                    Term::ONE
                } else {
                    terms.beta_below([share, half, 0.5.into()])
                };
                from_outer(terms, twice)
            }
            Self::Logistic => {
                let z = terms.mul(b, gap);
                both_sides(terms, Op::Ilogit, z)
            }
            Self::Laplace => {
                let distance = terms.unary(Op::Abs, gap);
                let hazard = terms.mul(b, distance);
                let [_, twice] = from_hazard(terms, hazard);
                from_outer(terms, twice)
            }
            Self::Uniform => {
                let width = terms.sub(b, a);
                let share = terms.div(gap, width);
                let share = terms.binary(Op::Max, share, 0.0);
                let below = terms.binary(Op::Min, share, 1.0);
                [below, terms.sub(1.0, below)]
            }
            Self::Gamma => gamma(terms, a, b),
            Self::ChiSquared => {
                let shape = terms.mul(0.5, a);
                gamma(terms, shape, 0.5.into())
            }
            Self::Exponential => {
                let hazard = terms.mul(a, size);
                from_hazard(terms, hazard)
            }
            Self::Weibull => {
                let power = terms.binary(Op::Pow, size, a);
                let hazard = terms.mul(b, power);
                from_hazard(terms, hazard)
            }
            Self::Pareto => {
                let ratio = terms.div(x, b);
                let ratio = terms.binary(Op::Max, ratio, 1.0);
                let log = terms.log(ratio);
                let hazard = terms.mul(a, log);
                from_hazard(terms, hazard)
            }
            Self::Beta => beta(terms, x, a, b),
            Self::Bernoulli | Self::Binomial => {
                let failures = terms.sub(if self == Self::Binomial { b } else { Term::ONE }, floor);
                let [above, below] = beta(terms, a, next, failures);
                [below, above]
            }
            Self::Poisson => [Op::GammaAbove, Op::GammaBelow].map(|op| terms.binary(op, next, a)),
            Self::NegativeBinomial => beta(terms, a, b, next),
            _ => [f64::NAN.into(); 2],
        }
    }

    /// Of a normal or a log-normal.
    fn standard_score(self, terms: &mut Terms, x: Term, parameters: &[Value]) -> Term {
        let size = if self == Self::LogNormal { terms.binary(Op::Max, x, 0.0) } else { x };
        let x = if self == Self::LogNormal { terms.log(size) } else { x };
        if x.number().is_some_and(f64::is_infinite) {
            return x;
        }
        let (gap, unit) =
            (terms.sub(x, parameters[0].first()), terms.pow(parameters[1].first(), 0.5));
        terms.mul(unit, gap)
    }

    /// The greatest value that a lower bound leaves out, since a count's bounds are both included.
    pub(super) fn last_excluded(self, terms: &mut Terms, low: Term) -> Term {
        if !self.is_discrete() {
            return low;
        }
        let mirrored = terms.neg(low);
        let floor = terms.unary(Op::Floor, mirrored);
        terms.sub(-1.0, floor)
    }

    /// The log of the mass that `T(low, high)` keeps.
    pub fn log_mass(self, terms: &mut Terms, [low, high]: [Term; 2], parameters: &[Value]) -> Term {
        match self {
            Self::Flat => return Term::ZERO,
            Self::Normal | Self::LogNormal => {
                let [low, high] =
                    [low, high].map(|end| self.standard_score(terms, end, parameters));
                return terms.binary(Op::NormalMass, low, high);
            }
            _ => {}
        }
        let low = self.last_excluded(terms, low);
        let [[below_low, above_low], [below_high, above_high]] =
            [low, high].map(|end| self.tails(terms, end, parameters));
        let (from_below, from_above) =
            (terms.sub(below_high, below_low), terms.sub(above_low, above_high));
        let is_low = terms.binary(Op::Less, below_low, 0.5);
        let mass = if above_high == Term::ZERO {
            above_low
        } else {
            terms.choose(is_low, from_below, from_above)
        };
        terms.log(mass)
    }
}
