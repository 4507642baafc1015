//! Lessons, the gallery of the papers' figures, and the glossary: Markdown in, our own HTML out.
//! `docs/lessons.md` gives the format.

pub mod catalogue;
pub mod hand_in;
mod lesson;
pub mod marking;
mod markup;
mod math;
pub mod measure;
mod progress;
mod stop;
pub mod task;
#[cfg(test)]
mod tests;
pub mod work;

use lesson::Lesson;
use serde::{Deserialize, Serialize};
use work::Work;

/// The id in links of a lesson that came from the user's file.
pub const OWN: &str = "own";

#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub enum Document {
    Course(Work),
    /// The end of the lesson with this id.
    Recap(String, Work),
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
            Self::Course(work) => Ok(progress::course(work)),
            Self::Recap(id, work) => {
                Ok(progress::recap(&find(id, work.texts.get(&work.own))?, work))
            }
            Self::Gallery => Ok(catalogue::gallery()),
            Self::Glossary => Ok(catalogue::glossary()),
            Self::Stop { lesson, own_text, stop } => find(lesson, own_text.as_ref())?.html(*stop),
        }
    }
}

fn find<'a>(id: &'a str, own_text: Option<&'a String>) -> Result<Lesson<'a>, String> {
    match (id, own_text) {
        (OWN, Some(text)) => Lesson::parse(id, text),
        (OWN, None) => Err("This is from a lesson file. Open that file to read it.".into()),
        _ => Lesson::parse(id, catalogue::text(id)?),
    }
}

pub fn is_lesson_file(name: &str) -> bool {
    ["md", ".markdown"].iter().any(|ending| name.to_ascii_lowercase().ends_with(ending))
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
