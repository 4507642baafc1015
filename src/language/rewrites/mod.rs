//! Rewrites: a graph in, and a graph with the same posterior out.
//!
//! A rewritten graph has unknowns of its own. A step that uses it computes those from the chain's
//! state, draws some nodes with the rest held, and computes the state from them again.

mod centred;
pub mod layers;
pub mod non_centred;
pub mod pooling;
mod replacement;

pub use centred::CENTRED;
pub use non_centred::NON_CENTRED;
pub use replacement::Replacement;

use super::{
    algebra::Term,
    graph::{Graph, Model},
};
use layers::Layers;
use std::rc::Rc;

pub struct Rewrite {
    /// It ends the ids of its steps.
    pub id: &'static str,
    /// The steps that it offers, given the places that each step draws as the model is written.
    pub offers: fn(&Model, &Layers, &[Vec<u32>]) -> Vec<Offer>,
}

/// A parameterisation of a model.
pub struct Form {
    pub graph: Graph,
    /// Each pair is a column of unknowns, and its value: the new from the old, and the old from the new.
    pub entering: Vec<(Term, Term)>,
    pub leaving: Vec<(Term, Term)>,
}

/// A step in another form.
pub struct Offer {
    pub form: Rc<Form>,
    /// Of the nodes to draw.
    pub places: Vec<u32>,
    /// What stays fixed meanwhile, in words.
    pub held: String,
    pub drawn: Drawn,
}

/// How an offer's nodes are drawn.
pub enum Drawn {
    /// As in this step, which draws the same nodes as written: its twin.
    AsIn(usize),
    /// In one step that has no twin.
    Anew,
    /// Only in groups, with a step for each.
    Together,
}

impl Form {
    pub fn as_written(model: &Model, _: &Layers) -> Self {
        let graph = Graph::new(&model.terms, model.graph.plates.clone());
        Self { graph, entering: Vec::new(), leaving: Vec::new() }
    }
}
