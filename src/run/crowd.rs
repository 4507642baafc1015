//! Chains released together from the first chain's start, and moved in step. One chain cannot show
//! a rate, but a crowd can.

use crate::{
    engine::{Chain, Refusal, Sampler},
    experiment::Trial,
    plot::Point,
    random,
};
use serde::{Deserialize, Serialize};

/// Iterations in one stretch of a crowd's journey.
pub const STRETCH: usize = 24;

impl Trial {
    /// Each has its own stream, so a larger crowd begins with the members of a smaller one.
    pub fn release<'a>(&self, sampler: &'a dyn Sampler, size: usize) -> Vec<Box<dyn Chain + 'a>> {
        let lead = self.start(sampler, 0);
        let streams = random::streams(self.schedule.seed, &format!("cloud of {}", self.sampler.id));
        streams.take(size).map(|rng| lead.fork(rng)).collect()
    }
}

#[derive(Serialize, Deserialize)]
pub struct CrowdRequest {
    pub trial: Trial,
    pub plane: usize,
    pub size: usize,
    pub quantity: String,
    /// The target's quantiles, at evenly spaced levels.
    pub target: Vec<f64>,
    /// The `ends` of the stretch before, or none to release the crowd.
    pub from: Vec<Vec<u8>>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Stretch {
    /// After k steps, `positions[k]` holds x and y of each member in turn.
    #[serde(with = "crate::data::bulk")]
    positions: Vec<Vec<f64>>,
    /// The first iteration of the stretch after which the crowd cannot be told from the target.
    pub arrival: Option<usize>,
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
        let column =
            sampler.properties().quantities().iter().position(|own| own.id == self.quantity);
        let mut chains = match &self.from[..] {
            [] => self.trial.release(sampler.as_ref(), self.size),
            saved => saved.iter().map(|saved| sampler.resume(saved)).collect(),
        };
        let locate = |chains: &[Box<dyn Chain + '_>]| {
            chains.iter().flat_map(|chain| chain.locate(self.plane)).collect()
        };
        let (mut positions, mut arrival, mut draw) = (vec![locate(&chains)], None, Vec::new());
        for iteration in 1..=STRETCH {
            for step in 0..sampler.step_count() {
                chains.iter_mut().for_each(|chain| chain.take_step(step));
                positions.push(locate(&chains));
            }
            if let (None, Some(column)) = (arrival, column) {
                let values = chains.iter().map(|chain| {
                    chain.record(&mut draw);
                    draw[column]
                });
                arrival = has_arrived(values.collect(), &self.target).then_some(iteration);
            }
        }
        Ok(Stretch { positions, arrival, ends: chains.iter().map(|chain| chain.save()).collect() })
    }
}

/// Kolmogorov's test at the 1 % level, on the target's quantiles. A level may fall anywhere within a tie.
fn has_arrived(mut values: Vec<f64>, target: &[f64]) -> bool {
    values.sort_by(f64::total_cmp);
    let (size, noise) = (values.len() as f64, 1.63 / (values.len() as f64).sqrt());
    let is_matched = |(index, quantile): (usize, &f64)| {
        let level = (index + 1) as f64 / (target.len() + 1) as f64;
        let below = values.partition_point(|value| value < quantile) as f64 / size;
        let up_to = values.partition_point(|value| value <= quantile) as f64 / size;
        (below - noise..=up_to + noise).contains(&level)
    };
    !target.is_empty() && target.iter().enumerate().all(is_matched)
}

/// The largest crowd that a third of one core can keep moving at `pace` iterations a second, where
/// one iteration of every sampler takes `seconds`. It may be none.
pub fn affordable_size(seconds: f64, pace: f64) -> usize {
    [200, 100, 50, 25]
        .into_iter()
        .find(|&size| size as f64 * seconds * pace < 1.0 / 3.0)
        .unwrap_or(0)
}
