//! The laws of a vector.

use super::{
    Domain::*,
    Draw, End, Law, Point, Tails, Values, WHOLE_LINE, ZERO_TO_ONE,
    counts::heaviest,
    parameters::parameter,
    variates::{binomial, dirichlet, gamma},
    with_last,
};
use crate::{
    language::algebra::{
        Expr, Term,
        routines::{factorised, lower},
    },
    math::mean,
    random::{Stream, normal},
};
use libm::log;
use nalgebra::{DMatrix, DVector};
use std::f64::consts::{PI, TAU};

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
        draw: Draw::Array(|parameters, draw, rng| draw_normal(parameters, draw, rng, by_precision)),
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
        names: &["dmt"],
        parameters: &[
            parameter("centre", Vector),
            parameter("precision", MatrixForFirst),
            parameter("degrees", Positive),
        ],
        values: Values::Vector,
        support: WHOLE_LINE,
        log_density: |point| {
            let terms = point.terms;
            let precision = point.parameters[1].terms();
            let degrees = point.parameter(2);
            let half_side = 0.5 * point.value.len() as f64;
            let power = 0.5 * degrees + half_side;
            let square = terms.expr(terms.quadratic_form(precision, &gaps(point)));
            power.log_gamma() - (0.5 * degrees).log_gamma() - half_side * (PI * degrees).log()
                + 0.5 * terms.expr(terms.log_determinant(precision))
                - power * (1.0 + square / degrees).log()
        },
        draw: Draw::Array(|parameters, draw, rng| {
            let (normal_parameters, degrees) = with_last(parameters);
            draw_normal(normal_parameters, draw, rng, by_precision);
            let weight = gamma(degrees / 2.0, rng) / (degrees / 2.0);
            for (x, centre) in draw.iter_mut().zip(normal_parameters) {
                *x = centre + (*x - centre) / weight.sqrt();
            }
        }),
        tails: Tails::None,
        typical: mean_vector,
        location_scale: None,
        example: "c(1, -1), S, 4.5",
    },
    // A random walk at the given times, less its mean.
    Law {
        names: &["drw1"],
        parameters: &[parameter("precision", Positive), parameter("times", Cuts)],
        values: Values::ZeroSum,
        support: WHOLE_LINE,
        log_density: |point| {
            let terms = point.terms;
            let precision = point.parameter(0);
            let steps = point.value.windows(2).zip(point.parameters[1].terms().windows(2));
            let change = |pair: &[Term]| terms.expr(pair[1]) - pair[0];
            let of_step = |(x, times)| {
                0.5 * precision.log()
                    - 0.5 * (TAU * change(times)).log()
                    - 0.5 * (precision * (change(x).squared() / change(times)))
            };
            terms.sum_of(steps.map(of_step))
        },
        draw: Draw::Array(|parameters, draw, rng| {
            let precision = parameters[0];
            draw[0] = 0.0;
            for (step, times) in parameters[1..].windows(2).enumerate() {
                draw[step + 1] =
                    draw[step] + normal(rng) * ((times[1] - times[0]) / precision).sqrt();
            }
            let level = mean(draw);
            draw.iter_mut().for_each(|x| *x -= level);
        }),
        tails: Tails::None,
        typical: |parameters| vec![0.0; parameters.len() - 1],
        location_scale: None,
        example: "2, c(1, 2, 4)",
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
            // Data are often rounded, even to whole percentages.
            let miss = (point.sum(point.value) - 1.0).abs();
            let adds_up = if terms.is_fixed(miss.term) {
                miss.of(0.005 * point.value.len() as f64).require_at_least(miss)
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
        names: &["dmulti", "dmultinom"],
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

fn by_precision(factor: DMatrix<f64>, noise: DVector<f64>) -> DVector<f64> {
    factor.tr_solve_lower_triangular_unchecked(&noise)
}

/// A mean of n elements and its matrix have n + n² numbers. One more leaves the root's floor at n.
fn mean_vector(parameters: &[f64]) -> Vec<f64> {
    parameters[..parameters.len().isqrt()].to_vec()
}
