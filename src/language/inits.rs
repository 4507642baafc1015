//! Initial values, checked against the model.

use super::{
    algebra::Value,
    fault::{Fault, Part, suggestion},
    graph::{Cell, Element, Model, Unknown},
    laws::{Values, is_lopsided},
    shown,
    source::{Order, Source},
    values::{self, Array},
};

/// Each set is searched for a possible start, which takes time.
const MOST_SETS: usize = 16;

/// For each set, a value or NaN for each place.
pub fn read(
    source: &Source,
    model: &Model,
    filled: &mut Option<(Order, Vec<String>)>,
    warnings: &mut Vec<Fault>,
) -> Result<Vec<Vec<f64>>, Fault> {
    let values = values::read(&source.inits, Part::Inits, source.order()?)?;
    *filled = filled.take().or(values.filled);
    if values.sets.is_empty() {
        return Ok(Vec::new());
    }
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
    let unknowns = model.unknowns();
    let mut sets = Vec::new();
    for set in values.sets.iter().take(MOST_SETS) {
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
    for (index, &value) in array.numbers.iter().enumerate().filter(|(_, value)| !value.is_nan()) {
        let name = || model.variables[variable].name_at(index);
        let Some(place) = model.drawn_place(Element { variable, index }) else {
            match model.variables[variable].cell(index) {
                Cell::Number(number) if number == value => continue,
                Cell::Undefined if value == 0.0 => continue,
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
