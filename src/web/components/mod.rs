//! The Leptos components. All are generic over a lab's description.

mod builder;
mod controls;
mod data;
mod embed;
mod export;
mod header;
mod import;
mod keys;
mod knob;
mod lesson;
mod menu;
mod pages;
mod panels;
mod plot;
mod reader;
mod reading;
mod share;
mod sheet;
mod stage;
mod studio;
mod verdict;
mod views;
mod waiting;

use super::{
    browser::theme::Theme, compute::Computed, draft::Draft, notebook::Notebook, opener::Opener,
    player::Player, route::Route, session::Session, worker,
};
use leptos::prelude::*;

#[component]
pub fn App() -> impl IntoView {
    let (theme, session) = (Theme::provide(), Session::provide());
    let player = Player::provide(session, theme.reduces_motion);
    let is_limited = Memo::new(move |_| session.view.read().switches.played_only);
    Computed::provide(
        session,
        Signal::derive(move || is_limited.get().then(|| player.played.get())),
    );
    worker::on_failure(move |cause| {
        let details = [cause.as_str(), "Your experiment is unchanged."];
        session.tell("A background worker failed, and was restarted.", &details);
    });
    Notebook::provide();
    let draft = Draft::provide(session);
    Opener::provide(session);
    keys::Keys::provide(session, player);
    let route = Memo::new(move |_| session.route.read().name());
    Effect::new(move |_| {
        let name = route.get().map_or_else(|| session.lab.read().name.clone(), Into::into);
        document().set_title(&format!("{name} · Mixwell"))
    });
    let page = move || {
        // The stage outlasts a change between routes that share it.
        route.with(|_| ());
        window().scroll_to_with_x_and_y(0.0, 0.0);
        match session.route.get_untracked() {
            Route::Workbench | Route::Drafting => bench(session, draft),
            Route::Mark => view! { <pages::mark::Mark /> }.into_any(),
            Route::Labs => view! { <pages::labs::Labs /> }.into_any(),
            Route::Diagnose(_) => view! { <pages::diagnose::Diagnose /> }.into_any(),
            _ => view! { <reader::Catalogue /> }.into_any(),
        }
    };

    view! {
        <header::Header />
        <header::NoticeBar />
        {page}
        <import::ImportDialog />
    }
}

/// The stage, with a lesson or the user's own model beside it.
fn bench(session: Session, draft: Draft) -> AnyView {
    let is_veiled = RwSignal::new(false);
    let is_drafting = Memo::new(move |_| *session.route.read() == Route::Drafting);
    let has_studio = move || {
        draft.is_shown() && (is_drafting.get() || session.view.read().framing.only.is_empty())
    };
    let empty = move || {
        let words = move || match (draft.fault(), draft.is_cancelled.get()) {
            (Some(_), _) => "It will run here once the mistake is mended.",
            (_, true) => "It will run here once it is compiled.",
            _ => "Compiling…",
        };
        view! { <main class="stage empty" aria-busy=move || draft.is_pending.get().to_string()><h1 class="unseen">"Your model"</h1>{words}</main> }
    };
    view! {
        <div class="bench">
            <lesson::Lesson is_veiled />
            <Show when=has_studio><studio::Studio /></Show>
            <Show when=move || !is_drafting.get() fallback=empty><stage::Stage is_veiled=is_veiled.read_only() /></Show>
        </div>
    }
    .into_any()
}
