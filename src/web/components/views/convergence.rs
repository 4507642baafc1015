//! R-hat against iteration, rank plots, and ESS against draws.

use crate::{
    diagnostics::convergence::Convergence as Growth,
    figures::{Drawn, Named, convergence},
    web::{
        components::{
            plot::{Plot, drawn, panel},
            waiting::after_sampling,
        },
        compute::Computed,
        per_card::PerCard,
        worker::jobs::{Draws, Grow},
    },
};
use leptos::prelude::*;

#[component]
pub fn Convergence() -> impl IntoView {
    let computed = expect_context::<Computed>();
    let grown = PerCard::follow(
        move || computed.results.get(),
        |results, card| {
            let run = card.run.as_ref().ok().filter(|run| run.overflow().is_none())?;
            let chains = run.all(&results.quantity.id).into_iter();
            let chains =
                chains.map(|chain| &chain[..results.limit.unwrap_or(usize::MAX).min(chain.len())]);
            Some(Grow { draws: Draws::copied(chains.collect()), warmup: run.trial.schedule.warmup })
        },
    );
    let plot = move |title, draw: fn(&[(Named, &Growth)]) -> Drawn| {
        let figure = drawn(move || {
            grown.with(|_, cards| {
                draw(&Vec::from_iter(cards.iter().map(|&(card, grown)| (Named::of(card), grown))))
            })
        });
        panel(title, view! { <Plot figure /> })
    };
    view! {
        {after_sampling(vec![grown.task], "Measuring…")}
        <div class="panels">
            {plot("R-hat from dispersed starts", convergence::rhat)}
            {plot("Rank plots: flat if the chains agree", convergence::ranks)}
            {plot("ESS against draws", convergence::ess)}
        </div>
    }
}
