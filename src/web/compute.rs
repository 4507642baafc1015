//! Keeps the results in step with the experiment.
//!
//! It answers with a [`Preview`] within a frame or two, then with the contours, and last with the whole runs.

use super::{
    Shared,
    browser::announce_ready,
    follow::Task,
    of_race::OfRace,
    runner::Workers,
    session::Session,
    speeds::use_speeds,
    worker::{Job, Priority, jobs::Describe},
};
use crate::{
    data::Table,
    diagnostics::Measured,
    engine::Refusal,
    experiment::{Experiment, Schedule, outline::Outline, tab::Tab},
    report::{
        compute::News,
        lead::Lead,
        preview::{Preview, Request},
        results::{Card, Results},
    },
    run::chains::Run,
};
use leptos::{prelude::*, task::spawn_local};
use std::{cell::Cell, sync::Arc};

#[derive(Clone, Copy)]
pub struct Computed {
    pub preview: Memo<Option<Shared<Preview>>>,
    /// The latest that have arrived. They stay on screen while newer ones of the same race are made.
    pub results: Memo<Option<Shared<Results>>>,
    /// The same, or until a race has any, those of its outset.
    scene: Memo<Option<Shared<Results>>>,
    /// The run that Results draws on, if that view has asked for it, and it is of the present experiment.
    pub lead: Memo<Option<Shared<Lead>>>,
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

impl Computed {
    /// The diagnostics cover only the first `limit` iterations, if that is given.
    pub fn provide(session: Session, limit: Signal<Option<usize>>) -> Self {
        let (previews, outcomes) = (OfRace::new(), OfRace::<Outcome>::new());
        let (preview, progress) = (previews.current, RwSignal::new(0.0));
        // The last of any race, for the parts that still hold. They are never shown as they are.
        let last_preview = StoredValue::new(None::<Shared<Preview>>);
        let last_results = StoredValue::new(None::<Shared<Results>>);
        let request = Memo::new(move |_| {
            let (experiment, view) = (session.experiment.get(), session.view.read());
            Request { quantity: view.quantity_id(&experiment), plane: view.plane, experiment }
        });
        let glancing = previews.follow(
            move || request.get(),
            move |asked| async move {
                progress.set(0.0);
                let old = last_preview.get_value();
                let made = Shared::new(Preview::make::<Workers>(asked, old.as_deref()).await);
                if let (Ok(outline), true) =
                    (&made.outline, made.request == *request.read_untracked())
                {
                    session.fit_to_model(outline);
                }
                last_preview.set_value(Some(made.clone()));
                Some(made)
            },
        );
        let last_lead = RwSignal::new(None::<Shared<Lead>>);
        // Leaving Results does not take the wish back, or the runs under way would begin again.
        let lead_wanted_for = Memo::new(move |before: Option<&Option<Shared<Preview>>>| {
            let is_on_results = session.view.read().tab == Tab::Results;
            preview.get().filter(|preview| {
                is_on_results || before.is_some_and(|before| before.as_ref() == Some(preview))
            })
        });
        let outset = RwSignal::new(None::<Outcome>);
        let sampling = outcomes.follow(
            move || (preview.get(), limit.get(), lead_wanted_for.read().is_some()),
            move |(preview, limit, wants_lead)| async move {
                // Without the quantity, the view is about to be mended, and another preview will come.
                let preview = preview
                    .filter(|preview| preview.outline.is_err() || preview.quantity().is_ok())?;
                let old = last_results.get_value();
                let mut earlier = old.as_ref().map_or(Vec::new(), |old| old.runs());
                let old_lead = last_lead.get_untracked();
                earlier.extend(old_lead.iter().map(|lead| lead.run.clone()));
                if wants_lead {
                    let lead = make_lead(&preview, old_lead.as_deref(), &earlier, progress).await;
                    earlier.extend(lead.iter().map(|lead| lead.run.clone()));
                    last_lead.set(lead.map(Shared::new));
                } else if old_lead.is_some_and(|lead| lead.experiment != preview.request.experiment)
                {
                    last_lead.set(None);
                }
                let hear = |news| match news {
                    News::Progress(share) => progress.set(share),
                    News::Outset(results) => outset.set(Some(Outcome {
                        preview: preview.clone(),
                        results: Ok(Shared::new(*results)),
                    })),
                };
                let results =
                    Results::make::<Workers>(&preview, limit, old.as_deref(), &earlier, &hear)
                        .await;
                let results = results.map(Shared::new);
                last_results.set_value(results.clone().ok());
                spawn_local(announce_ready());
                Some(Shared::new(Outcome { preview, results }))
            },
        );
        let results = Memo::new(move |_| outcomes.with(|outcome| outcome.results.clone().ok())?);
        let refusal = Memo::new(move |_| {
            let latest = preview.get()?;
            let outcome = outcomes.current.get().filter(|outcome| outcome.preview == latest);
            latest.check().err().or_else(|| outcome?.results.clone().err())
        });
        let tasks = [glancing, sampling];
        let is_stale = Memo::new(move |_| tasks.iter().any(|task| task.is_pending.get()));
        let scene = Memo::new(move |_| {
            results.get().or_else(|| {
                let latest = preview.get().filter(|_| is_stale.get())?;
                outset.read().as_ref().filter(|early| early.preview == latest)?.results.clone().ok()
            })
        });
        let speeds = use_speeds(results);
        let lead = Memo::new(move |_| {
            last_lead.get().filter(|lead| lead.experiment == *session.experiment.read())
        });
        let computed =
            Self { preview, results, scene, lead, refusal, progress, tasks, is_stale, speeds };
        provide_context(computed);
        computed
    }

    /// For the planes and their crowds, which need not wait for the runs.
    pub fn since_outset(self) -> Self {
        Self { results: self.scene, ..self }
    }

    /// Whether the racing samplers could run to another schedule, or why not.
    pub fn check_memory(self, schedule: &Schedule) -> Result<(), String> {
        let Some(preview) = self.preview.get() else { return Ok(()) };
        preview.check_memory(schedule).map_err(|excess| Refusal::from(excess).message)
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

/// Its `progress` is a share of the whole race's. A refusal comes again with the results.
async fn make_lead(
    preview: &Preview,
    old: Option<&Lead>,
    earlier: &[Arc<Run>],
    progress: RwSignal<f64>,
) -> Option<Lead> {
    let done = Cell::new(0);
    let on_batch = |iterations: usize| {
        done.set(done.get() + iterations);
        progress.set(done.get() as f64 / preview.request.experiment.iterations() as f64);
    };
    Lead::make::<Workers>(preview, old, earlier, &on_batch).await.ok()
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
