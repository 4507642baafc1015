//! R-hat: how much wider the chains are together than one by one.

use super::{Defined, Undefined, chains::Chains, ranking::Ranking};

/// The larger of the R-hats for location and for scale, from the ranking of split chains.
pub fn rank_normalised(ranking: Ranking, median: f64) -> Defined<f64> {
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
