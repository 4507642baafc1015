//! What is read off a chain's state: the monitored nodes, and the axes of the planes.

use super::{
    algebra::{
        Id, Known, Op, Term,
        program::{Machine, Program, Writer},
    },
    fault::{Fault, Part, suggestion},
    graph::{Graph, Standing, Variable},
    sampler::layers::Layers,
    source::items,
    syntax::Tree,
};
use crate::{
    engine::{Quantity, Role},
    plot::Point,
};
use rustc_hash::FxHashSet;

/// Past this many, the largest arrays are left out unless asked for, since their draws would fill the memory.
const MOST_BY_DEFAULT: usize = 2_000;

pub struct Monitors {
    pub quantities: Vec<Quantity>,
    program: Program,
    pub ids: Vec<Id>,
}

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

/// The variable and the places that "b", "b[2]" or "B[1:2,]" stands for.
fn find(graph: &Graph, item: &str) -> Result<(usize, Vec<usize>), String> {
    let (name, brackets) = item.split_once('[').unwrap_or((item, ""));
    let (item, defined) = (item.escape_debug(), || {
        graph.variables.iter().filter(|own| own.len() > 0).map(|own| &*own.name)
    });
    let index = graph.variables.iter().position(|own| own.name == name && own.len() > 0);
    let index = index.ok_or_else(|| {
        format!("the model has no `{}`.{}", name.escape_debug(), suggestion(name, defined()))
    })?;
    let variable = &graph.variables[index];
    let texts = if brackets.is_empty() {
        vec![""; variable.shape.len()]
    } else {
        brackets.trim_end_matches(']').split(',').collect()
    };
    let range = |(text, &length): (&&str, &usize)| {
        let (first, last) = text.split_once(':').unwrap_or((text, text));
        let [first, last]: [usize; 2] =
            if text.is_empty() { [1, length] } else { [first.parse().ok()?, last.parse().ok()?] };
        (1 <= first && last <= length).then(|| Vec::from_iter(first - 1..last))
    };
    let subscripts: Option<Vec<_>> = texts.iter().zip(&variable.shape).map(range).collect();
    let places = subscripts
        .filter(|_| texts.len() == variable.shape.len())
        .map(|own| variable.places(&own))
        .unwrap_or_default();
    let places = Vec::from_iter(places.into_iter().filter(|&place| variable.term(place).is_some()));
    match places.is_empty() {
        true => Err(format!(
            "there is no `{item}`. The model has `{}`.",
            variable.name_between([0, variable.len() - 1])
        )),
        false => Ok((index, places)),
    }
}

impl Monitors {
    pub fn new(
        list: &str,
        tree: &Tree,
        graph: &mut Graph,
        warnings: &mut Vec<Fault>,
    ) -> Result<Self, Fault> {
        let asked =
            items(list).into_iter().map(|item| find(graph, &item)).collect::<Result<Vec<_>, _>>();
        let asked = asked
            .map_err(|why| Fault::of(Part::Model, format!("This cannot be monitored: {why}")))?;
        let chosen = if asked.is_empty() { usual(tree, graph, warnings) } else { asked };
        let (mut quantities, mut ids, mut seen) = (Vec::new(), Vec::new(), FxHashSet::default());
        for (variable, place) in chosen
            .iter()
            .flat_map(|(variable, places)| places.iter().map(|&place| (*variable, place)))
        {
            let Some(term) =
                graph.variables[variable].term(place).filter(|_| seen.insert((variable, place)))
            else {
                continue;
            };
            let (name, role) = (
                graph.variables[variable].name_at(place),
                graph.terms.place(term).map_or(Role::Derived, |_| Role::Parameter),
            );
            quantities.push(role.named(&name, &name));
            ids.push(graph.terms.id(term));
        }
        Ok(Self {
            quantities,
            program: Writer::default().write(&graph.terms, ids.iter().copied()),
            ids,
        })
    }

    pub fn read(&self, machine: &mut Machine, draw: &mut Vec<f64>) {
        machine.run(&self.program);
        draw.extend(self.ids.iter().map(|&id| machine.get(id)));
    }
}

/// Every unknown that is not missing data, and the scalars that are computed only to be looked at.
fn usual(tree: &Tree, graph: &Graph, warnings: &mut Vec<Fault>) -> Vec<(usize, Vec<usize>)> {
    let relations = &tree.model.relations;
    let read =
        FxHashSet::from_iter(relations.iter().flat_map(|own| own.reads()).map(|own| own.variable));
    let unknown_places = |index: usize| {
        let variable = &graph.variables[index];
        let is_result = variable.len() == 1 && !read.contains(&index);
        let is_own = |term| {
            graph
                .terms
                .place(term)
                .is_some_and(|place| graph.nodes[graph.unknowns[place].1].variable == index)
        };
        let is_wanted = |&place: &usize| {
            variable
                .term(place)
                .is_some_and(|term| is_own(term) || (is_result && always_exists(graph, term)))
        };
        (index, Vec::from_iter((0..variable.len()).filter(is_wanted)))
    };
    let mut seen = FxHashSet::default();
    let all = relations
        .iter()
        .map(|own| own.target.variable)
        .filter(|&own| seen.insert(own))
        .map(unknown_places);
    let (mut chosen, missing): (Vec<_>, Vec<_>) =
        all.filter(|own| !own.1.is_empty()).partition(|own| graph.variables[own.0].data.is_empty());
    chosen = if chosen.is_empty() { missing } else { chosen };
    let mut left_out = Vec::new();
    while chosen.iter().map(|own| own.1.len()).sum::<usize>() > MOST_BY_DEFAULT {
        let Some(largest) = (0..chosen.len()).max_by_key(|&own| chosen[own].1.len()) else { break };
        left_out.push(format!("`{}`", graph.variables[chosen[largest].0].name));
        if chosen.len() == 1 { chosen[0].1.truncate(10) } else { drop(chosen.remove(largest)) }
    }
    if !left_out.is_empty() {
        left_out.truncate(10);
        let why =
            format!("Too large to be monitored in full unless asked for: {}.", left_out.join(", "));
        warnings.push(Fault::of(Part::Model, why));
    }
    chosen
}

/// Whether a computed term varies, and has no log or root that could leave it undefined and so stop a chain.
fn always_exists(graph: &Graph, term: Term) -> bool {
    let (terms, mut seen) = (&graph.terms, FxHashSet::default());
    let may_fail = |id: Id| match terms.parts(Term::Stored(id)) {
        Some((Op::Log | Op::LogGamma, x, _)) => !can_be_logged(graph, x),
        Some((Op::Div, _, x)) => x.id().is_some() && terms.is(x, Known::WHOLE),
        Some((Op::NanAsImpossible | Op::Asin | Op::Acos, ..)) => true,
        _ => false,
    };
    // What a matrix's factor is made of is positive, though nothing marks it so.
    let is_bare_root = matches!(terms.parts(term), Some((Op::Pow, x, power)) if terms.place(x).is_some() && !terms.is(x, Known::NOT_NEGATIVE) && !terms.is(power, Known::WHOLE));
    term.id().is_some()
        && !is_bare_root
        && !terms.search(term.id(), |id| seen.insert(id)).into_iter().any(may_fail)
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
