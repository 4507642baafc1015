//! The first answer to an experiment, which takes a frame or two. The results build on it.

use super::runner::{Runner, ThisThread};
use crate::{
    engine::{Quantity, Refusal, choose},
    experiment::{Experiment, Schedule, Trial, link::Page, memory::Excess, outline::Outline},
    run::profile::Profile,
};

/// An experiment, and as much of the view as its results depend on.
#[derive(Clone, PartialEq)]
pub struct Request {
    pub experiment: Experiment,
    pub quantity: String,
    pub plane: usize,
}

/// What the models say, before their chains have been run.
pub struct Preview {
    pub request: Request,
    pub outline: Result<Outline, Refusal>,
    /// One for each sampler.
    pub profiles: Vec<Result<Profile, Refusal>>,
}

impl Preview {
    /// On this thread.
    pub fn of(Page { experiment, view }: &Page) -> Self {
        let quantity = view.quantity_id(experiment);
        let request = Request { experiment: experiment.clone(), quantity, plane: view.plane };
        ThisThread::finish(Self::make::<ThisThread>(request, None))
    }

    /// Reuses the parts of `old` that still hold.
    pub async fn make<R: Runner>(request: Request, old: Option<&Self>) -> Self {
        let Request { experiment, quantity, plane } = &request;
        let old = old.filter(|old| old.request.experiment.posterior == experiment.posterior);
        let outline = async {
            match old {
                Some(Self { outline: Ok(outline), .. }) => Ok(outline.clone()),
                _ => R::outline(&experiment.posterior).await,
            }
        };
        let old_of_same_view =
            old.filter(|old| old.request.quantity == *quantity && old.request.plane == *plane);
        let profile = async |trial: Trial| {
            let earlier = old_of_same_view.and_then(|old| old.profile_of(&trial));
            match earlier {
                Some(profile) => Ok(profile.clone()),
                None => R::profile(trial, quantity, *plane).await,
            }
        };
        let (outline, profiles) = R::both(outline, R::all(experiment.trials().map(profile))).await;
        Self { request, outline, profiles }
    }

    /// Unless the trial was refused, or is not in this experiment.
    fn profile_of(&self, wanted: &Trial) -> Option<&Profile> {
        let trials = self.request.experiment.trials().zip(&self.profiles);
        trials.filter(|(trial, _)| trial == wanted).find_map(|(_, profile)| profile.as_ref().ok())
    }

    /// The one that was asked for, if the model has it.
    pub fn quantity(&self) -> Result<&Quantity, Refusal> {
        let quantities = &self.outline.as_ref().map_err(Refusal::clone)?.quantities;
        Ok(choose("quantity", &self.request.quantity, quantities, |quantity| &quantity.id)?)
    }

    /// Refuses an experiment that cannot be run at all.
    pub fn check(&self) -> Result<(), Refusal> {
        self.outline.as_ref().map_err(Refusal::clone)?;
        Ok(self.check_memory(&self.request.experiment.schedule)?)
    }

    /// Whether its samplers could run to this schedule.
    pub fn check_memory(&self, schedule: &Schedule) -> Result<(), Excess> {
        let recorded = self.profiles.iter().flatten().flat_map(|profile| &profile.quantities);
        schedule.check_memory(self.request.experiment.lab(), &Vec::from_iter(recorded))
    }
}
