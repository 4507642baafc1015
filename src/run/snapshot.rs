//! A lab's own pictures of a chain's state.

use super::chains::Checkpoint;
use crate::{
    engine::{Chain, Refusal, Text},
    experiment::Trial,
    plot::figure::{Figure, Series},
};
use serde::{Deserialize, Serialize};

/// Asks for pictures of the first chain around one step.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Snapshot {
    pub trial: Trial,
    pub series: Series,
    /// With none, the chain is run from its start.
    pub from: Option<Checkpoint>,
    pub iteration: usize,
    pub step: usize,
    pub subject: Subject,
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub enum Subject {
    Pictures,
    Inset,
}

/// Each picture's title, and its figure before and after the step.
pub type Snapshots = Vec<(String, [Figure; 2])>;

impl Snapshot {
    pub fn take(&self) -> Result<Snapshots, Refusal> {
        let sampler = self.trial.build()?;
        let mut chain =
            self.trial.first_chain_at(sampler.as_ref(), self.from.as_ref(), self.iteration);
        let draw = |chain: &dyn Chain| match self.subject {
            Subject::Pictures => chain.pictures(self.series),
            Subject::Inset => Vec::from_iter(chain.inset().map(|inset| (Text::default(), inset.0))),
        };
        self.trial.schedule.skip_sweeps(chain.as_mut(), self.iteration);
        (0..self.step).for_each(|step| chain.take_step(step));
        let before = draw(chain.as_ref());
        chain.take_step(self.step);
        let pairs = before.into_iter().zip(draw(chain.as_ref()));
        Ok(pairs.map(|((title, before), (_, after))| (title.into(), [before, after])).collect())
    }
}
