//! What a set of chains says about itself, and how it compares with the exact answer.
//!
//! R-hat, ESS and MCSE follow Vehtari, Gelman, Simpson, Carpenter & Bürkner (2021), and agree
//! with the R package posterior. Every function takes one quantity's draws as a slice of chains.

pub mod autocorrelation;
mod chains;
pub mod convergence;
pub mod criteria;
pub mod doubt;
mod ess;
pub mod histogram;
pub mod missing_information;
pub mod on_target;
mod pareto;
mod ranking;
pub mod rhat;
pub mod summary;
#[cfg(test)]
mod tests;
pub mod weighted;

use crate::plot::number::to_precision;
use serde::{Deserialize, Serialize};
use std::fmt;

/// A figure, or the reason that there is none.
pub type Defined<T> = Result<T, Undefined>;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Undefined {
    TooShort,
    NotFinite,
    Constant,
    Stuck { chain: usize },
    Ties,
    Apart,
}

impl fmt::Display for Undefined {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::TooShort => write!(f, "too short: needs {} draws a chain", chains::LEAST_DRAWS),
            Self::NotFinite => f.write_str("some draws are missing or infinite"),
            Self::Constant => f.write_str("every draw is the same"),
            Self::Stuck { chain } => write!(f, "chain {} is stuck at one value", chain + 1),
            Self::Ties => f.write_str("too many draws are tied"),
            Self::Apart => f.write_str("the chains do not overlap"),
        }
    }
}

/// An estimate with its Monte Carlo standard error.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Measured {
    pub value: f64,
    pub error: f64,
}

impl Measured {
    /// Half the width of a 95 % interval: what follows "±" on screen.
    pub fn margin(self) -> f64 {
        1.96 * self.error
    }

    pub fn scaled(self, factor: f64) -> Self {
        Self { value: self.value * factor, error: self.error * factor.abs() }
    }

    /// The product of two independent estimates.
    pub fn times(self, other: Self) -> Self {
        Self {
            value: self.value * other.value,
            error: (self.error * other.value).hypot(other.error * self.value),
        }
    }

    /// Whether the gap between two independent estimates is too wide for noise. Three standard
    /// errors, since the eye compares every pair and picks the extremes.
    pub fn differs_from(self, other: Self) -> bool {
        (self.value - other.value).abs() > 3.0 * self.error.hypot(other.error)
    }
}

impl fmt::Display for Measured {
    /// "0.431 ± 0.017", with no more digits than the margin supports.
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let precision = (self.margin() / 2.0).max(self.value.abs() * 1e-4);
        write!(
            f,
            "{} ± {}",
            to_precision(self.value, precision),
            to_precision(self.margin(), precision)
        )
    }
}
