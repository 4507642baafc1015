//! Data and initial values: named arrays, from JSON, R's notation or a table.

mod data;
mod json;
mod pasted;
mod r;
mod table;

pub use data::Data;
pub use table::{Factor, LENGTH, Table};

use super::{
    fault::{Fault, Part},
    limits::{MOST_DATA_BYTES, beyond},
    source::Order,
    syntax::{
        Tree,
        tokens::{Token, Tokens},
    },
};
use crate::import::declared_delimiter;

#[derive(Clone, Debug)]
pub struct Array {
    pub name: String,
    pub shape: Vec<usize>,
    /// The first subscript runs fastest. NaN is missing.
    pub numbers: Vec<f64>,
}

/// Two missing values are alike.
impl PartialEq for Array {
    fn eq(&self, other: &Self) -> bool {
        let is_alike = |(a, b): (&f64, &f64)| a == b || (a.is_nan() && b.is_nan());
        self.name == other.name
            && self.shape == other.shape
            && self.numbers.iter().zip(&other.numbers).all(is_alike)
    }
}

#[derive(Default)]
pub struct Values {
    /// Data are one set. Initial values may have one for each chain.
    pub sets: Vec<Vec<Array>>,
    /// How `structure(…)` was filled, and the arrays that it matters to.
    pub filled: Option<(Order, Vec<String>)>,
}

/// Whether a text begins as JSON or R does, beneath any heading. Any other is taken for a table.
pub fn is_notation(text: &str) -> bool {
    const ENOUGH: usize = 100_000;
    let tidy = pasted::tidied(&text[..text.floor_char_boundary(ENOUGH)]);
    begins_as_notation(text) || (!tidy.trim().is_empty() && begins_as_notation(&tidy))
}

fn begins_as_notation(text: &str) -> bool {
    let declared = text.trim_start().lines().next().and_then(declared_delimiter);
    if declared.is_some_and(|delimiter| !delimiter.is_ascii_alphanumeric()) {
        return false;
    }
    let Ok(tokens) = Tokens::new(text) else { return false };
    match tokens.next {
        Token::End | Token::Sign("{" | "[") => true,
        Token::Name("list" | "structure" | "data.frame") if tokens.is_followed_by("(") => true,
        _ => tokens.is_followed_by("<-") || tokens.is_followed_by("="),
    }
}

/// Of a text that is all notation. Texts among the values are a fault only if the `model` uses them.
pub fn read(
    text: &str,
    part: Part,
    order: Option<Order>,
    model: Option<&Tree>,
) -> Result<Values, Fault> {
    if text.len() > MOST_DATA_BYTES {
        let limit = beyond(MOST_DATA_BYTES, "characters");
        return Err(Fault::of(part, format!("The {} have {limit}.", part.name())));
    }
    let is_used = |name: &str| model.is_some_and(|model| super::uses(model, name));
    let read = |text: &str| {
        if text.trim_start().starts_with(['{', '[']) {
            json::read(text, &is_used).map(|sets| Values { sets, filled: None })
        } else {
            r::read(text, order, &is_used)
        }
    };
    let read_tidied = |fault: Fault| match pasted::tidied(text) {
        tidy if tidy == text => Err(fault),
        tidy => read(&tidy),
    };
    let values = read(text).or_else(read_tidied).map_err(|fault| fault.within(part))?;
    for set in &values.sets {
        check_names(set.iter(), part)?;
    }
    Ok(values)
}

fn check_names<'a>(arrays: impl Iterator<Item = &'a Array>, part: Part) -> Result<(), Fault> {
    let mut names = Vec::from_iter(arrays.map(|array| &array.name));
    names.sort();
    match names.windows(2).find(|pair| pair[0] == pair[1]) {
        Some(pair) => Err(Fault::of(part, format!("`{}` is given twice.", pair[0].escape_debug()))),
        None => Ok(()),
    }
}

/// From numbers whose last subscript runs fastest.
fn from_rows(shape: &[usize], by_row: &[f64]) -> Vec<f64> {
    let place_by_row = |mut place: usize| {
        shape.iter().fold(0, |by_row, &length| {
            let subscript = place % length;
            place /= length;
            by_row * length + subscript
        })
    };
    (0..by_row.len()).map(|place| by_row[place_by_row(place)]).collect()
}
