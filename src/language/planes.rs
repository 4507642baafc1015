//! The planes of a model: pairs of nodes, read off a chain's state.

use super::{
    algebra::{
        Id, Known, Op, Term,
        program::{Machine, Program, Writer},
    },
    fault::{Fault, Part},
    graph::{Graph, Standing, Variable},
    monitors::find,
    sampler::layers::Layers,
    source::items,
};
use crate::plot::Point;
use rustc_hash::FxHashSet;

const DENSITY: &str = "log density";

pub struct Axis {
    /// It has no comma, as a start's coordinate may not.
    pub id: String,
    pub label: String,
    node: Term,
    is_log: bool,
    value: Id,
}

pub struct Plane {
    pub axes: [Axis; 2],
    program: Program,
}

impl Axis {
    fn new(graph: &mut Graph, (variable, place): (usize, usize), is_log: bool) -> Self {
        let (name, node) = (
            graph.variables[variable].name_at(place),
            graph.variables[variable].term(place).unwrap_or(Term::ZERO),
        );
        let (label, value) =
            if is_log { (format!("log({name})"), graph.terms.log(node)) } else { (name, node) };
        Self { id: label.replace(',', ";"), label, node, is_log, value: graph.terms.id(value) }
    }

    fn named(graph: &mut Graph, item: &str) -> Result<Self, String> {
        let within = item.strip_prefix("log(").and_then(|rest| rest.strip_suffix(')'));
        let (variable, places) = find(graph, within.unwrap_or(item))?;
        let axis = Self::new(graph, (variable, places[0]), within.is_some());
        match axis.node {
            Term::Number(_) => Err(format!("`{}` is fixed.", axis.label)),
            node if axis.is_log && !can_be_logged(graph, node) => {
                Err(format!("`{}` need not exist.", axis.label))
            }
            _ => Ok(axis),
        }
    }

    /// The unknown to change, and its value, for this axis to read `value`.
    pub fn setting(&self, graph: &Graph, value: f64) -> Option<(usize, f64)> {
        let (place, is) = (graph.terms.place(self.node)?, |known| graph.terms.is(self.node, known));
        let value = if self.is_log {
            libm::exp(value)
        } else if is(Known::WHOLE) {
            value.round()
        } else {
            value
        };
        let family = graph.nodes[graph.unknowns[place].1].family;
        let is_outside = (is(Known::NOT_NEGATIVE) && value < 0.0)
            || (is(Known::UNIT) && value > 1.0)
            || !value.is_finite();
        (!is_outside && (!family.is_multivariate() || family.is_normal())).then_some((place, value))
    }
}

pub fn can_be_logged(graph: &Graph, term: Term) -> bool {
    graph.terms.is(term, Known::NOT_NEGATIVE) && !graph.terms.is(term, Known::WHOLE)
}

/// The hidden unknown nearest to a term that is not itself in a layer.
pub fn parent_of(graph: &Graph, layers: &Layers, term: Term) -> Option<usize> {
    let mut seen = FxHashSet::default();
    let reached =
        graph.terms.search(term.id(), |id| seen.len() < 1_000 && seen.insert(id)).into_iter();
    let unknowns = reached.filter(|&id| {
        graph.terms.entry(id).op == Op::Unknown && !graph.terms.is(Term::Stored(id), Known::WHOLE)
    });
    let nodes = Vec::from_iter(
        unknowns.filter_map(|id| Some(graph.unknowns[graph.terms.place(Term::Stored(id))?].1)),
    );
    nodes.iter().find(|own| !layers.by_node.contains_key(own)).or(nodes.first()).copied()
}

impl Plane {
    /// The one that was asked for; then an effect against its scale and its location, or else pairs of the first unknowns.
    pub fn choose(
        list: &str,
        graph: &mut Graph,
        layers: &Layers,
        warnings: &mut Vec<Fault>,
    ) -> Vec<Self> {
        let (items, mut pairs) = (items(list), Vec::new());
        let asked = items
            .iter()
            .take(3)
            .map(|item| Axis::named(graph, item))
            .collect::<Result<Vec<_>, _>>();
        match asked.map(<[Axis; 2]>::try_from) {
            _ if items.is_empty() => {}
            Ok(Ok(axes)) => pairs.push(axes),
            other => {
                let why =
                    other.err().unwrap_or("they take two names, such as `mu,log(tau)`.".into());
                warnings.push(Fault::of(Part::Model, format!("Those axes cannot be drawn: {why}")));
            }
        }
        let element =
            |graph: &Graph, node: usize| (graph.nodes[node].variable, graph.nodes[node].corners[0]);
        let mut usual = Vec::new();
        for effect in layers.list.iter().take(3).map(|layer| layer.nodes[0]) {
            let own = layers.by_node[&effect];
            let [scale, location] =
                [own.scale, own.location].map(|own| parent_of(graph, layers, own));
            let parents = [(scale, true), (scale, false), (location, false)];
            usual.extend(parents.into_iter().filter_map(|(parent, is_log)| {
                Some([(element(graph, effect), false), (element(graph, parent?), is_log)])
            }));
        }
        let leading = leading(graph);
        usual.extend(
            leading
                .iter()
                .zip(leading.iter().cycle().skip(1))
                .take(leading.len().max(2) - 1)
                .take(3)
                .map(|(&a, &b)| [(a, false), (b, false)]),
        );
        for pair in usual {
            let can_be = |&((variable, place), is_log): &((usize, usize), bool)| {
                graph.variables[variable]
                    .term(place)
                    .is_some_and(|term| !is_log || can_be_logged(graph, term))
            };
            if pair.iter().all(can_be) {
                let axes = pair.map(|(element, is_log)| Axis::new(graph, element, is_log));
                let is_new =
                    !pairs.iter().any(|old| old[0].id == axes[0].id && old[1].id == axes[1].id);
                pairs.extend(is_new.then_some(axes));
            }
        }
        // One unknown has no partner but its log density.
        let density = (leading.len() == 1).then(|| {
            graph.terms.sum(&Vec::from_iter(graph.factors.iter().map(|own| own.log_density)))
        });
        if let (Some(node @ Term::Stored(value)), Some([_, axis])) = (density, pairs.last_mut()) {
            *axis = Axis { id: DENSITY.into(), label: DENSITY.into(), node, is_log: false, value };
        }
        let plane = |axes: [Axis; 2]| Self {
            program: Writer::default().write(&graph.terms, axes.each_ref().map(|axis| axis.value)),
            axes,
        };
        pairs.into_iter().map(plane).collect()
    }

    pub fn locate(&self, machine: &mut Machine) -> Point {
        machine.run(&self.program);
        self.axes.each_ref().map(|axis| machine.get(axis.value))
    }
}

/// Some elements of every unknown variable: the continuous parameters first, in the order of the text.
pub fn leading(graph: &Graph) -> Vec<(usize, usize)> {
    const MOST_OF_EACH: usize = 20;
    let mut kinds = Vec::from_iter(
        graph.nodes.iter().filter(|node| node.standing != Standing::Observed).map(|node| {
            let Variable { data, shape, .. } = &graph.variables[node.variable];
            (
                node.standing != Standing::Hidden,
                !data.is_empty(),
                node.family.is_discrete(),
                node.family.is_multivariate(),
                shape.iter().product::<usize>() > 4,
                node.relation,
                node.variable,
            )
        }),
    );
    kinds.sort_unstable();
    let mut seen = FxHashSet::default();
    let variables = kinds.into_iter().map(|own| own.6).filter(|&own| seen.insert(own));
    let elements = |variable: usize| {
        let is_unknown = move |&place: &usize| {
            graph.variables[variable]
                .term(place)
                .is_some_and(|own| graph.terms.place(own).is_some())
        };
        (0..graph.variables[variable].len())
            .filter(is_unknown)
            .take(MOST_OF_EACH)
            .map(move |place| (variable, place))
    };
    variables.flat_map(elements).take(200).collect()
}
