//! The laws of a precision matrix.

use super::{
    Domain::*,
    Draw, Law, Point, Tails, Values, WHOLE_LINE,
    parameters::parameter,
    variates::{gamma, wishart},
    with_last,
};
use crate::{
    language::algebra::{
        Expr, Term,
        routines::{factorised, lower, lower_cells, square},
    },
    random::Stream,
};
use libm::log;
use std::f64::consts::{LN_2, PI};

pub static LAWS: &[Law] = &[
    Law {
        names: &["dwish"],
        parameters: &[parameter("scale", Matrix), parameter("degrees", DegreesForFirst)],
        values: Values::Matrix,
        support: WHOLE_LINE,
        log_density: |point| {
            let terms = point.terms;
            let scale = point.parameters[0].terms();
            let half = 0.5 * point.parameter(1);
            without_scale(point, half) + half * terms.log_determinant(scale)
                - 0.5 * terms.expr(terms.dot(scale, point.value))
        },
        draw: Draw::Array(|parameters, draw, rng| {
            let (scale, degrees) = with_last(parameters);
            draw_square(&lower(scale), degrees, draw, rng);
        }),
        tails: Tails::None,
        typical: |parameters| {
            let (scale, degrees) = with_last(parameters);
            let mean = factorised(&lower(scale)).map(|factor| factor.inverse() * degrees);
            mean.map_or(vec![f64::NAN; scale.len()], |mean| square(&lower(mean.as_slice())))
        },
        location_scale: None,
        example: "S, 4.5",
    },
    // Huang & Wand (2013): a Wishart with ν + p − 1 degrees and the scale 2ν diag(b), where each b is
    // Gamma(1/2, 1/s²). Each sd is then a half-t with scale s and ν degrees.
    Law {
        names: &["dscaled.wishart"],
        parameters: &[parameter("scales", Scales), parameter("degrees", Positive)],
        values: Values::Matrix,
        support: WHOLE_LINE,
        log_density: |point| {
            let terms = point.terms;
            let scales = point.parameters[0].terms();
            let degrees = point.parameter(1);
            let half = 0.5 * (degrees + (scales.len() - 1) as f64);
            let diagonal = point.value.iter().step_by(scales.len() + 1);
            let with_b_integrated_out = |(&cell, &scale): (&Term, &Term)| {
                let scale = terms.expr(scale);
                half * (2.0 * degrees).log() + (half + 0.5).log_gamma()
                    - 0.5 * log(PI)
                    - scale.log()
                    - (half + 0.5) * (degrees * cell + scale.pow(-2.0)).log()
            };
            without_scale(point, half)
                + terms.sum_of(diagonal.zip(scales).map(with_b_integrated_out))
        },
        draw: Draw::Array(|parameters, draw, rng| {
            let (scales, degrees) = with_last(parameters);
            let scale = diagonal(scales, |scale| 2.0 * degrees * gamma(0.5, rng) * scale * scale);
            draw_square(&scale, degrees + (scales.len() - 1) as f64, draw, rng);
        }),
        tails: Tails::None,
        typical: |parameters| {
            let (scales, _) = with_last(parameters);
            square(&diagonal(scales, |scale| 1.0 / (scale * scale)))
        },
        location_scale: None,
        example: "c(0.7, 2), 3",
    },
];

/// The part of a Wishart's log density that its scale has no say in, from half its degrees.
fn without_scale<'a>(point: Point<'a>, half: Expr<'a>) -> Expr<'a> {
    let terms = point.terms;
    let rows = point.value.len().isqrt();
    let side = rows as f64;
    // The determinant also keeps the matrix positive definite, so it must stay at a power of 0.
    let power = half - (side + 1.0) / 2.0;
    let power = if power.term == Term::ZERO { power.of(f64::MIN_POSITIVE) } else { power };
    let gammas = terms.sum_of((0..rows).map(|row| (half - row as f64 / 2.0).log_gamma()));
    let log_constant = side * LN_2 * half + side * (side - 1.0) / 4.0 * log(PI) + gammas;
    power * terms.log_determinant(point.value) - log_constant
}

/// From the lower triangle of a Wishart's scale.
fn draw_square(scale: &[f64], degrees: f64, draw: &mut [f64], rng: &mut Stream) {
    let mut triangle = scale.to_vec();
    wishart(scale, degrees, &mut triangle, rng);
    draw.copy_from_slice(&square(&triangle));
}

/// The lower triangle of a diagonal matrix, with a cell for each scale.
fn diagonal(scales: &[f64], mut cell: impl FnMut(f64) -> f64) -> Vec<f64> {
    let at = |(row, column): (usize, usize)| if row == column { cell(scales[row]) } else { 0.0 };
    lower_cells(scales.len()).map(at).collect()
}
