//! Finds the unknowns that the data bear on, and how many generations each has above it.

use crate::language::{
    algebra::{Id, Kind, Partition, Store, Terms, at_row},
    fault::Fault,
    graph::{Graph, Plate, Standing},
    mistake::Mistake,
};
use std::sync::Arc;

/// The plates, parted by their standing, and the generation of each place.
pub fn trace(terms: &Terms, plates: Vec<Plate>) -> Result<(Vec<Plate>, Vec<u32>), Fault> {
    let graph = Graph::new(terms, plates.into_iter().map(Arc::new).collect());
    let inputs_of = |plate: &Arc<Plate>| {
        let mut inputs = Vec::from_iter(plate.inputs());
        // What is left of an observed sum bears on the other addends.
        if plate.first_places(terms).is_none() {
            inputs.extend(plate.value.terms().iter().filter(|&&term| !terms.is_fixed(term)));
        }
        terms.id(terms.list(&inputs))
    };
    let inputs = Vec::from_iter(graph.plates.iter().map(inputs_of));
    let mut walk = Walk::new(terms, &graph, &inputs)?;

    for (plate, &inputs) in graph.plates.iter().zip(&inputs) {
        if plate.standing == Standing::Observed {
            for row in 0..plate.rows as u32 {
                _ = walk.generations_above(&terms.store(), inputs, row);
            }
        }
    }
    let is_latent = walk.is_reached.clone();
    let generation = |place: u32| {
        let node = graph.node_at(place);
        1 + walk.generations_above(&terms.store(), inputs[node.plate as usize], node.row)
    };
    let generations = (0..terms.place_count() as u32).map(generation).collect();

    let mut parted = Vec::new();
    for plate in &graph.plates {
        let places = plate.places(terms);
        let standing = |row: usize| match plate.standing {
            Standing::Predicted
                if places.iter().any(|places| is_latent[at_row(places, row) as usize]) =>
            {
                Standing::Latent
            }
            standing => standing,
        };
        let alike = Partition::by(plate.rows, standing);
        for (part, &row) in plate.split(terms, &alike).into_iter().zip(&alike.first_rows) {
            parted.push(Plate { standing: standing(row as usize), ..Arc::unwrap_or_clone(part) });
        }
    }
    Ok((parted, generations))
}

/// A walk up from rows of terms, through the unknowns that they read, to those nodes' own inputs.
struct Walk<'a> {
    graph: &'a Graph,
    /// By plate, as a list.
    inputs: &'a [Id],
    /// By term: where its rows begin in `generations`.
    starts: Vec<usize>,
    generations: Vec<u32>,
    /// By place.
    is_reached: Vec<bool>,
    stack: Vec<(Id, u32)>,
}

const UNSEEN: u32 = u32::MAX;

impl<'a> Walk<'a> {
    fn new(terms: &Terms, graph: &'a Graph, inputs: &'a [Id]) -> Result<Self, Fault> {
        let store = terms.store();
        let mut starts = vec![0; store.len()];
        let mut count = 0;
        let mut work = 0usize;
        for id in store.beneath(inputs.iter().copied(), |_, entry| !entry.is_fixed()) {
            let entry = store.entry(id);
            starts[id as usize] = count;
            count += entry.rows as usize;
            work = work.saturating_add(
                (entry.rows as usize).saturating_mul(2 + store.operands(entry.kind).count()),
            );
        }
        if !terms.spend(work) {
            return Err(Mistake::TooTangled.of_model());
        }
        let is_reached = vec![false; terms.place_count()];
        Ok(Self {
            graph,
            inputs,
            starts,
            generations: vec![UNSEEN; count],
            is_reached,
            stack: Vec::new(),
        })
    }

    /// The most unknowns in a line of descent to a row of a term.
    fn generations_above(&mut self, store: &Store, id: Id, row: u32) -> u32 {
        let Some(root) = cell(store, id, row) else { return 0 };
        self.stack.push(root);
        while let Some(&(id, row)) = self.stack.last() {
            if self.generations[self.index((id, row))] != UNSEEN {
                self.stack.pop();
                continue;
            }
            let mut node_inputs = None;
            let mut own_generation = 0;
            if let Kind::Unknown { places } = store.entry(id).kind {
                let place = store.list(places)[row as usize];
                let node = self.graph.node_at(place);
                self.is_reached[place as usize] = true;
                (node_inputs, own_generation) =
                    (cell(store, self.inputs[node.plate as usize], node.row), 1);
            }
            let height = self.stack.len();
            let mut above = 0;
            for operand in store.operands_at(id, row).chain(node_inputs) {
                match self.generations[self.index(operand)] {
                    UNSEEN => self.stack.push(operand),
                    generations => above = above.max(generations),
                }
            }
            if self.stack.len() == height {
                let index = self.index((id, row));
                self.generations[index] = above + own_generation;
            }
        }
        self.generations[self.index(root)]
    }

    fn index(&self, (id, row): (Id, u32)) -> usize {
        self.starts[id as usize] + row as usize
    }
}

/// A row of a term, unless the data fix it.
fn cell(store: &Store, id: Id, row: u32) -> Option<(Id, u32)> {
    let entry = store.entry(id);
    (!entry.is_fixed()).then_some((id, if entry.rows == 1 { 0 } else { row }))
}
