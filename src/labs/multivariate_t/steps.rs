//! The multivariate counterparts of (3.4)–(3.7) in Meng & van Dyk 1999.

use super::{
    model::{MultivariateT, State},
    planes::{LOG_SCALE, SIZE},
};
use crate::{
    engine::{Conditional, Step},
    families::working_prior,
    random::{Stream, normal},
};

pub const STEPS: &[Step<MultivariateT>] =
    &[IMPUTE, ANCILLARY, SUFFICIENT_SCALE, IMPUTE_MARGINAL, RESCALE];

const IMPUTE: Step<MultivariateT> = Step {
    id: "impute",
    name: "weights",
    label: "q̃ | θ",
    holds: tex!(r"\text{holds }\theta\text{ fixed}"),
    formula: &[tex!(
        r"\tilde q_i \sim \dfrac{\chi^2_{\nu+p}}{\nu + (y_i-\mu)^\top\Sigma^{-1}(y_i-\mu)}"
    )],
    note: "Imputes one weight for each row. Rows far from the centre get small ones.",
    imputes: true,
    knobs: &[],
    run: impute,
    conditional: None,
};

fn impute(model: &MultivariateT, state: &mut State, rng: &mut Stream) {
    model.sample.weigh(&state.theta, &mut state.weights, &mut |block| {
        model.chi2_nu_plus_p.fill(block, rng)
    });
}

const ANCILLARY: Step<MultivariateT> = Step {
    id: "ancillary",
    name: "Σ sideways",
    label: "θ | q̃",
    holds: tex!(r"\text{holds }\tilde q\text{ fixed}"),
    formula: &[
        tex!(r"\Sigma^{-1} \sim \mathrm{Wishart}_{n-1}(S^{-1})"),
        tex!(r"\mu \sim N_p(\hat\mu,\ \Sigma/\sum \tilde q_i)"),
    ],
    note: "μ̂ is the weighted mean, and S the weighted sum of squares and products about it.",
    imputes: false,
    knobs: &[],
    run: draw_theta_ancillary,
    conditional: None,
};

fn draw_theta_ancillary(
    model: &MultivariateT,
    State { theta, weights, .. }: &mut State,
    rng: &mut Stream,
) {
    theta.root.copy_from(&weights.root);
    model.inverse_wishart.sample_factor(&mut theta.root, rng);
    theta.mu.copy_from(&weights.mean);
    for column in theta.root.column_iter() {
        theta.mu.axpy(normal(rng) / weights.total.sqrt(), &column, 1.0);
    }
}

const SUFFICIENT_SCALE: Step<MultivariateT> = Step {
    id: "sufficient-scale",
    name: "Σ slanted",
    label: "scale | Σ/q̃",
    holds: tex!(r"\text{holds }\Sigma/\tilde q\text{ fixed}"),
    formula: &[
        tex!(r"c \sim \dfrac{\chi^2_{n\nu}}{\nu\sum\tilde q_i}"),
        tex!(r"(\Sigma, \tilde q) \to (c\Sigma,\ c\tilde q)"),
    ],
    note: "Stretches Σ and the weights together. The data see only their ratio, so the draw \
           comes from the prior of the weights alone.",
    imputes: false,
    knobs: &[],
    run: |model, state, rng| {
        let stretch = model.chi2_n_nu.sample(rng) / mass(model, state);
        state.weights.rescale(stretch);
        state.theta.root *= stretch.sqrt();
    },
    conditional: Some(|model, state| {
        let origin = (LOG_SCALE.get)(model, state) - mass(model, state).ln();
        Conditional::log_chi_squared(LOG_SCALE.id, origin, model.chi2_n_nu.degrees())
    }),
};

/// νΣq̃, which under the weights' prior is χ² with nν degrees of freedom.
fn mass(model: &MultivariateT, state: &State) -> f64 {
    model.sample.nu * state.weights.total
}

const IMPUTE_MARGINAL: Step<MultivariateT> = Step {
    id: "impute-marginal",
    name: "weights",
    label: "q | θ, ψ",
    formula: &[tex!(
        r"q_i \sim \dfrac{\psi\,\chi^2_{\nu+p}}{\nu + (y_i-\mu)^\top\Sigma^{-1}(y_i-\mu)}"
    )],
    note: "The same weights, times the working scale ψ. Scheme [2] keeps the last ψ. \
           Scheme [1] draws one from its prior, or at γ = 0 sets it to 1.",
    knobs: working_prior::KNOBS,
    run: |model, state, rng| {
        model.working_prior.refresh(&mut state.log_alpha, rng);
        impute(model, state, rng);
    },
    conditional: None,
    ..IMPUTE
};

pub const RESCALE: Step<MultivariateT> = working_prior::rescale_weights(
    |model, state, rng| {
        let mass = mass(model, state);
        state.weights.rescale(model.working_prior.redraw(&mut state.log_alpha, mass, rng));
    },
    Some(|model, state| {
        let size = (SIZE.get)(model, state);
        model.working_prior.conditional(SIZE.id, size, state.log_alpha, mass(model, state))
    }),
);
