//! Keeps the Results view in step with its draws.

use super::{
    Shared,
    compute::Computed,
    follow::Task,
    of_race::OfRace,
    session::Session,
    worker::{Job, Priority, jobs::Check},
};
use crate::{
    engine::{Refusal, analysis::Findings},
    experiment::view::Inquiry,
    inference::{
        digest::Packed,
        overview::{Overview, Sheet},
        subject::Subject,
        verdict::Finding,
    },
};
use futures::{StreamExt, stream};
use leptos::prelude::*;

/// Batches of draws that may be with the workers at once.
const MOST_AT_ONCE: usize = 3;

/// What a worker has made of some draws.
pub struct Made<T: Send + Sync + 'static> {
    pub current: Memo<Option<Shared<Result<T, String>>>>,
    pub task: Task,
}

impl<T: Send + Sync> Clone for Made<T> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<T: Send + Sync> Copy for Made<T> {}

impl<T: Send + Sync> Made<T> {
    pub fn with<R>(self, read: impl FnOnce(&T) -> R) -> Option<R> {
        self.current.get()?.as_ref().ok().map(read)
    }
}

/// Some draws, or none yet.
#[derive(Clone, PartialEq)]
pub enum Supply {
    Ready(Shared<Subject>),
    /// What was made of the last may stay meanwhile.
    Coming,
    None,
}

/// The results of the experiment on the stage, once that view has asked for them.
#[derive(Clone, Copy)]
pub struct Inference {
    pub sheet: Made<Sheet>,
    pub checks: Made<Findings>,
    /// Whether what is shown is of earlier settings.
    pub is_outdated: Signal<bool>,
}

impl Inference {
    pub fn provide(session: Session, computed: Computed) -> Self {
        let lead = Memo::new(move |_| {
            computed
                .lead
                .get()
                .map(|lead| (Shared(lead.run.clone()), lead.experiment.samplers.len()))
        });
        let subject = Memo::new(move |_| {
            lead.get().map(|(Shared(run), samplers)| {
                Shared::new(Subject::Run { run, was_chosen: samplers > 1 })
            })
        });
        let supply = Memo::new(move |_| match subject.get() {
            Some(subject) => Supply::Ready(subject),
            None if computed.is_stale.get() => Supply::Coming,
            None => Supply::None,
        });
        let doubts = Signal::derive(move || {
            let both = computed.lead.get().zip(computed.results.get());
            let both = both.filter(|(lead, race)| race.experiment == lead.experiment);
            let doubts = both.into_iter().flat_map(|(lead, race)| lead.doubts(&race));
            doubts.map(|doubt| Finding::new("Another sampler disagrees", doubt)).collect()
        });
        let inquiry = Signal::derive(move || session.view.read().inquiry.clone());
        let sheet = use_sheet(supply.into(), inquiry, doubts);

        let checks = OfRace::new();
        let task = checks.follow(
            move || supply.get(),
            move |supply| async move {
                match supply {
                    Supply::Ready(subject) => {
                        let made = Check(subject.finished_trial()?.clone())
                            .run(Priority::Background)
                            .await;
                        Some(Shared::new(made.map_err(|refusal| refusal.message)))
                    }
                    Supply::Coming => checks.unchanged(),
                    Supply::None => None,
                }
            },
        );
        let is_outdated =
            Signal::derive(move || *supply.read() == Supply::Coming || sheet.task.is_pending.get());
        let inference = Self { sheet, checks: Made { current: checks.current, task }, is_outdated };
        provide_context(inference);
        inference
    }
}

/// `doubts` are those that the draws do not raise by themselves.
pub fn use_sheet(
    supply: Signal<Supply>,
    inquiry: Signal<Inquiry>,
    doubts: Signal<Vec<Finding>>,
) -> Made<Sheet> {
    let sheets = OfRace::new();
    // A new question needs no new digests.
    let digested = StoredValue::new(None::<(Shared<Subject>, Vec<Packed>)>);
    let make = async move |subject: Shared<Subject>, inquiry, doubts| {
        let mut overview = Overview::new(&subject, &inquiry, doubts);
        overview.digests = match digested.get_value().filter(|(of, _)| *of == subject) {
            Some((_, digests)) => digests,
            None => digest(&subject).await?,
        };
        digested.set_value(Some((subject, overview.digests.clone())));
        overview.run(Priority::Urgent).await
    };
    let task = sheets.follow(
        move || (supply.get(), inquiry.get(), doubts.get()),
        move |(supply, inquiry, doubts)| async move {
            match supply {
                Supply::Ready(subject) => Some(Shared::new(
                    make(subject, inquiry, doubts).await.map_err(|refusal| refusal.message),
                )),
                Supply::Coming => sheets.unchanged(),
                Supply::None => {
                    digested.set_value(None);
                    None
                }
            }
        },
    );
    Made { current: sheets.current, task }
}

async fn digest(subject: &Subject) -> Result<Vec<Packed>, Refusal> {
    let jobs = subject.batches().map(|batch| batch.run(Priority::Urgent));
    stream::iter(jobs).buffered(MOST_AT_ONCE).collect::<Vec<_>>().await.into_iter().collect()
}
