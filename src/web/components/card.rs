//! One sampler's card: its plane, its steps and its scores.

use super::{controls::math, plane::Plane, scores::Scores};
use crate::{
    engine::StepText,
    plot::figure::Ink,
    run::chains::Run,
    web::{
        browser::{Download, sleep, theme::accent},
        compute::Computed,
        player::Player,
        session::Session,
    },
};
use leptos::{prelude::*, task::spawn_local};
use std::time::Duration;

#[component]
pub fn Card(index: usize) -> impl IntoView {
    let (session, computed, player) =
        (expect_context::<Session>(), expect_context::<Computed>(), expect_context::<Player>());
    let title = Memo::new(move |_| {
        computed.with_card(index, |card| card.trial.title()).unwrap_or_default()
    });
    let series = Memo::new(move |_| computed.with_card(index, |card| card.series));
    let steps = Memo::new(move |_| {
        computed
            .with_card(index, |card| Vec::from_iter(card.steps().into_iter().cloned()))
            .unwrap_or_default()
    });
    let lit = Memo::new(move |_| player.lit_step(steps.read().len().max(1)));
    let lit_text = Memo::new(move |_| steps.read().get(lit.get()).cloned());

    let chip = move |(number, step): (usize, StepText)| {
        let is_lit = move || if lit.get() == number { "step" } else { "false" }.to_owned();
        view! {
            <li>
                <button title=step.note aria-current=is_lit on:click=move |_| player.show_step(number)>{step.label}</button>
            </li>
        }
    };
    let finished = move || {
        computed.with_card(index, |card| card.run.clone().ok().filter(|_| card.report.is_some()))?
    };
    let save = move |_| {
        spawn_local(async move {
            if async { save_draws(&*untrack(finished)?).await }.await.is_none() {
                session.tell("The draws could not be saved.", &[]);
            }
        });
    };
    view! {
        <article class="card" aria-label=move || title.get() style=move || series.get().map(|series| accent(Ink::Series(series))).unwrap_or_default()>
            <header>
                <h2><span aria-hidden="true">{move || series.get().map(|series| series.glyph().character().to_string())}</span>{move || title.get()}</h2>
                <button class="link" title="Download this sampler’s draws" disabled=move || finished().is_none() on:click=save>"CSV"</button>
            </header>
            <Plane index>
                <p class="holds">{move || lit_text.get().map(|step| math(step.holds))}</p>
            </Plane>
            <ol class="steps">{move || steps.get().into_iter().enumerate().map(chip).collect_view()}</ol>
            <div class="formula" title=move || lit_text.get().map(|step| step.note)>
                {move || lit_text.get().map(|step| step.formula.into_iter().map(math).collect_view())}
            </div>
            <Scores index />
        </article>
    }
}

/// In parts, so that a long run does not freeze the page.
async fn save_draws(run: &Run) -> Option<()> {
    const PART: usize = 2_000;
    let file = Download::default();
    for first in (0..run.csv_rows()).step_by(PART) {
        let mut csv = Vec::new();
        run.write_csv(&mut csv, first..first + PART).ok()?;
        file.append(&csv);
        sleep(Duration::ZERO).await;
    }
    file.save(&run.file_name(), "text/csv").ok()
}
