//! Runs `mixwell`, and compares what it prints with reference answers.

use serde_json::Value;
use std::{
    collections::HashMap,
    fs,
    path::{Path, PathBuf},
    process::{Command, Output},
};

/// How far a right sampler may stray, in Monte Carlo standard errors: 1 in 150,000 does.
pub const STANDARD_ERRORS: f64 = 4.5;

pub fn execute(arguments: &str) -> Output {
    Command::new(env!("CARGO_BIN_EXE_mixwell")).args(arguments.split_whitespace()).output().unwrap()
}

pub fn text(arguments: &str) -> String {
    let output = execute(arguments);
    assert!(output.status.success(), "{arguments}: {}", String::from_utf8_lossy(&output.stderr));
    String::from_utf8(output.stdout).unwrap()
}

pub fn json(arguments: &str) -> Value {
    serde_json::from_str(&text(&format!("{arguments} --json"))).unwrap()
}

/// The results of `mixwell run`, one for each sampler.
pub fn race(arguments: &str) -> Vec<Value> {
    list(&json(&format!("run {arguments}"))["samplers"]).to_vec()
}

#[track_caller]
pub fn assert_refused(arguments: &str, cause: &str) {
    let output = execute(arguments);
    let message = String::from_utf8_lossy(&output.stderr);
    assert_eq!(output.status.code(), Some(2), "{arguments}: {message}");
    assert!(message.contains(cause) && output.stdout.is_empty(), "{arguments}: {message}");
}

pub fn list(value: &Value) -> &[Value] {
    value.as_array().unwrap()
}

pub fn variable<'a>(sampler: &'a Value, name: &str) -> &'a Value {
    list(&sampler["variables"]).iter().find(|variable| variable["name"] == name).unwrap()
}

#[track_caller]
pub fn number(object: &Value, key: &str) -> f64 {
    object[key].as_f64().unwrap_or_else(|| panic!("no {key} in {object}"))
}

/// One column of `mixwell run … --out -`.
pub fn draws(arguments: &str, name: &str) -> Vec<f64> {
    rows(&text(&format!("run {arguments} --out -"))).iter().map(|row| row.number(name)).collect()
}

pub fn scratch(name: &str) -> PathBuf {
    Path::new(env!("CARGO_TARGET_TMPDIR")).join(name)
}

pub fn scratch_file(name: &str, contents: impl AsRef<[u8]>) -> String {
    fs::write(scratch(name), contents).unwrap();
    scratch(name).display().to_string()
}

pub struct Row(HashMap<String, String>);

impl Row {
    pub fn text(&self, column: &str) -> &str {
        &self.0[column]
    }

    pub fn number(&self, column: &str) -> f64 {
        self.text(column).parse().unwrap()
    }
}

pub fn rows(csv: &str) -> Vec<Row> {
    csv::Reader::from_reader(csv.as_bytes()).deserialize().map(|row| Row(row.unwrap())).collect()
}

/// The rows of a file in `tests/reference`.
pub fn reference(file: &str) -> Vec<Row> {
    let path = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/reference").join(file);
    rows(&fs::read_to_string(path).unwrap())
}

pub fn reference_of(lab: &str, file: &str) -> Vec<Row> {
    let rows: Vec<Row> = reference(file).into_iter().filter(|row| row.text("lab") == lab).collect();
    assert!(!rows.is_empty());
    rows
}

/// A reference value's own error, in posterior sds.
fn accuracy(truth: &Row, key: &str) -> f64 {
    match (truth.text("method"), key) {
        ("quadrature", _) => 0.002,
        (_, "mean") => 0.005,
        _ => 0.02,
    }
}

/// The test against the truth: the mean and three quantiles, each within [`STANDARD_ERRORS`]
/// plus the reference's own error.
pub fn matches_posterior(variable: &Value, truth: &Row) -> Result<(), String> {
    for key in ["mean", "q2.5", "q50", "q97.5"] {
        let allowed = STANDARD_ERRORS * number(variable, &format!("mcse_{key}"))
            + accuracy(truth, key) * truth.number("sd");
        let (found, expected) = (number(variable, key), truth.number(key));
        if (found - expected).abs() > allowed {
            return Err(format!(
                "{key} of {} is {found}, not {expected} ± {allowed}",
                variable["name"]
            ));
        }
    }
    Ok(())
}

#[track_caller]
pub fn assert_estimates(variable: &Value, key: &str, expected: f64) {
    let (found, error) = (number(variable, key), number(variable, &format!("mcse_{key}")));
    assert!(
        (found - expected).abs() < STANDARD_ERRORS * error,
        "{key} is not {expected} in {variable}"
    );
}

/// Two samplers of one posterior must agree on every median.
#[track_caller]
pub fn assert_agree(one: &Value, other: &Value) {
    for (a, b) in list(&one["variables"]).iter().zip(list(&other["variables"])) {
        let error = number(a, "mcse_q50").hypot(number(b, "mcse_q50"));
        assert!(
            (number(a, "q50") - number(b, "q50")).abs() <= STANDARD_ERRORS * error,
            "{a} and {b}"
        );
    }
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

#[track_caller]
pub fn assert_on_target(arguments: &str) {
    for sampler in race(arguments) {
        for variable in list(&sampler["variables"]) {
            assert_eq!(
                variable["check"]["verdict"], "on target",
                "{arguments}, {}: {variable}",
                sampler["sampler"]
            );
        }
    }
}

/// One figure of one quantity, for each sampler of a race.
pub fn figures<const N: usize>(race: &[Value], quantity: &str, key: &str) -> [f64; N] {
    assert_eq!(race.len(), N);
    std::array::from_fn(|index| number(variable(&race[index], quantity), key))
}

/// One panel of `mixwell show`.
pub fn panel(arguments: &str, title: &str) -> Value {
    let shown = json(&format!("show {arguments}"));
    list(&shown["panels"]).iter().find(|panel| panel["title"] == title).unwrap().clone()
}

/// The numbers in a text, in order.
pub fn numbers_in(text: &Value) -> Vec<f64> {
    let text = text.as_str().unwrap().replace('−', "-").replace(',', "");
    text.split_whitespace()
        .filter_map(|word| word.trim_end_matches(['.', ';']).parse().ok())
        .collect()
}

/// The rows of a table under its header, each as the numbers after its first cell.
pub fn table_numbers(panel: &Value) -> Vec<Vec<f64>> {
    let numbers = |row: &Value| list(row)[1..].iter().flat_map(numbers_in).collect();
    list(&panel["rows"])[1..].iter().map(numbers).collect()
}

pub fn factorial(count: usize) -> f64 {
    (1..=count).map(|k| k as f64).product()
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
