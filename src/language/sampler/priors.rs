//! Draws nodes from their own laws, parents first.

use crate::{
    language::{
        algebra::{
            Id,
            program::{Machine, Program, Writer},
        },
        graph::{Graph, Node},
    },
    random::Stream,
};

pub struct Prior {
    pub node: usize,
    /// Computes what the nodes before it have not.
    program: Program,
    /// Its parameters, and then the two ends of its range.
    inputs: Box<[Id]>,
}

pub struct Priors(pub Vec<Prior>);

impl Priors {
    pub fn new(graph: &mut Graph, is_wanted: impl Fn(&Node) -> bool) -> Self {
        let (mut writer, mut priors, terms) = (Writer::default(), Vec::new(), &mut graph.terms);
        for (index, node) in graph.nodes.iter().enumerate().filter(|own| is_wanted(own.1)) {
            let is_narrowed = node.range != node.family.support(&node.parameters);
            let ends = if is_narrowed { &node.range } else { &node.bounds };
            let inputs: Box<[Id]> = node
                .parameters
                .iter()
                .flat_map(|own| own.terms())
                .chain(ends)
                .map(|&own| terms.id(own))
                .collect();
            priors.push(Prior {
                node: index,
                program: writer.write(terms, inputs.iter().copied()),
                inputs,
            });
        }
        Self(priors)
    }

    pub fn simulate(
        &self,
        graph: &Graph,
        machine: &mut Machine,
        room: &mut Vec<f64>,
        rng: &mut Stream,
    ) {
        for prior in &self.0 {
            let node = &graph.nodes[prior.node];
            let (parameters, ends, draw) = prior.prepare(node, machine, room);
            node.family.draw(parameters, ends, draw, rng);
            store(node, draw, machine);
        }
    }
}

impl Prior {
    /// The numbers of its parameters and its ends, and room for a draw.
    pub fn prepare<'a>(
        &self,
        node: &Node,
        machine: &mut Machine,
        room: &'a mut Vec<f64>,
    ) -> (&'a mut [f64], [f64; 2], &'a mut [f64]) {
        machine.run(&self.program);
        room.clear();
        room.extend(self.inputs.iter().map(|&id| machine.get(id)));
        let count = room.len() - 2;
        let ends = [room[count], room[count + 1]];
        room.resize(count + node.value.len(), 0.0);
        let (parameters, draw) = room.split_at_mut(count);
        (parameters, ends, draw)
    }
}

pub fn store(node: &Node, draw: &[f64], machine: &mut Machine) {
    for (&term, &value) in node.value.terms().iter().zip(draw) {
        if let Some(place) = machine.terms.place(term) {
            machine.unknowns[place] = value;
        }
    }
}
