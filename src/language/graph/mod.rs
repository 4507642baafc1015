//! A model with its data, unrolled into nodes.
//!
//! `loops` finds what defines each element, `expressions` turns what is on the right into terms,
//! `relations` does that parents first, and `factors` writes the densities.

mod expressions;
mod factors;
mod loops;
mod relations;
mod variables;

pub use variables::Variable;

use super::{
    algebra::{Term, Terms, Value},
    families::Family,
    fault::{Fault, Part},
    syntax::{Block, Tree},
    values::Array,
};
use crate::random::{self, Stream};
use rustc_hash::FxHashMap;
use std::{collections::BTreeSet, ops::Range};

pub const UNBOUNDED: [Term; 2] = [Term::Number(f64::NEG_INFINITY), Term::Number(f64::INFINITY)];

pub struct Graph {
    pub terms: Terms,
    /// In the order of the tree's names.
    pub variables: Vec<Variable>,
    /// The stochastic ones, each after its parents.
    pub nodes: Vec<Node>,
    /// Each number of the state, as a term, with its node.
    pub unknowns: Vec<(Term, usize)>,
    /// Their sum is the log posterior.
    pub factors: Vec<Factor>,
    /// From each relation to those that read an element which it defines.
    pub edges: BTreeSet<[usize; 2]>,
}

pub struct Node {
    pub family: Family,
    pub parameters: Vec<Value>,
    /// Those of `T(,)`.
    pub bounds: [Term; 2],
    /// The ends of its range, as far as its law and any censoring fix them.
    pub range: [Term; 2],
    pub value: Value,
    pub unknowns: Range<usize>,
    pub standing: Standing,
    pub relation: usize,
    pub variable: usize,
    /// The places in the variable of its first and last elements.
    pub corners: [usize; 2],
}

#[derive(Clone, Copy, PartialEq)]
pub enum Standing {
    Observed,
    /// Unknown, with an observed descendant.
    Hidden,
    /// Unknown, with none, so that it can be simulated from its parents.
    Predicted,
}

pub struct Factor {
    pub log_density: Term,
    /// Observations that share a normal law share a factor, and this is the first of them.
    pub node: usize,
}

/// Why an expression has no value yet.
enum Stop {
    Fault(Fault),
    /// For these instances of relations.
    Waits(Vec<u32>),
}

impl From<Fault> for Stop {
    fn from(fault: Fault) -> Self {
        Self::Fault(fault)
    }
}

/// One block on its way to a graph.
struct Builder<'a> {
    block: &'a Block,
    graph: Graph,
    instances: Vec<loops::Instance>,
    /// The values of every instance's counters, end to end.
    counter_values: Vec<f64>,
    /// Those of the instance in hand, and its relation.
    counters: Vec<f64>,
    relation: usize,
    /// Whether loops are still being unrolled, so that only data can be read.
    is_unrolling: bool,
    /// The values of expressions that are the same all through their loops.
    invariants: FxHashMap<usize, Value>,
    room: usize,
    /// A data block draws its `~` nodes at once.
    simulator: Option<Stream>,
}

impl Graph {
    pub fn new(tree: &Tree, data: &[Array], unfolded: &[String]) -> Result<Self, Fault> {
        let mut variables = Vec::from_iter(tree.names.iter().map(|name| Variable::new(name, data)));
        if !tree.data.relations.is_empty() {
            let simulator = Some(random::stream(0, "data block", 0));
            variables = Builder::run(tree, &tree.data, variables, data, simulator)?.variables;
            variables.iter_mut().for_each(Variable::become_data);
        }
        let mut graph = Builder::run(tree, &tree.model, variables, data, None)?;
        if graph.unknowns.is_empty() {
            let why = "The model has nothing to sample: no node on the left of a `~` is unknown.";
            return Err(Fault::of(Part::Model, why));
        }
        for node in &mut graph.nodes {
            if unfolded.contains(&graph.variables[node.variable].name) {
                node.standing = Standing::Observed;
            }
        }
        graph.write_factors(&tree.model)?;
        Ok(graph)
    }

    /// "theta[3]", or "p[2,1:4]".
    pub fn name_of(&self, node: &Node) -> String {
        self.variables[node.variable].name_between(node.corners)
    }
}

impl<'a> Builder<'a> {
    fn run(
        tree: &Tree,
        block: &'a Block,
        variables: Vec<Variable>,
        data: &[Array],
        simulator: Option<Stream>,
    ) -> Result<Graph, Fault> {
        let graph = Graph {
            terms: Terms::default(),
            variables,
            nodes: Vec::new(),
            unknowns: Vec::new(),
            factors: Vec::new(),
            edges: BTreeSet::new(),
        };
        let mut builder = Self {
            block,
            graph,
            instances: Vec::new(),
            counter_values: Vec::new(),
            counters: Vec::new(),
            relation: 0,
            is_unrolling: true,
            invariants: FxHashMap::default(),
            room: super::limits::MOST_ELEMENTS,
            simulator,
        };
        builder.unroll(&tree.declared, data)?;
        builder.resolve()?;
        Ok(builder.graph)
    }
}

impl Node {
    /// The terms that it depends on.
    pub fn inputs(&self) -> impl Iterator<Item = Term> {
        self.parameters.iter().flat_map(Value::terms).chain(&self.bounds).copied()
    }

    pub fn is_truncated(&self) -> bool {
        self.bounds != UNBOUNDED
    }
}
