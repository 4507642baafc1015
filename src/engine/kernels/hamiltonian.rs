//! Hamiltonian Monte Carlo, as in Neal (2011). With one leapfrog it is the Langevin sampler.

use super::{Ending, Outcome, PathPoint, Place, Transition};
use crate::random::{normal, uniform};

/// An error in the energy beyond this is a divergence, as in Stan.
pub const MOST_ERROR: f64 = 1_000.0;
/// A path of one fixed length can come back to its start every time.
const JITTER: f64 = 0.2;

/// A place and a momentum, which is standard normal in the coordinates' scales.
#[derive(Clone)]
pub struct Phase {
    pub place: Place,
    pub momentum: Vec<f64>,
}

impl Phase {
    pub(super) fn launch(&mut self, place: &Place, transition: &mut Transition) {
        self.place.copy_from(place);
        self.momentum.fill_with(|| normal(transition.rng));
    }

    pub fn energy(&self) -> f64 {
        self.momentum.iter().map(|p| p * p).sum::<f64>() / 2.0 - self.place.log_density
    }

    pub(super) fn leapfrog(&mut self, step: f64, transition: &mut Transition) {
        self.kick(step / 2.0, transition.scales);
        for ((x, p), scale) in self.place.x.iter_mut().zip(&self.momentum).zip(transition.scales) {
            *x += step * scale * p;
        }
        self.place.evaluate(transition.target, true);
        self.kick(step / 2.0, transition.scales);
        (transition.observer)(PathPoint::Next(&self.place.x));
    }

    fn kick(&mut self, time: f64, scales: &[f64]) {
        for ((p, slope), scale) in self.momentum.iter_mut().zip(&self.place.gradient).zip(scales) {
            *p += time * scale * slope;
        }
    }
}

pub fn is_divergent(error: f64) -> bool {
    error.is_nan() || error > MOST_ERROR
}

pub(super) fn advance(
    place: &mut Place,
    leapfrogs: usize,
    phase: &mut Phase,
    transition: &mut Transition,
) -> Outcome {
    phase.launch(place, transition);
    let (energy, step) =
        (phase.energy(), transition.step * (1.0 + JITTER * (2.0 * uniform(transition.rng) - 1.0)));
    (transition.observer)(PathPoint::First(&place.x));
    for _ in 0..leapfrogs {
        phase.leapfrog(step, transition);
        if is_divergent(phase.energy() - energy) {
            return Outcome { ending: Ending::Divergent, acceptance: 0.0, has_moved: false };
        }
    }
    transition.decide(place, &phase.place, energy - phase.energy())
}
