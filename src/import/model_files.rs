//! Files that are dropped on a model: which is which, and what becomes of the data that were there.

use super::{
    Dialect, File, Note,
    model_data::{self, LENGTH},
    some_of, text,
};
use crate::{
    language::{self, Array, fault::Part, source::Source},
    plot::words::counted,
};
use serde::{Deserialize, Serialize};

#[derive(Serialize, Deserialize)]
pub struct Received {
    pub source: Source,
    /// If the files held a model, and so make a new one: what to call it.
    pub name: Option<String>,
    pub notes: Vec<Note>,
}

/// A source with some files put in, each as the part that it looks like. `open` is the part whose tab is open.
pub fn receive(mut source: Source, files: &[File], open: Part) -> Result<Received, String> {
    let (mut name, mut notes) = (None, Vec::new());
    let is_for_inits = open == Part::Inits && files.len() == 1;
    for part in [Part::Model, Part::Inits, Part::Data] {
        let file = match Vec::from_iter(
            files.iter().filter(|file| part_of(file, is_for_inits) == part),
        )[..]
        {
            [] => continue,
            [file] => file,
            [first, second, ..] => {
                return Err(format!(
                    "{} and {} both look like the {}. Give one model, one file of data, and one of initial values with “inits” in its name.",
                    first.name,
                    second.name,
                    part.name()
                ));
            }
        };
        let blame = |problem: String| format!("{}: {problem}", file.name);
        let decoded = || text::decode(&file.bytes).map(|(text, _)| text).map_err(blame);
        match part {
            Part::Model => {
                source = Source { model: decoded()?, data: source.data, ..Source::default() };
                name = Some(file.stem().into());
            }
            Part::Inits => {
                source.inits = decoded()?;
                let guess = format!("By its name, {} was taken for initial values.", file.name);
                notes.extend((!is_for_inits).then(|| Note::remark(guess)));
            }
            Part::Data => {
                let (mut data, read) =
                    model_data::read(&file.bytes, &Dialect::default(), &source.model)
                        .map_err(blame)?;
                notes.extend(read);
                if name.is_none() {
                    data = over_old_data(&source, data, is_notation(file), &mut notes);
                }
                source.data = data;
            }
        }
    }
    Ok(Received { source, name, notes })
}

pub fn is_model_file(name: &str) -> bool {
    [".bug", ".bugs", ".jags", ".jag"]
        .iter()
        .any(|ending| name.to_ascii_lowercase().ends_with(ending))
}

fn is_notation(file: &File) -> bool {
    text::decode(&file.bytes).is_ok_and(|(text, _)| language::is_notation(&text))
}

/// A table is always data.
fn part_of(file: &File, is_for_inits: bool) -> Part {
    let holds_model = || text::decode(&file.bytes).is_ok_and(|(text, _)| language::is_model(&text));
    if is_model_file(&file.name) || holds_model() {
        Part::Model
    } else if (is_for_inits || says_inits(file.stem())) && is_notation(file) {
        Part::Inits
    } else {
        Part::Data
    }
}

/// As "rats-inits", "ratsinit2" and "initial values" do, and "salinity" does not.
fn says_inits(stem: &str) -> bool {
    let stem = stem.to_lowercase();
    let words = Vec::from_iter(stem.split(|letter: char| !letter.is_alphabetic()));
    words.iter().any(|word| word.ends_with("init") || word.ends_with("inits"))
        || ["initialvalues", "initvalues", "initvals"]
            .iter()
            .any(|name| words.concat().contains(name))
        || words.last().is_some_and(|word| ["initial", "initials"].contains(word))
}

/// A table joins the constants that were there. A file that `is_whole`, in JSON or R, replaces them.
fn over_old_data(old: &Source, new: String, is_whole: bool, notes: &mut Vec<Note>) -> String {
    let undo = "Undo, in the Data tab, goes back.";
    let (Some(before), Some(columns)) =
        (language::arrays(&old.data, old.order().ok().flatten()), language::arrays(&new, None))
    else {
        notes.push(Note::remark(format!("They replace all that was in Data. {undo}")));
        return new;
    };
    let is_replaced = |array: &&Array| columns.iter().any(|column| column.name == array.name);
    let old_rows = Vec::from_iter(before.iter().filter(is_replaced).filter_map(rows_of));
    // Another column of the old table would be paired with the wrong rows.
    let stays = |array: &&Array| {
        !is_whole
            && (array.numbers.len() == 1
                || !rows_of(array).is_some_and(|rows| old_rows.contains(&rows)))
    };
    let (kept, gone): (Vec<_>, Vec<_>) =
        before.iter().filter(|array| !is_replaced(array)).partition(stays);
    let names = |arrays: &[&Array]| some_of(arrays.iter().map(|array| format!("`{}`", array.name)));
    notes.extend(
        (!kept.is_empty()).then(|| Note::remark(format!("Kept from before: {}.", names(&kept)))),
    );
    notes.extend(
        (!gone.is_empty())
            .then(|| Note::remark(format!("Gone with the old data: {}. {undo}", names(&gone)))),
    );
    let rows = columns.iter().filter_map(rows_of).next_back().unwrap_or(1);
    for Array { name, numbers, .. } in &kept {
        if let [count] = numbers[..]
            && count != rows as f64
            && old_rows.iter().any(|&old| count == old as f64)
        {
            notes.push(Note::warning(format!(
                "`{name}` is still {count}, the old data’s length, but the table has {}. Change it if it counts them.",
                counted(rows, "row")
            )));
        }
    }
    String::from_iter(kept.into_iter().map(model_data::assignment)) + &new
}

/// The length of the table that it is a column of, or that it gives.
fn rows_of(Array { name, shape, numbers }: &Array) -> Option<usize> {
    match numbers[..] {
        [count] => (name == LENGTH).then_some(count as usize),
        _ => shape.first().copied(),
    }
}
