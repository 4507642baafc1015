//! Log densities, as terms. Outside the support, or at a parameter out of range, they are −∞ or NaN.

use super::{Domain, Family};
use crate::language::algebra::{Known, Op, Term, Terms, Value};
use std::f64::consts::{LN_2, PI, TAU};

/// A sum in the making.
struct Sum<'a> {
    terms: &'a mut Terms,
    addends: Vec<Term>,
}

impl Sum<'_> {
    fn add(&mut self, weight: impl Into<Term>, term: impl Into<Term>) {
        self.addends.push(self.terms.weigh(weight, term));
    }

    fn take_product(&mut self, a: Term, b: Term) {
        let product = self.terms.mul(a, b);
        self.add(-1.0, product);
    }

    fn add_log(&mut self, weight: impl Into<Term>, x: Term) {
        let log = self.terms.log(x);
        self.add(weight, log);
    }

    fn add_log_complement(&mut self, weight: Term, p: Term) {
        let log = self.terms.log_complement(p);
        self.add(weight, log);
    }

    /// sign × log Γ(x + shift).
    fn add_log_gamma(&mut self, sign: f64, x: Term, shift: f64) {
        let argument = self.terms.add(x, shift);
        let log = self.terms.unary(Op::LogGamma, argument);
        self.add(sign, log);
    }

    fn require(&mut self, low: impl Into<Term>, high: impl Into<Term>) {
        let gap = self.terms.sub(high, low);
        self.addends.push(self.terms.unary(Op::Require, gap));
    }

    fn gamma(&mut self, x: Term, shape: Term, rate: Term) {
        let power = self.terms.sub(shape, 1.0);
        self.add_log(shape, rate);
        self.add_log_gamma(-1.0, shape, 0.0);
        self.add_log(power, x);
        self.take_product(rate, x);
    }

    fn normal(&mut self, x: Term, mean: Term, precision: Term) {
        let square = square_gap(self.terms, x, mean, precision);
        self.add_log(0.5, precision);
        self.add(-0.5, square);
        self.add(-0.5, libm::log(TAU));
    }

    /// pˣ (1 − p)ⁿ⁻ˣ.
    fn trials(&mut self, x: Term, p: Term, n: Term) {
        if let Some((Op::Ilogit, logit, _)) = self.terms.parts(p) {
            let loss = self.terms.unary(Op::Softplus, logit);
            self.addends.push(self.terms.mul(x, logit));
            return self.take_product(n, loss);
        }
        let failures = self.terms.sub(n, x);
        self.add_log(x, p);
        self.add_log_complement(failures, p);
    }
}

/// precision × (x − mean)².
fn square_gap(terms: &mut Terms, x: Term, mean: Term, precision: Term) -> Term {
    let gap = terms.sub(x, mean);
    let square = terms.pow(gap, 2.0);
    terms.mul(precision, square)
}

impl Family {
    pub fn log_density(self, terms: &mut Terms, x: &[Term], parameters: &[Value]) -> Term {
        let mut sum = Sum { terms, addends: Vec::new() };
        for (&(_, domain), value) in self.parameters().iter().zip(parameters) {
            if !matches!(domain, Domain::Real | Domain::Vector | Domain::Matrix) {
                value.terms().iter().for_each(|&term| sum.require(0.0, term));
            }
            if domain == Domain::Probability {
                sum.require(value.first(), 1.0);
            }
        }
        let [low, high] = self.support(parameters);
        for &x in x {
            (low != f64::NEG_INFINITY.into()).then(|| sum.require(low, x));
            (high != f64::INFINITY.into()).then(|| sum.require(x, high));
            if self.is_discrete() && !sum.terms.is(x, Known::WHOLE) {
                let whole = sum.terms.unary(Op::Floor, x);
                sum.require(x, whole);
            }
        }
        if self.is_multivariate() {
            self.add_multivariate(&mut sum, x, parameters);
        } else {
            self.add_univariate(&mut sum, x[0], parameters);
        }
        sum.terms.sum(&sum.addends)
    }

    fn add_univariate(self, sum: &mut Sum, x: Term, parameters: &[Value]) {
        let [a, b, c] =
            [0, 1, 2].map(|place| parameters.get(place).map_or(Term::ZERO, Value::first));
        match self {
            Self::Normal => sum.normal(x, a, b),
            Self::LogNormal => {
                let log = sum.terms.log(x);
                sum.normal(log, a, b);
                sum.add(-1.0, log);
            }
            Self::T => {
                let (half, square) = (sum.terms.mul(0.5, c), square_gap(sum.terms, x, a, b));
                let (power, ratio) = (sum.terms.sub(-0.5, half), sum.terms.div(square, c));
                let base = sum.terms.add(1.0, ratio);
                sum.add_log(power, base);
                sum.add_log_gamma(1.0, half, 0.5);
                sum.add_log_gamma(-1.0, half, 0.0);
                [(0.5, b), (-0.5, c), (-0.5, PI.into())]
                    .into_iter()
                    .for_each(|(weight, own)| sum.add_log(weight, own));
            }
            Self::Logistic => {
                let gap = sum.terms.sub(x, a);
                let z = sum.terms.mul(b, gap);
                let loss = sum.terms.unary(Op::Softplus, z);
                sum.add_log(1.0, b);
                sum.add(1.0, z);
                sum.add(-2.0, loss);
            }
            Self::Laplace => {
                let gap = sum.terms.sub(x, a);
                let distance = sum.terms.unary(Op::Abs, gap);
                sum.add_log(1.0, b);
                sum.add(-1.0, LN_2);
                sum.take_product(b, distance);
            }
            Self::Uniform => {
                let width = sum.terms.sub(b, a);
                sum.add_log(-1.0, width);
            }
            Self::Gamma => sum.gamma(x, a, b),
            Self::Exponential => sum.gamma(x, Term::ONE, a),
            Self::ChiSquared => {
                let shape = sum.terms.mul(0.5, a);
                sum.gamma(x, shape, 0.5.into());
            }
            Self::Weibull => {
                let (lower, power) = (sum.terms.sub(a, 1.0), sum.terms.binary(Op::Pow, x, a));
                [(Term::ONE, a), (Term::ONE, b), (lower, x)]
                    .into_iter()
                    .for_each(|(weight, own)| sum.add_log(weight, own));
                sum.take_product(b, power);
            }
            Self::Pareto => {
                let power = sum.terms.sub(-1.0, a);
                [(Term::ONE, a), (a, b), (power, x)]
                    .into_iter()
                    .for_each(|(weight, own)| sum.add_log(weight, own));
            }
            Self::Beta => {
                let ([up, down], total) =
                    ([a, b].map(|own| sum.terms.sub(own, 1.0)), sum.terms.add(a, b));
                sum.add_log(up, x);
                sum.add_log_complement(down, x);
                [(1.0, total), (-1.0, a), (-1.0, b)]
                    .into_iter()
                    .for_each(|(sign, own)| sum.add_log_gamma(sign, own, 0.0));
            }
            Self::Bernoulli => sum.trials(x, a, Term::ONE),
            Self::Binomial => {
                let failures = sum.terms.sub(b, x);
                sum.trials(x, a, b);
                [(1.0, b), (-1.0, x), (-1.0, failures)]
                    .into_iter()
                    .for_each(|(sign, own)| sum.add_log_gamma(sign, own, 1.0));
            }
            Self::Poisson => {
                sum.add_log(x, a);
                sum.add(-1.0, a);
                sum.add_log_gamma(-1.0, x, 1.0);
            }
            Self::NegativeBinomial if b == Term::ZERO => sum.require(x, 0.0),
            Self::NegativeBinomial => {
                let total = sum.terms.add(x, b);
                sum.add_log(b, a);
                sum.add_log_complement(x, a);
                sum.add_log_gamma(1.0, total, 0.0);
                sum.add_log_gamma(-1.0, b, 0.0);
                sum.add_log_gamma(-1.0, x, 1.0);
            }
            Self::Categorical => {
                let weights = parameters[0].terms();
                let (weight, total) = (sum.terms.pick(x, weights), sum.terms.sum(weights));
                sum.add_log(1.0, weight);
                sum.add_log(-1.0, total);
            }
            Self::Interval => {
                let (cuts, below) = (parameters[1].terms(), x.number().unwrap_or(0.0) as usize);
                if let Some(&cut) = cuts.get(below.wrapping_sub(1)) {
                    let gap = sum.terms.sub(a, cut);
                    sum.addends.push(sum.terms.unary(Op::RequireAbove, gap));
                }
                cuts.get(below).into_iter().for_each(|&cut| sum.require(a, cut));
            }
            _ => {}
        }
    }

    fn add_multivariate(self, sum: &mut Sum, x: &[Term], parameters: &[Value]) {
        let first = parameters[0].terms();
        match self {
            Self::Multinomial => {
                let (trials, counted, total) =
                    (parameters[1].first(), sum.terms.sum(x), sum.terms.sum(first));
                let negated = sum.terms.neg(trials);
                sum.require(trials, counted);
                sum.require(counted, trials);
                sum.add_log_gamma(1.0, trials, 1.0);
                sum.add_log(negated, total);
                for (&count, &weight) in x.iter().zip(first) {
                    sum.add_log(count, weight);
                    sum.add_log_gamma(-1.0, count, 1.0);
                }
            }
            Self::Dirichlet => {
                let (total, whole) = (sum.terms.sum(first), sum.terms.sum(x));
                // Data are often rounded.
                whole.number().into_iter().for_each(|whole| sum.require((whole - 1.0).abs(), 1e-6));
                sum.add_log_gamma(1.0, total, 0.0);
                for (&share, &weight) in x.iter().zip(first) {
                    if weight == Term::ZERO {
                        sum.require(share, 0.0);
                        continue;
                    }
                    let power = sum.terms.sub(weight, 1.0);
                    sum.add_log(power, share);
                    sum.add_log_gamma(-1.0, weight, 0.0);
                }
            }
            Self::Wishart => {
                let (side, half) =
                    (x.len().isqrt() as f64, sum.terms.mul(0.5, parameters[1].first()));
                let [of_x, of_scale] = [x, first].map(|own| sum.terms.log_determinant(own));
                let (power, trace) =
                    (sum.terms.sub(half, (side + 1.0) / 2.0), sum.terms.dot(first, x));
                // The determinant also keeps the matrix positive definite, so it must stay at a power of 0.
                let power = if power == Term::ZERO { f64::MIN_POSITIVE.into() } else { power };
                sum.add(power, of_x);
                sum.add(half, of_scale);
                sum.add(-0.5, trace);
                sum.add(half, -side * LN_2);
                sum.add_log(-side * (side - 1.0) / 4.0, PI.into());
                (0..side as usize)
                    .for_each(|row| sum.add_log_gamma(-1.0, half, -(row as f64) / 2.0));
            }
            _ => {
                let gaps =
                    Vec::from_iter(x.iter().zip(first).map(|(&x, &mean)| sum.terms.sub(x, mean)));
                let precision = self.precision(sum.terms, parameters);
                let form = sum.terms.quadratic_form(&precision, &gaps);
                let log_size = sum.terms.log_determinant(parameters[1].terms());
                sum.add(if self == Self::NormalByPrecision { 0.5 } else { -0.5 }, log_size);
                sum.add(-0.5, form);
                sum.add_log(-0.5 * x.len() as f64, TAU.into());
            }
        }
    }

    pub fn is_normal(self) -> bool {
        matches!(self, Self::Normal | Self::NormalByPrecision | Self::NormalByCovariance)
    }

    /// Of a normal family.
    fn precision(self, terms: &mut Terms, parameters: &[Value]) -> Vec<Term> {
        let matrix = parameters[1].terms();
        if self == Self::NormalByCovariance { terms.inverse(matrix) } else { matrix.into() }
    }

    /// Of normal observations with the same parameters, from their mean and their scatter S about it:
    /// n log N(mean) − tr(PS)/2.
    pub fn pooled_log_density(
        self,
        terms: &mut Terms,
        rows: &[Vec<f64>],
        parameters: &[Value],
    ) -> Term {
        let (count, side) = (rows.len() as f64, rows[0].len());
        let mean =
            Vec::from_iter((0..side).map(|j| rows.iter().map(|row| row[j]).sum::<f64>() / count));
        let scatter = |place: usize| {
            let (i, j) = (place % side, place / side);
            -rows.iter().map(|row| (row[i] - mean[i]) * (row[j] - mean[j])).sum::<f64>() / 2.0
        };
        let at_mean = self.log_density(
            terms,
            &Vec::from_iter(mean.iter().map(|&own| own.into())),
            parameters,
        );
        let precision = self.precision(terms, parameters).into_iter().enumerate();
        terms.weighted_sum(
            precision.map(|(place, own)| (scatter(place), own)).chain([(count, at_mean)]),
        )
    }
}
