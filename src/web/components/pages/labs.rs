//! Every lab, with a picture and its question, grouped by idea.

use crate::{
    engine::{Idea, Lab},
    experiment::link::Page,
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
        let tiles = Vec::from_iter(LABS.iter().filter(|lab| lab.idea == idea).map(tile));
        let count = tiles.len().to_string();
        view! { <section style:--count=count><h2>{name}</h2><ul class="tiles">{tiles}</ul></section> }
    };
    view! { <main class="page"><h1>"Labs"</h1><div class="ideas">{Idea::ALL.map(group)}</div></main> }
}

fn tile(lab: &Arc<Lab>) -> impl IntoView + use<> {
    let link = Page::opening(lab).link();
    let emblem =
        if lab.emblem.is_empty() { link.clone() } else { Page::of_query(lab, &lab.emblem).link() };
    view! {
        <li>
            <div class="thumbnail" aria-hidden="true">{thumbnail(emblem)}</div>
            <h3><a href=link>{lab.name.clone()}</a></h3>
            <p>{lab.question.clone()}</p>
            <p class="hint">{lab.source.clone()}</p>
        </li>
    }
}

pub fn thumbnail(link: String) -> impl IntoView {
    let figure = RwSignal::new(None);
    follow(
        move || link.clone(),
        move |link| async move {
            figure.set(Thumbnail(link).run(Priority::Background).await.ok());
        },
    );
    view! { <Plot figure=drawn(move || figure.get().map(Ok)) is_bare=true /> }
}
