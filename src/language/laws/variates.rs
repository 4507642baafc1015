//! Random draws that laws and conjugate updates share. Parameters out of range give NaN.

use crate::{
    language::algebra::routines::{by_side, factorised_of_side, lower_cells, side_of_lower},
    random::{self, Stream, exponential, normal},
};
use libm::{exp, log};
use nalgebra::{DefaultAllocator, Dim, OMatrix, allocator::Allocator};
use std::cmp::Ordering;

/// A positive draw stays above this, where its log and its reciprocal are finite.
pub const LEAST_POSITIVE: f64 = 1e-300;

pub fn kept_finite(positive: f64) -> f64 {
    positive.clamp(LEAST_POSITIVE, 1.0 / LEAST_POSITIVE)
}

/// With rate 1.
pub fn gamma(shape: f64, rng: &mut Stream) -> f64 {
    if shape > 0.0 && shape < 1.0 {
        exp(log_of_gamma(shape, rng)).max(LEAST_POSITIVE)
    } else {
        random::gamma(shape, rng)
    }
}

/// Below shape 1 a gamma is Gamma(shape + 1) × U^(1/shape), which may underflow.
pub fn log_of_gamma(shape: f64, rng: &mut Stream) -> f64 {
    if shape == 0.0 {
        f64::NEG_INFINITY
    } else if shape > 0.0 && shape < 1.0 {
        log(random::gamma(shape + 1.0, rng)) - exponential(rng) / shape
    } else {
        log(random::gamma(shape, rng))
    }
}

pub fn beta(a: f64, b: f64, rng: &mut Stream) -> f64 {
    let mut shares = [a, b];
    dirichlet(&mut shares, rng);
    shares[0]
}

/// Replaces weights by shares. Only a weight of 0 gives a share of 0, and none gives 1 if it has company.
pub fn dirichlet(weights: &mut [f64], rng: &mut Stream) {
    if weights.iter().all(|&weight| weight >= 1.0) {
        for weight in weights.iter_mut() {
            *weight = random::gamma(*weight, rng);
        }
    } else {
        for weight in weights.iter_mut() {
            *weight = log_of_gamma(*weight, rng);
        }
        let peak = weights.iter().copied().fold(f64::MIN, f64::max);
        for log in weights.iter_mut() {
            *log = exp(*log - peak) + if log.is_finite() { LEAST_POSITIVE } else { 0.0 };
        }
    }
    let total: f64 = weights.iter().sum();
    for share in weights.iter_mut() {
        *share = (*share / total).clamp(0.0, 1.0 - f64::EPSILON / 2.0);
    }
}

/// A draw with mean `degrees` × R⁻¹: L⁻ᵀA(L⁻ᵀA)ᵀ, where LLᵀ = R and A is Bartlett's factor.
/// Both matrices are lower triangles.
pub fn wishart(scale: &[f64], degrees: f64, draw: &mut [f64], rng: &mut Stream) {
    by_side!(wishart_of_side, scale, degrees, draw, rng)
}

fn wishart_of_side<Side: Dim>(
    side: Side,
    scale: &[f64],
    degrees: f64,
    draw: &mut [f64],
    rng: &mut Stream,
) where
    DefaultAllocator: Allocator<Side, Side>,
{
    let Some(factor) = factorised_of_side(side, scale) else {
        return draw.fill(f64::NAN);
    };
    let mut root = OMatrix::from_fn_generic(side, side, |row, column| match row.cmp(&column) {
        Ordering::Less => 0.0,
        Ordering::Equal => (2.0 * gamma((degrees - row as f64) / 2.0, rng)).sqrt(),
        Ordering::Greater => normal(rng),
    });
    factor.l_dirty().tr_solve_lower_triangular_unchecked_mut(&mut root);
    for ((row, column), cell) in lower_cells(side.value()).zip(draw) {
        *cell = (0..side.value()).map(|k| root[(row, k)] * root[(column, k)]).sum();
    }
}

pub fn binomial(trials: f64, probability: f64, rng: &mut Stream) -> f64 {
    if (0.0..=1e15).contains(&trials) {
        random::binomial(trials, probability, rng)
    } else {
        f64::NAN
    }
}

/// Past 10¹⁵ the counts are no longer told apart, and a normal draw is as good.
pub fn poisson(mean: f64, rng: &mut Stream) -> f64 {
    match mean {
        0.0..=1e15 => random::poisson(mean, rng),
        _ => (mean + mean.sqrt() * normal(rng)).round(),
    }
}
