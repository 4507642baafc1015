//! The Leptos components. All are generic over a lab's description.

mod builder;
mod controls;
mod data;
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
mod stage;
mod verdict;
mod views;

use super::{
    browser::theme::Theme, compute::Computed, notebook::Notebook, opener::Opener, player::Player,
    route::Route, session::Session, worker,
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
    Opener::provide(session);
    keys::Keys::provide(session, player);
    let route = Memo::new(move |_| session.route.read().name());
    Effect::new(move |_| {
        let name = route.get().map_or_else(|| session.lab.read().name.clone(), Into::into);
        document().set_title(&format!("{name} · Mixwell"))
    });
    let page = move || {
        route.track();
        window().scroll_to_with_x_and_y(0.0, 0.0);
        match session.route.get_untracked() {
            Route::Workbench => {
                let is_veiled = RwSignal::new(false);
                view! { <div class="bench"><lesson::Lesson is_veiled /><stage::Stage is_veiled=is_veiled.read_only() /></div> }.into_any()
            }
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
