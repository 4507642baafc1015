//! What an iteration costs, told from the experiment alone. A clock would give each device, and
//! each visit, a crowd of another size and so other counts.

use super::{Posterior, SamplerChoice};
use crate::{
    engine::{Refusal, Start},
    random,
};

/// The passes over the model that a general kernel is reckoned to take.
const KERNEL_PASSES: usize = 8;
/// A few seconds in a browser.
const PILOT_WORK: usize = 200_000_000;
const LEAST_PILOT_DRAWS: usize = 300;
/// About a tenth of a second in a browser.
const FRAMING_WORK: usize = 8_000_000;
/// A frame is made only if the contours take this many times as long.
const LEAST_SAVING: usize = 4;

/// What the reference sampler can afford.
pub(super) struct Budget {
    pub pilot_draws: usize,
    /// To find the plane's axes, unless the contours themselves are quick to find.
    pub framing_draws: Option<usize>,
}

impl Posterior {
    /// Roughly how many numbers an iteration handles: each step passes over the state and the model.
    pub fn work(&self, choice: &SamplerChoice) -> Result<usize, Refusal> {
        let sampler = self.build(choice)?;
        let state =
            sampler.start(Start::towards([0.0; 2]), random::stream(0, "work", 0)).save().len()
                / size_of::<f64>();
        let cells: usize = self.table().columns.iter().map(|column| column.values.len()).sum();
        let steps = choice.steps(&self.lab);
        let passes: usize =
            steps.iter().map(|step| if step.is_general { KERNEL_PASSES } else { 1 }).sum();
        Ok((state + cells)
            .saturating_add(sampler.properties().hidden_work())
            .saturating_mul(passes))
    }

    /// The draws that the reference sampler may take to describe the posterior.
    pub fn pilot_draws(&self) -> Result<usize, Refusal> {
        Ok(self.budget()?.pilot_draws)
    }

    pub(super) fn budget(&self) -> Result<Budget, Refusal> {
        let work = self.work(&SamplerChoice::new(&self.lab.reference))?.max(1);
        let pilot_draws = self.lab.pilot_draws.min(PILOT_WORK / work).max(LEAST_PILOT_DRAWS);
        let framing = (FRAMING_WORK / work).max(LEAST_PILOT_DRAWS);
        let framing_draws = (framing <= pilot_draws / LEAST_SAVING).then_some(framing);
        Ok(Budget { pilot_draws, framing_draws })
    }
}
