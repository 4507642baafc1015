//! The exact posterior of each ζ, by summing over all partitions of a few coins.

use super::coins::{Coins, plus};
use crate::math::{beta, marginal::Marginal};

const MOST_COINS: usize = 10;

/// Sets of coins are bit masks. A partition's weight is the product of its clusters', so the sum
/// over the partitions of a set follows from those of its subsets.
pub fn marginals(coins: &Coins) -> Vec<Marginal> {
    let n = coins.counts.len();
    if n > MOST_COINS {
        return Vec::new();
    }
    let everyone = (1usize << n) - 1;
    let counts = |set: usize| {
        (0..n)
            .filter(|coin| set >> coin & 1 == 1)
            .map(|coin| coins.counts[coin])
            .fold([0.0; 2], plus)
    };
    let cluster = Vec::from_iter(
        (0..=everyone)
            .map(|set| coins.log_new(counts(set)) + libm::lgamma(set.count_ones().max(1).into())),
    );
    let mut partitions = vec![0.0];
    for set in 1..=everyone {
        let subsets = std::iter::successors(Some(set), |subset| {
            Some((subset - 1) & set).filter(|&next| next > 0)
        });
        let with_first = subsets.filter(|subset| subset.trailing_zeros() == set.trailing_zeros());
        let logs =
            Vec::from_iter(with_first.map(|subset| cluster[subset] + partitions[set ^ subset]));
        let peak = logs.iter().copied().fold(f64::MIN, f64::max);
        partitions.push(peak + logs.iter().map(|log| (log - peak).exp()).sum::<f64>().ln());
    }
    let part = |set: usize| {
        (
            (cluster[set] + partitions[everyone ^ set] - partitions[everyone]).exp(),
            plus(coins.base, counts(set)),
        )
    };
    let marginal = |coin: usize| {
        beta::mixture(&Vec::from_iter((1..=everyone).filter(|set| set >> coin & 1 == 1).map(part)))
    };
    (0..n).map_while(marginal).collect()
}
