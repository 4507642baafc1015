//! Samplers that need only a log density, and perhaps its gradient.
//!
//! A [`Kernel`] moves a [`Walker`], which holds its place and its tuning, and tells an observer
//! where it looked. [`Mixed`] takes kernels as steps of any scan, and [`Form`] offers them in a built-in lab.

mod form;
mod hamiltonian;
mod metropolis;
mod mixed;
mod nuts;
#[cfg(test)]
mod peer;
pub mod slice;
#[cfg(test)]
pub mod tests;
mod texts;
mod tuning;

pub use form::Form;
pub use mixed::{General, Mixed, SmoothScan};
pub use nuts::Scratch;

use crate::{engine::Settings, random::Stream};
use serde::{Deserialize, Serialize};
use texts::{JUMP, LEAPFROGS, STEP_SIZE};
use tuning::Tuning;

/// A log density on all of ℝᵈ, up to a constant. It writes its gradient if it is given a place for one.
pub type Target<'a> = &'a dyn Fn(&[f64], Option<&mut [f64]>) -> f64;
pub type Observer<'a> = &'a mut dyn FnMut(PathPoint);

pub enum PathPoint<'a> {
    /// A stretch of path begins here.
    First(&'a [f64]),
    Next(&'a [f64]),
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub enum Kernel {
    Metropolis,
    Slice,
    Langevin,
    Hmc,
    Nuts,
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub enum Ending {
    Accepted,
    Rejected,
    UTurn,
    /// NUTS had doubled as often as it may.
    TooLong,
    /// The energy's error blew up: the step is too long for the curvature there.
    Divergent,
}

#[derive(Clone, Copy, Serialize, Deserialize)]
pub struct Outcome {
    pub ending: Ending,
    /// The chance that the proposal had; for NUTS, the mean over its path.
    pub acceptance: f64,
    pub has_moved: bool,
}

/// A point, with what is known of the density there.
#[derive(Clone, Serialize, Deserialize)]
pub struct Place {
    pub x: Vec<f64>,
    log_density: f64,
    gradient: Vec<f64>,
}

impl Place {
    fn origin(dimension: usize) -> Self {
        Self { x: vec![0.0; dimension], log_density: 0.0, gradient: vec![0.0; dimension] }
    }

    fn copy_from(&mut self, other: &Self) {
        self.x.copy_from_slice(&other.x);
        self.gradient.copy_from_slice(&other.gradient);
        self.log_density = other.log_density;
    }

    fn evaluate(&mut self, target: Target, with_gradient: bool) {
        let value = target(&self.x, with_gradient.then_some(&mut self.gradient));
        self.log_density = if value.is_finite() { value } else { f64::NEG_INFINITY };
    }
}

/// A kernel's part of a chain's state.
#[derive(Clone, Serialize, Deserialize)]
pub struct Walker {
    pub place: Place,
    pub tuning: Tuning,
    pub outcome: Outcome,
}

impl Walker {
    pub fn new(dimension: usize) -> Self {
        let outcome = Outcome { ending: Ending::Accepted, acceptance: 1.0, has_moved: false };
        Self { place: Place::origin(dimension), tuning: Tuning::new(dimension), outcome }
    }
}

/// A kernel, with its knobs.
#[derive(Clone, Copy)]
pub struct KernelSettings {
    pub kernel: Kernel,
    /// In each coordinate's scale. `None` has it tuned.
    step: Option<f64>,
    leapfrogs: usize,
    /// Whether each coordinate's scale is estimated, or left at 1.
    fits_scales: bool,
}

impl Kernel {
    pub fn needs_gradient(self) -> bool {
        !matches!(self, Self::Metropolis | Self::Slice)
    }

    pub fn with(self, settings: &Settings, fits_scales: bool) -> KernelSettings {
        let step = match self {
            Self::Metropolis => settings.given(&JUMP),
            Self::Langevin | Self::Hmc => settings.given(&STEP_SIZE),
            Self::Slice => Some(slice::WIDTH),
            Self::Nuts => None,
        };
        let leapfrogs = if self == Self::Hmc { settings.get(&LEAPFROGS) as usize } else { 1 };
        KernelSettings { kernel: self, step, leapfrogs, fits_scales }
    }

    /// The acceptance rate that tuning aims at (Roberts & Rosenthal 2001; Stan's default).
    fn best_acceptance(self, dimension: usize) -> f64 {
        match self {
            Self::Metropolis => 0.234 + 0.206 / dimension as f64,
            Self::Langevin => 0.574,
            _ => 0.8,
        }
    }
}

impl KernelSettings {
    /// To be called whenever something else has set `walker.place.x`.
    pub fn settle(&self, walker: &mut Walker, target: Target) {
        walker.place.evaluate(target, self.kernel.needs_gradient());
        if walker.tuning.is_new() {
            walker.tuning.probe_scales(&mut walker.place, target);
            if !self.fits_scales {
                walker.tuning.fold_scales_into_step();
            }
        }
    }

    pub fn advance(
        &self,
        walker: &mut Walker,
        target: Target,
        scratch: &mut Scratch,
        rng: &mut Stream,
        observer: Observer,
    ) {
        let Walker { place, tuning, outcome } = walker;
        let mut transition = Transition {
            target,
            scales: &tuning.scales,
            step: self.step.unwrap_or(tuning.step),
            rng,
            observer,
        };
        *outcome = match self.kernel {
            Kernel::Metropolis => {
                metropolis::advance(place, &mut scratch.ends[0].place, &mut transition)
            }
            Kernel::Slice => slice::sweep(place, &mut transition),
            Kernel::Langevin | Kernel::Hmc => {
                hamiltonian::advance(place, self.leapfrogs, &mut scratch.ends[0], &mut transition)
            }
            Kernel::Nuts => nuts::advance(place, scratch, &mut transition),
        };
        tuning.learn(self, place, outcome.acceptance);
    }
}

/// What one move works with.
struct Transition<'a> {
    target: Target<'a>,
    scales: &'a [f64],
    step: f64,
    rng: &'a mut Stream,
    observer: Observer<'a>,
}

impl Transition<'_> {
    /// The Metropolis test of a proposal.
    fn decide(&mut self, place: &mut Place, proposal: &Place, log_ratio: f64) -> Outcome {
        let acceptance = if log_ratio.is_nan() { 0.0 } else { libm::exp(log_ratio.min(0.0)) };
        let has_moved = crate::random::uniform(self.rng) < acceptance;
        if has_moved {
            place.copy_from(proposal);
        }
        Outcome {
            ending: if has_moved { Ending::Accepted } else { Ending::Rejected },
            acceptance,
            has_moved,
        }
    }
}
