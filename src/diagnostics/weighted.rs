//! Draws of unequal weight.

use super::summary::{QUANTILES, Summary};
use crate::math::sorted::in_order;

/// Systematic resampling, in order: a heavy draw is repeated where it stood, so uneven weights show
/// as autocorrelation, and the usual scores count them.
pub fn resampled(chain: &[f64], weights: &[f64]) -> Vec<f64> {
    let spacing = weights.iter().sum::<f64>() / chain.len() as f64;
    let (mut even, mut reached) = (Vec::with_capacity(chain.len()), 0.0);
    for (&draw, weight) in chain.iter().zip(weights) {
        reached += weight;
        even.resize(((reached / spacing).round() as usize).min(chain.len()), draw);
    }
    // A chain of no weight at all has no draws to give.
    even.resize(chain.len(), f64::NAN);
    even
}

impl Summary {
    /// Puts the exact weighted mean, sd and quantiles in place of those of the resampled draws.
    pub fn reweigh(&mut self, chains: &[&[f64]], weights: &[&[f64]]) {
        let pairs = chains.concat().into_iter().zip(weights.concat());
        let (values, weights): (Vec<f64>, Vec<f64>) =
            pairs.filter(|&(_, weight)| weight > 0.0).unzip();
        let total: f64 = weights.iter().sum();
        let average = |of: &dyn Fn(f64, f64) -> f64| {
            values
                .iter()
                .zip(&weights)
                .map(|(&value, weight)| weight / total * of(value, weight / total))
                .sum::<f64>()
        };
        let mean = average(&|value, _| value);
        // With even weights the divisor is the usual N − 1.
        let sd = (average(&|value, _| (value - mean).powi(2)) / (1.0 - average(&|_, share| share)))
            .sqrt();
        if !sd.is_finite() || values.iter().all(|&value| value == values[0]) {
            return;
        }
        let order = in_order(&values);
        let quantile = |level: f64| {
            let mut below = 0.0;
            let found = order.iter().find(|&&(_, index)| {
                below += weights[index as usize];
                below >= level * total
            });
            Ok(found.unwrap_or(&order[order.len() - 1]).0)
        };
        (self.mean, self.sd, self.quantiles) = (Ok(mean), Ok(sd), QUANTILES.map(quantile));
    }
}
