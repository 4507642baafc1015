//! Tables of numbers, and the plain forms in which links and the bundled sets hold them.

pub mod bulk;
pub mod fasta;
pub mod loan;
pub mod read;
mod roles;

pub use roles::{ColumnRole, Kind, Roles, Slot};

use serde::{Deserialize, Serialize};

#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct Column {
    pub name: String,
    #[serde(with = "bulk::column")]
    pub values: Vec<f64>,
}

impl Column {
    /// The values, if every one passes `is_valid`; otherwise which does not, and what it `must` be.
    pub fn checked(&self, is_valid: fn(f64) -> bool, must: &str) -> Result<&[f64], String> {
        let Some(row) = self.values.iter().position(|&value| !is_valid(value)) else {
            return Ok(&self.values);
        };
        let value = self.values[row];
        let found =
            if value.is_nan() { "missing".into() } else { crate::plot::number::plain(value) };
        Err(format!(
            "In row {} of the data, “{}” is {found}. It must be {must}.",
            row + 1,
            self.name
        ))
    }

    pub fn counts(&self) -> Result<&[f64], String> {
        let is_count = |value: f64| (0.0..=1e9).contains(&value) && value.fract() == 0.0;
        self.checked(is_count, "a count: a whole number from 0 to a billion")
    }

    /// The values, if none is missing or too large to square.
    pub fn numbers(&self) -> Result<&[f64], String> {
        self.checked(|value| value.abs() <= 1e60, "a number within ±1e60")
    }
}

impl PartialEq for Column {
    fn eq(&self, other: &Self) -> bool {
        let bits = |value: &f64| value.to_bits();
        self.name == other.name && self.values.iter().map(bits).eq(other.values.iter().map(bits))
    }
}

/// Lets a shared table be compared by its address first.
impl Eq for Column {}

/// Columns in the order of a lab's roles.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Table {
    pub columns: Vec<Column>,
}

impl Table {
    pub fn new<N: Into<String>>(columns: impl IntoIterator<Item = (N, Vec<f64>)>) -> Self {
        let column = |(name, values): (N, _)| Column { name: name.into(), values };
        Self { columns: columns.into_iter().map(column).collect() }
    }

    /// The named columns of one of the files in `data/`, or all of them if none is named.
    pub fn bundled(csv: &str, names: &[&str]) -> Self {
        read::csv(csv, names).expect("a test reads every bundled data set")
    }

    /// One column of one of the files in `data/`.
    pub fn bundled_column(csv: &str, name: &str) -> Vec<f64> {
        Self::bundled(csv, &[name]).columns.remove(0).values
    }

    pub fn rows(&self) -> usize {
        self.columns.first().map_or(0, |column| column.values.len())
    }
}

/// A text as one cell of CSV.
pub fn quoted(text: &str) -> String {
    match text.contains([',', '"', '\n', '\r']) {
        true => format!("\"{}\"", text.replace('"', "\"\"")),
        false => text.into(),
    }
}

/// In an experiment, or in a file of draws.
pub const MOST_CHAINS: usize = 1_000;

/// One quantity's draws.
#[derive(Clone, Serialize, Deserialize)]
pub struct Variable {
    pub name: String,
    /// Of equal length.
    #[serde(with = "bulk")]
    pub chains: Vec<Vec<f64>>,
    /// One for each draw, or none if they are even.
    #[serde(with = "bulk")]
    pub weights: Vec<Vec<f64>>,
}

impl Variable {
    pub fn new(name: impl Into<String>, chains: Vec<Vec<f64>>) -> Self {
        Self { name: name.into(), chains, weights: Vec::new() }
    }

    /// Its chains, each without its first `warmup` draws.
    pub fn after(&self, warmup: usize) -> Vec<&[f64]> {
        after(&self.chains, warmup)
    }

    pub fn weights_after(&self, warmup: usize) -> Vec<&[f64]> {
        after(&self.weights, warmup)
    }
}

fn after(chains: &[Vec<f64>], warmup: usize) -> Vec<&[f64]> {
    chains.iter().map(|chain| &chain[warmup.min(chain.len())..]).collect()
}
