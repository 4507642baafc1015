//! Runs `mixwell`, and compares what it prints with reference answers.

pub use crate::truth::*;
use serde_json::Value;
use std::{
    collections::HashMap,
    fs,
    path::{Path, PathBuf},
    process::{Command, Output},
};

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

/// Each model's rows of a file of reference answers.
pub fn models(file: &str) -> Vec<Vec<Row>> {
    let mut models = Vec::<Vec<Row>>::new();
    for row in reference(file) {
        match models.last_mut().filter(|rows| rows[0].text("model") == row.text("model")) {
            Some(rows) => rows.push(row),
            None => models.push(vec![row]),
        }
    }
    models
}

pub fn reference_of(lab: &str, file: &str) -> Vec<Row> {
    let rows: Vec<Row> = reference(file).into_iter().filter(|row| row.text("lab") == lab).collect();
    assert!(!rows.is_empty());
    rows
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

/// A page of the manual, with its lines run together.
pub fn manual(page: &str) -> String {
    let text = fs::read_to_string(Path::new(env!("CARGO_MANIFEST_DIR")).join("docs").join(page));
    Vec::from_iter(text.unwrap().split_whitespace()).join(" ")
}

pub fn autocorrelation(draws: &[f64], lag: usize) -> f64 {
    let mean = draws.iter().sum::<f64>() / draws.len() as f64;
    let product =
        |lag| draws.iter().zip(&draws[lag..]).map(|(a, b)| (a - mean) * (b - mean)).sum::<f64>();
    product(lag) / product(0)
}
