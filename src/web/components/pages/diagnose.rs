//! Plots and scores for chains made by any program.

use super::against::use_target;
use crate::{
    engine::analysis::Findings,
    experiment::{edit::whole_number, view::Inquiry},
    figures::diagnosis::Diagnosis,
    import::{draws::Draws, some_of},
    inference::{subject::Subject, verdict::Finding},
    run::exact::Exact,
    web::{
        Shared,
        components::{
            controls::{Field, Select, file_button},
            export,
            reading::{Choices, reading_bar},
            sheet,
            verdict::Badge,
        },
        follow::{follow, on_change},
        inference::{Supply, use_sheet},
        opener::Opener,
        session::Session,
        worker::{
            Job, Priority,
            file_jobs::{Misses, OpenDraws, Summarise},
        },
    },
};
use leptos::prelude::*;

const MOST_LISTED: usize = 24;

#[component]
pub fn Diagnose() -> impl IntoView {
    let (session, opener) = (expect_context::<Session>(), expect_context::<Opener>());
    let (draws, is_reading) = (RwSignal::new(None::<Shared<Draws>>), RwSignal::new(false));
    let (choices, columns, is_open) =
        (Choices::new(), RwSignal::new(Vec::new()), RwSignal::new(false));
    // What was said of some files' columns does not hold for the next.
    on_change(move || opener.draws.get(), move || choices.layout.set(Default::default()));
    follow(
        move || {
            opener.draws.get().map(|files| (files, choices.dialect.get(), choices.layout.get()))
        },
        move |wanted| async move {
            is_reading.set(wanted.is_some());
            let Some((files, dialect, layout)) = wanted else { return };
            let opened = OpenDraws(files.0, dialect, layout).run(Priority::Files).await;
            let read = opened.map_err(|refusal| refusal.message).and_then(|opened| {
                columns.set(opened.columns);
                opened.draws
            });
            is_open.update(|is_open| *is_open |= read.is_err());
            match read {
                Ok(read) => {
                    draws.set(Some(Shared::new(read)));
                    session.notice.set(None);
                }
                Err(problem) => {
                    session.tell("The draws could not be read. Nothing was changed.", &[&problem])
                }
            }
            is_reading.set(false);
        },
    );
    let (target, exact) = use_target(session);
    view! {
        <main class="page diagnose">
            <h1>"Check draws"</h1>
            <p>"Drop, choose or paste chains from any program: a table in wide or long format, Stan CSV, a BEAST or MrBayes log, or a CODA index with its chains. They stay in your browser."</p>
            <div class="row">{file_button("Choose files…", true)}{target}</div>
            <details class="reading" hidden=move || opener.draws.read().is_none() on:toggle=move |event| is_open.set(event_target::<web_sys::Element>(&event).has_attribute("open")) open=move || is_open.get()>
                <summary>"How the files are read"</summary>
                <div class="row">{choices.dialect_menus(Signal::stored(Vec::new()))}{choices.layout_menus(columns.into())}</div>
            </details>
            {move || is_reading.get().then(|| reading_bar(move || opener.draws.set(None)))}
            {move || draws.get().map(|draws| choices.notes(draws.notes.clone()))}
            {move || draws.get().map(|draws| variables(draws, exact))}
        </main>
    }
}

fn variables(draws: Shared<Draws>, exact: Memo<Shared<Exact>>) -> impl IntoView {
    let (session, draws) = (expect_context::<Session>(), Memo::new(move |_| draws.clone()));
    let (search, chosen, warmup) =
        (RwSignal::new(String::new()), RwSignal::new(0), RwSignal::new(0));
    let name = move |index: usize| draws.read().variables[index].name.clone();
    chosen.set(usize::from(
        draws.read_untracked().variables.len() > 1 && untrack(|| name(0)) == "lp__",
    ));
    // The quantity that each variable stands for, where the user has said.
    let aliases = RwSignal::new(Vec::<(usize, String)>::new());
    let quantity = move |index: usize| {
        aliases
            .read()
            .iter()
            .rfind(|&&(variable, _)| variable == index)
            .map_or_else(|| name(index), |(_, alias)| alias.clone())
    };
    let marginal = move |index: usize| exact.read().get(&quantity(index)).cloned();

    let (shown, standing) = (RwSignal::new(None), RwSignal::new(None));
    follow(
        move || (chosen.get(), warmup.get(), marginal(chosen.get())),
        move |(index, warmup, exact)| async move {
            standing.set(None);
            let variable = draws.read_untracked().variables[index].clone();
            let made = Diagnosis { variable, warmup, exact }.run(Priority::Files).await;
            standing.set(
                made.as_ref()
                    .ok()
                    .filter(|(scores, _)| scores.check.is_some())
                    .map(|(scores, _)| Badge::of(scores, false)),
            );
            shown.set(Some(Shared::new(
                made.map(|(_, panels)| Findings::from(panels)).map_err(|refusal| refusal.message),
            )));
        },
    );
    let matches = move || {
        let (wanted, draws) = (search.read().trim().to_ascii_lowercase(), draws.read());
        let found =
            Vec::from_iter((0..draws.variables.len()).filter(|&index| {
                draws.variables[index].name.to_ascii_lowercase().contains(&wanted)
            }));
        let button = |&index: &usize| view! { <button aria-pressed=move || (chosen.get() == index).to_string() on:click=move |_| chosen.set(index)>{name(index)}</button> };
        let count = format!("{} of {} shown", found.len().min(MOST_LISTED), found.len());
        (
            found.iter().take(MOST_LISTED).map(button).collect_view(),
            view! { <span class="hint" role="status">{count}</span> },
        )
    };
    let set_warmup = move |text: String| {
        let most = draws.read_untracked().variables[0].chains[0].len() as u64 - 1;
        whole_number("warm-up", &text, 0, most).map(|count| warmup.set(count as usize))
    };
    let ids =
        move || Vec::from_iter([""].into_iter().chain(exact.read().quantities()).map(String::from));
    let options = Signal::derive(move || {
        ids()
            .into_iter()
            .map(|id| (id.clone(), if id.is_empty() { "none of the lab’s".into() } else { id }))
            .collect()
    });
    let alias = move |place: usize| {
        aliases.write().push((chosen.get_untracked(), untrack(ids).remove(place)))
    };
    let score = move |index: usize| {
        untrack(|| {
            let variable = draws.read().variables.get(index)?.clone();
            Some(Summarise {
                sampler: String::new(),
                variable,
                warmup: warmup.get(),
                exact: marginal(index),
            })
        })
    };
    // A tick for the variable that is shown must not hide a miss in another.
    let missed = RwSignal::new(Vec::new());
    follow(
        move || (warmup.get(), exact.get(), aliases.get()),
        move |_| async move {
            missed.set(Vec::new());
            for index in 0..draws.read_untracked().variables.len() {
                if untrack(|| marginal(index)).is_some()
                    && let Some(job) = score(index)
                    && Misses(job).run(Priority::Files).await.unwrap_or(false)
                {
                    missed.write().push(untrack(|| name(index)));
                }
            }
        },
    );
    let misses = move || {
        let names = Some(missed.get()).filter(|names| !names.is_empty())?;
        Some(view! { <p class="problem" role="status">"✗ Off target: "{some_of(names)}"."</p> })
    };
    view! {
        <div class="row">
            <Field label="Warm-up" value=Signal::derive(move || warmup.get().to_string()) on_commit=set_warmup />
            {export::summary_buttons(session, "draws".into(), move |index| draws.try_with_untracked(|_| ()).and_then(|()| score(index)))}
        </div>
        {misses}
        {overview(draws, warmup, missed)}
        <h2>"One variable at a time"</h2>
        <div class="row">
            <label class="field wide"><span>"Find a variable"</span><input type="text" on:input=move |event| search.set(event_target_value(&event)) /></label>
        </div>
        <div class="row variables" role="group" aria-label="Variables">{matches}</div>
        <div class="row standing" hidden=move || exact.read().quantities().is_empty()>
            <Select label="It is the quantity" options value=Signal::derive(move || quantity(chosen.get())) on_pick=alias />
            {move || standing.get().map(Badge::view)}
        </div>
        {sheet::still(shown.into(), Signal::stored(false))}
    }
}

/// Chains that agree with each other get no tick if they have `missed` their target.
fn overview(
    draws: Memo<Shared<Draws>>,
    warmup: RwSignal<usize>,
    missed: RwSignal<Vec<String>>,
) -> AnyView {
    let supply = Memo::new(move |_| {
        let Shared(draws) = draws.get();
        Supply::Ready(Shared::new(Subject::Outside { draws, warmup: warmup.get() }))
    });
    let doubts = Signal::derive(move || {
        let miss = || {
            Finding::new(
                "The draws miss their target",
                "Chains can agree with each other, and still be wrong.",
            )
        };
        Vec::from_iter((!missed.read().is_empty()).then(miss))
    });
    let inquiry = RwSignal::new(Inquiry::default());
    let made = use_sheet(supply.into(), inquiry.into(), doubts);
    let inquire = Callback::new(move |changed| inquiry.set(changed));
    view! {
        <h2>{sheet::headline(made, || "Summing up…")}</h2>
        <p class="grounds">{move || sheet::grounds(made)}</p>
        {sheet::sheet(made, inquiry.into(), inquire, made.task.is_pending.into(), ().into_any())}
    }
    .into_any()
}
