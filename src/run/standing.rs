//! Whether the chains agree on one quantity.

use super::chains::Run;
use crate::{
    diagnostics::{Defined, Undefined, rhat, summary},
    engine::{Quantity, Role},
};

#[derive(Clone, Copy, PartialEq)]
pub enum Standing {
    Settled,
    Unsettled,
    /// It is constant, as it may rightly be, or has too few draws.
    Unscored,
    NotFinite,
}

impl Standing {
    pub fn of(quantity: &Quantity, is_discrete: bool, rhat: Defined<f64>) -> Self {
        match rhat {
            Ok(_) if rhat::has_converged(rhat) => Self::Settled,
            Err(Undefined::NotFinite) => Self::NotFinite,
            Err(Undefined::TooShort) => Self::Unscored,
            Err(Undefined::Constant | Undefined::Ties)
                if is_discrete || quantity.role == Role::Derived =>
            {
                Self::Unscored
            }
            _ => Self::Unsettled,
        }
    }
}

/// A continuous unknown that sticks at a whole number is no count.
pub fn is_discrete(quantity: &Quantity, chains: &[&[f64]]) -> bool {
    let may_be_whole = quantity.is_whole || quantity.role == Role::Derived;
    may_be_whole && chains.iter().copied().flatten().all(|draw| draw.fract() == 0.0)
}

impl Run {
    /// On some quantity of the posterior, and disagree on none.
    pub fn chains_agree(&self) -> bool {
        let standing = |(column, quantity): (usize, &Quantity)| {
            let chains = self.kept_at(column);
            Standing::of(quantity, is_discrete(quantity, &chains), summary::rhat(&chains))
        };
        let columns = self.quantities.iter().enumerate();
        let standings =
            Vec::from_iter(columns.filter(|(_, quantity)| quantity.has_posterior()).map(standing));
        standings.contains(&Standing::Settled) && !standings.contains(&Standing::Unsettled)
    }
}

#[test]
fn one_quantity_on_which_the_chains_differ_is_enough() {
    let (page, _) = crate::experiment::link::Page::from_link("#/model?v=1&example=darwin");
    let trial = page.experiment.trials().next().unwrap();
    let mut run = trial.run(trial.build().unwrap().as_ref());
    assert!(run.chains_agree());

    // A wider spread leaves the bulk ESS as it was, so this need not be the slowest quantity.
    let mu = run.quantities.iter().position(|quantity| quantity.id == "mu").unwrap();
    let draws = &mut run.chains[0].draws[mu];
    let centre = crate::math::mean(draws);
    draws.iter_mut().for_each(|draw| *draw = centre + 3.0 * (*draw - centre));
    assert!(!run.chains_agree());
}
