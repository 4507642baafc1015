//! Turns an experiment into results, reusing whatever has not changed.

use super::{
    preview::{Preview, Request},
    quantity::Report,
    results::{Card, Results},
    runner::{Runner, ThisThread},
};
use crate::{
    engine::{Quantity, Refusal, contours::Contours},
    experiment::{Trial, link::Page},
    run::{
        chains::{Run, Segment},
        exact::Exact,
        profile::Profile,
    },
};
use std::{cell::Cell, sync::Arc};

/// What is heard while results are being made.
pub enum News {
    /// The share of the sampling that is done.
    Progress(f64),
    /// Results with contours, or at first only axes, whose runs have no chains yet. Crowds can already be released on them.
    Outset(Box<Results>),
}

impl Results {
    /// In one go, and with no contours.
    pub fn compute(page: &Page) -> Result<Self, Refusal> {
        let preview = Preview::of(page);
        ThisThread::finish(Self::make::<ThisThread>(&preview, None, None, &[], &|_| ()))
    }

    /// The reports cover only the first `limit` iterations, if that is given. The parts of `old`
    /// that still hold are reused, and so are the `earlier` runs.
    pub async fn make<R: Runner>(
        preview: &Preview,
        limit: Option<usize>,
        old: Option<&Self>,
        earlier: &[Arc<Run>],
        tell: &dyn Fn(News),
    ) -> Result<Self, Refusal> {
        preview.check()?;
        let quantity = preview.quantity()?.clone();
        let Request { experiment, plane, .. } = preview.request.clone();
        let posterior = &experiment.posterior;
        let is_new_race = !old.is_some_and(|old| old.experiment.has_names_of(&experiment));
        let old = old.filter(|old| old.experiment.posterior == *posterior);

        let judged_alike = old.filter(|old| old.experiment.target() == experiment.target());
        let exact = async {
            match judged_alike {
                Some(old) => Ok(old.exact.clone()),
                None => R::exact(experiment.target()).await.map(Arc::new),
            }
        };
        let announce = |contours: Arc<Contours>| {
            tell(News::Outset(Self::at_outset(preview, &quantity, contours.clone()).into()));
            contours
        };
        let contours = async {
            if let Some(old) = old.filter(|old| old.plane == plane) {
                return Ok(announce(old.contours.clone()));
            }
            let mut contours = announce(R::contours(posterior, plane, is_new_race).await?.into());
            if contours.levels.is_empty() {
                contours = announce(R::contours(posterior, plane, false).await?.into());
            }
            Ok::<_, Refusal>(contours)
        };
        let runs = run_samplers::<R>(preview, earlier, tell);
        let ((contours, exact), runs) = R::both(R::both(contours, exact), runs).await;
        let (exact, contours) = (exact?, contours?);

        let is_same_view =
            judged_alike.is_some_and(|old| old.quantity == quantity && old.limit == limit);
        let card = async |(index, run): (usize, Result<Arc<Run>, Refusal>)| {
            let trial = experiment.trial(&experiment.samplers[index]);
            let profile = preview.profiles[index].clone().ok();
            let has_own_target = profile.as_ref().is_some_and(|profile| profile.has_own_target);
            let old_card = old.and_then(|old| old.card_that_ran(&trial));
            let exact = match old_card {
                _ if !has_own_target => exact.clone(),
                Some(card) => card.exact.clone(),
                None => Arc::new(R::exact(trial.target()).await?),
            };
            let report = match (&run, old_card) {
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

    fn at_outset(preview: &Preview, quantity: &Quantity, contours: Arc<Contours>) -> Self {
        let Request { experiment, plane, .. } = preview.request.clone();
        let exact = Arc::new(Exact::default());
        let card = |(index, trial): (usize, Trial)| {
            let profile = preview.profiles[index].clone();
            let run = profile.clone().map(|Profile { quantities, .. }| {
                Arc::new(Run { trial, quantities, chains: Vec::new() })
            });
            Card::new(&experiment, index, profile.ok(), exact.clone(), run, None)
        };
        let cards = experiment.trials().enumerate().map(card).collect();
        Self { experiment, quantity: quantity.clone(), plane, exact, contours, limit: None, cards }
    }

    pub fn runs(&self) -> Vec<Arc<Run>> {
        self.cards.iter().filter_map(|card| card.run.clone().ok()).collect()
    }

    fn card_that_ran(&self, trial: &Trial) -> Option<&Card> {
        self.cards.iter().find(|card| card.trial == *trial && card.run.is_ok())
    }
}

async fn run_samplers<R: Runner>(
    preview: &Preview,
    earlier: &[Arc<Run>],
    tell: &dyn Fn(News),
) -> Vec<Result<Arc<Run>, Refusal>> {
    let experiment = &preview.request.experiment;
    let done = Cell::new(0);
    let on_batch = |iterations: usize| {
        done.set(done.get() + iterations);
        tell(News::Progress(done.get() as f64 / experiment.iterations() as f64));
    };
    let run = |index| run_sampler::<R>(preview, index, earlier, &on_batch);
    R::all((0..experiment.samplers.len()).map(run)).await
}

/// It is one of the `earlier` runs, or goes on from one, if it can.
pub(super) async fn run_sampler<R: Runner>(
    preview: &Preview,
    index: usize,
    earlier: &[Arc<Run>],
    on_batch: &dyn Fn(usize),
) -> Result<Arc<Run>, Refusal> {
    let experiment = &preview.request.experiment;
    let trial = experiment.trial(&experiment.samplers[index]);
    let quantities = preview.profiles[index].as_ref().map_err(Refusal::clone)?.quantities.clone();
    let beginnings = earlier.iter().filter(|run| trial.goes_on_from(&run.trial));
    let longest = beginnings.max_by_key(|run| run.trial.schedule.draws);
    let chains = longest.iter().flat_map(|run| &run.chains);
    chains.clone().for_each(|chain| on_batch(chain.len()));
    match longest {
        Some(run) if run.trial == trial => Ok(run.clone()),
        Some(run) if run.overflow().is_none() => {
            let begun = chains.map(Segment::reopened).collect();
            R::run(trial, quantities, begun, on_batch).await.map(Arc::new)
        }
        _ => R::run(trial, quantities, Vec::new(), on_batch).await.map(Arc::new),
    }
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
        let preview = Preview::of(page);
        ThisThread::finish(Results::make::<ThisThread>(
            &preview,
            limit,
            Some(old),
            &old.runs(),
            &|_| (),
        ))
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
    fn a_longer_run_goes_on_from_the_last_and_has_the_draws_of_one_long_run() {
        for link in ["#/student-t?thin=3", "#/model?sampler=asis&sampler=nuts&sampler=marginal"] {
            let short = Results::compute(&page(&format!("{link}&draws=70"))).unwrap();
            let longer = page(&format!("{link}&draws=300"));
            let continued = again(&longer, None, &short).runs();
            let whole = Results::compute(&longer).unwrap().runs();
            for (continued, whole) in continued.iter().zip(whole) {
                for chain in 0..4 {
                    assert_eq!(continued.chains[chain].draws, whole.chains[chain].draws, "{link}");
                }
            }

            // A mark made in the short run would be lost if the chain began again.
            let mut marked = Run {
                trial: short.cards[0].trial.clone(),
                quantities: Vec::new(),
                chains: short.runs()[0].chains.clone(),
            };
            marked.chains[0].draws[0][0] = 12345.0;
            let preview = Preview::of(&longer);
            let earlier = [Arc::new(marked)];
            let run = ThisThread::finish(run_sampler::<ThisThread>(&preview, 0, &earlier, &|_| ()));
            assert_eq!(run.unwrap().chains[0].draws[0][0], 12345.0);
        }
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
