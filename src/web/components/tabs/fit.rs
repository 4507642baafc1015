//! Each sampler's fitted values over the data.

use crate::{
    figures::fit,
    run::fit::Fitting,
    web::{
        components::plot::{Plot, drawn, panel},
        compute::{Computed, PerCard},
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
        <div class="panels single">
            {panel("Fitted values over the data", view! { <Plot figure=drawn(move || bands.with(fit::over_data)) /> })}
        </div>
    }
}
