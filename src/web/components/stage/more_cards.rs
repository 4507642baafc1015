//! Says that the row has more cards than fit, and scrolls to them.

use super::Layout;
use crate::web::browser::use_measurements;
use leptos::{ev, html, prelude::*};

#[component]
pub fn MoreCards(row: NodeRef<html::Div>) -> impl IntoView {
    let (layout, size) = (expect_context::<Layout>(), use_measurements(row));
    // The cards that reach past the left edge, and past the right.
    let hidden = RwSignal::new([0, 0]);
    let count = move || {
        let Some(row) = row.try_get_untracked().flatten() else { return };
        let frame = row.get_bounding_client_rect();
        let cards =
            std::iter::successors(row.first_element_child(), |card| card.next_element_sibling());
        let boxes = Vec::from_iter(cards.map(|card| card.get_bounding_client_rect()));
        hidden.set([
            boxes.iter().filter(|card| card.left() < frame.left() - 2.0).count(),
            boxes.iter().filter(|card| card.right() > frame.right() + 2.0).count(),
        ]);
    };
    let listener = StoredValue::new_local(None);
    row.on_load(move |row| _ = listener.try_set_value(Some(row.on(ev::scroll, move |_| count()))));
    Effect::watch(
        move || (size.get(), layout.cards.get(), layout.parts.get()),
        move |_, _, _| request_animation_frame(count),
        true,
    );
    // At the end it goes back to the start.
    let scroll = move |_| {
        let Some(row) = row.get_untracked() else { return };
        let is_at_end = hidden.get_untracked()[1] == 0;
        row.set_scroll_left(if is_at_end {
            0
        } else {
            row.scroll_left() + row.client_width() * 2 / 3
        });
    };
    let text = move || match hidden.get() {
        [before, 0] => format!("‹ {before} more"),
        [_, after] => format!("{after} more ›"),
    };
    view! { <Show when=move || hidden.get() != [0, 0]><div class="more-cards"><button on:click=scroll>{text}</button></div></Show> }
}
