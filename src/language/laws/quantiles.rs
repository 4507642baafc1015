//! `qgamma` and its like, by inverting a law's tails.

use super::{Law, Point, truncation::least};
use crate::language::algebra::{
    Expr, Known, Op, Term, Terms, Value,
    routines::{Routine, by_differences},
};

/// Of a law's place in [`Law::all`], a probability, and the law's parameters.
pub static QUANTILE: Routine = Routine {
    name: "quantile",
    outputs: |_| 1,
    work: |_| 5_000,
    value: |inputs, quantile| {
        let law = Law::all().nth(inputs[0].round() as usize);
        quantile[0] = law.map_or(f64::NAN, |law| law.quantile(inputs[1], &inputs[2..]));
    },
    slopes: |inputs, weights, slopes| by_differences(&QUANTILE, inputs, weights, slopes),
    known: Known::NOTHING,
    written_out: None,
};

impl Law {
    /// The point's value is the probability.
    pub fn quantile_at<'a>(&self, point: Point<'a>) -> Expr<'a> {
        let place = Self::all().take_while(|law| law.name() != self.name()).count();
        let mut inputs = vec![(place as f64).into(), point.x().term];
        inputs.extend(point.parameters.iter().map(Value::first));
        // These change no value, but let it be known what kind of number that is.
        let [low, _] = self.support_at(point.parameters);
        let quantile = point.x().call(&QUANTILE, &inputs).max(low);
        if self.is_discrete() { quantile.apply(Op::Round) } else { quantile }
    }

    /// The least x at which P(X ≤ x) reaches a probability.
    fn quantile(&self, probability: f64, numbers: &[f64]) -> f64 {
        if !(0.0..=1.0).contains(&probability) || !self.admits(numbers) {
            return f64::NAN;
        }
        let terms = &Terms::default();
        let parameters = &Vec::from_iter(numbers.iter().map(|&number| Value::from(number)));
        let number = |term: Term| term.number().unwrap_or(f64::NAN);
        let tails = |x: f64| {
            self.tails_at(Point { terms, value: &[x.into()], parameters })
                .map(|tail| number(tail.term))
        };
        let [low, high] = self.support_at(parameters).map(number);
        if probability == 0.0 || (probability == 1.0 && high.is_infinite()) {
            return if probability == 0.0 { low } else { high };
        }
        // A count's tail often equals the probability, and rounding must not then pass it over.
        let allowance = if self.is_discrete() { 64.0 * f64::EPSILON } else { 0.0 };
        let found = least(low, high, |x| match tails(x) {
            // A tail too far out to be computed lies beyond the quantile.
            [below, _] if below.is_nan() => x > 0.0,
            [_, above] if probability > 0.5 => above <= 1.0 - probability + allowance,
            [below, _] => below >= probability * (1.0 - allowance),
        });
        if tails(found)[0].is_nan() { f64::NAN } else { found }
    }
}
