//! Lessons, the gallery of the papers' figures, and the glossary: Markdown in, our own HTML out.
//! `docs/lessons.md` gives the format.

pub mod catalogue;
mod copies;
mod course;
pub mod hand_in;
mod lesson;
pub mod marking;
pub mod marks;
mod markup;
mod math;
pub mod measure;
mod mistakes;
pub mod own;
mod progress;
mod question;
mod stop;
pub mod students_copy;
pub mod task;
#[cfg(test)]
mod tests;
pub mod work;

use lesson::Lesson;
use serde::{Deserialize, Serialize};
use work::Work;

/// How the id of a lesson from a user's file begins. Alone, it is the one that was opened last.
pub const OWN: &str = "own";
const MOST_BYTES: usize = 1_000_000;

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
            Self::Course(work) => Ok(course::page(work)),
            Self::Recap(id, work) => Ok(progress::recap(&find(id, work.text(id))?, work)),
            Self::Gallery => Ok(catalogue::gallery()),
            Self::Glossary => Ok(catalogue::glossary()),
            Self::Stop { lesson, own_text, stop } => find(lesson, own_text.as_ref())?.html(*stop),
        }
    }
}

fn find<'a>(id: &'a str, own_text: Option<&'a String>) -> Result<Lesson<'a>, String> {
    match own_text {
        Some(text) => Lesson::parse(id, text),
        None if id.starts_with(OWN) => Err(
            "This is from a lesson file. Open that file to read it, or look under Course for a newer copy.".into(),
        ),
        None => Lesson::parse(id, catalogue::text(id)?),
    }
}

pub fn is_lesson_file(name: &str) -> bool {
    ["md", ".markdown"].iter().any(|ending| name.to_ascii_lowercase().ends_with(ending))
}
