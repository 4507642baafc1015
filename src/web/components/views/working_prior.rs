//! The map of working priors, and Schemes [1] and [2] side by side at the chosen point.

use super::cells::Cells;
use crate::{
    engine::{Refusal, Role},
    experiment::{Experiment, Trial, sweep::Score},
    families::working_prior::{
        BETA, GAMMA, PriorKnobs,
        theory::{Regime, Scheme},
    },
    figures::{
        distribution,
        prior_map::{PRESETS, PriorMap, prior_density},
        trace,
        trace::Lane,
    },
    plot::{
        Point,
        figure::{Ink, Series},
    },
    report::{compute::diagnose, quantity::Report, results::Results, runner::Runner},
    run::{chains::Run, profile::Profile, sweep::Cell},
    web::{
        Shared,
        browser::theme::accent,
        components::{
            knob::{KnobControl, Owner},
            plot::{Gesture, Plot, drawn, is_unwanted, overlay},
            stage::card::Card,
            verdict::Badge,
            waiting::after_sampling,
        },
        compute::Computed,
        of_race::OfRace,
        runner::Workers,
        session::Session,
        worker::{Job, Priority, jobs::Glance},
    },
};
use futures::future::join;
use leptos::prelude::*;

/// The index of the first sampler that has a working prior.
fn subject(experiment: &Experiment) -> Option<usize> {
    experiment.working_prior().map(|(index, _)| index)
}

fn knobs_of(trial: &Trial) -> Option<PriorKnobs> {
    PriorKnobs::among(&trial.sampler.knobs(&trial.posterior.lab))
}

fn with_prior(mut trial: Trial, [gamma, beta]: Point) -> Trial {
    if let Some(knobs) = knobs_of(&trial) {
        trial.sampler.settings.set(&knobs.gamma, gamma);
        trial.sampler.settings.set(&knobs.scale, beta);
    }
    trial
}

#[component]
pub fn WorkingPrior() -> impl IntoView {
    let (session, computed) = (expect_context::<Session>(), expect_context::<Computed>());
    let trial = Memo::new(move |_| {
        session.experiment.with(|experiment| experiment.trials().nth(subject(experiment)?))
    });
    let series = Memo::new(move |_| {
        session.experiment.with(|experiment| {
            subject(experiment).map_or(Series::GREY, |index| experiment.series()[index])
        })
    });
    let knobs = Memo::new(move |_| knobs_of(&trial.get()?));
    let prior = Memo::new(move |_| match (trial.get(), knobs.get()) {
        (Some(trial), Some(knobs)) => {
            [knobs.gamma, knobs.scale].map(|knob| trial.sampler.settings.get(&knob))
        }
        _ => [0.0; 2],
    });
    let map = Memo::new(move |_| {
        let degrees = computed.with_outline(|outline| outline.working_degrees)??;
        let PriorKnobs { scale, scheme, .. } = knobs.get()?;
        Some(PriorMap::new(Scheme::of(trial.get()?.sampler.settings.get(&scheme)), degrees, scale))
    });
    let spread = Memo::new(move |_| computed.with(|results| Some(results.marginal()?.spread()))?);
    let cells = Cells::measure(Memo::new(move |_| {
        let (Some(map), Some(trial), Some(_)) = (map.get(), trial.get(), spread.get()) else {
            return Vec::new();
        };
        let quantity = session.view.read().quantity_id(&session.experiment.read());
        let cell = |prior| Cell {
            trial: with_prior(trial.clone(), prior),
            quantity: quantity.clone(),
            score: Score::Bias,
        };
        map.cells().map(cell).collect()
    }));

    let move_to = move |prior: Point| {
        session.drag(|page| {
            if let (Some(index), Some(trial)) = (subject(&page.experiment), trial.get_untracked()) {
                page.experiment.samplers[index] = with_prior(trial, prior).sampler;
            }
        });
    };
    let on_gesture = move |gesture: Gesture| match (gesture, map.get_untracked()) {
        (Gesture::Drag(point), Some(map)) => move_to(map.cell_at(point)),
        _ => session.release(),
    };
    let preset = move |(name, gamma, beta): (&'static str, f64, f64)| {
        let go = move |_| {
            move_to([gamma, beta]);
            session.release();
        };
        let title =
            move || Some(format!("{}, {}", map.get()?.scale.equation(beta), GAMMA.equation(gamma)));
        view! { <button title=title aria-pressed=move || (prior.get() == [gamma, beta]).to_string() on:click=go>{name}</button> }
    };
    let figure =
        drawn(move || Some(Ok(map.get()?.figure(&cells.outcomes(), spread.get().unwrap_or(1.0)))));
    let handle =
        overlay(move |_| map.get().map_or(Vec::new(), |map| map.handle(prior.get(), series.get())));
    let regime = Memo::new(move |_| Some(map.get()?.regime(prior.get())));
    let theory = move || {
        let verdict = regime.get()?.verdict().join(", ");
        Some(format!("{} in theory: {verdict}", map.get()?.scheme.name()))
    };
    let scheme_panel = move |scheme: Scheme, schemes| {
        let practice = Signal::derive(move || {
            let map = map.get()?.under(scheme);
            Some(map.regime(prior.get()).practice().replace(BETA.symbol(), map.scale.symbol()))
        });
        view! { <SchemePanel scheme practice series schemes /> }
    };
    let owner = Memo::new(move |_| {
        session
            .experiment
            .with(|experiment| Some(Owner::of_sampler(experiment, subject(experiment)?)))
    });
    let index = Memo::new(move |_| {
        subject(&session.experiment.read()).filter(|_| session.view.read().framing.only.is_empty())
    });
    let card = move || {
        index.get().map(|index| view! { <div class="cards"><Card index is_alone=true /></div> })
    };
    let key = move || {
        let label = computed.with(|results| results.quantity.label.clone())?;
        Some(match spread.get() {
        Some(_) => view! { {format!("The draws of {label} are ")}<i class="low"></i>"too small "<i class="high"></i>"too large "<i class="none"></i>"not judged" }.into_any(),
        None => "There is no exact answer here, nor a long run that has converged, so no bias is measured.".into_any(),
    })
    };
    let schemes = OfRace::new();
    let task = schemes.follow(
        move || computed.results.get(),
        async |results| {
            let results = results?;
            let (first, second) = join(run_scheme(&results, 0), run_scheme(&results, 1)).await;
            Some(Shared::new(SchemeRuns { outcomes: [first?, second?], results }))
        },
    );

    view! {
        {after_sampling(vec![task], "Running both schemes…")}
        <div class="panels working-prior" style=move || accent(Ink::Series(series.get()))>
            <section class="panel map" aria-label="Map of working priors" hidden=is_unwanted("Map of working priors")>
                <div class="row"><h2>"Drag the point"</h2>{PRESETS.map(preset)}</div>
                <Plot figure overlay=handle on_gesture />
                <div class="row"><p class="hint key">{key}</p>{cells.progress()}</div>
            </section>
            {card}
            <section class="panel prose" aria-label="This working prior" hidden=is_unwanted("This working prior")>
                <h2 class="regime">{theory}</h2>
                <p>{move || Some(regime.get()?.explanation().replace(BETA.symbol(), map.get()?.scale.symbol()))} " " {move || regime.get().map(Regime::memory)}</p>
                <Plot figure=drawn(move || Some(Ok(prior_density(prior.get(), series.get())))) />
                {move || owner.get().zip(knobs.get()).map(|(owner, knobs)| view! { <KnobControl knob=knobs.first_log_alpha owner /> })}
            </section>
            {[Scheme::Fresh, Scheme::Carried].map(|scheme| scheme_panel(scheme, schemes))}
        </div>
    }
}

/// The sampler of some results, under each scheme.
struct SchemeRuns {
    results: Shared<Results>,
    outcomes: [Result<SchemeRun, Refusal>; 2],
}

struct SchemeRun {
    run: Run,
    /// Unless it diverged.
    report: Option<Report>,
    /// In theory.
    is_biased: bool,
}

async fn run_scheme(results: &Results, choice: usize) -> Option<Result<SchemeRun, Refusal>> {
    let mut trial = results.cards.get(subject(&results.experiment)?)?.trial.clone();
    let scheme = knobs_of(&trial)?.scheme;
    trial.sampler.settings.set(&scheme, choice as f64);
    let outcome = async {
        let glance = Glance { trial: trial.clone(), quantity: String::new(), plane: results.plane };
        let Profile { quantities, is_biased, .. } = glance.run(Priority::Urgent).await?;
        let run = Workers::run(trial, quantities, Vec::new(), &|_| ()).await?;
        let report =
            diagnose::<Workers>(&run, &results.quantity.id, results.limit, &results.exact).await?;
        Ok(SchemeRun { run, report, is_biased })
    };
    Some(outcome.await)
}

/// The id of a run's first working scale.
fn log_alpha(run: &Run) -> &str {
    let working = run.quantities.iter().find(|quantity| quantity.role == Role::Working);
    working.map_or("", |quantity| &quantity.id)
}

#[component]
fn SchemePanel(
    scheme: Scheme,
    practice: Signal<Option<String>>,
    series: Memo<Series>,
    schemes: OfRace<SchemeRuns>,
) -> impl IntoView {
    let choice = scheme as usize;
    let traces = drawn(move || {
        let SchemeRuns { results, outcomes } = &*schemes.current.get()?;
        let run = match &outcomes[choice] {
            Ok(SchemeRun { run, .. }) => run,
            Err(refusal) => return Some(Err(refusal.message.clone())),
        };
        let lane = |name: &str, id, ink| Lane {
            name: name.into(),
            ink,
            values: run.all(id).first().copied().unwrap_or_default(),
        };
        let lanes = [
            lane("log ψ", log_alpha(run), Ink::Text),
            lane(&results.quantity.label, &results.quantity.id, Ink::Series(series.get())),
        ];
        Some(trace::of_lanes(
            &lanes,
            "first chain",
            0..run.trial.schedule.iterations(),
            run.trial.schedule.warmup,
            false,
        ))
    });
    let quantiles = drawn(move || {
        let SchemeRuns { results, outcomes } = &*schemes.current.get()?;
        let report = outcomes[choice].as_ref().ok()?.report.as_ref()?;
        Some(distribution::quantiles(
            report,
            results.marginal(),
            &results.quantity.label,
            series.get(),
        ))
    });
    let standing = move || {
        let latest = schemes.current.get()?;
        let SchemeRun { run, report, is_biased } = latest.outcomes[choice].as_ref().ok()?;
        let diverged = || Some(Badge::trouble("diverged", run.overflow()?.to_string()));
        let drift = run
            .drift(log_alpha(run))
            .map(|drift| view! { <p class="hint">{format!("Drift of log ψ: {drift} a draw")}</p> });
        Some((
            report.as_ref().map(|report| Badge::of(report, *is_biased)).or_else(diverged)?.view(),
            drift,
        ))
    };
    let title = scheme.name();
    view! {
        <section class="panel scheme" aria-label=title hidden=is_unwanted(title)>
            <h2>{title} ": " {practice}</h2>
            <Plot figure=traces />
            <Plot figure=quantiles />
            <footer>{standing}</footer>
        </section>
    }
}
