//! The preview of a user's data, where columns are given their roles.

use super::controls::{Select, button, dialog, table};
use crate::{
    experiment::Experiment,
    import::{
        Decimal, Delimiter, Dialect, File,
        assignment::Assignment,
        preview::{Columns, Import, Preview},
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
    let (dialect, columns) = (RwSignal::new(Dialect::default()), RwSignal::new(Columns::Guessed));
    Effect::watch(move || dialect.track(), move |_, _, _| columns.set(Columns::Guessed), false);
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
                    .and_then(|own| std::mem::replace(&mut own.table, Err(String::new())));
                read.set(preview.ok().map(Shared::new));
                let experiment = session.experiment.get_untracked();
                outcome.set(Some(async { on_table(&experiment, &name, table?).await }.await));
            }
        },
    );
    let rows = Memo::new(move |_| read.read().as_ref().map_or(Vec::new(), |own| own.rows.clone()));
    let assignment =
        move || read.read().as_ref().map_or(Assignment::new(), |own| own.assignment.clone());
    let role = move |column: usize| {
        let names = ["not used".to_owned()]
            .into_iter()
            .chain(roles.get().slots.into_iter().map(|slot| slot.role.name.to_string()));
        let options = Signal::stored(
            names.enumerate().map(|(place, name)| (place.to_string(), name)).collect(),
        );
        let value = Signal::derive(move || {
            assignment()
                .iter()
                .position(|own| own.contains(&column))
                .map_or(0, |part| part + 1)
                .to_string()
        });
        let on_pick = move |place: usize| {
            columns.set(Columns::Assigned(roles.read_untracked().reassign(
                untrack(assignment),
                column,
                place.checked_sub(1),
            )))
        };
        view! { <Select label=rows.read()[0][column + 1].clone() options value on_pick /> }
    };
    let role_menus = move || {
        (1..rows.read().first().filter(|_| !roles.read().are_sequences).map_or(0, Vec::len))
            .map(|place| role(place - 1))
            .collect_view()
    };
    let sheets =
        Memo::new(move |_| read.read().as_ref().map_or(Vec::new(), |own| own.sheets.clone()));
    let sheet = move || {
        let names = ["first with numbers".into()].into_iter().chain(sheets.get()).collect();
        (sheets.read().len() > 1).then(|| {
            choice("Sheet", names, move |place| {
                dialect.write().sheet = place.map(|place| sheets.read_untracked()[place].clone())
            })
        })
    };
    let notes = move || read.read().as_ref().map_or(Vec::new(), |own| own.notes.clone());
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
        <div class="row" hidden=roles.read().are_sequences>{dialect_controls(dialect)}{sheet}</div>
        <div class="values" tabindex="0" role="group" aria-label="The first rows, as they were read">{move || table(&rows.read())}</div>
        <div class="row roles" role="group" aria-label="Roles">{role_menus}</div>
        <ul class="notes">{move || notes().into_iter().map(|note| view! { <li>{note.text}</li> }).collect_view()}</ul>
        {status}
        <div class="row"><button class="primary" disabled=move || !matches!(*outcome.read(), Some(Ok(_))) on:click=accept>"Use these data"</button></div>
    }
}

/// A menu whose first entry leaves the choice to Mixwell. `on_pick` hears the place among the rest.
fn choice(
    label: &'static str,
    names: Vec<String>,
    on_pick: impl Fn(Option<usize>) + Send + Sync + 'static,
) -> AnyView {
    let options = Signal::stored(
        names.into_iter().enumerate().map(|(place, name)| (place.to_string(), name)).collect(),
    );
    view! { <Select label options value=Signal::stored("0".into()) on_pick=move |place: usize| on_pick(place.checked_sub(1)) /> }.into_any()
}

pub fn dialect_controls(dialect: RwSignal<Dialect>) -> Vec<AnyView> {
    let names =
        |names: &[&str]| ["automatic"].iter().chain(names).map(|&name| name.into()).collect();
    vec![
        choice("Delimiter", names(&Delimiter::ALL.map(|own| own.1)), move |place| {
            dialect.write().delimiter = place.map(|place| Delimiter::ALL[place].0)
        }),
        choice("Decimal mark", names(&["point", "comma"]), move |place| {
            dialect.write().decimal = place.map(|place| [Decimal::Point, Decimal::Comma][place])
        }),
        choice("Header", names(&["yes", "no"]), move |place| {
            dialect.write().has_header = place.map(|place| place == 0)
        }),
    ]
}

pub fn reading_bar(cancel: impl Fn() + Send + Sync + 'static) -> AnyView {
    let progress = expect_context::<Opener>().progress;
    progress.set(0.0);
    view! {
        <div class="row waiting" aria-busy="true">
            <label>"Reading "<progress value=move || progress.get().to_string()></progress></label>
            {button("Cancel", cancel)}
        </div>
    }
    .into_any()
}
