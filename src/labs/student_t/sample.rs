//! A sample from a t distribution, and its likelihood.

use super::weights::BLOCK;
use crate::{data::Column, engine::Refusal, families::student::Margin};
use std::cell::{OnceCell, RefCell};
use wide::{f64x2, f64x4};

/// So many terms of a product take about as long as one logarithm.
const TERMS_TO_A_LOG: usize = 16;

pub struct Sample {
    pub y: Vec<f64>,
    /// `y` two at a time, with an odd last one doubled.
    pub(super) pairs: Vec<f64x2>,
    /// Room for a block of χ² draws. Zeroing it anew at each step would be a call out of wasm.
    pub(super) numerators: RefCell<[[f64; 2]; BLOCK / 2]>,
    pub nu: f64,
    pub margin: Margin,
    /// Each value with its count, if that makes the likelihood quicker.
    tied: Option<Vec<[f64; 2]>>,
    mode: OnceCell<(f64, f64)>,
}

impl Sample {
    pub fn new(column: &Column, nu: f64) -> Result<Self, Refusal> {
        let margin = Margin::new(column, 1, nu)?;
        let pairs =
            column.values.chunks(2).map(|pair| f64x2::from_array([pair[0], pair[pair.len() - 1]]));
        let runs = || margin.sorted.values().chunk_by(|a, b| a == b);
        let tied = (runs().count() * TERMS_TO_A_LOG < column.values.len())
            .then(|| runs().map(|run| [run[0], run.len() as f64]).collect());
        Ok(Self {
            y: column.values.clone(),
            pairs: pairs.collect(),
            numerators: RefCell::new([[0.0; 2]; BLOCK / 2]),
            nu,
            margin,
            tied,
            mode: OnceCell::new(),
        })
    }

    pub fn n(&self) -> f64 {
        self.y.len() as f64
    }

    /// E[q̃ᵢ | θ] for an observation whose squared residual is `z2` times σ².
    pub fn weight(&self, z2: f64) -> f64 {
        (self.nu + 1.0) / (self.nu + z2)
    }

    /// The log likelihood up to a constant, which is also the log posterior of (μ, log σ²).
    pub fn log_likelihood(&self, mu: f64, log_sigma2: f64) -> f64 {
        let precision = (-log_sigma2).exp() / self.nu;
        let term = |y: &f64| 1.0 + (y - mu) * (y - mu) * precision;
        // One logarithm serves a product of 64 terms, unless that overflows.
        let log_product = |block: &[f64]| {
            let (lanes, rest) = block.as_chunks();
            let mut product = f64x4::ONE;
            for y in lanes {
                let residual = f64x4::from_array(*y) - mu;
                product *= residual * residual * precision + 1.0;
            }
            let product: f64 =
                product.to_array().into_iter().chain(rest.iter().map(term)).product();
            if product.is_finite() {
                product.ln()
            } else {
                block.iter().map(|y| term(y).ln()).sum()
            }
        };
        let sum: f64 = match &self.tied {
            Some(tied) => tied.iter().map(|[y, count]| count * term(y).ln()).sum(),
            None => self.y.chunks(64).map(log_product).sum(),
        };
        -(self.n() * log_sigma2 + (self.nu + 1.0) * sum) / 2.0
    }

    /// The terms that [`Sample::log_likelihood`] is worth.
    pub fn likelihood_work(&self) -> usize {
        self.tied.as_ref().map_or(self.y.len(), |tied| TERMS_TO_A_LOG * tied.len())
    }

    /// The (μ, σ²) that PX-EM climbs to from the median.
    pub fn mode(&self) -> (f64, f64) {
        *self.mode.get_or_init(|| {
            let Margin { median, scale, .. } = self.margin;
            let (mut mu, mut sigma2) = (median, scale * scale);
            for _ in 0..40 {
                let weights = self.expected_weights(mu, sigma2);
                // With many ties the likelihood is unbounded; stop short of its pole.
                (mu, sigma2) =
                    (weights.mean, (weights.spread / weights.total).max(1e-8 * scale * scale));
            }
            (mu, sigma2)
        })
    }

    /// Large-sample posterior sds of μ and of log σ², from the Fisher information.
    pub fn rough_sds(&self) -> [f64; 2] {
        let share = (self.nu + 3.0) / self.n();
        [(self.mode().1 * share / (self.nu + 1.0)).sqrt(), (2.0 * share / self.nu).sqrt()]
    }

    /// The rate of EM with q̃/σ^(2α) as missing data: the spectral radius of I − I_obs I_aug⁻¹
    /// at the mode (Meng & van Dyk 1999, section 2.1).
    pub fn em_rate(&self, alpha: f64) -> f64 {
        let (mu, sigma2) = self.mode();
        let (mut location, mut cross, mut scale) = (0.0, 0.0, 0.0);
        for z in self.y.iter().map(|y| (y - mu) / sigma2.sqrt()) {
            let weight = self.weight(z * z);
            let lost = weight * z * z / (self.nu + 1.0);
            location += weight * (1.0 - 2.0 * lost);
            cross += weight * z * (1.0 - lost);
            scale += weight * z * z * (1.0 - lost) / 2.0;
        }
        // For (μ/σ, log σ²), I_aug is n times diag(1, augmented).
        let augmented = ((1.0 - alpha).powi(2) + alpha * alpha * self.nu) / 2.0;
        let (a, b, d) = (location, cross / augmented.sqrt(), scale / augmented);
        1.0 - (a.midpoint(d) - b.hypot((a - d) / 2.0)) / self.n()
    }
}
