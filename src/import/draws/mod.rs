//! Chains made by any program: tables in many layouts, Stan CSV and CODA.

mod coda;
mod counters;
mod labels;
mod layout;
mod side_by_side;
mod stan;
mod table;
mod weights;

pub use layout::{Layout, Part};

use super::{Dialect, File, Note, Progress, Purpose, sheet::Sheet};
use crate::{
    data::{MOST_CHAINS, Variable},
    plot::words::counted,
};
use serde::{Deserialize, Serialize};
use std::collections::HashMap;

const MOST_LISTED_COLUMNS: usize = 200;

#[derive(Default, Serialize, Deserialize)]
pub struct Draws {
    pub variables: Vec<Variable>,
    pub notes: Vec<Note>,
}

/// What came of some files, and the first one's columns, for a user who would read it otherwise.
#[derive(Serialize, Deserialize)]
pub struct Opened {
    pub draws: Result<Draws, String>,
    pub columns: Vec<String>,
}

impl Opened {
    /// Each file adds its chains to the same variables.
    pub fn read(files: &[File], dialect: &Dialect, layout: &Layout, progress: Progress) -> Self {
        let index =
            files.iter().enumerate().find_map(|(place, file)| Some((place, coda::index(file)?)));
        let (mut all, mut columns) = (Draws::default(), Vec::new());
        let mut others = files
            .iter()
            .enumerate()
            .filter(|(place, _)| index.as_ref().is_none_or(|&(taken, _)| taken != *place));
        let read = others.try_for_each(|(place, file)| {
            let blame = |problem| format!("{}: {problem}", file.name);
            let progress = |share: f64| progress((place as f64 + share) / files.len() as f64);
            let sheet =
                Sheet::read(&file.bytes, dialect, Purpose::Draws, &progress).map_err(blame)?;
            if columns.is_empty() {
                columns.extend(
                    sheet.fields.iter().take(MOST_LISTED_COLUMNS).map(|field| field.name.clone()),
                );
            }
            let own = match &index {
                Some((_, index)) => coda::read(&sheet, index),
                None => table::read(&sheet, layout, files.len() == 1),
            };
            all.join(own.map_err(blame)?, &file.name).map_err(blame)
        });
        Self { draws: read.and_then(|()| all.even_out()), columns }
    }
}

impl Draws {
    fn join(&mut self, other: Self, source: &str) -> Result<(), String> {
        let sourced = |note: Note| Note { text: format!("{source}: {}", note.text), ..note };
        self.notes.extend(other.notes.into_iter().map(sourced));
        if self.variables.is_empty() {
            self.variables = other.variables;
            return Ok(());
        }
        let mut others: HashMap<_, _> =
            other.variables.into_iter().map(|variable| (variable.name.clone(), variable)).collect();
        for Variable { name, chains, weights } in &mut self.variables {
            let more = others
                .remove(name)
                .ok_or_else(|| format!("it has no “{name}”, which the first file has"))?;
            if more.weights.is_empty() != weights.is_empty() {
                return Err("some of the files have weights, and some have none".into());
            }
            chains.extend(more.chains);
            weights.extend(more.weights);
        }
        let extra = others.keys().min();
        extra.map_or(Ok(()), |name| Err(format!("it has “{name}”, which the first file has not")))
    }

    fn even_out(mut self) -> Result<Self, String> {
        let mut is_cut = false;
        for Variable { chains, weights, .. } in &mut self.variables {
            let shortest = chains.iter().map(Vec::len).min().unwrap_or(0);
            is_cut |= chains.iter().any(|chain| chain.len() > shortest);
            chains.iter_mut().chain(weights).for_each(|chain| chain.truncate(shortest));
        }
        let first = self
            .variables
            .first()
            .ok_or("a CODA index needs its chain files. Give them together")?;
        let chains = counted(first.chains.len(), "chain");
        if first.chains.len() > MOST_CHAINS {
            return Err(format!("there are {chains}, and the limit is {MOST_CHAINS}"));
        }
        let (variables, draws) =
            (counted(self.variables.len(), "variable"), counted(first.chains[0].len(), "draw"));
        self.notes.insert(0, Note::remark(format!("{variables}, in {chains} of {draws}.")));
        if is_cut {
            self.notes
                .push(Note::remark("The chains differ in length, and are cut to the shortest."));
        }
        Ok(self)
    }
}
