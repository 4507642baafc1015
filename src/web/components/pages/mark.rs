//! Marks the files that a class has handed in.

use crate::web::{
    Shared,
    browser::download,
    components::controls::{file_button, table},
    follow::follow,
    opener::Opener,
    session::Session,
    worker::{
        Job, Priority,
        file_jobs::{ReadPile, Tally},
    },
};
use crate::{engine::Refusal, import::File, lessons::marking::Marks};
use futures::future::join_all;
use leptos::prelude::*;

#[component]
pub fn Mark() -> impl IntoView {
    let (session, opener) = (expect_context::<Session>(), expect_context::<Opener>());
    let (marks, progress) = (RwSignal::new(None::<Marks>), RwSignal::new(0.0));
    let is_busy = follow(
        move || opener.handed_in.get(),
        move |files| async move {
            let Some(files) = files else { return };
            match mark(files, progress).await {
                Ok(new) => marks.set(Some(new)),
                Err(refusal) => session.tell("The files could not be marked.", &[&refusal.message]),
            }
        },
    )
    .is_pending;
    let shown = move || {
        marks.get().map(|Marks { brief, csv }| {
            // The mark at its start tells Excel that the names are in UTF-8.
            let save = move |_| { download("marks.csv", "text/csv", format!("\u{feff}{csv}").as_bytes()); };
            let troubled = brief.iter().skip(1).filter(|row| row.last().is_some_and(|own| !own.is_empty())).count();
            view! {
                <div class="row">
                    <button class="primary" on:click=save>"Save the marks as CSV"</button>
                    <p role="status">{format!("Rows: {}, one for each file and lesson. With a problem: {troubled}.", brief.len() - 1)}</p>
                </div>
                <div class="panel values" tabindex="0" role="group" aria-label="Marks">{table(&brief)}</div>
            }
        })
    };
    view! {
        <main class="page marking" aria-busy=move || is_busy.get().to_string()>
            <h1>"Mark a class’s files"</h1>
            <p>"Drop or choose the files that “Hand in” saved, with any lesson file of your own. Each task is run again from its link. Nothing leaves your browser, and this is no proof against cheating."</p>
            <div class="row">
                {file_button("Choose files…", true)}
                <label hidden=move || !is_busy.get()>"Marking "<progress value=move || progress.get().to_string()></progress></label>
            </div>
            {shown}
        </main>
    }
}

async fn mark(files: Shared<Vec<File>>, progress: RwSignal<f64>) -> Result<Marks, Refusal> {
    progress.set(0.0);
    let pile = ReadPile(files.0).run(Priority::Files).await?;
    let share = (pile.attempts.len() as f64).recip();
    let outcomes = pile.attempts.iter().map(async |attempt| {
        let outcome = attempt.clone().run(Priority::Background).await;
        progress.update(|done| *done += share);
        outcome.map_err(|refusal| refusal.message)
    });
    let outcomes = join_all(outcomes).await;
    Tally(pile, outcomes).run(Priority::Files).await
}
