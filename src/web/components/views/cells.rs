//! Measures many cells in the background, with progress, cancel and resume.

use crate::{
    run::sweep::{Cell, Outcome},
    web::{
        follow::follow,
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
    /// The cells that the user cancelled. Any others start by themselves.
    cancelled: RwSignal<Option<Vec<Cell>>>,
}

impl Cells {
    pub fn measure(wanted: Memo<Vec<Cell>>) -> Self {
        let cells = Self { wanted, measured: RwSignal::default(), cancelled: RwSignal::new(None) };
        follow(
            move || (wanted.get(), cells.is_cancelled()),
            move |(wanted, is_cancelled)| async move {
                if cells.measured.read_untracked().0 != wanted {
                    cells.measured.set((wanted.clone(), vec![None; wanted.len()]));
                }
                let is_open = |&(index, _): &(usize, Cell)| {
                    !is_cancelled && cells.measured.read_untracked().1[index].is_none()
                };
                let shown_at = RefCell::new(Instant::now());
                let measure = async |(index, cell): (usize, Cell)| {
                    let outcome = cell
                        .run(Priority::Background)
                        .await
                        .unwrap_or_else(|refusal| Err(refusal.message));
                    cells
                        .measured
                        .update_untracked(|(_, outcomes)| outcomes[index] = Some(outcome));
                    if shown_at.borrow().elapsed() > REDRAW_PAUSE {
                        shown_at.replace(Instant::now());
                        cells.measured.notify();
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
                cells.measured.notify();
            },
        );
        cells
    }

    fn is_cancelled(self) -> bool {
        self.cancelled.read().as_ref() == Some(&*self.wanted.read())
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
        let toggle = move |_| self.cancelled.set((!self.is_cancelled()).then(|| self.wanted.get()));
        view! {
            <div class="row cells">
                <span class="counter">{move || format!("{} of {} runs", counts.get().0, counts.get().1)}</span>
                <span class="row" hidden=move || counts.get().0 == counts.get().1>
                    <progress aria-label="Runs done" max=move || counts.get().1.to_string() value=move || counts.get().0.to_string()></progress>
                    <button on:click=toggle>{move || if self.is_cancelled() { "Resume" } else { "Cancel" }}</button>
                </span>
            </div>
        }
    }
}
