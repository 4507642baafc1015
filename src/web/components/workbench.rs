//! The one screen that every lab uses.

use super::{
    card::Card,
    controls::{Select, button},
    keys::Keys,
    sidebar::Sidebar,
    strip::Strip,
    tabs::{Tabs, cloud::Clouds},
    transport::Transport,
};
use crate::{
    engine::Lab,
    experiment::framing::PARTS,
    report::results::Results,
    web::{compute::Computed, session::Session},
};
use leptos::prelude::*;
use std::sync::Arc;

#[component]
pub fn Workbench() -> impl IntoView {
    let (session, computed) = (expect_context::<Session>(), expect_context::<Computed>());
    Clouds::provide(session, computed);
    let lab = session.lab;
    let cards = Memo::new(move |_| computed.with(|results| results.cards.len()).unwrap_or(0));
    let is_busy = computed.is_stale;
    let ranking = move || computed.with(Results::ranking).flatten();
    let is_presenting = expect_context::<Keys>().is_presenting;
    let is_whole =
        Memo::new(move |_| session.view.read().framing.only.is_empty() && !is_presenting.get());
    let has_plots = Memo::new(move |_| session.shows("plots"));
    // The style sheet hides the parts that are listed here.
    let hidden = move || {
        Vec::from_iter(PARTS.iter().map(|part| part.0).filter(|id| !session.shows(id))).join(" ")
    };
    let cancel = move || {
        computed
            .with(|results| results.experiment.clone())
            .into_iter()
            .for_each(|old| session.edit(|page| page.experiment = old))
    };
    let waiting = move || {
        (is_busy.get() && cards.get() > 0).then(|| view! {
        <div class="row waiting">{move || format!("Sampling: {} %", (100.0 * computed.progress.get().unwrap_or(1.0)) as usize)}{button("Cancel", cancel)}</div>
    })
    };
    view! {
        <main class={move || if is_whole.get() { "workbench" } else { "workbench spare" }.to_owned()} data-hidden=hidden aria-busy=move || is_busy.get().to_string()>
            <div class="progress" style=move || format!("--done: {}", computed.progress.get().unwrap_or(0.0))></div>
            <div class="race">
                {move || view! { <Heading lab=lab.get() /> }}
                {move || (!is_whole.get()).then(|| view! { <Strip /> })}
                {waiting}
                {move || computed.refusal.get().map(|refusal| view! { <p class="refusal" role="alert">{refusal.message}</p> })}
                <div class="cards" style=move || format!("--count: {}", cards.get())>
                    {move || (0..cards.get()).map(|index| view! { <Card index /> }).collect_view()}
                </div>
                <p class="ranking">{ranking}</p>
                <Transport />
            </div>
            {move || is_whole.get().then(|| view! { <Sidebar lab=lab.get() /> })}
            {move || has_plots.get().then(|| view! { <Tabs /> })}
            <style>{move || panel_rule(&session.view.read().framing.panels)}</style>
        </main>
    }
}

#[component]
fn Heading(lab: Arc<Lab>) -> impl IntoView {
    let session = expect_context::<Session>();
    let planes = Memo::new(move |_| session.experiment.read().planes());
    let chooser = move || {
        let options = Signal::derive(move || {
            planes
                .read()
                .iter()
                .map(|(_, plane)| (plane.id.to_string(), plane.name.to_string()))
                .collect()
        });
        let value = Signal::derive(move || {
            session.view.read().plane_text(&session.experiment.read()).id.to_string()
        });
        let on_pick = move |index: usize| {
            session.edit(|page| page.view.plane = planes.read_untracked()[index].0)
        };
        (planes.read().len() > 1).then(|| view! { <Select label="Plane" options value on_pick /> })
    };
    view! {
        <div class="heading">
            <div><h1>{lab.headline.clone()}</h1><p>{lab.invitation.clone()}</p></div>
            {chooser}
        </div>
    }
}

/// Hides the panels whose titles begin in none of these ways.
fn panel_rule(beginnings: &[String]) -> String {
    let selector = |text: &String| {
        format!(
            "[aria-label^=\"{}\" i]",
            text.replace(|own: char| own.is_control() || "\"\\".contains(own), "")
        )
    };
    let wanted = Vec::from_iter(beginnings.iter().map(selector)).join(", ");
    if wanted.is_empty() {
        wanted
    } else {
        format!(".views .panel:not({wanted}) {{ display: none }}")
    }
}
