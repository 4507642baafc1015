//! Chains released together from one start, and moved in step. One chain cannot show
//! a rate, but a crowd can.

use crate::{
    engine::{Chain, Refusal, Sampler, spread::Spread},
    experiment::Trial,
    plot::Point,
    random,
};
use serde::{Deserialize, Serialize};

/// Iterations in one stretch of a crowd's journey.
pub const STRETCH: usize = 24;

/// At about 5 ns a unit, a third of one core does this in each iteration at the playback's top pace.
const AFFORDABLE_WORK: usize = 2_800_000;

impl Trial {
    /// Every sampler's crowd has the same start and the same streams, so only the sampler differs.
    /// A larger crowd begins with the members of a smaller one.
    pub fn release<'a>(&self, sampler: &'a dyn Sampler, size: usize) -> Vec<Box<dyn Chain + 'a>> {
        let start = self.common_start(sampler, 0);
        random::streams(self.schedule.seed, "crowd").take(size).map(|rng| start.fork(rng)).collect()
    }

    /// The chain whose steps are drawn over the crowd. It is the run's first, unless that starts elsewhere.
    pub fn lead<'a>(&self, sampler: &'a dyn Sampler, plane: usize) -> Box<dyn Chain + 'a> {
        let (first, common) = (self.start(sampler, 0), self.common_start(sampler, 0));
        if first.locate(plane) == common.locate(plane) { first } else { common }
    }
}

#[derive(Serialize, Deserialize)]
pub struct CrowdRequest {
    pub trial: Trial,
    pub plane: usize,
    pub size: usize,
    pub target: Spread,
    /// The `ends` of the stretch before, or none to release the crowd.
    pub from: Vec<Vec<u8>>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Stretch {
    /// After k steps, `positions[k]` holds x and y of each member in turn.
    #[serde(with = "crate::data::bulk")]
    positions: Vec<Vec<f64>>,
    /// From the posterior, after each iteration.
    pub distances: Vec<f64>,
    pub ends: Vec<Vec<u8>>,
}

impl Stretch {
    /// The members, `step` steps into an iteration of the stretch.
    pub fn at(&self, iteration: usize, step: usize) -> &[Point] {
        let steps = (self.positions.len() - 1) / STRETCH;
        self.positions[iteration * steps + step.min(steps)].as_chunks().0
    }
}

impl CrowdRequest {
    pub fn advance(&self) -> Result<Stretch, Refusal> {
        let sampler = self.trial.build()?;
        let mut chains = match &self.from[..] {
            [] => self.trial.release(sampler.as_ref(), self.size),
            saved => saved.iter().map(|saved| sampler.resume(saved)).collect(),
        };
        let locate = |chains: &[Box<dyn Chain + '_>]| {
            Vec::from_iter(chains.iter().flat_map(|chain| chain.locate(self.plane)))
        };
        let (mut positions, mut distances) = (vec![locate(&chains)], Vec::new());
        for _ in 0..STRETCH {
            for step in 0..sampler.step_count() {
                chains.iter_mut().for_each(|chain| chain.take_step(step));
                positions.push(locate(&chains));
            }
            distances.push(self.target.distance(positions[positions.len() - 1].as_chunks().0));
        }
        Ok(Stretch {
            positions,
            distances,
            ends: chains.iter().map(|chain| chain.save()).collect(),
        })
    }
}

/// The largest crowd that can be kept moving, if an iteration of every sampler takes `work`. It may be none.
pub fn affordable_size(work: usize) -> usize {
    [200, 100, 50, 25].into_iter().find(|&size| work <= AFFORDABLE_WORK / size).unwrap_or(0)
}
