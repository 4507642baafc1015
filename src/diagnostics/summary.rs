//! Every diagnostic of one quantity.

use super::{Defined, Measured, Undefined, autocorrelation, chains::Chains, ess, rhat};
use crate::math::{self, sorted::Sorted};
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
}

impl Summary {
    pub fn of(chains: &[&[f64]]) -> Self {
        Self::of_sorted(chains, Sorted::new(&chains.concat()).as_ref())
    }

    /// For a caller that has already sorted the draws.
    pub fn of_sorted(chains: &[&[f64]], sorted: Option<&Sorted>) -> Self {
        match (Chains::checked(chains), sorted) {
            (Ok(checked), Some(sorted)) => Self::in_full(&checked, sorted),
            (checked, _) => Self::in_part(checked.err().unwrap_or(Undefined::NotFinite), sorted),
        }
    }

    fn in_full(chains: &Chains, sorted: &Sorted) -> Self {
        let (standard, mean, sd) = chains.standardised();
        let bulk = chains.split().rank_normalised();
        let ess_mean = ess::of(&standard.split()).map(|ess| ess.value);
        Self {
            mean: Ok(mean),
            sd: finite(sd),
            mcse_mean: ess_mean.and_then(|ess| finite(sd / ess.sqrt())),
            quantiles: QUANTILES.map(|probability| Ok(sorted.quantile(probability))),
            mcse_quantiles: QUANTILES.map(|level| ess::quantile_error(chains, sorted, level)),
            rhat: rhat::rank_normalised(chains, &bulk, sorted.quantile(0.5)),
            ess_bulk: ess::of(&bulk),
            ess_tail: ess::tail(chains, sorted),
            ess_mean,
            lag1: Ok(autocorrelation::lag1(&standard)),
        }
    }

    /// Draws that say nothing about mixing may still have a mean and quantiles.
    fn in_part(reason: Undefined, sorted: Option<&Sorted>) -> Self {
        let sorted = sorted.ok_or(reason);
        let moment = |of: fn(&[f64]) -> f64| {
            sorted.and_then(|sorted| finite(of(sorted.values())).or(Err(reason)))
        };
        Self {
            mean: moment(math::mean),
            sd: moment(math::variance).map(f64::sqrt),
            mcse_mean: Err(reason),
            quantiles: QUANTILES.map(|probability| Ok(sorted?.quantile(probability))),
            mcse_quantiles: [Err(reason); 3],
            rhat: Err(reason),
            ess_bulk: Err(reason),
            ess_tail: Err(reason),
            ess_mean: Err(reason),
            lag1: Err(reason),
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

/// The bulk ESS alone.
pub fn ess_bulk(chains: &[&[f64]]) -> Defined<Measured> {
    ess::of(&Chains::checked(chains)?.split().rank_normalised())
}

/// R-hat alone.
pub fn rhat(chains: &[&[f64]]) -> Defined<f64> {
    let chains = Chains::checked(chains)?;
    let median = Sorted::new(&chains.values).ok_or(Undefined::NotFinite)?.quantile(0.5);
    rhat::rank_normalised(&chains, &chains.split().rank_normalised(), median)
}
