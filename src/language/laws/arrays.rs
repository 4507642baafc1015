//! The laws of a vector or a matrix, which has the shape of the first parameter.

use super::{
    Domain::*,
    Draw, End, Law, Point, Tails, Values, WHOLE_LINE, ZERO_TO_ONE,
    counts::heaviest,
    parameters::parameter,
    variates::{binomial, dirichlet, wishart},
};
use crate::{
    language::algebra::{
        Expr, Term,
        routines::{factorised, lower, square},
    },
    random::{Stream, normal},
};
use libm::log;
use nalgebra::{DMatrix, DVector};
use std::f64::consts::{LN_2, PI, TAU};

pub static LAWS: &[Law] = &[
    Law {
        names: &["dmnorm"],
        parameters: &[parameter("mean", Vector), parameter("precision", MatrixForFirst)],
        values: Values::Vector,
        support: WHOLE_LINE,
        log_density: |point| {
            let terms = point.terms;
            let precision = point.parameters[1].terms();
            let gaps = gaps(point);
            let deviance = match terms.inverted(precision) {
                Some(covariance) => terms.normal_deviance(&covariance, &gaps),
                None => terms
                    .sub(terms.quadratic_form(precision, &gaps), terms.log_determinant(precision)),
            };
            density_of_deviance(point, deviance)
        },
        draw: Draw::Array(|parameters, draw, rng| {
            draw_normal(parameters, draw, rng, |factor, noise| {
                factor.tr_solve_lower_triangular_unchecked(&noise)
            });
        }),
        tails: Tails::None,
        typical: mean_vector,
        location_scale: None,
        example: "c(1, -1), S",
    },
    Law {
        names: &["dmnorm.vcov"],
        parameters: &[parameter("mean", Vector), parameter("covariance", MatrixForFirst)],
        values: Values::Vector,
        support: WHOLE_LINE,
        log_density: |point| {
            density_of_deviance(
                point,
                point.terms.normal_deviance(point.parameters[1].terms(), &gaps(point)),
            )
        },
        draw: Draw::Array(|parameters, draw, rng| {
            draw_normal(parameters, draw, rng, |factor, noise| factor * noise)
        }),
        tails: Tails::None,
        typical: mean_vector,
        location_scale: None,
        example: "c(1, -1), S",
    },
    Law {
        names: &["dwish"],
        parameters: &[parameter("scale", Matrix), parameter("degrees", DegreesForFirst)],
        values: Values::Matrix,
        support: WHOLE_LINE,
        log_density: |point| {
            let terms = point.terms;
            let x = point.value;
            let scale = point.parameters[0].terms();
            let side = x.len().isqrt() as f64;
            let half = 0.5 * point.parameter(1);
            // The determinant also keeps the matrix positive definite, so it must stay at a power of 0.
            let power = half - (side + 1.0) / 2.0;
            let power = if power.term == Term::ZERO { power.of(f64::MIN_POSITIVE) } else { power };
            let gammas = (0..x.len().isqrt()).map(|row| (half - row as f64 / 2.0).log_gamma());
            let log_constant =
                side * LN_2 * half + side * (side - 1.0) / 4.0 * log(PI) + terms.sum_of(gammas);
            power * terms.log_determinant(x) + half * terms.log_determinant(scale)
                - 0.5 * terms.expr(terms.dot(scale, x))
                - log_constant
        },
        draw: Draw::Array(|parameters, draw, rng| {
            let scale = lower(&parameters[..draw.len()]);
            let mut triangle = scale.clone();
            wishart(&scale, parameters[draw.len()], &mut triangle, rng);
            draw.copy_from_slice(&square(&triangle));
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
    Law {
        names: &["ddirch", "ddirich"],
        parameters: &[parameter("weights", Weights)],
        values: Values::Simplex,
        support: ZERO_TO_ONE,
        log_density: |point| {
            let terms = point.terms;
            let of_shares = point.pairs().map(|(share, weight)| {
                if weight.term == Term::ZERO {
                    weight.require_at_least(share)
                } else {
                    (weight - 1.0).weighing(share.log()) - weight.log_gamma()
                }
            });
            // Data are often rounded.
            let miss = (point.sum(point.value) - 1.0).abs();
            let adds_up = if terms.is_fixed(miss.term) {
                miss.of(1e-6).require_at_least(miss)
            } else {
                miss.of(0.0)
            };
            point.sum(point.parameters[0].terms()).log_gamma() + terms.sum_of(of_shares) + adds_up
        },
        draw: Draw::Array(|weights, draw, rng| {
            draw.copy_from_slice(weights);
            dirichlet(draw, rng);
        }),
        tails: Tails::None,
        typical: |weights| {
            let total: f64 = weights.iter().sum();
            weights.iter().map(|weight| weight / total).collect()
        },
        location_scale: None,
        example: "c(2, 0.8, 3)",
    },
    Law {
        names: &["dmulti"],
        parameters: &[parameter("weights", Weights), parameter("trials", Count)],
        values: Values::Multinomial,
        support: [End::Fixed(0.0), End::Parameter(1)],
        log_density: |point| {
            let trials = point.parameter(1);
            let total = point.sum(point.parameters[0].terms());
            let of_counts = point
                .pairs()
                .map(|(count, weight)| count.weighing(weight.log()) - count.log_factorial());
            trials.log_factorial() - trials.weighing(total.log())
                + point.terms.sum_of(of_counts)
                + point.sum(point.value).require_between([trials.term; 2])
        },
        draw: Draw::Array(|parameters, draw, rng| {
            let (weights, mut trials) = with_last(parameters);
            let mut total = weights.iter().sum::<f64>();
            let last = weights.iter().rposition(|&weight| weight > 0.0);
            for (place, (count, weight)) in draw.iter_mut().zip(weights).enumerate() {
                let share = if Some(place) >= last { 1.0 } else { (weight / total).min(1.0) };
                *count = binomial(trials, share, rng);
                (trials, total) = (trials - *count, total - weight);
            }
        }),
        tails: Tails::None,
        typical: |parameters| {
            let (weights, trials) = with_last(parameters);
            let total: f64 = weights.iter().sum();
            let mut counts =
                Vec::from_iter(weights.iter().map(|weight| (trials * weight / total).floor()));
            counts[heaviest(weights)] += trials - counts.iter().sum::<f64>();
            counts
        },
        location_scale: None,
        example: "c(2, 0.5, 1.5), 7",
    },
];

fn gaps(point: Point) -> Vec<Term> {
    point.pairs().map(|(x, mean)| (x - mean).term).collect()
}

/// From log |Σ| + gᵀΣ⁻¹g.
fn density_of_deviance(point: Point<'_>, deviance: Term) -> Expr<'_> {
    -0.5 * point.terms.expr(deviance) - 0.5 * point.value.len() as f64 * log(TAU)
}

/// `correlate` is given the Cholesky factor of the second parameter, and independent standard normals.
fn draw_normal(
    parameters: &[f64],
    draw: &mut [f64],
    rng: &mut Stream,
    correlate: fn(DMatrix<f64>, DVector<f64>) -> DVector<f64>,
) {
    let (mean, matrix) = parameters.split_at(draw.len());
    let Some(factor) = factorised(&lower(matrix)) else { return draw.fill(f64::NAN) };
    let gaps = correlate(factor.unpack(), DVector::from_fn(draw.len(), |_, _| normal(rng)));
    draw.copy_from_slice((DVector::from_column_slice(mean) + gaps).as_slice());
}

/// A mean of n elements and its matrix have n + n² numbers.
fn mean_vector(parameters: &[f64]) -> Vec<f64> {
    parameters[..parameters.len().isqrt()].to_vec()
}

/// An array, and the one number after it.
fn with_last(parameters: &[f64]) -> (&[f64], f64) {
    (&parameters[..parameters.len() - 1], parameters[parameters.len() - 1])
}
