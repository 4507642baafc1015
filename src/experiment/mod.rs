//! An experiment as a value: the link, the worker's request and the command line's arguments.

mod command;
pub mod edit;
pub mod framing;
pub mod link;
pub mod memory;
pub mod model_link;
pub mod outline;
pub mod parts;
mod posterior;
pub mod saved;
pub mod shelf;
pub mod sweep;
pub mod tab;
pub mod view;
mod work;

pub use posterior::{CUSTOM, Data, MOST_STEPS, Posterior, SamplerChoice};

use crate::{
    engine::{Chain, Lab},
    families::working_prior::PriorKnobs,
    plot::number::grouped,
};
use serde::{Deserialize, Serialize};
use std::{ops::Range, sync::Arc};

pub const MOST_DRAWS: usize = 2_000_000;
pub const MOST_SAMPLERS: usize = 8;
pub const MOST_THIN: usize = 1_000;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Experiment {
    pub posterior: Posterior,
    pub samplers: Vec<SamplerChoice>,
    pub schedule: Schedule,
}

/// How long to run, from where, and with which random numbers.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Schedule {
    /// Kept draws in each chain.
    pub draws: usize,
    pub warmup: usize,
    /// After warm-up, one sweep in so many is kept. An *iteration* is the sweeps that make one row of draws.
    pub thin: usize,
    pub chains: usize,
    pub seed: u64,
    /// Where the first chain starts, by coordinate. The others stay dispersed.
    pub start: Vec<(String, f64)>,
}

/// One sampler of an experiment. Its draws do not depend on the others.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Trial {
    pub posterior: Posterior,
    pub sampler: SamplerChoice,
    pub schedule: Schedule,
}

impl Default for Schedule {
    /// Links leave these out, so they never change.
    fn default() -> Self {
        Self { draws: 2_500, warmup: 200, thin: 1, chains: 4, seed: 12, start: Vec::new() }
    }
}

impl Schedule {
    pub fn iterations(&self) -> usize {
        self.warmup + self.draws
    }

    /// In all chains.
    pub fn kept_draws(&self) -> usize {
        self.chains * self.draws
    }

    /// "4 × 2,500 draws", to begin a longer phrase.
    pub fn in_words(&self) -> String {
        let thinned =
            if self.thin > 1 { format!(", thinned by {},", self.thin) } else { String::new() };
        format!("{} × {} draws{thinned}", self.chains, grouped(self.draws as u64))
    }

    /// Takes the sweeps that thinning drops before an iteration's last.
    pub fn skip_sweeps(&self, chain: &mut dyn Chain, iteration: usize) {
        if iteration >= self.warmup {
            (1..self.thin).for_each(|_| chain.iterate());
        }
    }

    /// Goes through some iterations, and records nothing.
    pub fn pass(&self, chain: &mut dyn Chain, iterations: Range<usize>) {
        for iteration in iterations {
            self.skip_sweeps(chain, iteration);
            chain.iterate();
        }
    }

    /// Goes through some iterations, appending each one's quantities to `rows`.
    pub fn record(&self, chain: &mut dyn Chain, iterations: Range<usize>, rows: &mut Vec<f64>) {
        if self.thin == 1 {
            return chain.run(iterations.len(), rows);
        }
        for iteration in iterations {
            self.skip_sweeps(chain, iteration);
            chain.run(1, rows);
        }
    }
}

impl Experiment {
    /// The lab as it first opens.
    pub fn new(lab: &Arc<Lab>) -> Self {
        Self {
            posterior: Posterior::new(lab.clone()),
            samplers: lab.line_up.iter().map(|id| SamplerChoice::new(id)).collect(),
            schedule: Schedule::default(),
        }
    }

    pub fn lab(&self) -> &Arc<Lab> {
        &self.posterior.lab
    }

    pub fn trial(&self, sampler: &SamplerChoice) -> Trial {
        Trial {
            posterior: self.posterior.clone(),
            sampler: sampler.clone(),
            schedule: self.schedule.clone(),
        }
    }

    /// Whether a general sampler races, so that iterations differ too much in cost to compare alone.
    pub fn has_uneven_costs(&self) -> bool {
        self.samplers.len() > 1
            && self
                .samplers
                .iter()
                .flat_map(|sampler| sampler.steps(self.lab()))
                .any(|step| step.is_general)
    }

    /// The first sampler that has a working prior, and its knobs for that.
    pub fn working_prior(&self) -> Option<(usize, PriorKnobs)> {
        let mut samplers = self.samplers.iter().enumerate();
        samplers.find_map(|(index, sampler)| {
            Some((index, PriorKnobs::among(&sampler.knobs(self.lab()))?))
        })
    }

    /// Whether the two race the same samplers in the same lab, whatever their knobs.
    pub fn has_names_of(&self, other: &Self) -> bool {
        let is_same =
            |(a, b): (&SamplerChoice, &SamplerChoice)| (&a.id, &a.built) == (&b.id, &b.built);
        self.lab() == other.lab()
            && self.samplers.len() == other.samplers.len()
            && self.samplers.iter().zip(&other.samplers).all(is_same)
    }

    /// Of all its samplers and chains.
    pub fn iterations(&self) -> usize {
        self.samplers.len() * self.schedule.chains * self.schedule.iterations()
    }

    pub fn trials(&self) -> impl Iterator<Item = Trial> {
        self.samplers.iter().map(|sampler| self.trial(sampler))
    }

    #[cfg(not(target_arch = "wasm32"))]
    pub fn quantities(&self) -> Vec<crate::engine::Quantity> {
        self.posterior.outline().map_or(Vec::new(), |outline| outline.quantities)
    }

    /// Refuses what would stop every sampler: a bad posterior, or too large a run.
    #[cfg(not(target_arch = "wasm32"))]
    pub fn check(&self) -> Result<(), crate::engine::Refusal> {
        self.posterior.reference()?;
        let samplers = self.trials().filter_map(|trial| trial.build().ok());
        let recorded = Vec::from_iter(samplers.flat_map(|built| built.properties().quantities()));
        Ok(self.schedule.check_memory(self.lab(), &Vec::from_iter(&recorded))?)
    }
}

impl Trial {
    pub fn build(&self) -> posterior::Built {
        self.posterior.build(&self.sampler)
    }

    /// Whether theory says that it misses its target.
    pub fn is_biased(&self) -> bool {
        self.build().is_ok_and(|sampler| sampler.properties().is_biased())
    }

    /// Whether its chains begin with all of another's.
    pub fn goes_on_from(&self, earlier: &Self) -> bool {
        let cut_short = Schedule { draws: earlier.schedule.draws, ..self.schedule.clone() };
        self.schedule.draws >= earlier.schedule.draws
            && cut_short == earlier.schedule
            && self.sampler == earlier.sampler
            && self.posterior == earlier.posterior
    }
}
