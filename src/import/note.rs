//! What a reader tells the user: what it did, and where it had to guess.

use super::{Header, draws::Part};
use serde::{Deserialize, Serialize};

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Note {
    pub text: String,
    /// The answer may hang on it, so it stays in sight after the preview has closed.
    pub is_warning: bool,
    pub alternative: Option<Alternative>,
}

/// Another way to read the file: a button on the page, and a flag on the command line.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Alternative {
    /// "Take it as data".
    pub action: String,
    pub setting: Setting,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum Setting {
    Header(Header),
    KeepsLastLine(bool),
    /// As `--columns` lists them.
    Columns(Vec<String>),
    /// A column by its name, or none.
    Part(Part, Option<String>),
    SideBySide(bool),
}

impl Note {
    pub fn remark(text: impl Into<String>) -> Self {
        Self { text: text.into(), is_warning: false, alternative: None }
    }

    pub fn warning(text: impl Into<String>) -> Self {
        Self { is_warning: true, ..Self::remark(text) }
    }

    pub(super) fn or(self, action: impl Into<String>, setting: Setting) -> Self {
        Self { alternative: Some(Alternative { action: action.into(), setting }), ..self }
    }
}
