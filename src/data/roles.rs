//! What a lab takes a table's columns to be.

use super::{Column, Table, fasta, read};
use crate::plot::number;
use serde::{Deserialize, Serialize};
use std::borrow::Cow;

/// What a column stands for.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct ColumnRole {
    pub name: Cow<'static, str>,
    pub kind: Kind,
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub enum Kind {
    Number,
    Count,
    /// Above 0, and meaningless if shifted.
    Positive,
    /// Two values, such as yes and no.
    Binary,
    /// One end of an interval. Infinite is the same as missing.
    Bound,
    /// Numbers, or texts that become indicators.
    Predictor,
    /// Numbers, or texts that become codes.
    Category,
}

impl ColumnRole {
    pub const MEASUREMENT: Self = Self::new("measurement", Kind::Number);
    pub const COUNT: Self = Self::new("count", Kind::Count);
    pub const COVARIATE: Self = Self::new("covariate", Kind::Predictor);
    pub const EXPOSURE: Self = Self::new("exposure", Kind::Positive);
    pub const RESPONSE: Self = Self::new("response", Kind::Binary);
    pub const ESTIMATE: Self = Self::new("estimate", Kind::Number);
    pub const STANDARD_ERROR: Self = Self::new("standard error", Kind::Positive);
    pub const LOWER_BOUND: Self = Self::new("lower bound", Kind::Bound);
    pub const UPPER_BOUND: Self = Self::new("upper bound", Kind::Bound);
    pub const SUCCESSES: Self = Self::new("successes", Kind::Count);
    pub const TRIALS: Self = Self::new("trials", Kind::Count);

    pub const fn new(name: &'static str, kind: Kind) -> Self {
        Self { name: Cow::Borrowed(name), kind }
    }

    /// Of `columns`, the one that has this optional role, and the others. Such a column has no
    /// fixed place, so a table, like a link, heads it with the role's name.
    pub fn take_from(&self, columns: &[Column]) -> (Option<Column>, Vec<Column>) {
        let (own, others): (Vec<_>, _) =
            columns.iter().cloned().partition(|column| column.name == self.name);
        (own.into_iter().next(), others)
    }
}

/// A role, and how many columns may have it.
#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub struct Slot {
    pub role: ColumnRole,
    pub least: usize,
    pub takes_more: bool,
    /// The value in every row, if a file has no such column.
    pub unless_given: Option<f64>,
}

impl Slot {
    pub fn is_optional(&self) -> bool {
        self.least == 0 && !self.takes_more
    }
}

#[derive(Clone, Default, PartialEq, Serialize, Deserialize)]
pub struct Roles {
    /// In the order of a table's columns. A lab that takes no data has none.
    pub slots: Vec<Slot>,
    /// Whether each column is a DNA sequence, with A, C, G and T as 0 to 3.
    pub are_sequences: bool,
    /// Whether the model has a use for missing values. If not, their rows are dropped.
    pub keeps_gaps: bool,
    /// Whether rows are alike and in no order, so that a file may give one row for several.
    pub takes_frequencies: bool,
}

impl Roles {
    /// The roles of the columns that every table must begin with.
    pub fn new(required: impl AsRef<[ColumnRole]>) -> Self {
        let slot = |same: &[ColumnRole]| Slot {
            role: same[0].clone(),
            least: same.len(),
            takes_more: false,
            unless_given: None,
        };
        Self {
            slots: required.as_ref().chunk_by(|a, b| a == b).map(slot).collect(),
            ..Self::default()
        }
    }

    pub fn sequences() -> Self {
        let sequence = ColumnRole::new("sequence", Kind::Category);
        Self { are_sequences: true, ..Self::new([sequence.clone()]).and_any(sequence) }
    }

    /// One column may have this role, or none.
    pub fn and_maybe(mut self, role: ColumnRole) -> Self {
        self.slots.push(Slot { role, least: 0, takes_more: false, unless_given: None });
        self
    }

    /// Any number of further columns have this role.
    pub fn and_any(mut self, role: ColumnRole) -> Self {
        let least = self.slots.pop_if(|last| last.role == role).map_or(0, |last| last.least);
        self.slots.push(Slot { role, least, takes_more: true, unless_given: None });
        self
    }

    pub fn with_gaps(self) -> Self {
        Self { keeps_gaps: true, ..self }
    }

    /// The first role is a count of like rows, which a file with a row for each case can do without.
    pub fn with_optional_count(mut self) -> Self {
        self.slots[0].unless_given = Some(1.0);
        self
    }

    pub fn with_frequencies(self) -> Self {
        Self { takes_frequencies: true, ..self }
    }

    pub fn takes_data(&self) -> bool {
        !self.slots.is_empty()
    }

    /// Data as a link holds them, and as the user edits them: plain CSV, or FASTA.
    pub fn write(&self, table: &Table) -> String {
        if self.are_sequences {
            return fasta::write(table);
        }
        let cell = |value: f64| if value.is_nan() { "NA".into() } else { number::exact(value) };
        let row = |row: usize| {
            Vec::from_iter(table.columns.iter().map(|column| cell(column.values[row])))
        };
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
        if !self.takes_data() {
            return Err("this lab takes no data".into());
        }
        let is_sound = |column: &Column| match self.are_sequences {
            true => column.values.iter().all(|base| [0.0, 1.0, 2.0, 3.0].contains(base)),
            false => column.values.len() == table.rows(),
        };
        if let Some(column) = table.columns.iter().find(|column| !is_sound(column)) {
            return Err(format!("the column “{}” is damaged", column.name));
        }
        let required = self.slots.iter().flat_map(|slot| vec![&*slot.role.name; slot.least]);
        let required = Vec::from_iter(required);
        let is_optional = |column: &Column| {
            self.slots.iter().any(|slot| slot.is_optional() && slot.role.name == column.name)
        };
        let extra = table.columns.get(required.len()..);
        let takes_more = self.slots.iter().any(|slot| slot.takes_more);
        if extra.is_some_and(|extra| takes_more || extra.iter().all(is_optional)) {
            return Ok(());
        }
        let names = Vec::from_iter(table.columns.iter().map(|column| column.name.as_str()));
        Err(format!(
            "the lab needs a column for each of: {}. These data have: {}",
            required.join(", "),
            names.join(", ")
        ))
    }
}
