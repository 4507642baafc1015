//! Random draws. Parameters out of range give NaN.

use super::Family;
use crate::{
    language::algebra::{Term, Terms, Value},
    random::{self, Stream, exponential, normal, truncated::normal_between, uniform},
};
use libm::{exp, log, pow};
use nalgebra::{DMatrix, DVector};

/// A positive draw stays above this, where its log and its reciprocal are finite.
pub const LEAST_POSITIVE: f64 = 1e-300;
const MOST_REJECTIONS: usize = 20;

/// With rate 1. Below shape 1 it is Gamma(shape + 1) × U^(1/shape).
pub fn gamma(shape: f64, rng: &mut Stream) -> f64 {
    match shape {
        _ if shape > 0.0 && shape < 1.0 => exp(log_gamma(shape, rng)).max(LEAST_POSITIVE),
        _ => random::gamma(shape, rng),
    }
}

fn log_gamma(shape: f64, rng: &mut Stream) -> f64 {
    match shape {
        0.0 => f64::NEG_INFINITY,
        _ if shape > 0.0 && shape < 1.0 => {
            log(random::gamma(shape + 1.0, rng)) - exponential(rng) / shape
        }
        _ => log(random::gamma(shape, rng)),
    }
}

/// Replaces weights by shares. Only a weight of 0 gives a share of 0, and none gives 1 if it has company.
pub fn dirichlet(weights: &mut [f64], rng: &mut Stream) {
    if weights.iter().all(|&weight| weight >= 1.0) {
        weights.iter_mut().for_each(|own| *own = random::gamma(*own, rng));
    } else {
        weights.iter_mut().for_each(|own| *own = log_gamma(*own, rng));
        let peak = weights.iter().copied().fold(f64::MIN, f64::max);
        weights.iter_mut().for_each(|own| {
            *own = exp(*own - peak) + if own.is_finite() { LEAST_POSITIVE } else { 0.0 }
        });
    }
    let total: f64 = weights.iter().sum();
    weights.iter_mut().for_each(|own| *own = (*own / total).clamp(0.0, 1.0 - f64::EPSILON / 2.0));
}

/// Replaces R by a draw with mean `degrees` × R⁻¹: L⁻ᵀA(L⁻ᵀA)ᵀ, where LLᵀ = R and A is Bartlett's factor.
pub fn wishart(matrix: &mut [f64], degrees: f64, rng: &mut Stream) {
    let Some(factor) = cholesky(matrix) else { return matrix.fill(f64::NAN) };
    let mut root =
        DMatrix::from_fn(factor.nrows(), factor.nrows(), |row, column| match row.cmp(&column) {
            std::cmp::Ordering::Less => 0.0,
            std::cmp::Ordering::Equal => (2.0 * gamma((degrees - row as f64) / 2.0, rng)).sqrt(),
            std::cmp::Ordering::Greater => normal(rng),
        });
    factor.tr_solve_lower_triangular_unchecked_mut(&mut root);
    let side = root.nrows();
    for (place, cell) in matrix.iter_mut().enumerate() {
        *cell = (0..side).map(|k| root[(place % side, k)] * root[(place / side, k)]).sum();
    }
}

fn cholesky(matrix: &[f64]) -> Option<DMatrix<f64>> {
    let side = matrix.len().isqrt();
    Some(DMatrix::from_column_slice(side, side, matrix).cholesky()?.unpack())
}

impl Family {
    /// `parameters` holds the numbers of each in turn.
    pub fn draw(self, parameters: &[f64], bounds: [f64; 2], draw: &mut [f64], rng: &mut Stream) {
        let (first, rest) = parameters.split_at(draw.len().min(parameters.len()));
        match self {
            Self::Multinomial => {
                let (mut trials, mut total) = (rest[0], first.iter().sum::<f64>());
                let last = first.iter().rposition(|&weight| weight > 0.0);
                for (place, (count, weight)) in draw.iter_mut().zip(first).enumerate() {
                    let share = if Some(place) >= last { 1.0 } else { (weight / total).min(1.0) };
                    *count = binomial(trials, share, rng);
                    (trials, total) = (trials - *count, total - weight);
                }
            }
            Self::Dirichlet => {
                draw.copy_from_slice(first);
                dirichlet(draw, rng);
            }
            Self::Wishart => {
                draw.copy_from_slice(first);
                wishart(draw, rest[0], rng);
            }
            Self::NormalByPrecision | Self::NormalByCovariance => {
                let Some(factor) = cholesky(rest) else { return draw.fill(f64::NAN) };
                let mut noise = DVector::from_fn(draw.len(), |_, _| normal(rng));
                match self {
                    Self::NormalByPrecision => {
                        factor.tr_solve_lower_triangular_unchecked_mut(&mut noise)
                    }
                    _ => noise = factor * noise,
                }
                draw.iter_mut()
                    .zip(first)
                    .zip(&noise)
                    .for_each(|((x, mean), noise)| *x = mean + noise);
            }
            _ if bounds == [f64::NEG_INFINITY, f64::INFINITY] => {
                draw[0] = self.draw_one(parameters, rng)
            }
            _ => draw[0] = self.draw_between(parameters, bounds, rng),
        }
    }

    fn draw_one(self, parameters: &[f64], rng: &mut Stream) -> f64 {
        let [a, b, c] = [0, 1, 2].map(|place| parameters.get(place).copied().unwrap_or(0.0));
        let positive = |own: f64| if own > 0.0 { own } else { f64::NAN };
        let finite = |own: f64| own.clamp(LEAST_POSITIVE, 1.0 / LEAST_POSITIVE);
        match self {
            Self::Normal => a + normal(rng) / b.sqrt(),
            Self::LogNormal => finite(exp(a + normal(rng) / b.sqrt())),
            Self::T => a + normal(rng) * (c / 2.0 / gamma(c / 2.0, rng)).sqrt() / b.sqrt(),
            Self::Logistic => a + log(exponential(rng) / exponential(rng)) / positive(b),
            Self::Laplace => a + (exponential(rng) - exponential(rng)) / positive(b),
            Self::Uniform => a + positive(b - a) * uniform(rng),
            Self::Gamma => finite(gamma(a, rng) / positive(b)),
            Self::Exponential => finite(exponential(rng) / positive(a)),
            Self::ChiSquared => 2.0 * gamma(a / 2.0, rng),
            Self::Weibull => finite(pow(exponential(rng) / positive(b), 1.0 / positive(a))),
            Self::Pareto => finite(positive(b) * exp(exponential(rng) / positive(a))),
            Self::Beta => {
                let mut shares = [a, b].map(positive);
                dirichlet(&mut shares, rng);
                shares[0]
            }
            Self::Bernoulli if (0.0..=1.0).contains(&a) => f64::from(uniform(rng) < a),
            Self::Binomial => binomial(b, a, rng),
            Self::Poisson => poisson(a, rng),
            Self::NegativeBinomial => poisson(gamma(b, rng) * (1.0 - a) / a, rng),
            Self::Categorical if parameters.iter().all(|&own| own >= 0.0) => {
                (random::weighted(parameters, rng) + 1) as f64
            }
            _ => f64::NAN,
        }
    }

    fn draw_between(self, parameters: &[f64], [low, high]: [f64; 2], rng: &mut Stream) -> f64 {
        if parameters.iter().any(|own| !own.is_finite())
            || low.partial_cmp(&high).is_none_or(|own| own.is_gt())
        {
            return f64::NAN;
        }
        if let (Self::Normal, &[mean, precision]) = (self, parameters)
            && precision > 0.0
        {
            let unit = precision.sqrt();
            return (mean + normal_between((low - mean) * unit, (high - mean) * unit, rng) / unit)
                .clamp(low, high);
        }
        let mut tries = (0..MOST_REJECTIONS).map(|_| self.draw_one(parameters, rng));
        if let Some(inside) = tries.find(|x| x.is_nan() || (low..=high).contains(x)) {
            return inside;
        }
        // Inversion, through whichever tail is the smaller at the lower bound.
        let mut terms = Terms::default();
        let parameters = Vec::from_iter(parameters.iter().map(|&own| Value::Scalar(own.into())));
        let excluded = self.last_excluded(&mut terms, low.into()).number().unwrap_or(low);
        let mut tails = |x: f64| {
            self.tails(&mut terms, x.into(), &parameters)
                .map(|own: Term| own.number().unwrap_or(f64::NAN))
        };
        let side = usize::from(tails(excluded)[0] > 0.5);
        let [from, to] = [excluded, high].map(|end| tails(end)[side]);
        let level = from + (to - from) * uniform(rng);
        let found = least(low, high, |x| {
            // A tail too far out to be computed lies beyond the draw.
            let tail = tails(x)[side];
            tail.is_nan() || if side == 0 { tail >= level } else { tail <= level }
        });
        if self.is_discrete() { found.ceil() } else { found }
    }
}

fn binomial(trials: f64, probability: f64, rng: &mut Stream) -> f64 {
    if (0.0..=1e15).contains(&trials) {
        random::binomial(trials, probability, rng)
    } else {
        f64::NAN
    }
}

/// Past 10¹⁵ the counts are no longer told apart, and a normal draw is as good.
fn poisson(mean: f64, rng: &mut Stream) -> f64 {
    match mean {
        0.0..=1e15 => random::poisson(mean, rng),
        _ => (mean + mean.sqrt() * normal(rng)).round(),
    }
}

/// The least number from `low` to `high` at which a condition holds, by bisecting the numbers' ranks.
fn least(low: f64, high: f64, mut holds: impl FnMut(f64) -> bool) -> f64 {
    let flip = |bits: i64| bits ^ ((bits >> 63) & i64::MAX);
    let [mut low, mut high] =
        [low, high].map(|end| flip(end.clamp(f64::MIN, f64::MAX).to_bits() as i64));
    while low < high {
        let middle = (low >> 1) + (high >> 1) + (low & high & 1);
        if holds(f64::from_bits(flip(middle) as u64)) { high = middle } else { low = middle + 1 }
    }
    f64::from_bits(flip(low) as u64)
}
