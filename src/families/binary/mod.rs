//! What the regressions of a binary response share.

pub mod likelihood;
pub mod link;
pub mod mode;

use super::regression::{Design, Root};
use crate::{
    data::{ColumnRole, Roles, Table},
    engine::{DataSet, Knob, Refusal, Setup},
    math::dot,
    plot::{axis::Span, inset::Inset},
    random,
    random::{Stream, normal, truncated::normal_between, uniform},
};

pub fn roles() -> Roles {
    Roles::new([ColumnRole::RESPONSE, ColumnRole::COVARIATE])
        .and_any(ColumnRole::COVARIATE)
        .with_frequencies()
}

pub const PRIOR_SD: Knob = Knob::new("prior_sd", "s, prior sd of each β", 0.01, 1e4)
    .default(10.0)
    .stopping_at(&[0.1, 0.2, 0.5, 1.0, 2.0, 2.5, 5.0, 10.0, 20.0, 50.0, 100.0])
    .optional("flat", "Left empty, the prior is flat");

const SIGNAL: Knob = Knob::new("signal", "True slope", 0.0, 100.0)
    .default(2.0)
    .stopping_at(&[
        0.0, 0.25, 0.5, 0.75, 1.0, 1.5, 2.0, 3.0, 4.0, 6.0, 8.0, 12.0, 20.0, 50.0, 100.0,
    ])
    .sweep(&[0.0, 0.5, 1.0, 2.0, 4.0, 8.0]);

pub fn simulated() -> DataSet {
    DataSet::new(
        "simulated",
        "Simulated (n = 100)",
        "Simulated with one standard normal covariate, and no intercept.",
        |settings| {
            let mut rng = random::stream(2011, "probit data", 0);
            let x: Vec<f64> = (0..100).map(|_| normal(&mut rng)).collect();
            let y = x.iter().map(|x| f64::from(settings.get(&SIGNAL) * x + normal(&mut rng) > 0.0));
            Table::new([("y", y.collect()), ("x", x)])
        },
    )
    .shaped_by([SIGNAL])
}

pub struct Binary {
    /// With the rows of failures negated, and their scores too. Every score is then positive,
    /// and no formula changes.
    pub design: Design,
    /// 1/s², or 0 for the flat prior.
    pub prior_precision: f64,
    /// The probit posterior's mode, and the factor of its curvature there.
    pub mode: (Vec<f64>, Root),
}

impl Binary {
    pub fn new(setup @ Setup { data, settings, .. }: &Setup) -> Result<Self, Refusal> {
        let responses = responses(data)?;
        let mut design = Design::new(setup, &data.columns[1..])?;
        design
            .x
            .row_iter_mut()
            .zip(responses)
            .filter(|(_, y)| **y <= 0.0)
            .for_each(|(mut row, _)| row.neg_mut());
        let prior_precision = settings.given(&PRIOR_SD).map_or(0.0, |sd| sd.powi(-2));
        if prior_precision == 0.0 && responses.iter().all(|y| *y == responses[0]) {
            let name = &data.columns[0].name;
            return Err(Refusal::of_knob(
                &PRIOR_SD,
                format!(
                    "The response “{name}” takes only one value, so the flat prior gives an improper posterior. Check the column, or set a prior sd, such as 10."
                ),
            ));
        }
        Ok(Self { mode: mode::find(&design, prior_precision)?, design, prior_precision })
    }
}

/// Above 0 for a success.
pub fn responses(data: &Table) -> Result<&[f64], Refusal> {
    let responses = data.columns[0].checked(|y| [-1.0, 0.0, 1.0].contains(&y), "0 or 1, or ±1")?;
    if responses.contains(&0.0) && responses.contains(&-1.0) {
        return Err(Refusal::of_data(
            "The response holds both 0 and −1. It must be 0 or 1, or ±1.",
        ));
    }
    Ok(responses)
}

/// A first β, out along the mode's own direction, which is the slow one.
pub fn start((mode, root): &(Vec<f64>, Root), [across, along]: [f64; 2]) -> Vec<f64> {
    let mut radial: Vec<f64> =
        (0..mode.len()).map(|j| (j..mode.len()).map(|k| root.0[(k, j)] * mode[k]).sum()).collect();
    let length = dot(&radial, &radial).sqrt().max(1e-9);
    radial.iter_mut().for_each(|z| *z = 2.5 * along * *z / length + 0.7 * across);
    root.colour(&mut radial);
    mode.iter().zip(radial).map(|(mode, shift)| mode + shift).collect()
}

/// Draws each coefficient in turn with the residuals held, so that no score changes sign.
pub fn draw_between_fences(
    design: &Design,
    prior_precision: f64,
    beta: &mut [f64],
    scores: &mut [f64],
    rng: &mut Stream,
) {
    for (j, beta) in beta.iter_mut().enumerate() {
        let (column, mut low, mut high) = (design.column(j), f64::NEG_INFINITY, f64::INFINITY);
        for (score, &x) in scores.iter().zip(column) {
            match (x, -score / x) {
                (speed, fence) if speed > 0.0 && fence > low => low = fence,
                (speed, fence) if speed < 0.0 && fence < high => high = fence,
                _ => {}
            }
        }
        let shift = match prior_precision.sqrt() {
            0.0 => low + (high - low) * uniform(rng),
            root => normal_between((*beta + low) * root, (*beta + high) * root, rng) / root - *beta,
        };
        *beta += shift;
        scores.iter_mut().zip(column).for_each(|(score, x)| *score += shift * x);
    }
}

/// The responses against the first covariate, with their latent scores.
pub fn inset(design: &Design, scores: &[f64]) -> Inset {
    const EDGE: f64 = 5.0;
    // The intercept's column holds each row's sign.
    let rows = || design.column(0).iter().zip(design.column(1)).map(|(sign, x)| [sign * x, *sign]);
    let caption = "Each yes (top) or no (bottom) is the sign of a hidden score.";
    Inset::new(caption, Span::covering(rows().map(|[x, _]| x)), Span::new(-EDGE, EDGE))
        .level(0.0)
        .observed(rows().map(|[x, sign]| [x, EDGE * sign]))
        .missing(rows().zip(scores).map(|([x, sign], score)| [x, sign * score]))
}
