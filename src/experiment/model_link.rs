//! How a link holds a model of the user's own: whole, or as an example's name, or only by a mark.

use super::{
    edit::Pair,
    link::{self, split},
};
use crate::{
    engine::choose,
    labs::own::{self, examples},
    language::source::Source,
};

const EXAMPLE: &str = "example";
/// Stands for a model that is too large for a link, by its checksum.
const LARGE: &str = "large-model";
/// The most characters of model, data and the rest.
const LONGEST: usize = 6_000;

/// What a link to the lab `model` says of its source.
pub enum Named {
    Nothing,
    Whole(Source),
    /// With [`mark`].
    Large(String),
    Unknown(String),
}

pub fn is_key(key: &str) -> bool {
    [EXAMPLE, LARGE].contains(&key) || Source::KEYS.contains(&key)
}

pub fn fits(source: &Source) -> bool {
    source.fields().iter().map(|own| own.len()).sum::<usize>() <= LONGEST
}

pub fn mark(source: &Source) -> String {
    format!("{:08x}", crc32fast::hash(source.pack().as_bytes()))
}

pub fn pairs(source: &Source) -> Vec<Pair> {
    if !fits(source) {
        return vec![(LARGE.into(), mark(source))];
    }
    let example = examples::of(source).map(|own| (EXAMPLE, own.id));
    let fields = source.texts().into_iter().map(|(key, text)| (key, text.as_str()));
    let fields = fields.skip(if example.is_some() { 2 } else { 0 }).filter(|own| !own.1.is_empty());
    example.into_iter().chain(fields).map(|(key, text)| (key.into(), text.into())).collect()
}

/// The settings of `link`, with another model's [`pairs`].
pub fn carrying(link: &str, model: &[Pair]) -> String {
    let settings = split(link).1.into_iter().filter(|(key, _)| key != "v" && !is_key(key));
    link::write(own::ID, &Vec::from_iter(settings.chain(model.iter().cloned())))
}

/// `None` for a link to another lab.
pub fn read(link: &str) -> Option<Named> {
    let (_, pairs) = Some(split(link)).filter(|own| own.0 == own::ID)?;
    let value = |key: &str| pairs.iter().rfind(|own| own.0 == key).map(|own| own.1.clone());
    let mut source = match (value(LARGE), value(EXAMPLE), value(Source::KEYS[0])) {
        (Some(mark), ..) => return Some(Named::Large(mark)),
        (_, Some(id), _) => match choose(EXAMPLE, &id, &examples::EXAMPLES, |own| own.id) {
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
