//! Why a run takes no place in a ranking, of samplers or of a knob's values.

use serde::{Deserialize, Serialize};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Doubt {
    /// By the check, or in theory. Speed towards a wrong answer is no win.
    OffTarget,
    NotConverged,
}

impl Doubt {
    pub fn of(is_off_target: bool, has_converged: bool) -> Option<Self> {
        match (is_off_target, has_converged) {
            (true, _) => Some(Self::OffTarget),
            (false, false) => Some(Self::NotConverged),
            (false, true) => None,
        }
    }

    /// It stands before any figure from such a run.
    pub fn mark(self) -> &'static str {
        match self {
            Self::OffTarget => "†",
            Self::NotConverged => "≈",
        }
    }

    pub fn text(self) -> &'static str {
        match self {
            Self::OffTarget => "off target",
            Self::NotConverged => "not converged",
        }
    }
}
