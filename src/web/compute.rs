//! Turns the experiment into results, on the workers, reusing whatever has not changed.
//!
//! It answers twice: with a [`Preview`] within a frame or two, and then with the whole runs.

use super::{
    Shared,
    browser::{announce_ready, next_frame, sleep},
    follow::follow,
    session::Session,
    worker::{
        Job, Priority,
        jobs::{Advance, Describe, Diagnose, Draws, FindContours, Glance, Time},
        use_second_module,
    },
};
use crate::run::chains::Checkpoint;
use crate::{
    data::Table,
    diagnostics::Measured,
    engine::{Quantity, Refusal},
    experiment::{Experiment, Trial, outline::Outline},
    math::{mean, sorted::Sorted, variance},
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
use std::{cell::Cell, sync::Arc, time::Duration};

#[derive(Clone, Copy)]
pub struct Computed {
    pub preview: RwSignal<Option<Shared<Preview>>>,
    /// The latest that have arrived. They stay on screen while newer ones of the same lab are made.
    pub results: RwSignal<Option<Shared<Results>>>,
    /// Why the experiment as a whole cannot run.
    pub refusal: RwSignal<Option<Refusal>>,
    /// The share of the sampling that is done, while newer results are being made.
    pub progress: RwSignal<Option<f64>>,
    /// Whether `results` are of an earlier experiment.
    pub is_stale: Signal<bool>,
    /// Each card's iterations a second.
    pub speeds: RwSignal<Vec<Option<Measured>>>,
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

    /// How many quantities the samplers record between them.
    pub fn recorded(&self) -> usize {
        self.profiles.iter().flatten().map(|profile| profile.quantities.len()).sum()
    }
}

impl Computed {
    /// The diagnostics cover only the first `limit` iterations, if that is given.
    pub fn provide(session: Session, limit: Signal<Option<usize>>) -> Self {
        let (preview, results) = (RwSignal::new(None), RwSignal::new(None::<Shared<Results>>));
        let (refusal, progress) = (RwSignal::new(None), RwSignal::new(None));
        let request = Memo::new(move |_| {
            let (experiment, view) = (session.experiment.get(), session.view.read());
            Request { quantity: view.quantity_id(&experiment), plane: view.plane, experiment }
        });
        let awaits_preview = follow(
            move || request.get(),
            move |asked| async move {
                if results
                    .read_untracked()
                    .as_ref()
                    .is_some_and(|old| old.experiment.lab().id != asked.experiment.lab().id)
                {
                    results.set(None);
                    preview.set(None);
                }
                progress.set(Some(0.0));
                let made = Preview::make(asked, preview.get_untracked()).await;
                if let (Ok(outline), true) =
                    (&made.outline, made.request == *request.read_untracked())
                {
                    session.fit_to_model(outline);
                }
                preview.set(Some(Shared::new(made)));
            },
        );
        let awaits_results = follow(
            move || (preview.get(), limit.get()),
            move |(preview, limit)| async move {
                // Without the quantity, the view is about to be mended, and another preview will come.
                let Some(preview) =
                    preview.filter(|own| own.outline.is_err() || own.quantity().is_some())
                else {
                    return;
                };
                let outcome = compute(&preview, limit, results.get_untracked(), progress).await;
                refusal.set(outcome.as_ref().err().cloned());
                results.set(outcome.ok().map(Shared::new));
                progress.set(None);
                spawn_local(announce_ready());
            },
        );
        let is_stale = Memo::new(move |_| awaits_preview.get() || awaits_results.get()).into();
        let computed = Self {
            preview,
            results,
            refusal,
            progress,
            is_stale,
            speeds: RwSignal::new(Vec::new()),
        };
        let timed = move || {
            computed.with(|results| {
                results
                    .cards
                    .iter()
                    .map(|card| {
                        (
                            card.trial.clone(),
                            card.run
                                .as_ref()
                                .ok()
                                .and_then(|run| run.chains[0].checkpoints.last().cloned()),
                        )
                    })
                    .collect()
            })
        };
        follow(timed, move |trials| time(trials.unwrap_or_default(), computed.speeds));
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
    progress: RwSignal<Option<f64>>,
) -> Result<Results, Refusal> {
    let Request { experiment, plane, .. } = preview.request.clone();
    preview.outline.as_ref().map_err(Refusal::clone)?;
    experiment.schedule.check_memory(preview.recorded())?;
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
        progress.set(Some(
            done.get() as f64
                / (experiment.samplers.len() * schedule.chains * schedule.iterations()) as f64,
        ));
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

/// Times the samplers in turns, once the sliders have come to rest.
async fn time(trials: Vec<(Trial, Option<Checkpoint>)>, speeds: RwSignal<Vec<Option<Measured>>>) {
    const ROUNDS: usize = 10;
    speeds.set(Vec::new());
    if trials.is_empty() {
        return;
    }
    sleep(Duration::from_millis(300)).await;
    // By the frame after next the plane is on screen, so this download cannot hold it up.
    next_frame().await;
    next_frame().await;
    use_second_module().await;
    let mut timings = vec![Vec::new(); trials.len()];
    for _ in 0..ROUNDS {
        for ((trial, from), timings) in trials.iter().zip(&mut timings) {
            timings.extend(
                Time(trial.clone(), from.clone()).run(Priority::Background).await.ok().flatten(),
            );
        }
    }
    // Interruptions only ever slow a timing, so the faster half is the better estimate.
    let summarise = |timings: Vec<f64>| {
        let faster = Sorted::new(&timings)?
            .values()
            .get(ROUNDS / 2..)
            .filter(|faster| faster.len() > 1)?
            .to_vec();
        Some(Measured {
            value: mean(&faster),
            error: (variance(&faster) / faster.len() as f64).sqrt(),
        })
    };
    speeds.set(timings.into_iter().map(summarise).collect());
}
