//! Measures many cells in the background, with progress, cancel and resume.

use crate::{
    run::sweep::{Cell, Outcome},
    web::{
        follow::{Task, follow},
        worker::{Job, Priority},
    },
};
use futures::future::join_all;
use leptos::prelude::*;
use std::{cell::RefCell, time::Duration};
use web_time::Instant;

/// Enough to keep every worker fed, without copying the request for every cell at once.
const IN_FLIGHT: usize = 12;
/// Redrawing after every cell would take a core from the workers.
const REDRAW_PAUSE: Duration = Duration::from_millis(200);

#[derive(Clone, Copy)]
pub struct Cells {
    wanted: Memo<Vec<Cell>>,
    /// The cells being measured, and their outcomes so far.
    measured: RwSignal<(Vec<Cell>, Vec<Option<Outcome>>)>,
    task: Task,
}

impl Cells {
    pub fn measure(wanted: Memo<Vec<Cell>>) -> Self {
        let measured = RwSignal::<(Vec<Cell>, Vec<Option<Outcome>>)>::default();
        let task = follow(
            move || wanted.get(),
            move |wanted| async move {
                if measured.read_untracked().0 != wanted {
                    measured.set((wanted.clone(), vec![None; wanted.len()]));
                }
                let is_open =
                    |&(index, _): &(usize, Cell)| measured.read_untracked().1[index].is_none();
                let shown_at = RefCell::new(Instant::now());
                let measure = async |(index, cell): (usize, Cell)| {
                    let outcome = cell
                        .run(Priority::Background)
                        .await
                        .unwrap_or_else(|refusal| Err(refusal.message));
                    measured.update_untracked(|(_, outcomes)| outcomes[index] = Some(outcome));
                    if shown_at.borrow().elapsed() > REDRAW_PAUSE {
                        shown_at.replace(Instant::now());
                        measured.notify();
                    }
                };
                let queue = RefCell::new(wanted.into_iter().enumerate().filter(is_open));
                let next = || queue.borrow_mut().next();
                let drain = async |_| {
                    while let Some(cell) = next() {
                        measure(cell).await;
                    }
                };
                join_all((0..IN_FLIGHT).map(drain)).await;
                measured.notify();
            },
        );
        Self { wanted, measured, task }
    }

    /// One for each wanted cell; `None` for those still to come.
    pub fn outcomes(self) -> Vec<Option<Outcome>> {
        let (wanted, measured) = (self.wanted.read(), self.measured.read());
        if measured.0 == *wanted { measured.1.clone() } else { vec![None; wanted.len()] }
    }

    pub fn progress(self) -> impl IntoView {
        let counts = Memo::new(move |_| {
            (self.outcomes().iter().flatten().count(), self.wanted.read().len())
        });
        let Self { task, .. } = self;
        let toggle = move |_| if task.is_cancelled.get() { task.resume() } else { task.cancel() };
        view! {
            <div class="row cells">
                <span class="counter">{move || format!("{} of {} runs", counts.get().0, counts.get().1)}</span>
                <span class="row" hidden=move || counts.get().0 == counts.get().1>
                    <progress aria-label="Runs done" max=move || counts.get().1.to_string() value=move || counts.get().0.to_string()></progress>
                    <button on:click=toggle>{move || if task.is_cancelled.get() { "Resume" } else { "Cancel" }}</button>
                </span>
            </div>
        }
    }
}
