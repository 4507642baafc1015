//! What can be said of a sampler within a few milliseconds, so that a slider is answered at once.

use crate::{
    diagnostics::autocorrelation,
    engine::{Quantity, Refusal},
    experiment::{Trial, outline::Hints},
    plot::Point,
};
use serde::{Deserialize, Serialize};
use std::time::Duration;

pub const MOST_LAGS: usize = 100;
const PATIENCE: Duration = Duration::from_millis(3);
/// With fewer draws, a first answer would mislead.
const LEAST_DRAWS: usize = 500;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Profile {
    pub quantities: Vec<Quantity>,
    pub hints: Hints,
    pub remarks: Vec<String>,
    pub chain_name: Option<String>,
    pub has_own_target: bool,
    pub is_biased: bool,
    /// The autocorrelations that theory gives, from lag 0; often none.
    pub theory: Vec<f64>,
    /// See [`crate::experiment::Posterior::work`].
    pub work: usize,
    /// Where the crowd starts in the plane.
    pub start: Point,
    /// Where the first chain starts in the quantity.
    pub first_value: Option<f64>,
    /// From as much of the first chain as there was time for.
    pub autocorrelations: Option<Vec<f64>>,
}

impl Trial {
    pub fn profile(&self, quantity: &str, plane: usize) -> Result<Profile, Refusal> {
        let sampler = self.build()?;
        let (properties, chain) = (sampler.properties(), self.start(sampler.as_ref(), 0));
        let (quantities, mut first) = (properties.quantities(), Vec::new());
        let column = quantities.iter().position(|recorded| recorded.id == quantity);
        chain.record(&mut first);
        let begun = self.advance(sampler.as_ref(), 0, None, PATIENCE);
        let kept = column.and_then(|column| begun.draws[column].get(self.schedule.warmup..));
        Ok(Profile {
            hints: Hints::of(properties, &self.sampler.knobs(&self.posterior.lab)),
            remarks: self.remarks(),
            chain_name: properties.chain_name().map(String::from),
            has_own_target: properties.has_own_target(),
            is_biased: properties.is_biased(),
            theory: (0..=MOST_LAGS)
                .map_while(|lag| properties.autocorrelation(quantity, lag * self.schedule.thin))
                .collect(),
            work: self.posterior.work(&self.sampler)?,
            start: self.common_start(sampler.as_ref(), 0).locate(plane),
            first_value: column.map(|column| first[column]).filter(|value| value.is_finite()),
            autocorrelations: kept
                .filter(|kept| kept.len() >= LEAST_DRAWS && begun.overflow.is_none())
                .and_then(|kept| autocorrelation::function(&[kept], MOST_LAGS).ok()),
            quantities,
        })
    }

    /// What is worth knowing about this sampler, whatever its draws.
    pub fn remarks(&self) -> Vec<String> {
        let confined = self.confinement().map(|reason| format!("Not space-filling: {reason}."));
        let thin = self.schedule.thin;
        let thinned = (thin > 1)
            .then(|| format!("Thinned: one sweep in {thin} is kept, and lags count kept draws."));
        confined
            .into_iter()
            .chain(thinned)
            .chain(self.build().ok().and_then(|built| built.properties().remark()))
            .chain(self.sampler.recipe(&self.posterior.lab).remarks.iter().map(ToString::to_string))
            .collect()
    }
}
