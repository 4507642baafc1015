//! What a phone has in place of the second band: a choice of rival, and sliders under the thumb.

use super::{
    Layout,
    card::LooseKnobs,
    question::model_knobs,
    setup::SetUpButton,
    transport::{QuantityMenu, ResultsActions, Transport, offered_tabs},
};
use crate::{
    plot::figure::Ink,
    web::{
        browser::theme::accent,
        components::{controls::Select, knob::Knobs},
        session::Session,
    },
};
use leptos::prelude::*;

#[component]
pub fn Rivals() -> impl IntoView {
    let (session, layout) = (expect_context::<Session>(), expect_context::<Layout>());
    let samplers = Memo::new(move |_| {
        let experiment = session.experiment.read();
        Vec::from_iter(
            experiment
                .series()
                .into_iter()
                .enumerate()
                .map(|(index, series)| (experiment.short_name(index), series)),
        )
    });
    let chips = move || {
        let chip = move |(index, (name, series))| {
            let is_chosen = move || layout.cards.read().contains(&index).to_string();
            view! {
                <button style=accent(Ink::Series(series)) aria-pressed=is_chosen on:click=move |_| session.edit(|page| page.view.rival = Some(index))>{name}</button>
            }
        };
        samplers.get().into_iter().enumerate().skip(1).map(chip).collect_view()
    };
    let has_choice = move || samplers.read().len() > 2 && layout.parts.get().cards;
    view! {
        <Show when=has_choice>
            <div class="rivals" role="group" aria-label=move || format!("{} against", samplers.read()[0].0)>
                <span aria-hidden="true">"against"</span>
                {chips}
            </div>
        </Show>
    }
}

#[component]
pub fn Dock() -> impl IntoView {
    let (session, layout) = (expect_context::<Session>(), expect_context::<Layout>());
    // More would leave the planes no room. The rest are under Set up.
    let of_model = Signal::derive(move || {
        Vec::from_iter(model_knobs(session).into_iter().take(if layout.parts.get().is_whole {
            1
        } else {
            usize::MAX
        }))
    });
    let tabs = offered_tabs();
    let options = Signal::derive(move || {
        tabs.read()
            .iter()
            .map(|tab| (tab.id().into(), tab.name(&session.lab.read()).into()))
            .collect()
    });
    let value = Signal::derive(move || session.view.read().tab.id().into());
    let on_pick =
        move |index: usize| session.edit(|page| page.view.tab = tabs.read_untracked()[index]);
    view! {
        <div class="dock knobs">
            <Show when=move || !session.view.read().tab.is_of_model()><LooseKnobs /></Show>
            <Knobs knobs=of_model />
        </div>
        <div class="bar">
            <Show when=layout.has(|parts| parts.playback)><Transport /></Show>
            <Show when=layout.has(|parts| parts.tabs)>
                <div class="view-menu"><Select label="View" hide_label=true options value on_pick /></div>
                <ResultsActions />
            </Show>
            <Show when=layout.has(|parts| parts.tabs && !parts.is_whole)><QuantityMenu /></Show>
            <Show when=layout.has(|parts| parts.is_whole)><SetUpButton /></Show>
        </div>
    }
}
