//! The model, its state and its planes.

use super::{NU, propriety, steps};
use crate::{
    engine::{Coordinate, Hint, Knob, Model, Plane, Properties, Quantity, Refusal, Setup, Step},
    families::{
        binary,
        binary::{Binary, link::Link},
        regression::{Root, exact_marginals},
    },
    math::{dot, marginal::Marginal},
    plot::inset::Inset,
    random::{ChiSquared, Stream},
};
use serde::{Deserialize, Serialize};
use std::cell::RefCell;

pub struct Robit {
    pub data: Binary,
    pub nu: f64,
    pub chi2_nu: ChiSquared,
    pub chi2_nu_plus_1: ChiSquared,
    pub chi2_n: ChiSquared,
    /// Room for a weighted regression: the factor of its precision, and Xᵀτz.
    pub scratch: RefCell<(Root, Vec<f64>)>,
    /// Applied to the scores, gives the least-squares estimate of β₂.
    plane_weights: Vec<f64>,
    /// For a number in each row.
    pub room: RefCell<Vec<f64>>,
    has_variance: bool,
    is_expanded: bool,
}

#[derive(Clone, Serialize, Deserialize)]
pub struct State {
    pub beta: Vec<f64>,
    pub scores: Vec<f64>,
    pub weights: Vec<f64>,
}

pub fn stretch(values: &mut [f64], factor: f64) {
    values.iter_mut().for_each(|value| *value *= factor);
}

const fn coefficient<const J: usize>(id: &'static str, label: &'static str) -> Coordinate<Robit> {
    Coordinate {
        id,
        label,
        get: |_, state| state.beta[J],
        set: |_, state, value| state.beta[J] = value,
    }
}

const SLOPE: Coordinate<Robit> = coefficient::<1>("slope", "θ: β₂");

const SCORES_SLOPE: Coordinate<Robit> = Coordinate {
    id: "scores_slope",
    label: "Ymis: β₂ fitted to z",
    get: |model, state| dot(&model.plane_weights, &state.scores),
    set: |model, state, wanted| {
        let factor = wanted / dot(&model.plane_weights, &state.scores);
        stretch(&mut state.scores, factor.max(0.01));
    },
};

impl Model for Robit {
    type State = State;
    const STEPS: &[Step<Self>] = steps::STEPS;
    const PLANES: &[Plane<Self>] = &[
        Plane { id: "augmented", name: "(θ, Ymis)", axes: [SLOPE, SCORES_SLOPE], density: None },
        Plane {
            id: "parameters",
            name: "(β₂, β₁)",
            axes: [SLOPE, coefficient::<0>("intercept", "θ: β₁")],
            density: None,
        },
    ];

    fn new(setup: &Setup) -> Result<Self, Refusal> {
        let (data, nu) = (Binary::new(setup)?, setup.settings.get(&NU));
        let design = &data.design;
        Ok(Self {
            has_variance: data.prior_precision > 0.0 || propriety::check(design, nu)?,
            chi2_nu: ChiSquared::new(nu),
            chi2_nu_plus_1: ChiSquared::new(nu + 1.0),
            chi2_n: ChiSquared::new(design.n() as f64),
            scratch: (data.mode.1.clone(), vec![0.0; design.p()]).into(),
            room: vec![0.0; design.n()].into(),
            plane_weights: design
                .least_squares_weights(&Vec::from_iter((0..design.p()).map(|j| f64::from(j == 1)))),
            is_expanded: matches!(
                setup.steps,
                ["impute", "adjusted"] | ["impute", "rescale", "sufficient", "rescale-weights"]
            ),
            nu,
            data,
        })
    }

    fn start(&self, offset: [f64; 2], rng: &mut Stream) -> State {
        let blank = vec![0.0; self.data.design.n()];
        let mut state = State {
            beta: binary::start(&self.data.mode, offset),
            scores: blank.clone(),
            weights: blank,
        };
        (steps::IMPUTE.run)(self, &mut state, rng);
        state
    }

    fn record(&self, state: &State, draw: &mut Vec<f64>) {
        draw.extend(&state.beta);
    }

    fn inset(&self, state: &State) -> Option<Inset> {
        Some(binary::inset(&self.data.design, &state.scores))
    }
}

impl Properties for Robit {
    fn quantities(&self) -> Vec<Quantity> {
        self.data.design.quantities()
    }

    fn exact(&self) -> Vec<(String, Marginal)> {
        let (Binary { design, prior_precision, .. }, log_cdf) =
            (&self.data, Link { nu: self.nu }.tabulated());
        let log_posterior = |beta: &[f64]| {
            design.product(beta).into_iter().map(&log_cdf).sum::<f64>()
                - prior_precision * dot(beta, beta) / 2.0
        };
        let marginals =
            exact_marginals(self, design.n(), &[&steps::IMPUTE, &steps::ADJUSTED], &log_posterior);
        marginals
            .into_iter()
            .map(|(id, marginal)| (id, marginal.with_mean(self.has_variance)))
            .collect()
    }

    fn hint(&self, knob: &Knob) -> Option<Hint> {
        let text = if self.has_variance {
            "7 is nearly logistic; 100 is nearly probit"
        } else {
            "The posterior may have no variance: trust quantiles"
        };
        (*knob == NU).then(|| text.into())
    }

    fn chain_name(&self) -> Option<&'static str> {
        self.is_expanded.then_some("PX-DA")
    }
}
