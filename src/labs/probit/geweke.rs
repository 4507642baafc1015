//! The joint-distribution test of Geweke (2004). Simulating the data and taking one iteration, in
//! turn, is a Gibbs sampler on (data, β). If the iteration is right, β keeps its prior.

use super::{model::Probit, steps::STEPS};
use crate::{
    diagnostics::{
        on_target::{self, Verdict},
        summary::Summary,
    },
    engine::{
        Model, Refusal, Setup,
        analysis::{Analysis, Findings, Inputs, Panel, Prompt, Reads},
    },
    families::binary::PRIOR_SD,
    math::marginal::Marginal,
    plot::{
        axis::Span,
        compose::traced,
        figure::Figure,
        number::{grouped, plain, significant},
    },
    random::{self, normal},
};

const PROMPT: Prompt = Prompt {
    headline: "Is each sampler right?",
    invitation: "Data are simulated and the sampler is run, in turn. If it is right, the parameters keep their prior.",
};

pub static ANALYSIS: Analysis =
    Analysis::new("geweke", "Geweke’s test", PROMPT, Reads::ShownQuantity, show);

/// Under the flat prior there is nothing to simulate from, so the test takes this one. A narrow
/// prior keeps its chain quick, since the data then pin β little.
const USUAL_SD: f64 = 0.5;
const MOST_ITERATIONS: usize = 60_000;
/// Cells of the design, times iterations.
const MOST_WORK: usize = 20_000_000;

/// Each coefficient's draws.
fn simulate(setup: &Setup, sd: f64, seed: u64) -> Result<Vec<Vec<f64>>, Refusal> {
    let mut settings = setup.settings.clone();
    settings.set(&PRIOR_SD, sd);
    let (mut model, rng) = (
        Probit::new(&Setup { settings: &settings, ..*setup })?,
        &mut random::stream(seed, "geweke", 0),
    );
    let steps = Vec::from_iter(
        setup.steps.iter().filter_map(|id| STEPS.iter().find(|step| step.id == *id)),
    );
    let mut state = model.start([0.0; 2], rng);
    state.beta.fill_with(|| sd * normal(rng));
    let mut draws = vec![Vec::new(); state.beta.len()];
    for _ in 0..MOST_ITERATIONS.min(MOST_WORK / model.design.x.len()) {
        model.simulate_responses(&state.beta, rng);
        super::steps::impute(&model, &mut state, rng);
        steps.iter().for_each(|step| (step.run)(&model, &mut state, rng));
        if !state.beta.iter().all(|beta| beta.abs() < 1e6 * sd) {
            break;
        }
        draws.iter_mut().zip(&state.beta).for_each(|(draws, beta)| draws.push(*beta));
    }
    Ok(draws)
}

fn show(inputs: &Inputs) -> Result<Findings, Refusal> {
    let sd = inputs.settings.given(&PRIOR_SD).unwrap_or(USUAL_SD);
    let prior = Marginal::normal(0.0, sd)
        .ok_or_else(|| Refusal::of_knob(&PRIOR_SD, "This prior is too extreme."))?;
    let (span, mut panels, mut rows) = (Span::new(-4.0 * sd, 4.0 * sd), Vec::new(), Vec::new());
    for racing in inputs.samplers {
        let draws = inputs.with_setup(racing, |setup| simulate(setup, sd, inputs.seed))?;
        let summaries = Vec::from_iter(draws.iter().map(|chain| Summary::of(&[chain])));
        let verdicts = draws
            .iter()
            .zip(&summaries)
            .map(|(chain, summary)| on_target::check(&[chain], summary.ess_bulk, &prior).verdict);
        let worst = verdicts
            .enumerate()
            .max_by_key(|(j, verdict)| (verdict.is_miss(), *verdict != Verdict::OnTarget, *j == 1));
        let outcome = match worst {
            Some((j, verdict)) if verdict.is_miss() => {
                format!("✗ fails: β[{}] is {}", j + 1, verdict.text())
            }
            Some((_, Verdict::OnTarget)) => "✓ passes".into(),
            _ => "too slow to tell: narrow the prior".into(),
        };
        let mut figure = Figure::for_densities(
            "β₂",
            span,
            format!("The draws of β₂ over its prior. {outcome}."),
        );
        figure.add_truth(traced(span, 121, &|x| prior.density(x)));
        figure.add_histogram(&racing.name, racing.series, &draws[1], 32);
        panels.push(Panel::plot(&format!("Prior and {}", racing.name), figure).noted(&outcome));
        let figure =
            |value: Result<f64, _>| value.map_or("–".into(), |number| significant(number, 2));
        rows.push(vec![
            racing.name.clone(),
            grouped(draws[1].len() as u64),
            figure(summaries[1].sd),
            outcome,
        ]);
    }
    let note = format!(
        "Each iteration first simulates new responses from β. A right sampler then leaves every β with its prior, shaded: normal, with sd {}.",
        plain(sd)
    );
    panels.push(
        Panel::table("Geweke’s test", &["Sampler", "Iterations", "sd of β₂", "Result"], rows)
            .noted(note),
    );
    Ok(panels.into())
}
