//! One card's growing trace.

use super::Layout;
use crate::{
    figures::{growing_trace, growing_trace::Window},
    plot::axis::Span,
    web::{
        components::plot::{Plot, drawn, overlay},
        compute::Computed,
        player::Player,
        session::Session,
    },
};
use leptos::prelude::*;

/// The axes that all traces share.
#[derive(Clone, Copy)]
pub struct Scale {
    window: Memo<Option<Window>>,
    span: Memo<Option<Span>>,
}

impl Scale {
    pub fn provide(session: Session, computed: Computed, layout: Layout) {
        let player = expect_context::<Player>();
        let window = Memo::new(move |_| {
            let (switches, has_playback) =
                (session.view.read().switches, layout.parts.get().playback);
            computed
                .with(|results| Window::new(results, switches, player.played.get(), has_playback))
        });
        let span =
            Memo::new(move |_| computed.with(|results| Some(window.get()?.scale(results)))?);
        provide_context(Self { window, span });
    }
}

#[component]
pub fn Trace(index: usize) -> impl IntoView {
    let (computed, player) = (expect_context::<Computed>(), expect_context::<Player>());
    let Scale { window, span } = expect_context();
    let figure = drawn(move || {
        computed.with(|results| {
            Some(growing_trace::backdrop(
                results,
                results.cards.get(index)?,
                &window.get()?,
                span.get()?,
            ))
        })?
    });
    let overlay = overlay(move |figure| {
        window
            .get()
            .map_or(Vec::new(), |window| growing_trace::line(figure, &window, player.played.get()))
    });
    view! { <Plot figure overlay /> }
}
