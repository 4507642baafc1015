//! Normal and χ² variates confined to an interval, exactly and in bounded expected time however
//! far out or narrow the interval is.

use super::{ChiSquared, Stream, exponential, normal, uniform};

/// A standard normal above `low`. Beyond the mode it uses Robert's (1995) exponential proposal.
pub fn normal_above(low: f64, rng: &mut Stream) -> f64 {
    if low < 0.25 {
        loop {
            // Past 0 the other half of the normal can be folded over.
            let z = if low < 0.0 { normal(rng) } else { normal(rng).abs() };
            if z > low {
                return z;
            }
        }
    }
    if !(low * low).is_finite() {
        return low;
    }
    let rate = (low + (low * low + 4.0).sqrt()) / 2.0;
    loop {
        let z = low + exponential(rng) / rate;
        if (z - rate) * (z - rate) < 2.0 * exponential(rng) {
            return z;
        }
    }
}

/// A standard normal between `low` and `high`, either of which may be infinite.
pub fn normal_between(low: f64, high: f64, rng: &mut Stream) -> f64 {
    match (low, high) {
        (_, f64::INFINITY) => normal_above(low, rng),
        (f64::NEG_INFINITY, _) => -normal_above(-high, rng),
        _ => between(&|z, t| (-t * (z + t / 2.0), -z), (0.0, 1.0), (low, high), &normal, rng),
    }
}

/// A t variate above `low`. Past 0 it is one coordinate of a spherical bivariate t, whose radius
/// can be drawn beyond `low` directly (Bailey 1994).
pub fn t_above(low: f64, chi2: &ChiSquared, rng: &mut Stream) -> f64 {
    let nu = chi2.degrees();
    if !(low * low).is_finite() {
        return f64::NAN;
    }
    loop {
        let t = if low < 0.0 {
            normal(rng) * (nu / chi2.sample(rng)).sqrt()
        } else {
            let square = low * low + (nu + low * low) * (2.0 * exponential(rng) / nu).exp_m1();
            square.sqrt() * libm::cos(std::f64::consts::FRAC_PI_2 * uniform(rng))
        };
        if t > low {
            return t;
        }
    }
}

/// The log of a χ² whose log lies between `low` and `high`. Needs 2 or more degrees of freedom.
pub fn log_chi_squared_between(chi2: &ChiSquared, low: f64, high: f64, rng: &mut Stream) -> f64 {
    let k = chi2.degrees();
    let change = |x: f64, t: f64| ((k * t - x.exp() * t.exp_m1()) / 2.0, (k - x.exp()) / 2.0);
    between(&change, (k.ln(), (2.0 / k).sqrt()), (low, high), &|rng| chi2.sample_log(rng), rng)
}

/// Rejection from whichever envelope suits the interval. The density is log-concave, and
/// `change(x, t)` gives the rise of its log from x to x + t, and its slope at x.
fn between(
    change: &dyn Fn(f64, f64) -> (f64, f64),
    (mode, sd): (f64, f64),
    (low, high): (f64, f64),
    unconfined: &dyn Fn(&mut Stream) -> f64,
    rng: &mut Stream,
) -> f64 {
    // Rounding can close an interval, or cross its ends. NaN passes on, and stops the chain.
    if low.partial_cmp(&high) != Some(std::cmp::Ordering::Less) {
        return low.midpoint(high);
    }
    let (nearest, width) = (mode.clamp(low, high), high - low);
    let slope = change(nearest, 0.0).1;
    if !slope.is_finite() {
        return nearest;
    }
    loop {
        let (shift, envelope) = if (nearest - mode).abs() > 0.4 * sd {
            // Off to one side: the tangent at the near end.
            let drop = (uniform(rng) * (-slope.abs() * width).exp_m1()).ln_1p();
            (drop / slope, drop)
        } else if width < 2.5 * sd {
            (low - nearest + width * uniform(rng), 0.0)
        } else {
            let x = unconfined(rng);
            if low < x && x < high {
                return x;
            }
            continue;
        };
        if envelope - change(nearest, shift).0 < exponential(rng) {
            return (nearest + shift).clamp(low, high);
        }
    }
}

/// log(1 − Φ(z)), accurate in both tails.
pub fn log_normal_tail(z: f64) -> f64 {
    if z < 25.0 {
        return (libm::erfc(z / std::f64::consts::SQRT_2) / 2.0).ln();
    }
    let r = (z * z).recip();
    -z * z / 2.0 - (z * std::f64::consts::TAU.sqrt()).ln()
        + (-r * (1.0 - r * (3.0 - 15.0 * r))).ln_1p()
}

/// log(Φ(high) − Φ(low)).
pub fn log_normal_mass(low: f64, high: f64) -> f64 {
    let (near, far) = if low + high < 0.0 { (-high, -low) } else { (low, high) };
    let outer = log_normal_tail(near);
    if far == f64::INFINITY {
        outer
    } else {
        outer + (-(log_normal_tail(far) - outer).exp_m1()).ln()
    }
}

#[cfg(test)]
mod tests {
    use super::{super::goodness::*, *};
    use crate::random::stream;

    use rand::Rng;
    use statrs::distribution::{ContinuousCDF, StudentsT};

    #[test]
    fn a_truncated_t_follows_its_cdf_however_far_out() {
        for (nu, low) in [(0.5, -3.0), (1.0, 0.0), (2.0, 40.0), (7.0, 1.3), (500.0, 9.0)] {
            let (chi2, mut rng) = (ChiSquared::new(nu), stream(1, "test", 0));
            let t = StudentsT::new(0.0, 1.0, nu).unwrap();
            assert_uniform(50_000, || t.sf(t_above(low, &chi2, &mut rng)) / t.sf(low));
        }
    }

    const INFINITY: f64 = f64::INFINITY;
    const INTERVALS: [(f64, f64); 13] = [
        (-INFINITY, INFINITY),
        (-1.0, INFINITY),
        (0.2, INFINITY),
        (0.3, INFINITY),
        (40.0, INFINITY),
        (-INFINITY, -40.0),
        (-0.5, 1.5),
        (0.39, 3.0),
        (0.41, 9.0),
        (-4.0, -2.0),
        (40.0, 40.01),
        (-40.000_001, -40.0),
        (0.1, 0.100_001),
    ];

    #[test]
    fn the_normal_is_exact_everywhere() {
        let mut rng = stream(1, "test", 0);
        for (low, high) in INTERVALS {
            let cdf =
                |z| (log_normal_mass(low, z) - log_normal_mass(low, high)).exp().clamp(0.0, 1.0);
            let fit = check_uniform(1_000_000, || cdf(normal_between(low, high, &mut rng)));
            assert_eq!(fit, Ok(()), "{low} to {high}");
        }
    }

    /// Time is counted in random words, which a timed test could not do steadily.
    #[test]
    fn the_normal_needs_few_tries_everywhere() {
        for (low, high) in
            INTERVALS.into_iter().chain([(1e9, INFINITY), (1e9, 1e9 + 1.0), (7.0, 7.0 + 1e-15)])
        {
            let (mut rng, mut counter) = (stream(2, "test", 0), stream(2, "test", 0));
            assert!((0..1000).all(|_| (low..=high).contains(&normal_between(low, high, &mut rng))));
            let mut catch_up = || counter == rng || counter.next_u64() == 0;
            assert!((0..7_000).any(|_| catch_up()), "{low} to {high} took over 7 words a draw");
        }
    }

    #[test]
    fn the_chi_squared_is_exact_everywhere() {
        let mut rng = stream(3, "test", 0);
        for (degrees, low, high) in [
            (2.0, 0.0, 0.01),
            (3.0, 1.0, INFINITY),
            (9.0, 7.0, 12.0),
            (9.0, 30.0, 31.0),
            (60.0, 0.0, 20.0),
        ] {
            let (chi2, cdf) = (ChiSquared::new(degrees), |x: f64| {
                if x == INFINITY { 1.0 } else { chi_squared_cdf(degrees, x) }
            });
            let mut draw =
                || log_chi_squared_between(&chi2, f64::ln(low), f64::ln(high), &mut rng).exp();
            assert_uniform(200_000, || {
                ((cdf(draw()) - cdf(low)) / (cdf(high) - cdf(low))).clamp(0.0, 1.0)
            });
        }
    }

    #[test]
    fn the_tail_formula_joins_up() {
        assert!((log_normal_tail(25.0) - log_normal_tail(25.0 - 1e-12)).abs() < 1e-8);
    }
}
