//! Exact Pólya–Gamma variates, by the alternating series of Devroye (2009), as Polson, Scott &
//! Windle (2013) use it. PG(1, c) is J*(|c|/2)/4, and PG(b, c) is the sum of b of them.

use super::{Stream, exponential, normal, truncated::normal_above, uniform};
use std::f64::consts::PI;

/// Where the envelope changes from one series to the other.
const JOINT: f64 = 0.64;
/// The left envelope's mass at z = 0: 4Φ(−1/√JOINT).
const LEVY_MASS: f64 = 0.422_599_094_667_421_1;
/// 1 less the most that the series' second term can be.
const SURE: f64 = 0.994;

pub fn polya_gamma(b: usize, c: f64, rng: &mut Stream) -> f64 {
    let z = c.abs() / 2.0;
    if z.is_nan() || z > 1e100 {
        return b as f64 / (4.0 * z);
    }
    // Each side's envelope covers more than it need, and rejects the excess, so that its mass needs no normal CDF.
    let (rate, is_flat) = (PI * PI / 8.0 + z * z / 2.0, z < 1.0 / JOINT);
    let odds_of_right = PI / 2.0 / rate
        * if is_flat { (-rate * JOINT).exp() / LEVY_MASS } else { (z - rate * JOINT).exp() / 2.0 };
    let mut one = || loop {
        let x = if uniform(rng) * (1.0 + odds_of_right) > 1.0 {
            Some(JOINT + exponential(rng) / rate)
        } else if is_flat {
            Some(normal_above(JOINT.sqrt().recip(), rng).powi(-2))
                .filter(|x| exponential(rng) > z * z * x / 2.0)
        } else {
            Some(inverse_gaussian(z.recip(), rng)).filter(|&x| x < JOINT)
        };
        if let Some(x) = x.filter(|&x| is_under_series(x, uniform(rng))) {
            return x;
        }
    };
    (0..b).map(|_| one()).sum::<f64>() / 4.0
}

/// Whether `level` is below Σ (−1)ⁿ (2n + 1) exp(−n(n + 1)r), whose partial sums close in from both sides.
fn is_under_series(x: f64, level: f64) -> bool {
    if level < SURE {
        return true;
    }
    let (r, mut sum) = (if x < JOINT { 2.0 / x } else { PI * PI * x / 2.0 }, 1.0);
    let term = |n: f64| (2.0 * n + 1.0) * (-n * (n + 1.0) * r).exp();
    for odd in [1.0, 3.0] {
        sum -= term(odd);
        if level <= sum {
            return true;
        }
        sum += term(odd + 1.0);
    }
    false
}

/// With shape 1: Michael, Schucany & Haas (1976).
fn inverse_gaussian(mean: f64, rng: &mut Stream) -> f64 {
    let half = mean * normal(rng).powi(2) / 2.0;
    let ratio = 1.0 + half + (half * (2.0 + half)).sqrt();
    if uniform(rng) * (1.0 + ratio) < ratio { mean / ratio } else { mean * ratio }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{
        plot::axis::Span,
        random::{goodness::check_uniform, stream, truncated::log_normal_tail},
    };
    use nalgebra::Complex;

    /// By inverting the characteristic function, [cosh(c/2) / cosh √(c²/4 − it/2)]ᵇ, on a grid.
    fn cdf(b: f64, c: f64) -> impl Fn(f64) -> f64 {
        const CELLS: usize = 2_000;
        let log_cosh = |w: Complex<f64>| w + ((w * -2.0).exp() + 1.0).ln();
        let log_cf = |t: f64| {
            (log_cosh(Complex::new(c / 2.0, 0.0))
                - log_cosh(Complex::new(c * c / 4.0, -t / 2.0).sqrt()))
                * b
        };
        let (mean, sd) = (log_cf(0.01).im / 0.01, (-2.0 * log_cf(0.1).re).sqrt() / 0.1);
        let (span, stride) =
            (Span::new((mean - 7.0 * sd).max(0.0), mean + 16.0 * sd), PI / (20.0 * sd));
        let places = (0..).map(|k| f64::from(k) + 0.5).map(|k| (k, log_cf(k * stride)));
        let terms = Vec::from_iter(
            places
                .take_while(|place| place.1.re > -18.0)
                .map(|(k, log)| (k * stride, log.re.exp() / (PI * k), log.im)),
        );
        let table = Vec::from_iter(span.spaced(CELLS + 1).map(|x| {
            0.5 - terms.iter().map(|(t, size, angle)| size * (angle - t * x).sin()).sum::<f64>()
        }));
        move |x| {
            let place = (span.fraction(x) * CELLS as f64).clamp(0.0, CELLS as f64 - 1e-6);
            (table[place as usize] * (1.0 - place.fract())
                + table[place as usize + 1] * place.fract())
            .clamp(0.0, 1.0)
        }
    }

    #[test]
    fn fits_its_distribution() {
        assert!((LEVY_MASS - 4.0 * log_normal_tail(JOINT.sqrt().recip()).exp()).abs() < 1e-14);
        let rng = &mut stream(1, "test", 0);
        for (b, count) in [(1, 400_000), (10, 100_000), (1_000, 10_000)] {
            for c in [0.0, 0.5, -2.0, 3.1, 3.2, 8.0, 50.0] {
                let cdf = cdf(b as f64, f64::abs(c));
                assert_eq!(
                    check_uniform(count, || cdf(polya_gamma(b, c, rng))),
                    Ok(()),
                    "PG({b}, {c})"
                );
            }
        }
        let wrong = cdf(1.0, 2.2);
        assert!(check_uniform(400_000, || wrong(polya_gamma(1, 2.0, rng))).is_err());
    }
}
