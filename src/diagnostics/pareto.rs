//! Pareto-smoothed importance sampling (Vehtari, Simpson, Gelman, Yao & Gabry 2024), with the constants
//! of R's loo and a relative efficiency of 1.

use crate::math::{log_sum_exp, mean};

/// A generalised Pareto law.
struct Tail {
    shape: f64,
    scale: f64,
}

/// Replaces the largest log ratios by the quantiles of a tail that is fitted to them, and gives its
/// shape k. `None`, with no change, if they are too few or too often tied to have one.
pub fn smooth(log_ratios: &mut [f64]) -> Option<f64> {
    const SHORTEST_TAIL: usize = 5;
    const NEGLIGIBLE: f64 = 1e-10;
    let count = log_ratios.len();
    let length = (count as f64 / 5.0).min(3.0 * (count as f64).sqrt()).ceil() as usize;
    if length < SHORTEST_TAIL {
        return None;
    }
    let by_ratio = |&a: &usize, &b: &usize| log_ratios[a].total_cmp(&log_ratios[b]);
    let mut draws = Vec::from_iter(0..count);
    let (_, &mut threshold, largest) = draws.select_nth_unstable_by(count - length - 1, by_ratio);
    largest.sort_unstable_by(by_ratio);

    let top = log_ratios[largest[length - 1]];
    let ratio = |draw: usize| (log_ratios[draw] - top).exp();
    let threshold = ratio(threshold);
    let Some(tail) =
        Tail::fit(&Vec::from_iter(largest.iter().map(|&draw| ratio(draw) - threshold)))
    else {
        // No fit is found either when a few ratios dwarf the rest, and then k is beyond measure.
        return (threshold < NEGLIGIBLE).then_some(f64::INFINITY);
    };
    for (rank, &draw) in largest.iter().enumerate() {
        let smoothed = threshold + tail.quantile((rank as f64 + 0.5) / length as f64);
        log_ratios[draw] = top + smoothed.min(1.0).ln();
    }
    Some(tail.shape)
}

impl Tail {
    /// To rising excesses over a threshold, by Zhang & Stephens (2009): θ = −shape / scale is averaged
    /// over a grid, weighted by its profile likelihood.
    fn fit(excesses: &[f64]) -> Option<Self> {
        /// The shape is drawn towards ½, as if by so many more excesses.
        const PRIOR_WEIGHT: f64 = 10.0;
        let count = excesses.len() as f64;
        let points = 30 + excesses.len().isqrt();
        let quartile = excesses[(excesses.len() + 2) / 4 - 1];
        let greatest = excesses[excesses.len() - 1];
        let grid = Vec::from_iter((0..points).map(|point| {
            1.0 / greatest
                + (1.0 - (points as f64 / (point as f64 + 0.5)).sqrt()) / (3.0 * quartile)
        }));
        let shape_at =
            |theta: f64| mean(&Vec::from_iter(excesses.iter().map(|x| (-theta * x).ln_1p())));
        let log_likelihoods = Vec::from_iter(grid.iter().map(|&theta| {
            let shape = shape_at(theta);
            count * ((-theta / shape).ln() - shape - 1.0)
        }));
        let total = log_sum_exp(&log_likelihoods);
        let theta: f64 =
            grid.iter().zip(&log_likelihoods).map(|(theta, log)| theta * (log - total).exp()).sum();
        let shape = shape_at(theta);
        let tail = Self {
            shape: (count * shape + PRIOR_WEIGHT / 2.0) / (count + PRIOR_WEIGHT),
            scale: -shape / theta,
        };
        (tail.shape.is_finite() && tail.scale.is_finite()).then_some(tail)
    }

    fn quantile(&self, level: f64) -> f64 {
        self.scale * (-self.shape * (-level).ln_1p()).exp_m1() / self.shape
    }
}
