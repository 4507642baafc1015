//! Columns as the numbers that a model can use.

use crate::{
    data::{Column, Kind},
    import::{Note, sheet::Field, some_of},
    plot::{number, words::counted},
};

const MOST_LEVELS: usize = 50;
/// A column whose distance from 0 is this many times its range loses too many digits in XᵀX.
const FAR: f64 = 1_000.0;

/// A column of texts as 0 and 1, as codes, or as an indicator for each text but the first.
pub fn encode(
    column: Column,
    field: &Field,
    kind: Kind,
    notes: &mut Vec<Note>,
) -> Result<Vec<Column>, String> {
    let (Column { name, values }, levels) = (&column, &field.levels);
    let indicator = |name: String, is_one: &dyn Fn(usize) -> bool| {
        let value =
            |&code: &f64| if code.is_nan() { code } else { f64::from(is_one(code as usize)) };
        Column { name, values: values.iter().map(value).collect() }
    };
    if let Some(truths) = field.truths() {
        return Ok(vec![indicator(name.clone(), &|code| truths[code])]);
    }
    if levels.len() > MOST_LEVELS {
        return Err(format!(
            "column “{name}” has {}, and a category takes up to {MOST_LEVELS}",
            counted(levels.len(), "different text")
        ));
    }
    if kind != Kind::Predictor {
        notes.push(Note::remark(format!(
            "“{name}” is coded {}.",
            some_of(levels.iter().enumerate().map(|(code, level)| format!("{level} = {code}")))
        )));
        return Ok(vec![column]);
    }
    let present = Vec::from_iter((0..levels.len()).filter(|&code| values.contains(&(code as f64))));
    if present.len() < 2 {
        return Err(format!(
            "column “{name}” is constant, so its effect cannot be told from the intercept"
        ));
    }
    notes.push(Note::remark(format!(
        "“{name}” becomes {}, against “{}”.",
        counted(present.len() - 1, "indicator"),
        levels[present[0]]
    )));
    Ok(present[1..]
        .iter()
        .map(|&level| indicator(format!("{name}={}", levels[level]), &|code| code == level))
        .collect())
}

/// Moves a regression's column that is far from 0, which changes only the intercept.
pub fn centre(column: &mut Column, values: impl Iterator<Item = f64>, notes: &mut Vec<Note>) {
    let finite = values.filter(|value| value.is_finite());
    let [low, high] =
        finite.fold([f64::MAX, f64::MIN], |[low, high], value| [low.min(value), high.max(value)]);
    if high > low && low.abs().min(high.abs()) > FAR * (high - low) {
        let origin = number::rounded(low.midpoint(high), (high - low) / 2.0);
        for value in &mut column.values {
            *value -= origin;
        }
        notes.push(Note::remark(format!(
            "“{}” is measured from {}, to keep its digits. Only the intercept changes.",
            column.name,
            number::plain(origin)
        )));
    }
}
