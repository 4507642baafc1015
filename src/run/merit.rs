//! Which of the racing samplers to draw the results with. Short runs decide, with no clock and with
//! a seed of their own, so that every device and every length of run has the same one.

use crate::experiment::{Schedule, Trial};
use serde::{Deserialize, Serialize};

/// About a second in a browser, for each chain.
const WORK: usize = 40_000_000;
const FEWEST_DRAWS: usize = 50;
const MOST_DRAWS: usize = 500;

/// From the worst to the best.
#[derive(Clone, Copy, Debug, PartialEq, PartialOrd, Serialize, Deserialize)]
pub enum Merit {
    Refused,
    Biased,
    Troubled,
    /// The least ESS of any quantity, for each unit of work.
    Sound(f64),
}

impl Merit {
    /// The place of the first of the best.
    pub fn best(merits: &[Self]) -> usize {
        (0..merits.len())
            .fold(0, |best, place| if merits[place] > merits[best] { place } else { best })
    }
}

impl Trial {
    /// It depends on the posterior and the sampler alone.
    pub fn merit(&self) -> Merit {
        let (Ok(sampler), Ok(work)) = (self.build(), self.posterior.work(&self.sampler)) else {
            return Merit::Refused;
        };
        if sampler.properties().is_biased() {
            return Merit::Biased;
        }
        let draws = (WORK / work.max(1)).clamp(FEWEST_DRAWS, MOST_DRAWS);
        let usual = Schedule::default();
        let schedule = Schedule { draws, warmup: usual.warmup.min(draws), chains: 2, ..usual };
        let run = Self { schedule, ..self.clone() }.run(sampler.as_ref());
        if run.overflow().is_some() || run.trouble().is_some() {
            return Merit::Troubled;
        }
        let least_ess = run.slowest().and_then(|(_, ess)| ess.ok()).map_or(0.0, |ess| ess.value);
        Merit::Sound(least_ess / (draws as f64 * work.max(1) as f64))
    }
}
