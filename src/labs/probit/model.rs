//! The model, its state and its planes.

use super::{PRIOR_SD, mode, steps};
use crate::{
    diagnostics::marginal::Marginal,
    engine::{Coordinate, Facts, Hint, Knob, Model, Plane, Quantity, Refusal, Setup, Step},
    labs::{
        regression::{Design, Root, dot, exact_marginals},
        working_prior::{self, WorkingPrior},
    },
    random::{PositiveNormals, Stream, truncated::log_normal_tail},
};
use serde::{Deserialize, Serialize};

pub struct Probit {
    /// With the rows of failures negated, and their scores too. Every score is then positive,
    /// and no formula changes.
    pub design: Design,
    whitened: Design,
    pub positive_normals: PositiveNormals,
    /// 1/s², or 0 for the flat prior.
    pub prior_precision: f64,
    /// Of XᵀX + I/s².
    pub root: Root,
    pub working_prior: WorkingPrior,
    /// The posterior's mode, and the factor of its curvature there.
    mode: (Vec<f64>, Root),
    /// Applied to the scores, gives the least-squares estimate of β₂.
    plane_weights: Vec<f64>,
    draws_alpha: bool,
}

#[derive(Clone, Serialize, Deserialize)]
pub struct State {
    pub beta: Vec<f64>,
    pub scores: Vec<f64>,
    /// L⁻¹Xᵀφ, where LLᵀ = A. Every step keeps it up to date.
    pub explained: Vec<f64>,
    pub log_alpha: f64,
}

impl State {
    pub fn stretch(&mut self, factor: f64) {
        self.scores.iter_mut().for_each(|score| *score *= factor);
        self.explained.iter_mut().for_each(|part| *part *= factor);
    }
}

impl Probit {
    pub fn explain(&self, state: &mut State) {
        self.whitened.cross(&state.scores, &mut state.explained);
    }

    fn log_posterior(&self, beta: &[f64]) -> f64 {
        let predictors = self.design.product(beta).into_iter();
        predictors.map(|predictor| log_normal_tail(-predictor)).sum::<f64>()
            - self.prior_precision * dot(beta, beta) / 2.0
    }
}

pub const SLOPE: Coordinate<Probit> = Coordinate {
    id: "slope",
    label: "θ: β₂",
    get: |_, state| state.beta[1],
    set: |_, state, value| state.beta[1] = value,
};

const SCORES_SLOPE: Coordinate<Probit> = Coordinate {
    id: "scores_slope",
    label: "Ymis: β₂ fitted to φ",
    get: |model, state| dot(&model.plane_weights, &state.scores),
    // Only a positive stretch keeps every score on its side of 0.
    set: |model, state, wanted| {
        let stretch = (wanted / dot(&model.plane_weights, &state.scores)).max(0.01);
        state.stretch(stretch);
    },
};

const INTERCEPT: Coordinate<Probit> = Coordinate {
    id: "intercept",
    label: "θ: β₁",
    get: |_, state| state.beta[0],
    set: |_, state, value| state.beta[0] = value,
};

impl Model for Probit {
    type State = State;
    const STEPS: &[Step<Self>] = steps::STEPS;
    const PLANES: &[Plane<Self>] = &[
        Plane { id: "augmented", name: "(θ, Ymis)", axes: [SLOPE, SCORES_SLOPE], density: None },
        Plane { id: "parameters", name: "(β₂, β₁)", axes: [SLOPE, INTERCEPT], density: None },
    ];

    fn new(setup: &Setup) -> Result<Self, Refusal> {
        let Setup { data, settings, .. } = setup;
        let responses =
            data.columns[0].checked(|y| [-1.0, 0.0, 1.0].contains(&y), "0 or 1, or ±1")?;
        if responses.contains(&0.0) && responses.contains(&-1.0) {
            return Err(Refusal::of_data(
                "The response holds both 0 and −1. It must be 0 or 1, or ±1.",
            ));
        }
        if data.columns.len() < 2 {
            return Err(Refusal::of_data(
                "A probit regression needs a covariate after the response.",
            ));
        }
        let mut design = Design::new(data.rows(), &data.columns[1..])?;
        design
            .x
            .row_iter_mut()
            .zip(responses)
            .filter(|(_, y)| **y <= 0.0)
            .for_each(|(mut row, _)| row.neg_mut());
        let prior_precision = settings.given(&PRIOR_SD).map_or(0.0, |sd| sd.powi(-2));
        let root = design.posterior(prior_precision);
        let mode = mode::find(&design, prior_precision)?;
        Ok(Self {
            whitened: design.whitened(&root),
            positive_normals: PositiveNormals::new(),
            prior_precision,
            root,
            working_prior: WorkingPrior::new(settings, design.n() as f64)?,
            mode,
            plane_weights: design
                .least_squares_weights(&Vec::from_iter((0..design.p()).map(|j| f64::from(j == 1)))),
            draws_alpha: setup.takes(&steps::RESCALE.text),
            design,
        })
    }

    /// Out along the mode's own direction, which is the slow one.
    fn start(&self, [across, along]: [f64; 2], rng: &mut Stream) -> State {
        let (mode, root) = &self.mode;
        let mut radial: Vec<f64> = (0..mode.len())
            .map(|j| (j..mode.len()).map(|k| root.0[(k, j)] * mode[k]).sum())
            .collect();
        let length = dot(&radial, &radial).sqrt().max(1e-9);
        radial.iter_mut().for_each(|z| *z = 2.5 * along * *z / length + 0.7 * across);
        root.colour(&mut radial);
        let beta = mode.iter().zip(radial).map(|(mode, shift)| mode + shift).collect();
        let mut state = State {
            beta,
            scores: vec![0.0; self.design.n()],
            explained: mode.clone(),
            log_alpha: self.working_prior.start(rng),
        };
        steps::impute(self, &mut state, rng);
        state
    }

    fn record(&self, state: &State, draw: &mut Vec<f64>) {
        draw.extend(&state.beta);
        draw.extend(self.draws_alpha.then_some(state.log_alpha));
    }
}

impl Facts for Probit {
    fn quantities(&self) -> Vec<Quantity> {
        let mut quantities = self.design.quantities();
        quantities.extend(self.draws_alpha.then(working_prior::quantity));
        quantities
    }

    fn exact(&self) -> Vec<(String, Marginal)> {
        exact_marginals(
            self,
            self.design.n(),
            &[&steps::IMPUTE, &steps::RESCALE, &steps::SUFFICIENT],
            &|beta| self.log_posterior(beta),
        )
    }

    fn hint(&self, knob: &Knob) -> Option<Hint> {
        self.working_prior.hint(knob)
    }

    fn working_degrees(&self) -> Option<f64> {
        Some(self.design.n() as f64)
    }
}
