//! Roles that only a file has. Reading them makes the lab's own columns.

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

/// Together they take the place of a binary response.
pub const BINOMIAL: [ColumnRole; 3] = [ColumnRole::SUCCESSES, ColumnRole::TRIALS, FAILURES];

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

/// The role itself, unless it stands in for another.
pub fn filled_by(role: &ColumnRole) -> ColumnRole {
    let found = ALL.into_iter().find(|(stand_in, _)| stand_in == role);
    found.map_or(role.clone(), |(_, filled)| filled)
}

impl Roles {
    /// Every role that a file's column may have: the lab's own, and those that stand in for them.
    pub fn offered(&self) -> Vec<ColumnRole> {
        let mut offered = Vec::from_iter(self.slots.iter().map(|slot| slot.role.clone()));
        for (stand_in, filled) in ALL {
            if self.has(&filled) {
                offered.push(stand_in);
            }
        }
        if self.takes_binomial() {
            offered.extend(BINOMIAL);
        }
        if self.takes_frequencies {
            offered.push(FREQUENCY);
        }
        offered
    }

    pub(super) fn takes_binomial(&self) -> bool {
        self.has(&ColumnRole::RESPONSE)
    }

    /// Whether it is one of the lab's own.
    pub(super) fn has(&self, role: &ColumnRole) -> bool {
        self.slots.iter().any(|slot| slot.role == *role)
    }

    /// The role that takes any number of columns.
    pub(super) fn open_role(&self) -> Option<&ColumnRole> {
        self.slots.last().filter(|slot| slot.takes_more).map(|slot| &slot.role)
    }
}
