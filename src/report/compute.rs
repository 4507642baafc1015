//! Turns an experiment into results, reusing whatever has not changed.

use super::{
    preview::{Preview, Request},
    quantity::Report,
    results::{Card, Results},
    runner::{Runner, ThisThread},
};
use crate::{
    engine::Refusal,
    experiment::{Trial, link::Page},
    run::{chains::Run, exact::Exact, profile::Profile},
};
use std::{cell::Cell, sync::Arc};

impl Results {
    /// In one go, and with no contours.
    pub fn compute(Page { experiment, view }: &Page) -> Result<Self, Refusal> {
        let quantity = view.quantity_id(experiment);
        let request = Request { experiment: experiment.clone(), quantity, plane: view.plane };
        let preview = ThisThread::finish(Preview::make::<ThisThread>(request, None));
        ThisThread::finish(Self::make::<ThisThread>(&preview, None, None, &|_| ()))
    }

    /// The reports cover only the first `limit` iterations, if that is given. The parts of `old`
    /// that still hold are reused. `on_progress` hears the share of the sampling that is done.
    pub async fn make<R: Runner>(
        preview: &Preview,
        limit: Option<usize>,
        old: Option<&Self>,
        on_progress: &dyn Fn(f64),
    ) -> Result<Self, Refusal> {
        preview.check()?;
        let quantity = preview.quantity()?.clone();
        let Request { experiment, plane, .. } = preview.request.clone();
        let posterior = &experiment.posterior;
        let old = old.filter(|old| old.experiment.posterior == *posterior);

        let judged_alike = old.filter(|old| old.experiment.target() == experiment.target());
        let exact = async {
            match judged_alike {
                Some(old) => Ok(old.exact.clone()),
                None => R::exact(experiment.target()).await.map(Arc::new),
            }
        };
        let contours = async {
            match old.filter(|old| old.plane == plane) {
                Some(old) => Ok(old.contours.clone()),
                None => R::contours(posterior, plane).await.map(Arc::new),
            }
        };
        let runs = run_samplers::<R>(preview, old, on_progress);
        let ((exact, contours), runs) = R::both(R::both(exact, contours), runs).await;
        let (exact, contours) = (exact?, contours?);

        let is_same_view =
            judged_alike.is_some_and(|old| old.quantity == quantity && old.limit == limit);
        let card = async |(index, run): (usize, Result<Arc<Run>, Refusal>)| {
            let trial = experiment.trial(&experiment.samplers[index]);
            let profile = preview.profiles[index].clone().ok();
            let has_own_target = profile.as_ref().is_some_and(|profile| profile.has_own_target);
            let earlier = old.and_then(|old| old.card_that_ran(&trial));
            let exact = match earlier {
                _ if !has_own_target => exact.clone(),
                Some(card) => card.exact.clone(),
                None => Arc::new(R::exact(trial.target()).await?),
            };
            let report = match (&run, earlier) {
                (Err(_), _) => None,
                (Ok(_), Some(card)) if is_same_view => card.report.clone(),
                (Ok(run), _) => {
                    diagnose::<R>(run, &quantity.id, limit, &exact).await?.map(Arc::new)
                }
            };
            Ok(Card::new(&experiment, index, profile, exact, run, report))
        };
        let cards = R::all(runs.into_iter().enumerate().map(card)).await;
        let cards = cards.into_iter().collect::<Result<_, Refusal>>()?;
        Ok(Self { experiment, quantity, plane, exact, contours, limit, cards })
    }

    fn card_that_ran(&self, trial: &Trial) -> Option<&Card> {
        self.cards.iter().find(|card| card.trial == *trial && card.run.is_ok())
    }
}

/// Each sampler's run, which is taken from `old` if that has it.
async fn run_samplers<R: Runner>(
    preview: &Preview,
    old: Option<&Results>,
    on_progress: &dyn Fn(f64),
) -> Vec<Result<Arc<Run>, Refusal>> {
    let experiment = &preview.request.experiment;
    let schedule = &experiment.schedule;
    let total = experiment.samplers.len() * schedule.chains * schedule.iterations();
    let done = Cell::new(0);
    let on_batch = |iterations: usize| {
        done.set(done.get() + iterations);
        on_progress(done.get() as f64 / total as f64);
    };
    let run = async |(trial, profile): (Trial, &Result<Profile, Refusal>)| {
        if let Some(card) = old.and_then(|old| old.card_that_ran(&trial)) {
            return card.run.clone();
        }
        let quantities = profile.as_ref().map_err(Refusal::clone)?.quantities.clone();
        R::run(trial, quantities, &on_batch).await.map(Arc::new)
    };
    R::all(experiment.trials().zip(&preview.profiles).map(run)).await
}

/// The report on a run's first `limit` iterations, or on all. `None` for a run that diverged.
pub async fn diagnose<R: Runner>(
    run: &Run,
    quantity: &str,
    limit: Option<usize>,
    exact: &Exact,
) -> Result<Option<Report>, Refusal> {
    if run.overflow().is_some() {
        return Ok(None);
    }
    let kept = limit.map_or(usize::MAX, |limit| limit.saturating_sub(run.trial.schedule.warmup));
    let chains =
        run.kept(quantity).into_iter().map(|chain| &chain[..kept.min(chain.len())]).collect();
    R::report(chains, exact.get(quantity)).await.map(Some)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn page(link: &str) -> Page {
        let (page, problems) = Page::from_link(link);
        assert_eq!(problems, [""; 0], "{link}");
        page
    }

    fn again(page: &Page, limit: Option<usize>, old: &Results) -> Results {
        let (experiment, quantity) = (page.experiment.clone(), old.quantity.id.clone());
        let request = Request { experiment, quantity, plane: page.view.plane };
        let preview = ThisThread::finish(Preview::make::<ThisThread>(request, None));
        ThisThread::finish(Results::make::<ThisThread>(&preview, limit, Some(old), &|_| ()))
            .unwrap()
    }

    /// Whether the exact answer, the first run and its report are the very same.
    fn shared(old: &Results, new: &Results) -> [bool; 3] {
        let runs = [old, new].map(|results| results.cards[0].run.as_ref().unwrap());
        let reports = [old, new].map(|results| results.cards[0].report.as_ref().unwrap());
        [
            Arc::ptr_eq(&old.exact, &new.exact),
            Arc::ptr_eq(runs[0], runs[1]),
            Arc::ptr_eq(reports[0], reports[1]),
        ]
    }

    #[test]
    fn only_what_has_changed_is_made_again() {
        let mut page = page("#/two-level?draws=200");
        let old = Results::compute(&page).unwrap();
        assert_eq!(shared(&old, &again(&page, None, &old)), [true, true, true]);

        let schedule = &page.experiment.schedule;
        let limited = again(&page, Some(schedule.warmup + 50), &old);
        assert_eq!(shared(&old, &limited), [true, true, false]);
        assert_eq!(limited.reports().next().unwrap().1.draws, 50 * schedule.chains);

        page.experiment.schedule.seed += 1;
        assert_eq!(shared(&old, &again(&page, None, &old)), [true, false, false]);
    }

    #[test]
    fn too_large_a_run_is_refused_as_the_command_refuses_it() {
        for lab in crate::labs::LABS.iter() {
            let mut page = Page::opening(lab);
            page.experiment.schedule.draws = 1_000_000_000;
            let refusal = page.experiment.check().unwrap_err();
            assert_eq!(Results::compute(&page).err(), Some(refusal), "{}", lab.name);
        }
    }

    /// A link may name a plane that its model turns out not to have.
    #[test]
    fn every_plane_can_be_asked_for() {
        for lab in crate::labs::LABS.iter() {
            let mut page = Page::opening(lab);
            (page.experiment.schedule.draws, page.experiment.schedule.warmup) = (20, 0);
            for plane in 0..lab.engine.planes.len() {
                page.view.plane = plane;
                assert_eq!(Results::compute(&page).unwrap().plane, plane, "{}", lab.name);
            }
        }
    }
}
