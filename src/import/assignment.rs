//! Turns chosen columns into a lab's table.

use super::{
    Note,
    cell::truth,
    counted,
    sheet::{Field, Sheet, simplified},
    some_of,
};
use crate::{
    data::{Column, Kind, Roles, Slot, Table},
    plot::number,
};

const MOST_LEVELS: usize = 50;
/// A column whose distance from 0 is this many times its range loses too many digits in XᵀX.
const FAR: f64 = 1_000.0;

/// The columns of a sheet that play each of [`Roles::slots`].
pub type Assignment = Vec<Vec<usize>>;

impl Roles {
    /// Gives a column another part, or none. A part for one column lets go of the one it had.
    pub fn reassign(
        &self,
        mut assignment: Assignment,
        column: usize,
        part: Option<usize>,
    ) -> Assignment {
        assignment.iter_mut().for_each(|columns| columns.retain(|&own| own != column));
        if let Some(part) = part {
            assignment[part].retain(|_| self.slots[part].takes_more);
            let place = assignment[part].partition_point(|&own| own < column);
            assignment[part].insert(place, column);
        }
        assignment
    }

    /// Finds the named columns, and hands them to the roles in order; the last role takes whatever
    /// is left. An optional role takes only a column of its own name, or one given as ROLE=COLUMN.
    pub(super) fn assign_by_name(
        &self,
        sheet: &Sheet,
        names: &[String],
    ) -> Result<Assignment, String> {
        let optional = |name: &str| {
            self.slots
                .iter()
                .position(|slot| slot.is_optional() && slot.role.name == simplified(name))
        };
        let (mut assignment, mut in_order) = (vec![Vec::new(); self.slots.len()], Vec::new());
        for name in names.iter().map(|name| name.trim()) {
            let paired =
                name.split_once('=').and_then(|(role, column)| Some((optional(role)?, column)));
            let column = sheet.find(paired.map_or(name, |(_, column)| column))?;
            let named = optional(&sheet.fields[column].name).filter(|_| !in_order.is_empty());
            match paired.map(|(slot, _)| slot).or(named) {
                Some(slot) => assignment[slot].push(column),
                None => in_order.push(column),
            }
        }
        let mut in_order = in_order.into_iter();
        for (index, slot) in self.slots.iter().enumerate() {
            let count = if index + 1 == self.slots.len() { usize::MAX } else { slot.least };
            assignment[index].extend(in_order.by_ref().take(count));
        }
        Ok(assignment)
    }

    pub(super) fn table(
        &self,
        sheet: &Sheet,
        assignment: &Assignment,
        notes: &mut Vec<Note>,
    ) -> Result<Table, String> {
        let (mut cast, mut names): (Vec<(Kind, &Field)>, _) = (Vec::new(), Vec::new());
        for (slot, columns) in self.slots.iter().zip(assignment) {
            if columns.len() < slot.least || (columns.len() > slot.least.max(1) && !slot.takes_more)
            {
                let least = if slot.takes_more { "at least " } else { "" };
                return Err(format!(
                    "the role “{}” takes {least}{}, not {}",
                    slot.role.name,
                    counted(slot.least.max(1), "column"),
                    columns.len()
                ));
            }
            let fields = columns.iter().map(|&column| &sheet.fields[column]);
            notes.extend((!columns.is_empty()).then(|| {
                Note::remark(format!(
                    "As {}: {}.",
                    slot.role.name,
                    some_of(fields.clone().map(|field| &field.name))
                ))
            }));
            names.extend(fields.clone().map(|field| self.heading(slot, field)));
            cast.extend(fields.map(|field| (slot.role.kind, field)));
        }
        cast.iter().try_for_each(|&(kind, field)| check(sheet, kind, field))?;

        let is_gap = |row: usize, &(kind, field): &(Kind, &Field)| {
            field.values[row].is_nan() && (!self.keeps_gaps || kind == Kind::Predictor)
        };
        let (dropped, kept): (Vec<usize>, Vec<usize>) =
            (0..sheet.rows.len()).partition(|&row| cast.iter().any(|own| is_gap(row, own)));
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
        let mut columns = Vec::new();
        for (&(kind, field), name) in cast.iter().zip(names) {
            let values = kept
                .iter()
                .map(|&row| field.values[row])
                .map(|value| if value.is_finite() { value } else { f64::NAN });
            let mut column = Column { name, values: values.collect() };
            if field.is_text() {
                columns.extend(encode(column, &field.levels, kind, notes)?);
                continue;
            }
            // Both bounds must move together, so each is judged with the other.
            let peers = cast
                .iter()
                .filter(|own| (kind == Kind::Bound && own.0 == kind) || std::ptr::eq(own.1, field));
            if matches!(kind, Kind::Predictor | Kind::Bound) {
                centre(&mut column, peers.flat_map(|own| own.1.present()), notes);
            }
            columns.push(column);
        }
        Ok(Table { columns })
    }

    /// A column's name in the table, where an optional role's name marks the column that has it.
    fn heading(&self, slot: &Slot, field: &Field) -> String {
        let is_reserved =
            self.slots.iter().any(|own| own.is_optional() && own.role.name == field.name);
        match (slot.is_optional(), is_reserved) {
            (true, _) => slot.role.name.to_string(),
            (_, true) => format!("{} ({})", field.name, slot.role.name),
            _ => field.name.clone(),
        }
    }
}

fn check(sheet: &Sheet, kind: Kind, field: &Field) -> Result<(), String> {
    field.fault.clone().map_or(Ok(()), Err)?;
    let (is_valid, must): (&dyn Fn(f64) -> bool, _) = match kind {
        Kind::Predictor | Kind::Category if field.is_text() => return Ok(()),
        Kind::Binary
            if field.is_text() && truths(&field.levels).is_none() && field.levels.len() != 2 =>
        {
            return Err(format!(
                "column “{}” must take two values, and has: {}",
                field.name,
                some_of(&field.levels)
            ));
        }
        Kind::Binary if field.is_text() => return Ok(()),
        _ if field.is_text() => (&|_| false, "a number"),
        Kind::Binary => (&|value| [-1.0, 0.0, 1.0].contains(&value), "0 or 1, ±1, or yes or no"),
        Kind::Count => {
            (&|value| value >= 0.0 && value.fract() == 0.0, "a count: a whole number, not negative")
        }
        Kind::Positive => (&|value| value > 0.0 && value.is_finite(), "a number above 0"),
        Kind::Bound => return Ok(()),
        _ => (&f64::is_finite, "a finite number"),
    };
    match field.values.iter().position(|&value| !value.is_nan() && !is_valid(value)) {
        Some(row) => Err(format!(
            "row {}, column “{}”: “{}” is not {must}",
            sheet.rows[row],
            field.name,
            field.text(row)
        )),
        None => Ok(()),
    }
}

pub(super) fn truths(levels: &[String]) -> Option<Vec<bool>> {
    levels.iter().map(|level| truth(level)).collect()
}

/// A column of texts as 0 and 1, as codes, or as an indicator for each text but the first.
fn encode(
    column: Column,
    levels: &[String],
    kind: Kind,
    notes: &mut Vec<Note>,
) -> Result<Vec<Column>, String> {
    let Column { name, values } = &column;
    let indicator = |name: String, is_one: &dyn Fn(usize) -> bool| {
        let value =
            |&code: &f64| if code.is_nan() { code } else { f64::from(is_one(code as usize)) };
        Column { name, values: values.iter().map(value).collect() }
    };
    if let Some(truths) = truths(levels) {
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
fn centre(column: &mut Column, values: impl Iterator<Item = f64>, notes: &mut Vec<Note>) {
    let finite = values.filter(|value| value.is_finite());
    let [low, high] =
        finite.fold([f64::MAX, f64::MIN], |[low, high], value| [low.min(value), high.max(value)]);
    if high > low && low.abs().min(high.abs()) > FAR * (high - low) {
        let origin = number::rounded(low.midpoint(high), (high - low) / 2.0);
        column.values.iter_mut().for_each(|value| *value -= origin);
        notes.push(Note::remark(format!(
            "“{}” is measured from {}, to keep its digits. Only the intercept changes.",
            column.name,
            number::plain(origin)
        )));
    }
}
