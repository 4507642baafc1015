//! The laws of a positive number.

use super::{
    Domain::*,
    Draw, End, FROM_ZERO, Law, LocationScale, Spread, Tails, Values, ZERO_TO_ONE, numbers,
    parameters::parameter,
    real::{BY_PRECISION, NORMAL, normal_density},
    truncation::{beta_below, beta_tails, gamma_tails, tails_by_hazard},
    variates::{beta, gamma, kept_finite, log_of_gamma},
};
use crate::{
    language::algebra::Expr,
    random::{Stream, exponential, normal},
};
use libm::{exp, pow};

pub static LAWS: &[Law] = &[
    Law {
        names: &["dlnorm"],
        parameters: &[parameter("mean", Real), parameter("precision", Positive)],
        values: Values::Continuous,
        support: FROM_ZERO,
        log_density: |point| {
            let (x, [mean, precision]) = point.x_and_parameters();
            normal_density(x.log(), mean, precision) - x.log()
        },
        draw: Draw::Number(|parameters, rng| {
            let [mean, precision] = numbers(parameters);
            kept_finite(exp(mean + normal(rng) / precision.sqrt()))
        }),
        tails: Tails::Normal,
        typical: |parameters| vec![exp(parameters[0])],
        location_scale: Some(LocationScale { of_log: Some(&NORMAL), ..BY_PRECISION }),
        example: "0.5, 3",
    },
    Law {
        names: &["dgamma"],
        parameters: &[parameter("shape", Positive), parameter("rate", Positive)],
        values: Values::Continuous,
        support: FROM_ZERO,
        log_density: |point| {
            let (x, [shape, rate]) = point.x_and_parameters();
            gamma_density(x, shape, rate)
        },
        draw: Draw::Number(|parameters, rng| {
            let [shape, rate] = numbers(parameters);
            kept_finite(gamma(shape, rng) / rate)
        }),
        tails: Tails::Both(|point| {
            let (x, [shape, rate]) = point.x_and_parameters();
            gamma_tails(rate * x.positive_part(), shape)
        }),
        typical: |parameters| vec![parameters[0] / parameters[1]],
        location_scale: Some(scaled_by_rate(1)),
        example: "0.7, 2",
    },
    Law {
        names: &["dexp"],
        parameters: &[parameter("rate", Positive)],
        values: Values::Continuous,
        support: FROM_ZERO,
        log_density: |point| {
            let (x, [rate]) = point.x_and_parameters();
            rate.log() - rate * x
        },
        draw: Draw::Number(|parameters, rng| kept_finite(exponential(rng) / parameters[0])),
        tails: Tails::Both(|point| {
            let (x, [rate]) = point.x_and_parameters();
            tails_by_hazard(rate * x.positive_part())
        }),
        typical: |parameters| vec![1.0 / parameters[0]],
        location_scale: Some(scaled_by_rate(0)),
        example: "2.5",
    },
    Law {
        names: &["dchisqr", "dchisq"],
        parameters: &[parameter("degrees", Positive)],
        values: Values::Continuous,
        support: FROM_ZERO,
        log_density: |point| {
            let (x, [degrees]) = point.x_and_parameters();
            gamma_density(x, 0.5 * degrees, x.of(0.5))
        },
        draw: Draw::Number(|parameters, rng| 2.0 * gamma(parameters[0] / 2.0, rng)),
        tails: Tails::Both(|point| {
            let (x, [degrees]) = point.x_and_parameters();
            gamma_tails(0.5 * x.positive_part(), 0.5 * degrees)
        }),
        typical: |parameters| vec![parameters[0]],
        location_scale: None,
        example: "5",
    },
    Law {
        names: &["df"],
        parameters: &[parameter("upper degrees", Positive), parameter("lower degrees", Positive)],
        values: Values::Continuous,
        support: FROM_ZERO,
        log_density: |point| {
            let (x, [upper, lower]) = point.x_and_parameters();
            ratio_density(x, upper / lower, 0.5 * upper, 0.5 * lower)
        },
        draw: Draw::Number(|parameters, rng| {
            let [upper, lower] = numbers(parameters);
            ratio_of_gammas(upper / lower, upper / 2.0, lower / 2.0, rng)
        }),
        tails: Tails::Both(|point| {
            let (x, [upper, lower]) = point.x_and_parameters();
            ratio_tails(x, upper / lower, 0.5 * upper, 0.5 * lower)
        }),
        typical: |_| vec![1.0],
        location_scale: None,
        example: "3, 8",
    },
    // A precision whose sd is a half-t with this scale and these degrees.
    Law {
        names: &["dscaled.gamma"],
        parameters: &[parameter("scale", Positive), parameter("degrees", Positive)],
        values: Values::Continuous,
        support: FROM_ZERO,
        log_density: |point| {
            let (x, [scale, degrees]) = point.x_and_parameters();
            ratio_density(x, degrees * scale.squared(), 0.5 * degrees, x.of(0.5))
        },
        draw: Draw::Number(|parameters, rng| {
            let [scale, degrees] = numbers(parameters);
            ratio_of_gammas(degrees * scale * scale, degrees / 2.0, 0.5, rng)
        }),
        tails: Tails::Both(|point| {
            let (x, [scale, degrees]) = point.x_and_parameters();
            ratio_tails(x, degrees * scale.squared(), 0.5 * degrees, x.of(0.5))
        }),
        typical: |parameters| vec![pow(parameters[0], -2.0)],
        location_scale: None,
        example: "1.5, 3",
    },
    Law {
        names: &["dweib", "dweibull"],
        parameters: &[parameter("shape", Positive), parameter("rate", Positive)],
        values: Values::Continuous,
        support: FROM_ZERO,
        log_density: |point| {
            let (x, [shape, rate]) = point.x_and_parameters();
            shape.log() + rate.log() + (shape - 1.0).weighing(x.log()) - rate * x.pow(shape)
        },
        draw: Draw::Number(|parameters, rng| {
            let [shape, rate] = numbers(parameters);
            kept_finite(pow(exponential(rng) / rate, 1.0 / shape))
        }),
        tails: Tails::Both(|point| {
            let (x, [shape, rate]) = point.x_and_parameters();
            tails_by_hazard(rate * x.positive_part().pow(shape))
        }),
        typical: |parameters| vec![pow(parameters[1], -1.0 / parameters[0])],
        location_scale: None,
        example: "1.7, 0.4",
    },
    // (rate × x)^power is Gamma(shape, 1).
    Law {
        names: &["dgen.gamma", "dggamma"],
        parameters: &[
            parameter("shape", Positive),
            parameter("rate", Positive),
            parameter("power", Positive),
        ],
        values: Values::Continuous,
        support: FROM_ZERO,
        log_density: |point| {
            let (x, [shape, rate, power]) = point.x_and_parameters();
            power.log() + (power * shape).weighing(rate.log()) - shape.log_gamma()
                + (power * shape - 1.0).weighing(x.log())
                - (rate * x).pow(power)
        },
        draw: Draw::Number(|parameters, rng| {
            let [shape, rate, power] = numbers(parameters);
            kept_finite(exp(log_of_gamma(shape, rng) / power) / rate)
        }),
        tails: Tails::Both(|point| {
            let (x, [shape, rate, power]) = point.x_and_parameters();
            gamma_tails((rate * x.positive_part()).pow(power), shape)
        }),
        typical: |parameters| {
            let [shape, rate, power] = numbers(parameters);
            vec![pow(shape, 1.0 / power) / rate]
        },
        location_scale: Some(scaled_by_rate(1)),
        example: "2.5, 0.8, 1.7",
    },
    Law {
        names: &["dpar"],
        parameters: &[parameter("shape", Positive), parameter("lower", Positive)],
        values: Values::Continuous,
        support: [End::Parameter(1), End::Fixed(f64::INFINITY)],
        log_density: |point| {
            let (x, [shape, lower]) = point.x_and_parameters();
            shape.log() + shape.weighing(lower.log()) + (-1.0 - shape).weighing(x.log())
        },
        draw: Draw::Number(|parameters, rng| {
            let [shape, lower] = numbers(parameters);
            kept_finite(lower * exp(exponential(rng) / shape))
        }),
        tails: Tails::Both(|point| {
            let (x, [shape, lower]) = point.x_and_parameters();
            tails_by_hazard(shape * (x / lower).max(1.0).log())
        }),
        typical: |parameters| vec![parameters[1] * pow(2.0, 1.0 / parameters[0])],
        location_scale: None,
        example: "3, 2",
    },
    Law {
        names: &["dbeta"],
        parameters: &[parameter("a", Positive), parameter("b", Positive)],
        values: Values::Continuous,
        support: ZERO_TO_ONE,
        log_density: |point| {
            let (x, [a, b]) = point.x_and_parameters();
            (a + b).log_gamma() - a.log_gamma() - b.log_gamma()
                + (a - 1.0).weighing(x.log())
                + (b - 1.0).weighing(x.log_complement())
        },
        draw: Draw::Number(|parameters, rng| beta(parameters[0], parameters[1], rng)),
        tails: Tails::Both(|point| {
            let (x, [a, b]) = point.x_and_parameters();
            beta_tails(x, a, b)
        }),
        typical: |parameters| vec![parameters[0] / (parameters[0] + parameters[1])],
        location_scale: None,
        example: "0.8, 2.5",
    },
];

const fn scaled_by_rate(place: usize) -> LocationScale {
    LocationScale { location: None, spread: place, spread_is: Spread::Rate, of_log: None }
}

fn gamma_density<'a>(x: Expr<'a>, shape: Expr<'a>, rate: Expr<'a>) -> Expr<'a> {
    shape.weighing(rate.log()) - shape.log_gamma() + (shape - 1.0).weighing(x.log()) - rate * x
}

/// Of x, where rate × x is Gamma(a, 1) over Gamma(b, 1). So are the next two.
fn ratio_density<'a>(x: Expr<'a>, rate: Expr<'a>, a: Expr<'a>, b: Expr<'a>) -> Expr<'a> {
    (a + b).log_gamma() - a.log_gamma() - b.log_gamma()
        + a * rate.log()
        + (a - 1.0).weighing(x.log())
        - (a + b) * (1.0 + rate * x).log()
}

fn ratio_tails<'a>(x: Expr<'a>, rate: Expr<'a>, a: Expr<'a>, b: Expr<'a>) -> [Expr<'a>; 2] {
    let ratio = rate * x.positive_part();
    let above = beta_below(1.0 / (1.0 + ratio), b, a);
    // Far out, ratio / (1 + ratio) has lost the digits that tell it from 1.
    let below = beta_below(ratio / (1.0 + ratio), a, b);
    [above.is_below(0.5).if_else(1.0 - above, below), above]
}

fn ratio_of_gammas(rate: f64, a: f64, b: f64, rng: &mut Stream) -> f64 {
    kept_finite(exp(log_of_gamma(a, rng) - log_of_gamma(b, rng)) / rate)
}
