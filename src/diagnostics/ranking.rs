//! Draws in order of size. One sort serves their quantiles, their ranks and their folded ranks.

use super::chains::Chains;
use crate::math::sorted::in_order;
use statrs::function::erf::erfc_inv;
use std::f64::consts::SQRT_2;

pub struct Ranking {
    /// Rising, each with its index in the chains.
    order: Vec<(f64, u32)>,
    length: usize,
    /// The normal scores of ranks 1, 2, … up to the middle. The rest mirror them.
    lower_scores: Vec<f64>,
}

impl Ranking {
    pub fn of(chains: &Chains) -> Self {
        let size = chains.values.len();
        let lower_scores = (1..=size.div_ceil(2)).map(|rank| blom(rank as f64, size)).collect();
        Self { order: in_order(&chains.values), length: chains.length, lower_scores }
    }

    pub fn values(&self) -> impl ExactSizeIterator<Item = f64> {
        self.order.iter().map(|&(value, _)| value)
    }

    /// Ranks from 1 over all chains; tied draws share their mean rank.
    pub fn ranks(&self) -> Chains {
        self.scored(|rank| rank)
    }

    pub fn normal_scores(&self) -> Chains {
        let size = self.order.len();
        self.scored(|rank| match rank as usize {
            whole if whole as f64 != rank => blom(rank, size),
            whole if whole <= self.lower_scores.len() => self.lower_scores[whole - 1],
            whole => -self.lower_scores[size - whole],
        })
    }

    /// The ranking of the draws' distances from `centre`.
    pub fn folded(mut self, centre: f64) -> Self {
        let below = self.order.partition_point(|&(value, _)| value < centre);
        self.order[..below].reverse();
        self.order.iter_mut().for_each(|(value, _)| *value = (*value - centre).abs());
        // These are two rising runs, which the stable sort only has to merge.
        self.order.sort_by_key(|(distance, _)| distance.to_bits());
        self
    }

    fn scored(&self, score: impl Fn(f64) -> f64) -> Chains {
        let (mut values, mut below) = (vec![0.0; self.order.len()], 0);
        for tied in self.order.chunk_by(|a, b| a.0 == b.0) {
            let score = score(below as f64 + (tied.len() + 1) as f64 / 2.0);
            tied.iter().for_each(|&(_, index)| values[index as usize] = score);
            below += tied.len();
        }
        Chains { values, length: self.length }
    }
}

/// The normal score of a rank among `size`, with Blom's offset.
fn blom(rank: f64, size: usize) -> f64 {
    -SQRT_2 * erfc_inv(2.0 * (rank - 0.375) / (size as f64 + 0.25))
}
