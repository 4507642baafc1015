//! The statistical tests that samplers are put to.

use crate::harness::*;
use serde_json::Value;

/// How far a right sampler may stray, in Monte Carlo standard errors: 1 in 150,000 does.
pub const STANDARD_ERRORS: f64 = 4.5;
/// With less, a stuck chain would pass on its wide error bars.
const LEAST_ESS: f64 = 400.0;
const FIGURES: [&str; 5] = ["mean", "sd", "q2.5", "q50", "q97.5"];

/// A reference value's own error, in posterior sds.
fn accuracy(truth: &Row, key: &str) -> f64 {
    match (truth.text("method"), key) {
        ("quadrature", _) => 0.002,
        (_, "mean") => 0.005,
        _ => 0.02,
    }
}

/// Each figure must lie within [`STANDARD_ERRORS`] of what `truth` gives: a value, if it has one,
/// its standard error, and a further allowance for a fixed error.
pub fn matches(variable: &Value, truth: impl Fn(&str) -> Option<[f64; 3]>) -> Result<(), String> {
    let (name, ess) = (&variable["name"], number(variable, "ess_bulk"));
    if ess < LEAST_ESS {
        return Err(format!("{name} has an ESS of {ess}"));
    }
    for key in FIGURES {
        // A discrete quantity's extreme quantile has no error bar, nor has the sd of a fair coin.
        let (Some([expected, error, slack]), Some(mcse)) =
            (truth(key), variable[format!("mcse_{key}")].as_f64())
        else {
            continue;
        };
        let (found, allowed) = (number(variable, key), STANDARD_ERRORS * mcse.hypot(error) + slack);
        if (found - expected).abs() > allowed {
            return Err(format!("{key} of {name} is {found}, not {expected} ± {allowed}"));
        }
    }
    Ok(())
}

pub fn matches_posterior(variable: &Value, truth: &Row) -> Result<(), String> {
    matches(variable, |key| {
        Some([truth.number(key), 0.0, accuracy(truth, key) * truth.number("sd")])
    })
}

/// Whether the sample sd is steady enough to test: the tails' quantiles are then within a few sds.
fn has_light_tails(variable: &Value) -> bool {
    number(variable, "q97.5") - number(variable, "q2.5") > 3.5 * number(variable, "sd")
}

/// Against Mixwell's own quadrature, which other tests hold to the reference.
pub fn matches_exact(variable: &Value) -> Result<(), String> {
    let exact = &variable["check"]["exact"];
    let width = number(exact, "q97.5") - number(exact, "q2.5");
    let has_sd = exact["sd"].as_f64().is_some_and(|sd| width > 3.5 * sd);
    matches(variable, |key| {
        Some([exact[key].as_f64().filter(|_| has_sd || key.starts_with('q'))?, 0.0, 0.0005 * width])
    })
}

pub fn matches_other(variable: &Value, other: &Value) -> Result<(), String> {
    let has_sd = has_light_tails(variable) && has_light_tails(other);
    matches(other, |_| None)?;
    matches(variable, |key| {
        let error =
            other[format!("mcse_{key}")].as_f64().filter(|_| has_sd || key.starts_with('q'))?;
        Some([number(other, key), error, 0.0])
    })
}

/// Two samplers of one posterior.
#[track_caller]
pub fn assert_agree(one: &Value, other: &Value) {
    for (a, b) in list(&one["variables"]).iter().zip(list(&other["variables"])) {
        assert_eq!(matches_other(a, b), Ok(()), "{} and {}", one["sampler"], other["sampler"]);
    }
}

#[track_caller]
pub fn assert_on_target(arguments: &str) {
    for sampler in race(arguments) {
        for variable in list(&sampler["variables"]) {
            assert_eq!(
                variable["check"]["verdict"], "on target",
                "{arguments}, {}: {variable}",
                sampler["sampler"]
            );
            assert_eq!(matches_exact(variable), Ok(()), "{arguments}, {}", sampler["sampler"]);
        }
    }
}

#[track_caller]
pub fn assert_estimates(variable: &Value, key: &str, expected: f64) {
    let (found, error) = (number(variable, key), number(variable, &format!("mcse_{key}")));
    assert!(
        (found - expected).abs() < STANDARD_ERRORS * error,
        "{key} is not {expected} in {variable}"
    );
}

/// Runs `samplers` on each data set that a lab has reference posteriors for.
pub fn assert_reference_posteriors(lab: &str, samplers: &str) {
    let truth = reference_of(lab, "posteriors.csv");
    for rows in truth.chunk_by(|a, b| a.text("data") == b.text("data")) {
        for sampler in race(&format!("{lab} --data {} {samplers}", rows[0].text("data"))) {
            for row in rows {
                let variable = variable(&sampler, row.text("quantity"));
                assert_eq!(matches_posterior(variable, row), Ok(()), "{}", sampler["sampler"]);
                for key in ["mean", "q2.5", "q50", "q97.5"] {
                    let error = (number(&variable["check"]["exact"], key) - row.number(key))
                        / row.number("sd");
                    assert!(
                        error.abs() < accuracy(row, key),
                        "exact {key} is off by {error} sd: {variable}"
                    );
                }
            }
        }
    }
}

/// Tests the mean of correlated values, with its error from a hundred batches.
#[track_caller]
pub fn assert_mean(values: &[f64], expected: f64) {
    let mean = |values: &[f64]| values.iter().sum::<f64>() / values.len() as f64;
    let (found, batches) = (mean(values), values.chunks_exact(values.len() / 100));
    let squares = Vec::from_iter(batches.map(|batch| (mean(batch) - found).powi(2)));
    let error = (mean(&squares) / 99.0).sqrt();
    assert!(
        (found - expected).abs() < STANDARD_ERRORS * error,
        "{found} ± {error}, not {expected}"
    );
}
