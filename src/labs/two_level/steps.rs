//! The conditional draws. Equation numbers are those of Yu & Meng 2011.

use super::{
    ALPHA,
    model::{MISSING, OBSERVED, State, THETA, TwoLevel},
};
use crate::{
    engine::{Conditional, Step, StepText},
    random::{Stream, normal},
};

pub const STEPS: &[Step<TwoLevel>] = &[
    Step {
        text: StepText {
            id: "impute",
            label: "Ymis | θ",
            holds: tex!(r"\text{holds }\theta\text{ fixed}"),
            formula: &[tex!(
                r"Y_\text{mis} \sim N\left(\dfrac{\theta + V Y_\text{obs}}{1+V},\ \dfrac{V}{1+V}\right)"
            )],
            note: "Imputes the latent value, between θ and the observation (Yu & Meng, 2.3).",
            knobs: &[],
        },
        run: |model, state, rng| {
            let (mean, variance) = model.missing_given(state.theta);
            state.missing = mean + variance.sqrt() * normal(rng);
        },
        conditional: Some(|model, state| {
            let (mean, variance) = model.missing_given(state.theta);
            Conditional::normal(MISSING.id, mean, variance)
        }),
    },
    Step {
        text: StepText {
            id: "sufficient",
            label: "θ | Ymis",
            holds: tex!(r"\text{holds }Y_\text{mis}\text{ fixed}"),
            formula: &[tex!(r"\theta \sim N(Y_\text{mis},\ V)")],
            note: "Ymis is sufficient: given it, the observation says nothing more about θ (2.4).",
            knobs: &[],
        },
        run: |model, state, rng| model.draw_along(0.0, state, rng),
        conditional: Some(|model, state| model.density_along(0.0, state)),
    },
    Step {
        text: StepText {
            id: "ancillary",
            label: "θ | Ỹmis",
            holds: tex!(r"\text{holds }\tilde Y_\text{mis} = Y_\text{mis} - \theta\text{ fixed}"),
            formula: &[tex!(r"\theta \sim N(Y_\text{obs} - \tilde Y_\text{mis},\ 1)")],
            note: "Ymis − θ is ancillary: its prior is free of θ (2.9).",
            knobs: &[],
        },
        run: |model, state, rng| model.draw_along(1.0, state, rng),
        conditional: Some(|model, state| model.density_along(1.0, state)),
    },
    Step {
        text: StepText {
            id: "conditional",
            label: "θ | Ymis − αθ",
            holds: tex!(r"\text{holds }W = Y_\text{mis} - \alpha\theta\text{ fixed}"),
            formula: &[
                tex!(r"p(\theta \mid W) \propto N(Y_\text{obs} \mid W + \alpha\theta,\ 1)"),
                tex!(r"\times\, N(W + \alpha\theta \mid \theta,\ V)"),
            ],
            note: "Partial centring: α = 0 is the sufficient draw, and α = 1 the ancillary one.",
            knobs: &[&ALPHA],
        },
        run: |model, state, rng| model.draw_along(model.alpha, state, rng),
        conditional: Some(|model, state| model.density_along(model.alpha, state)),
    },
];

impl TwoLevel {
    /// The mean and variance of Ymis given θ.
    pub fn missing_given(&self, theta: f64) -> (f64, f64) {
        let v = self.variance;
        ((theta + v * OBSERVED) / (1.0 + v), v / (1.0 + v))
    }

    /// The mean and variance of θ with Ymis − slope·θ held fixed.
    pub fn theta_along(&self, slope: f64, state: &State) -> (f64, f64) {
        let held = state.missing - slope * state.theta;
        let precision = slope * slope + (1.0 - slope).powi(2) / self.variance;
        let pull = slope * (OBSERVED - held) + (1.0 - slope) * held / self.variance;
        (pull / precision, precision.recip())
    }

    fn draw_along(&self, slope: f64, state: &mut State, rng: &mut Stream) {
        let (mean, variance) = self.theta_along(slope, state);
        state.slide_to(mean + variance.sqrt() * normal(rng), slope);
    }

    fn density_along(&self, slope: f64, state: &State) -> Conditional {
        let (mean, variance) = self.theta_along(slope, state);
        Conditional::normal(THETA.id, mean, variance)
    }
}

impl State {
    pub fn slide_to(&mut self, theta: f64, slope: f64) {
        self.missing += slope * (theta - self.theta);
        self.theta = theta;
    }
}
