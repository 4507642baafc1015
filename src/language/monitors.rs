//! The nodes whose draws are recorded.

use super::{
    algebra::{Known, Term},
    fault::{Fault, Part, suggestion},
    graph::{Cell, Element, Model, Standing, Variable},
    levels::Levels,
    program::{Reading, Writer},
    source::items,
    syntax::Tree,
};
use crate::engine::{Quantity, Role};
use rustc_hash::FxHashSet;

/// Past this many, the largest arrays are left out unless asked for, since their draws would fill the memory.
const MOST_BY_DEFAULT: usize = 2_000;
/// −2 × the log likelihood, as in JAGS's dic module, unless the model has a node of this name.
const DEVIANCE: &str = "deviance";

pub struct Monitors {
    pub quantities: Vec<Quantity>,
    pub reading: Reading,
}

pub struct Watched {
    pub name: String,
    /// If it is an unknown.
    pub place: Option<u32>,
    is_whole: bool,
    pub term: Term,
}

impl Monitors {
    pub fn write(watched: &[Watched], levels: &Levels, writer: &mut Writer) -> Self {
        let quantity = |&Watched { ref name, place, is_whole, .. }: &Watched| {
            let role = if place.is_some() { Role::Parameter } else { Role::Derived };
            levels.named(Quantity { is_whole, ..role.named(name, name) })
        };
        let terms = Vec::from_iter(watched.iter().map(|node| node.term));
        Self { quantities: watched.iter().map(quantity).collect(), reading: writer.reading(&terms) }
    }
}

/// What a list names, each once, or else the usual nodes. An item that names nothing is passed over,
/// as in rjags, unless they all do.
pub fn choose(
    list: &str,
    tree: &Tree,
    model: &Model,
    warnings: &mut Vec<Fault>,
) -> Result<Vec<Watched>, Fault> {
    const LIST: &str = "the list of nodes to monitor (under Watch, or `--monitor`)";
    let of_element = |element: Element| {
        let term = model.term(element).unwrap_or(Term::UNDEFINED);
        Watched {
            name: model.name_of_element(element),
            place: model.place(element),
            is_whole: model.terms.is(term, Known::WHOLE),
            term,
        }
    };
    let mut watched = Vec::new();
    let mut misses = Vec::new();
    for item in items(list) {
        match find(model, &item) {
            Ok(elements) => watched.extend(elements.into_iter().map(of_element)),
            Err(_) if item == DEVIANCE => {
                let term = model.terms.mul(-2.0, model.log_likelihood());
                watched.push(Watched { name: item, place: None, is_whole: false, term });
            }
            Err(why) => misses.push(why),
        }
    }
    if watched.is_empty() {
        if let Some(why) = misses.first() {
            return Err(Fault::of(Part::Model, format!("Mend {LIST}: {why}")));
        }
        watched.extend(usual(tree, model, warnings).into_iter().flatten().map(of_element));
    }
    for why in misses {
        warnings.push(Fault::of(Part::Model, format!("Part of {LIST} is passed over: {why}")));
    }
    let mut seen = FxHashSet::default();
    watched.retain(|node| seen.insert(node.name.clone()));
    Ok(watched)
}

/// The elements that "b", "b[2]" or "B[1:2,]" stands for. There is at least one.
pub fn find(model: &Model, item: &str) -> Result<Vec<Element>, String> {
    let (name, brackets) = item.split_once('[').unwrap_or((item, ""));
    let Some(variable) =
        model.variables.iter().position(|variable| variable.name == name && variable.len() > 0)
    else {
        let defined = model
            .variables
            .iter()
            .filter(|variable| variable.len() > 0)
            .map(|variable| &*variable.name);
        return Err(format!(
            "the model has no `{}`.{}",
            name.escape_debug(),
            suggestion(name, defined)
        ));
    };
    let array = &model.variables[variable];
    let mut indices = indices_within(array, brackets).unwrap_or_default();
    indices.retain(|&index| array.cell(index) != Cell::Undefined);
    if indices.is_empty() {
        return Err(format!(
            "there is no `{}`. The model has `{}`.",
            item.escape_debug(),
            array.name_between([0, array.len() - 1])
        ));
    }
    Ok(indices.into_iter().map(|index| Element { variable, index }).collect())
}

/// From what follows the `[`, if anything.
fn indices_within(variable: &Variable, brackets: &str) -> Option<Vec<usize>> {
    if brackets.is_empty() {
        return Some(Vec::from_iter(0..variable.len()));
    }
    let subscripts = Vec::from_iter(brackets.trim_end_matches(']').split(','));
    if subscripts.len() != variable.shape.len() {
        return None;
    }
    let mut indices = vec![0];
    let mut stride = 1;
    for (text, &length) in subscripts.into_iter().zip(&variable.shape) {
        let (first, last) = text.split_once(':').unwrap_or((text, text));
        let (first, last): (usize, usize) =
            if text.is_empty() { (1, length) } else { (first.parse().ok()?, last.parse().ok()?) };
        if first < 1 || last > length {
            return None;
        }
        indices = (first - 1..last)
            .flat_map(|step| indices.iter().map(move |index| index + step * stride))
            .collect();
        stride *= length;
    }
    Some(indices)
}

/// Whether an array has no observed descendant, and has the law and the length of one that is observed.
fn is_replicate(model: &Model, variable: usize) -> bool {
    let length = model.variables[variable].len();
    let mut plates =
        model.graph.plates.iter().filter(|plate| plate.variable == variable).peekable();
    let has_original = plates.peek().is_some_and(|first| {
        model.observed.iter().any(|observed| {
            observed.law.name() == first.law.name()
                && model.variables[observed.variable].len() == length
        })
    });
    length > 1 && has_original && plates.all(|plate| plate.standing == Standing::Predicted)
}

/// By variable: every unknown that is neither missing data nor a replicate, and the scalars that are computed only to be looked at.
fn usual(tree: &Tree, model: &Model, warnings: &mut Vec<Fault>) -> Vec<Vec<Element>> {
    let relations = &tree.model.relations;
    let read = FxHashSet::from_iter(
        relations.iter().flat_map(|relation| relation.reads()).map(|read| read.variable),
    );
    let wanted_of = |variable: usize| {
        let length = model.variables[variable].len();
        let is_result = length == 1 && !read.contains(&variable);
        let takes_computed = is_result || model.has_remainders(variable);
        let is_wanted = |&element: &Element| {
            let varies = matches!(model.variables[variable].cell(element.index), Cell::Row { .. });
            model.drawn_place(element).is_some() || (varies && takes_computed)
        };
        Vec::from_iter((0..length).map(|index| Element { variable, index }).filter(is_wanted))
    };
    let mut seen = FxHashSet::default();
    let targets = relations
        .iter()
        .map(|relation| relation.target.variable)
        .filter(|&variable| seen.insert(variable));
    let arrays = targets.map(wanted_of).filter(|elements| !elements.is_empty());
    let (like_data, parameters): (Vec<_>, Vec<_>) = arrays.partition(|elements| {
        let variable = elements[0].variable;
        model.variables[variable].is_in_data() || is_replicate(model, variable)
    });
    let mut chosen = if parameters.is_empty() { like_data } else { parameters };
    let mut left_out = Vec::new();

    while chosen.iter().map(Vec::len).sum::<usize>() > MOST_BY_DEFAULT {
        let Some(largest) = (0..chosen.len()).max_by_key(|&array| chosen[array].len()) else {
            break;
        };
        left_out.push(format!("`{}`", model.variables[chosen[largest][0].variable].name));
        if chosen.len() == 1 {
            chosen[0].truncate(10);
        } else {
            chosen.remove(largest);
        }
    }
    if !left_out.is_empty() {
        left_out.truncate(10);
        let why =
            format!("Too large to be monitored in full unless asked for: {}.", left_out.join(", "));
        warnings.push(Fault::of(Part::Model, why));
    }
    chosen
}
