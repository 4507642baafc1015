//! The flags that say how to read a file, and reading it.

use super::text;
use crate::{
    import,
    import::{
        Decimal, Delimiter, Dialect, File, Header, Note, Progress, Setting,
        draws::{Layout, Part},
    },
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
    #[arg(long, value_parser = PossibleValuesParser::new(Delimiter::ALL.map(|(_, name)| name)))]
    delimiter: Option<String>,
    /// The decimal mark
    #[arg(long, value_parser = PossibleValuesParser::new(["point", "comma"]).map(|name| if name == "point" { Decimal::Point } else { Decimal::Comma }))]
    decimal: Option<Decimal>,
    /// Whether a row names the columns, or which does
    #[arg(long, value_name = "yes|no|ROW", value_parser = header)]
    header: Option<Header>,
    /// Whether to use the last line, which may have been cut off
    #[arg(long, value_parser = yes_or_no())]
    last_line: Option<bool>,
    /// A workbook's sheet
    #[arg(long, value_name = "NAME")]
    sheet: Option<String>,
}

impl DialectFlags {
    pub fn given(&self) -> Dialect {
        let delimiter =
            Delimiter::ALL.into_iter().find(|&(_, name)| Some(name) == self.delimiter.as_deref());
        Dialect {
            delimiter: delimiter.map(|(delimiter, _)| delimiter),
            decimal: self.decimal,
            header: self.header,
            keeps_last_line: self.last_line,
            sheet: self.sheet.clone(),
        }
    }
}

#[derive(Args)]
#[command(
    next_help_heading = "Columns of the draws (worked out unless given; each takes a name, a number or “none”)"
)]
pub struct LayoutFlags {
    /// Says which chain a row is from
    #[arg(long, value_name = "COLUMN")]
    chain_column: Option<String>,
    /// Counts the iterations
    #[arg(long, value_name = "COLUMN")]
    counter_column: Option<String>,
    /// Marks the rows of warm-up
    #[arg(long, value_name = "COLUMN")]
    warmup_column: Option<String>,
    /// Holds the draws' weights
    #[arg(long, value_name = "COLUMN")]
    weight_column: Option<String>,
    /// Holds the logs of the draws' weights
    #[arg(long, value_name = "COLUMN")]
    log_weight_column: Option<String>,
    /// In long format, names each row's variable
    #[arg(long, value_name = "COLUMN")]
    name_column: Option<String>,
    /// In long format, holds the values
    #[arg(long, value_name = "COLUMN")]
    value_column: Option<String>,
    /// Whether numbered columns are chains of one variable
    #[arg(long, value_parser = yes_or_no())]
    side_by_side: Option<bool>,
}

impl LayoutFlags {
    pub fn given(&self) -> Layout {
        let flags = [
            (Part::Chain, &self.chain_column),
            (Part::Counter, &self.counter_column),
            (Part::Warmup, &self.warmup_column),
            (Part::Weight, &self.weight_column),
            (Part::LogWeight, &self.log_weight_column),
            (Part::Name, &self.name_column),
            (Part::Value, &self.value_column),
        ];
        let given = |(part, name): (Part, &Option<String>)| {
            Some((part, Some(name.clone()?).filter(|name| name != "none")))
        };
        Layout {
            columns: flags.into_iter().filter_map(given).collect(),
            side_by_side: self.side_by_side,
        }
    }
}

fn yes_or_no() -> impl TypedValueParser<Value = bool> {
    PossibleValuesParser::new(["yes", "no"]).map(|name| name == "yes")
}

fn header(text: &str) -> Result<Header, &'static str> {
    match text {
        "yes" => Ok(Header::Present),
        "no" => Ok(Header::Absent),
        _ => text.parse().map(Header::Row).map_err(|_| "it takes yes, no, or a row’s number"),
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

pub fn tell(notes: &[Note]) {
    for Note { text, is_warning, alternative } in notes {
        let otherwise = alternative
            .iter()
            .map(|other| format!(" {} with {}", other.action, flag(&other.setting)));
        eprintln!(
            "mixwell: {}{text}{}",
            if *is_warning { "warning: " } else { "" },
            String::from_iter(otherwise)
        );
    }
}

fn flag(setting: &Setting) -> String {
    let word = |is_so: &bool| if *is_so { "yes" } else { "no" };
    match setting {
        Setting::Header(Header::Row(number)) => format!("--header {number}"),
        Setting::Header(header) => format!("--header {}", word(&(*header == Header::Present))),
        Setting::KeepsLastLine(keeps) => format!("--last-line {}", word(keeps)),
        Setting::Columns(names) => format!("--columns {}", names.join(",")),
        Setting::Part(part, name) => format!(
            "--{}-column {}",
            Part::ALL[*part as usize].1,
            name.as_deref().unwrap_or("none")
        ),
        Setting::SideBySide(are_chains) => format!("--side-by-side {}", word(are_chains)),
    }
}
