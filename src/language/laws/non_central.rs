//! The non-central χ² and t. Each is a mixture, which is summed outwards from its largest term.

use super::{
    Domain::*,
    Draw, FROM_ZERO, Law, Point, Tails, Values, WHOLE_LINE, numbers,
    parameters::parameter,
    variates::{gamma, poisson},
};
use crate::{
    language::algebra::{
        Expr, Known, Term,
        routines::{Routine, by_differences},
        special::{gamma_above, gamma_below, log_sum_outwards},
    },
    random::{normal, truncated::log_normal_tail},
};
use libm::{exp, lgamma, log};
use std::f64::consts::{LN_2, TAU};

pub static LAWS: &[Law] = &[
    Law {
        names: &["dnchisqr", "dnchisq"],
        parameters: &[parameter("degrees", Positive), parameter("non-centrality", NotNegative)],
        values: Values::Continuous,
        support: FROM_ZERO,
        log_density: |point| point.x().call(&CHI_SQUARED_DENSITY, &chi_squared_inputs(point)),
        draw: Draw::Number(|parameters, rng| {
            let [degrees, shift] = numbers(parameters);
            2.0 * gamma(degrees / 2.0 + poisson(shift / 2.0, rng), rng)
        }),
        tails: Tails::Both(|point| {
            point.x().call_for_two(&CHI_SQUARED_TAILS, &chi_squared_inputs(point))
        }),
        typical: |parameters| vec![parameters[0] + parameters[1]],
        location_scale: None,
        example: "3, 2.5",
    },
    // A normal with this mean and precision, over the root of an independent χ² / degrees.
    Law {
        names: &["dnt"],
        parameters: &[
            parameter("mean", Real),
            parameter("precision", Positive),
            parameter("degrees", Positive),
        ],
        values: Values::Continuous,
        support: WHOLE_LINE,
        log_density: |point| {
            point.x().call(&T_DENSITY, &t_inputs(point)) + 0.5 * point.parameter(1).log()
        },
        draw: Draw::Number(|parameters, rng| {
            let [mean, precision, degrees] = numbers(parameters);
            let weight = gamma(degrees / 2.0, rng) / (degrees / 2.0);
            (mean + normal(rng) / precision.sqrt()) / weight.sqrt()
        }),
        tails: Tails::Both(|point| point.x().call_for_two(&T_TAILS, &t_inputs(point))),
        typical: |parameters| vec![parameters[0]],
        location_scale: None,
        example: "0.8, 2, 4.5",
    },
];

fn chi_squared_inputs(point: Point) -> [Term; 3] {
    let (x, [degrees, shift]) = point.x_and_parameters();
    [x, degrees, shift].map(Term::from)
}

/// At a precision of 1: the value, the mean and the degrees.
fn t_inputs(point: Point) -> [Term; 3] {
    let (x, [mean, precision, degrees]) = point.x_and_parameters();
    let inputs: [Expr; 3] = [x * precision.pow(0.5), mean * precision.pow(0.5), degrees];
    inputs.map(Term::from)
}

pub static CHI_SQUARED_DENSITY: Routine = Routine {
    name: "non-central χ² density",
    outputs: |_| 1,
    work: |_| 100,
    value: |inputs, log_density| {
        let half = inputs[0] / 2.0;
        let of_shape = |shape: f64| times_log(shape - 1.0, half) - half - lgamma(shape) - LN_2;
        log_density[0] = over_poisson(numbers(inputs), of_shape);
    },
    slopes: |inputs, weights, slopes| by_differences(&CHI_SQUARED_DENSITY, inputs, weights, slopes),
    known: Known::NOTHING,
    written_out: None,
};

pub static CHI_SQUARED_TAILS: Routine = Routine {
    name: "non-central χ² tails",
    outputs: |_| 2,
    work: |_| 1_000,
    value: |inputs, tails| {
        let [x, degrees, shift] = numbers(inputs);
        let is_low = x < degrees + shift;
        let tail = if is_low { gamma_below } else { gamma_above };
        let smaller = over_poisson([x.max(0.0), degrees, shift], |shape| log(tail(shape, x / 2.0)));
        write_tails(is_low, smaller, tails);
    },
    slopes: |inputs, weights, slopes| by_differences(&CHI_SQUARED_TAILS, inputs, weights, slopes),
    known: Known::UNIT,
    written_out: None,
};

pub static T_DENSITY: Routine = Routine {
    name: "non-central t density",
    outputs: |_| 1,
    work: |_| 500,
    value: |inputs, log_density| {
        let of_scale = |scale: f64, z: f64| log(scale) - z * z / 2.0 - log(TAU) / 2.0;
        log_density[0] = over_scale(numbers(inputs), of_scale);
    },
    slopes: |inputs, weights, slopes| by_differences(&T_DENSITY, inputs, weights, slopes),
    known: Known::NOTHING,
    written_out: None,
};

pub static T_TAILS: Routine = Routine {
    name: "non-central t tails",
    outputs: |_| 2,
    work: |_| 1_000,
    value: |inputs, tails| {
        let is_low = inputs[0] < inputs[1];
        let smaller =
            over_scale(numbers(inputs), |_, z| log_normal_tail(if is_low { -z } else { z }));
        write_tails(is_low, smaller, tails);
    },
    slopes: |inputs, weights, slopes| by_differences(&T_TAILS, inputs, weights, slopes),
    known: Known::UNIT,
    written_out: None,
};

/// From the log of the lower tail, or of the upper.
fn write_tails(is_lower: bool, log_tail: f64, tails: &mut [f64]) {
    let tail = exp(log_tail);
    tails.copy_from_slice(&if is_lower { [tail, 1.0 - tail] } else { [1.0 - tail, tail] });
}

/// a log x, which is 0 at a = 0.
fn times_log(a: f64, x: f64) -> f64 {
    if a == 0.0 { 0.0 } else { a * log(x) }
}

/// The log of the mean of a function, given by its log, of degrees/2 + J, where J is Poisson(shift/2).
fn over_poisson([x, degrees, shift]: [f64; 3], log_of: impl Fn(f64) -> f64) -> f64 {
    if !(x >= 0.0 && degrees > 0.0 && shift >= 0.0) {
        return f64::NAN;
    }
    let mean = shift / 2.0;
    let peak = (libm::hypot(degrees - 2.0, 2.0 * (shift * x).sqrt()) - degrees - 2.0) / 4.0;
    log_sum_outwards(peak.ceil().max(0.0), |count| {
        if count < 0.0 {
            return f64::NEG_INFINITY;
        }
        times_log(count, mean) - mean - lgamma(count + 1.0) + log_of(degrees / 2.0 + count)
    })
}

/// The same of S and tS − mean, where S² is χ²/degrees. It is the trapezoid rule in log S, whose
/// error falls exponentially, in steps of a sixth of the width of the density's peak.
fn over_scale([t, mean, degrees]: [f64; 3], log_of: impl Fn(f64, f64) -> f64) -> f64 {
    let square = degrees + t * t;
    let root = libm::hypot(t * mean, 2.0 * (square * (degrees + 1.0)).sqrt());
    let peak = (t * mean + root) / (2.0 * square);
    let step = 1.0 / (6.0 * (square * peak * peak + degrees + 1.0).sqrt());
    let half = degrees / 2.0;
    let log_constant = LN_2 + half * log(half) - lgamma(half) + log(step);
    log_sum_outwards(0.0, |steps| {
        let log_scale = log(peak) + steps * step;
        let scale = exp(log_scale);
        log_constant + degrees * log_scale - half * scale * scale + log_of(scale, t * scale - mean)
    })
}
