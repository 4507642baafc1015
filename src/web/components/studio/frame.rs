//! How the model shares the screen with its stage: by an edge that can be dragged, or on a phone by turns.

use crate::web::{browser::find, draft::Draft};
use leptos::{
    ev::{KeyboardEvent, PointerEvent},
    prelude::*,
};

/// In pixels, for an arrow key.
const STEP: f64 = 40.0;

/// The style sheet keeps the `width` within bounds. A double click gives the usual one back.
pub fn edge(width: RwSignal<Option<f64>>) -> AnyView {
    let bounds = || find(".studio").map(|studio| studio.get_bounding_client_rect());
    let grab = move |event: PointerEvent| {
        event.prevent_default();
        let _ = event_target::<web_sys::Element>(&event).set_pointer_capture(event.pointer_id());
    };
    let drag = move |event: PointerEvent| {
        if event_target::<web_sys::Element>(&event).has_pointer_capture(event.pointer_id()) {
            width.set(bounds().map(|studio| f64::from(event.client_x()) - studio.left()));
        }
    };
    let nudge = move |event: KeyboardEvent| {
        let step = match event.key().as_str() {
            "ArrowLeft" => -STEP,
            "ArrowRight" => STEP,
            _ => return,
        };
        event.stop_propagation();
        width.set(bounds().map(|studio| studio.width() + step));
    };
    view! {
        <button class="edge" aria-label="Width of the editor: drag, or use the arrow keys" on:pointerdown=grab on:pointermove=drag on:keydown=nudge on:dblclick=move |_| width.set(None)></button>
    }
    .into_any()
}

/// Only a phone shows them.
pub fn panes(Draft { is_in_front, .. }: Draft) -> AnyView {
    let pane = move |(is_model, name): (bool, &'static str)| {
        view! { <button aria-pressed=move || (is_in_front.get() == is_model).to_string() on:click=move |_| is_in_front.set(is_model)>{name}</button> }
    };
    view! { <nav class="tabs panes" aria-label="Model or results">{[(true, "The model"), (false, "Its results")].map(pane)}</nav> }.into_any()
}
