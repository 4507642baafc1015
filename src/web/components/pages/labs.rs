//! Every lab, with a picture and its question, grouped by idea.

use crate::{
    engine::{Idea, Lab},
    experiment::{Posterior, portrait::Portrait},
    labs::LABS,
    web::{
        components::{
            live::each,
            plot::{Plot, drawn},
        },
        follow::follow,
        worker::{Job, Priority},
    },
};
use leptos::prelude::*;

#[component]
pub fn Labs() -> impl IntoView {
    let group = |(idea, name): (Idea, &'static str)| {
        let tiles = LABS.iter().copied().filter(|lab| lab.idea == idea).map(tile);
        view! { <section><h2>{name}</h2><ul class="tiles">{each(tiles)}</ul></section> }
    };
    view! { <main class="page"><h1>"Labs"</h1>{each(Idea::ALL.map(group))}</main> }
}

fn tile(lab: &'static Lab) -> impl IntoView {
    let portrait = RwSignal::new(None);
    follow(
        || (),
        move |()| async move {
            portrait.set(Portrait(Posterior::new(lab)).run(Priority::Background).await.ok());
        },
    );
    view! {
        <li>
            <div aria-hidden="true"><Plot figure=drawn(move || portrait.get().map(Ok)) is_bare=true /></div>
            <h3><a href=format!("#/{}", lab.id)>{lab.name}</a></h3>
            <p>{lab.question}</p>
            <p class="hint">{lab.source}</p>
        </li>
    }
}
