//! The data and the initial values that stand beneath a model, as on a page of WinBUGS.

use super::{
    fault::{Fault, Part},
    source::Source,
    syntax::{
        Tree,
        wrapping::{Beneath, blank, without_comments},
    },
    values::{self, Array, Data, Values},
};
use crate::import::model_table::is_winbugs_header;

#[derive(Default)]
pub struct Page {
    pub data: Data,
    pub inits: Values,
    pub warnings: Vec<Fault>,
}

impl Page {
    /// A script's lists are read only for want of other data.
    pub fn read(source: &Source, tree: &Tree) -> Result<Self, Fault> {
        let is_wanted = |beneath: &Beneath| !beneath.is_script || source.data.trim().is_empty();
        let Some(Beneath { mut start, is_script }) = tree.beneath.filter(is_wanted) else {
            return Ok(Self::default());
        };
        let text = &source.model;
        let order = source.order()?;
        // Each part is read in a copy in which all else is blank, so that a fault has its place.
        let mut data = text.to_owned();
        blank(&mut data, 0..text.len());
        let mut inits = data.clone();
        let mut warnings = Vec::new();
        let mut heading = None;
        let mut has_data = false;
        let code = without_comments(text);
        while start < text.len() {
            let Piece { length, is_values } = Piece::first(&code[start..]);
            let range = start..start + length;
            if is_values {
                let part = heading.unwrap_or(if has_data { Part::Inits } else { Part::Data });
                if heading.is_none() && warnings.is_empty() {
                    let guess = "With no heading such as “Data” or “Inits”, the first values beneath the model were taken for data, and any others for initial values.";
                    warnings.push(Fault::at(&range, guess));
                }
                has_data |= part == Part::Data;
                let copy = if part == Part::Data { &mut data } else { &mut inits };
                copy.replace_range(range.clone(), &text[range]);
            } else {
                heading = part_named(&text[range]).or(heading);
            }
            start += length;
        }
        let in_model = |fault: Fault| fault.within(Part::Model);
        let inits = match values::read(&inits, Part::Inits, order, Some(tree)) {
            // A script often draws its initial values at random, and a chain needs none.
            Err(_) if is_script => Values::default(),
            read => read.map_err(in_model)?,
        };
        Ok(Self {
            data: if has_data {
                Data::read(&data, order, Some(tree)).map_err(in_model)?
            } else {
                Data::default()
            },
            inits,
            warnings,
        })
    }

    /// Its arrays, and those that were given apart.
    pub fn arrays_with(&self, apart: &Data) -> Result<Vec<Array>, Fault> {
        let is_beneath = |array: &&Array| self.data.arrays().any(|other| other.name == array.name);
        if let Some(Array { name, .. }) = apart.arrays().find(is_beneath) {
            let why = format!(
                "`{}` is given both beneath the model and in the data. Remove one.",
                name.escape_debug()
            );
            return Err(Fault::of(Part::Data, why));
        }
        Ok(self.data.arrays().chain(apart.arrays()).cloned().collect())
    }
}

/// A list, a table up to its `END`, or else the words before the next of those on one line.
struct Piece {
    length: usize,
    is_values: bool,
}

impl Piece {
    fn first(code: &str) -> Self {
        let line = code.split_inclusive('\n').next().unwrap_or(code);
        if code.starts_with("list(") {
            return Self { length: end_of_list(code).unwrap_or(code.len()), is_values: true };
        }
        if is_winbugs_header(line) && !line.contains(['<', '=']) {
            let end = code.find("END").map_or(code.len(), |start| start + "END".len());
            return Self { length: end, is_values: true };
        }
        Self { length: line.find("list(").unwrap_or(line.len()), is_values: false }
    }
}

fn end_of_list(code: &str) -> Option<usize> {
    let mut depth = 0;
    let (last, _) = code.match_indices(['(', ')']).find(|&(_, bracket)| {
        depth += if bracket == "(" { 1 } else { -1 };
        depth == 0
    })?;
    Some(last + 1)
}

fn part_named(heading: &str) -> Option<Part> {
    let heading = heading.to_lowercase();
    if heading.contains("init") || heading.contains("start") {
        Some(Part::Inits)
    } else {
        heading.contains("data").then_some(Part::Data)
    }
}
