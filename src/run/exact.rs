//! What draws are checked against: the exact answer, or for a typed model a long run.

use crate::{
    diagnostics::on_target,
    engine::{Judged, Refusal},
    experiment::{Experiment, Posterior, SamplerChoice, Schedule, Trial},
    math::marginal::Marginal,
};
use serde::{Deserialize, Serialize};
use std::cell::RefCell;

/// One that no user is likely to choose, so that the judge's draws are not the judged.
const JUDGES_SEED: u64 = 0x6a75_6467_6520_7275;
/// The most numbers that a long run may record.
const MOST_VALUES: usize = 20_000_000;

/// A posterior, and a sampler whose properties or whose draws say what it is.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Target {
    posterior: Posterior,
    sampler: SamplerChoice,
    /// For a long run: each chain's draws, as a multiple of [`Posterior::pilot_draws`].
    run_length: Option<usize>,
}

impl Posterior {
    /// A typed model's reference sampler has no working prior.
    pub fn target(&self) -> Target {
        let run_length = (self.lab.judged == Judged::ByAgreement).then_some(1);
        Target {
            posterior: self.clone(),
            sampler: SamplerChoice::new(&self.lab.reference),
            run_length,
        }
    }

    /// For draws from elsewhere, which are checked once and may be many.
    pub fn thorough_target(&self) -> Target {
        let target = self.target();
        Target { run_length: target.run_length.map(|length| 5 * length), ..target }
    }

    /// What draws are checked against, in words.
    pub fn as_judge(&self) -> String {
        match self.lab.judged {
            Judged::AgainstTarget => self.description(),
            Judged::ByAgreement => {
                format!("a long run of {}, with its own error counted", self.description())
            }
        }
    }

    /// To follow its name, if its [`Exact`] is empty.
    pub fn why_unchecked(&self) -> &'static str {
        match self.lab.judged {
            Judged::AgainstTarget => "has no exact posterior to check against",
            Judged::ByAgreement => {
                "has no long run to check against: its chains do not converge, or its nodes are discrete"
            }
        }
    }
}

impl Experiment {
    /// A long run takes time, so it is made only where a sampler may be wrong by design.
    pub fn target(&self) -> Target {
        let target = self.posterior.target();
        Target {
            run_length: target.run_length.filter(|_| self.working_prior().is_some()),
            ..target
        }
    }
}

impl Trial {
    pub fn target(&self) -> Target {
        Target {
            posterior: self.posterior.clone(),
            sampler: self.sampler.clone(),
            run_length: None,
        }
    }

    /// What this sampler aims at, where that is not what the others do.
    pub fn own_target(&self) -> Option<Target> {
        let is_own = self.build().is_ok_and(|sampler| sampler.properties().has_own_target());
        is_own.then(|| self.target())
    }
}

/// The marginal posteriors that a lab can compute.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Exact(Vec<(String, Marginal)>);

impl Exact {
    pub fn of(target: &Target) -> Result<Self, Refusal> {
        thread_local! {
            /// Every cell of a sweep asks for it.
            static LAST_RUN: RefCell<Option<(Target, Exact)>> = RefCell::default();
        }
        let Some(length) = target.run_length else {
            return Ok(Self(target.posterior.build(&target.sampler)?.properties().exact()));
        };
        if let Some((_, exact)) =
            LAST_RUN.with_borrow(|last| last.clone().filter(|(last, _)| last == target))
        {
            return Ok(exact);
        }
        let exact = Self::of_long_run(target, length)?;
        LAST_RUN.set(Some((target.clone(), exact.clone())));
        Ok(exact)
    }

    /// Of the quantities for which it has converged.
    fn of_long_run(
        Target { posterior, sampler, .. }: &Target,
        length: usize,
    ) -> Result<Self, Refusal> {
        let built = posterior.build(sampler)?;
        let usual = Schedule::default();
        let affordable =
            MOST_VALUES / (usual.chains * built.properties().quantities().len().max(1));
        let draws = affordable.min(length * posterior.pilot_draws()?);
        let schedule =
            Schedule { draws, warmup: usual.warmup.max(draws / 10), seed: JUDGES_SEED, ..usual };
        let run = Trial { posterior: posterior.clone(), sampler: sampler.clone(), schedule }
            .run(built.as_ref());
        if run.overflow().is_some() || run.trouble().is_some() {
            return Ok(Self::default());
        }
        let ids = run.quantities.iter().map(|quantity| &quantity.id);
        Ok(Self(
            ids.filter_map(|id| Some((id.clone(), on_target::judge(&run.kept(id))?))).collect(),
        ))
    }

    pub fn quantities(&self) -> Vec<&str> {
        self.0.iter().map(|(id, _)| id.as_str()).collect()
    }

    pub fn get(&self, quantity: &str) -> Option<&Marginal> {
        self.0.iter().find(|(id, _)| id == quantity).map(|(_, marginal)| marginal)
    }
}
