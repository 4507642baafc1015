//! JSON: an object of numbers and arrays, nested row by row, with `null` for missing.

use super::{Array, from_rows};
use crate::language::fault::{Fault, Part};
use serde::{
    Deserialize, Deserializer,
    de::{MapAccess, Visitor},
};
use serde_json::Value;

/// An object's entries, with any name that it repeats.
#[derive(Default)]
struct Entries {
    pairs: Vec<(String, Value)>,
}

impl<'de> Deserialize<'de> for Entries {
    fn deserialize<D: Deserializer<'de>>(from: D) -> Result<Self, D::Error> {
        from.deserialize_map(Self::default())
    }
}

impl<'de> Visitor<'de> for Entries {
    type Value = Self;

    fn expecting(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        f.write_str("names with values, such as {\"y\": [1, 2]}")
    }

    fn visit_map<A: MapAccess<'de>>(mut self, mut map: A) -> Result<Self, A::Error> {
        while let Some(entry) = map.next_entry()? {
            self.pairs.push(entry);
        }
        Ok(self)
    }
}

pub fn read(text: &str, is_used: &dyn Fn(&str) -> bool) -> Result<Vec<Vec<Array>>, Fault> {
    let sets: Result<Vec<Entries>, _> = if text.trim_start().starts_with('[') {
        serde_json::from_str(text)
    } else {
        serde_json::from_str(text).map(|set| vec![set])
    };
    let array = |(name, value): (String, Value)| {
        array(&name, &value).map_err(|why| {
            let span = text.find(&format!("\"{name}\"")).map(|start| start..start + name.len() + 2);
            Fault { span, ..Fault::of(Part::Data, format!("`{}` {why}.", name.escape_debug())) }
        })
    };
    // JAGS's own settings, such as `.RNG.name`, are of no use here.
    let is_kept = |(name, value): &(String, Value)| {
        !name.starts_with('.') && (is_used(name) || !has_text(value))
    };
    let set = |Entries { pairs }| pairs.into_iter().filter(is_kept).map(array).collect();
    sets.map_err(|error| damage(text, &error))?.into_iter().map(set).collect()
}

fn has_text(value: &Value) -> bool {
    match value {
        Value::Array(elements) => elements.iter().any(has_text),
        Value::String(text) => text != "NA",
        _ => false,
    }
}

fn damage(text: &str, error: &serde_json::Error) -> Fault {
    let lines = text.split_inclusive('\n').take(error.line().saturating_sub(1));
    let place = lines.map(str::len).sum::<usize>() + error.column().saturating_sub(1);
    let start = text.floor_char_boundary(place);
    let words = error.to_string();
    let cause = words.rsplit_once(" at line ").map_or(&*words, |(cause, _)| cause);
    let mend = if text[start..].starts_with('N') { " A missing value is `null`." } else { "" };
    Fault::at(
        &(start..text.ceil_char_boundary(start + 1)),
        format!("This is not JSON: {cause}.{mend}"),
    )
}

fn array(name: &str, value: &Value) -> Result<Array, &'static str> {
    let levels = std::iter::successors(Some(value), |outer| outer.as_array()?.first());
    let mut shape = Vec::from_iter(levels.filter_map(|level| Some(level.as_array()?.len())));
    let mut by_row = Vec::new();
    flatten(value, &shape, &mut by_row)?;
    if shape.is_empty() {
        shape.push(1);
    }
    Ok(Array { name: name.into(), numbers: from_rows(&shape, &by_row), shape })
}

fn flatten(value: &Value, shape: &[usize], numbers: &mut Vec<f64>) -> Result<(), &'static str> {
    match (value, shape) {
        (Value::Array(rows), [length, rest @ ..]) if rows.len() == *length => {
            return rows.iter().try_for_each(|row| flatten(row, rest, numbers));
        }
        (Value::Array(_), _) | (_, [_, ..]) => {
            return Err("has rows of different lengths. Pad the short ones with `null`");
        }
        (Value::Number(number), _) => numbers.extend(number.as_f64()),
        (Value::Bool(truth), _) => numbers.push(f64::from(*truth)),
        (Value::Null, _) => numbers.push(f64::NAN),
        // R's jsonlite writes this.
        (Value::String(text), _) if text == "NA" => numbers.push(f64::NAN),
        _ => return Err("holds something other than numbers. Code categories as 1, 2, 3, …"),
    }
    Ok(())
}
