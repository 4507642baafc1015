//! Reads the plain CSV of bundled sets and links: a header row, then numbers. `NA` or an empty cell
//! is missing, and becomes NaN. Users' files go through `files`, whose libraries the page does not load.

use super::{Column, Table};
use crate::plot::number;

/// The named columns, or all of them if none is named.
pub fn csv(text: &str, names: &[&str]) -> Result<Table, String> {
    let mut lines = (1..).zip(split(text, '\n')).filter(|(_, line)| !line.is_empty());
    let header = Vec::from_iter(cells(lines.next().ok_or("there are no data")?.1));
    let place = |name: &&str| {
        let missing = || format!("there is no column “{name}”; there are: {}", header.join(", "));
        header.iter().position(|found| found == name).ok_or_else(missing)
    };
    let places: Vec<usize> = match names {
        [] => (0..header.len()).collect(),
        _ => names.iter().map(place).collect::<Result<_, _>>()?,
    };
    let empty = |&place: &usize| Column { name: header[place].clone(), values: Vec::new() };
    let mut columns: Vec<Column> = places.iter().map(empty).collect();
    for (line, text) in lines {
        let record = Vec::from_iter(cells(text));
        if record.len() != header.len() {
            let (found, wanted) = (record.len(), header.len());
            return Err(format!("line {line} has {found} cells, and the header has {wanted}"));
        }
        for (column, &place) in columns.iter_mut().zip(&places) {
            let (name, cell) = (&column.name, record[place].as_str());
            let bad = || format!("line {line}, column “{name}”: “{cell}” is not a number");
            let is_missing = ["", "NA"].contains(&cell);
            column.values.push(if is_missing {
                f64::NAN
            } else {
                number::parse(cell).ok_or_else(bad)?
            });
        }
    }
    Ok(Table { columns })
}

/// The trimmed parts between the separators that are outside quotes.
fn split(text: &str, separator: char) -> impl Iterator<Item = &str> {
    let mut is_quoted = false;
    let is_separator = move |own| {
        is_quoted ^= own == '"';
        own == separator && !is_quoted
    };
    text.split(is_separator).map(str::trim)
}

fn cells(line: &str) -> impl Iterator<Item = String> {
    let unquoted =
        |cell: &str| Some(cell.strip_prefix('"')?.strip_suffix('"')?.replace("\"\"", "\""));
    split(line, ',').map(move |cell| unquoted(cell).unwrap_or_else(|| cell.into()))
}
