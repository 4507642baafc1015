//! Turns the experiment into results, on the workers, reusing whatever has not changed.
//!
//! It answers twice: with a [`Preview`] within a frame or two, and then with the whole runs.

use super::{
    Shared,
    browser::announce_ready,
    follow::Task,
    of_race::OfRace,
    session::Session,
    speeds::use_speeds,
    worker::{
        Job, Priority,
        jobs::{Advance, Describe, Diagnose, Draws, FindContours, Glance},
    },
};
use crate::{
    data::Table,
    diagnostics::Measured,
    engine::{Quantity, Refusal},
    experiment::{Experiment, Trial, outline::Outline},
    report::{
        quantity::Report,
        results::{Card, Results},
    },
    run::{
        chains::{Run, Segment},
        exact::Exact,
        profile::Profile,
    },
};
use futures::future::{join, join_all, join3};
use leptos::{prelude::*, task::spawn_local};
use std::{cell::Cell, sync::Arc};

#[derive(Clone, Copy)]
pub struct Computed {
    pub preview: Memo<Option<Shared<Preview>>>,
    /// The latest that have arrived. They stay on screen while newer ones of the same race are made.
    pub results: Memo<Option<Shared<Results>>>,
    /// Why the experiment as a whole cannot run.
    pub refusal: Memo<Option<Refusal>>,
    /// The share of the sampling that is done, while newer results are being made.
    pub progress: RwSignal<f64>,
    /// The making of the preview, and of the results.
    pub tasks: [Task; 2],
    /// Whether newer results are on their way.
    pub is_stale: Memo<bool>,
    /// Each card's iterations a second.
    pub speeds: Memo<Vec<Option<Measured>>>,
}

/// What came of running a preview's experiment.
struct Outcome {
    preview: Shared<Preview>,
    results: Result<Shared<Results>, Refusal>,
}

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
    /// Reuses the parts of `old` that still hold.
    async fn make(request: Request, old: Option<Shared<Self>>) -> Self {
        let Request { experiment, quantity, plane } = &request;
        let old =
            old.as_deref().filter(|old| old.request.experiment.posterior == experiment.posterior);
        let outline = async {
            match old.filter(|old| old.outline.is_ok()) {
                Some(old) => old.outline.clone(),
                None => Describe(experiment.posterior.clone()).run(Priority::Immediate).await,
            }
        };
        let old =
            old.filter(|old| (&old.request.quantity, old.request.plane) == (quantity, *plane));
        let profile = async |trial: Trial| {
            let earlier = old.and_then(|old| {
                old.request
                    .experiment
                    .trials()
                    .zip(&old.profiles)
                    .find(|own| own.0 == trial && own.1.is_ok())
            });
            match earlier {
                Some((_, profile)) => profile.clone(),
                None => {
                    Glance { trial, quantity: quantity.clone(), plane: *plane }
                        .run(Priority::Immediate)
                        .await
                }
            }
        };
        let (outline, profiles) = join(outline, join_all(experiment.trials().map(profile))).await;
        Self { request, outline, profiles }
    }

    pub fn quantity(&self) -> Option<&Quantity> {
        self.outline.as_ref().ok()?.quantities.iter().find(|own| own.id == self.request.quantity)
    }

    /// Refuses an experiment that cannot be run at all.
    fn check(&self) -> Result<(), Refusal> {
        self.outline.as_ref().map_err(Refusal::clone)?;
        self.request.experiment.schedule.check_memory(self.recorded())
    }

    /// How many quantities the samplers record between them.
    pub fn recorded(&self) -> usize {
        self.profiles.iter().flatten().map(|profile| profile.quantities.len()).sum()
    }
}

impl Computed {
    /// The diagnostics cover only the first `limit` iterations, if that is given.
    pub fn provide(session: Session, limit: Signal<Option<usize>>) -> Self {
        let (previews, outcomes) = (OfRace::new(), OfRace::<Outcome>::new());
        let (preview, progress) = (previews.current, RwSignal::new(0.0));
        // The last of any race, for the parts that still hold. They are never shown as they are.
        let (last_preview, last_results) = (StoredValue::new(None), StoredValue::new(None));
        let request = Memo::new(move |_| {
            let (experiment, view) = (session.experiment.get(), session.view.read());
            Request { quantity: view.quantity_id(&experiment), plane: view.plane, experiment }
        });
        let glancing = previews.follow(
            move || request.get(),
            move |asked| async move {
                progress.set(0.0);
                let made = Shared::new(Preview::make(asked, last_preview.get_value()).await);
                if let (Ok(outline), true) =
                    (&made.outline, made.request == *request.read_untracked())
                {
                    session.fit_to_model(outline);
                }
                last_preview.set_value(Some(made.clone()));
                Some(made)
            },
        );
        let sampling = outcomes.follow(
            move || (preview.get(), limit.get()),
            move |(preview, limit)| async move {
                // Without the quantity, the view is about to be mended, and another preview will come.
                let preview =
                    preview.filter(|own| own.outline.is_err() || own.quantity().is_some())?;
                let results = compute(&preview, limit, last_results.get_value(), progress).await;
                let results = results.map(Shared::new);
                last_results.set_value(results.clone().ok());
                spawn_local(announce_ready());
                Some(Shared::new(Outcome { preview, results }))
            },
        );
        let results = Memo::new(move |_| outcomes.with(|own| own.results.clone().ok())?);
        let refusal = Memo::new(move |_| {
            let latest = preview.get()?;
            let outcome = outcomes.current.get().filter(|own| own.preview == latest);
            latest.check().err().or_else(|| outcome?.results.clone().err())
        });
        let tasks = [glancing, sampling];
        let is_stale = Memo::new(move |_| tasks.iter().any(|task| task.is_pending.get()));
        let speeds = use_speeds(results);
        let computed = Self { preview, results, refusal, progress, tasks, is_stale, speeds };
        provide_context(computed);
        computed
    }

    pub fn with_outline<T>(self, read: impl FnOnce(&Outline) -> T) -> Option<T> {
        self.preview.get()?.outline.as_ref().ok().map(read)
    }

    pub fn with<T>(self, read: impl FnOnce(&Results) -> T) -> Option<T> {
        self.results.get().map(|results| read(&results))
    }

    pub fn with_card<T>(self, index: usize, read: impl FnOnce(&Card) -> T) -> Option<T> {
        self.with(|results| results.cards.get(index).map(read))?
    }
}

/// An experiment on other data, unless no setting of the knobs could make them usable.
pub async fn on_table(
    experiment: &Experiment,
    name: &str,
    table: Table,
) -> Result<Experiment, String> {
    let changed = experiment.with_table(name, table)?;
    match Describe(changed.posterior.clone()).run(Priority::Urgent).await {
        Err(Refusal { knob: None, message }) => Err(message),
        _ => Ok(changed),
    }
}

async fn compute(
    preview: &Preview,
    limit: Option<usize>,
    old: Option<Shared<Results>>,
    progress: RwSignal<f64>,
) -> Result<Results, Refusal> {
    let Request { experiment, plane, .. } = preview.request.clone();
    preview.check()?;
    let quantity = preview.quantity().cloned().ok_or(String::from("There is no such quantity."))?;
    let posterior = &experiment.posterior;
    let old = old.as_deref().filter(|old| old.experiment.posterior == *posterior);

    let exact = async {
        match old {
            Some(old) => Ok(old.exact.clone()),
            None => posterior.target().run(Priority::Urgent).await.map(Arc::new),
        }
    };
    let contours = async {
        match old.filter(|old| old.plane == plane) {
            Some(old) => Ok(old.contours.clone()),
            None => FindContours { posterior: posterior.clone(), plane }
                .run(Priority::Urgent)
                .await
                .map(Arc::new),
        }
    };
    let (done, schedule) = (Cell::new(0), &experiment.schedule);
    let count = |iterations: usize| {
        done.set(done.get() + iterations);
        let total = experiment.samplers.len() * schedule.chains * schedule.iterations();
        progress.set(done.get() as f64 / total as f64);
    };
    let old_card =
        |trial: &Trial| old?.cards.iter().find(|card| card.trial == *trial && card.run.is_ok());
    let run = async |(trial, profile): (Trial, &Result<Profile, Refusal>)| match old_card(&trial) {
        Some(card) => card.run.clone(),
        None => {
            let quantities = profile.as_ref().map_err(Refusal::clone)?.quantities.clone();
            run_trial(trial, quantities, Priority::Urgent, &count).await.map(Arc::new)
        }
    };
    let runs = join_all(experiment.trials().zip(&preview.profiles).map(run));
    let (exact, contours, runs) = join3(exact, contours, runs).await;
    let (exact, contours) = (exact?, contours?);

    let is_same_view = old.is_some_and(|old| old.quantity == quantity && old.limit == limit);
    let card = async |(index, run): (usize, Result<Arc<Run>, Refusal>)| {
        let (trial, profile) =
            (experiment.trial(&experiment.samplers[index]), preview.profiles[index].clone().ok());
        let earlier = old_card(&trial);
        let exact = match (earlier, profile.as_ref().is_some_and(|own| own.has_own_target)) {
            (_, false) => exact.clone(),
            (Some(card), true) => card.exact.clone(),
            (None, true) => Arc::new(trial.target().run(Priority::Urgent).await?),
        };
        let report = match (&run, earlier.filter(|_| is_same_view)) {
            (Ok(_), Some(card)) => card.report.clone(),
            (Ok(run), None) => diagnose(run, &quantity.id, limit, &exact).await?.map(Arc::new),
            (Err(_), _) => None,
        };
        Ok(Card::new(&experiment, index, profile, exact, run, report))
    };
    let cards = join_all(runs.into_iter().enumerate().map(card))
        .await
        .into_iter()
        .collect::<Result<_, Refusal>>()?;
    Ok(Results { experiment, quantity, plane, exact, contours, limit, cards })
}

/// Every chain at once, batch by batch. `on_batch` hears how many iterations each batch made.
pub async fn run_trial(
    trial: Trial,
    quantities: Vec<Quantity>,
    priority: Priority,
    on_batch: &dyn Fn(usize),
) -> Result<Run, Refusal> {
    let advance = |chains, from| Advance { trial: trial.clone(), chains, from }.run(priority);
    let mut begun = advance(0..trial.schedule.chains, None).await?.into_iter();
    let run_chain = async |(index, mut batch): (usize, Option<Segment>)| {
        let mut chain = Segment::default();
        loop {
            if let Some(batch) = batch {
                on_batch(batch.len());
                chain.append(batch, trial.schedule.iterations());
                if chain.next.is_none() {
                    return Ok::<_, Refusal>(chain);
                }
            }
            batch = advance(index..index + 1, chain.next.take()).await?.pop();
        }
    };
    let chains = (0..trial.schedule.chains).map(|index| (index, begun.next()));
    let chains = join_all(chains.map(run_chain)).await.into_iter().collect::<Result<_, _>>()?;
    Ok(Run { trial, quantities, chains })
}

/// `None` for a run that diverged.
pub async fn diagnose(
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
    let exact = exact.get(quantity).cloned();
    Diagnose { draws: Draws::copied(chains), exact }.run(Priority::Urgent).await.map(Some)
}
