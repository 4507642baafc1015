//! Clears away what comes with values that are copied from a document.

use crate::language::syntax::wrapping::blank;

/// The words of which a heading has one.
const HEADINGS: [&str; 4] = ["data", "init", "value", "chain"];

/// With no fence, no heading and no curly quote. Every byte keeps its place.
pub fn tidied(text: &str) -> String {
    let mut tidy =
        text.replace('“', "  \"").replace('”', "\"  ").replace('‘', "  '").replace('’', "'  ");
    let mut start = 0;
    for line in text.split_inclusive('\n') {
        let words = &line[..line.find("list(").unwrap_or(line.len())];
        if line.trim_start().starts_with("```") || is_heading(words) {
            blank(&mut tidy, start..start + words.len());
        }
        start += line.len();
    }
    tidy
}

/// "Data", "INITS:", or "Initial values for chain 1".
fn is_heading(words: &str) -> bool {
    words.len() < 80
        && !words.contains(['=', '<', '"', '“', '\'', '`', ',', '#', '[', '{', '$'])
        && words.matches('(').count() == words.matches(')').count()
        && HEADINGS.iter().any(|heading| words.to_lowercase().contains(heading))
}
