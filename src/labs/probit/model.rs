//! The model, its state and its planes.

use super::steps;
use crate::engine::script::{Input, Script, template};
use crate::{
    engine::{Coordinate, Hint, Knob, Model, Plane, Properties, Quantity, Refusal, Setup, Step},
    families::{
        binary,
        binary::Binary,
        regression::{Design, Root, exact_marginals},
        working_prior,
        working_prior::WorkingPrior,
    },
    math::{dot, marginal::Marginal},
    plot::inset::Inset,
    random::{PositiveNormals, Stream, normal},
};
use serde::{Deserialize, Serialize};
use std::cell::RefCell;

pub struct Probit {
    /// See [`Binary`].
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
    /// For a number in each row.
    pub room: RefCell<Vec<f64>>,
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

    /// Replaces the responses by a draw from the model at `beta`. A row holds its response as its sign.
    pub fn simulate_responses(&mut self, beta: &[f64], rng: &mut Stream) {
        for (row, margin) in self.design.product(beta).into_iter().enumerate() {
            if margin + normal(rng) < 0.0 {
                self.design.x.row_mut(row).neg_mut();
                self.whitened.x.row_mut(row).neg_mut();
            }
        }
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
        let (settings, Binary { design, prior_precision, mode }) =
            (setup.settings, Binary::new(setup)?);
        let root = design.posterior(prior_precision);
        Ok(Self {
            whitened: design.whitened(&root),
            positive_normals: PositiveNormals::new(),
            prior_precision,
            root,
            working_prior: WorkingPrior::new(settings, design.n() as f64)?,
            mode,
            room: vec![0.0; design.n()].into(),
            plane_weights: design
                .least_squares_weights(&Vec::from_iter((0..design.p()).map(|j| f64::from(j == 1)))),
            draws_alpha: setup.takes(steps::RESCALE.id),
            design,
        })
    }

    fn start(&self, offset: [f64; 2], rng: &mut Stream) -> State {
        let mut state = State {
            beta: binary::start(&self.mode, offset),
            scores: vec![0.0; self.design.n()],
            explained: vec![0.0; self.design.p()],
            log_alpha: self.working_prior.start(rng),
        };
        steps::impute(self, &mut state, rng);
        state
    }

    fn record(&self, state: &State, draw: &mut Vec<f64>) {
        draw.extend(&state.beta);
        if self.draws_alpha {
            draw.push(state.log_alpha);
        }
    }

    fn inset(&self, state: &State) -> Option<Inset> {
        Some(binary::inset(&self.design, &state.scores))
    }
}

impl Properties for Probit {
    fn quantities(&self) -> Vec<Quantity> {
        let mut quantities = self.design.quantities();
        if self.draws_alpha {
            quantities.push(working_prior::quantity());
        }
        quantities
    }

    fn script(&self) -> Result<Script, String> {
        let signs = self.design.column(0);
        let unfolded =
            |j| self.design.column(j).iter().zip(signs).map(|(x, sign)| x * sign).collect();
        let inputs = vec![
            ("y", Input::Vector(signs.iter().map(|&sign| f64::from(sign > 0.0)).collect())),
            ("X", Input::Matrix((0..self.design.p()).map(unfolded).collect())),
            ("prior_sd", Input::Number(self.prior_precision.sqrt().recip())),
            ("peak", Input::Vector(self.mode.0.clone())),
        ];
        let flags = vec![if self.prior_precision > 0.0 { "normal-prior" } else { "flat-prior" }];
        Ok(self.working_prior.added_to(Script {
            r: template(include_str!("script.R")),
            python: template(include_str!("script.py")),
            inputs,
            flags,
        }))
    }

    fn exact(&self) -> Vec<(String, Marginal)> {
        exact_marginals(
            self,
            self.design.n(),
            &[&steps::IMPUTE, &steps::RESCALE, &steps::SUFFICIENT],
            &|beta| (super::smooth::FORM.log_density)(self, beta, None),
        )
    }

    fn hint(&self, knob: &Knob) -> Option<Hint> {
        self.working_prior.hint(knob)
    }

    fn is_biased(&self) -> bool {
        self.working_prior.regime.is_biased()
    }

    fn working_degrees(&self) -> Option<f64> {
        Some(self.design.n() as f64)
    }
}
