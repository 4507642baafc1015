//! The dialog for taking an experiment elsewhere: as files, as a command, or in a frame.

use super::{
    controls::{Switch, button, dialog, file_button},
    export,
};
use crate::{
    data::Variable,
    experiment::{
        framing::{Framing, PARTS},
        link::Page,
        tab::Tab,
    },
    export::escaped,
    report::results::Results,
    web::{
        browser::{address, copy_text, find_all},
        compute::Computed,
        draft::Draft,
        session::Session,
        worker::file_jobs::Summarise,
    },
};
use leptos::{prelude::*, task::spawn_local};

pub fn share(on_close: Callback<()>) -> AnyView {
    let (session, computed) = (expect_context::<Session>(), expect_context::<Computed>());
    let page = session.page.get_untracked();
    let command = page.experiment.command(&export::experiment_name(session));
    let draft = expect_context::<Draft>();
    let is_behind = draft.is_shown() && (draft.fault().is_some() || draft.is_behind.get());
    let summaries = move || {
        let results =
            computed.results.get().filter(|own| own.experiment == *session.experiment.read())?;
        Some(export::summary_buttons(
            session,
            results.experiment.lab().id.to_string(),
            move |index| summary_row(&results, index),
        ))
    };
    let body = view! {
        {is_behind.then(|| view! { <p class="refusal">"The text in the editor does not run yet, so all of this is of the last model that did."</p> })}
        <h3>"Files"</h3>
        <div class="row">{summaries}{button("Save the experiment", move || export::experiment(session))}{file_button("Open one…", false)}</div>
        <p class="hint">"Each card’s ⋯ menu saves its draws as CSV. Point at any plot, or tab to it, for SVG and PNG."</p>
        <h3>"The same draws on the command line"</h3>
        {snippet("Command", move || command.clone())}
        <h3>"Embed in slides or a course page"</h3>
        {embedding(page)}
    };
    dialog("Share".into(), body.into_any(), on_close)
}

fn summary_row(results: &Results, index: usize) -> Option<Summarise> {
    let runs = results
        .cards
        .iter()
        .filter_map(|card| Some((card, card.run.as_ref().ok().filter(|_| card.report.is_some())?)));
    let mut rows = runs.flat_map(|(card, run)| {
        run.quantities.iter().filter(|own| own.has_posterior()).map(move |own| (card, run, &own.id))
    });
    let (card, run, id) = rows.nth(index)?;
    Some(Summarise {
        sampler: run.trial.sampler.spec(results.experiment.lab()),
        variable: Variable::new(id, run.kept(id).into_iter().map(<[f64]>::to_vec).collect()),
        warmup: 0,
        exact: card.exact.get(id).cloned(),
    })
}

fn embedding(page: Page) -> AnyView {
    if !page.experiment.posterior.fits_link() {
        return view! { <p>"These data are too large for a link, so they cannot be embedded."</p> }
            .into_any();
    }
    let mut knobs = page.experiment.knobs();
    knobs.extend_from_slice(if let Tab::Analysis(analysis) = page.view.tab {
        analysis.knobs
    } else {
        &[]
    });
    knobs.retain(|knob| !knob.is_advanced);
    let titles = find_all("main .panel[aria-label]").into_iter().filter_map(|panel| {
        Some(panel.get_attribute("aria-label")?.split(", ").next()?.to_owned())
    });
    let titles = Vec::from_iter(
        (page.view.tab == Tab::Draws).then(|| "Trace".into()).into_iter().chain(titles),
    );
    let usual =
        ["planes", "scores", "playback"].into_iter().chain(knobs.first().map(|knob| &*knob.id));
    let (only, panels) =
        (RwSignal::new(Vec::from_iter(usual.map(String::from))), RwSignal::new(Vec::new()));
    let switch = |chosen: RwSignal<Vec<String>>, id: String, label: String| {
        let own = id.clone();
        let on_toggle = move |is_on: bool| {
            if is_on {
                chosen.write().push(own.clone())
            } else {
                chosen.write().retain(|other| *other != own)
            }
        };
        view! { <Switch label is_on=Signal::derive(move || chosen.read().contains(&id)) on_toggle /> }
    };
    let parts = PARTS
        .into_iter()
        .filter(|own| own.0 != "plots")
        .map(|(id, name)| switch(only, id.into(), name.into()));
    let frame = move || {
        let (mut page, mut only, panels) = (page.clone(), only.get(), panels.get());
        only.extend(
            (!panels.is_empty() || only.iter().any(|own| own == "tabs")).then(|| "plots".into()),
        );
        let height = 560 + if only.iter().any(|own| own == "plots") { 260 } else { 0 };
        page.view.framing = Framing { only, panels, is_embedded: true, ..Framing::default() };
        let (source, name) = (
            address::with_fragment(&page.link()).replace('&', "&amp;"),
            escaped(&page.experiment.lab().name),
        );
        format!(
            r#"<iframe src="{source}" title="Mixwell: {name}" width="100%" height="{height}" style="border: 0" allow="fullscreen" data-external="1"></iframe>"#
        )
    };
    view! {
        <div class="row" role="group" aria-label="Parts">{parts.collect_view()}</div>
        <div class="row" role="group" aria-label="Plots">{titles.into_iter().map(|title| switch(panels, title.split(',').next().unwrap_or_default().into(), title)).collect_view()}</div>
        <div class="row" role="group" aria-label="Sliders">{knobs.iter().map(|knob| switch(only, knob.id.to_string(), knob.label.to_string())).collect_view()}</div>
        {snippet("Snippet", frame)}
        <p class="hint">"Paste it as it is into Quarto, reveal.js or any HTML page. It pauses when out of view."</p>
    }.into_any()
}

pub fn snippet(label: &'static str, text: impl Fn() -> String + Send + Sync + 'static) -> AnyView {
    let (text, copied) = (Signal::derive(text), RwSignal::new(None));
    let copy = move |_| {
        spawn_local(async move {
            let text = text.get_untracked();
            copied.try_set(Some((copy_text(&text).await, text)));
        })
    };
    let caption = move || match copied.get().filter(|own| own.1 == text.get()) {
        None => "Copy",
        Some((true, _)) => "Copied",
        Some(_) => "Select it to copy",
    };
    view! { <div class="snippet"><textarea readonly rows="3" aria-label=label prop:value=move || text.get()></textarea><button on:click=copy>{caption}</button></div> }.into_any()
}
