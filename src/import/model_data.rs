//! A user's file as data for a model of their own. A table becomes text in R's notation.

use super::{
    Dialect, Note, Purpose,
    cell::truth,
    excerpt,
    sheet::{Field, Sheet},
    some_of, text,
};
use crate::{
    data::quoted,
    language::{self, Array, source::Source},
    plot::{number, words::counted},
};

/// The name of a table's length.
pub const LENGTH: &str = "N";

/// The data's text, and what was made of a table. `model` is the text that will use it.
pub fn read(bytes: &[u8], dialect: &Dialect, model: &str) -> Result<(String, Vec<Note>), String> {
    if let Some((text, note)) = text::decode(bytes).ok().filter(|own| language::is_notation(&own.0))
    {
        return Ok((text, note.into_iter().map(Note::remark).collect()));
    }
    // WinBUGS ends a table with this word.
    let bytes = bytes.trim_ascii_end().strip_suffix(b"\nEND").unwrap_or(bytes);
    let spaced = bytes.split(|&byte| byte == b'\n').next().is_some_and(|header| {
        header.trim_ascii_end().ends_with(b"]")
            && header.windows(2).any(|own| own == b"[," || own == b"[]")
    });
    let plain = text::decode(bytes).ok().filter(|_| spaced).map(|own| as_csv(&own.0));
    let Sheet { fields, rows, mut notes, .. } = Sheet::read(
        plain.as_ref().map_or(bytes, |own| own.as_bytes()),
        dialect,
        Purpose::Data,
        &|_| (),
    )?;
    let (mut text, mut names) = (String::new(), Vec::new());
    let matrix_of = |field: &Field| Some(field.name.split_once("[,")?.0.to_owned());
    for columns in fields.chunk_by(|a, b| matrix_of(a).is_some() && matrix_of(a) == matrix_of(b)) {
        let heading =
            matrix_of(&columns[0]).unwrap_or(columns[0].name.trim_end_matches("[]").into());
        let mut name = as_name(&heading);
        while names.contains(&name) {
            name += ".again";
        }
        let is_used = language::mentions(model, &name).is_some();
        let values = match columns
            .iter()
            .map(|field| numbers(field, &name, is_used, &mut notes))
            .collect::<Result<Vec<_>, _>>()
        {
            Ok(values) => values.concat(),
            Err(fault) if is_used => return Err(fault),
            Err(fault) => {
                notes.push(Note::remark(format!(
                    "The column “{}” is left out: {fault}",
                    excerpt(&heading)
                )));
                continue;
            }
        };
        notes.extend((name != heading).then(|| {
            Note::remark(format!("The column “{}” is called `{name}`.", excerpt(&heading)))
        }));
        let width = matrix_of(&columns[0]).map(|_| columns.len());
        let shape = [rows.len()].into_iter().chain(width).collect();
        text += &assignment(&Array { name: name.clone(), shape, numbers: values });
        names.push(name);
    }
    if !names.iter().any(|name| name == LENGTH) && language::mentions(model, LENGTH) != Some(true) {
        text = format!("{LENGTH} <- {}\n{text}", rows.len());
        notes.push(Note::remark(format!(
            "`{LENGTH}` is the table’s length: {}.",
            counted(rows.len(), "row")
        )));
    }
    Ok((text, notes))
}

/// Turns a table that was typed as a source's data into arrays, and says what was made of it.
pub fn read_typed_table(source: &mut Source) -> Result<Vec<Note>, String> {
    if language::is_notation(&source.data) {
        return Ok(Vec::new());
    }
    let (data, notes) = read(source.data.as_bytes(), &Dialect::default(), &source.model)
        .map_err(|problem| format!("The data were taken for a table: {problem}"))?;
    source.data = data;
    Ok(notes)
}

/// An array as a line of R, or several.
pub fn assignment(Array { name, shape, numbers }: &Array) -> String {
    let line = |numbers: &[f64]| Vec::from_iter(numbers.iter().map(written)).join(", ");
    let lines = Vec::from_iter(numbers.chunks(10).map(line)).join(",\n  ");
    match shape[..] {
        [] | [1] => format!("{name} <- {lines}\n"),
        [_] => format!("{name} <- c({lines})\n"),
        [_, columns] => format!("{name} <- matrix(c({lines}), ncol = {columns})\n"),
        _ => {
            let lengths = Vec::from_iter(shape.iter().map(usize::to_string)).join(", ");
            format!("{name} <- array(c({lines}), dim = c({lengths}))\n")
        }
    }
}

/// A WinBUGS table is parted by spaces, and the commas of its header, as in `Y[,1]`, part nothing.
fn as_csv(text: &str) -> String {
    let line = |line: &str| Vec::from_iter(line.split_whitespace().map(quoted)).join(",") + "\n";
    match text.lines().nth(1).is_some_and(|row| row.contains([',', ';'])) {
        true => text.into(),
        false => text.lines().map(line).collect(),
    }
}

/// Yes and no become 1 and 0, and other texts 1, 2, 3, … in order.
fn numbers(
    Field { values, levels, fault, .. }: &Field,
    name: &str,
    is_used: bool,
    notes: &mut Vec<Note>,
) -> Result<Vec<f64>, String> {
    let is_figure = |level: &&String| {
        level
            .trim_matches(|own| "%$€£<>≤≥~* ".contains(own))
            .parse::<f64>()
            .is_ok_and(f64::is_finite)
    };
    let mixed = levels.iter().find(is_figure).map(|level| {
        format!(
            "`{name}` looks like numbers, but has texts such as “{}”.",
            excerpt(levels.iter().find(|own| own.parse::<f64>().is_err()).unwrap_or(level))
        )
    });
    if let Some(fault) = fault.clone().or(mixed) {
        return Err(fault);
    }
    if levels.is_empty() {
        return Ok(values.clone());
    }
    let truths: Option<Vec<f64>> = levels.iter().map(|level| truth(level).map(f64::from)).collect();
    let is_guess = truths.is_none();
    let codes = truths.unwrap_or_else(|| (1..=levels.len()).map(|code| code as f64).collect());
    let listed =
        some_of(levels.iter().zip(&codes).map(|(level, code)| format!("{code} for “{level}”")));
    notes.push(Note {
        is_warning: is_used && is_guess,
        ..Note::remark(format!("`{name}` holds texts, so it is coded {listed}."))
    });
    Ok(values
        .iter()
        .map(|&value| if value.is_nan() { value } else { codes[value as usize] })
        .collect())
}

fn written(&value: &f64) -> String {
    match value {
        _ if value.is_nan() => "NA".into(),
        _ if value.is_infinite() => format!("{}Inf", if value < 0.0 { "-" } else { "" }),
        _ => number::exact(value),
    }
}

/// As R's `make.names` would have it, nearly: "Weight (kg)" is `Weight.kg`.
fn as_name(heading: &str) -> String {
    let words = heading.split(|own: char| !own.is_ascii_alphanumeric() && !"._".contains(own));
    let mut name = Vec::from_iter(words.filter(|word| !word.is_empty())).join(".");
    name.truncate(80);
    if name.starts_with(|own: char| own.is_ascii_alphabetic()) { name } else { format!("X{name}") }
}
