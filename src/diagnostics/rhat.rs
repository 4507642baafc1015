//! R-hat: how much wider the chains are together than one by one.

use super::{Defined, Undefined, chains::Chains};

/// The larger of the R-hats for location and for scale. `bulk` is `chains` split and
/// rank-normalised, which ESS needs too.
pub fn rank_normalised(chains: &Chains, bulk: &Chains, median: f64) -> Defined<f64> {
    let location = basic(bulk)?;
    match basic(&chains.map(|value| (value - median).abs()).split().rank_normalised()) {
        // Two values equally far from the median: there is no scale to disagree about.
        Err(Undefined::Ties) => Ok(location),
        scale => Ok(location.max(scale?)),
    }
}

fn basic(split: &Chains) -> Defined<f64> {
    let (within, pooled) = split.variances()?;
    Ok((pooled / within).sqrt())
}
