//! Special functions of numbers, for the operations and routines.

use statrs::function::gamma::{checked_gamma_lr, checked_gamma_ur};
use std::f64::consts::TAU;

/// Past it the incomplete gamma and beta ratios lose their digits, so they are left undefined.
const LARGEST_SHAPE: f64 = 1e8;

pub fn ilogit(x: f64) -> f64 {
    1.0 / (1.0 + libm::exp(-x))
}

#[inline]
pub fn power(base: f64, exponent: f64) -> f64 {
    match exponent {
        2.0 => base * base,
        1.0 => base,
        -1.0 => 1.0 / base,
        -2.0 => 1.0 / (base * base),
        0.5 => base.sqrt(),
        -0.5 => 1.0 / base.sqrt(),
        _ => libm::pow(base, exponent),
    }
}

/// log Γ(a + n) − log Γ(a). For a large a the two nearly cancel, so Stirling's series is subtracted by hand.
pub fn log_rising(a: f64, n: f64) -> f64 {
    let end = a + n;
    if a < 0.0 || end < 0.0 {
        f64::NAN
    } else if n == 0.0 {
        0.0
    } else if a.min(end) < 1e3 {
        libm::lgamma(end) - libm::lgamma(a)
    } else {
        (a - 0.5) * libm::log1p(n / a) + n * (libm::log(end) - 1.0) + (1.0 / end - 1.0 / a) / 12.0
    }
}

/// φ(z) / exp(`log_mass`), which stays finite where both are tiny.
pub fn normal_density_over(z: f64, log_mass: f64) -> f64 {
    libm::exp(-z * z / 2.0 - log_mass) / TAU.sqrt()
}

/// P(X ≤ x), for a gamma of rate 1.
pub fn gamma_below(shape: f64, x: f64) -> f64 {
    certain_gamma_below(shape, x).unwrap_or_else(|| checked_gamma_lr(shape, x).unwrap_or(f64::NAN))
}

pub fn gamma_above(shape: f64, x: f64) -> f64 {
    let certain = certain_gamma_below(shape, x).map(|below| 1.0 - below);
    certain.unwrap_or_else(|| checked_gamma_ur(shape, x).unwrap_or(f64::NAN))
}

/// The cases that statrs refuses. With a shape of 0, all the mass is at 0.
fn certain_gamma_below(shape: f64, x: f64) -> Option<f64> {
    if shape.is_nan() || x.is_nan() || shape > LARGEST_SHAPE {
        Some(f64::NAN)
    } else if shape <= 0.0 || x == f64::INFINITY {
        Some(1.0)
    } else if x <= 0.0 {
        Some(0.0)
    } else {
        None
    }
}

/// P(X ≤ x), for a beta. With a shape of 0, all the mass is at that end.
pub fn beta_below(x: f64, a: f64, b: f64) -> f64 {
    if a <= 0.0 || b <= 0.0 {
        return f64::from(a <= 0.0);
    }
    match x {
        _ if (x + a + b).is_nan() || a.max(b) > LARGEST_SHAPE => f64::NAN,
        ..=0.0 => 0.0,
        1.0.. => 1.0,
        _ if x > (a + 1.0) / (a + b + 2.0) => 1.0 - beta_fraction(1.0 - x, b, a),
        _ => beta_fraction(x, a, b),
    }
}

/// DLMF 8.17.22, by Lentz's method. statrs stops after 140 terms, which is too few for large shapes.
fn beta_fraction(x: f64, a: f64, b: f64) -> f64 {
    let mut fraction = 1.0;
    let mut above = 1.0;
    let mut below = 0.0;
    let nonzero = |number: f64| if number == 0.0 { 1e-300 } else { number };
    for term in 1..100_000 {
        let m = f64::from(term / 2);
        let numerator = if term % 2 == 0 { m * (b - m) } else { -(a + m) * (a + b + m) };
        let part = numerator * x / ((a + f64::from(term - 1)) * (a + f64::from(term)));
        (above, below) = (nonzero(1.0 + part / above), 1.0 / nonzero(1.0 + part * below));
        fraction *= above * below;
        if (above * below - 1.0).abs() < 1e-15 {
            break;
        }
    }
    libm::exp(a * libm::log(x) + b * libm::log1p(-x) - crate::math::beta::log_beta([a, b]))
        / (a * fraction)
}

/// A slope that has no closed form. Its error slows a kernel a little, and biases nothing.
pub fn difference(mut function: impl FnMut(f64) -> f64, at: f64) -> f64 {
    let step = 1e-6 * at.abs().max(1e-6);
    (function(at + step) - function(at - step)) / (2.0 * step)
}

/// log Σ exp(term), over all whole numbers, for terms that have one peak, which is near `from`.
/// NaN if they do not die away soon.
pub fn log_sum_outwards(from: f64, log_term: impl Fn(f64) -> f64) -> f64 {
    const MOST_TERMS: u32 = 20_000;
    let mut peak = log_term(from);
    if !peak.is_finite() {
        return peak;
    }
    let mut sum = 1.0;
    'sides: for side in [1.0, -1.0] {
        for distance in 1..MOST_TERMS {
            let log = log_term(from + side * f64::from(distance));
            if log > peak {
                sum *= libm::exp(peak - log);
                peak = log;
            }
            let term = libm::exp(log - peak);
            sum += term;
            if term < 1e-18 * sum || term.is_nan() {
                continue 'sides;
            }
        }
        return f64::NAN;
    }
    peak + libm::log(sum)
}
