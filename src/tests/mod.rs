//! What must hold in every lab. A new lab is tested here by being in the list.

mod analyses;
mod checking;
mod crowds;
mod em;
mod geometry;
mod labs;
mod layers;
mod links;
pub mod made_lab;
pub mod measured;
mod model_files;
mod released;

use crate::{
    engine::Lab,
    experiment::{Experiment, SamplerChoice, Trial, link::Page},
    labs::{LABS, own},
};
use std::sync::{Arc, LazyLock};

/// The built-in labs, and a typed model with a layer, constants and every kind of sampler.
static EVERY_LAB: LazyLock<Vec<Arc<Lab>>> = LazyLock::new(|| {
    let eight_schools = own::Made::compile(own::examples::EXAMPLES[0].source()).unwrap().lab;
    LABS.iter().cloned().chain([eight_schools]).collect()
});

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
    EVERY_LAB.iter().flat_map(|lab| {
        let mut experiment = Experiment::new(lab);
        (experiment.schedule.draws, experiment.schedule.warmup) = (150, 20);
        let fitting = lab.samplers.iter().filter(|recipe| recipe.misfit.is_none());
        fitting.map(move |recipe| experiment.trial(&SamplerChoice::new(&recipe.id)))
    })
}
