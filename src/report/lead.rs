//! The sampler that the Results view draws on. It runs ahead of the others.

use super::{
    compute::run_sampler,
    preview::Preview,
    results::Results,
    runner::{Runner, ThisThread},
};
use crate::{
    engine::Refusal,
    experiment::{Experiment, link::Page},
    plot::number::listed,
    run::{chains::Run, merit::Merit, trouble::Trouble},
};
use std::sync::Arc;

pub struct Lead {
    pub experiment: Experiment,
    /// Its place in the race.
    pub index: usize,
    pub run: Arc<Run>,
}

impl Lead {
    /// On this thread.
    pub fn of(page: &Page) -> Result<Self, Refusal> {
        ThisThread::finish(Self::make::<ThisThread>(&Preview::of(page), None, &[], &|_| ()))
    }

    /// The choice of `old` stands, if only the schedule has changed. `on_batch` hears how many
    /// iterations each batch made.
    pub async fn make<R: Runner>(
        preview: &Preview,
        old: Option<&Self>,
        earlier: &[Arc<Run>],
        on_batch: &dyn Fn(usize),
    ) -> Result<Self, Refusal> {
        preview.check()?;
        let experiment = preview.request.experiment.clone();
        let is_same_race = |old: &&Self| {
            old.experiment.samplers == experiment.samplers
                && old.experiment.posterior == experiment.posterior
        };
        let index = match old.filter(is_same_race) {
            Some(old) => old.index,
            None => best_sampler::<R>(&experiment).await?,
        };
        let run = run_sampler::<R>(preview, index, earlier, on_batch).await?;
        Ok(Self { experiment, index, run })
    }

    /// What the rest of the race says against its draws.
    pub fn doubts(&self, race: &Results) -> Vec<String> {
        let others = race.cards.iter().enumerate().filter(|&(index, _)| index != self.index);
        // A chain that is lost under one sampler may be on a peak that the others have missed.
        let lost = others.filter_map(|(_, card)| match card.trouble()? {
            trouble @ Trouble::BelowOther { .. } if !card.is_biased() => Some(format!(
                "Under {}, {}, so the posterior may have another peak.",
                card.name,
                trouble.title()
            )),
            _ => None,
        });
        let differing = race.differing_from(self.index).filter(|names| !names.is_empty());
        let differing = differing.map(|names| {
            format!("The draws of {} differ under {}.", race.quantity.label, listed(&names))
        });
        lost.take(1).chain(differing).collect()
    }
}

/// The place in the race of the sampler with the greatest [`Merit`].
pub async fn best_sampler<R: Runner>(experiment: &Experiment) -> Result<usize, Refusal> {
    if experiment.samplers.len() == 1 {
        return Ok(0);
    }
    let merits = R::all(experiment.trials().map(R::merit)).await;
    Ok(Merit::best(&merits.into_iter().collect::<Result<Vec<_>, _>>()?))
}
