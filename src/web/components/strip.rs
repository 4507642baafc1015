//! The few controls that a lesson, a frame or a presentation shows in place of the sidebar.

use super::{
    builder::Builders,
    data::DataControls,
    knob::{KnobControl, Owner},
};
use crate::{
    experiment::{framing::Framing, link::Page},
    plot::figure::Ink,
    web::{
        browser::{address, theme::accent},
        session::Session,
    },
};
use leptos::prelude::*;

#[component]
pub fn Strip() -> impl IntoView {
    let session = expect_context::<Session>();
    let knobs =
        Memo::new(move |_| {
            let (experiment, view) = (session.experiment.read(), session.view.read());
            let mut all = Vec::from_iter(
                experiment
                    .posterior
                    .knobs()
                    .into_iter()
                    .map(|knob| (knob, Owner::Posterior, Ink::Text)),
            );
            for (index, (sampler, series)) in
                experiment.samplers.iter().zip(experiment.series()).enumerate()
            {
                all.extend(sampler.knobs(experiment.lab()).into_iter().map(|knob| {
                    (knob, Owner::of_sampler(&experiment, index), Ink::Series(series))
                }));
            }
            all.retain(|(knob, ..)| {
                view.framing.shows(&knob.id) && !(knob.is_advanced && view.framing.only.is_empty())
            });
            all
        });
    let lab_if_named = move |id: &'static str| {
        Memo::new(move |_| {
            session.view.read().framing.only.iter().any(|own| own == id).then(|| session.lab.get())
        })
    };
    let (data, builder) = (lab_if_named("data"), lab_if_named("builder"));
    let whole = move || {
        let mut page = Page { experiment: session.experiment.get(), view: session.view.get() };
        page.view.framing = Framing::default();
        address::with_fragment(&page.link())
    };
    let target =
        move || if session.view.read().framing.is_embedded { "_blank" } else { "_self" }.to_owned();
    view! {
        <div class="strip">
            {move || data.get().filter(|lab| !lab.data_sets.is_empty()).map(|_| view! { <div><DataControls /></div> })}
            {move || knobs.get().into_iter().map(|(knob, owner, ink)| view! { <div style=accent(ink)><KnobControl knob owner /></div> }).collect_view()}
            {move || builder.get().map(|_| view! { <div><Builders /></div> })}
            <a class="hint" href=whole target=target>"Open in the full workbench"</a>
        </div>
    }
}
