//! The preview of a user's data, where columns are given their roles.

use super::{
    controls::{Select, dialog, table},
    reading::{Choices, reading_bar},
};
use crate::{
    experiment::Experiment,
    import::{
        File, Note,
        preview::{Import, Preview},
        roles::{Assignment, Columns},
    },
    web::{
        Shared,
        compute::on_table,
        follow::follow,
        opener::Opener,
        session::Session,
        worker::{Job, Priority},
    },
};
use leptos::prelude::*;

#[component]
pub fn ImportDialog() -> impl IntoView {
    let opener = expect_context::<Opener>();
    move || {
        let file = opener.data.get()?;
        Some(dialog(
            file.name.clone(),
            untrack(|| preview(file).into_any()),
            Callback::new(move |()| opener.data.set(None)),
        ))
    }
}

fn preview(file: Shared<File>) -> impl IntoView {
    let (session, opener) = (expect_context::<Session>(), expect_context::<Opener>());
    let roles = Memo::new(move |_| session.experiment.read().lab().roles.clone());
    let choices @ Choices { dialect, columns, .. } = Choices::new();
    let knob_notes = RwSignal::new(Vec::new());
    let read = RwSignal::new(None::<Shared<Preview>>);
    // The experiment with these data, or why there is none; nothing while the file is being read.
    let outcome = RwSignal::new(None::<Result<Experiment, String>>);
    follow(
        move || (dialect.get(), columns.get()),
        move |(dialect, columns)| {
            let (name, import) = (
                file.name.clone(),
                Import { file: file.0.clone(), dialect, roles: roles.get_untracked(), columns },
            );
            async move {
                outcome.set(None);
                let mut preview =
                    import.run(Priority::Files).await.map_err(|refusal| refusal.message);
                let table = preview
                    .as_mut()
                    .map_err(|problem| problem.clone())
                    .and_then(|preview| std::mem::replace(&mut preview.table, Err(String::new())));
                read.set(preview.ok().map(Shared::new));
                let mut experiment = session.experiment.get_untracked();
                knob_notes.set(experiment.posterior.assume_less(&|_| false));
                outcome.set(Some(async { on_table(&experiment, &name, table?).await }.await));
            }
        },
    );
    let rows =
        Memo::new(move |_| read.read().as_ref().map_or(Vec::new(), |preview| preview.rows.clone()));
    let assignment = move || {
        read.read().as_ref().map_or(Assignment::default(), |preview| preview.assignment.clone())
    };
    let role = move |column: usize| {
        let offered = move || roles.read().offered();
        let options = Signal::derive(move || {
            let names =
                offered().into_iter().map(|role| (role.name.to_string(), role.name.to_string()));
            [(String::new(), "not used".into())].into_iter().chain(names).collect()
        });
        let value = Signal::derive(move || {
            assignment().role_of(column).map_or(String::new(), |role| role.name.to_string())
        });
        let on_pick = move |place: usize| {
            let role = place.checked_sub(1).map(|place| untrack(offered).remove(place));
            columns.set(Columns::Assigned(untrack(assignment).with(
                &roles.read_untracked(),
                column,
                role,
            )))
        };
        view! { <Select label=rows.read()[0][column + 1].clone() options value on_pick /> }
    };
    let role_menus = move || {
        (1..rows.read().first().filter(|_| !roles.read().are_sequences).map_or(0, Vec::len))
            .map(|place| role(place - 1))
            .collect_view()
    };
    let sheets = Memo::new(move |_| {
        read.read().as_ref().map_or(Vec::new(), |preview| preview.sheets.clone())
    });
    let notes = move || {
        let notes = read.read().as_ref().map_or(Vec::new(), |preview| preview.notes.clone());
        Vec::from_iter(notes.into_iter().chain(knob_notes.get().into_iter().map(Note::warning)))
    };
    let accept = move |_| {
        if let Some(Ok(experiment)) = outcome.get_untracked() {
            let notes = untrack(notes);
            session.edit(|page| page.experiment = experiment);
            session.tell(
                "Your data are in use.",
                &Vec::from_iter(
                    notes.iter().filter(|note| note.is_warning).map(|note| note.text.as_str()),
                ),
            );
            opener.data.set(None);
        }
    };
    let status = move || match &*outcome.read() {
        None => Some(reading_bar(move || opener.data.set(None))),
        Some(outcome) => outcome.as_ref().err().map(|problem| {
            view! { <p class="refusal" role="alert">{problem.clone()}</p> }.into_any()
        }),
    };
    view! {
        <div class="row" hidden=roles.read().are_sequences>{choices.dialect_menus(sheets.into())}</div>
        <div class="values" tabindex="0" role="group" aria-label="The first rows, as they were read">{move || table(&rows.read())}</div>
        <div class="row roles" role="group" aria-label="Roles">{role_menus}</div>
        {move || choices.notes(notes())}
        {status}
        <div class="row"><button class="primary" disabled=move || !matches!(*outcome.read(), Some(Ok(_))) on:click=accept>"Use these data"</button></div>
    }
}
