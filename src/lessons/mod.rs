//! Lessons, the gallery of the papers' figures, and the glossary: Markdown in, our own HTML out.
//! `docs/lessons.md` gives the format.

mod catalogue;
mod lesson;
mod markup;
mod math;
pub mod measure;
#[cfg(test)]
mod tests;

use lesson::Lesson;
use serde::{Deserialize, Serialize};

/// The id in links of a lesson that came from the user's file.
pub const OWN: &str = "own";

#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub enum Document {
    Course,
    Gallery,
    Glossary,
    /// `stop` counts from 1.
    Stop {
        lesson: String,
        own_text: Option<String>,
        stop: usize,
    },
}

impl Document {
    /// Markup that is safe to show, whatever the text that it came from.
    pub fn html(&self) -> Result<String, String> {
        match self {
            Self::Course => Ok(catalogue::course()),
            Self::Gallery => Ok(catalogue::gallery()),
            Self::Glossary => Ok(catalogue::glossary()),
            Self::Stop { lesson, own_text, stop } => {
                let text = match (lesson.as_str(), own_text) {
                    (OWN, Some(text)) => text,
                    (OWN, None) => {
                        return Err(
                            "This stop is from a lesson file. Open that file to read it.".into()
                        );
                    }
                    (id, _) => catalogue::text(id)?,
                };
                Lesson::parse(lesson, text)?.html(*stop)
            }
        }
    }
}

/// A user's lesson file: its text, and the link of its first stop.
pub fn open(bytes: &[u8]) -> Result<(String, String), String> {
    const MOST_BYTES: usize = 1_000_000;
    if bytes.len() > MOST_BYTES {
        return Err("a lesson takes up to 1 MB".into());
    }
    let (text, _) = crate::import::text::decode(bytes)?;
    let link = Lesson::parse(OWN, &text)?.link(1);
    Ok((text, link))
}
