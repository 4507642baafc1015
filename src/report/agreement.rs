//! Whether the samplers of a model with no exact answer agree.

use super::results::{Card, Results};
use crate::diagnostics::Measured;

/// With fewer effective draws, a standard error cannot be trusted.
const LEAST_ESS: f64 = 100.0;
const STANDARD_ERRORS: f64 = 4.0;

/// The mean and the median, each with its error, which a discrete median lacks.
/// A run that has not converged has no errors to speak of.
fn centres(card: &Card) -> Option<[Option<Measured>; 2]> {
    let summary = &card.report.as_ref()?.summary;
    summary.ess_bulk.ok().filter(|ess| ess.value >= LEAST_ESS && card.doubt().is_none())?;
    let pairs =
        [(summary.mean, summary.mcse_mean), (summary.quantiles[1], summary.mcse_quantiles[1])];
    Some(pairs.map(|(value, error)| {
        Some(Measured { value: value.ok()?, error: error.ok().filter(|&error| error > 0.0)? })
    }))
}

impl Results {
    /// The cards whose draws of the quantity differ from this one's. `None` if it can be compared with none.
    pub fn differing_from(&self, index: usize) -> Option<Vec<&str>> {
        let own = centres(self.cards.get(index)?)?;
        let others = self.cards.iter().enumerate().filter(|&(place, _)| place != index);
        let others = Vec::from_iter(
            others.filter_map(|(_, card)| Some((card.name.as_str(), centres(card)?))),
        );
        let differs = |other: &[Option<Measured>; 2]| {
            own.iter()
                .zip(other)
                .filter_map(|(a, b)| a.zip(*b))
                .any(|(a, b)| (a.value - b.value).abs() > STANDARD_ERRORS * a.error.hypot(b.error))
        };
        (!others.is_empty())
            .then(|| others.iter().filter(|other| differs(&other.1)).map(|other| other.0).collect())
    }
}
