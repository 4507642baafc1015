//! Frequency tables, where a row stands for several.

use super::{
    assignment::{Assignment, Part},
    casting::Casting,
    stand_ins::FREQUENCY,
    vocabulary::is_clock,
};
use crate::import::words::Words;
use std::collections::HashSet;

const NAMES: Words = Words("freq, frequency, frequencies");
const COUNTS: Words = Words("count, counts, n, n obs, num obs");
/// These may as well be measurements.
const LOOSER: Words =
    Words("weight, weights, wt, w, f, number, num, cases, total, people, subjects, patients");

/// The column that says how many each row stands for, if its name and the table's shape agree.
pub fn find_frequency(casting: &Casting, usable: &[usize], said: &Assignment) -> Option<Part> {
    let needed: usize = casting.roles.slots.iter().map(|slot| slot.least).sum();
    if said.column(&FREQUENCY).is_some() || usable.len() <= needed {
        return None;
    }
    // Among successes and trials, a count is most likely one of those.
    let has_counts = casting.roles.slots.iter().any(|slot| slot.role.kind == FREQUENCY.kind);
    let is_it = |&column: &usize| match casting.name(column) {
        _ if said.role_of(column).is_some() || !may_count(casting, column) => false,
        name if NAMES.occur_in(name) => are_distinct(casting, usable, column),
        name if COUNTS.has(name) || LOOSER.has(name) => {
            !has_counts && is_tabulated(casting, usable, column)
        }
        _ => false,
    };
    Some(Part { role: FREQUENCY, column: usable.iter().copied().find(is_it)? })
}

pub fn doubt_frequency(casting: &mut Casting, assignment: &Assignment, column: usize) {
    let role = casting.roles.open_role().cloned();
    let action =
        role.as_ref().map_or("Leave it out".into(), |role| format!("Take it as a {}", role.name));
    let text = format!(
        "“{}” looks like a frequency, so each row is repeated that many times.",
        casting.name(column)
    );
    casting.warn(text, action, &assignment.clone().with(casting.roles, column, role));
}

pub fn doubt_unused_frequency(casting: &mut Casting, assignment: &Assignment, said: &Assignment) {
    let (Some(role), None) = (casting.roles.open_role(), assignment.column(&FREQUENCY)) else {
        return;
    };
    let used = Vec::from_iter(assignment.parts.iter().map(|part| part.column));
    let has_counts = assignment.parts.iter().any(|part| part.role.kind == FREQUENCY.kind);
    let could_be = |&column: &usize| {
        let name = casting.name(column);
        let is_named = NAMES.occur_in(name) || COUNTS.has(name);
        let instead = || assignment.clone().with(casting.roles, column, Some(FREQUENCY));
        said.role_of(column).is_none()
            && !has_counts
            && may_count(casting, column)
            && instead().lacks(casting.roles).is_none()
            && (is_named || (used.len() > 2 && is_tabulated(casting, &used, column)))
    };
    if let Some(column) = assignment.columns(role).find(could_be) {
        casting.warn(
            format!(
                "“{}” is taken as a {}, but may say how many each row stands for.",
                casting.name(column),
                role.name
            ),
            "Take it as the frequency".into(),
            &assignment.clone().with(casting.roles, column, Some(FREQUENCY)),
        );
    }
}

fn may_count(casting: &Casting, column: usize) -> bool {
    let field = casting.field(column);
    casting.roles.takes_frequencies
        && field.is_whole()
        && field.values.iter().all(|&value| value >= 0.0)
        && !field.is_flag()
        && !is_clock(field)
}

/// Whether no two rows agree in all the other columns.
fn are_distinct(casting: &Casting, columns: &[usize], counted: usize) -> bool {
    let others =
        || columns.iter().filter(|&&column| column != counted).map(|&column| casting.field(column));
    let mut seen = HashSet::new();
    (0..casting.sheet.rows.len())
        .all(|row| seen.insert(Vec::from_iter(others().map(|field| field.values[row].to_bits()))))
}

/// Whether the other columns list each combination of a few values once, or one column its values in order.
pub fn is_tabulated(casting: &Casting, columns: &[usize], counted: usize) -> bool {
    let others =
        columns.iter().filter(|&&column| column != counted).map(|&column| casting.field(column));
    let rows = casting.sheet.rows.len();
    let is_listing = || match Vec::from_iter(others.clone())[..] {
        [only] => only.values.is_sorted(),
        ref all => {
            all.iter().map(|field| field.distinct() as f64).product::<f64>() <= 3.0 * rows as f64
                && all.iter().all(|field| 5 * field.distinct() <= 4 * rows)
        }
    };
    rows >= 4 && are_distinct(casting, columns, counted) && is_listing()
}
