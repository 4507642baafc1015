//! Finds where a grid's data begin, and the row that names its columns.

use super::{
    Note, Setting,
    cell::{is_missing, is_missing_number, is_number, is_spreadsheet_error},
    excerpt,
    grid::{Delimiter, Grid, Row, cells_of},
    roles::vocabulary::is_known,
    words::Words,
};
use crate::plot::words::counted;
use csv::StringRecord;
use serde::{Deserialize, Serialize};
use std::collections::HashSet;

const SAMPLE: usize = 200;

/// What stands where a number is still to come.
const PLACEHOLDERS: Words = Words(
    "pending, tbd, tba, tbc, todo, unknown, nd, nr, not done, not yet, not available, not reported, \
     none, error, lost, failed, excluded, withdrawn, xx, xxx",
);
const UNITS: Words = Words(
    "units, mm, cm, m, km, in, mg, g, kg, lb, ml, l, ms, s, sec, min, h, hours, days, weeks, years",
);

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub enum Header {
    Absent,
    Present,
    /// By its number in the file.
    Row(usize),
}

/// Leaves only the rows of data in the grid, and returns its header.
pub fn take(
    grid: &mut Grid,
    width: usize,
    given: Option<Header>,
) -> Result<Option<StringRecord>, String> {
    let empty = || String::from("it holds no rows of data");
    let rows = &grid.rows;
    let survey = Survey::of(rows, width).ok_or_else(empty)?;
    let (found, first) = survey.locate().ok_or_else(empty)?;
    let commented = commented(grid, width).filter(|_| found.is_none());
    let (header, first) = match (given, found) {
        (Some(Header::Row(number)), _) => {
            let index = rows.iter().position(|row| row.number == number);
            let index = index.ok_or(format!("row {number} is empty or a comment, so no header"))?;
            (Some(index), first.max(index + 1))
        }
        (Some(Header::Absent), _) => (None, found.unwrap_or(first)),
        (_, Some(last)) => (Some(survey.best_header(last, &mut grid.notes)), first),
        _ if commented.is_some() => (None, first),
        (Some(Header::Present), None) => (Some(first), first + 1),
        (None, None) if is_numbered_header(&rows[first..], &mut grid.notes) => {
            (Some(first), first + 1)
        }
        (None, None) => (None, first),
    };
    if first >= rows.len() {
        return Err(empty());
    }
    let mut above = Vec::from_iter(grid.rows.drain(..first));
    let header = header.map(|index| above.remove(index).cells);
    if let Some(title) = above.first() {
        let text = excerpt(title.cells.iter().find(|cell| !cell.is_empty()).unwrap_or_default());
        let count = counted(above.len(), "row");
        grid.notes.push(Note::remark(format!("Skipped {count} above the data, from “{text}”.")));
    }
    let Some((line, names)) =
        commented.filter(|_| header.is_none() && given != Some(Header::Absent))
    else {
        return Ok(header);
    };
    grid.notes.push(Note::remark(format!("The comment on line {line} names the columns.")));
    Ok(Some(names))
}

/// What the last rows show of the table.
struct Survey<'a> {
    rows: &'a [Row],
    width: usize,
    /// The columns that hold numbers.
    numeric: Vec<usize>,
    fullest: usize,
}

impl<'a> Survey<'a> {
    fn of(rows: &'a [Row], width: usize) -> Option<Self> {
        let sample = &rows[rows.len().saturating_sub(SAMPLE)..];
        let is_numeric = |&column: &usize| {
            let cells =
                || sample.iter().map(|row| row.cell(column)).filter(|cell| !is_missing(cell));
            let numbers = cells().filter(|cell| is_number(cell)).count();
            numbers > 0 && 2 * numbers + 2 >= cells().count()
        };
        let numeric = (0..width).filter(is_numeric).take(SAMPLE).collect();
        Some(Self { rows, width, numeric, fullest: sample.iter().map(Row::filled).max()? })
    }

    /// A row's cells in the columns of numbers, less the empty ones.
    fn over_numbers(&self, row: &'a Row) -> impl Iterator<Item = &'a str> {
        self.numeric.iter().map(|&column| row.cell(column)).filter(|cell| !cell.is_empty())
    }

    fn is_full(&self, row: &Row) -> bool {
        row.filled() >= self.fullest.div_ceil(2).max(self.fullest.saturating_sub(1).min(2))
    }

    fn is_data(&self, row: &Row) -> bool {
        let is_value = |cell: &&str| is_number(cell) || is_missing_number(cell);
        let values = self.over_numbers(row).filter(is_value).count();
        values > 0 && 2 * values >= self.over_numbers(row).count()
    }

    /// Such a row is data, and its fault is reported.
    fn is_mistyped(&self, row: &Row) -> bool {
        self.over_numbers(row).any(|cell| {
            cell.starts_with(|first: char| first.is_numeric() || first == '-')
                || is_spreadsheet_error(cell)
                // In one column, nothing else tells "about 49" from a header under a title.
                || (self.width == 1 && cell.rsplit(' ').next().is_some_and(is_number))
        })
    }

    /// The index of the last row of words above the data, if there is one, and of the first of data.
    fn locate(&self) -> Option<(Option<usize>, usize)> {
        let rows = self.rows;
        let Some(first) = rows.iter().position(|row| self.is_data(row)) else {
            return rows
                .iter()
                .position(|row| self.is_full(row))
                .map(|header| (Some(header), header + 1));
        };
        let mut full = (0..first).rev().filter(|&index| self.is_full(&rows[index]));
        Some(match (full.next(), full.next()) {
            (Some(last), Some(earlier)) if self.is_mistyped(&rows[last]) => (Some(earlier), last),
            (Some(last), _) => (Some(last), last + 1),
            (None, _) => (None, first),
        })
    }

    /// The `last` row of words may be units, or data that are not in yet, under the true header.
    fn best_header(&self, last: usize, notes: &mut Vec<Note>) -> usize {
        let rows = self.rows;
        let is_adjacent = |&index: &usize| rows[index].number + 1 == rows[index + 1].number;
        let could_head = |&index: &usize| {
            let row = &rows[index];
            let is_name = |cell: &str| !cell.ends_with(':') && !cell.starts_with(char::is_numeric);
            self.over_numbers(row).count() == self.numeric.len()
                && row.cells.iter().all(is_name)
                && !self.lacks_names(row)
        };
        let Some(earlier) = (0..last).rev().take_while(is_adjacent).filter(could_head).last()
        else {
            return last;
        };
        let is_unit = |cell: &str| UNITS.has(cell) || cell.starts_with(['(', '[', '%', '°']);
        let is_prose = rows[earlier].cells.iter().any(|cell| cell.split(' ').count() > 2);
        let names_role = |index: usize| rows[index].cells.iter().any(is_known);
        let (chosen, other) = match &rows[last] {
            row if self.lacks_names(row) && !self.over_numbers(row).all(is_unit) => (earlier, last),
            _ if self.width == 1 || self.numeric.is_empty() => return last,
            _ if names_role(last) && !names_role(earlier) => return last,
            row if self.over_numbers(row).all(is_unit) => return earlier,
            _ if names_role(earlier) && !names_role(last) && !is_prose => (earlier, last),
            _ if is_prose => return last,
            _ if self.is_labelled_as_data(last) => (earlier, last),
            _ => (last, earlier),
        };
        let [header, skipped] = [chosen, other].map(|index| rows[index].number);
        let text = format!(
            "Row {header} is taken as the header, and row {skipped}, which holds no numbers, is left out."
        );
        let action = format!("Take row {skipped} as the header");
        notes.push(Note::warning(text).or(action, Setting::Header(Header::Row(skipped))));
        chosen
    }

    fn lacks_names(&self, row: &Row) -> bool {
        let mut seen = HashSet::new();
        self.over_numbers(row).any(|cell| PLACEHOLDERS.has(cell) || !seen.insert(cell))
    }

    /// Whether the row has a text that also stands below it, or that is one letter from the next.
    fn is_labelled_as_data(&self, index: usize) -> bool {
        let (row, below) = (&self.rows[index], &self.rows[index + 1..]);
        (0..self.width).filter(|column| !self.numeric.contains(column)).any(|column| {
            let is_alike = |other: &Row| {
                let (one, other) = (row.cell(column), other.cell(column));
                one.len() == other.len()
                    && one.bytes().zip(other.bytes()).filter(|(a, b)| a != b).count() < 2
            };
            !row.cell(column).is_empty() && below.iter().take(SAMPLE).any(is_alike)
        })
    }
}

/// A comment just above the rows with a name for each column, as NumPy writes, and its line.
fn commented(grid: &Grid, width: usize) -> Option<(usize, StringRecord)> {
    let (start, delimiter) = (grid.rows.first()?.number, grid.delimiter?);
    let above = grid.comments.iter().rev().filter(|(line, _)| *line < start);
    above.take(2).find_map(|(line, text)| {
        let is_name = |cell: &str| {
            cell.contains(char::is_alphabetic)
                && !cell.contains(['=', ':'])
                && cell.split(' ').count() < 3
        };
        let splits = [Delimiter::Comma, delimiter, Delimiter::Spaces].into_iter();
        let mut splits = splits.filter_map(|delimiter| cells_of(text, delimiter));
        splits
            .find(|cells| cells.len() == width && cells.iter().all(is_name))
            .map(|names| (*line, names))
    })
}

/// Whether the first row is 0, 1, 2, …, as pandas heads columns that have no names, and unlike the rest.
fn is_numbered_header(rows: &[Row], notes: &mut Vec<Note>) -> bool {
    let [first, below @ ..] = rows else { return false };
    // The first column may be the index, with no name or its own.
    let start = usize::from(
        first.cell(0).is_empty()
            || (!is_number(first.cell(0))
                && below.iter().take(SAMPLE).all(|row| is_number(row.cell(0)))),
    );
    let numbers =
        first.cells.iter().skip(start).map(|cell| cell.parse::<u16>().ok().map(f64::from));
    let Some(numbers) = numbers.collect::<Option<Vec<_>>>() else { return false };
    let is_from_zero = numbers.first() == Some(&0.0);
    if below.len() < 3 || !numbers.is_sorted_by(|a, b| a + 1.0 == *b) {
        return false;
    }
    let stands_out = |(column, &number): (usize, &f64)| {
        let cells = below.iter().take(SAMPLE).map(|row| row.cell(column));
        let values =
            Vec::from_iter(cells.filter_map(|cell| cell.replace(',', ".").parse::<f64>().ok()));
        let fractions = values.iter().filter(|value| value.fract() != 0.0).count();
        2 * fractions > values.len() || super::ending::is_far_from(&values, number)
    };
    let is_unlike = (start..).zip(&numbers).all(stands_out);
    let is_header = (is_unlike || start == 1) && (is_from_zero || numbers.len() > 2);
    let shown = super::some_of(first.cells.iter().skip(start));
    let note = |verdict: &str| Note::warning(format!("Row {} ({shown}) {verdict}.", first.number));
    if is_header {
        let note = note("numbers the columns, so it is taken as a header");
        notes.push(note.or("Take it as data", Setting::Header(Header::Absent)));
    } else if is_from_zero || (is_unlike && numbers.len() == 2) {
        let note = note("is taken as data, but may be a header that numbers the columns");
        notes.push(note.or("Take it as the header", Setting::Header(Header::Present)));
    }
    is_header
}
