//! The one screen that every lab uses.

use super::live::{each, live, part};
use super::{
    card::Card,
    controls::Select,
    sidebar::Sidebar,
    tabs::{Tabs, cloud::Clouds},
    transport::Transport,
};
use crate::web::memo::memo;
use crate::{
    engine::Lab,
    experiment::results::Results,
    web::{compute::Computed, session::Session},
};
use leptos::prelude::*;

#[component]
pub fn Workbench() -> impl IntoView {
    let (session, computed) = (expect_context::<Session>(), expect_context::<Computed>());
    Clouds::provide(session, computed);
    let lab = memo(move || session.experiment.read().lab());
    let cards = memo(move || computed.with(|results| results.cards.len()).unwrap_or(0));
    let is_busy = memo(move || computed.progress.read().is_some());
    let ranking = move || computed.with(Results::ranking).flatten();
    view! {
        <main class="workbench" aria-busy=live(move || is_busy.get().to_string())>
            <div class="progress" style=live(move || format!("--done: {}", computed.progress.get().unwrap_or(0.0)))></div>
            <div class="race">
                {part(move || view! { <Heading lab=lab.get() /> })}
                {part(move || computed.refusal.get().map(|refusal| view! { <p class="refusal" role="alert">{refusal.message}</p> }))}
                <div class="cards" style=live(move || format!("--count: {}", cards.get()))>
                    {part(move || each((0..cards.get()).map(|index| view! { <Card index /> })))}
                </div>
                <p class="ranking">{part(ranking)}</p>
                <Transport />
            </div>
            {part(move || view! { <Sidebar lab=lab.get() /> })}
            <Tabs />
        </main>
    }
}

#[component]
fn Heading(lab: &'static Lab) -> impl IntoView {
    let session = expect_context::<Session>();
    let planes = memo(move || session.experiment.read().planes());
    let chooser = move || {
        let options = Signal::derive(move || {
            planes.read().iter().map(|(_, plane)| (plane.id.into(), plane.name.into())).collect()
        });
        let value = Signal::derive(move || {
            (lab.engine.planes)().get(session.view.read().plane).map_or("", |plane| plane.id).into()
        });
        let on_pick = move |index: usize| {
            session.edit(|page| page.view.plane = planes.read_untracked()[index].0)
        };
        (planes.read().len() > 1).then(|| view! { <Select label="Plane" options value on_pick /> })
    };
    view! {
        <div class="heading">
            <div><h1>{lab.headline}</h1><p>{lab.invitation}</p></div>
            {part(chooser)}
        </div>
    }
}
