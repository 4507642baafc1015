//! Liu's Figure 1: the autocovariances of the imputed values under both schemes.

use super::{
    model::MissingNormal,
    steps::{IMPUTE, IMPUTE_COLLAPSED, POSTERIOR},
};
use crate::{
    diagnostics::autocorrelation,
    engine::{
        Model, Refusal, Step,
        analysis::{Analysis, Findings, Inputs, Panel, Prompt, Reads},
    },
    math::variance,
    plot::{
        Point,
        axis::{Span, Ticks},
        compose::numbered,
        figure::{Figure, Series},
        number::{fixed, grouped, significant},
    },
    random,
};

const LAGS: usize = 10;
const MOST_GAPS: usize = 8;
const WARMUP: usize = 100;

const PROMPT: Prompt = Prompt {
    headline: "How long do the imputed values remember?",
    invitation: "Their autocovariances, with the parameter drawn and with it integrated out.",
};

pub static ANALYSIS: Analysis =
    Analysis::new("autocovariance", "Autocovariances", PROMPT, Reads::Nothing, show);

fn curves(
    inputs: &Inputs,
    model: &MissingNormal,
    steps: &[&Step<MissingNormal>],
    draws: usize,
) -> Vec<Vec<Point>> {
    let (gaps, rng) = (
        Vec::from_iter(model.sample.gaps().take(MOST_GAPS)),
        &mut random::stream(inputs.seed, "autocovariance", 0),
    );
    let (mut state, mut columns) = (model.start([0.0; 2], rng), vec![Vec::new(); gaps.len()]);
    for _ in 0..WARMUP + draws {
        steps.iter().for_each(|step| (step.run)(model, &mut state, rng));
        columns
            .iter_mut()
            .zip(&gaps)
            .for_each(|(column, &(i, j))| column.push(model.sample.restored(&state.filled[i], j)));
    }
    let curve = |column: &Vec<f64>| {
        let (kept, variance) = (&column[WARMUP..], variance(&column[WARMUP..]));
        Some(numbered(&Vec::from_iter(
            autocorrelation::function(&[kept], LAGS)
                .ok()?
                .iter()
                .map(|correlation| correlation * variance),
        )))
    };
    columns.iter().filter_map(curve).collect()
}

/// The ρ of the least-squares fit of Cρⁿ to the lags from `first` on. For each ρ, C is linear.
fn fitted_rate(curves: &[Vec<Point>], first: usize) -> f64 {
    let explained = |rate: f64| {
        let terms = || {
            curves
                .iter()
                .flat_map(|curve| &curve[first..])
                .map(|[lag, value]| (rate.powi(*lag as i32), value))
        };
        terms().map(|(power, value)| power * value).sum::<f64>().powi(2)
            / terms().map(|(power, _)| power * power).sum::<f64>()
    };
    let fits = Span::new(0.001, 0.999).spaced(999).map(|rate| (explained(rate), rate));
    fits.max_by(|a, b| a.0.total_cmp(&b.0)).map_or(f64::NAN, |fit| fit.1)
}

fn show(inputs: &Inputs) -> Result<Findings, Refusal> {
    let model = MissingNormal::new(&inputs.setup())?;
    if model.sample.incomplete.is_empty() {
        return Err(Refusal::of_data("Nothing is missing, so nothing is imputed."));
    }
    let draws = (800_000 / model.sample.gaps().count()).clamp(200, 100_000);
    let schemes = [
        ("standard", Series::GREY, curves(inputs, &model, &[&IMPUTE, &POSTERIOR], draws)),
        ("collapsed", Series::ORANGE, curves(inputs, &model, &[&IMPUTE_COLLAPSED], draws)),
    ];
    let description = "One curve for each imputed value, up to eight, under each scheme.";
    let mut figure = Figure::around(
        ["lag", "autocovariance"],
        schemes.iter().flat_map(|scheme| scheme.2.iter().flatten()),
        description,
    );
    figure.x.ticks = Ticks::Whole;
    for (row, (name, series, curves)) in schemes.iter().enumerate() {
        figure.add_legend(row, name, *series);
        curves.iter().for_each(|curve| figure.add_curve(name, *series, curve.clone(), 1));
    }
    let row = |first: usize| {
        let [standard, collapsed] = schemes.each_ref().map(|scheme| fitted_rate(&scheme.2, first));
        vec![
            format!("{first} to {LAGS}"),
            fixed(standard, 2),
            fixed(collapsed, 2),
            significant(standard / collapsed, 2),
            significant(collapsed.ln() / standard.ln(), 2),
        ]
    };
    let rates = Panel::table("Rate ρ in a fit of Cρⁿ", &["Lags fitted", "Standard", "Collapsed", "Ratio", "Times as fast"], vec![row(0), row(1)]).noted(format!(
        "From {} draws of each. Speed is the ratio of the logs of the rates. For Murray’s data Liu reports a ratio of about 2.5, and does not say which lags he fitted.",
        grouped(draws as u64)
    ));
    Ok(vec![Panel::plot("Autocovariances of the imputed values", figure).noted(description), rates]
        .into())
}
