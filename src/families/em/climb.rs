//! One method's iterates, and what they say of its speed.

use crate::{
    engine::likelihood::{Likelihood, Method},
    math::eigen::spectral_radius,
    plot::number::{fixed, grouped, rounded},
};
use nalgebra::DMatrix;
use std::time::Duration;
use web_time::Instant;

/// In each parameter's unit: the error that counts as converged, and the move that counts as none.
const CONVERGED: f64 = 1e-6;
const SETTLED: f64 = 1e-13;
/// Moves this small that have not shrunk for so many iterations are rounding.
const ROUNDING: (f64, usize) = (1e-6, 100);
/// Finding the limit, to count iterations against, may take this many times the most allowed.
const OVERRUN: usize = 4;
const PATIENCE: Duration = Duration::from_secs(15);

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Ending {
    Maximum,
    Saddle,
    Limit,
    OutOfTime,
    /// The next iterate was no number: the likelihood has no bound that way.
    Lost,
}

pub struct Climb {
    pub method: &'static Method,
    pub setting: f64,
    /// From the start to convergence, or to where it was stopped.
    pub path: Vec<Vec<f64>>,
    /// Each iterate's distance from the limit; none if no limit was found.
    pub errors: Vec<f64>,
    limit: Option<Vec<f64>>,
    /// The spectral radius of the iteration's Jacobian at the limit.
    pub rate: Option<f64>,
    pub ending: Ending,
}

impl Climb {
    pub fn new(
        likelihood: &dyn Likelihood,
        method: &'static Method,
        setting: f64,
        start: &[f64],
        most: usize,
    ) -> Self {
        let units = likelihood.units();
        let distance = |a: &[f64], b: &[f64]| {
            (0..a.len()).map(|j| (a[j] - b[j]).abs() / units[j]).fold(0.0, f64::max)
        };
        let (mut path, mut theta, mut ending) =
            (vec![start.to_vec()], start.to_vec(), Ending::Limit);
        let (mut least, began, mut limit) = ((f64::MAX, 0), Instant::now(), None);
        for iteration in 1..=OVERRUN * most.max(1_000) {
            let next = likelihood.update(method.id, setting, &theta).theta;
            if !next.iter().all(|value| value.is_finite()) {
                ending = Ending::Lost;
                break;
            }
            let moved = distance(&next, &theta);
            theta = next;
            if iteration <= most {
                path.push(theta.clone());
            }
            if moved < least.0 {
                least = (moved, iteration);
            }
            if moved < SETTLED || (moved < ROUNDING.0 && iteration > least.1 + ROUNDING.1) {
                limit = Some(theta);
                break;
            }
            if iteration % 16 == 0 && began.elapsed() > PATIENCE {
                ending = if iteration < most { Ending::OutOfTime } else { Ending::Limit };
                break;
            }
        }
        let mut errors = Vec::from_iter(
            limit.iter().flat_map(|limit| path.iter().map(|theta| distance(theta, limit))),
        );
        let rate = limit.as_ref().and_then(|limit| rate(likelihood, method, setting, limit));
        if let Some(count) = errors.iter().position(|&error| error < CONVERGED) {
            path.truncate(count + 1);
            errors.truncate(count + 1);
            ending = if rate > Some(1.001) { Ending::Saddle } else { Ending::Maximum };
        }
        Self { method, setting, path, errors, limit, rate, ending }
    }

    pub fn len(&self) -> usize {
        self.path.len() - 1
    }

    /// Iterate `index`, or the last.
    pub fn at(&self, index: usize) -> &[f64] {
        &self.path[index.min(self.len())]
    }

    pub fn converged_at(&self) -> Option<usize> {
        matches!(self.ending, Ending::Maximum | Ending::Saddle).then(|| self.len())
    }

    pub fn estimate(&self) -> &[f64] {
        self.converged_at().and(self.limit.as_deref()).unwrap_or(self.at(self.len()))
    }

    /// The ratio of the last two errors.
    pub fn measured_rate(&self) -> Option<f64> {
        self.errors.last_chunk().map(|[before, after]| after / before)
    }

    /// "Conditional EM, α = 0.5".
    pub fn title(&self) -> String {
        let setting = self
            .method
            .knob
            .map(|knob| format!(", {}", knob.equation(rounded(self.setting, 1e-3))));
        self.method.name.to_owned() + &setting.unwrap_or_default()
    }

    pub fn remark(&self) -> Option<String> {
        let (name, count) = (self.method.name, grouped(self.len() as u64));
        Some(match self.ending {
            Ending::Maximum => return None,
            Ending::Saddle => format!(
                "{name} has stopped at a saddle, not a maximum: the least nudge grows {}-fold each iteration.",
                fixed(self.rate?, 2)
            ),
            Ending::Limit => format!(
                "{name} did not converge, and was stopped at the limit of {count} iterations."
            ),
            Ending::OutOfTime => format!(
                "{name} did not converge, and was stopped at the limit of {} seconds, after {count} iterations.",
                PATIENCE.as_secs()
            ),
            Ending::Lost => format!(
                "{name} was stopped after {count} iterations: the likelihood has no maximum that way."
            ),
        })
    }
}

/// The rate at a fixed point, from central differences. For EM it is the largest fraction of
/// missing information (Dempster, Laird & Rubin 1977).
pub fn rate(
    likelihood: &dyn Likelihood,
    method: &Method,
    setting: f64,
    limit: &[f64],
) -> Option<f64> {
    let (units, size) = (likelihood.units(), limit.len());
    let mut jacobian = DMatrix::zeros(size, size);
    for k in 0..size {
        let step = (1e-5 * units[k]).max(1e-11 * limit[k].abs());
        let [below, above] = [-step, step].map(|step| {
            let mut theta = limit.to_vec();
            theta[k] += step;
            likelihood.update(method.id, setting, &theta).theta
        });
        (0..size).for_each(|j| {
            jacobian[(j, k)] = (above[j] - below[j]) / (2.0 * step) * units[k] / units[j]
        });
    }
    spectral_radius(jacobian)
}
