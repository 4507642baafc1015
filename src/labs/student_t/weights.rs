//! The missing data q̃, kept as the three sums that every later step needs.

use super::Sample;
use crate::random::{ChiSquaredTable, Stream};
use serde::{Deserialize, Serialize};
use wide::f64x2;

/// Variates drawn at a time: enough to amortise the call, few enough to stay in cache.
pub const BLOCK: usize = 128;

#[derive(Clone, Copy, Serialize, Deserialize)]
pub struct Weights {
    /// Σ q̃ᵢ
    pub total: f64,
    /// μ̂ = Σ q̃ᵢyᵢ / Σ q̃ᵢ
    pub mean: f64,
    /// Σ q̃ᵢ(yᵢ − μ̂)²
    pub spread: f64,
}

impl Weights {
    /// Multiplies every weight by `factor`.
    pub fn rescale(&mut self, factor: f64) {
        self.total *= factor;
        self.spread *= factor;
    }
}

impl Sample {
    /// q̃ᵢ = χ²ᵢ / (ν + (yᵢ − μ)²/σ²)
    pub fn draw_weights(
        &self,
        mu: f64,
        sigma2: f64,
        chi2: &ChiSquaredTable,
        rng: &mut Stream,
    ) -> Weights {
        self.weigh(mu, sigma2, |block| chi2.fill(block, rng))
    }

    pub fn expected_weights(&self, mu: f64, sigma2: f64) -> Weights {
        self.weigh(mu, sigma2, |block| block.fill(self.nu + 1.0))
    }

    /// One pass, two observations at a time. The sums are taken about μ, where no term can
    /// exceed σ²χ², so an outlier costs no precision.
    fn weigh(&self, mu: f64, sigma2: f64, mut fill: impl FnMut(&mut [f64])) -> Weights {
        let (centre, nu, tau) =
            (f64x2::splat(mu), f64x2::splat(self.nu), f64x2::splat(sigma2.recip()));
        let [mut total, mut first, mut second] = [f64x2::ZERO; 3];
        let numerators = &mut *self.numerators.borrow_mut();
        for (pairs, block) in self.pairs.chunks(BLOCK / 2).zip(self.y.chunks(BLOCK)) {
            // The double of an odd last observation gets no weight.
            numerators[pairs.len() - 1][1] = 0.0;
            fill(&mut numerators.as_flattened_mut()[..block.len()]);
            for (&y, &numerator) in pairs.iter().zip(&*numerators) {
                let residual = y - centre;
                let square = residual * residual;
                let weight = f64x2::from_array(numerator) / (nu + square * tau);
                total += weight;
                first += weight * residual;
                second += weight * square;
            }
        }
        let [total, first, second] = [total, first, second].map(f64x2::reduce_add);
        Weights { total, mean: mu + first / total, spread: second - first * (first / total) }
    }
}
