//! How the diagnostics change as a run grows.

use super::{
    chains::{Chains, LEAST_DRAWS},
    ranking::Ranking,
    summary,
};
use crate::plot::{Point, axis::Span};
use serde::{Deserialize, Serialize};

pub const RANK_BINS: usize = 20;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Convergence {
    /// R-hat of the first t iterations, warm-up included, so that the dispersed starts show.
    pub rhat: Vec<Point>,
    /// Bulk ESS against the kept draws of all chains.
    pub ess: Vec<Point>,
    /// For each chain, the share of its kept draws in each bin of the pooled ranks.
    pub ranks: Vec<[f64; RANK_BINS]>,
}

impl Convergence {
    /// `chains` hold `warmup` iterations and then the kept draws.
    pub fn of(chains: &[&[f64]], warmup: usize) -> Self {
        let length = chains.iter().map(|chain| chain.len()).min().unwrap_or(0);
        let warmup = warmup.min(length);
        let stretch = |from, to| chains.iter().map(|chain| &chain[from..to]).collect::<Vec<_>>();

        let log_lengths = Span::new((LEAST_DRAWS as f64).ln(), (length as f64).ln()).spaced(36);
        let mut ends: Vec<usize> = log_lengths.map(|log| log.exp().round() as usize).collect();
        ends.dedup();
        ends.retain(|&end| end <= length);
        let rhat_to = |end| Some([end as f64, summary::rhat(&stretch(0, end)).ok()?]);

        let ess_of = |kept: usize| {
            let ess = summary::ess_bulk(&stretch(warmup, warmup + kept)).ok()?;
            Some([(kept * chains.len()) as f64, ess.value])
        };
        Self {
            rhat: ends.into_iter().filter_map(rhat_to).collect(),
            ess: (1..=10).filter_map(|tenths| ess_of((length - warmup) * tenths / 10)).collect(),
            ranks: Chains::checked(&stretch(warmup, length)).map_or(Vec::new(), rank_shares),
        }
    }
}

fn rank_shares(chains: Chains) -> Vec<[f64; RANK_BINS]> {
    let shares = |ranks: &[f64]| {
        let mut shares = [0.0; RANK_BINS];
        for rank in ranks {
            let bin = (rank - 0.5) / chains.size() * RANK_BINS as f64;
            shares[bin as usize] += 1.0 / chains.length as f64;
        }
        shares
    };
    Ranking::of(&chains).ranks().iter().map(shares).collect()
}
