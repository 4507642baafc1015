//! A card's steps as chips in plain words, with the symbols for whoever stops to look.

use crate::{
    engine::StepText,
    web::{
        components::controls::{Formulas, math},
        player::Player,
        session::Session,
    },
};
use leptos::prelude::*;

#[component]
pub fn Steps(index: usize) -> impl IntoView {
    let (session, player) = (expect_context::<Session>(), expect_context::<Player>());
    let steps = Memo::new(move |_| {
        let experiment = session.experiment.read();
        let steps = experiment
            .samplers
            .get(index)
            .map_or(Vec::new(), |sampler| sampler.steps(experiment.lab()));
        Vec::from_iter(steps.into_iter().cloned())
    });
    let lit = Memo::new(move |_| player.lit_step(steps.read().len().max(1)));
    let chip = move |(number, step): (usize, StepText)| {
        view! {
            <li class="explained">
                <button aria-current=move || (lit.get() == number).then_some("step") on:click=move |_| player.show_step(number)>
                    {step.name}
                </button>
                <div role="tooltip">
                    <p><b>{step.label}</b> " " {step.note}</p>
                    <Formulas formulas=step.formula />
                </div>
            </li>
        }
    };
    // A lesson that asks for the steps is about their formulas.
    let is_spelt_out =
        move || player.is_inspecting.get() || session.view.read().framing.names("steps");
    let step = Memo::new(move |_| steps.read().get(lit.get()).cloned());
    view! {
        <ol class="steps" class:derived=move || session.lab.read().has_derived_steps>{move || steps.get().into_iter().enumerate().map(chip).collect_view()}</ol>
        <Show when=is_spelt_out>
            <div class="formula">
                <p>{move || step.get().map(|step| view! { <b>{step.label}</b> " · " {math(step.holds)} })}</p>
                <Formulas formulas=Signal::derive(move || step.get().map_or(Vec::new(), |step| step.formula)) />
            </div>
        </Show>
    }
}
