//! Requests for a lab's own views: its exhibits, and pictures of a chain's state.

use super::{
    Experiment, Posterior, Trial,
    link::Page,
    run::{Checkpoint, Run},
};
use crate::{
    engine::{
        Refusal, Settings, choose,
        exhibit::{Display, Entrant, Exhibit, Reads, Scene},
    },
    plot::figure::{Figure, Series},
};
use serde::{Deserialize, Serialize};

/// An exhibit is given no more of one sampler's numbers than this.
const MOST_VALUES: usize = 1_000_000;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Show {
    posterior: Posterior,
    exhibit: String,
    settings: Settings,
    text: String,
    seed: u64,
    quantity: String,
    pub entrants: Vec<Entrant>,
}

impl Show {
    /// With no entrants yet.
    pub fn new(Page { experiment, view }: &Page, exhibit: &Exhibit) -> Self {
        let own = experiment.posterior.settings.joined(&view.settings.only(exhibit.knobs));
        let text = exhibit.text.as_ref().map(|text| view.text.as_deref().unwrap_or(text.default));
        Self {
            posterior: experiment.posterior.clone(),
            exhibit: exhibit.id.into(),
            settings: experiment.samplers.iter().fold(own, |all, one| all.joined(&one.settings)),
            text: text.unwrap_or_default().into(),
            seed: experiment.schedule.seed,
            quantity: view.quantity_id(experiment),
            entrants: Vec::new(),
        }
    }

    /// Enters the run of the experiment's sampler number `index`, unless it diverged.
    pub fn enter(&mut self, experiment: &Experiment, index: usize, run: &Run, reads: Reads) {
        if run.divergence().is_some() {
            return;
        }
        let ids = run.quantities.iter().map(|quantity| quantity.id.clone());
        let quantities =
            Vec::from_iter(ids.filter(|id| reads == Reads::EveryQuantity || *id == self.quantity));
        let most = (MOST_VALUES / (quantities.len().max(1) * run.chains.len())).max(1);
        let chains = quantities.iter().flat_map(|id| run.kept(id));
        let sampler = &experiment.samplers[index];
        self.entrants.push(Entrant {
            id: sampler.id.clone(),
            name: experiment.short_name(index),
            series: experiment.series()[index],
            steps: sampler.steps(experiment.lab()).iter().map(|step| step.id.into()).collect(),
            draws: chains.map(|chain| chain[..most.min(chain.len())].to_vec()).collect(),
            quantities,
        });
    }

    pub fn with_scene<T>(&self, read: impl FnOnce(&Scene) -> T) -> T {
        let Self { posterior, settings, text, seed, quantity, entrants, .. } = self;
        let (lab, data) = (posterior.lab, &posterior.table());
        read(&Scene { lab, data, settings, text, seed: *seed, quantity, entrants })
    }

    pub fn display(&self) -> Result<Display, Refusal> {
        let exhibit = choose("tab", &self.exhibit, self.posterior.lab.exhibits, |own| own.id)?;
        self.with_scene(exhibit.show)
    }
}

/// Asks for pictures of the first chain around one step.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Snapshot {
    pub trial: Trial,
    pub series: Series,
    pub from: Checkpoint,
    pub iteration: usize,
    pub step: usize,
}

/// Each picture's title, and its figure before and after the step.
pub type Snapshots = Vec<(String, [Figure; 2])>;

impl Snapshot {
    pub fn take(&self) -> Result<Snapshots, Refusal> {
        let sampler = self.trial.build()?;
        let mut chain = sampler.resume(&self.from.saved);
        (self.from.iteration..self.iteration).for_each(|_| chain.iterate());
        (0..self.step).for_each(|step| chain.take_step(step));
        let before = chain.pictures(self.series);
        chain.take_step(self.step);
        let pairs = before.into_iter().zip(chain.pictures(self.series));
        Ok(pairs.map(|((title, before), (_, after))| (title.into(), [before, after])).collect())
    }
}
