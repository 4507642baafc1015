//! Roles that only a file has. Reading them makes the lab's own columns.

use super::binomial;
use crate::data::{ColumnRole, Kind, Roles};

pub const VARIANCE: ColumnRole = ColumnRole::new("variance", Kind::Positive);
pub const PRECISION: ColumnRole = ColumnRole::new("precision", Kind::Positive);
pub const FAILURES: ColumnRole = ColumnRole::new("failures", Kind::Count);
pub const TIME: ColumnRole = ColumnRole::new("time", Kind::Number);
/// Flags that say whether a time is the event's, or only a lower bound on it.
pub const EVENT: ColumnRole = ColumnRole::new("event", Kind::Category);
pub const CENSORED: ColumnRole = ColumnRole::new("censored", Kind::Category);
/// Says that a time is only an upper bound, as at a limit of detection.
pub const LEFT_CENSORED: ColumnRole = ColumnRole::new("left censored", Kind::Category);
pub const FLAGS: [ColumnRole; 3] = [EVENT, CENSORED, LEFT_CENSORED];
/// How many times a row is repeated.
pub const FREQUENCY: ColumnRole = ColumnRole::new("frequency", Kind::Count);

/// Each with the role that it fills.
const ALL: [(ColumnRole, ColumnRole); 7] = [
    (PRECISION, ColumnRole::STANDARD_ERROR),
    (VARIANCE, ColumnRole::STANDARD_ERROR),
    (FAILURES, ColumnRole::TRIALS),
    (TIME, ColumnRole::LOWER_BOUND),
    (EVENT, ColumnRole::UPPER_BOUND),
    (CENSORED, ColumnRole::UPPER_BOUND),
    (LEFT_CENSORED, ColumnRole::UPPER_BOUND),
];

pub fn of(roles: &Roles) -> impl Iterator<Item = ColumnRole> {
    let is_wanted = |(_, role): &(_, ColumnRole)| roles.slots.iter().any(|slot| slot.role == *role);
    ALL.into_iter()
        .filter(is_wanted)
        .map(|own| own.0)
        .chain(binomial::ROLES.into_iter().filter(|_| binomial::is_offered(roles)))
        .chain(roles.takes_frequencies.then_some(FREQUENCY))
}

/// The role itself, unless it stands in for another.
pub fn filled_by(role: &ColumnRole) -> ColumnRole {
    ALL.into_iter().find(|own| own.0 == *role).map_or(role.clone(), |own| own.1)
}
