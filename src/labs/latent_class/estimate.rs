//! The IP algorithm, whose many imputations find both label modes: the paper's Figures 7 to 9.

use super::{
    model::{DIRICHLET, IMPUTE, LatentClass, POSTERIOR, State},
    survey::YES,
};
use crate::{
    engine::{
        Knob, Model, Refusal,
        analysis::{Analysis, Findings, Inputs, Panel, Prompt, Reads},
        knob::Choice,
    },
    families::ip,
    math::{beta, marginal::Marginal, mean, sorted::Sorted, variance},
    plot::{
        axis::Span,
        compose::traced,
        figure::{Figure, Ink, Series, Shape},
        number::{fixed, grouped},
    },
    random::Stream,
};

const P_STEP: Knob = Knob::choice(
    "p_step",
    "P step",
    const { &[Choice::new("dirichlet", "Dirichlet sampling"), Choice::new("conjugate", "Conjugate")] },
);
const LABEL: &str = "P(yes to A | class 1)";

const PROMPT: Prompt = Prompt {
    headline: "Do the imputations find both labellings?",
    invitation: "Each iteration imputes many data sets, and averages their posteriors.",
};

pub static ANALYSIS: Analysis = Analysis {
    knobs: &[ip::POOL, ip::RAISE, P_STEP],
    text: ip::schedule("1600x20"),
    presets: ip::PRESETS,
    ..Analysis::new("ip", "IP algorithm", PROMPT, Reads::Nothing, show)
};

/// The paper's start: in every cell, odds of ½ for the second class.
fn first(model: &LatentClass, _: &mut Stream) -> State {
    let mut theta = model.survey.leaning([1.0; 2]);
    theta[0] = [2.0 / 3.0, 1.0 / 3.0];
    State { theta, first: vec![0.0; model.survey.cells.len()] }
}

fn show(inputs: &Inputs) -> Result<Findings, Refusal> {
    let (model, is_exact) =
        (&LatentClass::new(&inputs.setup())?, inputs.settings.get(&P_STEP) == 1.0);
    let procedure = ip::Procedure {
        model,
        first,
        impute: &IMPUTE,
        posterior: if is_exact { &POSTERIOR } else { &DIRICHLET },
        component: &|state| match is_exact {
            true => model.answers(state, 0, 0.0).map(|count| count + 1.0),
            false => model.answers(state, 0, 1.0),
        },
        read: &|state| state.theta[YES],
    };
    let iterations = procedure.run(inputs, 12 * model.survey.cells.len())?;
    let [ones, others] = [0, 1].map(|class| ip::pooled_draws(inputs, &iterations, class));
    let mode = |is_left: bool| {
        Vec::from_iter(
            ones.iter()
                .zip(&others)
                .filter(|(one, other)| (one < other) == is_left)
                .map(|pair| *pair.0),
        )
    };
    let modes = [("Left mode", mode(true)), ("Right mode", mode(false))];
    let subject = ip::Subject {
        label: LABEL,
        range: Span::new(0.001, 0.999),
        density: &beta::density,
        exact: None,
    };
    ip::display(inputs, &iterations, &subject, &|_, pooled| {
        let row = |(name, draws): &(&str, Vec<f64>)| {
            let sd = if draws.len() > 1 { variance(draws).sqrt() } else { f64::NAN };
            vec![(*name).into(), grouped(draws.len() as u64), fixed(mean(draws), 4), fixed(sd, 4)]
        };
        let table = Panel::table("The two modes", &["Mode", "Draws", "Mean", "sd"], modes.iter().map(row).collect())
            .noted("For the abortion survey the paper has 0.039 (sd 0.006) and 0.886 (sd 0.009). The modes’ shares are an accident of the first iterations.");
        let close_ups = modes.iter().filter_map(|(name, draws)| close_up(name, draws)).flatten();
        [pooled, table].into_iter().chain(close_ups).collect()
    })
}

/// One mode against the normal distribution with its mean and sd: as densities, and by rankits.
fn close_up(name: &str, draws: &[f64]) -> Option<[Panel; 2]> {
    let sorted = Sorted::new(draws).filter(|_| draws.len() >= 20)?;
    let (centre, sd, standard) = (mean(draws), variance(draws).sqrt(), Marginal::normal(0.0, 1.0)?);
    let span = Span::new(centre - 4.0 * sd, centre + 4.0 * sd);
    let description = "The pooled draws, over a shaded normal curve with their mean and sd.";
    let mut densities = Figure::for_densities(LABEL, span, description);
    densities
        .add_shaded("normal", traced(span, 121, &|x| standard.density((x - centre) / sd) / sd));
    densities.add_histogram("draws", Series::BLUE, draws, 30);

    let reach = standard.quantile(1.0 - 0.5 / draws.len() as f64).min(3.0);
    let points = traced(Span::new(-reach, reach), 41, &|z| sorted.quantile(standard.cdf(z)));
    let bend = "Normal draws follow the dashed line. A curve shows skew.";
    let mut rankits = Figure::around(["rankit", LABEL], &points, bend);
    rankits.marks.push(
        Shape::Through([0.0, centre], [1.0, centre + sd]).inked(Ink::Text).size(1.0).dashed(),
    );
    rankits.add_curve("draws", Series::BLUE, points, 1);
    Some([
        Panel::plot(name, densities).noted(description),
        Panel::plot(&format!("{name}: rankits"), rankits).noted(bend),
    ])
}
