//! What the papers' samplers carry besides the model's unknowns: missing data, and working scales.

use super::{Step, update::Context};
use crate::{
    engine::{Hint, Knob, Quantity, Refusal, Settings},
    families::{
        student::ALPHA,
        working_prior::{self, GAMMA, WorkingPrior},
    },
    language::{program::Machine, structures::Versions},
    plot::number,
};
use std::ops::Range;

/// Where those are, in a compiled model.
pub struct Working {
    /// The places of all the missing data.
    pub missing: Range<usize>,
    /// The step that imputes them all.
    pub imputation: Option<usize>,
    /// The fewest that any scale move adds to the working prior's, if there is one.
    pub degrees: Option<f64>,
    /// The places of α, γ, and β over the working scale.
    dials: [u32; 3],
    /// For t errors with a known ν (Meng & van Dyk 1997).
    best_alpha: Option<f64>,
}

impl Working {
    pub fn new(
        versions: &Versions,
        imputation: Option<usize>,
        degrees: Option<f64>,
        nu: Option<f64>,
    ) -> Self {
        let dials = versions.written.dials;
        let place = |dial| versions.written.model.terms.places(dial).map_or(0, |places| places[0]);
        Self {
            missing: versions.missing_places.clone(),
            imputation,
            degrees,
            dials: [dials.alpha, dials.gamma, dials.prior_rate].map(place),
            best_alpha: nu.map(|nu| 1.0 / (1.0 + nu)),
        }
    }

    /// Puts a sampler's knobs into its machine.
    pub fn set_dials(&self, settings: &Settings, machine: &mut Machine) {
        let [alpha, gamma, _] = self.dials;
        *machine.unknown(alpha) = settings.get(&ALPHA);
        *machine.unknown(gamma) = settings.get(&GAMMA);
    }

    pub fn prior(&self, settings: &Settings) -> Result<WorkingPrior, Refusal> {
        WorkingPrior::new(settings, self.degrees.unwrap_or(f64::INFINITY))
    }

    /// Takes (x, a) to (g·x, a/g).
    pub fn rescale(
        &self,
        step: &Step,
        prior: &WorkingPrior,
        log_scale: &mut f64,
        machine: &mut Machine,
        context: &mut Context,
    ) {
        let [.., prior_rate] = self.dials;
        prior.refresh(log_scale, context.rng);
        *machine.unknown(prior_rate) = prior.scale_over(*log_scale);
        step.run(machine, context);
        if let Some(factor) = step.factor {
            *log_scale -= libm::log(*machine.unknown(factor));
        }
    }

    pub fn hint(&self, knob: &Knob) -> Option<Hint> {
        let best = self.best_alpha.filter(|_| knob.label == ALPHA.label)?;
        let text = format!("EM optimum: 1/(1 + ν) = {}", number::fixed(best, 2));
        Some(Hint { text, mark: Some(best) })
    }
}

/// The logs of so many working scales, under names that none of the nodes has.
pub fn quantities(count: usize, nodes: &[Quantity]) -> Vec<Quantity> {
    let quantity = |ordinal: usize| {
        let mut quantity = working_prior::quantity();
        if ordinal > 1 {
            quantity = quantity.role.named(
                format!("{}_{ordinal}", quantity.id),
                format!("{} ({ordinal})", quantity.label),
            );
        }
        while nodes.iter().any(|node| node.id == quantity.id) {
            quantity.id.insert_str(0, "working_");
        }
        quantity
    };
    (1..=count).map(quantity).collect()
}
