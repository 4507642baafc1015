//! What is legal, but probably not what was meant.

use super::{
    families::Family,
    fault::{Fault, Part, suggestion},
    functions::Function,
    graph::{Graph, Standing},
    syntax::{Form, Law, Tree},
    values::Array,
};

pub fn of(tree: &Tree, graph: &Graph, data: &[Array]) -> Vec<Fault> {
    let mut warnings = Vec::new();
    let mut is_predicted = vec![true; graph.variables.len()];
    graph
        .nodes
        .iter()
        .for_each(|node| is_predicted[node.variable] &= node.standing == Standing::Predicted);
    let unused = || {
        data.iter()
            .map(|array| &*array.name)
            .filter(|name| !tree.names.iter().any(|own| own == name))
    };
    let is_read = |variable: usize| {
        tree.model
            .relations
            .iter()
            .any(|own| own.reads().iter().any(|read| read.variable == variable))
    };
    let stand_in = |length: usize| {
        let is_taken = graph.nodes.iter().any(|node| {
            node.standing == Standing::Observed && graph.variables[node.variable].len() == length
        });
        data.iter()
            .find(|own| {
                own.numbers.len() == length
                    && length > 1
                    && !is_taken
                    && !tree.names.contains(&own.name)
            })
            .map(|own| &own.name)
    };
    for values in tree.model.loops.iter().map(|own| &own.values) {
        let is_one = match &values.form {
            Form::Variable(reference) => graph.variables[reference.variable].len() == 1,
            form => matches!(form, Form::Number(_) | Form::Call(Function::Measure(_), _)),
        };
        warnings.extend(
            is_one.then(|| Fault::at(&values.span, "This loop runs once. Is `1:` missing?")),
        );
    }
    for relation in &tree.model.relations {
        let (Some(law), variable) = (relation.law(), &graph.variables[relation.target.variable])
        else {
            continue;
        };
        warnings.extend(spread_as_precision(law, graph));
        let (name, near) = (&variable.name, suggestion(&variable.name, unused()));
        let why = match variable.data.is_empty() && variable.len() > 0 {
            true if law.family == Family::Interval => {
                format!("`{name}` is not in the data, so this `dinterval` censors nothing.{near}")
            }
            true if is_predicted[relation.target.variable] && !near.is_empty() => {
                format!("`{name}` is not in the data, so it is simulated and not fitted.{near}")
            }
            true if is_predicted[relation.target.variable]
                && !is_read(relation.target.variable)
                && let Some(other) = stand_in(variable.len()) =>
            {
                format!(
                    "`{name}` is not in the data, so it is simulated and not fitted. The data have `{}`, which the model does not use.",
                    other.escape_debug()
                )
            }
            _ => continue,
        };
        warnings.push(Fault::at(&relation.target.span, why));
    }
    if graph.nodes.iter().all(|node| node.standing != Standing::Observed) {
        warnings
            .push(Fault::of(Part::Data, "No node is observed, so these are draws from the prior."));
    }
    warnings
}

fn spread_as_precision(law: &Law, graph: &Graph) -> Option<Fault> {
    matches!(law.family, Family::Normal | Family::LogNormal | Family::T).then_some(())?;
    let Form::Variable(reference) = &law.arguments[1].form else { return None };
    let variable = &graph.variables[reference.variable];
    variable.data.is_empty().then_some(())?;
    let (name, lower) = (&variable.name, variable.name.to_lowercase());
    let words = Vec::from_iter(lower.split(['.', '_']));
    let has = |names: &[&str]| {
        words
            .iter()
            .any(|word| names.contains(&word.trim_end_matches(|own: char| own.is_ascii_digit())))
    };
    let is_precision = ["inv", "prec", "tau"].iter().any(|own| lower.contains(own));
    let is_square = has(&["var", "variance"])
        || ["sigma2", "sigmasq", "sigsq", "sig2", "s2"]
            .iter()
            .any(|own| lower.replace(['.', '_'], "").starts_with(own));
    let (meaning, mend) = match () {
        _ if is_precision => return None,
        _ if is_square => ("a variance", format!("1 / {name}")),
        _ if has(&["sd", "sig", "std", "stdev"]) || lower.starts_with("sigma") => {
            ("a standard deviation", format!("1 / {name}^2"))
        }
        _ => return None,
    };
    let why = format!(
        "`{}` takes a precision here. If `{name}` is {meaning}, write `{mend}`.",
        law.family.name()
    );
    Some(Fault::at(&reference.span, why))
}
