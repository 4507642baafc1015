//! R-hat: how much wider the chains are together than one by one.

use super::{Defined, Undefined, chains::Chains, ranking::Ranking};
use crate::plot::number::fixed;

/// Below this the chains agree (Vehtari et al. 2021). Every verdict uses this one limit.
pub const LIMIT: f64 = 1.01;

/// With as many digits as show which side of the limit it is on.
pub fn text(rhat: f64) -> String {
    match rhat {
        _ if (rhat - LIMIT).abs() < 0.005 => fixed((1e3 * rhat).floor() / 1e3, 3),
        _ => fixed(rhat, 2),
    }
}

/// The larger of the R-hats for location and for scale, from the ranking of split chains.
pub(super) fn rank_normalised(ranking: Ranking, median: f64) -> Defined<f64> {
    let location = basic(ranking.normal_scores())?;
    match basic(ranking.folded(median).normal_scores()) {
        // Two values equally far from the median: there is no scale to disagree about.
        Err(Undefined::Ties) => Ok(location),
        scale => Ok(location.max(scale?)),
    }
}

fn basic(split: Chains) -> Defined<f64> {
    let (_, within, pooled) = split.centred()?;
    Ok((pooled / within).sqrt())
}
