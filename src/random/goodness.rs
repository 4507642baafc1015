//! Goodness of fit, for the tests of variates and of steps.

use statrs::function::gamma::gamma_lr;

pub fn chi_squared_cdf(degrees: f64, x: f64) -> f64 {
    if x > 0.0 { gamma_lr(degrees / 2.0, x / 2.0) } else { 0.0 }
}

/// Checks that `count` values of a CDF at independent draws are uniform: by Kolmogorov–Smirnov
/// in the body, and by counting each tail at every power of ten down to about ten draws.
/// A right sampler fails about once in 50,000 seeds.
pub fn check_uniform(count: usize, draw: impl FnMut() -> f64) -> Result<(), String> {
    let mut values: Vec<f64> = std::iter::repeat_with(draw).take(count).collect();
    if !values.iter().all(|value| (0.0..=1.0).contains(value)) {
        return Err("a value of the CDF is not in [0, 1]".into());
    }
    values.sort_unstable_by(f64::total_cmp);
    let n = count as f64;
    let gaps = values.iter().enumerate().map(|(i, u)| (u - (i as f64 + 0.5) / n).abs());
    let kolmogorov = gaps.fold(0.0, f64::max) * n.sqrt();
    if kolmogorov > 2.5 {
        return Err(format!("√n·D = {kolmogorov}"));
    }
    for tail in (2..9).map(|power| 0.1f64.powi(power)).filter(|tail| tail * n > 9.0) {
        let lower = values.partition_point(|&u| u < tail);
        let upper = count - values.partition_point(|&u| u < 1.0 - tail);
        for found in [lower, upper] {
            // The square root of a Poisson count has sd ½.
            if ((found as f64).sqrt() - (tail * n).sqrt()).abs() > 2.5 {
                return Err(format!("{found} draws in a tail of {tail}, for {}", tail * n));
            }
        }
    }
    Ok(())
}

#[track_caller]
pub fn assert_uniform(count: usize, draw: impl FnMut() -> f64) {
    assert_eq!(check_uniform(count, draw), Ok(()));
}

#[test]
fn notices_a_slightly_wrong_body_and_a_missing_tail() {
    let mut rng = super::stream(1, "test", 0);
    assert_uniform(1_000_000, || super::uniform(&mut rng));
    assert!(check_uniform(1_000_000, || super::uniform(&mut rng).powf(1.01)).is_err());
    assert!(check_uniform(1_000_000, || super::uniform(&mut rng).min(0.99995)).is_err());
}
