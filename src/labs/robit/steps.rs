//! The conditional draws.

use super::model::{Robit, State, stretch};
use crate::{
    engine::Step,
    families::binary,
    math::dot,
    random::{Stream, log_concave, normal, truncated::t_above, wishart::factorise},
};

pub const STEPS: &[Step<Robit>] =
    &[IMPUTE, SUFFICIENT, ANCILLARY, RESCALE, RESCALE_WEIGHTS, ADJUSTED];

pub const IMPUTE: Step<Robit> = Step {
    id: "impute",
    name: "scores",
    label: "z, τ | β",
    holds: tex!(r"\text{holds }\beta\text{ fixed}"),
    formula: &[
        tex!(r"z_i \sim x_i\beta + t_\nu\text{, on }y_i\text{’s side of 0}"),
        tex!(r"\tau_i \sim \chi^2_{\nu+1}/\{\nu + (z_i - x_i\beta)^2\}"),
    ],
    note: "Imputes each score from a truncated t, and then its weight.",
    imputes: true,
    knobs: &[],
    run: |model, state, rng| {
        model.data.design.write_product(&state.beta, &mut state.scores);
        for (score, weight) in state.scores.iter_mut().zip(&mut state.weights) {
            let residual = t_above(-*score, &model.chi2_nu, rng);
            *score += residual;
            *weight = model.chi2_nu_plus_1.sample(rng) / (model.nu + residual * residual);
        }
    },
    conditional: None,
};

/// Leaves the factor L of A = XᵀτX + I/s², and L⁻¹Xᵀτz, in the model's scratch.
fn regress(model: &Robit, state: &State) {
    let (design, (root, explained)) = (&model.data.design, &mut *model.scratch.borrow_mut());
    let weighted = |one: &[f64], other: &[f64]| {
        one.iter()
            .zip(other)
            .zip(&state.weights)
            .map(|((x, y), weight)| x * y * weight)
            .sum::<f64>()
    };
    for (j, part) in explained.iter_mut().enumerate() {
        *part = weighted(design.column(j), &state.scores);
        (0..=j).for_each(|k| root.0[(j, k)] = weighted(design.column(j), design.column(k)));
        root.0[(j, j)] += model.data.prior_precision;
    }
    factorise(&mut root.0);
    root.whiten(explained);
}

fn draw_beta(model: &Robit, state: &mut State, rng: &mut Stream) {
    let (root, explained) = &*model.scratch.borrow();
    state.beta.iter_mut().zip(explained).for_each(|(beta, part)| *beta = part + normal(rng));
    root.colour(&mut state.beta);
}

fn rescale_scores(model: &Robit, state: &mut State, rng: &mut Stream) {
    let explained = &mut model.scratch.borrow_mut().1;
    let squares: f64 =
        state.scores.iter().zip(&state.weights).map(|(score, weight)| weight * score * score).sum();
    let factor = (model.chi2_n.sample(rng) / (squares - dot(explained, explained))).sqrt();
    stretch(&mut state.scores, factor);
    stretch(explained, factor);
}

/// τ → hτ with √τ z and √τ β held. The density of log h is concave.
fn rescale_weights(model: &Robit, state: &mut State, rng: &mut Stream) {
    let degrees = state.weights.len() as f64 * model.nu;
    let power = degrees - state.beta.len() as f64;
    let (total, penalty) = (
        model.nu * state.weights.iter().sum::<f64>(),
        model.data.prior_precision * dot(&state.beta, &state.beta),
    );
    let log_density = |u: f64| {
        let (rising, falling) = (total * u.exp(), penalty * (-u).exp());
        ((power * u - rising - falling) / 2.0, (power - rising + falling) / 2.0)
    };
    let factor = log_concave::sample(log_density, 0.0, (2.0 / degrees).sqrt(), rng).exp();
    stretch(&mut state.weights, factor);
    stretch(&mut state.scores, factor.sqrt().recip());
    stretch(&mut state.beta, factor.sqrt().recip());
}

const SUFFICIENT: Step<Robit> = Step {
    id: "sufficient",
    name: "β sideways",
    label: "β | z, τ",
    holds: tex!(r"\text{holds }z\text{ and }\tau\text{ fixed}"),
    formula: &[
        tex!(r"\beta \sim N(A^{-1} S_{\tau xz},\ A^{-1})"),
        tex!(r"A = S_{\tau xx} + I/s^2"),
    ],
    note: "Weighted least squares on the scores, with noise: the M step’s twin.",
    imputes: false,
    knobs: &[],
    run: |model, state, rng| {
        regress(model, state);
        draw_beta(model, state, rng);
    },
    conditional: None,
};

const ANCILLARY: Step<Robit> = Step {
    id: "ancillary",
    name: "β slanted",
    label: "β | z − Xβ",
    holds: tex!(r"\text{holds }\eta = z - X\beta\text{ fixed}"),
    formula: &[
        tex!(r"\beta_j \sim \text{its prior, in turn, where}"),
        tex!(r"\text{no }\eta_i + x_i\beta\text{ changes sign}"),
    ],
    note: "With the residuals held, the data only fence β in.",
    imputes: false,
    knobs: &[],
    run: |model, state, rng| {
        binary::draw_between_fences(
            &model.data.design,
            model.data.prior_precision,
            &mut state.beta,
            &mut state.scores,
            rng,
        )
    },
    conditional: None,
};

const RESCALE: Step<Robit> = Step {
    id: "rescale",
    name: "rescale",
    label: "σ | z, τ",
    holds: tex!(r"\text{rescales }z"),
    formula: &[tex!(r"\sigma^2 \sim \mathrm{RSS}/\chi^2_n,\quad z \to z/\sigma")],
    note: "The first expansion parameter, under its Haar prior and with β integrated out. β must be drawn next.",
    imputes: false,
    knobs: &[],
    run: |model, state, rng| {
        regress(model, state);
        rescale_scores(model, state, rng);
    },
    conditional: None,
};

const RESCALE_WEIGHTS: Step<Robit> = Step {
    id: "rescale-weights",
    name: "reweigh",
    label: "ψ | τ",
    holds: tex!(r"\text{rescales }\tau, z\text{ and }\beta"),
    formula: &[
        tex!(r"\psi \sim \nu S_\tau/\chi^2_{n\nu - p}"),
        tex!(r"\tau \to \tau/\psi,\quad (z, \beta) \to \sqrt\psi\, (z, \beta)"),
    ],
    note: "The second expansion parameter. A proper prior on β tilts this draw, which stays exact.",
    imputes: false,
    knobs: &[],
    run: rescale_weights,
    conditional: None,
};

pub const ADJUSTED: Step<Robit> = Step {
    id: "adjusted",
    name: "β adjusted",
    label: "β, A | S",
    holds: tex!(r"\text{holds the shapes of }z\text{ and }\tau"),
    formula: &[
        tex!(r"A = (S_\tau,\ \mathrm{RSS})\text{, the ancillary sizes}"),
        tex!(r"(\beta, A) \sim p(\beta, A \mid S, y)"),
    ],
    note: "The CA P-step of section 4 redraws β with the two sizes whose laws are free of it. Here that is PX-DA in one step.",
    imputes: false,
    knobs: &[],
    run: |model, state, rng| {
        regress(model, state);
        rescale_scores(model, state, rng);
        draw_beta(model, state, rng);
        rescale_weights(model, state, rng);
    },
    conditional: None,
};
