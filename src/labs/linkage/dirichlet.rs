//! The Dirichlet sampling process (section 4): draw cell probabilities freely, and keep those
//! that fall near the model's curve.

use super::model::Linkage;
use crate::{
    diagnostics::histogram,
    engine::{
        Knob, Model, Refusal,
        analysis::{Analysis, Findings, Inputs, Panel, Prompt, Reads},
    },
    math::{beta, sorted::Sorted},
    plot::{
        Point,
        axis::Span,
        compose::traced,
        figure::{Figure, Ink, Series, Shape},
        number::{grouped, plain},
    },
    random,
    random::{Stream, gamma},
};

const DRAWS: usize = 10_000;
const DOTS: usize = 2_000;

pub const EPSILON: Knob = Knob::new("epsilon", "ε, distance allowed", 0.002, 0.5)
    .default(0.02)
    .stopping_at(&[0.005, 0.01, 0.015, 0.02, 0.03, 0.04, 0.05, 0.06, 0.07, 0.1, 0.15, 0.2, 0.5]);
const RADIUS: Knob = EPSILON.renamed("radius", "ε, in these plots");

const PROMPT: Prompt = Prompt {
    headline: "Can the posterior be had with no chain?",
    invitation: "Cell probabilities are drawn freely, and those that fall near the model’s curve are kept.",
};

pub static ANALYSIS: Analysis = Analysis {
    knobs: &[RADIUS],
    ..Analysis::new("dirichlet", "Dirichlet sampling", PROMPT, Reads::Nothing, show)
};

/// A free draw of the last four cells: the θ of the nearest point on the curve, and its distance.
pub fn draw(model: &Linkage, x2: f64, rng: &mut Stream) -> Point {
    let cells = [x2, model.y[1], model.y[2], model.y[3]].map(|count| gamma(count + 1.0, rng));
    let total: f64 = cells.iter().sum();
    let [p2, p3, p4, p5] = cells.map(|cell| cell / (2.0 * total));
    [2.0 * (p2 + p5), (((p2 - p5).powi(2) + (p3 - p4).powi(2)) / 2.0).sqrt()]
}

fn show(inputs: &Inputs) -> Result<Findings, Refusal> {
    let (model, radius) = (Linkage::new(&inputs.setup())?, inputs.settings.get(&RADIUS));
    let x2 = model.expected_split(model.normal_approximation()[0]).round();
    let rng = &mut random::stream(inputs.seed, "dirichlet", 0);
    let points = Vec::from_iter((0..DRAWS).map(|_| draw(&model, x2, rng)));
    let thetas = |reach: f64| {
        Vec::from_iter(points.iter().filter(|point| point[1] < reach).map(|point| point[0]))
    };
    let (all, kept) = (thetas(f64::MAX), thetas(radius));

    let finding = format!(
        "{} of {} points lie within ε of the curve, with x₂ = {}.",
        grouped(kept.len() as u64),
        grouped(DRAWS as u64),
        plain(x2)
    );
    let mut cloud =
        Figure::around(["nearest θ", "distance from the curve"], &points[..DOTS], &finding);
    let (near, far) = points[..DOTS].iter().partition(|point| point[1] < radius);
    for (dots, series) in [(far, Series::GREY), (near, Series::PURPLE)] {
        cloud.marks.push(
            Shape::Dots(dots, series.glyph()).inked(Ink::Series(series)).size(1.4).opacity(0.6),
        );
    }
    cloud.add_level(radius);

    let span = Sorted::new(&all)
        .map_or(Span::new(0.0, 1.0), |all| histogram::bulk(|level| all.quantile(level)));
    let description = "As ε shrinks, the kept points approach the exact p(θ | x), which is shaded.";
    let mut densities = Figure::for_densities("θ", span, description);
    densities.add_truth(traced(span, 161, &beta::density(model.shape(x2))));
    let sets = [("all", Series::GREY, all), ("kept", Series::PURPLE, kept)];
    sets.iter()
        .for_each(|(name, series, values)| densities.add_histogram(name, *series, values, 24));
    sets.iter()
        .enumerate()
        .for_each(|(row, (name, series, _))| densities.add_legend(row, name, *series));
    Ok(vec![
        Panel::plot("Points kept", cloud).noted(finding),
        Panel::plot("Their θ", densities).noted(description),
    ]
    .into())
}
