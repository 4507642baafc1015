//! The exact answer that draws are checked against.

use crate::{
    engine::Refusal,
    experiment::{Posterior, SamplerChoice, Trial},
    math::marginal::Marginal,
};
use serde::{Deserialize, Serialize};

/// A posterior, and a sampler whose properties say what it is.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Target(Posterior, SamplerChoice);

impl Posterior {
    pub fn target(&self) -> Target {
        Target(self.clone(), SamplerChoice::new(&self.lab.reference))
    }
}

impl Trial {
    pub fn target(&self) -> Target {
        Target(self.posterior.clone(), self.sampler.clone())
    }

    /// What this sampler aims at, where that is not what the others do.
    pub fn own_target(&self) -> Option<Target> {
        let is_own = self.build().is_ok_and(|sampler| sampler.properties().has_own_target());
        is_own.then(|| self.target())
    }
}

/// The exact marginal posteriors that a lab can compute.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Exact(Vec<(String, Marginal)>);

impl Exact {
    pub fn of(target: &Target) -> Result<Self, Refusal> {
        Ok(Self(target.0.build(&target.1)?.properties().exact()))
    }

    pub fn quantities(&self) -> Vec<&str> {
        self.0.iter().map(|(id, _)| id.as_str()).collect()
    }

    pub fn get(&self, quantity: &str) -> Option<&Marginal> {
        self.0.iter().find(|(id, _)| id == quantity).map(|(_, marginal)| marginal)
    }
}
