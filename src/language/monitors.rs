//! The nodes whose draws are recorded.

use super::{
    algebra::{Applied, Id, Known, Op, Term, Terms},
    fault::{Fault, Part, suggestion},
    graph::{Cell, Element, Model, Variable},
    program::{Reading, Writer},
    source::items,
    syntax::Tree,
};
use crate::engine::{Quantity, Role};
use rustc_hash::FxHashSet;

/// Past this many, the largest arrays are left out unless asked for, since their draws would fill the memory.
const MOST_BY_DEFAULT: usize = 2_000;

pub struct Monitors {
    pub quantities: Vec<Quantity>,
    pub reading: Reading,
}

impl Monitors {
    pub fn write(model: &Model, watched: &[Element], writer: &mut Writer) -> Self {
        let quantity = |&element: &Element| {
            let name = model.name_of_element(element);
            if model.place(element).is_some() { Role::Parameter } else { Role::Derived }
                .named(&name, &name)
        };
        let terms = Vec::from_iter(
            watched.iter().map(|&element| model.term(element).unwrap_or(Term::UNDEFINED)),
        );
        Self { quantities: watched.iter().map(quantity).collect(), reading: writer.reading(&terms) }
    }
}

/// The elements that a list names, each once, or else the usual ones.
pub fn choose(
    list: &str,
    tree: &Tree,
    model: &Model,
    warnings: &mut Vec<Fault>,
) -> Result<Vec<Element>, Fault> {
    let refusal = |why| {
        Fault::of(
            Part::Model,
            format!("Mend the list of nodes to monitor (under Watch, or `--monitor`): {why}"),
        )
    };
    let asked = items(list)
        .iter()
        .map(|item| find(model, item))
        .collect::<Result<Vec<_>, _>>()
        .map_err(refusal)?;
    let chosen = if asked.is_empty() { usual(tree, model, warnings) } else { asked };
    let mut seen = FxHashSet::default();
    Ok(chosen.into_iter().flatten().filter(|&element| seen.insert(element)).collect())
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

/// By variable: every unknown that is not missing data, and the scalars that are computed only to be looked at.
fn usual(tree: &Tree, model: &Model, warnings: &mut Vec<Fault>) -> Vec<Vec<Element>> {
    let relations = &tree.model.relations;
    let read = FxHashSet::from_iter(
        relations.iter().flat_map(|relation| relation.reads()).map(|read| read.variable),
    );
    let wanted_of = |variable: usize| {
        let length = model.variables[variable].len();
        let is_result = |element: Element| {
            length == 1
                && !read.contains(&variable)
                && model.term(element).is_some_and(|term| always_exists(&model.terms, term))
        };
        let elements = (0..length).map(|index| Element { variable, index });
        Vec::from_iter(
            elements.filter(|&element| model.drawn_place(element).is_some() || is_result(element)),
        )
    };
    let mut seen = FxHashSet::default();
    let targets = relations
        .iter()
        .map(|relation| relation.target.variable)
        .filter(|&variable| seen.insert(variable));
    let arrays = targets.map(wanted_of).filter(|elements| !elements.is_empty());
    let (missing, parameters): (Vec<_>, Vec<_>) =
        arrays.partition(|elements| model.variables[elements[0].variable].is_in_data());
    let mut chosen = if parameters.is_empty() { missing } else { parameters };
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

pub fn can_be_logged(terms: &Terms, term: Term) -> bool {
    terms.is(term, Known::NOT_NEGATIVE) && !terms.is(term, Known::WHOLE)
}

/// Whether a computed term varies, and has no log or root that could leave it undefined and so stop a chain.
fn always_exists(terms: &Terms, term: Term) -> bool {
    let may_fail = |&id: &Id| match terms.applied(terms.unrepeated(Term::Stored(id))) {
        Some(Applied(Op::Log | Op::LogGamma, x, _)) => !can_be_logged(terms, x),
        Some(Applied(Op::Div, _, x)) => !terms.is_fixed(x) && terms.is(x, Known::WHOLE),
        Some(Applied(Op::NanAsImpossible | Op::Asin | Op::Acos, ..)) => true,
        _ => false,
    };
    // The root of anything but a bare unknown is taken on trust: a matrix's diagonal is positive, though nothing marks it so.
    let is_bare_root = match terms.applied(term) {
        Some(Applied(Op::Pow, x, power)) => {
            terms.places(x).is_some()
                && !terms.is(x, Known::NOT_NEGATIVE)
                && !terms.is(power, Known::WHOLE)
        }
        _ => false,
    };
    let parts = terms.store().beneath(term.id(), |_, entry| !entry.is_fixed());
    !parts.is_empty() && !is_bare_root && !parts.iter().any(may_fail)
}
