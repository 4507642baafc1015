//! One sampler's card: its plane, its steps and its scores.

use super::{controls::math, plane::Plane, scores::Scores};
use crate::{
    engine::StepText,
    experiment::run::Run,
    plot::figure::Ink,
    web::{
        browser::{download, theme::accent},
        compute::Computed,
        player::Player,
        session::Session,
    },
};
use leptos::prelude::*;

#[component]
pub fn Card(index: usize) -> impl IntoView {
    let (session, computed, player) = (expect_context::<Session>(), expect_context::<Computed>(), expect_context::<Player>());
    let title = Memo::new(move |_| computed.with_card(index, |card| card.trial.title()));
    let series = Memo::new(move |_| computed.with_card(index, |card| card.series));
    let steps = Memo::new(move |_| computed.with_card(index, |card| card.steps()).unwrap_or_default());
    let lit = Memo::new(move |_| player.lit_step(steps.read().len().max(1)));
    let lit_text = Memo::new(move |_| steps.read().get(lit.get()).copied());

    let chip = move |(number, step): (usize, &'static StepText)| {
        let is_lit = move || (lit.get() == number).then_some("step");
        view! {
            <li>
                <button title=step.note aria-current=is_lit on:click=move |_| player.show_step(number)>{step.label}</button>
            </li>
        }
    };
    let finished = move || computed.with_card(index, |card| card.run.clone().ok().filter(|_| card.report.is_some()))?;
    let save = move |_| {
        if untrack(finished).and_then(|run| save_draws(&run)).is_none() {
            session.tell("The draws could not be saved.", &[]);
        }
    };
    view! {
        <article class="card" aria-label=title style=move || series.get().map(|series| accent(Ink::Series(series)))>
            <header>
                <h2><span aria-hidden="true">{move || series.get().map(|series| series.glyph().character())}</span>{title}</h2>
                <button class="link" title="Download this sampler’s draws" disabled=move || finished().is_none() on:click=save>"CSV"</button>
            </header>
            <Plane index>
                <p class="holds">{move || lit_text.get().map(|step| math(step.holds))}</p>
            </Plane>
            <ol class="steps">{move || steps.get().into_iter().enumerate().map(chip).collect_view()}</ol>
            <div class="formula" title=move || lit_text.get().map(|step| step.note)>
                {move || lit_text.get().map(|step| step.formula.iter().copied().map(math).collect_view())}
            </div>
            <Scores index />
        </article>
    }
}

fn save_draws(run: &Run) -> Option<()> {
    let mut csv = Vec::new();
    run.write_csv(&mut csv).ok()?;
    download(&run.file_name(), "text/csv", &csv).ok()
}
