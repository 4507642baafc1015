//! The one screen that every lab uses, in three bands: the question, the views, and the race.

pub mod card;
mod comparison;
mod phone;
mod pictures;
mod plane;
mod question;
mod scores;
mod setup;
mod steps;
mod tour;
mod trace;
mod transport;

use super::{
    controls::button,
    views::{OtherView, cloud::Clouds},
};
use crate::report::results::Results;
use crate::{
    experiment::{parts::Parts, tab::Tab},
    web::{
        browser::use_media, compute::Computed, crowds::Crowds, player::Player, session::Session,
    },
};
use leptos::prelude::*;

/// What is on the stage.
#[derive(Clone, Copy)]
pub struct Layout {
    pub parts: Memo<Parts>,
    is_phone: ReadSignal<bool>,
    /// On a phone, the card that races the first.
    rival: RwSignal<usize>,
    /// The samplers whose cards are shown.
    cards: Memo<Vec<usize>>,
    is_setting_up: RwSignal<bool>,
    /// The caption of "Show me round" that is open.
    tour: RwSignal<Option<usize>>,
}

impl Layout {
    fn provide(session: Session, computed: Computed) -> Self {
        let parts = Memo::new(move |_| Parts::of(&session.view.read()));
        let (is_phone, rival) = (use_media("(width < 700px)"), RwSignal::new(1));
        // A new race opens against the sampler that shows its point. After that the choice is the user's.
        let race = Memo::new(move |_| {
            computed.with(|own| (own.experiment.posterior.lab.clone(), own.cards.len()))
        });
        let choose = move || computed.with(Results::best_rival).flatten().unwrap_or(1);
        Effect::watch(move || race.track(), move |_, _, _| rival.set(untrack(choose)), false);
        let cards = Memo::new(move |_| match session.experiment.read().samplers.len() {
            count @ 3.. if is_phone.get() => vec![0, rival.get().min(count - 1)],
            count => (0..count).collect(),
        });
        let layout = Self {
            parts,
            is_phone,
            rival,
            cards,
            is_setting_up: RwSignal::new(false),
            tour: RwSignal::new(None),
        };
        provide_context(layout);
        layout
    }

    /// For a `Show`.
    fn has(self, part: fn(Parts) -> bool) -> impl Fn() -> bool + Copy + Send + Sync + 'static {
        move || part(self.parts.get())
    }
}

/// While it `is_veiled`, it shows only the posterior and the samplers' names.
#[component]
pub fn Stage(is_veiled: ReadSignal<bool>) -> impl IntoView {
    let (session, computed) = (expect_context::<Session>(), expect_context::<Computed>());
    let layout = Layout::provide(session, computed);
    Clouds::provide(session, computed);
    let has_crowds = Memo::new(move |_| match (layout.parts.get(), session.view.read().tab) {
        (_, Tab::Cloud) => false,
        (parts, tab) => parts.planes || (parts.is_whole && tab == Tab::WorkingPrior),
    });
    let crowds = Crowds::provide(computed, expect_context::<Player>(), has_crowds);
    trace::Scale::provide(session, computed, layout);

    let cards = Memo::new(move |_| (session.lab.read().id.clone(), layout.cards.get()));
    let cards = move || {
        cards.get().1.into_iter().map(|index| view! { <card::Card index /> }).collect_view()
    };
    let refusal = move || {
        computed
            .refusal
            .get()
            .map(|own| view! { <p class="refusal" role="alert">{own.message}</p> })
    };
    view! {
        <main
            class="stage"
            class:veiled=move || is_veiled.get()
            class:framed=layout.has(|parts| !parts.is_whole)
            aria-busy=move || computed.is_stale.get().to_string()
            data-pending=move || crowds.is_pending.get().to_string()
            data-tour=move || layout.tour.get().map(tour::subject)
        >
            <Progress />
            <div class="contents" inert=move || is_veiled.get()>
                <question::Question />
                <Show when=move || !layout.is_phone.get()><transport::Bar /></Show>
                <Show when=move || layout.is_phone.get()><phone::Rivals /></Show>
                {refusal}
                <div
                    class="race"
                    class:keys=layout.has(|parts| !parts.has_plots())
                    hidden=layout.has(|parts| !parts.cards)
                    style:--count=move || layout.cards.read().len().to_string()
                >
                    <div class="cards" class:lanes=layout.has(|parts| parts.traces && !parts.planes && !parts.pictures)>
                        <Show when=layout.has(|parts| parts.cards)>{cards}</Show>
                    </div>
                    <Show when=layout.has(|parts| parts.comparison)><comparison::Comparison /></Show>
                </div>
                <Show when=layout.has(|parts| parts.view)><OtherView /></Show>
                <Show when=move || layout.is_phone.get()><phone::Dock /></Show>
                <Show when=move || layout.is_setting_up.get()><setup::Drawer /></Show>
            </div>
            <tour::Tour />
        </main>
    }
}

/// A line across the top and a way out, both of which the style sheet shows only after a while.
#[component]
fn Progress() -> impl IntoView {
    let (session, computed) = (expect_context::<Session>(), expect_context::<Computed>());
    let done = move || computed.progress.get().unwrap_or(0.0);
    let cancel = move || {
        if let Some(old) = computed.results.get_untracked() {
            session.edit(|page| page.experiment = old.experiment.clone());
        }
    };
    view! {
        <div class="progress" style:--done=move || done().to_string()></div>
        <Show when=move || computed.is_stale.get() && computed.results.read().is_some()>
            <div class="row waiting">
                {move || format!("Sampling: {:.0} %", (100.0 * done()).floor())} {button("Cancel", cancel)}
            </div>
        </Show>
    }
}
