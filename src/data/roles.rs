//! What a lab takes a table's columns to be.

use super::{Table, fasta, read};
use crate::plot::number;

pub struct Roles {
    /// What the first columns stand for, in order. A lab that takes no data has none.
    pub fixed: &'static [&'static str],
    /// A role that any number of further columns may take.
    pub further: Option<&'static str>,
    /// Whether each column is a DNA sequence, with A, C, G and T as 0 to 3.
    pub are_sequences: bool,
    /// Whether the model has a use for missing values. If not, their rows are dropped.
    pub keeps_gaps: bool,
    /// Whether a column of text becomes one column of codes, rather than an indicator for each text.
    pub takes_categories: bool,
}

impl Roles {
    pub const SEQUENCES: Self =
        Self { are_sequences: true, ..Self::columns(&["sequence"], Some("sequence")) };

    pub const fn columns(fixed: &'static [&'static str], further: Option<&'static str>) -> Self {
        Self { fixed, further, are_sequences: false, keeps_gaps: false, takes_categories: false }
    }

    pub const fn with_categories(self) -> Self {
        Self { takes_categories: true, ..self }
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
        let table =
            if self.are_sequences { fasta::read(text) } else { read::csv(text.as_bytes(), &[]) }?;
        self.check(&table).map(|()| table)
    }

    pub fn check(&self, table: &Table) -> Result<(), String> {
        if self.fixed.is_empty() {
            return Err("this lab takes no data".into());
        }
        let (found, least) = (table.columns.len(), self.fixed.len());
        if found == least || (found > least && self.further.is_some()) {
            return Ok(());
        }
        let names = Vec::from_iter(table.columns.iter().map(|column| column.name.as_str()));
        Err(format!(
            "the lab needs a column for each of: {}. These data have: {}",
            self.fixed.join(", "),
            names.join(", ")
        ))
    }
}
