//! Files that are dropped on a model, and which is which.

use super::data_file::DataFile;
use crate::{
    import::{Dialect, File, Note, text},
    language::{self, fault::Part, source::Source},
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
    let mut name = None;
    let mut notes = Vec::new();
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
                if !is_for_inits {
                    let guess = format!("By its name, {} was taken for initial values.", file.name);
                    notes.push(Note::remark(guess));
                }
            }
            Part::Data => {
                let mut read = DataFile::read(&file.bytes, &Dialect::default(), &source.model)
                    .map_err(blame)?;
                let is_new_model = name.is_some();
                if !is_new_model {
                    read.lay_over(&source);
                }
                notes.extend(read.notes);
                source.data = read.text;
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
