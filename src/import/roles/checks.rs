//! Refuses columns that cannot play their roles. The models check their data too, but know nothing
//! of the file's rows.

use super::{
    assignment::Assignment,
    stand_ins::{FLAGS, FREQUENCY, TIME},
};
use crate::{
    data::{Kind, Roles, Slot},
    import::{
        sheet::{Field, Sheet},
        some_of,
    },
    plot::words::counted,
};

pub const TOO_MANY_SUCCESSES: &str = "there are more successes than trials";

/// Each role must have as many columns as it takes.
pub fn check_counts(roles: &Roles, assignment: &Assignment) -> Result<(), String> {
    let frequency = Slot { role: FREQUENCY, least: 0, takes_more: false, unless_given: None };
    for Slot { role, least, takes_more, unless_given } in roles.slots.iter().chain([&frequency]) {
        let count = assignment.filling(role).count();
        let usual = *least.max(&1);
        if (count < *least && unless_given.is_none()) || (count > usual && !takes_more) {
            let least = if *takes_more { "at least " } else { "" };
            return Err(format!(
                "the role “{}” takes {least}{}, not {count}",
                role.name,
                counted(usual, "column")
            ));
        }
    }
    let has = |role| assignment.column(&role).is_some();
    if has(TIME) == FLAGS.into_iter().any(has) {
        Ok(())
    } else {
        Err("the role “time” goes with “event” or “censored”, and a bound with the other bound"
            .into())
    }
}

/// In no row may `lesser` be above `greater`.
pub fn check_order(
    sheet: &Sheet,
    [lesser, greater]: [&Field; 2],
    fault: &str,
) -> Result<(), String> {
    let mut rows = lesser.values.iter().zip(&greater.values);
    rows.position(|(a, b)| a > b && (a - b).is_finite()).map_or(Ok(()), |row| {
        Err(format!(
            "row {}, columns “{}” and “{}”: {fault}",
            sheet.rows[row], lesser.name, greater.name
        ))
    })
}

/// Each value must be of its role's kind, or missing.
pub fn check_values(sheet: &Sheet, kind: Kind, field: &Field) -> Result<(), String> {
    field.check()?;
    let require = |is_valid: fn(f64) -> bool, must: &str| {
        let wrong = field.values.iter().position(|&value| !value.is_nan() && !is_valid(value));
        wrong.map_or(Ok(()), |row| {
            Err(format!(
                "row {}, column “{}”: “{}” is not {must}",
                sheet.rows[row],
                field.name,
                field.text(row)
            ))
        })
    };
    match (kind, field.is_text()) {
        (Kind::Binary, true) if !field.is_flag() && field.levels.len() != 2 => Err(format!(
            "column “{}” must take two values, and has: {}",
            field.name,
            some_of(&field.levels)
        )),
        (Kind::Binary | Kind::Predictor | Kind::Category, true) => Ok(()),
        (_, true) => require(|_| false, "a number"),
        (Kind::Binary, _) => {
            require(|value| [-1.0, 0.0, 1.0].contains(&value), "0 or 1, ±1, or yes or no")
        }
        (Kind::Count, _) => require(
            |value| value >= 0.0 && value.fract() == 0.0,
            "a count: a whole number, not negative",
        )
        .and(require(|value| value < 1e12, "under a million million")),
        (Kind::Positive, _) => {
            require(|value| value > 0.0 && value.is_finite(), "a number above 0")
                .and(require(|value| (1e-60..1e60).contains(&value), "between 1e-60 and 1e60"))
        }
        (Kind::Bound, _) => {
            require(|value| value.is_infinite() || value.abs() <= 1e60, "within ±1e60")
        }
        _ => require(f64::is_finite, "a finite number")
            .and(require(|value| value.abs() <= 1e60, "within ±1e60")),
    }
}
