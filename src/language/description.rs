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
    /// The numbers that each column of texts was given.
    pub codings: Vec<String>,
    pub samplers: Vec<SamplerNote>,
    /// The ids of those that race at first, and of one that mixes well with no working prior.
    pub line_up: Vec<String>,
    pub reference: String,
    /// All but the general ones.
    pub steps: Vec<StepNote>,
    /// Each plane's two axes.
    pub planes: Vec<[String; 2]>,
    /// The same, with levels by their names.
    pub plane_labels: Vec<[String; 2]>,
    /// The place among those of (θ, Ymis).
    pub missing_plane: Option<usize>,
    /// Some of the names that an axis can take.
    pub coordinates: Vec<String>,
    /// The quantity that is plotted at first.
    pub shown: String,
    pub constants: Vec<Constant>,
    pub layers: Vec<LayerNote>,
    /// Those that were written out, or can be added or left out, each in a sentence. Layers have their own notes.
    pub missing_data: Vec<String>,
    pub jags_codes: Vec<JagsCode>,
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
    /// Why it does not fit the model. It then has no steps.
    pub misfit: Option<String>,
    /// What it leaves alone, and why.
    pub remarks: Vec<String>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct StepNote {
    pub id: String,
    /// For its chip.
    pub name: String,
    /// What is drawn given what.
    pub label: String,
    /// What is held or left out meanwhile, as a caption.
    pub holds: String,
    /// What that is, in the user's names.
    pub lines: Vec<String>,
    /// How, and why.
    pub method: String,
    pub kind: StepKind,
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub enum StepKind {
    /// It has no knobs.
    Draws,
    Imputes,
    TakesAlpha,
    Rescales,
}

/// The model in another form, for JAGS.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct JagsCode {
    /// The id of the sampler whose form it is.
    pub form: String,
    pub text: String,
}

/// A scalar of the data.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Constant {
    pub name: String,
    pub value: f64,
    /// Whether the model uses it as a count or a subscript.
    pub is_whole: bool,
    /// Whether it is the degrees of freedom of a t.
    pub is_degrees: bool,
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
    pub fn sampler(&self, id: &str) -> Option<&SamplerNote> {
        self.samplers.iter().find(|sampler| sampler.id == id)
    }

    pub fn has_only_one_form(&self) -> bool {
        self.line_up.len() == 1 && self.layers.is_empty() && self.missing_data.is_empty()
    }

    /// Whether it has a layer that can be non-centred.
    pub fn has_forms(&self) -> bool {
        let steps = |id| self.sampler(id).map(|sampler| &sampler.steps);
        steps("non-centred") != steps("as-written")
    }
}
