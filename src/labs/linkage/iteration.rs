//! The iteration gᵢ₊₁ = Tgᵢ with no Monte Carlo in it (section 6), on a fine grid of θ.

use super::model::Linkage;
use crate::{
    engine::{
        Knob, Model, Refusal,
        analysis::{Analysis, Caption, Findings, Inputs, Panel, Prompt, Reads},
    },
    math::dot,
    plot::{
        axis::{Span, Ticks},
        compose::numbered,
        figure::{Figure, Ink, Series, Shape},
        number::{fixed, significant},
    },
};

const NODES: usize = 500;
const SHOWN: usize = 10;
const MOST_ANIMALS: f64 = 2_000.0;

const CENTRE: Knob = Knob::new("centre", "Centre of g₀", 0.0, 1.0).default(0.15);
const WIDTH: Knob = Knob::new("width", "Width of g₀", 0.005, 100.0)
    .default(0.05)
    .stopping_at(&[0.005, 0.01, 0.02, 0.05, 0.1, 0.2, 0.5, 1.0, 100.0]);

const PROMPT: Prompt = Prompt {
    headline: "Where does the iteration lead, with no noise?",
    invitation: "Each curve is the last one after an exact step of imputing and averaging.",
};

pub static ANALYSIS: Analysis = Analysis {
    knobs: &[CENTRE, WIDTH],
    presets: &[("Flat start", "width=100")],
    ..Analysis::new("iteration", "Exact iteration", PROMPT, Reads::Nothing, show)
};

fn node(index: usize) -> f64 {
    (index as f64 + 0.5) / NODES as f64
}

/// Probabilities from their logs, up to a constant.
fn normalised(logs: impl Iterator<Item = f64>) -> Vec<f64> {
    let logs = Vec::from_iter(logs);
    let peak = logs.iter().copied().fold(f64::MIN, f64::max);
    let total: f64 = logs.iter().map(|log| (log - peak).exp()).sum();
    logs.iter().map(|log| (log - peak).exp() / total).collect()
}

/// T, as the two conditionals of the joint distribution of x₂ and the grid's θ.
struct Transform {
    split_given_theta: Vec<Vec<f64>>,
    theta_given_split: Vec<Vec<f64>>,
    posterior: Vec<f64>,
}

impl Transform {
    fn new(model: &Linkage) -> Self {
        let (n, splits) = (model.y[0], 0..=model.y[0] as usize);
        let ways = Vec::from_iter(
            splits
                .clone()
                .map(|x| -libm::lgamma(x as f64 + 1.0) - libm::lgamma(n - x as f64 + 1.0)),
        );
        let joint = |k: usize, x: usize| {
            let [a, b] = model.shape(x as f64);
            ways[x] - x as f64 * std::f64::consts::LN_2
                + (a - 1.0) * node(k).ln()
                + (b - 1.0) * (1.0 - node(k)).ln()
        };
        Self {
            split_given_theta: (0..NODES)
                .map(|k| normalised(splits.clone().map(|x| joint(k, x))))
                .collect(),
            theta_given_split: splits
                .map(|x| normalised((0..NODES).map(|k| joint(k, x))))
                .collect(),
            posterior: normalised((0..NODES).map(|k| model.log_likelihood(node(k)))),
        }
    }

    /// T is linear and fixes g*, so it is applied to the gap g − g*, which keeps its digits.
    fn apply(&self, gap: &[f64]) -> Vec<f64> {
        let through = |weights: &[f64], rows: &[Vec<f64>]| {
            Vec::from_iter(
                (0..rows[0].len())
                    .map(|to| weights.iter().zip(rows).map(|(w, row)| w * row[to]).sum()),
            )
        };
        let next = through(&through(gap, &self.split_given_theta), &self.theta_given_split);
        let rounding: f64 = next.iter().sum();
        next.iter().zip(&self.posterior).map(|(gap, exact)| gap - rounding * exact).collect()
    }

    /// T's second eigenvalue, by the power method.
    fn rate(&self) -> f64 {
        let mean = dot(&self.posterior, &Vec::from_iter((0..NODES).map(node)));
        let (mut gap, mut rate) =
            (Vec::from_iter((0..NODES).map(|k| self.posterior[k] * (node(k) - mean))), 0.0);
        for _ in 0..30 {
            let size = distance(&gap).max(f64::MIN_POSITIVE);
            gap = self.apply(&Vec::from_iter(gap.iter().map(|part| part / size)));
            rate = distance(&gap);
        }
        rate
    }
}

fn distance(gap: &[f64]) -> f64 {
    gap.iter().map(|part| part.abs()).sum()
}

fn show(inputs: &Inputs) -> Result<Findings, Refusal> {
    let model = Linkage::new(&inputs.setup())?;
    if model.y.iter().sum::<f64>() > MOST_ANIMALS {
        return Err(format!("The exact iteration takes up to {MOST_ANIMALS} animals.").into());
    }
    let (transform, [centre, width]) =
        (Transform::new(&model), [&CENTRE, &WIDTH].map(|knob| inputs.settings.get(knob)));
    let first = normalised((0..NODES).map(|k| -((node(k) - centre) / width).powi(2) / 2.0));
    let first = Vec::from_iter(first.iter().zip(&transform.posterior).map(|(g, exact)| g - exact));
    let gaps = Vec::from_iter(
        std::iter::successors(Some(first), |gap| Some(transform.apply(gap))).take(SHOWN + 1),
    );
    let density = |gap: &[f64]| {
        Vec::from_iter(
            (0..NODES).map(|k| [node(k), (transform.posterior[k] + gap[k]) * NODES as f64]),
        )
    };

    let description = "Each iterate over the exact posterior, which is shaded.";
    let mut densities = Figure::for_densities("θ", Span::new(0.0, 1.0), description);
    densities.add_truth(density(&[0.0; NODES]));
    densities.make_room(&density(&gaps[1]));
    let frame = |last: usize| {
        let line =
            |index: usize| Shape::Line(density(&gaps[index])).inked(Ink::Series(Series::BLUE));
        (0..last)
            .map(|index| line(index).size(1.0).opacity(0.4))
            .chain([line(last).size(2.5)])
            .collect()
    };

    let logs = numbered(&Vec::from_iter(gaps.iter().map(|gap| distance(gap).max(1e-30).log10())));
    let finding = format!(
        "It never rises, and ends by shrinking to {} of itself each iteration.",
        fixed(transform.rate(), 5)
    );
    let mut distances = Figure::around(["iteration", "log₁₀ L1 distance"], &logs, &finding);
    distances.x.ticks = Ticks::Whole;
    let cursor = |&point| {
        vec![
            Shape::Dots(vec![point], Series::BLUE.glyph())
                .inked(Ink::Series(Series::BLUE))
                .size(5.0),
        ]
    };
    let cursors = logs.iter().map(cursor).collect();
    distances.add_curve("distance", Series::BLUE, logs, 1);

    let caption = |(index, gap): (usize, &Vec<f64>)| Caption {
        text: format!(
            "Iteration {index}: the L1 distance from the posterior is {}.",
            significant(distance(gap), 3)
        ),
        ..Caption::default()
    };
    Ok(Findings {
        panels: vec![
            Panel::animated("gᵢ₊₁ = Tgᵢ", densities, (0..=SHOWN).map(frame).collect())
                .noted(description),
            Panel::animated("Distance from the posterior", distances, cursors).noted(finding),
        ],
        captions: gaps.iter().enumerate().map(caption).collect(),
        first_frame: 2,
    })
}
