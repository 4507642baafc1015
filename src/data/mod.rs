//! Tables of numbers, and reading them.

pub mod bulk;
pub mod read;

use serde::{Deserialize, Serialize};

#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct Column {
    pub name: String,
    pub values: Vec<f64>,
}

impl PartialEq for Column {
    fn eq(&self, other: &Self) -> bool {
        let bits = |value: &f64| value.to_bits();
        self.name == other.name && self.values.iter().map(bits).eq(other.values.iter().map(bits))
    }
}

/// Columns in the order of a lab's roles.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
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
        read::csv(csv.as_bytes(), names).expect("a test reads every bundled data set")
    }

    pub fn rows(&self) -> usize {
        self.columns.first().map_or(0, |column| column.values.len())
    }
}
