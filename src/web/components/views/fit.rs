//! Each sampler's fitted values over the data.

use crate::{
    figures::fit,
    run::fit::Fitting,
    web::{
        components::{
            plot::{Plot, drawn, panel},
            waiting::after_sampling,
        },
        compute::Computed,
        per_card::PerCard,
    },
};
use leptos::prelude::*;

#[component]
pub fn Fit() -> impl IntoView {
    let computed = expect_context::<Computed>();
    let bands = PerCard::follow(
        move || computed.results.get(),
        |_, card| Some(Fitting(card.trial.clone())),
    );
    view! {
        {after_sampling(vec![bands.task], "Fitting…")}
        <div class="panels single">
            {panel("Fitted values over the data", view! { <Plot figure=drawn(move || computed.with_outline(|outline| bands.with(|_, cards| Some(fit::over_data(outline.fit.as_ref()?, cards)))?)?) /> })}
        </div>
    }
}
