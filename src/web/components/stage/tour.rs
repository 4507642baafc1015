//! "Show me round": a few captions on the live front page. It opens only when asked.

use super::Layout;
use crate::web::{player::Player, session::Session};
use leptos::{html, prelude::*};

/// The part that the style sheet outlines, and what to say of it.
const CAPTIONS: [(&str, &str); 6] = [
    (
        "data",
        "We want the scale σ² of these measurements. That is easy if each has a weight, so the samplers make the weights up, draw σ², and repeat.",
    ),
    (
        "planes",
        "Each dot is one chain. It moves up or down when it draws the weights, and across when it draws σ². The grey ridge is where it should end up.",
    ),
    (
        "first",
        "Standard can only move across on the level, and the ridge is slanted. So it shuffles, and its crowd arrives last.",
    ),
    (
        "slider",
        "Drag α. It turns the line that this sampler moves along. At the mark, the line lies close to the ridge, and each step goes furthest.",
    ),
    (
        "comparison",
        "A slow chain remembers where it was. The lower its curve here, the more each of its draws is worth.",
    ),
    (
        "none",
        "That is the whole idea: the same answer by a better road. The course builds it up from a single step.",
    ),
];

pub fn subject(caption: usize) -> &'static str {
    CAPTIONS[caption].0
}

#[component]
pub fn Tour() -> impl IntoView {
    let (layout, player) = (expect_context::<Layout>(), expect_context::<Player>());
    let (tour, next) = (layout.tour, NodeRef::<html::Button>::new());
    let place = move || tour.get().unwrap_or(0);
    let go = move |to: usize| {
        tour.set(Some(to));
        player.open();
    };
    Effect::new(move |_| next.get().map(|next| next.focus().is_ok()));
    let session = expect_context::<Session>();
    Effect::watch(
        move || (session.lab.get(), layout.parts.get()),
        move |_, _, _| tour.set(None),
        false,
    );
    let course = || view! { <a class="button primary" href="#/lessons">"Start the course"</a> };
    view! {
        <Show when=move || tour.read().is_some()>
            <section class="tour" aria-label="Show me round">
                <p aria-live="polite">{move || CAPTIONS[place()].1}</p>
                <div class="row">
                    <span class="hint">{move || format!("{} of {}", place() + 1, CAPTIONS.len())}</span>
                    <button class="dismiss" on:click=move |_| tour.set(None)>"Close"</button>
                    <button disabled=move || place() == 0 on:click=move |_| go(place() - 1)>"Back"</button>
                    <Show when=move || CAPTIONS.get(place() + 1).is_some() fallback=course>
                        <button class="primary" node_ref=next on:click=move |_| go(place() + 1)>"Next"</button>
                    </Show>
                </div>
            </section>
        </Show>
    }
}
