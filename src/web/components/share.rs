//! The dialog for taking an experiment elsewhere: as a link, as files, as a command, or in a frame.

use super::{
    controls::{button, dialog, file_button},
    embed::embedding,
    export,
};
use crate::{
    experiment::saved::Saved,
    labs::own,
    report::results::Results,
    web::{
        browser::{address, copy_text},
        compute::Computed,
        draft::Draft,
        route::Route,
        session::Session,
        worker::file_jobs::Summarise,
    },
};
use leptos::{prelude::*, task::spawn_local};

pub fn share(on_close: Callback<()>) -> AnyView {
    let (session, computed) = (expect_context::<Session>(), expect_context::<Computed>());
    let (page, draft) = (session.page.get_untracked(), expect_context::<Draft>());
    let link = link(session, draft);
    if *session.route.read() != Route::Workbench && !draft.is_shown() {
        return dialog("Share".into(), link, on_close);
    }
    let saved = match draft.is_shown() {
        true => Saved {
            link: session.present_entry().fragment,
            table: None,
            source: Some(draft.source.get()),
        },
        false => Saved::of(&page),
    };
    let command = page.experiment.command(&export::experiment_name(&saved));
    let save = button("Save the experiment", move || export::experiment(session, saved.clone()));
    if draft.is_shown() && !draft.is_on_stage() {
        let body = view! {
            {link}
            <p>"The text in the editor has not run. It is passed on as it stands, to send when you ask for help."</p>
            <div class="row">{save}</div>
        };
        return dialog("Share".into(), body.into_any(), on_close);
    }
    let summaries = move || {
        let results = computed
            .results
            .get()
            .filter(|results| results.experiment == *session.experiment.read())?;
        Some(export::summary_buttons(
            session,
            results.experiment.lab().id.to_string(),
            move |index| summary_row(&results, index),
        ))
    };
    let body = view! {
        {link}
        <h3>"Files"</h3>
        <div class="row">{summaries}{save}{file_button("Open one…", false)}</div>
        <p class="hint">"Each card’s ⋯ menu saves its draws as CSV. Point at any plot, or tab to it, for SVG and PNG."</p>
        <h3>"The same draws on the command line"</h3>
        {snippet("Command", move || command.clone())}
        <h3>"Embed in slides or a course page"</h3>
        {embedding(page)}
    };
    dialog("Share".into(), body.into_any(), on_close)
}

fn link(session: Session, draft: Draft) -> AnyView {
    let address = address::with_fragment(&session.present_entry().fragment);
    let warning = too_large(session, draft).map(|left_out| {
        let words = format!("The link holds the settings, but not {left_out}, which are too large for it. To pass on both, save the experiment.");
        view! { <p class="refusal" role="alert">{words}</p> }
    });
    view! { <div class="link-to-share">{copyable("Link", "Copy link", move || address.clone())}</div> {warning} }.into_any()
}

/// What the page's link has no room for.
fn too_large(session: Session, draft: Draft) -> Option<&'static str> {
    if draft.is_shown() {
        return (!own::link::fits(&draft.source.read())).then_some("the model and its data");
    }
    let is_on_stage = *session.route.read() == Route::Workbench;
    (is_on_stage && !session.experiment.read().posterior.fits_link()).then_some("the data")
}

fn summary_row(results: &Results, index: usize) -> Option<Summarise> {
    let runs = results
        .cards
        .iter()
        .filter_map(|card| Some((card, card.run.as_ref().ok().filter(|_| card.report.is_some())?)));
    let mut rows = runs.flat_map(|(card, run)| {
        let columns = 0..run.quantities.len();
        columns
            .filter(|&column| run.quantities[column].has_posterior())
            .map(move |column| (card, run, column))
    });
    let (card, run, column) = rows.nth(index)?;
    Some(Summarise {
        sampler: run.trial.sampler.spec(results.experiment.lab()),
        variable: run.variable_at(column),
        warmup: 0,
        exact: card.exact.get(&run.quantities[column].id).cloned(),
    })
}

pub fn snippet(label: &'static str, text: impl Fn() -> String + Send + Sync + 'static) -> AnyView {
    copyable(label, "Copy", text)
}

fn copyable(
    label: &'static str,
    action: &'static str,
    text: impl Fn() -> String + Send + Sync + 'static,
) -> AnyView {
    let (text, copied) = (Signal::derive(text), RwSignal::new(None));
    let copy = move |_| {
        spawn_local(async move {
            let text = text.get_untracked();
            copied.try_set(Some((copy_text(&text).await, text)));
        })
    };
    let caption = move || match copied.get().filter(|copy| copy.1 == text.get()) {
        None => action,
        Some((true, _)) => "Copied",
        Some(_) => "Select it to copy",
    };
    view! { <div class="snippet"><textarea readonly rows="3" aria-label=label prop:value=move || text.get()></textarea><button on:click=copy>{caption}</button></div> }.into_any()
}
