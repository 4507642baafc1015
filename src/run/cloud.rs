//! Many chains released from one point, and how soon they become the target.

use crate::{
    engine::Refusal,
    experiment::{SamplerChoice, Schedule, Trial},
    math::{marginal::Marginal, sorted::Sorted},
    plot::Point,
};
use serde::{Deserialize, Serialize};

pub const CHAINS: usize = 1_000;
pub const ITERATIONS: usize = 30;

/// A distance that a cloud drawn from the target itself stays under 95 times in 100.
pub fn noise_floor() -> f64 {
    1.358 / (CHAINS as f64).sqrt()
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct CloudRequest {
    pub trial: Trial,
    pub plane: usize,
    pub quantity: String,
    pub exact: Option<Marginal>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Cloud {
    /// `positions[k][chain]`: where the chains are after k steps.
    pub positions: Vec<Vec<Point>>,
    /// Kolmogorov's distance from the target, in the quantity, after 0, 1, 2, … iterations.
    /// Empty if the quantity is not always finite.
    pub distances: Vec<f64>,
}

type Cdf<'a> = Box<dyn Fn(f64) -> f64 + 'a>;

impl CloudRequest {
    pub fn follow(&self) -> Result<Cloud, Refusal> {
        let sampler = self.trial.build()?;
        let column = sampler
            .properties()
            .quantities()
            .iter()
            .position(|recorded| recorded.id == self.quantity);
        let mut chains = self.trial.release(sampler.as_ref(), CHAINS);
        let target = self.target()?;
        let (mut positions, mut distances, mut draw) = (Vec::new(), Vec::new(), Vec::new());
        let steps = sampler.step_count();
        for taken in 0..=ITERATIONS * steps {
            positions.push(chains.iter().map(|chain| chain.locate(self.plane)).collect());
            if let Some(target) = target.as_ref().filter(|_| taken % steps == 0) {
                let values = chains.iter().filter_map(|chain| {
                    chain.record(&mut draw);
                    Some(draw[column?])
                });
                // A cloud in which some chain has diverged is as far off as can be.
                distances.push(
                    Sorted::new(&values.collect::<Vec<_>>())
                        .map_or(1.0, |cloud| cloud.distance_to(target)),
                );
            }
            chains.iter_mut().for_each(|chain| chain.take_step(taken % steps));
        }
        Ok(Cloud { positions, distances })
    }

    /// The exact CDF, or else that of a long run of the lab's reference sampler.
    fn target(&self) -> Result<Option<Cdf<'_>>, Refusal> {
        if let Some(exact) = &self.exact {
            return Ok(Some(Box::new(|x| exact.cdf(x))));
        }
        let long = Trial {
            posterior: self.trial.posterior.clone(),
            sampler: SamplerChoice::new(&self.trial.posterior.lab.reference),
            schedule: Schedule { draws: 10_000, warmup: 500, ..Schedule::default() },
        };
        let draws = Sorted::new(&long.run(long.build()?.as_ref()).kept(&self.quantity).concat());
        Ok(draws.map(|draws| Box::new(move |x| draws.cdf(x)) as Cdf))
    }
}
