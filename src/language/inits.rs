//! Initial values, checked against the model.

use super::{
    algebra::Value,
    fault::{Fault, Part, suggestion},
    graph::{Cell, Element, Model, Unknown},
    laws::{Values, is_lopsided},
    shown,
    source::Source,
    values::Array,
};

/// Each set is searched for a possible start, which takes time.
const MOST_SETS: usize = 16;

/// For each set, a value or NaN for each place. `part` is the text that they were read from.
pub fn check(
    given_sets: &[Vec<Array>],
    source: &Source,
    part: Part,
    model: &Model,
    warnings: &mut Vec<Fault>,
) -> Result<Vec<Vec<f64>>, Fault> {
    if given_sets.is_empty() {
        return Ok(Vec::new());
    }
    if given_sets.len() > MOST_SETS {
        warnings.push(Fault::of(
            part,
            format!("Only the first {MOST_SETS} sets of initial values are used."),
        ));
    }
    let blame = |name: &str, why: String| {
        let text = source.text(part);
        let start = if part == Part::Model { text.rfind(name) } else { text.find(name) };
        Fault { span: start.map(|start| start..start + name.len()), ..Fault::of(part, why) }
    };
    let unknowns = model.unknowns();
    let mut sets = Vec::new();
    for set in given_sets.iter().take(MOST_SETS) {
        let mut given = vec![f64::NAN; unknowns.len()];
        for array in set {
            let Some(variable) =
                model.variables.iter().position(|variable| variable.name == array.name)
            else {
                let mend =
                    suggestion(&array.name, model.variables.iter().map(|variable| &*variable.name));
                let why = format!(
                    "The model has no `{}`, so its initial value is not used.{mend}",
                    array.name.escape_debug()
                );
                warnings.push(blame(&array.name, why));
                continue;
            };
            let placed = check_shape(array, variable, model)
                .and_then(|()| place(array, variable, model, &unknowns, &mut given));
            placed
                .and_then(|()| check_whole_nodes(variable, model, &given))
                .map_err(|why| blame(&array.name, why))?;
        }
        sets.push(given);
    }
    Ok(sets)
}

fn check_shape(array: &Array, index: usize, model: &Model) -> Result<(), String> {
    let variable = &model.variables[index];
    let [theirs, ours] =
        [&array.shape, &variable.shape].map(|shape| Value::describe(&Value::without_ones(shape)));
    if theirs != ours || variable.len() != array.numbers.len() {
        return Err(format!("`{}` is {ours}, but its initial value is {theirs}.", variable.name));
    }
    let mut plates = model.graph.plates.iter().filter(|plate| plate.variable == index);
    let is_matrix = plates
        .any(|plate| plate.law.values == Values::Matrix && plate.value.len() == variable.len());
    if is_matrix
        && is_lopsided(&model.terms, Value::of_numbers(&array.shape, &array.numbers).terms())
    {
        return Err(format!("The initial value of `{}` must be symmetric.", variable.name));
    }
    Ok(())
}

fn place(
    array: &Array,
    variable: usize,
    model: &Model,
    unknowns: &[Unknown],
    given: &mut [f64],
) -> Result<(), String> {
    let has_remainders = model.has_remainders(variable);
    for (index, &value) in array.numbers.iter().enumerate().filter(|(_, value)| !value.is_nan()) {
        let name = || model.variables[variable].name_at(index);
        let Some(place) = model.drawn_place(Element { variable, index }) else {
            match model.variables[variable].cell(index) {
                Cell::Number(number) if number == value => continue,
                Cell::Undefined if value == 0.0 => continue,
                // JAGS needs these, but here the total decides them.
                Cell::Row { .. } if has_remainders => continue,
                _ => {
                    return Err(format!(
                        "`{}` is not an unknown with a `~`, so it takes no initial value. Leave it out, or make it NA.",
                        name()
                    ));
                }
            }
        };
        let Unknown { known, range: [low, high], .. } = unknowns[place as usize];
        if value < low || value > high || !known.allows(value) {
            return Err(format!(
                "`{}` cannot start at {}, which is not among its possible values.",
                name(),
                shown(value)
            ));
        }
        given[place as usize] = value;
    }
    Ok(())
}

/// A multivariate node is given whole, or not at all.
fn check_whole_nodes(variable: usize, model: &Model, given: &[f64]) -> Result<(), String> {
    for plate in model
        .graph
        .plates
        .iter()
        .filter(|plate| plate.variable == variable && plate.law.is_multivariate())
    {
        let columns = plate.places(&model.terms);
        for row in 0..plate.rows {
            let values = Vec::from_iter(
                columns
                    .iter()
                    .map(|places| given[places[row] as usize])
                    .filter(|value| !value.is_nan()),
            );
            let name = || plate.name_of_row(&model.variables, row);
            if !values.is_empty() && values.len() < columns.len() {
                return Err(format!(
                    "`{}` needs initial values for all of its elements, or for none.",
                    name()
                ));
            }
            if !values.is_empty()
                && plate.law.values == Values::Simplex
                && (values.iter().sum::<f64>() - 1.0).abs() > 1e-6
            {
                return Err(format!("The initial values of `{}` must add up to 1.", name()));
            }
        }
    }
    Ok(())
}
