//! The table of a user's model. It is kept as text, which is read whenever the model is compiled.

use super::{
    Dialect, Note, Purpose,
    cell::is_number,
    excerpt,
    sheet::{Field, Sheet, Written},
    text,
};
use crate::{data::quoted, plot::number};

pub struct Opened {
    pub sheet: Sheet,
    /// Gives the same columns to [`read`].
    pub text: String,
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
        true => Opened { sheet: read(&text)?, text },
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
    let (sheet, Written { rows, places }) =
        Sheet::read_with_cells(bytes, dialect, Purpose::Data, &|_| ())?;
    let header = Vec::from_iter(sheet.fields.iter().map(|field| heading(&field.name)));
    let mut text = header.join(",") + "\n";
    for (index, row) in rows.iter().enumerate() {
        let cell = |(field, &place): (&Field, &usize)| match field.values[index] {
            _ if row.cell(place).is_empty() => "NA".into(),
            value if field.is_text() || value.is_nan() => as_cell(row.cell(place)),
            // It may be read otherwise once the decimal mark is known.
            _ if field.fault.is_some() && row.cell(place).contains(',') => as_cell(row.cell(place)),
            value => number::exact(value),
        };
        text += &Vec::from_iter(sheet.fields.iter().zip(&places).map(cell)).join(",");
        text.push('\n');
    }

    // The reader guesses, so make sure that no guess changes the data.
    let again = read(&text).map_or(Vec::new(), |sheet| sheet.fields);
    for (place, field) in sheet.fields.iter().enumerate() {
        if !again.get(place).is_some_and(|other| says_the_same(field, other)) {
            return Err(format!(
                "column “{}” would be read otherwise once it is kept with the model. Save the table alone as CSV, with one row of names",
                excerpt(&field.name)
            ));
        }
    }
    Ok(Opened { sheet, text })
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
