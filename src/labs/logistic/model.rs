//! The model, its two steps and its planes.

use super::{PRIOR_SD, rows::Rows};
use crate::{
    engine::{Coordinate, Model, Plane, Properties, Quantity, Refusal, Setup, Step, kernels::Form},
    families::{
        binary,
        regression::{Root, exact_marginals},
    },
    math::{marginal::Marginal, sum},
    plot::{axis::Span, inset::Inset},
    random::{Stream, polya_gamma, wishart::factorise},
};
use serde::{Deserialize, Serialize};
use std::cell::RefCell;

pub struct Logistic {
    rows: Rows,
    /// Xᵀκ, where κᵢ = yᵢ − nᵢ/2.
    pull: Vec<f64>,
    mode: (Vec<f64>, Root),
    /// Room for the factor of XᵀΩX + I/s².
    root: RefCell<Root>,
}

#[derive(Clone, Serialize, Deserialize)]
pub struct State {
    beta: Vec<f64>,
    weights: Vec<f64>,
}

pub const FORM: Form<Logistic> = Form {
    read: |_, state, x| x.extend(&state.beta),
    write: |_, x, state| state.beta.copy_from_slice(x),
    log_density: |model, beta, gradient| model.rows.log_posterior(beta, gradient),
    complete: IMPUTE.run,
    fits_scales: true,
};

const IMPUTE: Step<Logistic> = Step {
    id: "impute",
    name: "weights",
    label: "ω | β",
    holds: tex!(r"\text{holds }\beta\text{ fixed}"),
    formula: &[tex!(r"\omega_i \sim PG(n_i,\ x_i\beta)")],
    note: "Imputes a Pólya–Gamma weight for each row. It costs one draw for every trial.",
    imputes: true,
    knobs: &[],
    run: |Logistic { rows, .. }, State { beta, weights }, rng| {
        rows.design.write_product(beta, weights);
        weights
            .iter_mut()
            .zip(&rows.trials)
            .for_each(|(weight, &trials)| *weight = polya_gamma(trials as usize, *weight, rng));
    },
    conditional: None,
};

const SUFFICIENT: Step<Logistic> = Step {
    id: "sufficient",
    name: "β",
    label: "β | ω",
    holds: tex!(r"\text{holds }\omega\text{ fixed}"),
    formula: &[
        tex!(r"\beta \sim N(V X^\top (y - n/2),\ V)"),
        tex!(r"V = (X^\top \Omega X + I/s^2)^{-1}"),
    ],
    note: "Given the weights, the likelihood is that of a weighted normal regression.",
    imputes: false,
    knobs: &[],
    run: |Logistic { rows, pull, root, .. }, State { beta, weights }, rng| {
        let (root, column) = (&mut *root.borrow_mut(), |j| rows.design.column(j).iter());
        for (j, k) in (0..beta.len()).flat_map(|j| (0..=j).map(move |k| (j, k))) {
            let product: f64 = column(j)
                .zip(column(k))
                .zip(&*weights)
                .map(|((a, b), weight)| a * b * weight)
                .sum();
            root.0[(j, k)] = product + if j == k { rows.prior_precision } else { 0.0 };
        }
        factorise(&mut root.0);
        beta.copy_from_slice(pull);
        root.sample(beta, 1.0, rng);
    },
    conditional: None,
};

/// An intercept alone has no plane with this.
const SLOPE: Coordinate<Logistic> = Coordinate {
    id: "slope",
    label: "θ: β₂",
    get: |_, state| state.beta.get(1).copied().unwrap_or(0.0),
    set: |_, state, value| state.beta.get_mut(1).into_iter().for_each(|slope| *slope = value),
};

const SIZE: Coordinate<Logistic> = Coordinate {
    id: "size",
    label: "Ymis: log Σω",
    get: |_, state| sum(&state.weights).ln(),
    set: |_, state, wanted| {
        let factor = wanted.clamp(-50.0, 50.0).exp() / sum(&state.weights);
        state.weights.iter_mut().for_each(|weight| *weight *= factor);
    },
};

const INTERCEPT: Coordinate<Logistic> = Coordinate {
    id: "intercept",
    label: "θ: β₁",
    get: |_, state| state.beta[0],
    set: |_, state, value| state.beta[0] = value,
};

impl Model for Logistic {
    type State = State;
    const STEPS: &[Step<Self>] = &[IMPUTE, SUFFICIENT];
    const PLANES: &[Plane<Self>] = &[
        Plane { id: "augmented", name: "(θ, Ymis)", axes: [INTERCEPT, SIZE], density: None },
        Plane { id: "parameters", name: "(β₂, β₁)", axes: [SLOPE, INTERCEPT], density: None },
    ];

    fn new(setup: &Setup) -> Result<Self, Refusal> {
        let rows = Rows::new(setup, setup.settings.get(&PRIOR_SD))?;
        let kappa =
            Vec::from_iter(rows.successes.iter().zip(&rows.trials).map(|(y, n)| y - n / 2.0));
        let (mode, mut pull) = (rows.mode(), vec![0.0; rows.design.p()]);
        if !mode.1.0.iter().all(|cell| cell.is_finite()) {
            return Err(Refusal::of_data(
                "The posterior’s mode cannot be found. Rescale the covariates.",
            ));
        }
        rows.design.cross(&kappa, &mut pull);
        Ok(Self { root: mode.1.clone().into(), rows, pull, mode })
    }

    fn start(&self, offset: [f64; 2], rng: &mut Stream) -> State {
        let mut state =
            State { beta: binary::start(&self.mode, offset), weights: self.rows.trials.clone() };
        (IMPUTE.run)(self, &mut state, rng);
        state
    }

    fn record(&self, state: &State, draw: &mut Vec<f64>) {
        draw.extend(&state.beta);
    }

    fn inset(&self, state: &State) -> Option<Inset> {
        let Rows { design, trials, successes, .. } = &self.rows;
        let x = design.column(1.min(design.p() - 1));
        let per_trial = |values: &[f64]| {
            Vec::from_iter(x.iter().zip(values).zip(trials).map(|((&x, value), n)| [x, value / n]))
        };
        let span = Span::covering(x.iter().flat_map(|x| [x - 0.1, x + 0.1]));
        Some(
            Inset::new(
                "Each yes (top) or no (bottom) has a hidden weight.",
                span,
                Span::new(0.0, 1.0),
            )
            .observed(per_trial(successes))
            .missing(per_trial(&state.weights)),
        )
    }
}

impl Properties for Logistic {
    fn quantities(&self) -> Vec<Quantity> {
        self.rows.design.quantities()
    }

    fn exact(&self) -> Vec<(String, Marginal)> {
        let log_density = |beta: &[f64]| self.rows.log_posterior(beta, None);
        let (mode, root) = &self.mode;
        if mode.len() > 1 {
            return exact_marginals(
                self,
                sum(&self.rows.trials) as usize,
                &[&IMPUTE, &SUFFICIENT],
                &log_density,
            );
        }
        let density = |beta| (log_density(&[beta]) - log_density(mode)).exp();
        Vec::from_iter(
            Marginal::around(&density, mode[0], root.0[(0, 0)].recip())
                .map(|marginal| ("beta[1]".into(), marginal)),
        )
    }

    fn has_plane(&self, id: &str) -> bool {
        id != "parameters" || self.pull.len() > 1
    }
}

#[test]
fn the_gradient_is_the_slope() {
    let settings = Default::default();
    crate::engine::kernels::tests::assert_sound(
        &FORM,
        &(super::lab().data_sets[0].load)(&settings),
        &settings,
    );
}
