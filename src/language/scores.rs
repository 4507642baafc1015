//! Reads each layer's z off a chain's state.

use super::{
    algebra::{
        Id,
        program::{Machine, Program, Writer},
    },
    graph::Graph,
    sampler::layers::{Layer, Layers},
};

/// A larger layer is represented by this many of its nodes, evenly spaced.
const MOST_NODES: usize = 200;

pub struct Scores {
    program: Program,
    by_layer: Vec<Vec<Id>>,
}

impl Scores {
    pub fn new(graph: &mut Graph, layers: &Layers) -> Self {
        let of_layer = |layer: &Layer| {
            let score = |&node: &usize| {
                let value = graph.nodes[node].value.first();
                let score = layers.by_node[&node].score(&mut graph.terms, value);
                graph.terms.id(score)
            };
            layer.nodes.iter().step_by(layer.nodes.len().div_ceil(MOST_NODES)).map(score).collect()
        };
        let by_layer: Vec<Vec<Id>> = layers.list.iter().map(of_layer).collect();
        let program = Writer::default().write(&graph.terms, by_layer.iter().flatten().copied());
        Self { program, by_layer }
    }

    pub fn read(&self, machine: &mut Machine) -> Vec<Vec<f64>> {
        machine.run(&self.program);
        self.by_layer.iter().map(|ids| ids.iter().map(|&id| machine.get(id)).collect()).collect()
    }
}
