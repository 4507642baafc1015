//! "Which method?": what each needs, whether this model has it, and what it then gains.

use crate::{
    diagnostics::doubt::Doubt,
    experiment::{Trial, tab::Tab},
    plot::number::{compact, significant},
    report::choice::{self, Candidate, Entrant},
    run::tryout::Tryout,
    web::{
        Shared,
        components::{controls::button, waiting::after_sampling},
        of_race::OfRace,
        session::Session,
        speeds,
        worker::{Job, Priority, jobs::Time},
    },
};
use futures::future::join_all;
use leptos::prelude::*;

const COLUMNS: [&str; 6] = [
    "Method",
    "It needs",
    "Slowest node",
    "1,000 draws are worth",
    "Time for a draw",
    "Independent draws a second",
];

struct Tried {
    candidates: Vec<Candidate>,
    /// One for each candidate.
    outcomes: Vec<Result<Entrant, String>>,
}

pub fn methods() -> AnyView {
    let session = expect_context::<Session>();
    let candidates = Memo::new(move |_| session.experiment.read().candidates());
    let tried = OfRace::new();
    let task = tried.follow(
        move || candidates.get(),
        async |candidates| {
            Some(Shared::new(Tried { outcomes: try_out(&candidates).await, candidates }))
        },
    );
    let current =
        move || tried.current.get().filter(|tried| tried.candidates == *candidates.read());
    let entrants = Memo::new(move |_| {
        current().map(|tried| Vec::from_iter(tried.outcomes.iter().flatten().cloned()))
    });
    let advice = move || {
        let entrants = entrants.get()?;
        let [choice, reason] = choice::advice(&entrants);
        let chosen = choice::leaders(&entrants).first().map(|entrant| entrant.sampler.clone());
        let take = chosen.map(|sampler| {
            button("Get the results with it", move || {
                session.edit(|page| {
                    page.experiment.samplers = vec![sampler.clone()];
                    page.view.tab = Tab::Results;
                })
            })
        });
        Some(view! { <p><b>{choice}</b> " " {reason}</p> {take} })
    };
    let explanation = move || {
        let entrants = entrants.get()?;
        let chosen = *choice::leaders(&entrants).first()?;
        let told = candidates.read().iter().find(|one| one.name == chosen.name)?.explanation()?;
        Some(
            view! { <p class="hint">{told} " " <a href="#/lessons/choosing">"Which one, when?"</a></p> },
        )
    };
    let rows = move || {
        let (tried, entrants) = (current(), entrants.get().unwrap_or_default());
        let row = |(place, candidate): (usize, Candidate)| {
            let outcome = match &tried {
                Some(tried) => tried.outcomes[place].clone(),
                None => Err(candidate.trial.clone().err().unwrap_or("…".into())),
            };
            row(candidate, outcome, &entrants)
        };
        Vec::from_iter(candidates.get().into_iter().enumerate().map(row))
    };
    view! {
        <section class="panel methods" aria-label="Methods" tabindex="0" aria-busy=move || task.is_pending.get().to_string()>
            <div class="advice" aria-live="polite">{advice}</div>
            {explanation}
            <table>
                <thead><tr>{COLUMNS.map(|name| view! { <th scope="col">{name}</th> })}</tr></thead>
                <tbody>{rows}</tbody>
            </table>
            <p class="hint">"Times are taken on this device. ≈ marks a run that has not converged or has divergent paths, and † one that is off target. Neither is ever chosen."</p>
        </section>
        {after_sampling(vec![task], "Trying each method…")}
    }
    .into_any()
}

async fn try_out(candidates: &[Candidate]) -> Vec<Result<Entrant, String>> {
    let run = async |candidate: &Candidate| {
        let trial = candidate.trial.clone()?;
        let slowest = Tryout(trial.clone()).run(Priority::Background).await;
        slowest.map(|slowest| (trial, slowest)).map_err(|refusal| refusal.message)
    };
    let runs = join_all(candidates.iter().map(run)).await;
    let timings =
        runs.iter().flatten().map(|(trial, slowest)| Time(trial.clone(), slowest.end.clone()));
    let mut speeds = speeds::time(&Vec::from_iter(timings)).await.into_iter();
    let entrant = |(candidate, run): (&Candidate, Result<_, String>)| {
        let (Trial { sampler, .. }, slowest) = run?;
        let speed = speeds.next().flatten().ok_or("It could not be timed.")?;
        Ok(Entrant { name: candidate.name.clone(), sampler, slowest, speed })
    };
    candidates.iter().zip(runs).map(entrant).collect()
}

fn row(candidate: Candidate, outcome: Result<Entrant, String>, entrants: &[Entrant]) -> AnyView {
    let Candidate { name, method, .. } = candidate;
    let is_chosen = choice::leaders(entrants).first().is_some_and(|chosen| chosen.name == name);
    let findings = match outcome {
        Err(reason) => view! { <td colspan="4" class="hint">{reason}</td> }.into_any(),
        Ok(entrant) => {
            let mark = entrant.slowest.doubt.map_or("", Doubt::mark);
            let figures = [
                entrant.slowest.label.clone(),
                format!("{mark}{}", entrant.worth_of_thousand()),
                format!("{}×", significant(entrant.cost(&entrants[0]), 2)),
                format!("{mark}{}", compact(entrant.ess_per_second().value)),
            ];
            figures.map(|figure| view! { <td class="figure">{figure}</td> }).into_any()
        }
    };
    view! {
        <tr class:chosen=is_chosen>
            <th scope="row"><a href=format!("#/glossary/{}", method.term) title=method.idea>{name}</a></th>
            <td>{method.needs}</td>
            {findings}
        </tr>
    }
    .into_any()
}
