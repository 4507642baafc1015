//! Each method's running estimate against the exact Bayes factor.

use super::evidence::Evidence;
use crate::{
    diagnostics::{Measured, summary::Summary},
    engine::{
        Refusal,
        analysis::{Analysis, Findings, Inputs, Panel, Prompt, Reads, SamplerDraws},
    },
    plot::{
        Point,
        axis::{Axis, Span, Ticks},
        figure::Figure,
        number::significant,
    },
};

const PROMPT: Prompt = Prompt {
    headline: "Which method finds the Bayes factor soonest?",
    invitation: "Each running estimate stands beside the exact value.",
};

pub static ANALYSIS: Analysis =
    Analysis::new("estimates", "Estimates", PROMPT, Reads::EveryQuantity, show);

struct Estimator {
    /// A collapsed method averages this power of this quantity.
    quantity: &'static str,
    power: i32,
    /// The Bayes factor that an average gives, with its slope.
    factor: fn(f64) -> [f64; 2],
}

fn estimator(sampler: &SamplerDraws) -> Option<Estimator> {
    let new = |quantity, power, factor| Some(Estimator { quantity, power, factor });
    sampler.steps.iter().find_map(|step| match step.as_str() {
        "impute-alternative" => new("ratio", 1, |mean| [mean, 1.0]),
        "impute-null" => new("ratio", -1, |mean| [mean.recip(), mean.powi(-2)]),
        "impute-mixture" => new("chance", 1, |mean| [mean / (1.0 - mean), (1.0 - mean).powi(-2)]),
        _ => None,
    })
}

/// The mean so far against the log of the number of draws.
fn running(draws: &[f64], map: &dyn Fn(f64) -> f64) -> Vec<Point> {
    let (mut points, mut sum, mut next) = (Vec::new(), 0.0, 1);
    for (count, draw) in (1..).zip(draws) {
        sum += draw;
        if count == next || count == draws.len() {
            points.push([(count as f64).log10(), map(sum / count as f64)]);
            next += 1 + next / 20;
        }
    }
    points
}

fn show(inputs: &Inputs) -> Result<Findings, Refusal> {
    let exact = Evidence::new(inputs.data)?.bayes_factor();
    let longest = inputs
        .samplers
        .iter()
        .map(|sampler| sampler.pooled("null").len())
        .max()
        .unwrap_or(0)
        .max(10);
    let draws =
        Axis::new("draws", Span::new(0.0, (longest as f64).log10())).with_ticks(Ticks::PowersOfTen);
    let finding = format!("The exact Bayes factor for H₀, dashed, is {}.", significant(exact, 6));
    let moving = "Each chain’s share of draws under H₀. The uncollapsed ones stay at 0 or 1.";
    let mut shares =
        Figure::new(draws.clone(), Axis::new("share under H₀", Span::new(-0.05, 1.05)), moving);
    let (mut curves, mut rows) = (Vec::new(), vec![vec!["Exact".into(), significant(exact, 6)]]);
    for sampler in inputs.samplers {
        let estimator = estimator(sampler);
        for chain in
            sampler.chains("null").into_iter().take(4).filter(|_| {
                estimator.as_ref().is_none_or(|estimator| estimator.quantity == "chance")
            })
        {
            shares.add_curve(&sampler.name, sampler.series, running(chain, &|share| share), 12);
        }
        let estimate = estimator.map_or(
            "none: it cannot change H".into(),
            |Estimator { quantity, power, factor }| {
                let raised =
                    |chain: &[f64]| Vec::from_iter(chain.iter().map(|draw| draw.powi(power)));
                let chains = Vec::from_iter(sampler.chains(quantity).into_iter().map(raised));
                curves.push((sampler, running(&chains.concat(), &|mean| factor(mean)[0])));
                let summary = Summary::of(&Vec::from_iter(chains.iter().map(Vec::as_slice)));
                let [value, slope] = factor(summary.mean.unwrap_or(f64::NAN));
                summary.mcse_mean.map_or(significant(value, 4), |error| {
                    Measured { value, error: error * slope }.to_string()
                })
            },
        );
        rows.push(vec![sampler.name.clone(), estimate]);
    }
    shares.add_level(exact / (1.0 + exact));
    let heights = curves.iter().flat_map(|(_, curve)| curve).map(|point| point[1].min(3.0 * exact));
    let mut factors = Figure::new(
        draws,
        Axis::new("Bayes factor", Span::covering(heights.chain([exact])).padded(0.1)),
        &finding,
    );
    factors.add_level(exact);
    for (row, (sampler, curve)) in curves.into_iter().enumerate() {
        factors.add_curve(&sampler.name, sampler.series, curve, 12);
        factors.add_legend(row, &sampler.name, sampler.series);
    }
    Ok(vec![
        Panel::plot("Running estimates", factors).noted(finding),
        Panel::plot("Moving between hypotheses", shares).noted(moving),
        Panel::table("Bayes factor", &["Method", "Estimate"], rows),
    ]
    .into())
}
