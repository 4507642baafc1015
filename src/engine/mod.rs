//! What a lab is, and how its steps become chains.
//!
//! A [`Lab`] is a value: its description, and an [`Engine`] that builds its samplers. A built-in
//! lab declares a [`Model`]; one made at run time implements [`Scan`]. The folders below see only
//! the description and the type-erased [`Sampler`] and [`Chain`].

pub mod analysis;
mod chain;
pub mod contours;
pub mod guide;
pub mod kernels;
pub mod knob;
mod lab;
pub mod likelihood;
mod model;
mod properties;
mod scan;
pub mod script;
pub mod spread;

pub use chain::{Chain, Conditional, LogDensity, Sampler, erase};
pub use knob::{Knob, Settings};
pub use lab::{
    DataSet, Example, Footnote, Idea, Judged, Lab, Origin, Recipe, Study, StudyLine, TextsInLink,
};
pub use model::{Coordinate, Model, Plane, Step};
pub use properties::{Fit, Hint, Properties, Quantity, Role, variable_of};
pub use scan::{Engine, Footing, PlaneText, Scan, Setup, Start, StepText};

use crate::plot::words::escaped;
use serde::{Deserialize, Serialize};

/// Text that is written in the source, or made at run time.
pub type Text = std::borrow::Cow<'static, str>;

pub fn texts(items: impl IntoIterator<Item: Into<Text>>) -> Vec<Text> {
    items.into_iter().map(Into::into).collect()
}

/// MathML, made from LaTeX at build time by `tex!`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Formula(pub Text);

impl Formula {
    /// Plain text, which stays text whatever is in it.
    pub fn words(text: &str) -> Self {
        Self(format!("<math><mtext>{}</mtext></math>", escaped(text)).into())
    }
}

/// Why something cannot be computed, and the knob to show that beside.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Refusal {
    pub knob: Option<String>,
    pub message: String,
}

impl Refusal {
    pub fn of_knob(knob: &Knob, message: impl Into<String>) -> Self {
        Self { knob: Some(knob.id.to_string()), message: message.into() }
    }

    pub fn of_data(message: impl Into<String>) -> Self {
        Self { knob: None, message: message.into() }
    }
}

impl From<String> for Refusal {
    fn from(message: String) -> Self {
        Self::of_data(message)
    }
}

/// The item called `id`, or a message that lists the choices.
pub fn choose<T>(
    kind: &str,
    id: &str,
    items: impl IntoIterator<Item = T>,
    id_of: impl Fn(&T) -> &str,
) -> Result<T, String> {
    let mut ids = Vec::new();
    for item in items {
        if id_of(&item) == id {
            return Ok(item);
        }
        ids.push(id_of(&item).to_owned());
    }
    let choices = if ids.is_empty() { "none here".into() } else { ids.join(", ") };
    Err(format!("there is no {kind} “{id}” (choices: {choices})"))
}
