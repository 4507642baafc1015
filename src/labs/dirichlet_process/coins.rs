//! The counts, and the prior.

use super::{BASE, MASS};
use crate::{
    engine::{Refusal, Setup},
    math::beta::log_beta,
};

pub struct Coins {
    /// Each coin's heads and tails.
    pub counts: Vec<[f64; 2]>,
    pub mass: f64,
    pub base: [f64; 2],
}

pub fn plus(one: [f64; 2], other: [f64; 2]) -> [f64; 2] {
    [one[0] + other[0], one[1] + other[1]]
}

impl Coins {
    pub fn new(Setup { data, settings, .. }: &Setup) -> Result<Self, Refusal> {
        let pairs = data.columns[0].counts()?.iter().zip(data.columns[1].counts()?);
        let counts = Vec::from_iter(pairs.map(|(&heads, flips)| [heads, flips - heads]));
        if let Some(row) = counts.iter().position(|[_, tails]| *tails < 0.0) {
            return Err(
                format!("Row {} of the data has more successes than trials.", row + 1).into()
            );
        }
        if counts.len() < 2 {
            return Err(format!("Clusters need at least 2 rows, not {}.", counts.len()).into());
        }
        // The widest Beta without a pole whose mean is the pooled rate.
        let [heads, tails] = counts.iter().copied().fold([0.5; 2], plus);
        let scaled = [heads / tails, tails / heads].map(|odds| odds.max(1.0));
        Ok(Self {
            counts,
            mass: settings.get(&MASS),
            base: [0, 1].map(|k| settings.given(&BASE[k]).unwrap_or(scaled[k])),
        })
    }

    /// The log of M times the probability of these counts under one new value.
    pub fn log_new(&self, counts: [f64; 2]) -> f64 {
        self.mass.ln() + log_beta(plus(self.base, counts)) - log_beta(self.base)
    }

    pub fn rate(&self, coin: usize) -> f64 {
        self.counts[coin][0] / (self.counts[coin][0] + self.counts[coin][1]).max(1.0)
    }
}
