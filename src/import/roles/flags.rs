//! Reads the flag that says whether a time is an event's, or was censored.

use super::stand_ins::{CENSORED, EVENT, LEFT_CENSORED};
use crate::{
    data::ColumnRole,
    import::{sheet::Field, some_of, words::Words},
};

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

/// Whether the words mean an event, if they say.
pub fn meaning(text: &str) -> Option<bool> {
    let is_event = EVENTS.occur_in(text);
    let is_negated = Words("not, no, non, free").occur_in(text);
    (is_event != NO_EVENTS.occur_in(text)).then_some(is_event != is_negated)
}

pub fn is_named_as_flag(field: &Field) -> bool {
    let is_spelt = field.levels.iter().any(|level| meaning(level).is_some());
    let is_named = meaning(&field.name).is_some()
        || UNCLEAR.occur_in(&field.name)
        || (FROM_THE_LEFT.occur_in(&field.name) && field.is_flag());
    // One with a third value is still the flag, so that its values are reported.
    (is_named || is_spelt) && (field.is_whole() || field.is_text()) && field.distinct() <= 4
}

pub fn role_of_flag(field: &Field) -> ColumnRole {
    match meaning(&field.name) {
        _ if FROM_THE_LEFT.occur_in(&field.name) => LEFT_CENSORED,
        Some(false) => CENSORED,
        _ => EVENT,
    }
}
