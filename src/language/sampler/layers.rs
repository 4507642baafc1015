//! The layers of a model: unknowns that could be written as location + scale × z.

use crate::language::{
    algebra::{Id, Known, Op, Term, Terms},
    families::Family,
    graph::{Graph, Node, Standing},
};
use rustc_hash::{FxHashMap, FxHashSet};
use std::collections::BTreeMap;

pub struct Layer {
    pub relation: usize,
    pub nodes: Vec<usize>,
    /// Unless the user has asked for it as written.
    pub is_on: bool,
}

#[derive(Clone, Copy)]
pub struct Standardised {
    pub location: Term,
    pub scale: Term,
    pub log_scale: Term,
    /// A parameter that the law of z keeps: degrees of freedom, or a gamma's shape.
    pub shape: Term,
    /// Whether it is the node's log that has the location and scale.
    pub is_of_log: bool,
    pub is_on: bool,
}

#[derive(Default)]
pub struct Layers {
    pub list: Vec<Layer>,
    pub by_node: FxHashMap<usize, Standardised>,
}

impl Layers {
    /// `plain` names the variables to leave as written.
    pub fn find(graph: &mut Graph, plain: &[String]) -> Self {
        let mut is_continuous = Vec::<bool>::new();
        for id in 0..graph.terms.len() as Id {
            let is_whole = graph.terms.is(Term::Stored(id), Known::WHOLE);
            let inherits = graph.terms.operands(id).iter().any(|&own| is_continuous[own as usize]);
            is_continuous.push(!is_whole && (inherits || graph.terms.entry(id).op == Op::Unknown));
        }
        let intervals = graph.nodes.iter().filter(|node| node.family == Family::Interval);
        let censored =
            FxHashSet::from_iter(intervals.filter_map(|node| node.parameters[0].first().id()));
        let mut by_relation = BTreeMap::<usize, Vec<usize>>::new();
        for (index, node) in graph.nodes.iter().enumerate() {
            let is_response = !graph.variables[node.variable].data.is_empty()
                || node.value.first().id().is_some_and(|id| censored.contains(&id));
            let moves = |&place: &usize| {
                node.parameters[place].first().id().is_some_and(|id| is_continuous[id as usize])
            };
            if node.standing == Standing::Hidden
                && !is_response
                && !node.is_truncated()
                && placing(node.family).iter().any(moves)
            {
                by_relation.entry(node.relation).or_default().push(index);
            }
        }
        let mut layers = Self::default();
        // A single node is no layer, but a prior.
        for (relation, nodes) in by_relation.into_iter().filter(|own| own.1.len() > 1) {
            let is_on = !plain.contains(&graph.variables[graph.nodes[nodes[0]].variable].name);
            layers.by_node.extend(
                nodes
                    .iter()
                    .map(|&own| (own, standardise(&mut graph.terms, &graph.nodes[own], is_on))),
            );
            layers.list.push(Layer { relation, nodes, is_on });
        }
        layers
    }
}

/// The parameters that set a family's location and scale.
pub fn placing(family: Family) -> &'static [usize] {
    match family {
        Family::Normal | Family::LogNormal | Family::T | Family::Logistic | Family::Laplace => {
            &[0, 1]
        }
        Family::Gamma => &[1],
        Family::Exponential => &[0],
        _ => &[],
    }
}

fn standardise(terms: &mut Terms, node: &Node, is_on: bool) -> Standardised {
    let [a, b, c] =
        [0, 1, 2].map(|place| node.parameters.get(place).map_or(Term::ZERO, |own| own.first()));
    let (location, scale, shape) = match node.family {
        Family::Gamma => (Term::ZERO, terms.pow(b, -1.0), a),
        Family::Exponential => (Term::ZERO, terms.pow(a, -1.0), Term::ZERO),
        Family::Logistic | Family::Laplace => (a, terms.pow(b, -1.0), Term::ZERO),
        _ => (a, terms.pow(b, -0.5), c),
    };
    let is_of_log = node.family == Family::LogNormal;
    Standardised { location, scale, log_scale: terms.log(scale), shape, is_of_log, is_on }
}

impl Standardised {
    /// z, for a node with this value.
    pub fn score(&self, terms: &mut Terms, value: Term) -> Term {
        let value = if self.is_of_log { terms.log(value) } else { value };
        let gap = terms.sub(value, self.location);
        terms.div(gap, self.scale)
    }
}
