//! The model, its prior and its planes.

use super::{PRIOR, picture, returns::Returns, steps};
use crate::{
    engine::{Coordinate, Model, Plane, Properties, Quantity, Refusal, Role, Setup, Step},
    math::mean,
    plot::{
        figure::{Figure, Series},
        inset::Inset,
    },
    random::Stream,
};
use serde::{Deserialize, Serialize};
use std::cell::RefCell;

/// Of log χ²₁.
const MEAN_ERROR: f64 = -1.2704;

pub struct Volatility {
    pub returns: Returns,
    pub prior: Prior,
    /// For a number at each time.
    pub room: RefCell<Vec<f64>>,
}

/// μ is normal, (φ + 1)/2 is Beta, and σ is half-normal.
pub struct Prior {
    pub mu_mean: f64,
    pub mu_precision: f64,
    phi_shapes: [f64; 2],
    pub sigma_precision: f64,
}

/// In the order of the knob's choices.
const PRIORS: [Prior; 2] = [
    Prior { mu_mean: -10.0, mu_precision: 0.01, phi_shapes: [20.0, 1.5], sigma_precision: 1.0 },
    Prior { mu_mean: -10.0, mu_precision: 1.0, phi_shapes: [20.0, 1.1], sigma_precision: 10.0 },
];

impl Prior {
    /// NaN outside (−1, 1), which a slice step takes for no density.
    pub fn of_phi(&self, phi: f64) -> f64 {
        (self.phi_shapes[0] - 1.0) * phi.ln_1p() + (self.phi_shapes[1] - 1.0) * (-phi).ln_1p()
    }

    pub fn of_log_sigma(&self, log_sigma: f64) -> f64 {
        log_sigma - self.sigma_precision * (2.0 * log_sigma).exp() / 2.0
    }
}

#[derive(Clone, Serialize, Deserialize)]
pub struct State {
    pub mu: f64,
    pub phi: f64,
    pub sigma: f64,
    pub h: Vec<f64>,
    pub components: Vec<u8>,
}

const LOG_SIGMA: Coordinate<Volatility> = Coordinate {
    id: "log_sigma",
    label: "θ: log σ",
    get: |_, state| state.sigma.ln(),
    set: |_, state, log| state.sigma = log.clamp(-10.0, 3.0).exp(),
};

fn log_roughness(_: &Volatility, state: &State) -> f64 {
    (state.h.windows(2).map(|pair| (pair[1] - pair[0]).powi(2)).sum::<f64>() / state.h.len() as f64)
        .ln()
        / 2.0
}

const ROUGHNESS: Coordinate<Volatility> = Coordinate {
    id: "roughness",
    label: "Ymis: log roughness of h",
    get: log_roughness,
    set: |model, state, wanted| {
        let factor = (wanted.clamp(-10.0, 3.0) - log_roughness(model, state)).exp();
        state.h.iter_mut().for_each(|h| *h = state.mu + factor * (*h - state.mu));
    },
};

const MU: Coordinate<Volatility> = Coordinate {
    id: "mu",
    label: "θ: μ",
    get: |_, state| state.mu,
    set: |_, state, mu| state.mu = mu,
};

const LEVEL: Coordinate<Volatility> = Coordinate {
    id: "level",
    label: "Ymis: mean of h",
    get: |_, state| mean(&state.h),
    set: |_, state, wanted| {
        let shift = wanted - mean(&state.h);
        state.h.iter_mut().for_each(|h| *h += shift);
    },
};

const PHI: Coordinate<Volatility> = Coordinate {
    id: "phi",
    label: "θ: φ",
    get: |_, state| state.phi,
    set: |_, state, phi| state.phi = phi.clamp(-0.9999, 0.9999),
};

impl Model for Volatility {
    type State = State;
    const STEPS: &[Step<Self>] = steps::STEPS;
    const PLANES: &[Plane<Self>] = &[
        Plane {
            id: "augmented",
            name: "(log σ, Ymis)",
            axes: [LOG_SIGMA, ROUGHNESS],
            density: None,
        },
        Plane { id: "level", name: "(μ, Ymis)", axes: [MU, LEVEL], density: None },
        Plane { id: "parameters", name: "(log σ, φ)", axes: [LOG_SIGMA, PHI], density: None },
    ];

    fn new(Setup { data, settings, .. }: &Setup) -> Result<Self, Refusal> {
        let (returns, [wide, vignette]) = (Returns::new(&data.columns[0], settings)?, PRIORS);
        Ok(Self {
            room: returns.logs.clone().into(),
            returns,
            prior: if settings.get(&PRIOR) == 0.0 { wide } else { vignette },
        })
    }

    fn start(&self, [across, along]: [f64; 2], rng: &mut Stream) -> State {
        let (count, mu) =
            (self.returns.logs.len(), mean(&self.returns.logs) - MEAN_ERROR + 0.3 * across);
        let mut state = State {
            mu,
            phi: 0.95 - 0.03 * along,
            sigma: 0.15 * libm::exp(0.7 * along),
            h: vec![mu; count],
            components: vec![0; count],
        };
        for step in [&steps::COMPONENTS, &steps::IMPUTE].repeat(3) {
            (step.run)(self, &mut state, rng);
        }
        state
    }

    fn record(&self, state: &State, draw: &mut Vec<f64>) {
        draw.extend([state.mu, state.phi, state.sigma]);
    }

    fn inset(&self, state: &State) -> Option<Inset> {
        Some(picture::inset(&self.returns.values, &state.h))
    }

    fn pictures(&self, state: &State, series: Series) -> Vec<(&'static str, Figure)> {
        vec![("Returns and volatility", picture::path(&self.returns.values, &state.h, series))]
    }
}

impl Properties for Volatility {
    fn quantities(&self) -> Vec<Quantity> {
        [("mu", "μ"), ("phi", "φ"), ("sigma", "σ")]
            .map(|(id, label)| Role::Parameter.named(id, label))
            .into()
    }

    fn remark(&self) -> Option<String> {
        self.returns.remark.clone()
    }
}
