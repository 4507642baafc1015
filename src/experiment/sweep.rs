//! What can be swept, and by which score.

use super::Experiment;
use crate::engine::{Knob, Study, choose};
use serde::{Deserialize, Serialize};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Score {
    Lag1,
    Ess,
    EssPerSecond,
    Rhat,
    Bias,
    MissingInformation,
}

impl Score {
    pub const ALL: [Self; 6] = [
        Self::Lag1,
        Self::Ess,
        Self::EssPerSecond,
        Self::Rhat,
        Self::Bias,
        Self::MissingInformation,
    ];

    pub fn find(id: &str) -> Result<Self, String> {
        choose("score", id, Self::ALL, |score| score.id())
    }

    pub fn id(self) -> &'static str {
        ["lag1", "ess", "ess-per-second", "rhat", "bias", "missing-information"][self as usize]
    }

    pub fn name(self) -> &'static str {
        match self {
            Self::Lag1 => "lag-1 autocorrelation",
            Self::Ess => "ESS per 1,000 draws",
            Self::EssPerSecond => "ESS per second",
            Self::Rhat => "R-hat",
            Self::Bias => "bias",
            Self::MissingInformation => "fraction of missing information",
        }
    }

    /// The name of what a cell gives as its `theory`.
    pub fn theory_name(self) -> &'static str {
        if self == Self::MissingInformation { "EM’s fraction" } else { "theory" }
    }

    /// Less is better.
    pub fn badness(self, value: f64) -> f64 {
        match self {
            Self::Ess | Self::EssPerSecond => -value,
            Self::Bias => value.abs(),
            _ => value,
        }
    }
}

/// What can be swept.
#[derive(Clone)]
pub enum Subject {
    Knob(Knob),
    Study(Study),
}

impl Subject {
    pub fn id(&self) -> &str {
        match self {
            Self::Knob(knob) => &knob.id,
            Self::Study(study) => &study.id,
        }
    }

    pub fn name(&self) -> &str {
        match self {
            Self::Knob(knob) => &knob.label,
            Self::Study(study) => &study.name,
        }
    }
}

impl Experiment {
    /// The samplers' knobs, the posterior's, and then the lab's studies.
    pub fn sweep_subjects(&self) -> Vec<Subject> {
        let mut knobs = self.knobs();
        knobs.rotate_left(self.posterior.knobs().len());
        let studies = self.lab().studies.iter().cloned().map(Subject::Study);
        knobs.into_iter().map(Subject::Knob).chain(studies).collect()
    }
}
