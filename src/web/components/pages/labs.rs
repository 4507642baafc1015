//! Every lab, with a picture and its question, grouped by idea.

use crate::{
    engine::{Idea, Lab},
    experiment::Posterior,
    figures::thumbnail::Thumbnail,
    labs::LABS,
    web::{
        components::plot::{Plot, drawn},
        follow::follow,
        worker::{Job, Priority},
    },
};
use leptos::prelude::*;
use std::sync::Arc;

#[component]
pub fn Labs() -> impl IntoView {
    let group = |(idea, name): (Idea, &'static str)| {
        let tiles = LABS.iter().filter(|lab| lab.idea == idea).map(tile);
        view! { <section><h2>{name}</h2><ul class="tiles">{tiles.collect_view()}</ul></section> }
    };
    view! { <main class="page"><h1>"Labs"</h1>{Idea::ALL.map(group)}</main> }
}

fn tile(lab: &'static Arc<Lab>) -> impl IntoView {
    let thumbnail = RwSignal::new(None);
    follow(
        || (),
        move |()| async move {
            thumbnail
                .set(Thumbnail(Posterior::new(lab.clone())).run(Priority::Background).await.ok());
        },
    );
    view! {
        <li>
            <div aria-hidden="true"><Plot figure=drawn(move || thumbnail.get().map(Ok)) is_bare=true /></div>
            <h3><a href=format!("#/{}", lab.id)>{lab.name.clone()}</a></h3>
            <p>{lab.question.clone()}</p>
            <p class="hint">{lab.source.clone()}</p>
        </li>
    }
}
