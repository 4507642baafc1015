//! Each scheme's exact norm and rate, beside what its draws show.

use super::{
    CORRELATIONS,
    scan::{Normal, rate},
};
use crate::{
    engine::{
        Refusal,
        analysis::{Analysis, Findings, Inputs, Panel, Prompt, Reads},
    },
    plot::{
        axis::{Axis, Span, Ticks},
        compose::traced,
        figure::Figure,
        number::fixed,
    },
};

const PROMPT: Prompt = Prompt {
    headline: "Does collapsing always help?",
    invitation: "Each scheme’s exact norm and rate stand beside what its draws show.",
};

pub static ANALYSIS: Analysis = Analysis::new("norms", "Norms", PROMPT, Reads::ShownQuantity, show);

fn show(inputs: &Inputs) -> Result<Findings, Refusal> {
    let normal = Normal::new(CORRELATIONS.map(|knob| inputs.settings.get(&knob)))?;
    let coordinate = ["x1", "x2", "x3"].iter().position(|&id| id == inputs.quantity).unwrap_or(0);
    let description = "The norm of Fⁿ: the most that any two functions of the state, n iterations apart, can be correlated.";
    let mut figure = Figure::new(
        Axis::new("lag n", Span::new(0.0, 12.0)).with_ticks(Ticks::Whole),
        Axis::new("norm", Span::new(0.0, 1.05)),
        description,
    );
    let mut rows = Vec::new();
    for sampler in inputs.samplers {
        let mut cells = [f64::NAN; 3];
        if let Some(scan) = normal.scan(&Vec::from_iter(sampler.steps.iter().map(String::as_str))) {
            cells = [normal.norm(&scan), rate(&scan), normal.autocorrelation(&scan, coordinate, 1)];
            let norm = |lag: f64| {
                normal.norm(
                    &(0..lag.round() as u8)
                        .fold(nalgebra::Matrix3::identity(), |power, _| scan * power),
                )
            };
            figure.add_curve(&sampler.name, sampler.series, traced(figure.x.span, 13, &norm), 1);
            figure.add_legend(rows.len(), &sampler.name, sampler.series);
        }
        rows.push(
            [
                vec![sampler.name.clone()],
                cells.map(|cell| fixed(cell, 3)).to_vec(),
                vec![sampler.lag1_text(inputs.quantity)],
            ]
            .concat(),
        );
    }
    let table = Panel::table("Norms and rates", &["Scheme", "Norm", "Rate", "Lag-1, exact", "Lag-1, measured"], rows)
        .noted("The theorem orders the norms. The rate, F’s spectral radius, is what the decay settles to. A dash marks steps that do not keep the target.");
    Ok(vec![table, Panel::plot("Largest correlation by lag", figure).noted(description)].into())
}
