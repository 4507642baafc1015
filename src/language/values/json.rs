//! JSON: an object of numbers and arrays, nested row by row, with `null` for missing.

use super::{Array, from_rows};
use crate::language::{
    fault::{Fault, Part},
    limits::{MOST_ELEMENTS, beyond},
};
use serde::{
    Deserialize, Deserializer,
    de::{DeserializeSeed, Error, IgnoredAny, MapAccess, SeqAccess, Visitor},
};

/// An object's entries, with any name that it repeats.
#[derive(Default)]
struct Entries {
    pairs: Vec<(String, Flat)>,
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
        while let Some(name) = map.next_key()? {
            let mut flat = Flat::default();
            map.next_value_seed(Level { flat: &mut flat, depth: 0 })?;
            self.pairs.push((name, flat));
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
    let array = |(name, flat): (String, Flat)| {
        flat.into_array(&name).map_err(|why| {
            let span = text.find(&format!("\"{name}\"")).map(|start| start..start + name.len() + 2);
            Fault { span, ..Fault::of(Part::Data, format!("`{}` {why}.", name.escape_debug())) }
        })
    };
    // JAGS's own settings, such as `.RNG.name`, are of no use here.
    let is_kept = |(name, flat): &(String, Flat)| {
        !name.starts_with('.') && (is_used(name) || !(flat.has_text || flat.is_too_long))
    };
    let set = |Entries { pairs }| pairs.into_iter().filter(is_kept).map(array).collect();
    sets.map_err(|error| damage(text, &error))?.into_iter().map(set).collect()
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

/// One value's numbers, kept as they are read. A tree of them would take ten times the memory.
#[derive(Default)]
struct Flat {
    by_row: Vec<f64>,
    /// That of the first row at each depth.
    shape: Vec<Option<usize>>,
    depth_of_numbers: Option<usize>,
    is_ragged: bool,
    is_too_long: bool,
    has_text: bool,
    has_object: bool,
}

impl Flat {
    fn into_array(self, name: &str) -> Result<Array, String> {
        if self.is_ragged || self.depth_of_numbers.is_some_and(|depth| depth != self.shape.len()) {
            return Err("has rows of different lengths. Pad the short ones with `null`".into());
        }
        if self.has_text || self.has_object {
            return Err("holds something other than numbers. Code categories as 1, 2, 3, …".into());
        }
        if self.is_too_long {
            return Err(format!("has {}", beyond(MOST_ELEMENTS, "elements")));
        }
        let mut shape = Vec::from_iter(self.shape.into_iter().flatten());
        if shape.is_empty() {
            shape.push(1);
        }
        let numbers = if shape.len() > 1 { from_rows(&shape, &self.by_row) } else { self.by_row };
        Ok(Array { name: name.into(), numbers, shape })
    }
}

/// A place within a value, inside so many brackets.
struct Level<'a> {
    flat: &'a mut Flat,
    depth: usize,
}

impl<'de> DeserializeSeed<'de> for Level<'_> {
    type Value = ();

    fn deserialize<D: Deserializer<'de>>(self, from: D) -> Result<(), D::Error> {
        from.deserialize_any(self)
    }
}

impl<'de> Visitor<'de> for Level<'_> {
    type Value = ();

    fn expecting(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        f.write_str("a number or an array")
    }

    fn visit_f64<E: Error>(self, number: f64) -> Result<(), E> {
        let Self { flat, depth } = self;
        flat.is_ragged |= *flat.depth_of_numbers.get_or_insert(depth) != depth;
        flat.is_too_long |= flat.by_row.len() == MOST_ELEMENTS;
        if !flat.is_too_long {
            flat.by_row.push(number);
        }
        Ok(())
    }

    fn visit_i64<E: Error>(self, number: i64) -> Result<(), E> {
        self.visit_f64(number as f64)
    }

    fn visit_u64<E: Error>(self, number: u64) -> Result<(), E> {
        self.visit_f64(number as f64)
    }

    fn visit_bool<E: Error>(self, truth: bool) -> Result<(), E> {
        self.visit_f64(f64::from(truth))
    }

    fn visit_unit<E: Error>(self) -> Result<(), E> {
        self.visit_f64(f64::NAN)
    }

    /// R's jsonlite writes "NA".
    fn visit_str<E: Error>(self, text: &str) -> Result<(), E> {
        self.flat.has_text |= text != "NA";
        self.visit_f64(f64::NAN)
    }

    fn visit_map<A: MapAccess<'de>>(self, map: A) -> Result<(), A::Error> {
        IgnoredAny.visit_map(map)?;
        self.flat.has_object = true;
        self.visit_f64(f64::NAN)
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut rows: A) -> Result<(), A::Error> {
        let Self { flat, depth } = self;
        flat.shape.resize(flat.shape.len().max(depth + 1), None);
        let mut length = 0;
        while rows.next_element_seed(Level { flat, depth: depth + 1 })?.is_some() {
            length += 1;
        }
        flat.is_ragged |= *flat.shape[depth].get_or_insert(length) != length;
        Ok(())
    }
}
