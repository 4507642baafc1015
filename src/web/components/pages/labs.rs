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
        let tiles = LABS.iter().filter(|lab| lab.idea == idea).map(tile);
        view! { <section><h2>{name}</h2><ul class="tiles">{tiles.collect_view()}</ul></section> }
    };
    view! { <main class="page"><h1>"Labs"</h1>{Idea::ALL.map(group)}</main> }
}

fn tile(lab: &Arc<Lab>) -> impl IntoView + use<> {
    let link = Page::opening(lab).link();
    view! {
        <li>
            <div class="thumbnail" aria-hidden="true">{thumbnail(link.clone())}</div>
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
