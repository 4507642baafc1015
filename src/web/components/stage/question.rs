//! The first band: the question, what is happening now, the data, and the model's knobs.

use super::setup::open_example;
use super::{Layout, card::LooseKnobs, pictures::Film, setup::SetUpButton};
use crate::{
    engine::{Knob, Text, analysis::Prompt},
    experiment::{framing::Framing, link::Page, tab::Tab},
    labs::LABS,
    run::snapshot::Subject,
    web::{
        browser::address,
        components::{
            builder::Builders,
            data::{DataEditor, DataMenu},
            knob::{Knobs, Owner, staged},
            views::results,
        },
        compute::Computed,
        crowds::Crowds,
        player::Player,
        session::Session,
    },
};
use leptos::prelude::*;

/// The model's other knobs are in the drawer.
const MOST_KNOBS: usize = 3;

#[derive(Clone, PartialEq)]
struct Words {
    headline: Text,
    invitation: Text,
}

#[component]
pub fn Question() -> impl IntoView {
    let (session, layout) = (expect_context::<Session>(), expect_context::<Layout>());
    let is_whole = layout.has(|parts| parts.is_whole);
    let is_wide = move || !layout.is_phone.get();
    let names = move |id| session.view.read().framing.names(id);
    let has_data = move || {
        !session.lab.read().data_sets.is_empty() && (names("data") || (is_whole() && is_wide()))
    };
    let knobs = Signal::derive(move || if is_wide() { model_knobs(session) } else { Vec::new() });
    let has_loose_knobs = move || is_wide() && !is_whole() && !layout.parts.get().cards;
    let is_results = Memo::new(move |_| session.view.read().tab == Tab::Results);
    let opening = Memo::new(move |_| Page::opening(&session.lab.read()).view.tab);
    let words = Memo::new(move |_| {
        let (lab, tab) = (session.lab.read(), session.view.read().tab);
        if tab == opening.get() {
            return Words { headline: lab.headline.clone(), invitation: lab.invitation.clone() };
        }
        let Prompt { headline, invitation } = tab.prompt();
        Words { headline: headline.into(), invitation: invitation.into() }
    });
    let heading = move || {
        if is_results.get() {
            return untrack(results::heading);
        }
        view! {
            <h1>{move || words.get().headline}</h1>
            <Show when=layout.has(|parts| parts.heading)><Story words /></Show>
        }
        .into_any()
    };
    view! {
        <div class="question">
            <div class="heading" class:unseen=layout.has(|parts| !parts.heading)>
                {heading}
            </div>
            <Show when=move || is_whole() && is_wide()><Data /></Show>
            <div class="knobs">
                <Show when=has_data><DataMenu /></Show>
                <Knobs knobs />
                <Show when=has_loose_knobs><LooseKnobs /></Show>
            </div>
            <Show when=move || is_whole() && is_wide()><SetUpButton /></Show>
            <Show when=move || has_data() && !is_whole()><DataEditor /></Show>
            <Show when=move || names("builder")><div class="building"><Builders /></div></Show>
            <Show when=move || !is_whole()><WholeLink /></Show>
        </div>
    }
}

pub fn model_knobs(session: Session) -> Vec<(Knob, Owner)> {
    let framing = &session.view.read().framing;
    let knobs = staged(session.experiment.read().posterior.knobs(), framing).into_iter();
    let most = if framing.only.is_empty() { MOST_KNOBS } else { usize::MAX };
    knobs.take(most).map(|knob| (knob, Owner::Posterior)).collect()
}

/// One computed sentence, and something to do next.
#[component]
fn Story(words: Memo<Words>) -> impl IntoView {
    let (session, computed, layout) =
        (expect_context::<Session>(), expect_context::<Computed>(), expect_context::<Layout>());
    let (crowds, player) = (expect_context::<Crowds>(), expect_context::<Player>());
    let told = Memo::new(move |_| {
        let parts = layout.parts.get();
        let of_crowds =
            crowds.story().filter(|_| parts.planes && session.view.read().tab != Tab::Cloud);
        let ranking = || {
            computed
                .with(|results| results.ranking().sentence())
                .flatten()
                .filter(|_| parts.has_plots())
        };
        of_crowds.unwrap_or_else(|| {
            (ranking().unwrap_or_else(|| words.read().invitation.to_string()), false)
        })
    });
    let has_tour = move || {
        *session.lab.read() == LABS[0] && layout.parts.get().is_whole && layout.parts.get().traces
    };
    let is_whole_race = move || layout.parts.get().is_whole && session.view.read().tab.is_race();
    let featured = move || {
        let lab = session.lab.read();
        let index =
            lab.examples.iter().position(|example| example.is_featured && is_whole_race())?;
        let title = format!("Try “{}”", lab.examples[index].name);
        Some(
            view! { <button class="link" on:click=move |_| open_example(session, index)>{title}</button> },
        )
    };
    view! {
        <p class="story">
            <span>{move || told.get().0}</span> " "
            <Show when=move || told.read().1>
                <button class="link" on:click=move |_| player.release_again()>"Release them again"</button> " "
            </Show>
            {featured}
            <Show when=has_tour>
                <button class="link" on:click=move |_| layout.tour.set(Some(0))>"Show me round"</button>
            </Show>
        </p>
    }
}

/// The data, with the first chain's missing data on them.
#[component]
fn Data() -> impl IntoView {
    let film = Film::follow(0, Subject::Inset);
    let caption = Memo::new(move |_| film.description(0));
    view! {
        <figure class="inset">
            <Show when=move || caption.read().is_some()>
                <figcaption aria-hidden="true">{caption}</figcaption>
                {film.plot(0, true)}
            </Show>
        </figure>
    }
}

#[component]
fn WholeLink() -> impl IntoView {
    let session = expect_context::<Session>();
    let whole = move || {
        let mut page = Page { experiment: session.experiment.get(), view: session.view.get() };
        page.view.framing = Framing::default();
        address::with_fragment(&page.link())
    };
    let target = move || session.view.read().framing.is_embedded.then_some("_blank");
    view! { <a class="hint whole" href=whole target=target>"Open in the full workbench"</a> }
}
