//! Numerical methods that know nothing of samplers.

pub mod beta;
pub mod eigen;
pub mod marginal;
pub mod quadrature;
pub mod roots;
mod sets;
pub mod sorted;

pub use sets::Sets;

use wide::f64x4;

pub fn mean(values: &[f64]) -> f64 {
    values.iter().sum::<f64>() / values.len() as f64
}

pub fn variance(values: &[f64]) -> f64 {
    let mean = mean(values);
    values.iter().map(|value| (value - mean) * (value - mean)).sum::<f64>()
        / (values.len() - 1) as f64
}

pub fn covariance(a: &[f64], b: &[f64]) -> f64 {
    let [mean_a, mean_b] = [a, b].map(mean);
    a.iter().zip(b).map(|(a, b)| (a - mean_a) * (b - mean_b)).sum::<f64>() / (a.len() - 1) as f64
}

/// log Σ exp, with no overflow.
pub fn log_sum_exp(logs: &[f64]) -> f64 {
    let greatest = logs.iter().copied().fold(f64::MIN, f64::max);
    greatest + logs.iter().map(|log| (log - greatest).exp()).sum::<f64>().ln()
}

/// At most `most` of the values, at even intervals.
pub fn spaced<T: Copy>(values: &[T], most: usize) -> Vec<T> {
    values.iter().copied().step_by(values.len().div_ceil(most.max(1)).max(1)).collect()
}

/// Four at a time, so it rounds differently from a plain sum.
pub fn sum(values: &[f64]) -> f64 {
    let (lanes, rest) = values.as_chunks();
    lanes.iter().map(|&four| f64x4::from_array(four)).sum::<f64x4>().reduce_add()
        + rest.iter().sum::<f64>()
}

/// Σ aᵢbᵢ over the length of `b`.
pub fn dot(a: &[f64], b: &[f64]) -> f64 {
    let ((a_lanes, a_rest), (b_lanes, b_rest)) = (a[..b.len()].as_chunks(), b.as_chunks());
    let mut sum = f64x4::ZERO;
    for (a, b) in a_lanes.iter().zip(b_lanes) {
        sum += f64x4::from_array(*a) * f64x4::from_array(*b);
    }
    sum.reduce_add() + a_rest.iter().zip(b_rest).map(|(a, b)| a * b).sum::<f64>()
}
