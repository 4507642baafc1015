//! What a lab is, and how its steps become chains.
//!
//! A lab gives a [`Lab`] that describes it and a [`Model`] that does the mathematics. Everything
//! below this folder sees only the description and the type-erased [`Sampler`] and [`Chain`].

mod chain;
pub mod exhibit;
pub mod guide;
pub mod knob;
mod lab;
pub mod landscape;
pub mod likelihood;
mod model;

pub use chain::{Chain, Engine, Sampler};
pub use knob::{Knob, Settings};
pub use lab::{DataSet, Example, Idea, Lab, Recipe, Study, StudyLine};
pub use model::{
    Conditional, Coordinate, Facts, Fit, Hint, LogDensity, Model, Plane, PlaneText, Quantity, Role,
    Setup, Step, StepText,
};

use serde::{Deserialize, Serialize};

/// MathML, made from LaTeX at build time by `tex!`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Formula(pub &'static str);

/// Why something cannot be computed, and the knob to show that beside.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Refusal {
    pub knob: Option<String>,
    pub message: String,
}

impl Refusal {
    pub fn of_knob(knob: &Knob, message: impl Into<String>) -> Self {
        Self { knob: Some(knob.id.into()), message: message.into() }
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
