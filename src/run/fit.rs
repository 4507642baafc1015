//! A sampler's fitted values, to draw over the data.

use crate::{engine::Refusal, experiment::Trial, math::sorted::Sorted};
use serde::{Deserialize, Serialize};

const MOST_DRAWS: usize = 1_000;
pub const LEVELS: [f64; 3] = [0.05, 0.5, 0.95];

#[derive(Serialize, Deserialize)]
pub struct Fitting(pub Trial);

/// For each observation, the quantiles of its fitted value at [`LEVELS`].
pub type Bands = Vec<[f64; 3]>;

impl Fitting {
    /// From the first kept draws of the first chain.
    pub fn bands(&self) -> Result<Bands, Refusal> {
        let (sampler, schedule) = (self.0.build()?, &self.0.schedule);
        let mut chain = self.0.start(sampler.as_ref(), 0);
        (0..schedule.warmup).for_each(|_| chain.iterate());
        let mut columns = vec![Vec::new(); chain.fitted().len()];
        for _ in 0..schedule.draws.min(MOST_DRAWS) {
            chain.iterate();
            columns.iter_mut().zip(chain.fitted()).for_each(|(column, value)| column.push(value));
        }
        let band = |column: &Vec<f64>| {
            Sorted::new(column).map(|sorted| LEVELS.map(|level| sorted.quantile(level)))
        };
        columns
            .iter()
            .map(band)
            .collect::<Option<_>>()
            .ok_or_else(|| Refusal::of_data("The chain diverged."))
    }
}
