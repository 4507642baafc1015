//! From a model's tree and its data to its graph.
//!
//! A relation is evaluated for all the turns of its loops at once, as columns. Where the turns prove
//! not to be alike, they are parted and evaluated apart, down to single turns if need be.
//!
//! `loops` finds what defines each element, `order` gives every element its value, `nodes` makes
//! plates, `totals` keeps observed sums, `ancestry` finds which of those the data bear on, and `densities` writes their densities.

mod alike;
mod ancestry;
mod censoring;
mod cycles;
mod densities;
mod expressions;
mod loops;
mod nodes;
mod order;
mod subscripts;
mod totals;

use super::{
    algebra::{Terms, Value},
    compiled::{Replaced, Request},
    fault::Fault,
    graph::{Graph, Model, Plate, Standing, Variable},
    limits::MOST_ELEMENTS,
    mistake::Mistake,
    syntax::{Block, Tree},
    values::Array,
};
use crate::random::{self, Stream};
use alike::{Position, Stop};
use cycles::Recursion;
use loops::{Ownership, Turns};
use rustc_hash::FxHashMap;
use std::{collections::BTreeSet, rc::Rc};

pub fn model(tree: &Tree, data: &[Array], request: &Request) -> Result<Model, Fault> {
    let Request { unfolded, replaced, .. } = request;
    let mut variables = Vec::from_iter(tree.names.iter().map(|name| Variable::new(name, data)));
    if !tree.data.relations.is_empty() {
        let terms = Terms::default();
        let mut builder = Builder::new(&tree.data, data, &terms, variables);
        builder.simulator = Some(random::stream(0, "data block", 0));
        builder.define_elements(tree)?;
        variables = builder.variables.into_iter().map(Variable::into_data).collect();
    }
    for Replaced { variable, data } in replaced {
        variables[*variable].data.clone_from(data);
    }

    let terms = Terms::default();
    let mut builder = Builder::new(&tree.model, data, &terms, variables);
    builder.define_elements(tree)?;
    let mut plates = builder.make_plates()?;
    builder.check_for_cycles()?;
    let Builder { mut variables, edges, .. } = builder;
    if terms.place_count() == 0 {
        return Err(Mistake::NothingToSample.of_model());
    }
    for plate in
        plates.iter_mut().filter(|plate| unfolded.contains(&variables[plate.variable].name))
    {
        plate.standing = Standing::Observed;
    }
    let observed = plates.iter().filter(|plate| plate.standing == Standing::Observed);
    let observed: Rc<[Plate]> = observed.cloned().collect();
    let observations = observed.iter().map(|plate| plate.rows * plate.value.len()).sum();

    let (plates, generations) = ancestry::trace(&terms, plates)?;
    let plates = densities::write(&terms, plates, &variables, &tree.model)?;
    let graph = Graph::new(&terms, plates);
    // The held and the working variable.
    variables.resize_with(variables.len() + 2, Variable::default);
    Ok(Model {
        terms: terms.into(),
        variables: variables.into(),
        graph,
        edges,
        generations: generations.into(),
        observations,
        observed,
    })
}

/// One block on its way to a graph.
struct Builder<'a> {
    block: &'a Block,
    /// As it was given, for its names.
    data: &'a [Array],
    terms: &'a Terms,
    variables: Vec<Variable>,
    /// By variable.
    ownerships: Vec<Ownership>,
    /// By loop.
    turns: Vec<Turns>,
    /// An instance is a relation at one turn. These number each relation's first, and then count all.
    first_instances: Vec<u32>,
    position: Position,
    /// Whether the loops are still being counted, so that only data can be read.
    is_counting_loops: bool,
    /// The values of expressions that are the same at every turn, by their addresses in the tree.
    invariants: FxHashMap<usize, Value>,
    elements_left: usize,
    edges: BTreeSet<[usize; 2]>,
    recursion: Recursion,
    /// A data block draws its `~` nodes at once.
    simulator: Option<Stream>,
}

impl<'a> Builder<'a> {
    fn new(
        block: &'a Block,
        data: &'a [Array],
        terms: &'a Terms,
        variables: Vec<Variable>,
    ) -> Self {
        Self {
            block,
            data,
            terms,
            ownerships: variables.iter().map(Ownership::new).collect(),
            recursion: Recursion::new(block, variables.len()),
            variables,
            turns: block.loops.iter().map(|_| Turns::default()).collect(),
            first_instances: Vec::new(),
            position: Position::outside_loops(),
            is_counting_loops: true,
            invariants: FxHashMap::default(),
            elements_left: MOST_ELEMENTS,
            edges: BTreeSet::new(),
            simulator: None,
        }
    }

    fn define_elements(&mut self, tree: &Tree) -> Result<(), Fault> {
        self.find_owners(&tree.declared)?;
        self.is_counting_loops = false;
        self.define_in_order()
    }

    fn spend(&self, work: usize) -> Result<(), Stop> {
        if self.terms.spend(work) { Ok(()) } else { Err(Mistake::TooTangled.of_model().into()) }
    }
}
