//! The one screen that every lab uses.

use super::live::{each, live, part};
use super::{
    card::Card,
    controls::{Select, button},
    keys::Keys,
    sidebar::Sidebar,
    strip::Strip,
    tabs::{Tabs, cloud::Clouds},
    transport::Transport,
};
use crate::web::memo::memo;
use crate::{
    engine::Lab,
    experiment::{framing::PARTS, results::Results},
    web::{compute::Computed, session::Session},
};
use leptos::prelude::*;

#[component]
pub fn Workbench() -> impl IntoView {
    let (session, computed) = (expect_context::<Session>(), expect_context::<Computed>());
    Clouds::provide(session, computed);
    let lab = memo(move || session.experiment.read().lab());
    let cards = memo(move || computed.with(|results| results.cards.len()).unwrap_or(0));
    let is_busy = memo(move || computed.progress.read().is_some());
    let ranking = move || computed.with(Results::ranking).flatten();
    let is_presenting = expect_context::<Keys>().is_presenting;
    let is_whole =
        memo(move || session.view.read().framing.only.is_empty() && !is_presenting.get());
    let has_plots = memo(move || session.shows("plots"));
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
        <div class="row waiting">{part(move || format!("Sampling: {} %", (100.0 * computed.progress.get().unwrap_or(1.0)) as usize))}{button("Cancel", cancel)}</div>
    })
    };
    view! {
        <main class=live(move || if is_whole.get() { "workbench" } else { "workbench spare" }.to_owned()) data-hidden=live(hidden) aria-busy=live(move || is_busy.get().to_string())>
            <div class="progress" style=live(move || format!("--done: {}", computed.progress.get().unwrap_or(0.0)))></div>
            <div class="race">
                {part(move || view! { <Heading lab=lab.get() /> })}
                {part(move || (!is_whole.get()).then(|| view! { <Strip /> }))}
                {part(waiting)}
                {part(move || computed.refusal.get().map(|refusal| view! { <p class="refusal" role="alert">{refusal.message}</p> }))}
                <div class="cards" style=live(move || format!("--count: {}", cards.get()))>
                    {part(move || each((0..cards.get()).map(|index| view! { <Card index /> })))}
                </div>
                <p class="ranking">{part(ranking)}</p>
                <Transport />
            </div>
            {part(move || is_whole.get().then(|| view! { <Sidebar lab=lab.get() /> }))}
            {part(move || has_plots.get().then(|| view! { <Tabs /> }))}
            <style>{part(move || panel_rule(&session.view.read().framing.panels))}</style>
        </main>
    }
}

#[component]
fn Heading(lab: &'static Lab) -> impl IntoView {
    let session = expect_context::<Session>();
    let planes = memo(move || session.experiment.read().planes());
    let chooser = move || {
        let options = Signal::derive(move || {
            planes.read().iter().map(|(_, plane)| (plane.id.into(), plane.name.into())).collect()
        });
        let value = Signal::derive(move || {
            (lab.engine.planes)().get(session.view.read().plane).map_or("", |plane| plane.id).into()
        });
        let on_pick = move |index: usize| {
            session.edit(|page| page.view.plane = planes.read_untracked()[index].0)
        };
        (planes.read().len() > 1).then(|| view! { <Select label="Plane" options value on_pick /> })
    };
    view! {
        <div class="heading">
            <div><h1>{lab.headline}</h1><p>{lab.invitation}</p></div>
            {part(chooser)}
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
