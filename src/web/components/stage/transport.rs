//! The second band: the views, and play, pause, step and speed.

use super::Layout;
use crate::{
    experiment::tab::Tab,
    plot::number::{grouped, plain},
    web::{
        components::{controls::Select, views::results},
        compute::Computed,
        player::{Player, SPEEDS},
        session::Session,
    },
};
use leptos::prelude::*;

#[component]
pub fn Bar() -> impl IntoView {
    let (session, layout) = (expect_context::<Session>(), expect_context::<Layout>());
    let tabs = offered_tabs();
    let foremost = Memo::new(move |_| Tab::in_sight(&tabs.read()));
    let lesser = Memo::new(move |_| {
        Vec::from_iter(tabs.get().into_iter().filter(|tab| !foremost.read().contains(tab)))
    });
    let tab = move |tab: Tab| {
        let is_current = move || (session.view.read().tab == tab).to_string();
        view! {
            <button aria-pressed=is_current on:click=move |_| session.edit(|page| page.view.tab = tab)>
                {move || tab.name(&session.lab.read()).to_owned()}
            </button>
        }
    };
    view! {
        <div class="bar" hidden=layout.has(|parts| !parts.tabs && !parts.playback)>
            <Show when=layout.has(|parts| parts.tabs)>
                <nav class="tabs" aria-label="Views">
                    {move || foremost.get().into_iter().map(tab).collect_view()}
                    <Show when=move || !lesser.read().is_empty()><MoreViews tabs=lesser /></Show>
                </nav>
                <Show when=layout.has(|parts| parts.planes && parts.is_whole)><PlaneMenu /></Show>
                <Show when=move || !session.view.read().tab.is_of_model()><QuantityMenu /></Show>
                <ResultsActions />
            </Show>
            <Show when=layout.has(|parts| parts.playback)><Transport /></Show>
        </div>
    }
}

#[component]
pub fn ResultsActions() -> impl IntoView {
    let session = expect_context::<Session>();
    view! { <Show when=move || session.view.read().tab == Tab::Results>{untrack(results::actions)}</Show> }
}

/// It bears the name of the open view, if that is one of its own.
#[component]
fn MoreViews(tabs: Memo<Vec<Tab>>) -> impl IntoView {
    let session = expect_context::<Session>();
    let options = Signal::derive(move || {
        let option = |tab: Tab| (tab.id().into(), tab.name(&session.lab.read()).into());
        let prompt = (String::new(), "More".into());
        [prompt].into_iter().chain(tabs.get().into_iter().map(option)).collect()
    });
    let open = move || Some(session.view.read().tab).filter(|tab| tabs.read().contains(tab));
    let value = Signal::derive(move || open().map_or("", Tab::id).into());
    let on_pick = move |index: usize| {
        let tab = index.checked_sub(1).map_or(Tab::Draws, |place| tabs.read_untracked()[place]);
        session.edit(|page| page.view.tab = tab);
    };
    view! {
        <div class="more-views" class:open=move || open().is_some()>
            <Select label="More views" hide_label=true options value on_pick />
        </div>
    }
}

pub fn offered_tabs() -> Memo<Vec<Tab>> {
    let (session, computed) = (expect_context::<Session>(), expect_context::<Computed>());
    Memo::new(move |_| {
        let preview = computed.preview.get();
        Tab::offered_for(
            &session.experiment.read(),
            preview.as_ref().and_then(|preview| preview.outline.as_ref().ok()),
        )
    })
}

#[component]
pub fn QuantityMenu() -> impl IntoView {
    let (session, computed) = (expect_context::<Session>(), expect_context::<Computed>());
    let quantities = Memo::new(move |_| {
        computed.with_outline(|outline| outline.quantities.clone()).unwrap_or_default()
    });
    let options = Signal::derive(move || {
        quantities.get().into_iter().map(|quantity| (quantity.id, quantity.label)).collect()
    });
    let value = Signal::derive(move || session.view.read().quantity_id(&session.experiment.read()));
    let on_pick = move |index: usize| {
        session
            .edit(|page| page.view.quantity = Some(quantities.read_untracked()[index].id.clone()))
    };
    view! { <Select label="Show" options value on_pick /> }
}

#[component]
pub fn PlaneMenu() -> impl IntoView {
    let (session, computed) = (expect_context::<Session>(), expect_context::<Computed>());
    let planes = Memo::new(move |_| {
        computed.with_outline(|outline| outline.planes.clone()).unwrap_or_default()
    });
    let options = Signal::derive(move || {
        let all = &session.lab.read().engine.planes;
        planes
            .read()
            .iter()
            .filter_map(|&plane| all.get(plane))
            .map(|plane| (plane.id.to_string(), plane.name.to_string()))
            .collect()
    });
    let value = Signal::derive(move || {
        session.view.read().plane_text(&session.experiment.read()).id.to_string()
    });
    let on_pick =
        move |index: usize| session.edit(|page| page.view.plane = planes.read_untracked()[index]);
    let has_choice = move || planes.read().len() > 1;
    view! { <Show when=has_choice><Select label="Plane" options value on_pick /></Show> }
}

#[component]
pub fn SpeedMenu() -> impl IntoView {
    let player = expect_context::<Player>();
    let name = |speed: f64| {
        if speed.is_finite() { format!("{} steps/s", plain(speed)) } else { "flat out".into() }
    };
    let fixed =
        SPEEDS.into_iter().enumerate().map(|(place, speed)| (place.to_string(), name(speed)));
    let options =
        Signal::stored([("auto".into(), "auto".into())].into_iter().chain(fixed).collect());
    let value =
        Signal::derive(move || player.speed.get().map_or("auto".into(), |place| place.to_string()));
    view! { <Select label="Speed" options value on_pick=move |index: usize| player.speed.set(index.checked_sub(1)) /> }
}

#[component]
pub fn Transport() -> impl IntoView {
    let (player, layout) = (expect_context::<Player>(), expect_context::<Layout>());
    let counter = move || format!("iteration {}", grouped(player.current.get().0 as u64 + 1));
    view! {
        <div
            class="transport"
            role="group"
            aria-label="Playback"
            data-moving=move || player.is_moving.get().to_string()
            data-held=move || player.is_held.get().to_string()
        >
            <button title="Restart (R)" aria-label="Restart" on:click=move |_| player.restart()>"↺"</button>
            <button title="Step back (←)" aria-label="Step back" on:click=move |_| player.step_back()>"‹"</button>
            <button class="primary" title="Play or pause (space)" on:click=move |_| player.toggle()>
                {move || if player.is_playing.get() { "Pause" } else { "Play" }}
            </button>
            <button title="Step (→)" aria-label="Step" on:click=move |_| player.step()>"›"</button>
            <Show when=move || !layout.is_phone.get() || !layout.parts.get().is_whole><SpeedMenu /></Show>
            <span class="counter">{counter}</span>
        </div>
    }
}
