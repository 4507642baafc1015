//! Any score against any knob, as a plot to click and a table to read.

use super::cells::Cells;
use crate::{
    diagnostics::doubt::Doubt,
    experiment::{link::Page, sweep::Score},
    figures::sweep as figures,
    plot::{figure::Ink, number},
    run::sweep::{Line, Outcome, Sweep},
    web::{
        browser::theme::accent,
        components::{
            controls::{Field, Select},
            plot::{Gesture, Plot, drawn, is_unwanted, overlay},
        },
        compute::Computed,
        session::Session,
    },
};
use leptos::prelude::*;

#[component]
pub fn SweepTab() -> impl IntoView {
    let computed = expect_context::<Computed>();
    let session = expect_context::<Session>();
    let sweep = Memo::new(move |_| Sweep::chosen(&session.experiment.read(), &session.view.read()));
    let cells = Cells::measure(Memo::new(move |_| {
        sweep.read().iter().flat_map(Sweep::cells).flatten().collect()
    }));
    let outcomes = Memo::new(move |_| {
        let mut outcomes = cells.outcomes().into_iter();
        let by_line = |sweep: &Sweep| {
            sweep
                .lines
                .iter()
                .map(|line| outcomes.by_ref().take(sweep.values_of(line).len()).collect())
                .collect()
        };
        sweep.read().as_ref().map_or(Vec::<Vec<_>>::new(), by_line)
    });
    let figure = drawn(move || {
        let sweep = sweep.get()?;
        let label = computed.with_outline(|outline| {
            Some(
                outline
                    .quantities
                    .iter()
                    .find(|quantity| quantity.id == sweep.quantity)?
                    .label
                    .clone(),
            )
        });
        Some(Ok(figures::figure(
            &sweep,
            &outcomes.read(),
            &label.flatten().unwrap_or(sweep.quantity.clone()),
        )))
    });
    let marker = overlay(move |figure| {
        let (sweep, experiment) = (sweep.read(), session.experiment.read());
        let sweep = sweep.as_ref().filter(|sweep| experiment.knobs().contains(&sweep.knob));
        sweep.map_or(Vec::new(), |sweep| {
            figures::marker(figure, sweep, experiment.knob_value(&sweep.knob))
        })
    });
    let on_gesture = move |gesture: Gesture| {
        if let (Gesture::Click(point), Some(sweep)) = (gesture, sweep.get_untracked()) {
            let (line, value) = figures::nearest(&sweep, &outcomes.read_untracked(), point);
            session.edit(|page| go_to(page, &sweep, line, value));
        }
    };
    view! {
        <div class="panels sweep">
            <section class="panel" aria-label="Sweep" hidden=is_unwanted("Sweep")>
                <div class="row"><Choices sweep /></div>
                <Plot figure overlay=marker on_gesture />
            </section>
            <section class="panel values" aria-label="Values of the sweep" hidden=is_unwanted("Values of the sweep") tabindex="0">
                {cells.progress()}
                {move || sweep.get().map(|sweep| table(&sweep, &outcomes.read()))}
            </section>
        </div>
    }
}

fn go_to(page: &mut Page, sweep: &Sweep, line: &Line, value: f64) {
    let schedule = page.experiment.schedule.clone();
    let is_same_posterior = page.experiment.posterior.data == line.experiment.posterior.data;
    page.experiment = sweep.experiment_at(line, value);
    page.experiment.schedule = schedule;
    page.experiment.schedule.start.retain(|_| is_same_posterior);
    if sweep.quantity != page.view.quantity_id(&page.experiment) {
        page.view.quantity = Some(sweep.quantity.clone());
    }
}

#[component]
fn Choices(sweep: Memo<Option<Sweep>>) -> impl IntoView {
    let session = expect_context::<Session>();
    let subjects = move || session.experiment.read().sweep_subjects();
    let read = move |of: fn(&Sweep) -> String| {
        Signal::derive(move || sweep.read().as_ref().map(of).unwrap_or_default())
    };
    let set_draws = move |text: String| session.set_view("sweep-draws", &text);
    view! {
        <Select
            label="Sweep"
            options=Signal::derive(move || subjects().iter().map(|subject| (subject.id().into(), subject.name().into())).collect())
            value=read(|sweep| sweep.subject.to_string())
            on_pick=move |index: usize| session.edit(|page| page.view.sweep.choose(&untrack(subjects)[index]))
        />
        <Select
            label="Score"
            options=Signal::stored(Score::ALL.map(|score| (score.id().into(), score.name().into())).to_vec())
            value=read(|sweep| sweep.score.id().into())
            on_pick=move |index: usize| session.edit(|page| page.view.sweep.score = Some(Score::ALL[index]))
        />
        <Field label="Draws" value=read(|sweep| sweep.lines[0].experiment.schedule.draws.to_string()) on_commit=set_draws />
    }
}

fn table(sweep: &Sweep, outcomes: &[Vec<Option<Outcome>>]) -> impl IntoView + use<> {
    let lines = || sweep.lines.iter().zip(outcomes);
    let heads = sweep.lines.iter().map(|line| {
        let series = figures::series_of(sweep, line);
        let key = if line.is_level { '–' } else { series.glyph().character() };
        view! { <th scope="col" style=accent(Ink::Series(series))>{format!("{key} {}", line.label)}</th> }
    });
    let bests: Vec<_> = lines()
        .map(|(_, outcomes)| sweep.best(&outcomes.iter().cloned().collect::<Option<Vec<_>>>()?))
        .collect();
    let row = |(index, &value): (usize, &f64)| {
        let cells = lines().zip(&bests).map(|((line, outcomes), best)| {
            let (text, title) = match outcomes.get(if line.is_level { 0 } else { index }) {
                Some(Some(Ok(estimate))) => {
                    let mark = estimate.doubt.map_or("", Doubt::mark).to_owned();
                    (mark + &figures::short(estimate.measured), estimate.measured.to_string())
                }
                Some(Some(Err(reason))) => ("none".into(), reason.clone()),
                _ => ("…".into(), String::new()),
            };
            let printed = line
                .printed
                .get(index)
                .map(|&value| view! { <small>{format!(" ({})", number::fixed(value, 2))}</small> });
            let class = best
                .filter(|best| best.0 == index)
                .map(|best| if best.1 { "best" } else { "best unclear" });
            view! { <td class=class title=title>{text}{printed}</td> }
        });
        view! { <tr><th scope="row">{sweep.knob.shown(value)}</th>{cells.collect_view()}</tr> }
    };
    let printed = sweep
        .lines
        .iter()
        .any(|line| !line.printed.is_empty())
        .then_some(" In brackets: the paper’s values.");
    let key = |doubt: Doubt| {
        let mut estimates = outcomes.iter().flatten().flatten().flatten();
        let text = format!(" {}: {}, so not ranked.", doubt.mark(), doubt.text());
        estimates.any(|estimate| estimate.doubt == Some(doubt)).then_some(text)
    };
    let keys = [Doubt::NotConverged, Doubt::OffTarget].map(key);
    let failure = outcomes.iter().flatten().flatten().find_map(|outcome| outcome.clone().err());
    view! {
        <table>
            <thead><tr><th scope="col">{sweep.knob.symbol().to_owned()}</th>{heads.collect_view()}</tr></thead>
            <tbody>{sweep.values.iter().enumerate().map(row).collect_view()}</tbody>
        </table>
        <p class="hint">"Bold: the best; with a “?”, by no more than noise."{keys}{printed}" "{sweep.caption.clone()}</p>
        {failure.map(|reason| view! { <p class="hint">{format!("None: {reason}")}</p> })}
    }
}
