//! What is legal, but probably not what was meant.

use super::{
    fault::{Fault, Part, suggestion},
    functions::Rule,
    graph::{Model, Standing},
    laws::Spread,
    syntax::{Distribution, Form, Loop, Relation, Tree},
    values::Array,
};

pub fn of(tree: &Tree, model: &Model, data: &[Array]) -> Vec<Fault> {
    let mut warnings = Vec::from_iter(
        tree.model.loops.iter().filter_map(|repetition| loop_that_runs_once(repetition, model)),
    );
    let unused = Vec::from_iter(data.iter().filter(|array| !tree.names.contains(&array.name)));
    for relation in &tree.model.relations {
        if let Some(distribution) = relation.distribution() {
            warnings.extend(spread_as_precision(distribution, model));
            warnings.extend(absent_from_data(relation, tree, model, &unused));
        }
    }
    if model.observations == 0 {
        warnings
            .push(Fault::of(Part::Data, "No node is observed, so these are draws from the prior."));
    }
    warnings
}

fn loop_that_runs_once(Loop { values, .. }: &Loop, model: &Model) -> Option<Fault> {
    let is_one_number = match &values.form {
        Form::Variable(reference) => model.variables[reference.variable].len() == 1,
        Form::Call(function, _) => matches!(function.rule, Rule::OfShape(_)),
        Form::Number(_) => true,
        Form::Counter(_) => false,
    };
    is_one_number.then(|| Fault::at(&values.span, "This loop runs once. Is `1:` missing?"))
}

/// A node that looks meant to be observed. `unused` are the data that the model does not mention.
fn absent_from_data(
    relation: &Relation,
    tree: &Tree,
    model: &Model,
    unused: &[&Array],
) -> Option<Fault> {
    let index = relation.target.variable;
    let variable = &model.variables[index];
    if variable.is_in_data() || variable.len() == 0 {
        return None;
    }
    let name = &variable.name;
    let near = suggestion(&variable.name, unused.iter().map(|array| &*array.name));
    let warning = |why: String| Some(Fault::at(&relation.target.span, why));
    let law = relation.distribution()?.law;
    if let Some(computed) = law.computed() {
        let effect = if computed.interval.is_some() { "censors" } else { "constrains" };
        let is_made = model.graph.plates.iter().any(|plate| plate.variable == index);
        let why = format!(
            "`{name}` is not in the data, so this `{}` {effect} nothing.{near}",
            law.name()
        );
        return if is_made { None } else { warning(why) };
    }
    let stand_in =
        unused.iter().find(|array| array.numbers.len() == variable.len() && variable.len() > 1);
    let is_fitted = || {
        let mut plates = model.graph.plates.iter();
        plates.any(|plate| plate.variable == index && plate.standing != Standing::Predicted)
    };
    if (near.is_empty() && stand_in.is_none()) || is_fitted() {
        return None;
    }
    let simulated = format!("`{name}` is not in the data, so it is simulated and not fitted.");
    if !near.is_empty() {
        return warning(simulated + &near);
    }
    let is_read =
        tree.model.relations.iter().flat_map(Relation::reads).any(|read| read.variable == index);
    let mut observed = model.graph.with_standing(Standing::Observed);
    if is_read || observed.any(|plate| model.variables[plate.variable].len() == variable.len()) {
        return None;
    }
    warning(format!(
        "{simulated} The data have `{}`, which the model does not use.",
        stand_in?.name.escape_debug()
    ))
}

fn spread_as_precision(
    Distribution { law, arguments, .. }: &Distribution,
    model: &Model,
) -> Option<Fault> {
    let form = law.location_scale.filter(|form| form.spread_is == Spread::Precision)?;
    let reference = arguments[form.spread].as_reference()?;
    let name =
        &Some(&model.variables[reference.variable]).filter(|variable| !variable.is_in_data())?.name;
    let lower = name.to_lowercase();
    let has_word = |words: &[&str]| {
        lower
            .split(['.', '_'])
            .any(|word| words.contains(&word.trim_end_matches(|last: char| last.is_ascii_digit())))
    };
    let begins_with = |starts: &[&str]| {
        starts.iter().any(|start| lower.replace(['.', '_'], "").starts_with(start))
    };
    let (meaning, mend) = if ["inv", "prec", "tau"].iter().any(|part| lower.contains(part)) {
        return None;
    } else if has_word(&["var", "variance"])
        || begins_with(&["sigma2", "sigmasq", "sigsq", "sig2", "s2"])
    {
        ("a variance", format!("1 / {name}"))
    } else if has_word(&["sd", "sig", "std", "stdev"]) || lower.starts_with("sigma") {
        ("a standard deviation", format!("1 / {name}^2"))
    } else {
        return None;
    };
    let why = format!(
        "`{}` takes a precision here. If `{name}` is {meaning}, write `{mend}`.",
        law.name()
    );
    Some(Fault::at(&reference.span, why))
}
