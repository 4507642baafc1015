//! The conditional draws: jointly, as the built-in samplers take them, and one at a time for the builder.

use super::model::{Hierarchical, LOG_TAU, MU, State};
use crate::{
    engine::{Conditional, Step},
    math::{mean, variance},
    random::{Stream, normal, truncated::normal_above},
};

pub const STEPS: &[Step<Hierarchical>] = &[
    IMPUTE,
    SUFFICIENT,
    ANCILLARY,
    SUFFICIENT_MU,
    SUFFICIENT_TAU,
    ANCILLARY_MU,
    ANCILLARY_TAU,
    STALE,
];

const IMPUTE: Step<Hierarchical> = Step {
    id: "impute",
    name: "effects",
    label: "θ | μ, τ",
    holds: tex!(r"\text{holds }\mu, \tau\text{ fixed}"),
    formula: &[
        tex!(r"\theta_j \sim N(B_j \mu + (1-B_j) y_j,\ B_j \tau^2)"),
        tex!(r"B_j = \sigma_j^2/(\sigma_j^2 + \tau^2)"),
    ],
    note: "Imputes each group’s effect, shrunk towards μ.",
    imputes: true,
    knobs: &[],
    run: impute,
    conditional: None,
};

pub fn impute(model: &Hierarchical, State { mu, tau, theta }: &mut State, rng: &mut Stream) {
    for ((theta, y), precision) in theta.iter_mut().zip(&model.y).zip(&model.precisions) {
        let information = precision * *tau * *tau;
        *theta = *mu
            + ((y - *mu) * information + *tau * (1.0 + information).sqrt() * normal(rng))
                / (1.0 + information);
    }
}

const SUFFICIENT: Step<Hierarchical> = Step {
    id: "sufficient",
    name: "centred",
    label: "μ, τ | θ",
    holds: tex!(r"\text{holds }\theta\text{ fixed}"),
    formula: &[
        tex!(r"\tau^2 \sim \sum (\theta_j - \bar\theta)^2 / \chi^2_{J-2}"),
        tex!(r"\mu \sim N(\bar\theta,\ \tau^2/J)"),
    ],
    note: "The centred draw. Effects that lie close together force a small τ, which keeps them so.",
    imputes: false,
    knobs: &[],
    run: |model, state, rng| {
        state.tau = (squares(state) / model.chi2_j_minus_2.sample(rng)).sqrt();
        draw_mu_sufficient(model, state, rng);
    },
    conditional: Some(|model, state| {
        let (degrees, squares) = (model.chi2_j_minus_2.degrees(), squares(state));
        Conditional::new(LOG_TAU.id, move |x| -degrees * x - squares * (-2.0 * x).exp() / 2.0)
    }),
};

/// Σ(θⱼ − mean θ)².
fn squares(state: &State) -> f64 {
    variance(&state.theta) * (state.theta.len() - 1) as f64
}

fn draw_mu_sufficient(_: &Hierarchical, state: &mut State, rng: &mut Stream) {
    state.mu = mean(&state.theta) + state.tau / (state.theta.len() as f64).sqrt() * normal(rng);
}

const SUFFICIENT_MU: Step<Hierarchical> = Step {
    id: "sufficient-mu",
    name: "μ centred",
    label: "μ | θ, τ",
    formula: &[tex!(r"\mu \sim N(\bar\theta,\ \tau^2/J)")],
    note: "The centred draw of μ alone.",
    run: draw_mu_sufficient,
    conditional: Some(|_, state| {
        Conditional::normal(MU.id, mean(&state.theta), state.tau.powi(2) / state.theta.len() as f64)
    }),
    ..SUFFICIENT
};

const SUFFICIENT_TAU: Step<Hierarchical> = Step {
    id: "sufficient-tau",
    name: "τ centred",
    label: "τ | θ, μ",
    formula: &[tex!(r"\tau^2 \sim \sum (\theta_j - \mu)^2 / \chi^2_{J-1}")],
    note: "The centred draw of τ alone.",
    run: |model, state, rng| {
        let squares: f64 = state.theta.iter().map(|theta| (theta - state.mu).powi(2)).sum();
        state.tau = (squares / model.chi2_j_minus_1.sample(rng)).sqrt();
    },
    conditional: None,
    ..SUFFICIENT
};

/// With η = (θ − μ)/τ held, yⱼ = μ + τηⱼ + noise is a weighted regression, with slope τ > 0.
impl Hierarchical {
    fn weighted_sum(&self, state: &State, term: impl Fn(f64, f64) -> f64) -> f64 {
        let groups = self.y.iter().zip(&state.theta).zip(&self.precisions);
        groups
            .map(|((y, theta), precision)| {
                precision * term(y - state.mu, (theta - state.mu) / state.tau)
            })
            .sum()
    }

    /// Draws τ given η, with μ integrated out or held.
    fn draw_tau_ancillary(&self, state: &mut State, holds_mu: bool, rng: &mut Stream) {
        let centre = if holds_mu {
            0.0
        } else {
            self.weighted_sum(state, |_, z| z) / self.weighted_sum(state, |_, _| 1.0)
        };
        let root = self.weighted_sum(state, |_, z| (z - centre).powi(2)).sqrt();
        let score = self.weighted_sum(state, |y, z| y * (z - centre)) / root;
        let stretch = (score + normal_above(-score, rng)) / root / state.tau;
        state.theta.iter_mut().for_each(|theta| *theta = state.mu + stretch * (*theta - state.mu));
        state.tau *= stretch;
    }

    /// How far μ moves in a draw given η and τ.
    fn draw_shift(&self, state: &State, rng: &mut Stream) -> f64 {
        let total = self.weighted_sum(state, |_, _| 1.0);
        self.weighted_sum(state, |y, z| y - state.tau * z) / total + normal(rng) / total.sqrt()
    }
}

fn draw_mu_ancillary(model: &Hierarchical, state: &mut State, rng: &mut Stream) {
    let shift = model.draw_shift(state, rng);
    state.mu += shift;
    state.theta.iter_mut().for_each(|theta| *theta += shift);
}

const ANCILLARY: Step<Hierarchical> = Step {
    id: "ancillary",
    name: "non-centred",
    label: "μ, τ | η",
    holds: tex!(r"\text{holds }\eta = (\theta-\mu)/\tau"),
    formula: &[
        tex!(r"y_j \sim N(\mu + \tau\eta_j,\ \sigma_j^2)"),
        tex!(r"\text{a regression, with }\tau > 0"),
    ],
    note: "The non-centred draw. The effects stretch with τ, so it slides along the funnel.",
    imputes: false,
    knobs: &[],
    run: |model, state, rng| {
        model.draw_tau_ancillary(state, false, rng);
        draw_mu_ancillary(model, state, rng);
    },
    conditional: None,
};

const ANCILLARY_MU: Step<Hierarchical> = Step {
    id: "ancillary-mu",
    name: "μ non-centred",
    label: "μ | η, τ",
    formula: &[tex!(r"y_j - \tau\eta_j \sim N(\mu,\ \sigma_j^2)")],
    note: "The non-centred draw of μ alone.",
    run: draw_mu_ancillary,
    conditional: None,
    ..ANCILLARY
};

const ANCILLARY_TAU: Step<Hierarchical> = Step {
    id: "ancillary-tau",
    name: "τ non-centred",
    label: "τ | η, μ",
    formula: &[tex!(r"y_j - \mu \sim N(\tau\eta_j,\ \sigma_j^2),\ \tau > 0")],
    note: "The non-centred draw of τ alone.",
    run: |model, state, rng| model.draw_tau_ancillary(state, true, rng),
    conditional: None,
    ..ANCILLARY
};

const STALE: Step<Hierarchical> = Step {
    id: "mistake-stale",
    name: "stale μ ✗",
    label: "μ | η, τ ✗",
    holds: tex!(r"\text{leaves }\theta\text{ stale}"),
    note: "Wrong on purpose. It draws μ given η, and then fails to set θ = μ + τη.",
    run: |model, state, rng| state.mu += model.draw_shift(state, rng),
    conditional: None,
    ..ANCILLARY_MU
};
