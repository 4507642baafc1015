//! The model, its state and its planes.

use super::{PRIOR_SD, steps};
use crate::{
    diagnostics::marginal::Marginal,
    engine::{Coordinate, Facts, Hint, Knob, Model, Plane, Quantity, Refusal, Setup, Step},
    labs::{
        regression::{Design, Root, dot, exact_marginals, gram},
        working_prior::{self, WorkingPrior},
    },
    random::{Stream, truncated::log_normal_tail},
};
use serde::{Deserialize, Serialize};
use std::f64::consts::TAU;

pub struct Probit {
    pub design: Design,
    /// +1 for a success, −1 for a failure.
    pub signs: Vec<f64>,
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
    pub log_alpha: f64,
}

impl Probit {
    fn log_posterior(&self, beta: &[f64]) -> f64 {
        let predictors = self.design.product(beta).into_iter().zip(&self.signs);
        predictors.map(|(predictor, sign)| log_normal_tail(-sign * predictor)).sum::<f64>()
            - self.prior_precision * dot(beta, beta) / 2.0
    }

    /// Newton's method. On separated data it runs off along the separating direction, where the
    /// curvature vanishes; that is how they are detected.
    fn find_mode(&self) -> Option<(Vec<f64>, Root)> {
        let (mut beta, p) = (vec![0.0; self.design.p()], self.design.p());
        for _ in 0..200 {
            let margins: Vec<f64> = self
                .design
                .product(&beta)
                .iter()
                .zip(&self.signs)
                .map(|(fit, sign)| sign * fit)
                .collect();
            let hazards: Vec<f64> = margins
                .iter()
                .map(|&m| (-m * m / 2.0 - log_normal_tail(-m)).exp() / TAU.sqrt())
                .collect();
            let mut curvature = gram(&self.design.x, |i| hazards[i] * (hazards[i] + margins[i]));
            let mut step = vec![0.0; p];
            self.design.cross(
                &Vec::from_iter(
                    hazards.iter().zip(&self.signs).map(|(hazard, sign)| hazard * sign),
                ),
                &mut step,
            );
            for j in 0..p {
                curvature[(j, j)] += self.prior_precision;
                step[j] -= self.prior_precision * beta[j];
            }
            let root = Root::of(curvature);
            if self.prior_precision == 0.0
                && !(0..p).all(|j| root.0[(j, j)] > 1e-5 * self.root.0[(j, j)])
            {
                return None;
            }
            root.solve(&mut step);
            beta.iter_mut().zip(&step).for_each(|(beta, step)| *beta += step);
            if self.design.product(&step).iter().all(|change| change.abs() < 1e-7) {
                return Some((beta, root));
            }
        }
        None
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
        state.scores.iter_mut().for_each(|score| *score *= stretch);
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
        let design = Design::new(data.rows(), &data.columns[1..])?;
        let prior_precision = settings.given(&PRIOR_SD).map_or(0.0, |sd| sd.powi(-2));
        let mut model = Self {
            signs: responses.iter().map(|&y| if y > 0.0 { 1.0 } else { -1.0 }).collect(),
            prior_precision,
            root: design.posterior(prior_precision),
            working_prior: WorkingPrior::new(settings, design.n() as f64)?,
            mode: Default::default(),
            plane_weights: design
                .least_squares_weights(&Vec::from_iter((0..design.p()).map(|j| f64::from(j == 1)))),
            draws_alpha: setup.takes(&steps::RESCALE.text),
            design,
        };
        let separated = "The data are separated: some line puts every success on one side and every \
                         failure on the other. The likelihood never falls along it, so the flat prior \
                         gives an improper posterior. Set a prior sd, such as 10.";
        model.mode = model.find_mode().ok_or_else(|| Refusal::of_knob(&PRIOR_SD, separated))?;
        Ok(model)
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
        let mut state =
            State { beta, scores: self.signs.clone(), log_alpha: self.working_prior.start(rng) };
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
