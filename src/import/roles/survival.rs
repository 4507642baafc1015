//! Times with a flag, as survival data come, and what tells them from pairs of bounds.

use super::{
    assignment::{Assignment, Part},
    casting::Casting,
    flags::{events, is_named_as_flag, meaning, role_of_flag},
    stand_ins::{CENSORED, EVENT, TIME},
    vocabulary::{Fit, fit},
};
use crate::{data::ColumnRole, import::sheet::Field};
use std::cmp::Reverse;

/// In order in every row, and equal or open in some.
fn look_like_bounds(lower: &Field, upper: &Field) -> bool {
    let rows = || lower.values.iter().zip(&upper.values);
    !rows().any(|(low, high)| low > high)
        && lower.is_flag() == upper.is_flag()
        && rows().any(|(low, high)| low == high || !(high - low).is_finite())
}

/// A time and its flag, if the lab takes bounds and the file has none.
pub fn find_times(casting: &Casting, free: &[usize], said: &Assignment) -> Vec<Part> {
    let field = |column: usize| casting.field(column);
    let bounds = [ColumnRole::LOWER_BOUND, ColumnRole::UPPER_BOUND];
    let [has_time, has_flag] = bounds.each_ref().map(|role| said.filling(role).count() > 0);
    let numeric = Vec::from_iter(free.iter().copied().filter(|&column| !field(column).is_text()));
    let first_two = numeric.first_chunk().map(|two: &[usize; 2]| two.map(field));
    let has_names = free.iter().any(|&column| fit(&TIME, field(column)) >= Fit::Likely)
        && free.iter().any(|&column| is_named_as_flag(field(column)));
    let has_bounds = bounds.iter().any(|role| said.column(role).is_some())
        || bounds
            .iter()
            .all(|role| free.iter().any(|&column| fit(role, field(column)) >= Fit::Likely))
        || (!has_time
            && !has_flag
            && !has_names
            && first_two.is_some_and(|[a, b]| look_like_bounds(a, b)));
    if !casting.roles.offered().contains(&TIME) || has_bounds {
        return Vec::new();
    }
    let could_be_bounds = !has_time
        && first_two.is_some_and(|[a, b]| {
            a.is_flag() == b.is_flag()
                && !a.values.iter().zip(&b.values).any(|(low, high)| low > high)
        });
    let flags = free.iter().copied().filter(|_| !has_flag);
    let named = flags.clone().filter(|&column| is_named_as_flag(field(column)));
    let flag = named.min_by_key(|&column| {
        (events(field(column), &EVENT).is_err(), meaning(casting.name(column)).is_none())
    });
    let flag =
        flag.or_else(|| flags.clone().find(|&column| field(column).is_flag() && !could_be_bounds));
    let times = numeric.into_iter().filter(|&column| Some(column) != flag && !has_time);
    let time = times.min_by_key(|&column| Reverse(fit(&TIME, field(column))));
    let mut parts = Vec::new();
    if (has_time || time.is_some()) && (has_flag || flag.is_some()) {
        if let Some(column) = time {
            parts.push(Part { role: TIME, column });
        }
        if let Some(column) = flag {
            parts.push(Part { role: role_of_flag(field(column)), column });
        }
    }
    parts
}

/// Whether the values leave no doubt of the two columns that are taken as bounds.
pub fn are_bounds(casting: &Casting, assignment: &Assignment, usable: &[usize]) -> bool {
    let bounds =
        [ColumnRole::LOWER_BOUND, ColumnRole::UPPER_BOUND].map(|role| assignment.column(&role));
    let [Some(lower), Some(upper)] = bounds else { return true };
    usable.len() == 2 || look_like_bounds(casting.field(lower), casting.field(upper))
}

pub fn doubt_flag(casting: &mut Casting, assignment: &Assignment, column: usize, usable: &[usize]) {
    let fields = &casting.sheet.fields;
    let flag = &fields[column];
    let is_rival = |&other: &usize| {
        other != column
            && (is_named_as_flag(&fields[other])
                || (fields[other].is_flag() && !is_named_as_flag(flag)))
    };
    if let Some(rival) = usable.iter().copied().find(is_rival) {
        let instead = assignment.swapped(column, rival).with(
            casting.roles,
            rival,
            Some(role_of_flag(&fields[rival])),
        );
        let text = format!(
            "“{}” as the flag is a guess: “{}” would serve as well.",
            flag.name,
            casting.name(rival)
        );
        casting.warn(text, format!("Take “{}” as the flag", casting.name(rival)), &instead);
    }
    if meaning(&flag.name).is_none()
        && role_of_flag(flag) == EVENT
        && (flag.is_flag() || !flag.is_text())
        && events(flag, &EVENT).is_ok()
    {
        let set = if flag.is_text() {
            "yes"
        } else if flag.is_flag() {
            "1"
        } else {
            "2"
        };
        casting.warn(
            format!("“{}” looks like a flag, not a bound. A {set} is taken to mark an event, and the other times to be right-censored.", flag.name),
            format!("Take {set} to mean censored"),
            &assignment.clone().with(casting.roles, column, Some(CENSORED)),
        );
    }
}

/// Warns if bounds are in use, although a column looks like a time's flag.
pub fn doubt_unused_flag(casting: &mut Casting, assignment: &Assignment, said: &Assignment) {
    let bounds =
        [ColumnRole::LOWER_BOUND, ColumnRole::UPPER_BOUND].map(|role| assignment.column(&role));
    let [Some(lower), Some(upper)] = bounds else { return };
    let field = |column: usize| casting.field(column);
    let is_flag = |column: usize| field(column).is_flag() || is_named_as_flag(field(column));

    let (flag, time) = match (is_flag(lower), is_flag(upper)) {
        (true, false) => (Some(lower), upper),
        (false, true) => (Some(upper), lower),
        _ if look_like_bounds(field(lower), field(upper)) => return,
        _ => (
            assignment
                .columns(&ColumnRole::COVARIATE)
                .find(|&column| is_named_as_flag(field(column))),
            upper,
        ),
    };
    let is_open = |column: usize| field(column).values.iter().any(|value| !value.is_finite());
    let Some(flag) = flag.filter(|&column| said.role_of(column).is_none() && !is_open(column))
    else {
        return;
    };
    let instead = assignment.clone().with(casting.roles, time, Some(TIME));
    casting.warn(
        format!(
            "“{}” looks like the flag of a censored time, but is not taken as one.",
            casting.name(flag)
        ),
        format!("Take it as the flag of “{}”", casting.name(time)),
        &instead.with(casting.roles, flag, Some(role_of_flag(field(flag)))),
    );
}
