//! What must hold in every lab. A new lab is tested here by being in the list.

mod analyses;
mod crowds;
mod em;
mod geometry;
mod labs;
mod layers;
mod links;
pub mod made_lab;
pub mod measured;
mod released;

use crate::{
    experiment::{Experiment, SamplerChoice, Trial, link::Page},
    labs::LABS,
};

fn experiment(link: &str) -> Experiment {
    let (page, problems) = Page::from_link(link);
    assert_eq!(problems, [""; 0], "{link}");
    page.experiment
}

fn trial(link: &str) -> Trial {
    experiment(link).trials().next().unwrap()
}

/// Every sampler of every lab, at its defaults, for a short run.
fn every_trial() -> impl Iterator<Item = Trial> {
    LABS.iter().flat_map(|lab| {
        let mut experiment = Experiment::new(lab);
        (experiment.schedule.draws, experiment.schedule.warmup) = (150, 20);
        lab.samplers.iter().map(move |recipe| experiment.trial(&SamplerChoice::new(&recipe.id)))
    })
}
