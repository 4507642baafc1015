//! A lab's own pictures of a chain's state.

use super::chains::Checkpoint;
use crate::{
    engine::Refusal,
    experiment::Trial,
    plot::figure::{Figure, Series},
};
use serde::{Deserialize, Serialize};

/// Asks for pictures of the first chain around one step.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Snapshot {
    pub trial: Trial,
    pub series: Series,
    pub from: Checkpoint,
    pub iteration: usize,
    pub step: usize,
}

/// Each picture's title, and its figure before and after the step.
pub type Snapshots = Vec<(String, [Figure; 2])>;

impl Snapshot {
    pub fn take(&self) -> Result<Snapshots, Refusal> {
        let sampler = self.trial.build()?;
        let mut chain = sampler.resume(&self.from.saved);
        (self.from.iteration..self.iteration).for_each(|_| chain.iterate());
        (0..self.step).for_each(|step| chain.take_step(step));
        let before = chain.pictures(self.series);
        chain.take_step(self.step);
        let pairs = before.into_iter().zip(chain.pictures(self.series));
        Ok(pairs.map(|((title, before), (_, after))| (title.into(), [before, after])).collect())
    }
}
