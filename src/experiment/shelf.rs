//! What is known of a model on the shelf without reading it, and the one draft that earlier releases kept.

use super::link::parse_query;
use crate::language::source::Source;

const LONGEST_NAME: usize = 60;

#[derive(Clone, Debug, PartialEq)]
pub struct Label {
    pub id: String,
    pub name: String,
    /// Milliseconds since 1970.
    pub edited: f64,
    /// By which a link names it, if it is too large for one.
    pub mark: String,
    /// Whether it will outlast the tab.
    pub is_kept: bool,
}

/// `wanted`, tidied, and numbered if one of `taken` is the same.
pub fn free_name(wanted: &str, taken: &[&str]) -> String {
    let words = Vec::from_iter(wanted.split_whitespace()).join(" ");
    let name = match &*words {
        "" => "Untitled".into(),
        _ => String::from_iter(words.chars().take(LONGEST_NAME)),
    };
    let numbered = (2..).map(|number| format!("{name} {number}"));
    let mut candidates = [name.clone()].into_iter().chain(numbered);
    candidates.find(|candidate| !taken.contains(&candidate.as_str())).unwrap_or_default()
}

/// What `mixwell.draft` holds, at version 1.
#[derive(Debug, PartialEq)]
pub struct OldDraft {
    pub source: Source,
    /// The mark of the last model that ran, which is the one that its links name.
    pub base: String,
}

impl OldDraft {
    /// `None` for another version's.
    pub fn parse(text: &str) -> Option<Self> {
        let (pairs, mut source) = (parse_query(text), Source::default());
        let value =
            |wanted: &str| pairs.iter().find(|(key, _)| key == wanted).map(|(_, text)| text);
        value("v").filter(|version| *version == "1")?;
        pairs.iter().for_each(|(key, text)| _ = source.set(key, text));
        Some(Self { source, base: value("base")?.clone() })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_name_is_never_blank_or_taken() {
        assert_eq!(free_name(" my \n rats ", &["rats"]), "my rats");
        assert_eq!(free_name("rats", &["rats", "rats 2"]), "rats 3");
        assert_eq!(free_name(" ", &["Untitled"]), "Untitled 2");
        assert_eq!(free_name(&"é".repeat(500), &[]).chars().count(), LONGEST_NAME);
    }
}
