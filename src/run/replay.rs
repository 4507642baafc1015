//! Goes over a few iterations of the first chain again, step by step, for the plane.

use super::chains::Checkpoint;
use crate::{
    engine::{
        Refusal,
        guide::{Guide, Viewpoint},
    },
    experiment::Trial,
    plot::{Point, axis::Span},
    random,
};
use serde::{Deserialize, Serialize};
use std::ops::Range;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Replay {
    pub trial: Trial,
    /// At or before the first iteration wanted. Without one, it is [`Trial::lead`] that is run.
    pub from: Option<Checkpoint>,
    pub iterations: Range<usize>,
    /// Guides cost hundreds of rehearsals, so only iterations from here on get them.
    pub guided_from: usize,
    pub plane: usize,
    pub spans: [Span; 2],
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Move {
    pub from: Point,
    pub to: Point,
    pub guide: Option<Guide>,
}

/// Consecutive moves. Move number k of a chain is step k mod s of iteration k div s.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Moves {
    pub steps: usize,
    pub first: usize,
    pub moves: Vec<Move>,
}

impl Moves {
    pub fn get(&self, number: usize) -> Option<&Move> {
        self.moves.get(number.checked_sub(self.first)?)
    }
}

impl Replay {
    pub fn moves(&self) -> Result<Moves, Refusal> {
        let sampler = self.trial.build()?;
        let text = self.trial.posterior.lab.engine.planes[self.plane].clone();
        let view = Viewpoint { plane: self.plane, text, spans: self.spans };
        let mut chain = match &self.from {
            Some(from) => sampler.resume(&from.saved),
            None => self.trial.lead(sampler.as_ref(), self.plane),
        };
        let resumed_at = self.from.as_ref().map_or(0, |from| from.iteration);
        self.trial.schedule.pass(chain.as_mut(), resumed_at..self.iterations.start);

        let steps = sampler.step_count();
        let mut moves = Moves { steps, first: self.iterations.start * steps, moves: Vec::new() };
        for number in moves.first..self.iterations.end * steps {
            let (iteration, step) = (number / steps, number % steps);
            if step == 0 {
                self.trial.schedule.skip_sweeps(chain.as_mut(), iteration);
            }
            let guide = (iteration >= self.guided_from).then(|| {
                Guide::of(
                    chain.as_ref(),
                    step,
                    &view,
                    &mut random::stream(number as u64, "guide", 0),
                )
            });
            let from = chain.locate(self.plane);
            chain.take_step(step);
            let to = chain.locate(self.plane);
            if !from.iter().chain(&to).all(|x| x.is_finite()) {
                break;
            }
            moves.moves.push(Move { from, to, guide });
        }
        Ok(moves)
    }
}
