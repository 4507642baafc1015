//! The laws of a whole number.

use super::{
    Domain::*,
    Draw, End, FROM_ZERO, Law, Tails, Values, ZERO_TO_ONE, numbers,
    parameters::parameter,
    truncation::{beta_tails, gamma_tails},
    variates::{binomial, gamma, poisson},
};
use crate::{
    language::algebra::{Applied, Expr, Op},
    random::{uniform, weighted},
};

pub static LAWS: &[Law] = &[
    Law {
        names: &["dbern"],
        parameters: &[parameter("probability", Probability)],
        values: Values::Label,
        support: ZERO_TO_ONE,
        log_density: |point| {
            let (x, [p]) = point.x_and_parameters();
            sequence_of_trials(x, p, x.of(1.0))
        },
        draw: Draw::Number(|parameters, rng| f64::from(uniform(rng) < parameters[0])),
        tails: Tails::Both(|point| {
            let (x, [p]) = point.x_and_parameters();
            binomial_tails(x, p, x.of(1.0))
        }),
        typical: |parameters| vec![parameters[0].round()],
        location_scale: None,
        example: "0.3",
    },
    Law {
        names: &["dbin", "dbinom"],
        parameters: &[parameter("probability", Probability), parameter("trials", Count)],
        values: Values::Count,
        support: [End::Fixed(0.0), End::Parameter(1)],
        log_density: |point| {
            let (x, [p, trials]) = point.x_and_parameters();
            trials.log_factorial() - x.log_factorial() - (trials - x).log_factorial()
                + sequence_of_trials(x, p, trials)
        },
        draw: Draw::Number(|parameters, rng| {
            let [p, trials] = numbers(parameters);
            binomial(trials, p, rng)
        }),
        tails: Tails::Both(|point| {
            let (x, [p, trials]) = point.x_and_parameters();
            binomial_tails(x, p, trials)
        }),
        typical: |parameters| vec![(parameters[0] * parameters[1]).round()],
        location_scale: None,
        example: "0.3, 12",
    },
    Law {
        names: &["dpois"],
        parameters: &[parameter("mean", NotNegative)],
        values: Values::Count,
        support: FROM_ZERO,
        log_density: |point| {
            let (x, [mean]) = point.x_and_parameters();
            x.weighing(mean.log()) - mean - x.log_factorial()
        },
        draw: Draw::Number(|parameters, rng| poisson(parameters[0], rng)),
        tails: Tails::Both(|point| {
            let (x, [mean]) = point.x_and_parameters();
            let [above, below] = gamma_tails(mean, x.floor() + 1.0);
            [below, above]
        }),
        typical: |parameters| vec![parameters[0].floor()],
        location_scale: None,
        example: "3.5",
    },
    Law {
        names: &["dnegbin", "dnbinom"],
        parameters: &[parameter("probability", Probability), parameter("size", NotNegative)],
        values: Values::Count,
        support: FROM_ZERO,
        log_density: |point| {
            let (x, [p, size]) = point.x_and_parameters();
            // At x = 0 the two gammas cancel, even where a size of 0 makes both infinite.
            x.of(0.0).is_below(x).weighing((x + size).log_gamma() - size.log_gamma())
                - x.log_factorial()
                + size.weighing(p.log())
                + x.weighing(p.log_complement())
        },
        draw: Draw::Number(|parameters, rng| {
            let [p, size] = numbers(parameters);
            if size == 0.0 { 0.0 } else { poisson(gamma(size, rng) * (1.0 - p) / p, rng) }
        }),
        tails: Tails::Both(|point| {
            let (x, [p, size]) = point.x_and_parameters();
            beta_tails(p, size, x.floor() + 1.0)
        }),
        typical: |parameters| {
            let [p, size] = numbers(parameters);
            vec![(size * (1.0 - p) / p).floor()]
        },
        location_scale: None,
        example: "0.4, 2.5",
    },
    Law {
        names: &["dcat"],
        parameters: &[parameter("weights", Weights)],
        values: Values::Label,
        support: [End::Fixed(1.0), End::LengthOf(0)],
        log_density: |point| {
            let x = point.x();
            let weights = point.parameters[0].terms();
            x.of(point.terms.pick(x.term, weights)).log() - point.sum(weights).log()
        },
        draw: Draw::Number(|weights, rng| (weighted(weights, rng) + 1) as f64),
        tails: Tails::None,
        typical: |weights| vec![(heaviest(weights) + 1) as f64],
        location_scale: None,
        example: "c(2, 0.5, 0, 1.5)",
    },
];

/// log pˣ(1 − p)ⁿ⁻ˣ. With a logit link that is xη − n log(1 + e^η), which never rounds p to 1.
fn sequence_of_trials<'a>(x: Expr<'a>, p: Expr<'a>, trials: Expr<'a>) -> Expr<'a> {
    match p.terms.applied(p.term) {
        Some(Applied(Op::Ilogit, logit, _)) => x * logit - trials * p.of(logit).apply(Op::Softplus),
        _ => x.weighing(p.log()) + (trials - x).weighing(p.log_complement()),
    }
}

fn binomial_tails<'a>(x: Expr<'a>, p: Expr<'a>, trials: Expr<'a>) -> [Expr<'a>; 2] {
    let [above, below] = beta_tails(p, x.floor() + 1.0, trials - x.floor());
    [below, above]
}

/// The place of the greatest weight.
pub fn heaviest(weights: &[f64]) -> usize {
    (0..weights.len()).max_by(|&a, &b| weights[a].total_cmp(&weights[b])).unwrap_or(0)
}
