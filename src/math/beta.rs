//! Beta densities and their mixtures: the posteriors of every lab that counts.

use super::{
    marginal::{Marginal, Panels},
    roots::root,
};
use crate::plot::axis::Span;
use statrs::function::beta::beta_reg;

pub fn log_beta([a, b]: [f64; 2]) -> f64 {
    libm::lgamma(a) + libm::lgamma(b) - libm::lgamma(a + b)
}

pub fn density(shape @ [a, b]: [f64; 2]) -> Box<dyn Fn(f64) -> f64> {
    let constant = log_beta(shape);
    Box::new(move |x| {
        let x = x.clamp(1e-12, 1.0 - 1e-12);
        ((a - 1.0) * x.ln() + (b - 1.0) * (-x).ln_1p() - constant).exp()
    })
}

/// The quantiles at Φ(−1) and Φ(1).
pub fn middle_interval([a, b]: [f64; 2]) -> [f64; 2] {
    let (n, mean) = (a + b, a / (a + b));
    let sd = (mean * (1.0 - mean) / (n + 1.0)).sqrt();
    if a.min(b) < 2_000.0 {
        let (low, high) = ((mean - 3.0 * sd).max(0.0), (mean + 3.0 * sd).min(1.0));
        return [0.158_655_3, 0.841_344_7]
            .map(|level| root(&|x| beta_reg(a, b, x) - level, low, high));
    }
    // There the continued fraction is slow, and Cornish and Fisher's expansion is good to 1e-5 sd.
    let skewness = 2.0 * (1.0 - 2.0 * mean) / ((n + 2.0) * sd);
    let kurtosis = (1.5 * skewness.powi(2) * (n + 2.0) - 6.0) / (n + 3.0);
    [-1.0, 1.0].map(|z| mean + sd * z * (1.0 + (skewness.powi(2) - kurtosis) / 12.0))
}

/// Finite even at the ends.
pub fn logit(share: f64) -> f64 {
    (share / (1.0 - share)).ln().clamp(-40.0, 40.0)
}

/// The logs of a probability and of its complement, from its logit.
pub fn log_sides(logit: f64) -> [f64; 2] {
    let shared = (-logit.abs()).exp().ln_1p();
    [logit.min(0.0) - shared, (-logit).min(0.0) - shared]
}

pub fn from_logit(marginal: &Marginal) -> Marginal {
    marginal.transformed(|logit| {
        let [p, q] = log_sides(logit).map(f64::exp);
        (p, p * q)
    })
}

/// A mixture, from each part's weight and shape. It is tabulated on the logit scale, where no
/// shape has a pole.
pub fn mixture(parts: &[(f64, [f64; 2])]) -> Option<Marginal> {
    let total: f64 = parts.iter().map(|part| part.0).sum();
    let parts = parts.iter().filter(|(weight, _)| *weight > 1e-10 * total);
    let parts =
        Vec::from_iter(parts.map(|&(weight, shape)| (weight.ln() - log_beta(shape), shape)));
    let mut breaks = Vec::new();
    for (_, [a, b]) in &parts {
        let (mode, sd) = ((a / b).ln(), (a.recip() + b.recip()).sqrt());
        // Rounded, so that like parts share their breaks.
        let unit = sd.log2().floor().exp2();
        let reach = Span::new(mode - 6.0 * sd - 16.0 / a, mode + 6.0 * sd + 16.0 / b);
        breaks.extend(reach.spaced(9).chain([mode]).map(|x| (x / unit).round() * unit));
    }
    breaks.sort_by(f64::total_cmp);
    breaks.dedup();
    let density = |logit| {
        let [p, q] = log_sides(logit);
        parts.iter().map(|(constant, [a, b])| (constant + a * p + b * q).exp()).sum()
    };
    Some(from_logit(&Panels::resolve(&density, &breaks)?.marginal()))
}

#[test]
fn a_mixture_of_a_pole_and_a_spike_has_its_mean() {
    let marginal = mixture(&[(3.0, [0.5, 2.0]), (1.0, [9_000.0, 1_000.0])]).unwrap();
    assert!((marginal.mean().unwrap() - (0.75 * 0.2 + 0.25 * 0.9)).abs() < 1e-5);
}

#[test]
fn the_middle_interval_agrees_with_r_on_both_sides_of_the_switch() {
    for (shape, expected) in [
        ([1.5, 20.0], [0.020382370830, 0.120224911474]),
        ([1990.0, 77000.0], [0.024635517391, 0.025750607576]),
        ([2010.0, 78000.0], [0.024568642834, 0.025675076839]),
        ([1000000.0, 1000000.0], [0.499646446677, 0.500353553323]),
    ] {
        let found = middle_interval(shape);
        let expected: [f64; 2] = expected;
        assert!(
            (0..2).all(|k| (found[k] - expected[k]).abs() < 1e-5 * (expected[1] - expected[0])),
            "{shape:?}: {found:?}"
        );
    }
}
