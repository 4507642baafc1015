//! A "⋯" button with a panel that drops from it.

use crate::web::browser::is_within;
use leptos::{ev::MouseEvent, html, prelude::*};

/// `id` must be the page's only one. A click on a button or a link in the panel closes it.
#[component]
pub fn Menu(
    #[prop(into)] id: String,
    #[prop(into)] label: Signal<String>,
    children: Children,
) -> impl IntoView {
    let (panel, place) = (NodeRef::<html::Div>::new(), RwSignal::new(String::new()));
    let drop_from = move |event: MouseEvent| {
        let button = event_target::<web_sys::Element>(&event).get_bounding_client_rect();
        place.set(format!("--right: {}px; --top: {}px", button.right(), button.bottom()));
    };
    let close = move |event: MouseEvent| {
        if let (Some(panel), true) =
            (panel.get_untracked(), is_within(&event, "a, button:not([aria-live])"))
        {
            let _ = panel.hide_popover();
        }
    };
    view! {
        <button class="more" aria-label=label popovertarget=id.clone() on:click=drop_from>"⋯"</button>
        <div class="menu" id=id popover="auto" node_ref=panel style=move || place.get() on:click=close>
            {children()}
        </div>
    }
}
