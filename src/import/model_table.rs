//! The table of a user's model. It is kept as text, which is read whenever the model is compiled.

use super::{
    Dialect, Note, Purpose,
    cell::is_number,
    grid::Row,
    sheet::{Field, Sheet},
    text,
};
use crate::{data::quoted, plot::number};

pub struct Opened {
    pub sheet: Sheet,
    /// A text that gives the same columns to [`read`], or why there is none.
    pub text: Result<String, String>,
}

pub fn read(text: &str) -> Result<Sheet, String> {
    let text = from_winbugs(text);
    Sheet::read(text.as_bytes(), &Dialect::default(), Purpose::Data, &|_| ())
}

/// A text file stays as it is. A workbook, or a file whose reading needs a `dialect`, becomes plain CSV.
pub fn open(bytes: &[u8], dialect: &Dialect) -> Result<Opened, String> {
    if super::workbook::is_workbook(bytes) {
        return as_plain_csv(bytes, dialect);
    }
    let (text, encoding) = text::decode(bytes)?;
    let mut opened = match *dialect == Dialect::default() {
        true => Opened { sheet: read(&text)?, text: Ok(text) },
        false => as_plain_csv(from_winbugs(&text).as_bytes(), dialect)?,
    };
    opened.sheet.notes.extend(encoding.map(Note::remark));
    Ok(opened)
}

/// WinBUGS ends a table with `END` and parts it by spaces. The commas of `Y[,1]` part nothing.
fn from_winbugs(text: &str) -> String {
    let text = text.trim_ascii_end().strip_suffix("\nEND").unwrap_or(text);
    let mut lines = text.lines().filter(|line| !line.trim().is_empty());
    let has_brackets = lines.next().is_some_and(|header| {
        header.trim_end().ends_with(']') && (header.contains("[,") || header.contains("[]"))
    });
    let has_delimiter = lines.next().is_some_and(|row| row.contains([',', ';']));
    if !has_brackets || has_delimiter {
        return text.into();
    }
    let row = |line: &str| Vec::from_iter(line.split_whitespace().map(quoted)).join(",") + "\n";
    text.lines().map(row).collect()
}

fn as_plain_csv(bytes: &[u8], dialect: &Dialect) -> Result<Opened, String> {
    let (sheet, written) = Sheet::read_with_cells(bytes, dialect, Purpose::Data, &|_| ())?;
    let all = Vec::from_iter(sheet.fields.iter().zip(written.places));
    // A column with a fault is kept for the user to mend, unless it would then pass for sound.
    let text = write(&all, &written.rows).or_else(|_| {
        let faulty = sheet.fields.iter().filter(|field| field.fault.is_some());
        let faulty = Vec::from_iter(faulty.map(array_of));
        let sound = all.iter().filter(|(field, _)| !faulty.contains(&array_of(field)));
        write(&Vec::from_iter(sound.copied()), &written.rows)
    });
    Ok(Opened { sheet, text })
}

/// The `M` of `M[,2]`, if it is a column of a matrix.
pub fn matrix_of(field: &Field) -> Option<&str> {
    let (matrix, _) = field.name.split_once("[,")?;
    Some(matrix)
}

fn array_of(field: &Field) -> &str {
    matrix_of(field).unwrap_or(&field.name)
}

/// Each column comes with its place in the `rows`.
fn write(columns: &[(&Field, usize)], rows: &[Row]) -> Result<String, String> {
    let header = Vec::from_iter(columns.iter().map(|(field, _)| heading(&field.name)));
    let mut text = header.join(",") + "\n";
    for (index, row) in rows.iter().enumerate() {
        let cell = |&(field, place): &(&Field, usize)| match row.cell(place) {
            "" => "NA".into(),
            cell if field.is_text() || field.fault.is_some() => as_cell(cell),
            _ if field.values[index].is_nan() => "NA".into(),
            _ => number::exact(field.values[index]),
        };
        text += &Vec::from_iter(columns.iter().map(cell)).join(",");
        text.push('\n');
    }

    // The reader guesses, so make sure that no guess changes the data.
    let is_kept = read(&text).is_ok_and(|again| {
        let mut pairs = columns.iter().zip(&again.fields);
        again.fields.len() == columns.len()
            && pairs.all(|((field, _), other)| says_the_same(field, other))
    });
    match is_kept {
        true => Ok(text),
        false => Err("this table would be read otherwise once it is kept with the model. Save it alone as CSV, with one row of names".into()),
    }
}

/// A number would pass for data. A model knows such a column by an X before it in any case.
fn heading(name: &str) -> String {
    match is_number(name) && !name.starts_with(char::is_alphabetic) {
        true => as_cell(&format!("X{}", name.trim_start_matches(['-', '+']))),
        false => as_cell(name),
    }
}

/// Quoted unless it is one plain word, so that nothing in it passes for a delimiter.
fn as_cell(text: &str) -> String {
    match text.chars().all(|letter| letter.is_alphanumeric() || "._-".contains(letter)) {
        true => text.into(),
        false => format!("\"{}\"", text.replace('"', "\"\"")),
    }
}

fn says_the_same(one: &Field, other: &Field) -> bool {
    if one.fault.is_some() || other.fault.is_some() {
        return one.fault.is_some() && other.fault.is_some();
    }
    let is_same = |(a, b): (&f64, &f64)| a == b || (a.is_nan() && b.is_nan());
    one.levels == other.levels
        && one.values.len() == other.values.len()
        && one.values.iter().zip(&other.values).all(is_same)
}
