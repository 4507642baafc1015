//! What the tests of typed models share.

use crate::harness::*;
use serde_json::Value;

pub fn arguments(model: &str, data: &str, rows: &[Row]) -> String {
    let monitor = Vec::from_iter(rows.iter().map(|row| row.text("variable"))).join(",");
    format!("{model} --data {data} --monitor {monitor}")
}

pub fn of_folder(folder: &str, rows: &[Row]) -> String {
    let stem = format!("{folder}/{}", rows[0].text("model"));
    arguments(&format!("{stem}.bug"), &format!("{stem}.json"), rows)
}

/// A flag for each Gibbs sampler that fits a model, and differs from those before it.
pub fn fitting_samplers(model: &str) -> String {
    let mut flags = String::new();
    let mut sweeps = Vec::new();
    for id in
        ["as-written", "non-centred", "asis", "augmented", "conditional", "marginal", "collapsed"]
    {
        let arguments = format!("{model} --sampler {id} --draws 4 --warmup 0 --chains 1");
        let output = execute(&format!("run {arguments} --json"));
        if String::from_utf8_lossy(&output.stderr).contains("does not fit this model") {
            continue;
        }
        let summary: Value = serde_json::from_slice(&output.stdout).unwrap();
        let steps = summary["samplers"][0]["steps"].clone();
        if !sweeps.contains(&steps) {
            sweeps.push(steps);
            flags += &format!(" --sampler {id}");
        }
    }
    flags
}

/// The reference's own errors are taken to stand to each other as ours do.
#[track_caller]
pub fn assert_matches(sampler: &Value, rows: &[Row]) {
    for row in rows {
        let variable = variable(sampler, row.text("variable"));
        let truth = |key: &str| {
            let share = variable[format!("mcse_{key}")].as_f64()? / number(variable, "mcse_mean");
            Some([row.number(key), share * row.number("mcse_mean"), 0.0])
        };
        assert_eq!(matches(variable, truth), Ok(()), "{} by {}", row.text("model"), sampler["id"]);
    }
}

pub fn least_ess(sampler: &Value) -> f64 {
    let sizes = list(&sampler["variables"]).iter().map(|variable| number(variable, "ess_bulk"));
    sizes.fold(f64::MAX, f64::min)
}
