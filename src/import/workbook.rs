//! Excel's .xlsx.

use super::{
    Note, Progress,
    cell::is_number,
    check_shape, foreign,
    grid::{Grid, Row, comment},
    some_of,
};
use calamine::{DataRef, ExcelDateTime, Reader, SheetType, SheetVisible, Xlsx};
use csv::StringRecord;
use std::{
    io,
    io::{Cursor, Read},
};

const MOST_UNPACKED_MEGABYTES: u64 = 500;

fn damaged(error: impl std::fmt::Display) -> String {
    format!("this is not a sound .xlsx workbook ({error})")
}

/// Or any other zip archive, which [`read`] refuses by name.
pub fn is_workbook(bytes: &[u8]) -> bool {
    bytes.starts_with(b"PK\x03\x04")
}

/// The named worksheet, or the first visible one that holds a table.
pub fn read(bytes: &[u8], wanted: Option<&str>, progress: Progress) -> Result<Grid, String> {
    check_archive(bytes)?;
    let mut workbook = Xlsx::new(Cursor::new(bytes)).map_err(damaged)?;
    let all = workbook.sheets_metadata().iter().filter(|sheet| sheet.typ == SheetType::WorkSheet);
    let sheets = Vec::from_iter(all.clone().map(|sheet| sheet.name.clone()));
    let tried = all.filter(|sheet| {
        wanted.map_or(sheet.visible == SheetVisible::Visible, |name| name == sheet.name)
    });
    let tried = Vec::from_iter(tried.map(|sheet| sheet.name.clone()));
    for name in &tried {
        let mut grid = read_sheet(&mut workbook, name, progress)?;
        let with_numbers = grid.rows.iter().filter(|row| row.cells.iter().any(is_number));
        if tried.len() == 1 || with_numbers.count() > 1 {
            let note = Note::remark(format!("Read the sheet “{name}”, of: {}.", some_of(&sheets)));
            if sheets.len() > 1 {
                grid.notes.push(note);
            }
            return Ok(Grid { sheets, ..grid });
        }
    }
    let sought = wanted.map_or("in view with numbers".into(), |name| format!("“{name}”"));
    Err(format!("there is no worksheet {sought}; there are: {}", some_of(&sheets)))
}

/// A small archive can unpack to any size, and can lie about it.
fn check_archive(bytes: &[u8]) -> Result<(), String> {
    let mut archive = zip::ZipArchive::new(Cursor::new(bytes)).map_err(damaged)?;
    foreign::check_archive(&Vec::from_iter(archive.file_names().flatten().map(String::from)))?;
    let mut total = 0u64;
    for index in 0..archive.len() {
        let entry = archive.by_index(index).map_err(damaged)?;
        let declared = entry.size();
        total = total.saturating_add(declared);
        if total > MOST_UNPACKED_MEGABYTES * 1_000_000 {
            return Err(format!(
                "it unpacks to more than {MOST_UNPACKED_MEGABYTES} MB, which is the limit"
            ));
        }
        if io::copy(&mut entry.take(declared + 1), &mut io::sink()).map_err(damaged)? > declared {
            return Err(damaged("it unpacks to more than it declares"));
        }
    }
    Ok(())
}

/// Cell by cell, so that two far-apart cells do not claim the whole rectangle between them.
fn read_sheet(
    workbook: &mut Xlsx<Cursor<&[u8]>>,
    name: &str,
    progress: Progress,
) -> Result<Grid, String> {
    let mut reader = workbook.worksheet_cells_reader(name).map_err(damaged)?;
    let (mut rows, mut count, mut size) = (Vec::<Row>::new(), 0, 0);
    let (last_row, mut has_durations) = (reader.dimensions().end.0, false);
    while let Some(cell) = reader.next_cell().map_err(damaged)? {
        let (text, (row, column)) = (text_of(cell.get_value()), cell.get_position());
        let (number, column) = ((row as usize).saturating_add(1), column as usize);
        has_durations |= is_duration(cell.get_value());
        if text.is_empty() {
            continue;
        }
        if rows.last().is_none_or(|last| last.number != number) {
            rows.push(Row { number, cells: StringRecord::new() });
            if number % 2_048 == 0 {
                progress((f64::from(row) / f64::from(last_row.max(1))).min(1.0));
            }
        }
        let height = rows.len();
        let cells = &mut rows[height - 1].cells;
        let skipped =
            column.checked_sub(cells.len()).ok_or_else(|| damaged("its cells are out of order"))?;
        check_shape(height, column, count)?;
        (count, size) = (count + skipped + 1, size + text.len() as u64);
        // One long shared text can be repeated in every cell.
        super::check_size("its text", size / 2)?;
        cells.extend(std::iter::repeat_n("", skipped).chain([text.as_str()]));
    }
    // Such as Stan's, in a CSV file that was saved again. A header may begin with # too.
    let is_comment = |row: &mut Row| {
        comment(row.cell(0)).is_some()
            && row.cells.iter().skip(1).all(is_number)
            && row.cell(0).split(' ').next() == Some("#")
    };
    let comments =
        rows.extract_if(.., is_comment).map(|row| (row.number, row.cell(0)[1..].trim().into()));
    let comments = comments.collect();
    let note =
        has_durations.then(|| Note::remark("Durations are read in days, as Excel holds them."));
    Ok(Grid { rows, comments, notes: Vec::from_iter(note), ..Grid::default() })
}

/// A time with no date is one too.
fn is_duration(value: &DataRef) -> bool {
    matches!(value, DataRef::DateTime(time) if time.is_duration() || time.as_f64() < 1.0)
}

/// "2024-03-10", with the time of day if there is one.
fn date_text(date: &ExcelDateTime) -> String {
    const YEAR_10000: f64 = 2_958_466.0;
    if date.as_f64().is_nan() || date.as_f64() >= YEAR_10000 {
        return "a date after 9999".into();
    }
    match date.to_ymd_hms_milli() {
        (year, month, day, 0, 0, 0, _) => format!("{year}-{month:02}-{day:02}"),
        (year, month, day, hour, minute, second, _) => {
            format!("{year}-{month:02}-{day:02} {hour:02}:{minute:02}:{second:02}")
        }
    }
}

fn text_of(value: &DataRef) -> String {
    match value {
        DataRef::Int(value) => value.to_string(),
        DataRef::Float(value) if value.fract() == 0.0 && value.abs() < 1e15 => value.to_string(),
        // With an exponent, 1.234 cannot be taken for a thousand and more.
        DataRef::Float(value) => format!("{value:e}"),
        DataRef::String(text) | DataRef::DateTimeIso(text) | DataRef::DurationIso(text) => {
            text.trim().into()
        }
        DataRef::SharedString(text) => text.trim().into(),
        DataRef::Bool(truth) => truth.to_string(),
        DataRef::DateTime(time) if is_duration(value) => format!("{:e}", time.as_f64()),
        DataRef::DateTime(date) => date_text(date),
        DataRef::Error(error) => error.to_string(),
        DataRef::Empty => String::new(),
    }
}
