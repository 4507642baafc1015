//! What a lab takes a table's columns to be.

use super::{Table, fasta, read};
use crate::plot::number;
use serde::{Deserialize, Serialize};

/// What one column stands for.
#[derive(Clone, Copy, PartialEq)]
pub struct Part(pub &'static str, pub Kind);

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub enum Kind {
    Number,
    Count,
    /// Two values, such as yes and no.
    Binary,
    /// One end of an interval. Infinite is the same as missing.
    Bound,
    /// Numbers, or texts that become indicators.
    Predictor,
    /// Numbers, or texts that become codes.
    Category,
}

impl Part {
    pub const MEASUREMENT: Self = Self("measurement", Kind::Number);
    pub const COUNT: Self = Self("count", Kind::Count);
    pub const COVARIATE: Self = Self("covariate", Kind::Predictor);
}

pub struct Roles {
    /// The first columns, in order. A lab that takes no data has none.
    pub fixed: &'static [Part],
    /// A part that any number of further columns may play.
    pub further: Option<Part>,
    /// Whether each column is a DNA sequence, with A, C, G and T as 0 to 3.
    pub are_sequences: bool,
    /// Whether the model has a use for missing values. If not, their rows are dropped.
    pub keeps_gaps: bool,
}

impl Roles {
    pub const SEQUENCES: Self = {
        const SEQUENCE: Part = Part("sequence", Kind::Category);
        Self { are_sequences: true, ..Self::columns(&[SEQUENCE], Some(SEQUENCE)) }
    };

    pub const fn columns(fixed: &'static [Part], further: Option<Part>) -> Self {
        Self { fixed, further, are_sequences: false, keeps_gaps: false }
    }

    pub const fn with_gaps(self) -> Self {
        Self { keeps_gaps: true, ..self }
    }

    /// Data as a link holds them, and as the user edits them: plain CSV, or FASTA.
    pub fn write(&self, table: &Table) -> String {
        if self.are_sequences {
            return fasta::write(table);
        }
        let cell = |value: f64| if value.is_nan() { "NA".into() } else { number::exact(value) };
        let row =
            |row: usize| Vec::from_iter(table.columns.iter().map(|own| cell(own.values[row])));
        let header = Vec::from_iter(table.columns.iter().map(|column| super::quoted(&column.name)));
        let lines = [header].into_iter().chain((0..table.rows()).map(row));
        Vec::from_iter(lines.map(|cells| cells.join(","))).join("\n")
    }

    /// The inverse of [`Roles::write`].
    pub fn parse(&self, text: &str) -> Result<Table, String> {
        let table = if self.are_sequences { fasta::read(text) } else { read::csv(text, &[]) }?;
        self.check(&table).map(|()| table)
    }

    pub fn check(&self, table: &Table) -> Result<(), String> {
        if self.fixed.is_empty() {
            return Err("this lab takes no data".into());
        }
        let is_sound = |column: &super::Column| match self.are_sequences {
            true => column.values.iter().all(|base| [0.0, 1.0, 2.0, 3.0].contains(base)),
            false => column.values.len() == table.rows(),
        };
        if let Some(column) = table.columns.iter().find(|column| !is_sound(column)) {
            return Err(format!("the column “{}” is damaged", column.name));
        }
        let (found, least) = (table.columns.len(), self.fixed.len());
        if found == least || (found > least && self.further.is_some()) {
            return Ok(());
        }
        let names = Vec::from_iter(table.columns.iter().map(|column| column.name.as_str()));
        Err(format!(
            "the lab needs a column for each of: {}. These data have: {}",
            Vec::from_iter(self.fixed.iter().map(|part| part.0)).join(", "),
            names.join(", ")
        ))
    }
}
