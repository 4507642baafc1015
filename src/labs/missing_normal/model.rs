//! The model, its state and its planes.

use super::{
    exact, pictures,
    sample::{MOST_DIMENSIONS, Sample, Vector},
    steps,
};
use crate::{
    engine::{Coordinate, Model, Plane, Properties, Quantity, Refusal, Role, Setup, Step},
    families::{regression::Root, student::likelihood::triangle},
    math::marginal::Marginal,
    plot::{
        axis::Span,
        figure::{Figure, Series},
        inset::Inset,
        number::subscript,
    },
    random::{ChiSquared, Stream, wishart::InverseWishart},
};
use serde::{Deserialize, Serialize};
use std::cell::RefCell;

pub struct MissingNormal {
    pub sample: Sample,
    pub inverse_wishart: InverseWishart,
    /// For the predictive t of a row with each number of observed values, from 1.
    pub chi2: Vec<ChiSquared>,
    pub scratch: RefCell<Root>,
}

/// In standard units.
#[derive(Clone, Serialize, Deserialize)]
pub struct State {
    pub mu: Vector,
    /// Σ, as its [`triangle`].
    pub sigma: Vec<f64>,
    pub filled: Vec<Vector>,
}

impl State {
    pub fn covariance(&self, j: usize, k: usize) -> f64 {
        self.sigma[j.max(k) * (j.max(k) + 1) / 2 + j.min(k)]
    }

    pub fn rho(&self) -> f64 {
        self.sigma[1] / (self.sigma[0] * self.sigma[2]).sqrt()
    }

    /// The other correlations become 0, which keeps Σ positive definite.
    pub fn set_rho(&mut self, rho: f64) {
        for ((j, k), entry) in triangle(MOST_DIMENSIONS).zip(&mut self.sigma) {
            *entry *= f64::from(j == k);
        }
        self.sigma[1] = rho.clamp(-0.999, 0.999) * (self.sigma[0] * self.sigma[2]).sqrt();
    }
}

impl MissingNormal {
    pub fn plain_state(&self) -> State {
        let sigma = triangle(self.sample.p).map(|(j, k)| f64::from(j == k)).collect();
        State { mu: Vector::default(), sigma, filled: self.sample.incomplete.clone() }
    }

    fn covariance(&self, state: &State, j: usize, k: usize) -> f64 {
        state.covariance(j, k) * self.sample.scales[j] * self.sample.scales[k]
    }

    /// By Jacobi's rotations, which need no allocation.
    pub fn largest_eigenvalue(&self, state: &State) -> f64 {
        let (p, mut a) = (self.sample.p, [Vector::default(); MOST_DIMENSIONS]);
        (0..p).for_each(|j| (0..p).for_each(|k| a[j][k] = self.covariance(state, j, k)));
        for _ in 0..6 {
            for (j, k) in triangle(p) {
                if j == k || a[j][k].abs() < 1e-9 * (a[j][j] + a[k][k]) {
                    continue;
                }
                let ratio = (a[k][k] - a[j][j]) / (2.0 * a[j][k]);
                let tangent = ratio.signum() / (ratio.abs() + (1.0 + ratio * ratio).sqrt());
                let cosine = (1.0 + tangent * tangent).sqrt().recip();
                let turned =
                    |x: f64, y: f64| (cosine * (x - tangent * y), cosine * (y + tangent * x));
                a[..p].iter_mut().for_each(|row| (row[j], row[k]) = turned(row[j], row[k]));
                (0..p).for_each(|l| (a[j][l], a[k][l]) = turned(a[j][l], a[k][l]));
            }
        }
        (0..p).map(|j| a[j][j]).fold(0.0, f64::max)
    }
}

const RHO: Coordinate<MissingNormal> = Coordinate {
    id: "rho",
    label: "θ: ρ",
    get: |_, state| state.rho(),
    set: |_, state, rho| state.set_rho(rho),
};

const COMPLETED: Coordinate<MissingNormal> = Coordinate {
    id: "completed",
    label: "Ymis: completed data’s r",
    get: |model, state| model.sample.correlation(&state.filled),
    // The gaps get their means under the ρ that brings r nearest.
    set: |model, state, wanted| {
        let filled = |rho| {
            let mut trial = state.clone();
            trial.set_rho(rho);
            steps::fill(model, &mut trial, &mut |_, gaps| gaps.fill(0.0));
            trial.filled
        };
        let rho = crate::math::roots::root(
            &|rho| model.sample.correlation(&filled(rho)) - wanted,
            -1.0,
            1.0,
        );
        state.filled = filled(rho);
    },
};

impl Model for MissingNormal {
    type State = State;
    const STEPS: &[Step<Self>] = &[steps::IMPUTE, steps::POSTERIOR, steps::IMPUTE_COLLAPSED];
    const PLANES: &[Plane<Self>] =
        &[Plane { id: "augmented", name: "(θ, Ymis)", axes: [RHO, COMPLETED], density: None }];

    fn new(setup: &Setup) -> Result<Self, Refusal> {
        let sample = Sample::new(setup)?;
        let (degrees, p) = (sample.degrees(), sample.p);
        Ok(Self {
            inverse_wishart: InverseWishart::new(degrees, p),
            chi2: (1..p).map(|observed| ChiSquared::new(degrees - (p - observed) as f64)).collect(),
            scratch: sample.blank_root().into(),
            sample,
        })
    }

    fn start(&self, [across, along]: [f64; 2], rng: &mut Stream) -> State {
        let mut state = self.plain_state();
        state.sigma.iter_mut().for_each(|entry| *entry *= (0.7 * across).exp());
        state.set_rho(0.9 * along);
        (steps::IMPUTE.run)(self, &mut state, rng);
        state
    }

    fn record(&self, state: &State, draw: &mut Vec<f64>) {
        let sample = &self.sample;
        draw.extend([state.rho(), self.largest_eigenvalue(state)]);
        draw.extend(triangle(sample.p).map(|(j, k)| self.covariance(state, j, k)));
        draw.extend(
            (0..sample.p).filter(|_| sample.has_means).map(|j| sample.restored(&state.mu, j)),
        );
        draw.extend(sample.gaps().next().map(|(i, j)| sample.restored(&state.filled[i], j)));
    }

    fn inset(&self, state: &State) -> Option<Inset> {
        let place = |row: &Vector| [0, 1].map(|j| self.sample.restored(row, j));
        let [x, y] = [0, 1].map(|j| Span::new(place(&[-2.5; _])[j], place(&[2.5; _])[j]));
        let inset = Inset::new("Complete rows, and rows with a value imputed.", x, y);
        Some(
            inset
                .observed(self.sample.complete.iter().map(place))
                .missing(state.filled.iter().map(place)),
        )
    }

    fn pictures(&self, state: &State, series: Series) -> Vec<(&'static str, Figure)> {
        vec![("The completed data", pictures::scatter(&self.sample, state, series))]
    }
}

impl Properties for MissingNormal {
    fn quantities(&self) -> Vec<Quantity> {
        let sample = &self.sample;
        let mut quantities = vec![
            Role::Derived.named("rho", if sample.p == 2 { "ρ" } else { "ρ₁₂" }),
            Role::Derived.named("eigenvalue", "largest eigenvalue"),
        ];
        let entries = triangle(sample.p).map(|(j, k)| format!("[{},{}]", k + 1, j + 1));
        quantities.extend(
            entries
                .map(|entry| Role::Parameter.named(format!("sigma{entry}"), format!("Σ{entry}"))),
        );
        let means = (1..=sample.p).filter(|_| sample.has_means);
        quantities.extend(
            means.map(|j| Role::Parameter.named(format!("mu[{j}]"), format!("μ{}", subscript(j)))),
        );
        quantities.extend(
            sample.gaps().next().map(|_| Role::Derived.named("imputed", "first imputed value")),
        );
        quantities
    }

    fn remark(&self) -> Option<String> {
        let name = self.sample.off_centre.as_ref()?;
        Some(format!(
            "The means are taken to be 0, but that of “{name}” is far from it. Set them to unknown."
        ))
    }

    fn exact(&self) -> Vec<(String, Marginal)> {
        Vec::from_iter(exact::rho(&self.sample).map(|rho| ("rho".into(), rho)))
    }
}
