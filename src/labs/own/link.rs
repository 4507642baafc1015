//! How a link holds a model: whole, or as an example's name, or only by a mark.

use super::examples;
use crate::{engine::TextsInLink, language::source::Source};

pub const EXAMPLE: &str = "example";
/// Stands for a model that is too large for a link, by its checksum.
pub const LARGE: &str = "large-model";
/// The most characters of model, data and the rest.
const LONGEST: usize = 6_000;

pub(super) fn texts_in_link(source: &Source) -> TextsInLink {
    TextsInLink { keys: keys(), pairs: pairs(source), are_too_large: !fits(source) }
}

pub fn keys() -> Vec<&'static str> {
    [&[EXAMPLE, LARGE][..], &Source::KEYS].concat()
}

pub fn fits(source: &Source) -> bool {
    source.fields().iter().map(|text| text.len()).sum::<usize>() <= LONGEST
}

pub fn mark(source: &Source) -> String {
    let joined = source.fields().map(String::as_str).join("\0");
    format!("{:08x}", crc32fast::hash(joined.as_bytes()))
}

pub fn pairs(source: &Source) -> Vec<(String, String)> {
    if !fits(source) {
        return vec![(LARGE.into(), mark(source))];
    }
    let mut pairs = Vec::new();
    let mut rest = source.clone();
    if let Some(example) = examples::of(source) {
        pairs.push((EXAMPLE.into(), example.id.into()));
        rest.model.clear();
        rest.data.clear();
    }
    for (key, text) in rest.texts() {
        if !text.is_empty() {
            pairs.push((key.into(), text.clone()));
        }
    }
    pairs
}
