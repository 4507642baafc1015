//! The model, its state and its planes.

use super::{SCALE, exact, steps};
use crate::{
    engine::{Coordinate, Model, Plane, Refusal, Setup, Step},
    math::{mean, variance},
    plot::{
        axis::Span,
        inset::{Inset, by_row},
    },
    random::{ChiSquared, Stream},
};
use serde::{Deserialize, Serialize};

pub struct Hierarchical {
    pub y: Vec<f64>,
    /// 1/σⱼ².
    pub precisions: Vec<f64>,
    pub chi2_j_minus_1: ChiSquared,
    pub chi2_j_minus_2: ChiSquared,
}

#[derive(Clone, Serialize, Deserialize)]
pub struct State {
    pub mu: f64,
    pub tau: f64,
    pub theta: Vec<f64>,
}

pub const LOG_TAU: Coordinate<Hierarchical> = Coordinate {
    id: "log_tau",
    label: "log τ",
    get: |_, state| state.tau.ln(),
    set: |_, state, x| state.tau = x.exp(),
};

pub const MU: Coordinate<Hierarchical> = Coordinate {
    id: "mu",
    label: "μ",
    get: |_, state| state.mu,
    set: |_, state, mu| state.mu = mu,
};

/// Measured from the mean of θ, not from μ, so that a centred draw of (μ, τ) leaves it alone.
const FIRST_EFFECT: Coordinate<Hierarchical> = Coordinate {
    id: "effect",
    label: "θ₁ − mean θ",
    get: |_, state| state.theta[0] - mean(&state.theta),
    set: |_, state, gap| {
        state.theta[0] = mean(&state.theta[1..]) + gap / (1.0 - 1.0 / state.theta.len() as f64)
    },
};

const LOG_SPREAD: Coordinate<Hierarchical> = Coordinate {
    id: "log_spread",
    label: "Ymis: log sd of θ",
    get: |_, state| variance(&state.theta).ln() / 2.0,
    set: |_, state, log| {
        let (centre, stretch) = (mean(&state.theta), log.exp() / variance(&state.theta).sqrt());
        state.theta.iter_mut().for_each(|theta| *theta = centre + stretch * (*theta - centre));
    },
};

const MEAN_EFFECT: Coordinate<Hierarchical> = Coordinate {
    id: "mean_effect",
    label: "Ymis: mean θ",
    get: |_, state| mean(&state.theta),
    set: |_, state, wanted| {
        let shift = wanted - mean(&state.theta);
        state.theta.iter_mut().for_each(|theta| *theta += shift);
    },
};

impl Model for Hierarchical {
    type State = State;
    const STEPS: &[Step<Self>] = steps::STEPS;
    const PLANES: &[Plane<Self>] = &[
        Plane {
            id: "funnel",
            name: "the funnel",
            axes: [LOG_TAU, FIRST_EFFECT],
            density: Some(exact::funnel_density),
        },
        Plane { id: "scale", name: "(log τ, Ymis)", axes: [LOG_TAU, LOG_SPREAD], density: None },
        Plane { id: "location", name: "(μ, Ymis)", axes: [MU, MEAN_EFFECT], density: None },
    ];

    fn new(setup: &Setup) -> Result<Self, Refusal> {
        let y = setup.data.columns[0].numbers()?;
        let errors =
            setup.data.columns[1].checked(|error| (1e-60..1e60).contains(&error), "positive")?;
        if y.len() < 3 {
            return Err(Refusal::of_data(
                "Under a flat prior on τ, the posterior is improper with fewer than 3 groups.",
            ));
        }
        Ok(Self {
            y: y.to_vec(),
            precisions: errors
                .iter()
                .map(|error| (error * setup.settings.get(&SCALE)).powi(-2))
                .collect(),
            chi2_j_minus_1: ChiSquared::new(y.len() as f64 - 1.0),
            chi2_j_minus_2: ChiSquared::new(y.len() as f64 - 2.0),
        })
    }

    fn start(&self, [across, along]: [f64; 2], rng: &mut Stream) -> State {
        let tau = self.rough_tau() * (1.5 * along - 0.5).exp();
        let given = self.given_tau(tau);
        let mut state = State {
            mu: given.mu + 2.0 * across * given.mu_variance.sqrt(),
            tau,
            theta: self.y.clone(),
        };
        steps::impute(self, &mut state, rng);
        state
    }

    fn record(&self, state: &State, draw: &mut Vec<f64>) {
        draw.extend([state.mu, state.tau, state.tau.ln(), state.theta[0]]);
    }

    fn inset(&self, state: &State) -> Option<Inset> {
        let caption = "Each group’s estimate, and its hidden true effect, drawn in towards μ.";
        let inset = Inset::of_rows(
            caption,
            self.y.len(),
            Span::covering(self.y.iter().copied()).padded(0.1),
        );
        Some(
            inset
                .level(state.mu)
                .observed(by_row(self.y.iter().copied()))
                .missing(by_row(state.theta.iter().copied())),
        )
    }

    fn fitted(&self, state: &State, values: &mut Vec<f64>) {
        values.extend(&state.theta);
    }
}
