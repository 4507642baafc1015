//! Fits a header to the rows below it.

use super::{
    Note,
    cell::is_number,
    excerpt,
    grid::{Grid, Row},
    words::COUNTERS,
};
use crate::plot::words::counted;
use csv::StringRecord;
use std::collections::HashSet;

/// Each column's place in the rows, and its name. Row names and empty columns are left out.
pub fn of_columns(
    grid: &mut Grid,
    header: Option<&StringRecord>,
    width: usize,
) -> Result<Vec<(usize, String)>, String> {
    let Grid { rows, notes, delimiter, .. } = grid;
    let mut names = Vec::from_iter(header.into_iter().flatten().map(excerpt));
    if header.is_none() {
        notes.push(Note::remark("There is no header, so the columns are called V1, V2, …"));
    } else if delimiter.is_some() && names.len() < width && is_used(rows, width - 1) {
        lengthen(&mut names, rows, width, notes)?;
    }
    let named = names.iter().rposition(|name| !name.is_empty()).map_or(width, |last| last + 1);
    let is_misfit = |row: &&Row| {
        row.cells.len() < named
            || row.cells.iter().skip(named.max(width)).any(|cell| !cell.is_empty())
    };
    if let Some(row) = rows.iter().find(is_misfit).filter(|_| delimiter.is_some()) {
        return Err(format!(
            "row {} has {}, but the table has {}",
            row.number,
            counted(row.cells.len(), "cell"),
            counted(named, "column")
        ));
    }
    if let Some(row) = rows.iter().find(|row| row.cells.as_slice().contains('\n')) {
        let text = format!("Row {} has a quoted cell that runs over several lines.", row.number);
        notes.push(Note::remark(text));
    }

    names.resize(width.max(named), String::new());
    let columns = names.into_iter().enumerate();
    let mut columns =
        Vec::from_iter(columns.filter(|(place, name)| !name.is_empty() || is_used(rows, *place)));
    if header.is_some()
        && columns.len() > 1
        && columns[0].0 == 0
        && ["", "Unnamed: 0", "...1", "rownames"].contains(&columns[0].1.as_str())
        && are_row_names(rows)
    {
        columns.remove(0);
        notes.push(Note::remark("The first column holds row names, and is left out."));
    }
    let mut taken = HashSet::new();
    for (index, (_, name)) in (1..).zip(&mut columns) {
        if name.is_empty() {
            *name = format!("V{index}");
        } else if !taken.insert(name.clone()) {
            *name = format!("{name} ({index})");
        }
    }
    Ok(columns)
}

fn is_used(rows: &[Row], column: usize) -> bool {
    rows.iter().any(|row| !row.cell(column).is_empty())
}

/// Finds the columns that a short header passes over: empty ones, or the row names of R's write.table.
fn lengthen(
    names: &mut Vec<String>,
    rows: &[Row],
    width: usize,
    notes: &mut Vec<Note>,
) -> Result<(), String> {
    let fault = format!(
        "the header has {}, but the rows below it have {width}",
        counted(names.len(), "cell")
    );
    let empty = Vec::from_iter((0..width).filter(|&column| !is_used(rows, column)));
    if names.len() + empty.len() == width {
        empty.iter().for_each(|&column| names.insert(column, String::new()));
        let which = super::some_of(empty.iter().map(|column| column + 1));
        notes.push(Note::warning(format!(
            "The header is short of the rows, so its names go to the columns that hold anything. Empty: column {which}."
        )));
        return Ok(());
    }
    let is_whole = |column: usize| rows.iter().all(|row| row.cell(column).parse::<u64>().is_ok());
    let names_first = COUNTERS.has(&names[0]) && is_whole(0) && !is_whole(1);
    if names.len() + 1 < width || names_first || !are_row_names(rows) {
        return Err(fault);
    }
    let is_numbering =
        |from: usize| (from..).zip(rows).all(|(number, row)| row.cell(0).parse() == Ok(number));
    if is_whole(0) && !is_numbering(0) && !is_numbering(1) {
        notes.push(Note::warning(format!(
            "The header is a cell short, so the first column is taken for R’s row names, and “{}” for the second. If that is wrong, give every column a name.",
            names[0]
        )));
    }
    names.insert(0, String::new());
    Ok(())
}

/// Distinct, and either texts or whole numbers.
fn are_row_names(rows: &[Row]) -> bool {
    let mut seen = HashSet::new();
    rows.iter().all(|row| {
        seen.insert(row.cell(0)) && (!is_number(row.cell(0)) || row.cell(0).parse::<u32>().is_ok())
    })
}
