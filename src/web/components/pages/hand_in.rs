//! Under the course: handing work in, clearing it, and the lecturer's ways in.

use crate::web::{
    browser::{download, file_stem},
    components::controls::file_button,
    notebook::Notebook,
    session::Session,
    worker::{Job, Priority, file_jobs::HandIn},
};
use leptos::{prelude::*, task::spawn_local};

#[component]
pub fn HandingIn() -> impl IntoView {
    let (session, notebook) = (expect_context::<Session>(), expect_context::<Notebook>());
    let is_empty = move || notebook.work.read().lessons.is_empty();
    let hand_in = move |_| {
        spawn_local(async move {
            let work = notebook.work.get_untracked();
            let name = file_stem(&format!("hand in {}", work.name)) + ".json";
            match HandIn(work).run(Priority::Files).await {
                Ok(text) => drop(download(&name, "application/json", text.as_bytes())),
                Err(refusal) => session.tell("The file could not be made.", &[&refusal.message]),
            }
        })
    };
    let clear = move |_| {
        if window()
            .confirm_with_message("Forget all your predictions, sentences and solved tasks?")
            .unwrap_or(false)
        {
            notebook.clear();
        }
    };
    let keeping = move || match notebook.is_kept.get() {
        true => "Your work is kept in this browser. The file holds all of it.",
        false => "This browser cannot keep your work, so hand it in before you close the page.",
    };
    view! {
        <div class="row handing-in" hidden=is_empty>
            <label class="field wide">
                <span>"Your name"</span>
                <input type="text" maxlength="100" placeholder="optional" autocomplete="name" prop:value=move || notebook.work.read().name.clone() on:input=move |event| notebook.edit(|work| work.name = event_target_value(&event)) />
            </label>
            <button class="primary" on:click=hand_in>"Hand in"</button>
            <p class="hint">{keeping}</p>
            <button class="link" on:click=clear>"Clear my progress"</button>
        </div>
        <div class="row lecturing">
            <span class="hint">"For lecturers:"</span>
            <a class="button" href="#/mark">"Mark a class’s files"</a>
            {file_button("Open a lesson of your own…", false)}
            <p class="hint">"It is Markdown: a # title, then a ## heading for each stop, with a link from “Share” on a line of its own."</p>
        </div>
    }
}
