//! Turns the experiment into results, on the workers, reusing whatever has not changed.

use super::{
    Shared,
    browser::{announce_ready, sleep},
    follow::follow,
    session::Session,
    worker::{
        Job, Priority,
        jobs::{Advance, Diagnose, Draws, FindContours, Time},
    },
};
use crate::{
    diagnostics::Measured,
    engine::{Refusal, choose},
    experiment::{Experiment, Trial},
    math::{mean, sorted::Sorted, variance},
    report::{
        quantity::Report,
        results::{Card, Results},
    },
    run::{
        chains::{Run, Segment},
        exact::Exact,
    },
};
use futures::future::{join_all, join3};
use leptos::{prelude::*, task::spawn_local};
use std::{cell::Cell, sync::Arc, time::Duration};

#[derive(Clone, Copy)]
pub struct Computed {
    /// The latest that have arrived. They stay on screen while newer ones are made.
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
struct Request {
    experiment: Experiment,
    quantity: String,
    plane: usize,
    limit: Option<usize>,
}

impl Computed {
    /// The diagnostics cover only the first `limit` iterations, if that is given.
    pub fn provide(session: Session, limit: Signal<Option<usize>>) -> Self {
        let mut computed = Self {
            is_stale: Signal::stored(true),
            results: RwSignal::new(None),
            refusal: RwSignal::new(None),
            progress: RwSignal::new(None),
            speeds: RwSignal::new(Vec::new()),
        };
        let request = move || {
            let (experiment, view) = (session.experiment.get(), session.view.read());
            Request {
                quantity: view.quantity_id(&experiment),
                plane: view.plane,
                limit: limit.get(),
                experiment,
            }
        };
        let is_stale = follow(request, move |request| async move {
            computed.progress.set(Some(0.0));
            let outcome =
                compute(request, computed.results.get_untracked(), computed.progress).await;
            computed.refusal.set(outcome.as_ref().err().cloned());
            computed.results.set(outcome.ok().map(Shared::new));
            computed.progress.set(None);
            spawn_local(announce_ready());
        });
        computed.is_stale = is_stale.into();
        let timed = move || computed.with(|results| results.experiment.trials().collect());
        follow(timed, move |trials| time(trials.unwrap_or_default(), computed.speeds));
        provide_context(computed);
        computed
    }

    pub fn with<T>(self, read: impl FnOnce(&Results) -> T) -> Option<T> {
        self.results.get().map(|results| read(&results))
    }

    pub fn with_card<T>(self, index: usize, read: impl FnOnce(&Card) -> T) -> Option<T> {
        self.with(|results| results.cards.get(index).map(read))?
    }
}

async fn compute(
    request: Request,
    old: Option<Shared<Results>>,
    progress: RwSignal<Option<f64>>,
) -> Result<Results, Refusal> {
    let Request { experiment, quantity, plane, limit } = request;
    experiment.check()?;
    let quantity = choose("quantity", &quantity, experiment.quantities(), |own| &own.id)
        .map_err(Refusal::of_data)?;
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
    let run = async |trial: Trial| match old_card(&trial) {
        Some(card) => card.run.clone(),
        None => run_trial(trial, Priority::Urgent, &count).await.map(Arc::new),
    };
    let (exact, contours, runs) =
        join3(exact, contours, join_all(experiment.trials().map(run))).await;
    let (exact, contours) = (exact?, contours?);

    let is_same_view = old.is_some_and(|old| old.quantity == quantity && old.limit == limit);
    let card = async |(index, run): (usize, Result<Arc<Run>, Refusal>)| {
        let report =
            match run.as_ref().map(|run| (run, old_card(&run.trial).filter(|_| is_same_view))) {
                Ok((_, Some(card))) => card.report.clone(),
                Ok((run, None)) => diagnose(run, &quantity.id, limit, &exact).await?.map(Arc::new),
                Err(_) => None,
            };
        Ok(Card::new(&experiment, index, (&quantity.id, plane), run, report))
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
    priority: Priority,
    on_batch: &dyn Fn(usize),
) -> Result<Run, Refusal> {
    let quantities = trial.build()?.properties().quantities();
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
    let own = match run.trial.own_target() {
        Some(target) => Some(target.run(Priority::Urgent).await?),
        None => None,
    };
    let exact = own.as_ref().unwrap_or(exact).get(quantity).cloned();
    Diagnose { draws: Draws::copied(chains), exact }.run(Priority::Urgent).await.map(Some)
}

/// Times the samplers in turns, once the sliders have come to rest.
async fn time(trials: Vec<Trial>, speeds: RwSignal<Vec<Option<Measured>>>) {
    const ROUNDS: usize = 10;
    speeds.set(Vec::new());
    sleep(Duration::from_millis(300)).await;
    let mut timings = vec![Vec::new(); trials.len()];
    for _ in 0..ROUNDS {
        for (trial, timings) in trials.iter().zip(&mut timings) {
            timings.extend(Time(trial.clone()).run(Priority::Background).await.ok().flatten());
        }
    }
    // Interruptions only ever slow a timing, so the faster half is the better estimate.
    let summarise = |timings: Vec<f64>| {
        let faster = Sorted::new(&timings)?
            .values()
            .get(ROUNDS / 2..)
            .filter(|faster| faster.len() > 1)?
            .to_vec();
        Some(Measured { value: mean(&faster), error: variance(&faster).sqrt() })
    };
    speeds.set(timings.into_iter().map(summarise).collect());
}

/// The outputs of one further job for each card, kept with the results that they came from.
pub struct PerCard<T: 'static>(RwSignal<Option<Outputs<T>>>);

type Outputs<T> = (Shared<Results>, Vec<Option<T>>);

impl<T> Clone for PerCard<T> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<T> Copy for PerCard<T> {}

impl<T: Send + Sync> PerCard<T> {
    pub fn follow<J: Job<Output = T>>(
        results: impl Fn() -> Option<Shared<Results>> + Send + Sync + 'static,
        job: fn(&Results, &Card) -> Option<J>,
    ) -> Self {
        let outputs = RwSignal::new(None);
        follow(results, move |results| async move {
            let Some(results) = results else { return outputs.set(None) };
            let output = async |card| job(&results, card)?.run(Priority::Background).await.ok();
            let arrived = join_all(results.cards.iter().map(output)).await;
            outputs.set(Some((results, arrived)));
        });
        Self(outputs)
    }

    pub fn with<R>(self, read: impl FnOnce(&Results, &[(&Card, &T)]) -> R) -> Option<R> {
        let outputs = self.0.read();
        let (results, outputs) = outputs.as_ref()?;
        let pairs = results
            .cards
            .iter()
            .zip(outputs)
            .filter_map(|(card, output)| Some((card, output.as_ref()?)));
        Some(read(results, &pairs.collect::<Vec<_>>()))
    }

    pub fn with_card<R>(self, index: usize, read: impl FnOnce(&T) -> R) -> Option<R> {
        self.0.read().as_ref()?.1.get(index)?.as_ref().map(read)
    }
}
