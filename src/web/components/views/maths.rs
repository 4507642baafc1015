//! The model, its prior, and every step of every sampler in the race, written out.

use crate::{
    engine::StepText,
    experiment::Experiment,
    plot::figure::Ink,
    web::{
        browser::theme::accent,
        components::controls::{Formulas, math},
        session::Session,
    },
};
use leptos::prelude::*;

#[component]
pub fn Maths() -> impl IntoView {
    let session = expect_context::<Session>();
    move || {
        let experiment = session.experiment.get();
        let (lab, credit) =
            (experiment.lab(), experiment.posterior.data_set().map(|set| set.credit.clone()));
        let samplers =
            (0..experiment.samplers.len()).map(|index| sampler(&experiment, index)).collect_view();
        view! {
            <div class="maths" tabindex="0" role="group" aria-label="Maths">
                <section class="panel model" aria-label="The model" hidden=lab.model.is_empty()>
                    <h2>"The model and its prior"</h2>
                    <div class="row">{lab.model.iter().map(|formula| view! { <Formulas formulas=vec![formula.clone()] /> }).collect_view()}</div>

                    <p class="hint">{lab.source.clone()} ". " {credit}</p>
                </section>
                {samplers}
            </div>
        }
    }
}

fn sampler(experiment: &Experiment, index: usize) -> impl IntoView + use<> {
    let (sampler, lab) = (&experiment.samplers[index], experiment.lab());
    let step = |step: &StepText| {
        view! {
            <li>
                <p><b>{step.name.clone()}</b> ": " {step.label.clone()} " · " {math(step.holds.clone())}</p>
                {step.formula.iter().map(|formula| view! { <Formulas formulas=vec![formula.clone()] /> }).collect_view()}
                <p class="hint">{step.note.clone()}</p>
            </li>
        }
    };
    view! {
        <section class="panel" style=accent(Ink::Series(experiment.series()[index]))>
            <h2>{sampler.title(lab)}</h2>
            <ol>{sampler.steps(lab).into_iter().map(step).collect_view()}</ol>
        </section>
    }
}
