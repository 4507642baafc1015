//! Finds the model that a link holds, and puts another in its place.

use super::{
    edit::Pair,
    link::{self, split},
};
use crate::{
    engine::choose,
    labs::own::{
        self, examples,
        link::{EXAMPLE, LARGE, keys, mark},
    },
    language::source::Source,
};

/// What a link to the lab `model` says of its source.
pub enum Named {
    Nothing,
    Whole(Source),
    /// With [`mark`].
    Large(String),
    Unknown(String),
}

/// The settings of `link`, with another model's [`pairs`].
pub fn carrying(link: &str, model: &[Pair]) -> String {
    let (_, mut pairs) = split(link);
    pairs.retain(|(key, _)| key != "v" && !keys().contains(&key.as_str()));
    pairs.extend_from_slice(model);
    link::write(own::ID, &pairs)
}

/// `None` for a link to another lab.
pub fn read(link: &str) -> Option<Named> {
    let (lab, pairs) = split(link);
    if lab != own::ID {
        return None;
    }
    let value = |wanted: &str| {
        let (_, value) = pairs.iter().rfind(|(key, _)| key == wanted)?;
        Some(value.clone())
    };
    let mut source = match (value(LARGE), value(EXAMPLE), value(Source::KEYS[0])) {
        (Some(mark), ..) => return Some(Named::Large(mark)),
        (_, Some(id), _) => match choose(EXAMPLE, &id, &examples::EXAMPLES, |example| example.id) {
            Ok(example) => example.source(),
            Err(problem) => return Some(Named::Unknown(problem)),
        },
        (_, _, Some(_)) => Source::default(),
        _ => return Some(Named::Nothing),
    };
    pairs.iter().for_each(|(key, text)| _ = source.set(key, text));
    Some(Named::Whole(source))
}

impl Named {
    pub fn mark(&self) -> Option<String> {
        match self {
            Self::Whole(source) => Some(mark(source)),
            Self::Large(mark) => Some(mark.clone()),
            Self::Nothing | Self::Unknown(_) => None,
        }
    }

    /// Where nothing else can supply one.
    pub fn source(self) -> Result<Source, String> {
        match self {
            Self::Nothing => Ok(examples::EXAMPLES[0].source()),
            Self::Whole(source) => Ok(source),
            Self::Large(_) => {
                Err("its model and data are too large for a link. Open the saved experiment".into())
            }
            Self::Unknown(problem) => Err(problem),
        }
    }
}
