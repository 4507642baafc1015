//! Rewrites: a graph in, and a graph with the same posterior out.
//!
//! A rewritten graph has unknowns of its own. A step that uses it computes those from the chain's
//! state, draws some nodes with the rest held, and computes the state from them again.

mod centred;
mod held;
pub mod integrated;
pub mod non_centred;
pub mod pooling;
mod replacement;
mod scale_moves;
pub mod stretch;

pub use centred::CENTRED;
pub use held::{MULTIPLIED, PARTLY_MULTIPLIED, RESIDUALS};
pub use integrated::INTEGRATED;
pub use non_centred::{NON_CENTRED, PARTLY_CENTRED};
pub use replacement::Replacement;
pub use scale_moves::{RESCALED, name_of_factor};

use super::{algebra::Term, graph::Graph, structures::Version};
use std::rc::Rc;

pub struct Rewrite {
    /// It ends the ids of its steps.
    pub id: &'static str,
    /// The steps that it offers, given the places that each of the version's own steps draws.
    pub offers: fn(&Version, &[Vec<u32>]) -> Vec<Offer>,
}

/// Each pair is a column of unknowns, and its value. All are computed before any is changed.
pub type Assignments = Vec<(Term, Term)>;

/// A parameterisation of a model.
pub struct Form {
    pub graph: Graph,
    /// In order: the new unknowns from the old, and the old from the new.
    pub entering: Vec<Assignments>,
    pub leaving: Vec<Assignments>,
}

/// A step in another form.
pub struct Offer {
    pub form: Rc<Form>,
    /// Of the nodes to draw.
    pub places: Vec<u32>,
    pub drawn: Drawn,
    pub aim: Aim,
}

/// How an offer's nodes are drawn.
pub enum Drawn {
    /// As in this step, which draws the same nodes as written: its twin.
    AsIn(usize),
    /// In one step that has no twin.
    Anew,
    /// Only in groups, with a step for each.
    InGroups,
    /// The same, but only those that have a layer's parent, and new normal blocks as well.
    WithParents,
    /// In one normal block with those of these that can join it, or else as written.
    InBlockWith(Vec<u32>),
}

/// What a step does that its nodes' own steps do not.
#[derive(Clone)]
pub enum Aim {
    Holding {
        /// Briefly, for a chip: "z".
        held: String,
        /// What that is, in the user's names.
        lines: Vec<String>,
        takes_alpha: bool,
    },
    /// With this variable integrated out.
    Integrating(usize),
    /// It draws that variable again.
    Restoring(usize),
    Rescaling(ScaleMove),
}

/// Its one node is the factor g.
#[derive(Clone)]
pub struct ScaleMove {
    /// What is rescaled, in a word.
    pub subject: String,
    /// What becomes of each unknown.
    pub lines: Vec<String>,
    /// What the model adds to the working prior's degrees of freedom. Infinite if that depends on its priors.
    pub degrees: f64,
}

impl Form {
    pub fn as_written(Version { model, .. }: &Version) -> Self {
        let graph = Graph::new(&model.terms, model.graph.plates.clone());
        Self { graph, entering: Vec::new(), leaving: Vec::new() }
    }
}
