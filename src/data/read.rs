//! Reads the plain CSV of bundled sets and links: a header row, then numbers. `NA` or an empty cell
//! is missing, and becomes NaN. Users' files go through `import`, which guesses.

use super::{Column, Table};
use crate::plot::number;
use csv::{Position, ReaderBuilder, Trim};

/// The named columns, or all of them if none is named.
pub fn csv(text: &str, names: &[&str]) -> Result<Table, String> {
    let mut builder = ReaderBuilder::new();
    let mut reader = builder.flexible(true).trim(Trim::All).from_reader(text.trim_end().as_bytes());
    let header = reader.headers().map_err(|error| error.to_string())?;
    let header = Vec::from_iter(header.iter().map(String::from));
    if header.is_empty() {
        return Err("there are no data".into());
    }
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
    for record in reader.records() {
        let record = record.map_err(|error| error.to_string())?;
        let Some(start) = record.position().filter(|_| record != vec![""]) else { continue };
        let line = line_of(start, text);
        if record.len() != header.len() {
            let (found, wanted) = (record.len(), header.len());
            return Err(format!("line {line} has {found} cells, and the header has {wanted}"));
        }
        for (column, &place) in columns.iter_mut().zip(&places) {
            let (name, cell) = (&column.name, &record[place]);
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

/// The line on which a record begins. The reader's position stands before any empty lines.
pub fn line_of(start: &Position, text: &str) -> usize {
    let gap = text.bytes().skip(start.byte() as usize).take_while(|byte| b"\r\n".contains(byte));
    start.line() as usize + gap.filter(|&byte| byte == b'\n').count()
}

#[test]
fn reads_quotes_gaps_and_blank_lines_and_counts_every_line() {
    let table = csv("\"a, b\", c\r\n1, NA\r\n  \r\n,−2\r\n", &[]).unwrap();
    assert_eq!(table, Table::new([("a, b", vec![1.0, f64::NAN]), ("c", vec![f64::NAN, -2.0])]));
    assert_eq!(csv("y\n1\n\n\nx", &[]).unwrap_err(), "line 5, column “y”: “x” is not a number");
}
