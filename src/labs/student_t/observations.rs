//! Each observation's weight, on a plot where the user can move it.

use super::Sample;
use crate::{
    engine::{
        Refusal,
        analysis::{Analysis, Drag, Findings, Inputs, Panel, Prompt, Reads},
    },
    families::student::NU,
    math::mean,
    plot::{
        axis::{Axis, Span},
        compose::traced,
        figure::{Figure, Glyph, Ink, Series, Shape},
        number::{significant, to_precision},
    },
};

const MOST_DOTS: usize = 5_000;

const PROMPT: Prompt = Prompt {
    headline: "How much does each measurement count?",
    invitation: "Drag a point away from the others, and watch its weight.",
};

pub static ANALYSIS: Analysis =
    Analysis::new("observations", "Observations", PROMPT, Reads::Nothing, show);

fn show(inputs: &Inputs) -> Result<Findings, Refusal> {
    let (column, nu) = (&inputs.data.columns[0], inputs.settings.get(&NU));
    let sample = Sample::new(column, nu)?;
    let (mu, sigma2) = sample.mode();
    let weight = |y: f64| sample.weight((y - mu).powi(2) / sigma2);
    let span = Span::covering(sample.y.iter().copied()).padded(0.2);
    let lightest =
        sample.y.iter().copied().fold(mu, |far, y| if weight(y) < weight(far) { y } else { far });
    let [at, centre, average] =
        [lightest, mu, mean(&sample.y)].map(|value| to_precision(value, sigma2.sqrt() / 100.0));
    let finding = format!(
        "Of {} observations, the lightest is {at}, with weight {}. The fitted μ is {centre}, and the plain mean {average}.",
        sample.y.len(),
        significant(weight(lightest), 2)
    );
    let top = sample.weight(0.0);
    let mut figure = Figure::new(
        Axis::new(&column.name, span),
        Axis::new("weight at the mode, E(q̃)", Span::new(-0.06 * top, 1.1 * top)),
        &finding,
    );
    let dots = sample
        .y
        .iter()
        .step_by(sample.y.len().div_ceil(MOST_DOTS))
        .copied()
        .chain([lightest])
        .map(|y| [y, weight(y)]);
    figure.marks.extend([
        figure.upright(mu).inked(Ink::Text).size(1.0).dashed(),
        Shape::Line(traced(span.padded(0.5), 1_200, &weight)).inked(Ink::Muted).size(1.0),
        Shape::Dots(dots.collect(), Glyph::Circle)
            .inked(Ink::Series(Series::BLUE))
            .size(5.0)
            .opacity(0.55),
    ]);
    figure.add_key(0, "dashed: μ");
    Ok(vec![
        Panel::plot("Weights of the observations", figure)
            .dragging(Drag::Observations)
            .noted(finding),
    ]
    .into())
}
