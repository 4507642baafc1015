//! Reading users' files. `docs/files.md` gives the formats and the limits.
//!
//! A table is read in stages: bytes, `text`, a `grid` of cells, and a `sheet` of typed columns.
//! Those become a lab's data in `roles`, chains in `draws`, or a model's arrays in the compiler.
//! Every guess on the way leaves a note.

mod cell;
pub mod draws;
mod ending;
mod foreign;
mod grid;
mod header;
pub mod model_table;
mod names;
mod note;
pub mod preview;
pub mod roles;
pub mod sheet;
#[cfg(test)]
mod tests;
pub mod text;
mod words;
mod workbook;

pub use cell::Decimal;
pub use grid::{Delimiter, declared_delimiter};
pub use header::Header;
pub use note::{Note, Setting};

use crate::plot::number::grouped;
use serde::{Deserialize, Serialize};

pub const MOST_MEGABYTES: u64 = 100;
const MOST_ROWS: usize = 1_000_000;
const MOST_COLUMNS: usize = 50_000;
const MOST_CELLS: usize = 25_000_000;

#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub struct File {
    pub name: String,
    #[serde(with = "crate::data::bulk::column")]
    pub bytes: Vec<u8>,
}

impl File {
    /// Its name, less its folder and its ending.
    pub fn stem(&self) -> &str {
        std::path::Path::new(&self.name)
            .file_stem()
            .and_then(|stem| stem.to_str())
            .unwrap_or_default()
    }
}

/// What the user has said of a file. The rest is worked out.
#[derive(Clone, Default, PartialEq, Serialize, Deserialize)]
pub struct Dialect {
    pub delimiter: Option<Delimiter>,
    pub decimal: Option<Decimal>,
    pub header: Option<Header>,
    /// Whether to keep a last line that looks cut off.
    pub keeps_last_line: Option<bool>,
    /// The name of a workbook's sheet.
    pub sheet: Option<String>,
}

/// What a table is read as.
#[derive(Clone, Copy, PartialEq)]
enum Purpose {
    /// Perhaps typed, so "Drug" and "drug" are one text, and every row is precious.
    Data,
    /// Written by a program, which may have been stopped in the middle of a line.
    Draws,
}

/// Hears the share of a long job that is done.
pub type Progress<'a> = &'a dyn Fn(f64);

/// Call it before reading the bytes.
pub fn check_size(name: &str, bytes: u64) -> Result<(), String> {
    match bytes.div_ceil(1_000_000) {
        0..=MOST_MEGABYTES => Ok(()),
        size => {
            Err(format!("{name} has {} MB, and the limit is {MOST_MEGABYTES} MB", grouped(size)))
        }
    }
}

fn check_shape(rows: usize, columns: usize, cells: usize) -> Result<(), String> {
    // A header and a few lines of title come free.
    let counts = [
        (rows.saturating_sub(100), MOST_ROWS, "rows"),
        (columns, MOST_COLUMNS, "columns"),
        (cells, MOST_CELLS, "cells"),
    ];
    match counts.into_iter().find(|(count, most, _)| count > most) {
        Some((_, most, what)) => {
            Err(format!("it has more than {} {what}, which is the limit", grouped(most as u64)))
        }
        None => Ok(()),
    }
}

/// A user's text, short enough for a message and with no control character.
pub fn excerpt(text: &str) -> String {
    const MOST: usize = 60;
    let start =
        text.chars().take(MOST).map(|letter| if letter.is_control() { ' ' } else { letter });
    start.chain(text.chars().nth(MOST).map(|_| '…')).collect()
}

/// "a, b, c and 4 more".
pub fn some_of<T: ToString>(items: impl IntoIterator<Item = T>) -> String {
    let mut items = items.into_iter();
    let first = Vec::from_iter(items.by_ref().take(12).map(|item| excerpt(&item.to_string())));
    match items.count() {
        0 => first.join(", "),
        more => format!("{} and {} more", first.join(", "), grouped(more as u64)),
    }
}
