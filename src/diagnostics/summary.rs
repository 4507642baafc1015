//! Every diagnostic of one quantity.

use super::{
    Defined, Measured, Undefined, autocorrelation, chains::Chains, ess, ranking::Ranking, rhat,
};
use crate::{math, math::sorted::Sorted};
use serde::{Deserialize, Serialize};

pub const QUANTILES: [f64; 3] = [0.025, 0.5, 0.975];

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Summary {
    pub mean: Defined<f64>,
    pub sd: Defined<f64>,
    pub mcse_mean: Defined<f64>,
    /// At [`QUANTILES`].
    pub quantiles: [Defined<f64>; 3],
    pub mcse_quantiles: [Defined<f64>; 3],
    pub rhat: Defined<f64>,
    pub ess_bulk: Defined<Measured>,
    pub ess_tail: Defined<f64>,
    pub ess_mean: Defined<f64>,
    pub lag1: Defined<Measured>,
    /// An ESS that equals this was estimated higher, and capped.
    pub ess_cap: f64,
}

impl Summary {
    pub fn of(chains: &[&[f64]]) -> Self {
        Self::with_sorted(chains).0
    }

    /// Also gives the draws in order, if they are all finite.
    pub fn with_sorted(chains: &[&[f64]]) -> (Self, Option<Sorted>) {
        let ranked =
            Chains::checked(chains).map(|checked| (Ranking::of(&checked.clone().split()), checked));
        let size: usize = chains.iter().map(|chain| chain.len()).sum();
        let sorted = match &ranked {
            // The ranking lacks some draws if the chains are of odd or unequal lengths.
            Ok((ranking, _)) if ranking.values().len() == size => {
                Sorted::of_rising(ranking.values().collect())
            }
            _ => Sorted::new(&chains.concat()),
        };
        let summary = match (ranked, &sorted) {
            (Ok((ranking, checked)), Some(sorted)) => Self::in_full(&checked, ranking, sorted),
            (ranked, _) => {
                Self::in_part(ranked.err().unwrap_or(Undefined::NotFinite), sorted.as_ref())
            }
        };
        (summary, sorted)
    }

    pub fn is_capped(&self, ess: Defined<f64>) -> bool {
        ess == Ok(self.ess_cap)
    }

    pub fn has_converged(&self) -> bool {
        rhat::has_converged(self.rhat)
    }

    fn in_full(chains: &Chains, ranking: Ranking, sorted: &Sorted) -> Self {
        let (standard, mean, sd) = chains.standardised();
        let lag1 = Ok(autocorrelation::lag1(&standard));
        let split = standard.split();
        let ess_cap = ess::cap(split.size());
        let ess_mean = ess::of(split).map(|ess| ess.value);
        Self {
            mean: Ok(mean),
            sd: finite(sd),
            mcse_mean: ess_mean.and_then(|ess| finite(sd / ess.sqrt())),
            quantiles: QUANTILES.map(|probability| Ok(sorted.quantile(probability))),
            mcse_quantiles: QUANTILES.map(|level| ess::quantile_error(chains, sorted, level)),
            ess_bulk: ess::of(ranking.normal_scores()),
            rhat: rhat::rank_normalised(ranking, sorted.quantile(0.5)),
            ess_tail: ess::tail(chains, sorted),
            ess_mean,
            lag1,
            ess_cap,
        }
    }

    /// Draws that say nothing about mixing may still have a mean and quantiles.
    fn in_part(reason: Undefined, sorted: Option<&Sorted>) -> Self {
        // Summing would leave rounding error in its mean.
        let constant = sorted.and_then(|sorted| match *sorted.values() {
            [least, .., greatest] if least == greatest => Some(least),
            _ => None,
        });
        let sorted = sorted.ok_or(reason);
        let moment = |of: fn(&[f64]) -> f64| {
            sorted.and_then(|sorted| finite(of(sorted.values())).or(Err(reason)))
        };
        Self {
            mean: constant.map_or_else(|| moment(math::mean), Ok),
            sd: constant.map_or_else(|| moment(math::variance).map(f64::sqrt), |_| Ok(0.0)),
            mcse_mean: Err(reason),
            quantiles: QUANTILES.map(|probability| Ok(sorted?.quantile(probability))),
            mcse_quantiles: [Err(reason); 3],
            rhat: Err(reason),
            ess_bulk: Err(reason),
            ess_tail: Err(reason),
            ess_mean: Err(reason),
            lag1: Err(reason),
            ess_cap: 0.0,
        }
    }
}

fn finite(value: f64) -> Defined<f64> {
    if value.is_finite() { Ok(value) } else { Err(Undefined::NotFinite) }
}

/// The lag-1 autocorrelation alone, which needs no sorting.
pub fn lag1(chains: &[&[f64]]) -> Defined<Measured> {
    Ok(autocorrelation::lag1(&Chains::checked(chains)?.standardised().0))
}

/// The Monte Carlo standard error of the sd, by the delta method from that of the squared deviations' mean.
#[cfg(not(target_arch = "wasm32"))]
pub fn mcse_sd(chains: &[&[f64]]) -> Defined<f64> {
    let (standard, _, sd) = Chains::checked(chains)?.standardised();
    let squares = standard.map(|z| z * z);
    let spread = math::variance(&squares.values).sqrt();
    finite(sd * spread / (2.0 * ess::of(squares.split())?.value.sqrt()))
}

/// The bulk ESS alone.
pub fn ess_bulk(chains: &[&[f64]]) -> Defined<Measured> {
    ess::of(Ranking::of(&Chains::checked(chains)?.split()).normal_scores())
}

/// R-hat alone.
pub fn rhat(chains: &[&[f64]]) -> Defined<f64> {
    let chains = Chains::checked(chains)?;
    let median = Sorted::new(&chains.values).ok_or(Undefined::NotFinite)?.quantile(0.5);
    rhat::rank_normalised(Ranking::of(&chains.split()), median)
}
