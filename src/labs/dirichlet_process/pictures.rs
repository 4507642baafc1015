//! The clusters as they stand, their number, and the predictive distribution.

use super::{coins::Coins, model::State};
use crate::{
    engine::{
        Refusal,
        analysis::{Analysis, Findings, Inputs, Panel, Prompt, Reads},
    },
    math::{beta, mean, sorted::Sorted},
    plot::{
        axis::{Axis, Span, Ticks},
        compose::traced,
        figure::{Figure, Glyph, Ink, Series, Shape},
        number::fixed,
    },
};

pub const MOST_DRAWN: usize = 200;

const PROMPT: Prompt = Prompt {
    headline: "What does the posterior expect next?",
    invitation: "The predictive distribution, and how many clusters the data need.",
};

pub static ANALYSIS: Analysis =
    Analysis::new("predictive", "Predictive", PROMPT, Reads::EveryQuantity, show);

/// From 0 to somewhat past the largest observed rate.
fn range(coins: &Coins) -> Span {
    let rates = (0..coins.counts.len()).map(|coin| coins.rate(coin));
    Span::new(
        0.0,
        (1.3 * rates.fold(3.0 * coins.base[0] / (coins.base[0] + coins.base[1]), f64::max))
            .min(1.0),
    )
}

pub fn clusters(coins: &Coins, state: &State, series: Series) -> Figure {
    let drawn = coins.counts.len().min(MOST_DRAWN);
    let mut figure = Figure::new(
        Axis::new("coin", Span::new(0.3, drawn as f64 + 0.7)).with_ticks(Ticks::Whole),
        Axis::new("chance of success", range(coins).padded(0.04)),
        format!("The coins form {} clusters.", state.occupied().count()),
    );
    let along = |height: &dyn Fn(usize) -> f64| {
        Vec::from_iter((0..drawn).map(|coin| [coin as f64 + 1.0, height(coin)]))
    };
    let ink = Ink::Series(series);
    figure.marks.push(
        Shape::Dots(along(&|coin| coins.rate(coin)), Glyph::Circle).inked(Ink::Text).size(2.5),
    );
    figure
        .marks
        .push(Shape::Dots(along(&|coin| state.value(coin)), series.glyph()).inked(ink).size(4.0));
    figure.add_key(0, "● observed; a line for each cluster");
    for cluster in &state.clusters {
        let strength = (cluster.size / coins.counts.len() as f64).sqrt();
        figure.marks.push(
            figure
                .level(cluster.value)
                .inked(ink)
                .opacity(0.6 * strength)
                .size(1.0 + 3.0 * strength),
        );
    }
    figure
}

fn show(inputs: &Inputs) -> Result<Findings, Refusal> {
    let coins = Coins::new(&inputs.setup())?;
    let (span, description) = (
        range(&coins),
        "A new coin’s ζ, which is the posterior mean of F. Shaded: the base measure. Dots: the observed rates.",
    );
    let mut predictive = Figure::for_densities("a new coin’s ζ", span, description);
    predictive
        .add_shaded("base measure", traced(span.padded(-0.005), 121, &beta::density(coins.base)));
    let rates = (0..coins.counts.len().min(MOST_DRAWN)).map(|coin| [coins.rate(coin), 0.0]);
    predictive.marks.push(Shape::Dots(rates.collect(), Glyph::Circle).inked(Ink::Text).size(4.0));

    let all = Vec::from_iter(inputs.samplers.iter().flat_map(|sampler| sampler.pooled("clusters")));
    let most = Sorted::new(&all).map_or(1.0, |all| all.quantile(1.0));
    let means = inputs
        .samplers
        .iter()
        .map(|sampler| format!("{} {}", sampler.name, fixed(mean(&sampler.pooled("clusters")), 2)));
    let finding = format!("Mean number of clusters: {}.", Vec::from_iter(means).join(", "));
    let mut counts = Figure::for_densities("clusters", Span::new(0.5, most + 1.5), &finding);
    (counts.x.ticks, counts.y.label) = (Ticks::Whole, "probability".into());
    for sampler in inputs.samplers {
        predictive.add_histogram(&sampler.name, sampler.series, &sampler.pooled("next"), 40);
        counts.add_histogram(
            &sampler.name,
            sampler.series,
            &sampler.pooled("clusters"),
            most as usize + 1,
        );
    }
    inputs
        .samplers
        .iter()
        .enumerate()
        .for_each(|(row, sampler)| counts.add_legend(row, &sampler.name, sampler.series));
    Ok(vec![
        Panel::plot("Predictive distribution", predictive).noted(description),
        Panel::plot("Number of clusters", counts).noted(finding),
    ]
    .into())
}
