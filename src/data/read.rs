//! Reads plain CSV: a header row, then numbers. `NA` or an empty cell is missing, and becomes NaN.

use super::{Column, Table};
use crate::plot::number;

/// The named columns, or all of them if none is named.
pub fn csv(bytes: &[u8], names: &[&str]) -> Result<Table, String> {
    let mut reader = csv::ReaderBuilder::new().trim(csv::Trim::All).from_reader(bytes);
    let header: Vec<String> =
        reader.headers().map_err(|error| error.to_string())?.iter().map(String::from).collect();
    if header.is_empty() {
        return Err("the file is empty".into());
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
        let line = record.position().map_or(0, csv::Position::line);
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
