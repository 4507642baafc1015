//! A run keeps only what is watched. Whatever needs every unknown runs the chains again, with the same draws.

use crate::{engine::Refusal, experiment::Trial};

impl Trial {
    /// Shows `visit` the number and the unknowns of each kept draw, chain after chain.
    pub fn visit_states(&self, mut visit: impl FnMut(usize, &[f64])) -> Result<(), Refusal> {
        let sampler = self.build()?;
        let schedule = &self.schedule;
        for index in 0..schedule.chains {
            let mut chain = self.start(sampler.as_ref(), index);
            schedule.pass(chain.as_mut(), 0..schedule.warmup);
            for (draw, iteration) in (schedule.warmup..schedule.iterations()).enumerate() {
                schedule.pass(chain.as_mut(), iteration..iteration + 1);
                visit(index * schedule.draws + draw, &chain.unknowns());
            }
        }
        Ok(())
    }
}
