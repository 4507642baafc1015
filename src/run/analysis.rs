//! A request for one of a lab's own analyses, with the draws that it reads.

use super::chains::Run;
use crate::{
    engine::{
        Refusal, Settings,
        analysis::{Analysis, Findings, Inputs, Reads, SamplerDraws},
        choose,
    },
    experiment::{Experiment, Posterior, link::Page},
};
use serde::{Deserialize, Serialize};

/// An analysis is given no more of one sampler's numbers than this.
const MOST_VALUES: usize = 1_000_000;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Show {
    posterior: Posterior,
    analysis: String,
    settings: Settings,
    text: String,
    seed: u64,
    quantity: String,
    pub samplers: Vec<SamplerDraws>,
}

impl Show {
    /// With no samplers yet.
    pub fn new(Page { experiment, view }: &Page, analysis: &Analysis) -> Self {
        let own = experiment.posterior.settings.joined(&view.settings.only(analysis.knobs));
        let text = analysis.text.as_ref().map(|text| view.text.as_deref().unwrap_or(text.default));
        Self {
            posterior: experiment.posterior.clone(),
            analysis: analysis.id.into(),
            settings: experiment.samplers.iter().fold(own, |all, one| all.joined(&one.settings)),
            text: text.unwrap_or_default().into(),
            seed: experiment.schedule.seed,
            quantity: view.quantity_id(experiment),
            samplers: Vec::new(),
        }
    }

    /// Enters the run of the experiment's sampler number `index`, unless it diverged.
    pub fn enter(&mut self, experiment: &Experiment, index: usize, run: &Run, reads: Reads) {
        if run.overflow().is_some() {
            return;
        }
        let mut read = Vec::from_iter(&run.quantities);
        read.retain(|quantity| reads == Reads::EveryQuantity || quantity.id == self.quantity);
        let quantities = Vec::from_iter(read.iter().map(|quantity| quantity.id.clone()));
        let most = (MOST_VALUES / (quantities.len().max(1) * run.chains.len())).max(1);
        let chains = quantities.iter().flat_map(|id| run.kept(id));
        let sampler = &experiment.samplers[index];
        self.samplers.push(SamplerDraws {
            id: sampler.id.clone(),
            name: experiment.short_name(index),
            series: experiment.series()[index],
            steps: sampler.steps(experiment.lab()).iter().map(|step| step.id.to_string()).collect(),
            settings: experiment.posterior.settings.joined(&sampler.settings),
            draws: chains.map(|chain| chain[..most.min(chain.len())].to_vec()).collect(),
            quantities,
        });
    }

    pub fn with_inputs<T>(&self, read: impl FnOnce(&Inputs) -> T) -> T {
        let Self { posterior, settings, text, seed, quantity, samplers, .. } = self;
        let (lab, data) = (&*posterior.lab, &posterior.table());
        read(&Inputs {
            lab,
            data,
            has_own_data: posterior.has_own_data(),
            settings,
            text,
            seed: *seed,
            quantity,
            samplers,
        })
    }

    pub fn findings(&self) -> Result<Findings, Refusal> {
        let analysis = choose("tab", &self.analysis, &self.posterior.lab.analyses, |tab| tab.id)?;
        self.with_inputs(analysis.show)
    }
}
