//! The sign that work is under way, with a way to stop it and to take it up again.

use super::controls::button;
use crate::web::{compute::Computed, follow::Task};
use leptos::prelude::*;

/// Cancel first tries to `undo` what asked for the work. If that says no, the work is stopped.
#[component]
pub fn Waiting(
    tasks: Vec<Task>,
    doing: Signal<String>,
    #[prop(optional)] undo: Option<Callback<(), bool>>,
) -> impl IntoView {
    let tasks = StoredValue::new(tasks);
    let any = move |is: fn(&Task) -> Memo<bool>| {
        Memo::new(move |_| tasks.read_value().iter().any(|task| is(task).get()))
    };
    let (is_pending, is_cancelled) = (any(|task| task.is_pending), any(|task| task.is_cancelled));
    let each = move |act: fn(Task)| tasks.get_value().into_iter().for_each(act);
    let cancel = move || {
        if !undo.is_some_and(|undo| undo.run(())) {
            each(Task::cancel)
        }
    };
    move || {
        match (is_pending.get(), is_cancelled.get()) {
        (true, _) => view! { <div class="row waiting">{doing} {button("Cancel", cancel)}</div> }.into_any(),
        (_, true) => view! { <div class="row waiting stopped">"Stopped." {button("Resume", move || each(Task::resume))}</div> }.into_any(),
        _ => ().into_any(),
    }
    }
}

/// For a view's own work, which follows the sampling and so takes its sign's place.
pub fn after_sampling(tasks: Vec<Task>, doing: impl Into<String>) -> AnyView {
    let (computed, doing) = (expect_context::<Computed>(), Signal::stored(doing.into()));
    let is_next = move || {
        computed.tasks.iter().all(|task| !task.is_pending.get() && !task.is_cancelled.get())
    };
    view! { <Show when=is_next><Waiting tasks=tasks.clone() doing /></Show> }.into_any()
}
