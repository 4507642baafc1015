//! The guard that every diagnostic stands behind, and the transforms they are composed of.

use super::{Defined, Undefined};
use crate::math::{mean, sorted::in_order, variance};
use statrs::function::erf::erfc_inv;
use std::f64::consts::SQRT_2;

/// Each half of a split chain must reach the second pair of lags.
pub const LEAST_DRAWS: usize = 12;

/// Finite chains of equal length, one after another.
#[derive(Clone)]
pub struct Chains {
    pub values: Vec<f64>,
    pub length: usize,
}

impl Chains {
    /// Refuses chains on which a diagnostic would be meaningless. Longer chains are cut to
    /// the shortest.
    pub fn checked(chains: &[&[f64]]) -> Defined<Self> {
        let length = chains.iter().map(|chain| chain.len()).min().unwrap_or(0);
        let values = chains.iter().map(|chain| &chain[..length]).collect::<Vec<_>>().concat();
        if !values.iter().all(|value| value.is_finite()) {
            return Err(Undefined::NotFinite);
        }
        if length < LEAST_DRAWS {
            return Err(Undefined::TooShort);
        }
        if is_constant(&values) {
            return Err(Undefined::Constant);
        }
        match values.chunks(length).position(is_constant) {
            Some(chain) => Err(Undefined::Stuck { chain }),
            None => Ok(Self { values, length }),
        }
    }

    pub fn iter(&self) -> impl ExactSizeIterator<Item = &[f64]> {
        self.values.chunks(self.length)
    }

    pub fn size(&self) -> f64 {
        self.values.len() as f64
    }

    pub fn map(&self, transform: impl Fn(f64) -> f64) -> Self {
        Self { values: self.values.iter().map(|&value| transform(value)).collect(), ..*self }
    }

    /// The draws at mean 0 and sd 1, with the mean and sd that they had. Safe at any scale.
    pub fn standardised(&self) -> (Self, f64, f64) {
        let largest = self.values.iter().fold(0.0, |largest, value| value.abs().max(largest));
        let unit = largest.log2().floor().exp2();
        let origin = self.values[0] / unit;
        let mut scaled = self.map(|value| value / unit - origin);
        let (centre, sd) = (mean(&scaled.values), variance(&scaled.values).sqrt());
        scaled.values.iter_mut().for_each(|value| *value = (*value - centre) / sd);
        (scaled, (origin + centre) * unit, sd * unit)
    }

    /// Each chain as two, so that a trend looks like disagreement. An odd middle draw is dropped.
    pub fn split(&self) -> Self {
        let half = self.length / 2;
        let halves = self.iter().flat_map(|chain| [&chain[..half], &chain[self.length - half..]]);
        Self { values: halves.collect::<Vec<_>>().concat(), length: half }
    }

    /// Ranks from 1 over all chains; tied draws share their mean rank.
    pub fn ranks(&self) -> Self {
        self.scored_by_rank(&|rank| rank)
    }

    /// Normal scores of the ranks, with Blom's offset.
    pub fn rank_normalised(&self) -> Self {
        self.scored_by_rank(&|rank| -SQRT_2 * erfc_inv(2.0 * (rank - 0.375) / (self.size() + 0.25)))
    }

    fn scored_by_rank(&self, score: &dyn Fn(f64) -> f64) -> Self {
        let (mut values, mut below) = (vec![0.0; self.values.len()], 0);
        for tied in in_order(&self.values).chunk_by(|a, b| a.0 == b.0) {
            let score = score(below as f64 + (tied.len() + 1) as f64 / 2.0);
            tied.iter().for_each(|&(_, index)| values[index as usize] = score);
            below += tied.len();
        }
        Self { values, ..*self }
    }

    /// The mean variance within chains, and the estimate var⁺ of the target's variance that
    /// also counts the variance between them.
    pub fn variances(&self) -> Defined<(f64, f64)> {
        let within = mean(&self.iter().map(variance).collect::<Vec<_>>());
        let between = variance(&self.iter().map(mean).collect::<Vec<_>>());
        if self.iter().all(is_constant) || within == 0.0 {
            return Err(if is_constant(&self.values) { Undefined::Ties } else { Undefined::Apart });
        }
        Ok((within, within * (1.0 - 1.0 / self.length as f64) + between))
    }
}

fn is_constant(values: &[f64]) -> bool {
    values.iter().all(|&value| value == values[0])
}
