//! What compiling a model finds out, as plain data, from which the page makes a lab.

use super::{
    fault::{Fault, Span},
    source::Order,
};
use crate::engine::kernels::Kernel;
use serde::{Deserialize, Serialize};

/// The id of the step that simulates the nodes with no observed descendant.
pub const FORWARD: &str = "forward-simulation";
/// Each general step's id and kernel, and whether it takes the layers in their non-centred form.
pub const GENERAL: [(&str, Kernel, bool); 3] = [
    ("metropolis", Kernel::Metropolis, false),
    ("nuts", Kernel::Nuts, false),
    ("nuts-non-centred", Kernel::Nuts, true),
];

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Description {
    pub unknowns: usize,
    pub observations: usize,
    pub warnings: Vec<Fault>,
    /// How `structure(…)` was filled, and the arrays that it matters to.
    pub filled: Option<(Order, Vec<String>)>,
    /// In the order of the interwoven sampler, which takes them all.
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
    pub diagram: Diagram,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct StepNote {
    pub id: String,
    /// For its chip.
    pub name: String,
    /// What is drawn given what.
    pub label: String,
    /// How, and why.
    pub method: String,
    pub is_as_written: bool,
    pub is_non_centred: bool,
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

/// A vertex for each variable that the model defines, laid out in columns and rows.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Diagram {
    pub vertices: Vec<Vertex>,
    /// From parent to child.
    pub edges: Vec<[usize; 2]>,
    pub plates: Vec<Plate>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Vertex {
    pub label: String,
    pub kind: VertexKind,
    pub column: usize,
    pub row: usize,
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub enum VertexKind {
    Unknown,
    Layer,
    Observed,
    Computed,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Plate {
    /// "j in 1:8".
    pub label: String,
    /// The first and last of each, both included. Its label has the last row to itself.
    pub columns: [usize; 2],
    pub rows: [usize; 2],
    /// How many plates it lies within.
    pub depth: usize,
}

impl Description {
    pub fn has_forms(&self) -> bool {
        self.steps.iter().any(|step| !step.is_as_written)
    }
}
