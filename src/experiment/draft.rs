//! A model as the user last typed it, in the form that the browser's storage keeps.

use super::link::parse_query;
use crate::language::source::Source;

const VERSION: &str = "1";

#[derive(Debug, PartialEq)]
pub struct Stored {
    pub source: Source,
    /// The mark of the last model that ran, which is the one in the address.
    pub base: String,
}

impl Stored {
    pub fn write(&self) -> String {
        let mut query = form_urlencoded::Serializer::new(String::new());
        query.extend_pairs([("v", VERSION), ("base", &self.base)]);
        query.extend_pairs(Source::KEYS.into_iter().zip(self.source.fields())).finish()
    }

    /// `None` for a later version's.
    pub fn parse(text: &str) -> Option<Self> {
        let (pairs, mut source) = (parse_query(text), Source::default());
        let value = |key: &str| Some(pairs.iter().find(|own| own.0 == key)?.1.clone());
        value("v").filter(|version| version == VERSION)?;
        pairs.iter().for_each(|(key, text)| _ = source.set(key, text));
        Some(Self { source, base: value("base")? })
    }
}
