//! The `<iframe>` that puts the stage, or a part of it, in another page.

use super::{controls::Switch, share::snippet};
use crate::{
    engine::Knob,
    experiment::{
        framing::{Framing, PARTS},
        link::Page,
        tab::Tab,
    },
    plot::words::escaped,
    web::browser::{address, find_all},
};
use leptos::prelude::*;

pub fn embedding(page: Page) -> AnyView {
    if !page.experiment.posterior.fits_link() {
        return view! { <p>"These data are too large for a link, so they cannot be embedded."</p> }
            .into_any();
    }
    let (knobs, titles) = (knobs(&page), plot_titles(page.view.tab));
    let framing = RwSignal::new(Framing::embedding(&page.view, knobs.first()));
    let part = move |id: &str, label: &str| {
        let id = StoredValue::new(id.to_owned());
        let is_on = Signal::derive(move || framing.read().names(&id.read_value()));
        let on_toggle = move |is_on: bool| framing.write().include(&id.read_value(), is_on);
        view! { <Switch label is_on on_toggle /> }
    };
    let plot = move |label: String| {
        let title = StoredValue::new(label.clone());
        let is_on = Signal::derive(move || framing.read().names_panel(&title.read_value()));
        let on_toggle =
            move |is_on: bool| framing.write().include_panel(&title.read_value(), is_on);
        view! { <Switch label is_on on_toggle /> }
    };
    view! {
        <div class="row" role="group" aria-label="Parts">{PARTS.map(|(id, name)| part(id, name))}</div>
        <div class="row" role="group" aria-label="Plots">{titles.into_iter().map(plot).collect_view()}</div>
        <div class="row" role="group" aria-label="Sliders">{knobs.iter().map(|knob| part(&knob.id, &knob.label)).collect_view()}</div>
        {snippet("Snippet", move || frame(page.clone(), framing.get()))}
        <p class="hint">"Paste it as it is into Quarto, reveal.js or any HTML page. It pauses when out of view."</p>
    }.into_any()
}

fn knobs(Page { experiment, view }: &Page) -> Vec<Knob> {
    let mut knobs = experiment.knobs();
    if let Tab::Analysis(analysis) = view.tab {
        knobs.extend_from_slice(analysis.knobs);
    }
    knobs.retain(|knob| !knob.is_advanced || view.framing.names(&knob.id));
    knobs
}

/// Each as far as its first comma, which would end it in a link.
fn plot_titles(tab: Tab) -> Vec<String> {
    let panels = find_all("main .panel[aria-label]");
    let titles = panels
        .iter()
        .filter_map(|panel| Some(panel.get_attribute("aria-label")?.split(',').next()?.to_owned()));
    (tab == Tab::Draws).then(|| "Trace".into()).into_iter().chain(titles).collect()
}

fn frame(mut page: Page, framing: Framing) -> String {
    let height = if framing.names("plots") && framing.names("planes") { 820 } else { 560 };
    page.view.framing = framing;
    let source = escaped(&address::with_fragment(&page.link()));
    let name = escaped(&page.experiment.lab().name);
    format!(
        r#"<iframe src="{source}" title="Mixwell: {name}" width="100%" height="{height}" style="border: 0" allow="fullscreen" data-external="1"></iframe>"#
    )
}
