//! The flags that say how to read a file, and reading it.

use super::text;
use crate::{
    import,
    import::{Decimal, Delimiter, Dialect, File, Progress},
};
use clap::{
    Args,
    builder::{PossibleValuesParser, TypedValueParser},
};
use std::{fs, io::Read};

#[derive(Args)]
#[command(next_help_heading = "Reading files (worked out unless given)")]
pub struct DialectFlags {
    /// What parts the cells
    #[arg(long, value_parser = PossibleValuesParser::new(Delimiter::ALL.map(|own| own.1)))]
    delimiter: Option<String>,
    /// The decimal mark
    #[arg(long, value_parser = PossibleValuesParser::new(["point", "comma"]).map(|name| if name == "point" { Decimal::Point } else { Decimal::Comma }))]
    decimal: Option<Decimal>,
    /// Whether a row names the columns
    #[arg(long, value_parser = PossibleValuesParser::new(["yes", "no"]).map(|name| name == "yes"))]
    header: Option<bool>,
    /// A workbook's sheet
    #[arg(long, value_name = "NAME")]
    sheet: Option<String>,
}

impl DialectFlags {
    pub fn given(&self) -> Dialect {
        let delimiter =
            Delimiter::ALL.into_iter().find(|own| Some(own.1) == self.delimiter.as_deref());
        Dialect {
            delimiter: delimiter.map(|own| own.0),
            decimal: self.decimal,
            has_header: self.header,
            sheet: self.sheet.clone(),
        }
    }
}

pub fn open(path: &str) -> Result<File, String> {
    let fault = |error| format!("cannot read {path}: {error}");
    let (file, mut bytes) = (fs::File::open(path).map_err(fault)?, Vec::new());
    import::check_size(path, file.metadata().map_err(fault)?.len())?;
    // A pipe has no size until it has been read.
    file.take(import::MOST_MEGABYTES * 1_000_000 + 1).read_to_end(&mut bytes).map_err(fault)?;
    import::check_size(path, bytes.len() as u64)?;
    Ok(File { name: path.into(), bytes })
}

pub fn with_progress<T>(read: impl FnOnce(Progress) -> T) -> T {
    let bar = text::progress(100, "% read");
    read(&|share| bar.set_position((100.0 * share) as u64))
}

pub fn tell<'a>(notes: impl IntoIterator<Item = &'a String>) {
    notes.into_iter().for_each(|note| eprintln!("mixwell: {note}"));
}
