//! What the user takes away: draws, tables, pictures and code. `docs/files.md` gives the formats.

pub mod code;
mod draws;
mod latex;
pub mod picture;
pub mod summary;
#[cfg(test)]
mod tests;

/// Text for XML or HTML, in an element or a quoted attribute.
pub fn escaped(text: &str) -> String {
    let text =
        text.replace(|own: char| own.is_control() || own == '\u{fffe}' || own == '\u{ffff}', " ");
    text.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;").replace('"', "&quot;")
}
