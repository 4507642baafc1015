//! Finds the table within a grid: its title, its header, its row names and its footer.

use super::{
    cell::{is_missing, is_number, is_spreadsheet_error},
    counted, excerpt,
    grid::{Grid, Row, usual_width},
};
use std::collections::HashSet;

const SAMPLE: usize = 200;
const TOTALS: [&str; 7] = ["total", "totals", "grand total", "sum", "mean", "average", "summe"];

/// Leaves only the rows of data in the grid, and returns each column's place in them and its name.
pub fn strip(grid: &mut Grid, has_header: Option<bool>) -> Result<Vec<(usize, String)>, String> {
    let Grid { rows, notes, .. } = grid;
    let width = match grid.delimiter {
        Some(_) => usual_width(rows),
        None => rows.iter().map(|row| row.cells.len()).max().unwrap_or(0),
    };
    let (header, first) = locate(rows, width, has_header).ok_or("it holds no rows of data")?;
    let mut above = Vec::from_iter(rows.drain(..first));
    let header = header.map(|index| above.remove(index));
    if let Some(title) = above.first() {
        let text = excerpt(title.cells.iter().find(|cell| !cell.is_empty()).unwrap_or_default());
        notes.push(format!(
            "Skipped {} above the data, from “{text}”.",
            counted(above.len(), "row")
        ));
    }
    strip_footer(rows, notes);
    let is_used = |column: usize| rows.iter().any(|row| !row.cell(column).is_empty());

    let mut names = Vec::from_iter(header.iter().flat_map(|row| &row.cells).map(excerpt));
    if header.is_none() {
        notes.push("There is no header, so the columns are called V1, V2, …".into());
    } else if grid.delimiter.is_some() && names.len() + 1 == width && is_used(width - 1) {
        // R's write.table gives its row names no heading.
        if !are_row_names(rows) {
            return Err(format!(
                "the header has {}, but the rows below it have {width}",
                counted(names.len(), "cell")
            ));
        }
        names.insert(0, String::new());
    }
    let named = names.iter().rposition(|name| !name.is_empty()).map_or(width, |last| last + 1);
    let is_misfit = |row: &&Row| {
        row.cells.len() < named
            || row.cells.iter().skip(named.max(width)).any(|cell| !cell.is_empty())
    };
    if let Some(row) = rows.iter().find(is_misfit).filter(|_| grid.delimiter.is_some()) {
        return Err(format!(
            "row {} has {}, but the table has {}",
            row.number,
            counted(row.cells.len(), "cell"),
            counted(named, "column")
        ));
    }
    if let Some(row) = rows.iter().find(|row| row.cells.as_slice().contains('\n')) {
        notes.push(format!("Row {} has a quoted cell that runs over several lines.", row.number));
    }

    names.resize(width.max(named), String::new());
    let mut columns = Vec::from_iter(
        names.into_iter().enumerate().filter(|(place, name)| !name.is_empty() || is_used(*place)),
    );
    if header.is_some()
        && columns.len() > 1
        && columns[0].0 == 0
        && ["", "Unnamed: 0", "...1", "rownames"].contains(&columns[0].1.as_str())
        && are_row_names(rows)
    {
        columns.remove(0);
        notes.push("The first column holds row names, and is left out.".into());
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

/// The index of the header, if there is one, and of the first row of data.
fn locate(rows: &[Row], width: usize, has_header: Option<bool>) -> Option<(Option<usize>, usize)> {
    let sample = &rows[rows.len().saturating_sub(SAMPLE)..];
    let is_numeric = |&column: &usize| {
        let cells = || sample.iter().map(|row| row.cell(column)).filter(|cell| !is_missing(cell));
        let numbers = cells().filter(|cell| is_number(cell)).count();
        numbers > 0 && 2 * numbers + 2 >= cells().count()
    };
    let numeric = Vec::from_iter((0..width).filter(is_numeric).take(SAMPLE));
    let fullest = sample.iter().map(Row::filled).max()?;
    let is_full =
        |row: &Row| row.filled() >= fullest.div_ceil(2).max(fullest.saturating_sub(1).min(2));
    let is_data = |row: &Row| {
        let cells =
            || numeric.iter().map(|&column| row.cell(column)).filter(|cell| !cell.is_empty());
        let values = cells().filter(|cell| is_number(cell) || is_missing(cell)).count();
        values > 0 && 2 * values >= cells().count()
    };
    let (header, first) = match rows.iter().position(is_data) {
        Some(first) => {
            // A row with a mistyped number is data, and its fault is reported.
            let is_mistyped = |row: &Row| {
                numeric.iter().any(|&column| {
                    let cell = row.cell(column);
                    cell.starts_with(|own: char| own.is_numeric() || own == '-')
                        || is_spreadsheet_error(cell)
                        // In one column, nothing else tells "about 49" from a header under a title.
                        || (width == 1 && cell.rsplit(' ').next().is_some_and(is_number))
                })
            };
            let mut full = (0..first).rev().filter(|&index| is_full(&rows[index]));
            match (full.next(), full.next()) {
                (Some(last), Some(earlier)) if is_mistyped(&rows[last]) => (Some(earlier), last),
                (Some(last), _) => (Some(last), last + 1),
                (None, _) => (None, first),
            }
        }
        None => rows.iter().position(is_full).map(|header| (Some(header), header + 1))?,
    };
    let found = match (has_header, header) {
        (Some(true), None) => (Some(first), first + 1),
        (Some(false), Some(header)) => (None, header),
        _ => (header, first),
    };
    (found.1 < rows.len()).then_some(found)
}

fn strip_footer(rows: &mut Vec<Row>, notes: &mut Vec<String>) {
    let has_number_first = rows.iter().take(SAMPLE).any(|row| is_number(row.cell(0)));
    while let [first, .., last] = &rows[..] {
        let text = last.cell(0);
        let is_total = TOTALS.contains(&text.trim_end_matches(':').to_lowercase().as_str());
        let is_prose = text.split(' ').count() > 2 || text.contains(": ");
        let is_remark = last.filled() == 1
            && is_prose
            && !is_number(text)
            && (has_number_first || first.filled() > 1);
        let is_alone = || !rows[..rows.len() - 1].iter().any(|row| row.cell(0) == text);
        if notes.len() > 20 || !((is_total || is_remark) && is_alone()) {
            return;
        }
        notes.push(format!("Skipped row {}, “{}”, below the data.", last.number, excerpt(text)));
        rows.pop();
    }
}

/// Distinct, and either texts or whole numbers.
fn are_row_names(rows: &[Row]) -> bool {
    let mut seen = HashSet::new();
    rows.iter().all(|row| {
        seen.insert(row.cell(0)) && (!is_number(row.cell(0)) || row.cell(0).parse::<u32>().is_ok())
    })
}
