//! The laws of a number that may have either sign.

use super::{
    Domain::*,
    Draw, End, Law, LocationScale, Spread, Tails, Values, WHOLE_LINE, numbers,
    parameters::parameter,
    truncation::{beta_below, symmetric_tails, tails_by_link},
    variates::gamma,
};
use crate::{
    language::algebra::{Expr, Op},
    random::{exponential, normal, uniform},
};
use libm::log;
use std::f64::consts::{LN_2, PI, TAU};

pub const BY_PRECISION: LocationScale =
    LocationScale { location: Some(0), spread: 1, spread_is: Spread::Precision, of_log: None };
const BY_RATE: LocationScale = LocationScale { spread_is: Spread::Rate, ..BY_PRECISION };

pub const NORMAL: Law = Law {
    names: &["dnorm"],
    parameters: &[parameter("mean", Real), parameter("precision", Positive)],
    values: Values::Continuous,
    support: WHOLE_LINE,
    log_density: |point| {
        let (x, [mean, precision]) = point.x_and_parameters();
        normal_density(x, mean, precision)
    },
    draw: Draw::Number(|parameters, rng| {
        let [mean, precision] = numbers(parameters);
        mean + normal(rng) / precision.sqrt()
    }),
    tails: Tails::Normal,
    typical: centre,
    location_scale: Some(BY_PRECISION),
    example: "1.5, 4",
};

pub static LAWS: &[Law] = &[
    NORMAL,
    Law {
        names: &["dt"],
        parameters: &[
            parameter("centre", Real),
            parameter("precision", Positive),
            parameter("degrees", Positive),
        ],
        values: Values::Continuous,
        support: WHOLE_LINE,
        log_density: |point| {
            let (x, [centre, precision, degrees]) = point.x_and_parameters();
            let half = 0.5 * degrees;
            let square = precision * (x - centre).squared();
            (half + 0.5).log_gamma() - half.log_gamma() + 0.5 * precision.log()
                - 0.5 * degrees.log()
                - 0.5 * log(PI)
                + (-0.5 - half).weighing((1.0 + square / degrees).log())
        },
        draw: Draw::Number(|parameters, rng| {
            let [centre, precision, degrees] = numbers(parameters);
            let z = normal(rng);
            let weight = gamma(degrees / 2.0, rng) / (degrees / 2.0);
            centre + z / weight.sqrt() / precision.sqrt()
        }),
        tails: Tails::Both(|point| {
            let (x, [centre, precision, degrees]) = point.x_and_parameters();
            let share = degrees / (degrees + precision * (x - centre).squared());
            let as_far = if x.term == centre.term {
                x.of(1.0)
            } else {
                beta_below(share, 0.5 * degrees, x.of(0.5))
            };
            symmetric_tails(x, centre, as_far)
        }),
        typical: centre,
        location_scale: Some(BY_PRECISION),
        example: "-1, 2, 3.5",
    },
    Law {
        names: &["dlogis"],
        parameters: &[parameter("mean", Real), parameter("rate", Positive)],
        values: Values::Continuous,
        support: WHOLE_LINE,
        log_density: |point| {
            let (x, [mean, rate]) = point.x_and_parameters();
            let z = rate * (x - mean);
            rate.log() + z - 2.0 * z.apply(Op::Softplus)
        },
        draw: Draw::Number(|parameters, rng| {
            let [mean, rate] = numbers(parameters);
            mean + log(exponential(rng) / exponential(rng)) / rate
        }),
        tails: Tails::Both(|point| {
            let (x, [mean, rate]) = point.x_and_parameters();
            tails_by_link(Op::Ilogit, rate * (x - mean))
        }),
        typical: centre,
        location_scale: Some(BY_RATE),
        example: "0.5, 3",
    },
    Law {
        names: &["ddexp"],
        parameters: &[parameter("mean", Real), parameter("rate", Positive)],
        values: Values::Continuous,
        support: WHOLE_LINE,
        log_density: |point| {
            let (x, [mean, rate]) = point.x_and_parameters();
            rate.log() - LN_2 - rate * (x - mean).abs()
        },
        draw: Draw::Number(|parameters, rng| {
            let [mean, rate] = numbers(parameters);
            mean + (exponential(rng) - exponential(rng)) / rate
        }),
        tails: Tails::Both(|point| {
            let (x, [mean, rate]) = point.x_and_parameters();
            symmetric_tails(x, mean, (-rate * (x - mean).abs()).exp())
        }),
        typical: centre,
        location_scale: Some(BY_RATE),
        example: "0.5, 3",
    },
    Law {
        names: &["dunif"],
        parameters: &[parameter("lower", Real), parameter("upper", AboveFirst)],
        values: Values::Continuous,
        support: [End::Parameter(0), End::Parameter(1)],
        log_density: |point| {
            let (_, [lower, upper]) = point.x_and_parameters();
            -(upper - lower).log()
        },
        draw: Draw::Number(|parameters, rng| {
            let [lower, upper] = numbers(parameters);
            lower + (upper - lower) * uniform(rng)
        }),
        tails: Tails::Both(|point| {
            let (x, [lower, upper]) = point.x_and_parameters();
            let below = ((x - lower) / (upper - lower)).positive_part().min(1.0);
            [below, 1.0 - below]
        }),
        typical: |parameters| vec![parameters[0].midpoint(parameters[1])],
        location_scale: None,
        example: "-1, 3",
    },
    Law {
        names: &["dflat"],
        parameters: &[],
        values: Values::Continuous,
        support: WHOLE_LINE,
        log_density: |point| point.terms.expr(0.0),
        draw: Draw::Improper { stand_in: "dnorm(0, 1.0E-12)" },
        tails: Tails::None,
        typical: |_| vec![0.0],
        location_scale: None,
        example: "",
    },
];

pub fn normal_density<'a>(x: Expr<'a>, mean: Expr<'a>, precision: Expr<'a>) -> Expr<'a> {
    0.5 * precision.log() - 0.5 * log(TAU) - 0.5 * (precision * (x - mean).squared())
}

fn centre(parameters: &[f64]) -> Vec<f64> {
    vec![parameters[0]]
}
