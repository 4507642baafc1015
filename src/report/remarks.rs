//! What a card, or the command line, says of a run besides its scores.

use crate::{
    engine::Role,
    math::mean,
    plot::number::{fixed, grouped},
    run::chains::Run,
};

impl Run {
    pub fn acceptance_remark(&self) -> Option<String> {
        let rate = |(label, rate): (&str, f64)| {
            format!("{}\u{a0}%\u{a0}in\u{a0}{label}", fixed(100.0 * rate, 0))
        };
        let rates = Vec::from_iter(self.acceptance_rates().into_iter().map(rate));
        (!rates.is_empty()).then(|| format!("Accepted: {}", rates.join(", ")))
    }

    /// How many kept iterations diverged, if the sampler can diverge.
    pub fn divergences(&self) -> Option<usize> {
        let flags = self.quantities.iter().filter(|quantity| quantity.role == Role::Divergence);
        let count = |id| self.kept(id).into_iter().flatten().filter(|&&flag| flag > 0.0).count();
        flags.map(|quantity| count(&quantity.id)).reduce(|a, b| a + b)
    }

    pub fn divergence_remark(&self) -> Option<String> {
        let count = grouped(self.divergences().filter(|&count| count > 0)? as u64);
        Some(format!(
            "Divergent paths: {count}. The step is too long for part of the posterior, which the chain may be missing."
        ))
    }

    /// Each Metropolis step's label and rate, over the kept draws.
    pub fn acceptance_rates(&self) -> Vec<(&str, f64)> {
        let steps = self
            .quantities
            .iter()
            .filter(|quantity| quantity.role == Role::Acceptance && self.overflow().is_none());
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
