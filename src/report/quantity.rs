//! What the cards and the live plots show of one quantity's draws.

use crate::{
    diagnostics::{
        Defined, Measured, autocorrelation, histogram::Histogram, on_target, on_target::Check,
        summary::Summary,
    },
    math::{marginal::Marginal, mean, variance},
    run::{chains::Run, profile::MOST_LAGS},
};
use serde::{Deserialize, Serialize};

const QUANTILE_POINTS: usize = 99;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Report {
    /// In all chains together.
    pub draws: usize,
    pub summary: Summary,
    pub autocorrelations: Defined<Vec<f64>>,
    pub histogram: Option<Histogram>,
    /// The draws' quantiles at [`Report::quantile_levels`].
    pub quantiles: Vec<f64>,
    /// Where there is an exact answer.
    pub check: Option<Check>,
}

impl Report {
    pub fn of(chains: &[&[f64]], exact: Option<&Marginal>) -> Self {
        let (summary, sorted) = Summary::with_sorted(chains);
        let quantiles =
            Self::quantile_levels().filter_map(|level| Some(sorted.as_ref()?.quantile(level)));

        Self {
            draws: chains.iter().map(|chain| chain.len()).sum(),

            autocorrelations: autocorrelation::function(chains, MOST_LAGS),
            histogram: sorted.as_ref().map(Histogram::new),
            quantiles: quantiles.collect(),
            check: exact.map(|exact| on_target::check(chains, summary.ess_bulk, exact)),
            summary,
        }
    }

    pub fn quantile_levels() -> impl Iterator<Item = f64> {
        (1..=QUANTILE_POINTS).map(|index| index as f64 / (QUANTILE_POINTS + 1) as f64)
    }

    pub fn ess_per_thousand(&self) -> Defined<Measured> {
        Ok(self.summary.ess_bulk?.scaled(1000.0 / self.draws as f64))
    }
}

impl Run {
    /// The mean change of a quantity from one kept draw to the next. Its error is that of a
    /// random walk, from the changes over batches.
    pub fn drift(&self, quantity: &str) -> Option<Measured> {
        let chains = self.kept(quantity);
        let batch = chains.iter().map(|chain| chain.len()).min()?.isqrt().max(1);
        let windows = chains.iter().flat_map(|chain| chain.windows(batch + 1).step_by(batch));
        let rates: Vec<f64> =
            windows.map(|draws| (draws[batch] - draws[0]) / batch as f64).collect();
        let error = (rates.len() > 1).then(|| (variance(&rates) / rates.len() as f64).sqrt())?;
        error.is_finite().then(|| Measured { value: mean(&rates), error })
    }
}
