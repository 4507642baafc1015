//! The exact posterior of ρ: given complete data, and for incomplete pairs with known means.

use super::sample::Sample;
use crate::{
    math::{
        marginal::{Marginal, Panels, integrate_outwards},
        roots,
    },
    plot::axis::Span,
};

/// With 1/σ₁ = ueᵗ and 1/σ₂ = ue⁻ᵗ, u integrates out in closed form, and leaves one integral in t.
pub fn rho(sample: &Sample) -> Option<Marginal> {
    if sample.p != 2 || sample.has_means {
        return None;
    }
    let (mut lone_counts, mut lone_squares) = ([0.0; 2], [0.0; 2]);
    for (row, pattern) in sample.incomplete.iter().zip(&sample.patterns) {
        lone_counts[pattern.order[0]] += 1.0;
        lone_squares[pattern.order[0]] += row[pattern.order[0]].powi(2);
    }
    let (pairs, s) = (sample.degrees() - lone_counts[0] - lone_counts[1], &sample.known.products);
    let (power, tilt) =
        (pairs + lone_counts[0].midpoint(lone_counts[1]), lone_counts[0] - lone_counts[1]);
    // In Fisher's z, where 1/(1 − ρ²) is cosh² z.
    let log_density = |z: f64| {
        let stretch = z.cosh().powi(2);
        let [a, b] = [0, 1].map(|j| s[j][j] * stretch + lone_squares[j]);
        let q = |t: f64| {
            a * (2.0 * t).exp() + b * (-2.0 * t).exp() - 2.0 * z.tanh() * s[0][1] * stretch
        };
        let log_inner = |t: f64| tilt * t - power * q(t).ln();
        let peak = roots::root(
            &|t| 2.0 * power * (a * (2.0 * t).exp() - b * (-2.0 * t).exp()) / q(t) - tilt,
            -30.0,
            30.0,
        );
        let width = (q(peak) / (8.0 * power * (a * b).sqrt())).sqrt();
        let (_, mass) = integrate_outwards(
            &|t| (log_inner(t) - log_inner(peak)).exp().max(0.0),
            peak,
            width,
            0.25,
        );
        (pairs + 1.0) / 2.0 * stretch.ln() + log_inner(peak) + mass.ln()
    };
    let breaks = Vec::from_iter(Span::new(-9.0, 9.0).spaced(181));
    let top = breaks.iter().map(|&z| log_density(z)).fold(f64::MIN, f64::max);
    let z = Panels::resolve(&|z| (log_density(z) - top).exp(), &breaks)?.marginal();
    Some(z.transformed(|z| (z.tanh(), z.cosh().powi(-2))))
}

/// The density of ρ under an inverse-Wishart distribution whose scale has correlation r. It is
/// Fisher's density of a sample correlation, with the roles of r and ρ exchanged.
pub fn rho_given_complete([r, n]: [f64; 2]) -> Box<dyn Fn(f64) -> f64> {
    let constant =
        (n - 1.0).ln() + libm::lgamma(n) - libm::lgamma(n + 0.5) - std::f64::consts::TAU.ln() / 2.0
            + n / 2.0 * (1.0 - r * r).ln();
    Box::new(move |rho| {
        // The hypergeometric series ₂F₁(½, ½; n + ½; (1 + rρ)/2).
        let (mut term, mut series, mut k) = (1.0, 1.0, 0.0);
        while term > 1e-7 && k < 500.0 {
            term *= (k + 0.5) * (k + 0.5) / ((n + 0.5 + k) * (k + 1.0)) * (1.0 + r * rho) / 2.0;
            (series, k) = (series + term, k + 1.0);
        }
        series
            * (constant + (n - 3.0) / 2.0 * (1.0 - rho * rho).ln()
                - (n - 0.5) * (1.0 - r * rho).ln())
            .exp()
    })
}
