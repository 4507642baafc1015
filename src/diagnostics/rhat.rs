//! R-hat: how much wider the chains are together than one by one.

use super::{Defined, Undefined, chains::Chains, ranking::Ranking};
use crate::plot::number::fixed;

/// Below this the chains agree (Vehtari et al. 2021). Every verdict uses this one limit.
pub const LIMIT: f64 = 1.01;

pub fn has_converged(rhat: Defined<f64>) -> bool {
    rhat.is_ok_and(|value| value < LIMIT)
}

/// With as many digits as show which side of the limit it is on.
pub fn text(rhat: f64) -> String {
    if (rhat - LIMIT).abs() < 0.005 { to_three_places(rhat) } else { fixed(rhat, 2) }
}

/// One that passes is never rounded up to the limit.
pub fn to_three_places(rhat: f64) -> String {
    fixed(if rhat < LIMIT { rhat.min(LIMIT - 0.001) } else { rhat }, 3)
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

#[test]
fn the_text_is_on_the_same_side_of_the_limit_as_the_value() {
    let values = [1.0004, 1.0076, 1.0099, 1.0101, 1.0126, 1.314];
    assert_eq!(values.map(text), ["1.00", "1.008", "1.009", "1.010", "1.013", "1.31"]);
}
