//! The one screen that every lab uses, in three bands: the question, the views, and the race.

pub mod card;
mod comparison;
mod more_cards;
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
    views::{OtherView, cloud::Clouds},
    waiting::{Waiting, after_sampling},
};
use crate::{
    experiment::{link::Page, parts::Parts, tab::Tab},
    web::{
        browser::use_media,
        compute::Computed,
        crowds::Crowds,
        draft::Draft,
        inference::Inference,
        player::Player,
        session::{Race, Session},
    },
};
use leptos::prelude::*;

/// What is on the stage.
#[derive(Clone, Copy)]
pub struct Layout {
    pub parts: Memo<Parts>,
    is_phone: ReadSignal<bool>,
    /// The samplers whose cards are shown.
    cards: Memo<Vec<usize>>,
    is_setting_up: RwSignal<bool>,
    /// The caption of "Show me round" that is open.
    tour: RwSignal<Option<usize>>,
}

impl Layout {
    fn provide(session: Session, computed: Computed) -> Self {
        let parts = Memo::new(move |_| Parts::of(&session.view.read()));
        let is_phone = use_media("(width < 700px)");
        // A race opens against the best rival, and keeps it while the sliders move.
        let best = Memo::new(move |before: Option<&(Race, Option<usize>)>| {
            let race = session.race.get();
            let kept = before.filter(|earlier| earlier.0 == race).and_then(|earlier| earlier.1);
            (race, kept.or_else(|| computed.with(|results| results.ranking().best_rival())?))
        });
        let rival = move || session.view.read().rival.or_else(|| best.get().1).unwrap_or(1);
        let cards = Memo::new(move |_| match session.experiment.read().samplers.len() {
            count @ 3.. if is_phone.get() => vec![0, rival().min(count - 1)],
            count => (0..count).collect(),
        });
        let layout = Self {
            parts,
            is_phone,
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
    let (player, draft) = (expect_context::<Player>(), expect_context::<Draft>());
    let clouds = Clouds::provide(session, computed).0;
    let has_crowds = Memo::new(move |_| match (layout.parts.get(), session.view.read().tab) {
        (_, Tab::Cloud) => false,
        (parts, tab) => parts.planes || (parts.is_whole && tab == Tab::WorkingPrior),
    });
    let crowds = Crowds::provide(session, computed.since_outset(), player, has_crowds);
    // The clock waits while there is nothing to see, and at its own pace for the crowds too.
    Effect::new(move |_| {
        let has_scene = match session.view.read().tab {
            Tab::Cloud => clouds.with(|_, _| ()).is_some(),
            _ => computed.since_outset().results.read().is_some(),
        };
        player.is_held.set(!has_scene || (player.speed.read().is_none() && !crowds.is_ready.get()));
    });
    Inference::provide(session, computed);
    trace::Scale::provide(session, computed, layout);

    let cards = Memo::new(move |_| (session.lab.read().id.clone(), layout.cards.get()));
    let cards = move || {
        cards.get().1.into_iter().map(|index| view! { <card::Card index /> }).collect_view()
    };
    let row = NodeRef::new();
    let refusal = move || {
        computed
            .refusal
            .get()
            .filter(|_| !draft.is_behind.get())
            .map(|refusal| view! { <p class="refusal" role="alert">{refusal.message}" "{move || unwatching(computed, draft)}</p> })
    };
    view! {
        <main
            class="stage"
            class:veiled=move || is_veiled.get()
            class:framed=layout.has(|parts| !parts.is_whole)
            aria-busy=move || computed.is_stale.get().to_string()
            data-pending=move || (crowds.is_pending.get() || clouds.task.is_pending.get()).to_string()
            data-tour=move || layout.tour.get().map(tour::subject)
        >
            <Progress />
            <Show when=move || session.view.read().tab == Tab::Cloud>{after_sampling(vec![clouds.task], "Releasing the cloud…")}</Show>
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
                    <more_cards::MoreCards row />
                    <div class="cards" node_ref=row class:lanes=layout.has(|parts| parts.traces && !parts.planes && !parts.pictures)>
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

/// The way out of a run that is too large for what it watches.
fn unwatching(computed: Computed, draft: Draft) -> Option<AnyView> {
    let preview = computed.preview.get()?;
    let excess = preview.check_memory(&preview.request.experiment.schedule).err();
    let excess = excess.filter(|excess| !excess.culprits.is_empty())?;
    let words = format!("Stop watching {}", excess.culprits_in_words());
    let unwatch = move |_| draft.edit(|source| source.monitor = excess.lighter(&source.monitor));
    Some(view! { <button on:click=unwatch>{words}</button> }.into_any())
}

/// A line across the top and a way out, both of which the style sheet shows only after a while.
#[component]
fn Progress() -> impl IntoView {
    let (session, computed) = (expect_context::<Session>(), expect_context::<Computed>());
    let done = move || computed.progress.get();
    let doing = Signal::derive(move || {
        let what =
            if computed.lead.read().is_some() { "Racing the other samplers" } else { "Sampling" };
        format!("{what}: {:.0} %", (100.0 * done()).floor())
    });
    // Results that are still on the stage get back the knobs that they were made with.
    let undo = Callback::new(move |()| {
        // Results has its answer by then, which must not be taken back.
        let old =
            computed.results.get_untracked().filter(|_| computed.lead.read_untracked().is_none());
        let Some(old) = old else { return false };
        session.edit(|Page { experiment, view }| {
            *experiment = old.experiment.clone();
            view.plane = old.plane;
            if view.quantity_id(experiment) != old.quantity.id {
                view.quantity = Some(old.quantity.id.clone());
            }
        });
        true
    });
    view! {
        <div class="progress" style:--done=move || done().to_string()></div>
        <Waiting tasks=computed.tasks.into() doing undo />
    }
}
