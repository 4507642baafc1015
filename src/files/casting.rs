//! Turns chosen columns into a lab's table.

use super::{
    cell::truth,
    counted,
    sheet::{Field, Sheet},
    some_of,
};
use crate::{
    data::{Column, Kind, Roles, Table},
    plot::number,
};
use serde::{Deserialize, Serialize};

const MOST_LEVELS: usize = 50;
/// A column whose distance from 0 is this many times its range loses too many digits in XᵀX.
const FAR: f64 = 1_000.0;

/// A lab's [`Roles`], in a form that can be sent to a worker.
#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub struct Needs {
    pub parts: Vec<Need>,
    pub are_sequences: bool,
    keeps_gaps: bool,
}

#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub struct Need {
    pub name: String,
    pub kind: Kind,
    pub least: usize,
    pub takes_more: bool,
}

/// The columns of a sheet that play each of [`Needs::parts`].
pub type Casting = Vec<Vec<usize>>;

impl Needs {
    pub fn of(roles: &Roles) -> Self {
        let all = [roles.fixed, roles.further.as_slice()].concat();
        let need = |same: &[crate::data::Part]| {
            let takes_more = roles.further == Some(same[0]);
            Need {
                name: same[0].0.into(),
                kind: same[0].1,
                least: same.len() - usize::from(takes_more),
                takes_more,
            }
        };
        Self {
            parts: all.chunk_by(|a, b| a == b).map(need).collect(),
            are_sequences: roles.are_sequences,
            keeps_gaps: roles.keeps_gaps,
        }
    }

    /// Gives a column another part, or none. A part for one column lets go of the one it had.
    pub fn recast(&self, mut casting: Casting, column: usize, part: Option<usize>) -> Casting {
        casting.iter_mut().for_each(|columns| columns.retain(|&own| own != column));
        if let Some(part) = part {
            casting[part].retain(|_| self.parts[part].takes_more);
            let place = casting[part].partition_point(|&own| own < column);
            casting[part].insert(place, column);
        }
        casting
    }

    /// Hands out columns to the parts in order. The last part takes whatever is left.
    pub(super) fn in_order(&self, mut columns: &[usize]) -> Casting {
        let take = |(index, need): (usize, &Need)| {
            let count = if index + 1 == self.parts.len() {
                columns.len()
            } else {
                need.least.min(columns.len())
            };
            columns.split_off(..count).unwrap_or_default().to_vec()
        };
        self.parts.iter().enumerate().map(take).collect()
    }

    pub(super) fn table(
        &self,
        sheet: &Sheet,
        casting: &Casting,
        notes: &mut Vec<String>,
    ) -> Result<Table, String> {
        let mut cast: Vec<(Kind, &Field)> = Vec::new();
        for (need, columns) in self.parts.iter().zip(casting) {
            if columns.len() < need.least || (columns.len() > need.least && !need.takes_more) {
                let least = if need.takes_more { "at least " } else { "" };
                return Err(format!(
                    "the role “{}” takes {least}{}, not {}",
                    need.name,
                    counted(need.least, "column"),
                    columns.len()
                ));
            }
            let fields = columns.iter().map(|&column| &sheet.fields[column]);
            notes.extend((!columns.is_empty()).then(|| {
                format!("As {}: {}.", need.name, some_of(fields.clone().map(|field| &field.name)))
            }));
            cast.extend(fields.map(|field| (need.kind, field)));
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
            notes.push(format!(
                "Dropped {} with missing values, leaving {}. They are at: {rows}.",
                counted(dropped.len(), "row"),
                number::grouped(kept.len() as u64)
            ));
        }
        let mut columns = Vec::new();
        for &(kind, field) in &cast {
            let values = kept
                .iter()
                .map(|&row| field.values[row])
                .map(|value| if value.is_finite() { value } else { f64::NAN });
            let mut column = Column { name: field.name.clone(), values: values.collect() };
            if field.is_text() {
                columns.extend(encode(column, &field.levels, kind, notes)?);
                continue;
            }
            // Both bounds must move together, so each is judged with the other.
            let peers = cast
                .iter()
                .filter(|own| (kind == Kind::Bound && own.0 == kind) || std::ptr::eq(own.1, field));
            if matches!(kind, Kind::Predictor | Kind::Bound) && field.name != "exposure" {
                centre(&mut column, peers.flat_map(|own| own.1.present()), notes);
            }
            columns.push(column);
        }
        Ok(Table { columns })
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
    notes: &mut Vec<String>,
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
        notes.push(format!(
            "“{name}” is coded {}.",
            some_of(levels.iter().enumerate().map(|(code, level)| format!("{level} = {code}")))
        ));
        return Ok(vec![column]);
    }
    let present = Vec::from_iter((0..levels.len()).filter(|&code| values.contains(&(code as f64))));
    if present.len() < 2 {
        return Err(format!(
            "column “{name}” is constant, so its effect cannot be told from the intercept"
        ));
    }
    notes.push(format!(
        "“{name}” becomes {}, against “{}”.",
        counted(present.len() - 1, "indicator"),
        levels[present[0]]
    ));
    Ok(present[1..]
        .iter()
        .map(|&level| indicator(format!("{name}={}", levels[level]), &|code| code == level))
        .collect())
}

/// Moves a regression's column that is far from 0, which changes only the intercept.
fn centre(column: &mut Column, values: impl Iterator<Item = f64>, notes: &mut Vec<String>) {
    let finite = values.filter(|value| value.is_finite());
    let [low, high] =
        finite.fold([f64::MAX, f64::MIN], |[low, high], value| [low.min(value), high.max(value)]);
    if high > low && low.abs().min(high.abs()) > FAR * (high - low) {
        let origin = number::rounded(low.midpoint(high), (high - low) / 2.0);
        column.values.iter_mut().for_each(|value| *value -= origin);
        notes.push(format!(
            "“{}” is measured from {}, to keep its digits. Only the intercept changes.",
            column.name,
            number::plain(origin)
        ));
    }
}
