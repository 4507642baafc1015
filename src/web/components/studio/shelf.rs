//! Where the open model is kept, and the list of all that are.

use crate::{
    experiment::shelf::Label,
    language::source::Source,
    web::{
        components::controls::{button, dialog},
        draft::{Draft, Home},
        session::Session,
    },
};
use js_sys::Date;
use leptos::{prelude::*, task::spawn_local};

const BLANK: &str = "model {\n  mu ~ dnorm(0, 1)\n}\n";

/// One line under the editor.
pub fn whereabouts() -> AnyView {
    let (draft, is_open) = (expect_context::<Draft>(), RwSignal::new(false));
    let words = move || match draft.home.get()? {
        Home::Shelf(label) if is_kept(draft) => Some(format!("Kept as “{}”", label.name)),
        Home::Shelf(label) => Some(format!("“{}”, in this tab only", label.name)),
        Home::Visiting { what, .. } => Some(format!("{what}. Editing makes a copy.")),
    };
    let close = Callback::new(move |()| is_open.set(false));
    let list = move || {
        is_open.get().then(|| dialog("My models".into(), untrack(|| models(draft, close)), close))
    };
    view! {
        <div class="whereabouts">
            <span title=words>{words}</span>
            <button class="link" on:click=move |_| is_open.set(true)>"My models"</button>
            {list}
        </div>
    }
    .into_any()
}

/// False if the open model is on the shelf, and the browser has refused it.
pub fn is_kept(draft: Draft) -> bool {
    let id = draft.label().map(|label| label.id);
    draft.shelf.labels.read().iter().all(|label| label.is_kept || Some(&label.id) != id.as_ref())
}

/// What a row's controls do. A refusal is shown under the list.
#[derive(Clone, Copy)]
struct Actions {
    draft: Draft,
    close: Callback<()>,
    problem: RwSignal<Option<String>>,
}

impl Actions {
    fn attempt(self, action: impl Future<Output = Result<(), String>> + 'static) {
        spawn_local(async move {
            self.problem.try_set(action.await.err());
        });
    }

    fn is_open(self, label: &Label) -> bool {
        self.draft.label().is_some_and(|open| open.id == label.id)
    }

    async fn open(self, label: Label) -> Result<(), String> {
        self.draft.open_shelved(label).await?;
        self.close.try_run(());
        Ok(())
    }

    async fn rename(self, label: Label, name: String) -> Result<(), String> {
        let renamed = self.draft.shelf.rename(&label, &name).await?;
        if untrack(|| self.is_open(&label)) {
            self.draft.rehome(Home::Shelf(renamed));
        }
        Ok(())
    }

    async fn delete(self, label: Label) -> Result<(), String> {
        let question = format!("Delete “{}” and its data for good?", label.name);
        if !window().confirm_with_message(&question).unwrap_or(false) {
            return Ok(());
        }
        self.draft.shelf.remove(&label).await?;
        if untrack(|| self.is_open(&label)) {
            self.draft.rehome(Home::Visiting { name: label.name, what: "Deleted".into() });
        }
        Ok(())
    }
}

fn models(draft: Draft, close: Callback<()>) -> AnyView {
    let (session, labels) = (expect_context::<Session>(), draft.shelf.labels);
    let actions = Actions { draft, close, problem: RwSignal::new(None) };
    session.release();
    spawn_local(draft.shelf.refresh());
    let begin = move || {
        draft.open_new("Untitled", &Source { model: BLANK.into(), ..Source::default() }, "");
        draft.is_in_front.set(true);
        close.run(());
    };
    view! {
        <ul class="shelf">
            <For each=move || labels.get() key=|label| label.id.clone() children=move |label| row(actions, label) />
        </ul>
        <p hidden=move || !labels.read().is_empty()>"None yet. A model that you type, edit or open from a file is kept here, with its data."</p>
        {move || actions.problem.get().map(|problem| view! { <p class="refusal" role="alert">{problem}</p> })}
        <div class="row">{button("New model", begin)}</div>
        <p class="hint">
            "They are in this browser only, and it may clear them: Safari does after seven days without a visit, and a private window when it closes. "
            "To be sure of one, choose Share, and then Save the experiment."
        </p>
    }
    .into_any()
}

/// A row outlasts a change to its label, so that a click after renaming still lands.
fn row(actions: Actions, first: Label) -> AnyView {
    let shelf = actions.draft.shelf;
    let label = Signal::derive(move || {
        let labels = shelf.labels.read();
        labels.iter().find(|label| label.id == first.id).unwrap_or(&first).clone()
    });
    let state = move || match label.get() {
        Label { is_kept: false, .. } => "In this tab only".to_owned(),
        Label { edited, .. } => local_time(edited),
    };
    let rename = move |event| {
        actions.attempt(actions.rename(label.get_untracked(), event_target_value(&event)))
    };
    let duplicate = async move || shelf.duplicate(&label.get_untracked()).await;
    view! {
        <li aria-label=move || label.get().name aria-current=move || actions.is_open(&label.get()).then_some("true")>
            <input type="text" aria-label="Name" maxlength="60" prop:value=move || label.get().name on:change=rename />
            <span class="hint">{state}</span>
            {button("Open", move || actions.attempt(actions.open(label.get_untracked())))}
            {button("Duplicate", move || actions.attempt(async move { duplicate().await }))}
            {button("Delete", move || actions.attempt(actions.delete(label.get_untracked())))}
        </li>
    }
    .into_any()
}

/// "2026-03-10 14:05".
fn local_time(milliseconds: f64) -> String {
    let date = Date::new(&milliseconds.into());
    let (year, month, day) = (date.get_full_year(), date.get_month() + 1, date.get_date());
    format!("{year}-{month:02}-{day:02} {:02}:{:02}", date.get_hours(), date.get_minutes())
}
