//! Turns the columns that have roles into a lab's table.

use super::{
    assignment::{Assignment, Part},
    binomial,
    casting::Casting,
    checks::{TOO_MANY_SUCCESSES, check_counts, check_order, check_values},
    coding::{centre, encode},
    flags,
    stand_ins::{
        BINOMIAL, FAILURES, FLAGS, FREQUENCY, LEFT_CENSORED, PRECISION, TIME, VARIANCE, filled_by,
    },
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

const ORDERED: [(ColumnRole, ColumnRole, &str); 2] = [
    (ColumnRole::LOWER_BOUND, ColumnRole::UPPER_BOUND, "the lower bound is above the upper one"),
    (ColumnRole::SUCCESSES, ColumnRole::TRIALS, TOO_MANY_SUCCESSES),
];

/// One of the lab's roles, and a column that fills it.
struct Filled<'a> {
    slot: &'a Slot,
    field: Cow<'a, Field>,
}

pub(in crate::import) fn make(
    casting: &mut Casting,
    assignment: &Assignment,
) -> Result<Table, String> {
    let Casting { roles, sheet, ref mut notes } = *casting;
    for role in roles.offered().iter().filter(|role| assignment.column(role).is_some()) {
        let names = assignment.columns(role).map(|column| &sheet.fields[column].name);
        notes.push(Note::remark(format!("As {}: {}.", role.name, some_of(names))));
    }
    for Part { role, column } in &assignment.parts {
        check_values(sheet, role.kind, &sheet.fields[*column])?;
    }
    if roles.takes_binomial() && BINOMIAL.iter().any(|role| assignment.column(role).is_some()) {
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
            let field = Field::of(&slot.role.name, vec![value; sheet.rows.len()]);
            cast.push(Filled { slot, field: Cow::Owned(field) });
        }
        for Part { role, column } in assignment.filling(&slot.role) {
            let field = converted(sheet, assignment, role, &sheet.fields[*column])?;
            cast.push(Filled { slot, field });
        }
    }
    let field =
        |role| cast.iter().find(|filled| filled.slot.role == role).map(|filled| &*filled.field);
    for (lesser, greater, fault) in ORDERED {
        field(lesser)
            .zip(field(greater))
            .map_or(Ok(()), |pair| check_order(sheet, pair.into(), fault))?;
    }

    let kept = rows(roles, sheet, assignment, notes)?;
    let mut columns = Vec::new();
    for Filled { slot, field } in &cast {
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
                let bounds = cast.iter().filter(|filled| filled.slot.role.kind == Kind::Bound);
                centre(&mut column, bounds.flat_map(|bound| bound.field.present()), notes);
            }
            _ => {}
        }
        columns.push(column);
    }
    Ok(Table { columns })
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
            .flat_map(|column| sheet.fields[column].values.clone())
            .collect::<Vec<_>>()
    };
    let flag = assignment.parts.iter().find(|part| FLAGS.contains(&part.role));
    let values = match flag {
        _ if *role == VARIANCE => field.values.iter().map(|variance| variance.sqrt()).collect(),
        _ if *role == PRECISION => {
            field.values.iter().map(|precision| precision.powf(-0.5)).collect()
        }
        _ if *role == FAILURES => {
            beside(ColumnRole::SUCCESSES).iter().zip(&field.values).map(|(a, b)| a + b).collect()
        }
        Some(flag) if *role == TIME || *role == flag.role => {
            let is_open_end = (*role == TIME) == (flag.role == LEFT_CENSORED);
            let events = flags::events(&sheet.fields[flag.column], &flag.role)?;
            let rows = beside(TIME).into_iter().zip(events);
            rows.map(|(time, is_event)| if is_open_end && !is_event { f64::NAN } else { time })
                .collect()
        }
        _ => return Ok(Cow::Borrowed(field)),
    };
    Ok(Cow::Owned(Field::of(&filled_by(role).name, values)))
}

/// The rows to use, each as often as its frequency says.
fn rows(
    roles: &Roles,
    sheet: &Sheet,
    assignment: &Assignment,
    notes: &mut Vec<Note>,
) -> Result<Vec<usize>, String> {
    let keeps_gaps =
        |role: &ColumnRole| roles.keeps_gaps && role.kind != Kind::Predictor && roles.has(role);
    let needed = assignment.parts.iter().filter(|part| !keeps_gaps(&part.role));
    let needed = Vec::from_iter(needed.map(|part| &sheet.fields[part.column].values));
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
    check_shape(total, 0, total.saturating_mul(assignment.parts.len()))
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
        roles.slots.iter().any(|other| other.is_optional() && other.role.name == field.name);
    match (slot.is_optional(), is_reserved) {
        (true, _) => slot.role.name.to_string(),
        (_, true) => format!("{} ({})", field.name, slot.role.name),
        _ => field.name.clone(),
    }
}
