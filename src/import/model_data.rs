//! A user's file as data for a model of their own. A table becomes text in R's notation.

use super::{
    Dialect, Note, Purpose, counted, excerpt,
    sheet::{Field, Sheet},
    some_of, text,
};
use crate::{language, plot::number};

/// The name of a table's length.
const LENGTH: &str = "N";

/// The data's text, and what was made of a table. `model` is the text that will use it.
pub fn read(bytes: &[u8], dialect: &Dialect, model: &str) -> Result<(String, Vec<Note>), String> {
    if let Some((text, note)) = text::decode(bytes).ok().filter(|own| language::is_notation(&own.0))
    {
        return Ok((text, note.into_iter().map(Note::remark).collect()));
    }
    let Sheet { fields, rows, mut notes, .. } =
        Sheet::read(bytes, dialect, Purpose::Data, &|_| ())?;
    let (mut text, mut names) = (String::new(), Vec::new());
    for Field { name: heading, values, levels, fault } in &fields {
        let mut name = as_name(heading);
        while names.contains(&name) {
            name += ".again";
        }
        let is_used = language::mentions(model, &name).is_some();
        if let Some(fault) = fault {
            if is_used {
                return Err(fault.clone());
            }
            notes.push(Note::remark(format!(
                "The column “{}” is left out: {fault}",
                excerpt(heading)
            )));
            continue;
        }
        if name != heading.trim_end_matches("[]") {
            notes.push(Note::remark(format!(
                "The column “{}” is called `{name}`.",
                excerpt(heading)
            )));
        }
        if !levels.is_empty() {
            let codes = some_of(
                levels.iter().zip(1..).map(|(level, code)| format!("{code} for “{level}”")),
            );
            notes.push(Note {
                is_warning: is_used,
                ..Note::remark(format!("`{name}` holds texts, so it is coded {codes}."))
            });
        }
        let cell = |&value: &f64| match value {
            _ if value.is_nan() => "NA".into(),
            _ if value.is_infinite() => format!("{}Inf", if value < 0.0 { "-" } else { "" }),
            _ => number::exact(value + f64::from(!levels.is_empty())),
        };
        let lines = values.chunks(10).map(|line| Vec::from_iter(line.iter().map(cell)).join(", "));
        text += &format!("{name} <- c({})\n", Vec::from_iter(lines).join(",\n  "));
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

/// As R's `make.names` would have it, nearly: "Weight (kg)" is `Weight.kg`.
fn as_name(heading: &str) -> String {
    let words = heading.split(|own: char| !own.is_ascii_alphanumeric() && !"._".contains(own));
    let mut name = Vec::from_iter(words.filter(|word| !word.is_empty())).join(".");
    name.truncate(80);
    if name.starts_with(|own: char| own.is_ascii_alphabetic()) { name } else { format!("X{name}") }
}
