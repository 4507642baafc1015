//! Turns the columns that have roles into a lab's table.

use super::{
    Assignment, binomial,
    coding::{centre, encode},
    stand_ins::{FAILURES, FLAGS, FREQUENCY, LEFT_CENSORED, PRECISION, TIME, VARIANCE, filled_by},
    survival,
};
use crate::{
    data::{Column, ColumnRole, Kind, Roles, Slot, Table},
    import::{
        Note, check_shape,
        sheet::{Field, Sheet},
        some_of,
    },
    plot::{number, words::counted},
};
use std::{borrow::Cow, iter::repeat_n};

pub const TOO_MANY_SUCCESSES: &str = "there are more successes than trials";
const ORDERED: [(ColumnRole, ColumnRole, &str); 2] = [
    (ColumnRole::LOWER_BOUND, ColumnRole::UPPER_BOUND, "the lower bound is above the upper one"),
    (ColumnRole::SUCCESSES, ColumnRole::TRIALS, TOO_MANY_SUCCESSES),
];

/// The models check their data too, but know nothing of the file's rows.
pub fn make(
    roles: &Roles,
    sheet: &Sheet,
    assignment: &Assignment,
    notes: &mut Vec<Note>,
) -> Result<Table, String> {
    for role in roles.offered().iter().filter(|role| assignment.column(role).is_some()) {
        let names = assignment.columns(role).map(|column| &sheet.fields[column].name);
        notes.push(Note::remark(format!("As {}: {}.", role.name, some_of(names))));
    }
    assignment
        .0
        .iter()
        .try_for_each(|(role, column)| check(sheet, role.kind, &sheet.fields[*column]))?;
    if binomial::is_offered(roles)
        && binomial::ROLES.iter().any(|role| assignment.column(role).is_some())
    {
        let (sheet, assignment) = binomial::unfolded(sheet, assignment)?;
        return assemble(roles, &sheet, &assignment, notes);
    }
    assemble(roles, sheet, assignment, notes)
}

fn assemble(
    roles: &Roles,
    sheet: &Sheet,
    assignment: &Assignment,
    notes: &mut Vec<Note>,
) -> Result<Table, String> {
    check_counts(roles, assignment)?;
    let mut cast = Vec::new();
    for slot in &roles.slots {
        if let (Some(value), 0) = (slot.unless_given, assignment.filling(&slot.role).count()) {
            notes.push(Note::remark(format!(
                "No column is the {}, so it is {value} in every row.",
                slot.role.name
            )));
            cast.push((
                slot,
                Cow::Owned(Field::of(&slot.role.name, vec![value; sheet.rows.len()])),
            ));
        }
        for (role, column) in assignment.filling(&slot.role) {
            cast.push((slot, converted(sheet, assignment, role, &sheet.fields[*column])?));
        }
    }
    let field = |role| cast.iter().find(|own| own.0.role == role).map(|own| &*own.1);
    for (lesser, greater, fault) in ORDERED {
        field(lesser)
            .zip(field(greater))
            .map_or(Ok(()), |pair| check_order(sheet, pair.into(), fault))?;
    }

    let kept = rows(roles, sheet, assignment, notes)?;
    let mut columns = Vec::new();
    for (slot, field) in &cast {
        let values = kept.iter().map(|&row| field.values[row]);
        let values = values.map(|value| if value.is_finite() { value } else { f64::NAN });
        let mut column = Column { name: heading(roles, slot, field), values: values.collect() };
        match slot.role.kind {
            kind if field.is_text() => {
                columns.extend(encode(column, field, kind, notes)?);
                continue;
            }
            Kind::Predictor => centre(&mut column, field.present(), notes),
            // Both bounds must move together.
            Kind::Bound => {
                let bounds = cast.iter().filter(|own| own.0.role.kind == Kind::Bound);
                centre(&mut column, bounds.flat_map(|own| own.1.present()), notes);
            }
            _ => {}
        }
        columns.push(column);
    }
    Ok(Table { columns })
}

fn check_counts(roles: &Roles, assignment: &Assignment) -> Result<(), String> {
    let frequency = Slot { role: FREQUENCY, least: 0, takes_more: false, unless_given: None };
    for Slot { role, least, takes_more, unless_given } in roles.slots.iter().chain([&frequency]) {
        let (count, usual) = (assignment.filling(role).count(), *least.max(&1));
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
    match has(TIME) == FLAGS.into_iter().any(has) {
        true => Ok(()),
        false => {
            Err("the role “time” goes with “event” or “censored”, and a bound with the other bound"
                .into())
        }
    }
}

/// A stand-in's column as that of the role that it fills.
fn converted<'a>(
    sheet: &Sheet,
    assignment: &Assignment,
    role: &ColumnRole,
    field: &'a Field,
) -> Result<Cow<'a, Field>, String> {
    let beside = |role| {
        assignment
            .columns(&role)
            .flat_map(|own| sheet.fields[own].values.clone())
            .collect::<Vec<_>>()
    };
    let flag = assignment.0.iter().find(|own| FLAGS.contains(&own.0));
    let values = match flag {
        _ if *role == VARIANCE => field.values.iter().map(|variance| variance.sqrt()).collect(),
        _ if *role == PRECISION => {
            field.values.iter().map(|precision| precision.powf(-0.5)).collect()
        }
        _ if *role == FAILURES => {
            beside(ColumnRole::SUCCESSES).iter().zip(&field.values).map(|(a, b)| a + b).collect()
        }
        Some((kind, flag)) if *role == TIME || role == kind => {
            let is_open_end = (*role == TIME) == (*kind == LEFT_CENSORED);
            let rows = beside(TIME).into_iter().zip(survival::events(&sheet.fields[*flag], kind)?);
            rows.map(|(time, is_event)| if is_open_end && !is_event { f64::NAN } else { time })
                .collect()
        }
        _ => return Ok(Cow::Borrowed(field)),
    };
    Ok(Cow::Owned(Field::of(&filled_by(role).name, values)))
}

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

/// The rows to use, each as often as its frequency says.
fn rows(
    roles: &Roles,
    sheet: &Sheet,
    assignment: &Assignment,
    notes: &mut Vec<Note>,
) -> Result<Vec<usize>, String> {
    let keeps_gaps = |role: &ColumnRole| {
        roles.keeps_gaps
            && role.kind != Kind::Predictor
            && roles.slots.iter().any(|slot| slot.role == *role)
    };
    let needed = assignment.0.iter().filter(|own| !keeps_gaps(&own.0));
    let needed = Vec::from_iter(needed.map(|own| &sheet.fields[own.1].values));
    let (dropped, kept): (Vec<usize>, Vec<usize>) =
        (0..sheet.rows.len()).partition(|&row| needed.iter().any(|values| values[row].is_nan()));
    if kept.is_empty() {
        return Err("every row has a missing value in the chosen columns".into());
    }
    if !dropped.is_empty() {
        let rows = some_of(dropped.iter().map(|&row| sheet.rows[row]));
        notes.push(Note::warning(format!(
            "Dropped {} with missing values, leaving {}. They are at: {rows}.",
            counted(dropped.len(), "row"),
            number::grouped(kept.len() as u64)
        )));
    }
    let Some(column) = assignment.column(&FREQUENCY) else { return Ok(kept) };
    let Field { name, values, .. } = &sheet.fields[column];
    let total = kept.iter().map(|&row| values[row]).sum::<f64>() as usize;
    check_shape(total, 0, total.saturating_mul(assignment.0.len()))
        .map_err(|fault| format!("with each row repeated as “{name}” says, {fault}"))?;
    if total == 0 {
        return Err(format!("every frequency in “{name}” is 0"));
    }
    notes.push(Note::remark(format!(
        "The {} stand for {}.",
        counted(kept.len(), "row"),
        number::grouped(total as u64)
    )));
    Ok(kept.into_iter().flat_map(|row| repeat_n(row, values[row] as usize)).collect())
}

/// A column's name in the table, where an optional role's name marks the column that has it.
fn heading(roles: &Roles, slot: &Slot, field: &Field) -> String {
    let is_reserved =
        roles.slots.iter().any(|own| own.is_optional() && own.role.name == field.name);
    match (slot.is_optional(), is_reserved) {
        (true, _) => slot.role.name.to_string(),
        (_, true) => format!("{} ({})", field.name, slot.role.name),
        _ => field.name.clone(),
    }
}

fn check(sheet: &Sheet, kind: Kind, field: &Field) -> Result<(), String> {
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
