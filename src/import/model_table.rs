//! The table of a user's model. It is kept as text, which is read whenever the model is compiled.

use super::{
    Delimiter, Dialect, Note, Purpose,
    cell::is_number,
    grid::Row,
    sheet::{Field, Sheet},
    text,
};
use crate::plot::{number, words::counted};

const MOST_TABLES: usize = 100;

pub struct Opened {
    pub sheet: Sheet,
    /// A text that gives the same columns to [`read`], or why there is none.
    pub text: Result<String, String>,
}

pub fn read(text: &str) -> Result<Sheet, String> {
    if text.trim_start().starts_with("list(") {
        return Err("a `list(…)` stands beneath it. Put that above the table".into());
    }
    let Tidied { text, dialect } = tidied(text, &Dialect::default())?;
    Sheet::read(text.as_bytes(), &dialect, Purpose::Data, &|_| ())
}

/// A text file stays as it is. A workbook, or a file whose reading needs a `dialect`, becomes plain CSV.
pub fn open(bytes: &[u8], dialect: &Dialect) -> Result<Opened, String> {
    if super::workbook::is_workbook(bytes) {
        return as_plain_csv(bytes, dialect);
    }
    let (text, encoding) = text::decode(bytes)?;
    let mut opened = if *dialect == Dialect::default() {
        Opened { sheet: read(&text)?, text: Ok(text) }
    } else {
        let Tidied { text, dialect } = tidied(&text, dialect)?;
        as_plain_csv(text.as_bytes(), &dialect)?
    };
    opened.sheet.notes.extend(encoding.map(Note::remark));
    Ok(opened)
}

/// Each table that ends with `END`, and any after the last. Empty lines stand for those above it, so
/// that its rows keep their numbers.
pub fn parts(text: &str) -> Vec<String> {
    let mut parts = Vec::new();
    let mut part = String::new();
    for (index, line) in text.split_inclusive('\n').enumerate() {
        if uncommented(line).trim() == "END" && parts.len() < MOST_TABLES {
            parts.push(std::mem::replace(&mut part, "\n".repeat(index + 1)));
        } else {
            part += line;
        }
    }
    if parts.is_empty() || part.lines().any(has_cells) {
        parts.push(part);
    }
    parts
}

fn uncommented(line: &str) -> &str {
    line.split('#').next().unwrap_or(line)
}

/// A Markdown fence, the rule under a Markdown table's header, or the types under a printed tibble's.
fn is_ornament(line: &str) -> bool {
    let line = line.trim();
    let is_rule =
        line.contains("--") && line.contains('|') && line.chars().all(|sign| "|-: ".contains(sign));
    let is_type = |word: &str| word.starts_with('<') && word.ends_with('>');
    line.starts_with("```") || is_rule || (!line.is_empty() && line.split_whitespace().all(is_type))
}

fn has_cells(line: &str) -> bool {
    !uncommented(line).trim().is_empty() && !is_ornament(line)
}

/// As `x[] Y[,1] Y[ , 2]` is.
pub fn is_winbugs_header(line: &str) -> bool {
    let packed = line.replace(char::is_whitespace, "");
    packed.ends_with(']') && (packed.contains("[,") || packed.contains("[]"))
}

/// A table's text as the reader of any table needs it.
struct Tidied {
    text: String,
    dialect: Dialect,
}

/// WinBUGS ends a table with `END`, and allows a comment after any row. It parts cells by spaces, so
/// that the commas of `Y[,1]` part nothing.
fn tidied(text: &str, dialect: &Dialect) -> Result<Tidied, String> {
    let parts = parts(text);
    let text = if let [only] = &parts[..] { only } else { text };
    let mut lines = text.lines().filter(|line| has_cells(line)).map(uncommented);
    let has_brackets = lines.next().is_some_and(is_winbugs_header);
    if !has_brackets || lines.next().is_some_and(|row| row.contains([',', ';'])) {
        let rows =
            text.split_inclusive('\n').map(|line| if is_ornament(line) { "\n" } else { line });
        return Ok(Tidied { text: rows.collect(), dialect: dialect.clone() });
    }
    let mut tidy = String::new();
    let mut width = None;
    for (line, number) in text.lines().zip(1..) {
        if has_cells(line) {
            let spaced = Vec::from_iter(uncommented(line).split_whitespace()).join(" ");
            let row =
                spaced.replace("[ ", "[").replace(" ,", ",").replace(", ", ",").replace(" ]", "]");
            let cells = row.split(' ').count();
            if cells > *width.get_or_insert(cells) {
                return Err(format!(
                    "row {number} has {}, which is more than the header has",
                    counted(cells, "cell")
                ));
            }
            tidy += &row;
        }
        tidy.push('\n');
    }
    Ok(Tidied {
        text: tidy,
        dialect: Dialect { delimiter: Some(Delimiter::Spaces), ..dialect.clone() },
    })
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

/// The `M` and the 2 of `M[,2]`, if it is a column of an array.
pub fn subscripts_of(field: &Field) -> Option<(&str, Vec<usize>)> {
    let (array, rest) = field.name.split_once("[,")?;
    let (subscripts, _) = rest.split_once(']')?;
    let subscript = |text: &str| text.trim().parse().ok().filter(|&subscript| subscript > 0);
    Some((array, subscripts.split(',').map(subscript).collect::<Option<_>>()?))
}

fn array_of(field: &Field) -> &str {
    subscripts_of(field).map_or(&field.name, |(array, _)| array)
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
