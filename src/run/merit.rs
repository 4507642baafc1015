//! Which of the racing samplers to draw the results with. Short runs decide, with no clock and with
//! a seed of their own, so that every device and every length of run has the same one.

use super::chains::Run;
use crate::{
    diagnostics::{Undefined, summary::ess_bulk},
    engine::{Quantity, Role},
    experiment::{Schedule, Trial},
};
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
        Merit::Sound(run.least_ess() / (draws as f64 * work.max(1) as f64))
    }
}

impl Run {
    /// 0 if no quantity has one.
    fn least_ess(&self) -> f64 {
        let ess_of = |(column, quantity): (usize, &Quantity)| match ess_bulk(&self.kept_at(column))
        {
            _ if !quantity.has_posterior() => None,
            Ok(ess) => Some(ess.value),
            // A label may be certain, and a function may be flat.
            Err(_) if quantity.is_whole => None,
            Err(Undefined::Constant | Undefined::NotFinite) if quantity.role == Role::Derived => {
                None
            }
            Err(_) => Some(0.0),
        };
        self.quantities.iter().enumerate().filter_map(ess_of).reduce(f64::min).unwrap_or(0.0)
    }
}
