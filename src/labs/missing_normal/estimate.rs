//! The IP algorithm for ρ and the largest eigenvalue: Tanner & Wong's Figure 5.

use super::{
    exact,
    model::{MissingNormal, State},
    steps::{IMPUTE, POSTERIOR},
};
use crate::{
    diagnostics::histogram,
    engine::{
        Model, Refusal,
        analysis::{Analysis, Findings, Inputs, Panel, Prompt, Reads},
    },
    families::{ip, student::likelihood::triangle},
    math::sorted::Sorted,
    plot::{
        axis::Span,
        figure::{Figure, Series},
        number::significant,
    },
    random,
    random::{Stream, uniform},
};

const PROMPT: Prompt = Prompt {
    headline: "Do the imputations find both answers?",
    invitation: "Each iteration imputes many data sets, and averages their posteriors.",
};

pub static ANALYSIS: Analysis = Analysis {
    knobs: &[ip::POOL, ip::RAISE],
    text: ip::schedule("6400x15"),
    presets: ip::PRESETS,
    ..Analysis::new("ip", "IP algorithm", PROMPT, Reads::Nothing, show)
};

/// The paper's g₀: ρ uniform, and the variances from χ²₇.
fn first(model: &MissingNormal, rng: &mut Stream) -> State {
    let mut state = model.plain_state();
    for (_, variance) in triangle(model.sample.p).zip(&mut state.sigma).filter(|((j, k), _)| j == k)
    {
        *variance = 3.5 / random::gamma(3.5, rng);
    }
    state.set_rho(2.0 * uniform(rng) - 1.0);
    state
}

fn show(inputs: &Inputs) -> Result<Findings, Refusal> {
    let model = &MissingNormal::new(&inputs.setup())?;
    let (sample, degrees) = (&model.sample, model.sample.degrees() + 2.0 - model.sample.p as f64);
    // Components within a fiftieth of their sd are drawn as one.
    let grain = 0.02 / degrees.sqrt();
    let procedure = ip::Procedure {
        model,
        first,
        impute: &IMPUTE,
        posterior: &POSTERIOR,
        component: &|state| {
            [((sample.correlation(&state.filled).atanh() / grain).round() * grain).tanh(), degrees]
        },
        read: &|state| [state.rho(), model.largest_eigenvalue(state)],
    };
    let iterations = procedure.run(inputs, 10 * sample.incomplete.len() + sample.p * sample.p)?;
    let subject = ip::Subject {
        label: "ρ",
        range: Span::new(-0.999, 0.999),
        density: &exact::rho_given_complete,
        exact: exact::rho(sample),
    };
    ip::display(inputs, &iterations, &subject, &|_, pooled| {
        let eigenvalues = Sorted::new(&ip::pooled_draws(inputs, &iterations, 1)).map(|draws| {
            let finding = format!(
                "Any function of Σ comes from the same draws. This one’s median is {}.",
                significant(draws.quantile(0.5), 3)
            );
            let mut figure = Figure::for_densities(
                "largest eigenvalue",
                histogram::bulk(|level| draws.quantile(level)),
                &finding,
            );
            figure.add_histogram("pooled draws", Series::BLUE, draws.values(), 40);
            Panel::plot("Largest eigenvalue", figure).noted(finding)
        });
        [pooled].into_iter().chain(eigenvalues).collect()
    })
}
