//! The cloud: the cards' planes show it, and this tab shows its distance from the target.

use crate::{
    experiment::tab::Tab,
    figures::convergence::cloud_distances,
    plot::{figure::Ink, number::grouped},
    run::cloud::{CHAINS, Cloud, CloudRequest},
    web::{
        components::plot::{Plot, drawn, overlay, panel},
        compute::Computed,
        per_card::PerCard,
        player::Player,
        session::Session,
    },
};
use leptos::prelude::*;

#[derive(Clone, Copy)]
pub struct Clouds(pub PerCard<Cloud>);

impl Clouds {
    pub fn provide(session: Session, computed: Computed) -> Self {
        let wanted =
            move || computed.results.get().filter(|_| session.view.read().tab == Tab::Cloud);
        let clouds = Self(PerCard::follow(wanted, |results, card| {
            let (quantity, exact) = (results.quantity.id.clone(), results.marginal().cloned());
            Some(CloudRequest { trial: card.trial.clone(), plane: results.plane, quantity, exact })
        }));
        provide_context(clouds);
        clouds
    }
}

#[component]
pub fn Distances() -> impl IntoView {
    let (Clouds(clouds), player) = (expect_context(), expect_context::<Player>());
    let figure = drawn(move || {
        clouds.with(|results, cards| {
            cloud_distances(cards, &results.quantity.label, results.marginal().is_some())
        })
    });
    let playhead = overlay(move |figure| {
        vec![figure.upright(player.played.get() as f64).inked(Ink::Text).size(1.0).opacity(0.6)]
    });
    let finding = move || figure.read().as_ref().ok().map(|figure| figure.description.clone());
    view! {
        {panel("Distance from the target", view! { <Plot figure overlay=playhead /> })}
        <section class="panel prose">
            <h2>{format!("{} chains from one point", grouped(CHAINS as u64))}</h2>
            <p>"The distance is Kolmogorov’s: the widest gap between the cloud’s distribution and the target’s. A biased sampler levels off above the noise."</p>
            <p class="finding">{finding}</p>
        </section>
    }
}
