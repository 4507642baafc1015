//! What compiling a model finds out, as plain data, from which the page makes a lab.

use super::{
    fault::{Fault, Span},
    source::Order,
};
use crate::{engine::kernels::Kernel, plot::figure::Series};
use serde::{Deserialize, Serialize};

/// The id of the step that simulates the nodes with no observed descendant.
pub const FORWARD: &str = "forward-simulation";

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Description {
    pub unknowns: usize,
    pub observations: usize,
    pub warnings: Vec<Fault>,
    /// How `structure(…)` was filled, and the arrays that it matters to.
    pub filled: Option<(Order, Vec<String>)>,
    pub samplers: Vec<SamplerNote>,
    /// All but the general ones, in an order in which they could be interwoven.
    pub steps: Vec<StepNote>,
    /// Each plane's two axes.
    pub planes: Vec<[String; 2]>,
    /// Some of the names that an axis can take.
    pub coordinates: Vec<String>,
    /// The quantity that is plotted at first.
    pub shown: String,
    pub constants: Vec<Constant>,
    pub layers: Vec<LayerNote>,
    /// The model with its layers non-centred, as JAGS code.
    pub non_centred: Option<String>,
    /// The graph as SVG. Empty if it is too large to read.
    pub diagram: String,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct SamplerNote {
    pub id: String,
    pub name: String,
    pub series: Series,
    pub gist: String,
    /// By their ids.
    pub steps: Vec<String>,
    /// That of a general sampler, whose first step has the sampler's id.
    pub kernel: Option<Kernel>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct StepNote {
    pub id: String,
    /// For its chip.
    pub name: String,
    /// What is drawn given what.
    pub label: String,
    pub held: String,
    /// How, and why.
    pub method: String,
    pub is_as_written: bool,
}

/// A scalar of the data.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Constant {
    pub name: String,
    pub value: f64,
    /// Whether the model uses it as a count or a subscript.
    pub is_whole: bool,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct LayerNote {
    pub variable: String,
    /// As it is written on the left: "theta[j]".
    pub target: String,
    pub span: Span,
    /// "z = (theta[j] − mu) / tau".
    pub standardised: String,
    pub is_on: bool,
}

impl Description {
    pub fn has_forms(&self) -> bool {
        self.steps.iter().any(|step| !step.is_as_written)
    }
}
