//! The nodes whose draws are recorded.

use super::{
    algebra::{
        Id, Known, Op, Term,
        program::{Machine, Program, Writer},
    },
    fault::{Fault, Part, suggestion},
    graph::Graph,
    planes::can_be_logged,
    source::items,
    syntax::Tree,
};
use crate::engine::{Quantity, Role};
use rustc_hash::FxHashSet;

/// Past this many, the largest arrays are left out unless asked for, since their draws would fill the memory.
const MOST_BY_DEFAULT: usize = 2_000;

pub struct Monitors {
    pub quantities: Vec<Quantity>,
    program: Program,
    pub ids: Vec<Id>,
}

/// The variable and the places that "b", "b[2]" or "B[1:2,]" stands for.
pub fn find(graph: &Graph, item: &str) -> Result<(usize, Vec<usize>), String> {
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
        let asked = asked.map_err(|why| {
            Fault::of(
                Part::Model,
                format!("Mend the list of nodes to monitor (under Watch, or `--monitor`): {why}"),
            )
        })?;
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
