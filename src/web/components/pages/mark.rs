//! Marks the files that a class has handed in.

use crate::web::{
    Shared,
    browser::download,
    components::controls::{button, file_button, table},
    follow::follow,
    opener::Opener,
    session::Session,
    worker::{
        Job, Priority,
        file_jobs::{ReadPile, Tally},
    },
};
use crate::{
    engine::Refusal,
    import::File,
    lessons::{is_lesson_file, marks::Marks, task::Attempt},
};
use futures::future::join_all;
use leptos::prelude::*;
use std::collections::HashMap;

/// Of the attempts that have been run, so that adding a file runs only its own.
type Outcomes = StoredValue<HashMap<Attempt, Result<(), String>>>;

#[component]
pub fn Mark() -> impl IntoView {
    let (session, opener) = (expect_context::<Session>(), expect_context::<Opener>());
    let (marks, progress) = (RwSignal::new(None::<Marks>), RwSignal::new(0.0));
    let known = Outcomes::default();
    let is_busy = follow(
        move || opener.handed_in.get(),
        move |files| async move {
            let Some(files) = files else { return marks.set(None) };
            match mark(files, known, progress).await {
                Ok(new) => marks.set(Some(new)),
                Err(refusal) => session.tell("The files could not be marked.", &[&refusal.message]),
            }
        },
    )
    .is_pending;
    let lesson_files = move || {
        let pile = opener.handed_in.get();
        let names = pile.iter().flat_map(|files| files.iter()).map(|file| file.name.as_str());
        Vec::from_iter(names.filter(|name| is_lesson_file(name))).join(", ")
    };
    let shown = move || {
        marks.get().map(|Marks { brief, csv }| {
            // The mark at its start tells Excel that the names are in UTF-8.
            let save = move |_| { download("marks.csv", "text/csv", format!("\u{feff}{csv}").as_bytes()); };
            let troubled = brief.iter().skip(1).filter(|row| row.last().is_some_and(|cell| !cell.is_empty())).count();
            view! {
                <div class="row">
                    <button class="primary" disabled=is_busy on:click=save>"Save the marks as CSV"</button>
                    {button("Clear the pile", move || opener.handed_in.set(None))}
                    <p role="status">{format!("Rows: {}, one for each file and lesson. With a problem: {troubled}.", brief.len() - 1)}</p>
                </div>
                <div class="panel values" tabindex="0" role="group" aria-label="Marks">{table(&brief)}</div>
            }
        })
    };
    view! {
        <main class="page marking" aria-busy=move || is_busy.get().to_string()>
            <h1>"Mark a class’s files"</h1>
            <p>"Drop or choose the files that “Hand in” saved, with any lesson file of your own. More files join the pile. Each task is run again from its link. Nothing leaves your browser, and this is no proof against cheating."</p>
            <div class="row">
                {file_button("Choose files…", true)}
                <label hidden=move || !is_busy.get()>"Marking "<progress value=move || progress.get().to_string()></progress></label>
            </div>
            <p class="hint" hidden=move || lesson_files().is_empty()>"Lesson files in the pile: "{lesson_files}</p>
            {shown}
        </main>
    }
}

async fn mark(
    files: Shared<Vec<File>>,
    known: Outcomes,
    progress: RwSignal<f64>,
) -> Result<Marks, Refusal> {
    progress.set(0.0);
    let pile = ReadPile(files.0).run(Priority::Files).await?;
    let share = (pile.attempts.len() as f64).recip();
    let outcomes = pile.attempts.iter().map(async |attempt| {
        let earlier = known.read_value().get(attempt).cloned();
        let outcome = match earlier {
            Some(outcome) => outcome,
            None => {
                attempt.clone().run(Priority::Background).await.map_err(|refusal| refusal.message)
            }
        };
        known.write_value().insert(attempt.clone(), outcome.clone());
        progress.update(|done| *done += share);
        outcome
    });
    let outcomes = join_all(outcomes).await;
    Tally(pile, outcomes).run(Priority::Files).await
}
