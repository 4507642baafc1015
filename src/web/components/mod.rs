//! The Leptos components. All are generic over a lab's description.

mod builder;
mod card;
mod controls;
mod data;
mod header;
mod knob;
mod live;
mod plane;
mod plot;
mod scores;
mod sidebar;
mod tabs;
mod transport;
mod workbench;

use super::{browser::theme::Theme, compute::Computed, player::Player, session::Session, worker};
use crate::web::memo::memo;
use leptos::prelude::*;

#[component]
pub fn App() -> impl IntoView {
    let (theme, session) = (Theme::provide(), Session::provide());
    let player = Player::provide(session, theme.reduces_motion);
    let is_limited = memo(move || session.view.read().switches.played_only);
    Computed::provide(
        session,
        Signal::derive(move || is_limited.get().then(|| player.played.get())),
    );
    worker::on_failure(move || {
        session.tell(
            "A background worker failed, and was restarted.",
            &["Your experiment is unchanged."],
        );
    });
    Effect::new(move || {
        document().set_title(&format!("{} · Mixwell", session.experiment.read().lab().name))
    });

    view! {
        <header::Header />
        <header::NoticeBar />
        <workbench::Workbench />
    }
}
