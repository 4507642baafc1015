//! Times with a flag, as survival data come, and what tells them from pairs of bounds.

use super::{
    Assignment, Casting,
    stand_ins::{CENSORED, EVENT, LEFT_CENSORED, TIME},
    vocabulary::{Fit, fit},
};
use crate::{
    data::ColumnRole,
    import::{sheet::Field, some_of, words::Words},
};
use std::cmp::Reverse;

/// As a flag's name, or as its text.
const EVENTS: Words = Words(
    "event, events, dead, died, death, deceased, failed, failure, fail, observed, uncensored, exact, relapse, relapsed",
);
const NO_EVENTS: Words = Words("censored, cnsr, alive, survived, suspended, running, lost");
const FROM_THE_LEFT: Words = Words("left, below, nondetect, non detect, bdl");
/// Programs differ on what 1 means under these.
const UNCLEAR: Words = Words("status, fustat, delta, cens, censor, censoring, indicator, flag");

/// Whether each row's time is an event's. The flag is 0 and 1, R's 1 and 2, yes and no, or words.
pub fn events(flag: &Field, role: &ColumnRole) -> Result<Vec<bool>, String> {
    let is_event = |is_set: bool| is_set == (*role == EVENT);
    let meanings = if flag.is_text() {
        let spelt = || match Vec::from_iter(
            flag.levels.iter().map(|level| meaning(level).or((level == "C").then_some(false))),
        )[..]
        {
            [Some(one), None] => Some(vec![one, !one]),
            [None, Some(other)] => Some(vec![!other, other]),
            ref all => all.iter().copied().collect(),
        };
        flag.truths().map(|truths| truths.into_iter().map(is_event).collect()).or_else(spelt)
    } else if flag.is_flag() {
        Some([false, true].map(is_event).to_vec())
    } else {
        let is_from_one = flag.present().all(|value| value == 1.0 || value == 2.0);
        is_from_one.then(|| [false, false, true].map(is_event).to_vec())
    };
    let meanings: Vec<bool> = meanings.ok_or_else(|| {
        let mut found = Vec::from_iter((0..flag.values.len().min(1_000)).map(|row| flag.text(row)));
        found.sort();
        found.dedup();
        format!("column “{}” must say whether each time is an event’s, as 0 and 1 or yes and no, and has: {}", flag.name, some_of(found))
    })?;
    Ok(flag.values.iter().map(|&code| meanings[code as usize]).collect())
}

fn meaning(text: &str) -> Option<bool> {
    let is_event = EVENTS.occur_in(text);
    let is_negated = Words("not, no, non, free").occur_in(text);
    (is_event != NO_EVENTS.occur_in(text)).then_some(is_event != is_negated)
}

fn is_named_as_flag(field: &Field) -> bool {
    let is_spelt = field.levels.iter().any(|level| meaning(level).is_some());
    let is_named = meaning(&field.name).is_some()
        || UNCLEAR.occur_in(&field.name)
        || (FROM_THE_LEFT.occur_in(&field.name) && field.is_flag());
    // One with a third value is still the flag, so that its values are reported.
    (is_named || is_spelt) && (field.is_whole() || field.is_text()) && field.distinct() <= 4
}

fn role_of_flag(field: &Field) -> ColumnRole {
    match meaning(&field.name) {
        _ if FROM_THE_LEFT.occur_in(&field.name) => LEFT_CENSORED,
        Some(false) => CENSORED,
        _ => EVENT,
    }
}

/// In order in every row, and equal or open in some.
fn look_like_bounds(lower: &Field, upper: &Field) -> bool {
    let rows = || lower.values.iter().zip(&upper.values);
    !rows().any(|(low, high)| low > high)
        && lower.is_flag() == upper.is_flag()
        && rows().any(|(low, high)| low == high || !(high - low).is_finite())
}

impl Casting<'_> {
    /// A time and its flag, if the lab takes bounds and the file has none.
    pub(super) fn find_times(&self, free: &[usize], said: &Assignment) -> Vec<(ColumnRole, usize)> {
        let field = |column: usize| &self.sheet.fields[column];
        let bounds = [ColumnRole::LOWER_BOUND, ColumnRole::UPPER_BOUND];
        let [has_time, has_flag] = bounds.each_ref().map(|role| said.filling(role).count() > 0);
        let numeric = Vec::from_iter(free.iter().copied().filter(|&own| !field(own).is_text()));
        let first_two = numeric.first_chunk().map(|two: &[usize; 2]| two.map(field));
        let has_names = free.iter().any(|&own| fit(&TIME, field(own)) >= Fit::Likely)
            && free.iter().any(|&own| is_named_as_flag(field(own)));
        let has_bounds = bounds.iter().any(|role| said.column(role).is_some())
            || bounds
                .iter()
                .all(|role| free.iter().any(|&own| fit(role, field(own)) >= Fit::Likely))
            || (!has_time
                && !has_flag
                && !has_names
                && first_two.is_some_and(|[a, b]| look_like_bounds(a, b)));
        if !self.roles.offered().contains(&TIME) || has_bounds {
            return Vec::new();
        }
        let could_be_bounds = !has_time
            && first_two.is_some_and(|[a, b]| {
                a.is_flag() == b.is_flag()
                    && !a.values.iter().zip(&b.values).any(|(low, high)| low > high)
            });
        let flags = free.iter().copied().filter(|_| !has_flag);
        let named = flags.clone().filter(|&own| is_named_as_flag(field(own)));
        let flag = named.min_by_key(|&own| {
            (events(field(own), &EVENT).is_err(), meaning(self.name(own)).is_none())
        });
        let flag =
            flag.or_else(|| flags.clone().find(|&own| field(own).is_flag() && !could_be_bounds));
        let times = numeric.into_iter().filter(|&own| Some(own) != flag && !has_time);
        let time = times.min_by_key(|&own| Reverse(fit(&TIME, field(own))));
        match (has_time || time.is_some()) && (has_flag || flag.is_some()) {
            true => Vec::from_iter(
                [time.map(|own| (TIME, own)), flag.map(|own| (role_of_flag(field(own)), own))]
                    .into_iter()
                    .flatten(),
            ),
            false => Vec::new(),
        }
    }

    /// Whether the values leave no doubt of the two columns that are taken as bounds.
    pub(super) fn are_bounds(&self, assignment: &Assignment, usable: &[usize]) -> bool {
        let bounds =
            [ColumnRole::LOWER_BOUND, ColumnRole::UPPER_BOUND].map(|role| assignment.column(&role));
        let [Some(lower), Some(upper)] = bounds else { return true };
        usable.len() == 2 || look_like_bounds(&self.sheet.fields[lower], &self.sheet.fields[upper])
    }

    pub(super) fn doubt_flag(&mut self, assignment: &Assignment, column: usize, usable: &[usize]) {
        let fields = &self.sheet.fields;
        let flag = &fields[column];
        let is_rival = |&own: &usize| {
            own != column
                && (is_named_as_flag(&fields[own])
                    || (fields[own].is_flag() && !is_named_as_flag(flag)))
        };
        if let Some(rival) = usable.iter().copied().find(is_rival) {
            let instead = assignment.swapped(column, rival).with(
                self.roles,
                rival,
                Some(role_of_flag(&fields[rival])),
            );
            let text = format!(
                "“{}” as the flag is a guess: “{}” would serve as well.",
                flag.name,
                self.name(rival)
            );
            self.warn(text, format!("Take “{}” as the flag", self.name(rival)), &instead);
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
            self.warn(
                format!("“{}” looks like a flag, not a bound. A {set} is taken to mark an event, and the other times to be right-censored.", flag.name),
                format!("Take {set} to mean censored"),
                &assignment.clone().with(self.roles, column, Some(CENSORED)),
            );
        }
    }

    /// Warns if bounds are in use, although a column looks like a time's flag.
    pub(super) fn doubt_unused_flag(&mut self, assignment: &Assignment, said: &Assignment) {
        let bounds =
            [ColumnRole::LOWER_BOUND, ColumnRole::UPPER_BOUND].map(|role| assignment.column(&role));
        let [Some(lower), Some(upper)] = bounds else { return };
        let field = |column: usize| &self.sheet.fields[column];
        let is_flag = |column: usize| field(column).is_flag() || is_named_as_flag(field(column));

        let (flag, time) = match (is_flag(lower), is_flag(upper)) {
            (true, false) => (Some(lower), upper),
            (false, true) => (Some(upper), lower),
            _ if look_like_bounds(field(lower), field(upper)) => return,
            _ => (
                assignment
                    .columns(&ColumnRole::COVARIATE)
                    .find(|&own| is_named_as_flag(field(own))),
                upper,
            ),
        };
        let is_open = |column: usize| field(column).values.iter().any(|value| !value.is_finite());
        let Some(flag) = flag.filter(|&own| said.role_of(own).is_none() && !is_open(own)) else {
            return;
        };
        let instead = assignment.clone().with(self.roles, time, Some(TIME));
        self.warn(
            format!(
                "“{}” looks like the flag of a censored time, but is not taken as one.",
                self.name(flag)
            ),
            format!("Take it as the flag of “{}”", self.name(time)),
            &instead.with(self.roles, flag, Some(role_of_flag(field(flag)))),
        );
    }
}
