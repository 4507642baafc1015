//! A sampler's whole run, scored by the quantity that it moves least well.

use super::chains::{Checkpoint, Run};
use crate::{
    diagnostics::{Defined, Measured, Undefined, doubt::Doubt, summary::ess_bulk},
    engine::{Quantity, Refusal, Role},
    experiment::Trial,
};
use serde::{Deserialize, Serialize};

#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub struct Tryout(pub Trial);

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Slowest {
    pub label: String,
    /// For each draw.
    pub ess: Measured,
    pub doubt: Option<Doubt>,
    /// Where a timing should begin.
    pub end: Option<Checkpoint>,
}

impl Tryout {
    pub fn slowest(&self) -> Result<Slowest, Refusal> {
        let Self(trial) = self;
        let sampler = trial.build()?;
        let run = trial.run(sampler.as_ref());
        if let Some(overflow) = run.overflow() {
            return Err(overflow.to_string().into());
        }
        if let Some(trouble) = run.trouble() {
            return Err(format!("{}.", trouble.headline()).into());
        }
        let (column, ess) = run.slowest().ok_or(String::from("No node varies."))?;
        let label = run.quantities[column].label.clone();
        let ess = ess.map_err(|reason| format!("No score for {label}: {reason}."))?;
        let is_off_target = sampler.properties().is_biased();
        // A divergent path marks a region that the chain may be missing.
        let is_settled = run.chains_agree() && run.divergences().unwrap_or(0) == 0;
        Ok(Slowest {
            label,
            ess: ess.scaled(1.0 / trial.schedule.kept_draws() as f64),
            doubt: Doubt::of(is_off_target, is_settled),
            end: run.last_checkpoint(),
        })
    }
}

impl Run {
    /// The column with the least ESS, or one that should have an ESS and has none.
    pub fn slowest(&self) -> Option<(usize, Defined<Measured>)> {
        let ess_of = |(column, quantity): (usize, &Quantity)| match ess_bulk(&self.kept_at(column))
        {
            _ if !quantity.has_posterior() => None,
            // A label may be certain, and a function may be flat.
            Err(_) if quantity.is_whole => None,
            Err(Undefined::Constant | Undefined::NotFinite) if quantity.role == Role::Derived => {
                None
            }
            ess => Some((column, ess)),
        };
        let value = |ess: &Defined<Measured>| ess.map_or(0.0, |ess| ess.value);
        let scored = self.quantities.iter().enumerate().filter_map(ess_of);
        scored.min_by(|(_, a), (_, b)| value(a).total_cmp(&value(b)))
    }
}
