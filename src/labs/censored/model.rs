//! The model, its state and its planes.

use super::{SWEEPS, steps};
use crate::{
    engine::{
        Coordinate, Hint, Knob, Model, Plane, Properties, Quantity, Refusal, Role, Setup, Step,
    },
    families::regression::{Design, Root, exact_marginals, gram},
    math::{dot, eigen, marginal::Marginal},
    plot::{
        axis::Span,
        inset::{Inset, by_row},
        number,
    },
    random::{ChiSquared, Stream},
};
use nalgebra::{DMatrix, DVector};
use serde::{Deserialize, Serialize};
use std::cell::RefCell;

/// The paper's τ₀, ν₀ and ν₀s₀.
pub const PRIOR_PRECISION: f64 = 1e-4;
const PRIOR_DEGREES: f64 = 1.0;
pub const PRIOR_SQUARES: f64 = 0.01;

pub struct Censored {
    pub design: Design,
    /// Of no width for an exact observation.
    pub bounds: Vec<Span>,
    /// Of XᵀX + τ₀I.
    pub root: Root,
    pub chi2_sufficient: ChiSquared,
    pub chi2_ancillary: ChiSquared,
    pub sweeps: usize,
    /// The direction v of β that the data confine least, and Xv.
    pub flat: (Vec<f64>, Vec<f64>),
    /// Applied to the responses, gives the least-squares estimate of v·β.
    plane_weights: Vec<f64>,
    /// For a number in each row.
    pub room: RefCell<Vec<f64>>,
    shows_direction: bool,
}

#[derive(Clone, Serialize, Deserialize)]
pub struct State {
    pub beta: Vec<f64>,
    pub sigma: f64,
    /// Exact or imputed.
    pub y: Vec<f64>,
    /// Xβ, kept up to date by every step.
    pub fits: Vec<f64>,
}

impl Censored {
    pub fn refit(&self, state: &mut State) {
        self.design.write_product(&state.beta, &mut state.fits);
    }

    fn rough_responses(&self) -> Vec<f64> {
        let guess = |bounds: &Span| {
            [bounds.at(0.5), bounds.low, bounds.high].into_iter().find(|y| y.is_finite())
        };
        self.bounds.iter().map(|bounds| guess(bounds).unwrap_or(0.0)).collect()
    }

    /// The paper's prior is vague only for data of about unit size.
    fn is_prior_strong(&self) -> bool {
        let (y, mut beta) = (self.rough_responses(), vec![0.0; self.design.p()]);
        self.design.cross(&y, &mut beta);
        self.root.solve(&mut beta);
        let residuals: f64 =
            y.iter().zip(self.design.product(&beta)).map(|(y, fit)| (y - fit).powi(2)).sum();
        PRIOR_SQUARES + PRIOR_PRECISION * dot(&beta, &beta) > 0.25 * residuals
    }
}

/// The direction in which β moves the responses that are bounded on both sides least: the least
/// eigenvector of their XᵀX. For a run that never fails it moves none.
fn flattest_direction(design: &Design, bounds: &[Span]) -> Result<Vec<f64>, Refusal> {
    let mut information = gram(&design.x, |i| f64::from(bounds[i].width().is_finite()) + 1e-6);
    (0..design.p()).for_each(|j| information[(j, j)] += PRIOR_PRECISION);
    // As the greatest of the inverse it keeps its digits, whatever the covariates' units.
    let (root, mut inverse) = (Root::of(information), DMatrix::identity(design.p(), design.p()));
    inverse.as_mut_slice().chunks_mut(design.p()).for_each(|column| root.solve(column));
    let eigen = eigen::symmetric(inverse)
        .ok_or_else(|| Refusal::of_data("The covariates are too nearly collinear."))?;
    // The draws depend on the sign, and on the choice among near ties. A fixed vector settles both:
    // its parts along the eigenvectors are kept as far as their eigenvalues tie with the greatest.
    let fixed = DVector::from_fn(design.p(), |j, _| 0.7f64.powi(j as i32));
    let closeness = eigen.eigenvalues.map(|value| (value / eigen.eigenvalues.max()).powi(200));
    let parts = eigen.eigenvectors.tr_mul(&fixed).component_mul(&closeness);
    Ok((eigen.eigenvectors * parts).normalize().as_slice().to_vec())
}

pub const ALONG: Coordinate<Censored> = Coordinate {
    id: "along",
    label: "θ: β along v",
    get: |model, state| dot(&model.flat.0, &state.beta),
    set: |model, state, wanted| {
        let shift = wanted - dot(&model.flat.0, &state.beta);
        state.beta.iter_mut().zip(&model.flat.0).for_each(|(beta, v)| *beta += shift * v);
        model.refit(state);
    },
};

const IMPUTED_ALONG: Coordinate<Censored> = Coordinate {
    id: "imputed",
    label: "Ymis: its fit along v",
    get: |model, state| dot(&model.plane_weights, &state.y),
    set: |model, state, wanted| {
        let shift = wanted - dot(&model.plane_weights, &state.y);
        for ((y, speed), bounds) in state.y.iter_mut().zip(&model.flat.1).zip(&model.bounds) {
            *y = (*y + shift * speed).clamp(bounds.low, bounds.high);
        }
    },
};

const LOG_SIGMA: Coordinate<Censored> = Coordinate {
    id: "log_sigma",
    label: "θ: log σ",
    get: |_, state| state.sigma.ln(),
    set: |_, state, x| state.sigma = x.exp(),
};

impl Model for Censored {
    type State = State;
    const STEPS: &[Step<Self>] = steps::STEPS;
    const PLANES: &[Plane<Self>] = &[
        Plane { id: "augmented", name: "(θ, Ymis)", axes: [ALONG, IMPUTED_ALONG], density: None },
        Plane {
            id: "parameters",
            name: "(β along v, log σ)",
            axes: [ALONG, LOG_SIGMA],
            density: None,
        },
    ];

    /// A missing bound is an open end.
    fn new(setup @ Setup { data, settings, .. }: &Setup) -> Result<Self, Refusal> {
        let is_bound = |bound: f64| !bound.is_finite() || bound.abs() <= 1e60;
        let [lower, upper] =
            [0, 1].map(|k| data.columns[k].checked(is_bound, "missing, or within ±1e60"));
        let bounds = lower?
            .iter()
            .zip(upper?)
            .map(|(low, high)| Span::new(low.max(f64::NEG_INFINITY), high.min(f64::INFINITY)));
        let bounds: Vec<Span> = bounds.collect();
        if let Some(row) =
            bounds.iter().position(|bounds| bounds.width().is_nan() || bounds.width() < 0.0)
        {
            return Err(format!(
                "In row {} of the data, the lower bound is above the upper one.",
                row + 1
            )
            .into());
        }
        let design = Design::new(setup, &data.columns[2..])?;
        let (direction, exact) = (
            flattest_direction(&design, &bounds)?,
            bounds.iter().filter(|bounds| bounds.width() == 0.0).count(),
        );
        Ok(Self {
            root: design.posterior(PRIOR_PRECISION),
            chi2_sufficient: ChiSquared::new(PRIOR_DEGREES + design.n() as f64),
            chi2_ancillary: ChiSquared::new(PRIOR_DEGREES + (design.p() + exact) as f64),
            sweeps: settings.get(&SWEEPS) as usize,
            room: vec![0.0; design.n()].into(),
            plane_weights: design.least_squares_weights(&direction),
            flat: (direction.clone(), design.product(&direction)),
            shows_direction: setup.takes(steps::DIRECTION.id),
            design,
            bounds,
        })
    }

    /// A few iterations from the bounds themselves, and then a push along the slow direction.
    fn start(&self, [across, along]: [f64; 2], rng: &mut Stream) -> State {
        let y = self.rough_responses();
        let mut state = State { beta: vec![0.0; self.design.p()], sigma: 1.0, fits: y.clone(), y };
        for _ in 0..10 {
            steps::draw_theta_sufficient(self, &mut state, rng);
            steps::impute(self, &mut state, rng);
        }
        let complete_data_sd = state.sigma * dot(&self.plane_weights, &self.plane_weights).sqrt();
        let pushed = (ALONG.get)(self, &state) + 3.0 * along * complete_data_sd;
        (ALONG.set)(self, &mut state, pushed);
        state.sigma *= (0.4 * across).exp();
        steps::impute(self, &mut state, rng);
        state
    }

    fn record(&self, state: &State, draw: &mut Vec<f64>) {
        draw.extend(&state.beta);
        draw.push(state.sigma.ln());
    }

    fn inset(&self, state: &State) -> Option<Inset> {
        let ends = |end: fn(&Span) -> f64| by_row(self.bounds.iter().map(end));
        let known = || {
            ends(|bounds| bounds.low)
                .chain(ends(|bounds| bounds.high))
                .filter(|at| at[1].is_finite())
        };
        let hidden = by_row(state.y.iter().copied())
            .zip(&self.bounds)
            .filter(|(_, bounds)| bounds.width() > 0.0);
        let caption = "Row by row: where only bounds are known, the response is imputed.";
        let y = Span::covering(known().map(|at| at[1])).padded(0.25);
        Some(
            Inset::of_rows(caption, self.bounds.len(), y)
                .observed(known())
                .missing(hidden.map(|(at, _)| at)),
        )
    }
}

impl Properties for Censored {
    fn quantities(&self) -> Vec<Quantity> {
        [self.design.quantities(), vec![Role::Parameter.named("log_sigma", "log σ")]].concat()
    }

    fn exact(&self) -> Vec<(String, Marginal)> {
        let steps = [&steps::IMPUTE, &steps::SUFFICIENT, &steps::DIRECTION];
        exact_marginals(self, self.design.n(), &steps, &|point| {
            super::smooth::log_density(self, point, None)
        })
    }

    fn hint(&self, knob: &Knob) -> Option<Hint> {
        (*knob == SWEEPS).then(|| "1 is the paper’s ASIS 1, and 100 its ASIS 2".into())
    }

    fn remark(&self) -> Option<String> {
        if self.is_prior_strong() {
            return Some(
                "In these units the prior inflates σ. Centre and rescale the data.".into(),
            );
        }
        let largest = self.flat.0.iter().fold(0.0, |largest: f64, part| largest.max(part.abs()));
        let parts =
            self.flat.0.iter().map(|part| number::plain((part / largest * 100.0).round() / 100.0));
        self.shows_direction.then(|| format!("v ∝ ({})", Vec::from_iter(parts).join(", ")))
    }
}
