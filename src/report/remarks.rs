//! What a card, or the command line, says of a run besides its scores.

use crate::{engine::Role, math::mean, plot::number::fixed, run::chains::Run};

impl Run {
    pub fn acceptance_remark(&self) -> Option<String> {
        let rate = |(label, rate): (&str, f64)| {
            format!("{}\u{a0}%\u{a0}in\u{a0}{label}", fixed(100.0 * rate, 0))
        };
        let rates = Vec::from_iter(self.acceptance_rates().into_iter().map(rate));
        (!rates.is_empty()).then(|| format!("Accepted: {}", rates.join(", ")))
    }

    /// Each Metropolis step's label and rate, over the kept draws.
    pub fn acceptance_rates(&self) -> Vec<(&str, f64)> {
        let steps = self
            .quantities
            .iter()
            .filter(|own| own.role == Role::Acceptance && self.overflow().is_none());
        steps
            .map(|step| {
                (
                    step.label.as_str(),
                    mean(&Vec::from_iter(self.kept(&step.id).into_iter().map(mean))),
                )
            })
            .collect()
    }
}
