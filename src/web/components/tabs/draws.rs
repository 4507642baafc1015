//! The live plots: traces, autocorrelations, and the draws over the exact posterior.

use crate::{
    experiment::view,
    figures::{distribution, mixing, trace},
    web::{
        components::{
            controls::Switch,
            plot::{Plot, drawn, overlay, panel},
        },
        compute::Computed,
        player::Player,
        session::Session,
    },
};
use leptos::prelude::*;

#[component]
pub fn Draws() -> impl IntoView {
    let (session, computed, player) =
        (expect_context::<Session>(), expect_context::<Computed>(), expect_context::<Player>());
    let switches = Memo::new(move |_| session.view.read().switches);
    let window = Memo::new(move |_| {
        computed.with(|results| trace::window(results, switches.get(), player.played.get()))
    });
    let traces =
        drawn(move || computed.with(|results| Some(trace::of_results(results, window.get()?)))?);
    let playhead = overlay(move |figure| {
        trace::playhead(figure, player.played.get() as f64, switches.get().played_only)
    });
    let densities = drawn(move || computed.with(distribution::densities));
    let title =
        Memo::new(move |_| match computed.with(|results| results.exact.quantities().is_empty()) {
            Some(true) => "Draws as a histogram",
            _ => "Draws against the exact posterior",
        });
    view! {
        <div class="panels draws">
            {panel("Trace", view! { <Plot figure=traces overlay=playhead /> })}
            {panel("Autocorrelation", view! { <Plot figure=drawn(move || computed.with(mixing::autocorrelations)) /> })}
            {move || panel(title.get(), view! { <Plot figure=densities /> })}
        </div>
    }
}

#[component]
pub fn Switches() -> impl IntoView {
    let session = expect_context::<Session>();
    let switch = move |label, of: fn(&mut view::Switches) -> &mut bool| {
        let is_on = Signal::derive(move || *of(&mut session.view.get().switches));
        view! { <Switch label is_on on_toggle=move |is_on: bool| session.edit(|page| *of(&mut page.view.switches) = is_on) /> }
    };
    view! {
        <div class="row">
            {switch("Hide warm-up", |switches| &mut switches.hide_warmup)}
            {switch("Whole trace", |switches| &mut switches.whole_trace)}
            {switch("Only draws played so far", |switches| &mut switches.played_only)}
        </div>
    }
}
