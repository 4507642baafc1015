//! Initial values, checked against the model.

use super::{
    algebra::{Known, Term, Value},
    families::{Family, is_lopsided},
    fault::{Fault, Part, suggestion},
    graph::{Graph, Node},
    shown,
    source::{Order, Source},
    values::{self, Array},
};

/// Chains take the sets in turn, by the four corners that they start in.
const MOST_SETS: usize = 4;

/// For each set, a value or NaN for each unknown.
pub fn read(
    source: &Source,
    graph: &Graph,
    filled: &mut Option<(Order, Vec<String>)>,
    warnings: &mut Vec<Fault>,
) -> Result<Vec<Vec<f64>>, Fault> {
    let values = values::read(&source.inits, Part::Inits, source.order()?)?;
    *filled = filled.take().or(values.filled);
    if values.sets.len() > MOST_SETS {
        warnings.push(Fault::of(
            Part::Inits,
            format!("Only the first {MOST_SETS} sets of initial values are used."),
        ));
    }
    let blame = |name: &str, why: String| Fault {
        span: source.inits.find(name).map(|start| start..start + name.len()),
        ..Fault::of(Part::Inits, why)
    };
    let mut sets = Vec::new();
    for set in values.sets.iter().take(MOST_SETS) {
        let mut given = vec![f64::NAN; graph.unknowns.len()];
        for array in set {
            let Some(variable) = graph.variables.iter().position(|own| own.name == array.name)
            else {
                let mend = suggestion(&array.name, graph.variables.iter().map(|own| &*own.name));
                warnings.push(blame(
                    &array.name,
                    format!(
                        "The model has no `{}`, so its initial value is not used.{mend}",
                        array.name.escape_debug()
                    ),
                ));
                continue;
            };
            place(array, variable, graph, &mut given).map_err(|why| blame(&array.name, why))?;
        }
        for node in graph.nodes.iter().filter(|node| node.family.is_multivariate()) {
            check_whole(node, graph, &given)
                .map_err(|why| blame(&graph.variables[node.variable].name, why))?;
        }
        sets.push(given);
    }
    Ok(sets)
}

fn place(array: &Array, index: usize, graph: &Graph, given: &mut [f64]) -> Result<(), String> {
    let variable = &graph.variables[index];
    let [theirs, ours] = [&array.shape, &variable.shape].map(|shape| {
        Value::describe(&Vec::from_iter(shape.iter().copied().filter(|&own| own != 1)))
    });
    if theirs != ours || variable.len() != array.numbers.len() {
        return Err(format!("`{}` is {ours}, but its initial value is {theirs}.", variable.name));
    }
    let is_matrix = graph.nodes.iter().any(|node| {
        node.variable == index
            && node.family == Family::Wishart
            && node.value.len() == variable.len()
    });
    if is_matrix
        && is_lopsided(
            Value::of_numbers(&array.shape, &array.numbers).terms(),
            variable.len().isqrt(),
        )
    {
        return Err(format!("The initial value of `{}` must be symmetric.", variable.name));
    }
    for (cell, &value) in array.numbers.iter().enumerate().filter(|own| !own.1.is_nan()) {
        let (name, term) = (variable.name_at(cell), variable.term(cell).unwrap_or(Term::ZERO));
        let own = graph
            .terms
            .place(term)
            .filter(|&place| graph.nodes[graph.unknowns[place].1].variable == index);
        let Some(place) = own else {
            if term == Term::Number(value) {
                continue;
            }
            return Err(format!(
                "`{name}` is not an unknown with a `~`, so it takes no initial value. Leave it out, or make it NA."
            ));
        };
        let [low, high] = graph.nodes[graph.unknowns[place].1].range.map(Term::number);
        let is_outside = low.is_some_and(|low| value < low)
            || high.is_some_and(|high| value > high)
            || value.is_infinite()
            || (graph.terms.is(term, Known::NOT_NEGATIVE) && value < 0.0)
            || (graph.terms.is(term, Known::UNIT) && value > 1.0)
            || (graph.terms.is(term, Known::WHOLE) && value.fract() != 0.0);
        if is_outside {
            return Err(format!(
                "`{name}` cannot start at {}, which is not among its possible values.",
                shown(value)
            ));
        }
        given[place] = value;
    }
    Ok(())
}

fn check_whole(node: &Node, graph: &Graph, given: &[f64]) -> Result<(), String> {
    let values = &given[node.unknowns.clone()];
    match values.iter().filter(|own| !own.is_nan()).count() {
        0 => Ok(()),
        count if count < values.len() => Err(format!(
            "`{}` needs initial values for all of its elements, or for none.",
            graph.name_of(node)
        )),
        _ if node.family == Family::Dirichlet
            && (values.iter().sum::<f64>() - 1.0).abs() > 1e-6 =>
        {
            Err(format!("The initial values of `{}` must add up to 1.", graph.name_of(node)))
        }
        _ => Ok(()),
    }
}
