//! What a race says of a model with no exact answer: whether its samplers agree, and which form wins.

use super::results::{Card, Results};
use crate::{diagnostics::Measured, plot::number::significant};

/// With fewer effective draws, a standard error cannot be trusted.
const LEAST_ESS: f64 = 100.0;
const STANDARD_ERRORS: f64 = 4.0;
/// One form is called better than the other from this multiple.
const CLEAR_GAP: f64 = 1.5;

/// The mean and the median, each with its error, which a discrete median lacks.
fn centres(card: &Card) -> Option<[Option<Measured>; 2]> {
    let summary = &card.report.as_ref()?.summary;
    summary.ess_bulk.ok().filter(|ess| ess.value >= LEAST_ESS)?;
    let pairs =
        [(summary.mean, summary.mcse_mean), (summary.quantiles[1], summary.mcse_quantiles[1])];
    Some(pairs.map(|(value, error)| {
        Some(Measured { value: value.ok()?, error: error.ok().filter(|&own| own > 0.0)? })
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

    /// Why one form of a layer beats the other, from their effective draws.
    pub fn finding(&self) -> Option<String> {
        let worth = |id: &str| {
            Some(
                self.cards
                    .iter()
                    .find(|card| card.trial.sampler.id == id)?
                    .report
                    .as_ref()?
                    .ess_per_thousand()
                    .ok()?
                    .value,
            )
        };
        let (written, held, name) =
            (worth("as-written")?, worth("non-centred")?, &self.quantity.label);
        let times = |ratio: f64| significant(ratio, 2);
        let verdict = match held / written {
            ratio @ CLEAR_GAP.. => format!(
                "The data say little about each effect, so holding them as written pins {name} down. Holding z is {} times as good.",
                times(ratio)
            ),
            ratio if ratio <= 1.0 / CLEAR_GAP => format!(
                "The data pin each effect down, so {name} can barely move with z held. As written is {} times as good.",
                times(1.0 / ratio)
            ),
            _ => format!("For {name}, neither form is much better than the other."),
        };
        let both = worth("asis").map(|both| {
            format!(
                " Interweaving does both, and is {} times as good as the better one.",
                times(both / written.max(held))
            )
        });
        Some(verdict + &both.unwrap_or_default())
    }
}
