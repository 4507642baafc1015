//! The conditional draws. Equation numbers are those of Yu & Meng 2011.

use super::model::{Probit, State};
use crate::{
    engine::{Knob, Step},
    families::{
        binary,
        working_prior::{BETA, FIRST_LOG_ALPHA, GAMMA, SCHEME},
    },
    math::dot,
    random::{Stream, normal},
};

/// Here β is taken by the coefficients.
const WORKING_KNOBS: &[Knob] =
    &[BETA.renamed("beta", "b, prior scale"), GAMMA, SCHEME, FIRST_LOG_ALPHA];

pub const STEPS: &[Step<Probit>] =
    &[IMPUTE, SUFFICIENT, ANCILLARY, IMPUTE_MARGINAL, RESCALE, FOLDED];

pub const IMPUTE: Step<Probit> = Step {
    id: "impute",
    name: "scores",
    label: "φ | β",
    holds: tex!(r"\text{holds }\beta\text{ fixed}"),
    formula: &[
        tex!(r"\phi_i \sim N(x_i\beta,\ 1)"),
        tex!(r"\text{on the side of 0 that }y_i\text{ gives}"),
    ],
    note: "Imputes each latent score from a truncated normal (Yu & Meng, 4.2).",
    imputes: true,
    knobs: &[],
    run: impute,
    conditional: None,
};

pub fn impute(model: &Probit, state: &mut State, rng: &mut Stream) {
    model.design.write_product(&state.beta, &mut state.scores);
    model.positive_normals.sample_about(&mut state.scores, rng);
    model.explain(state);
}

pub const SUFFICIENT: Step<Probit> = Step {
    id: "sufficient",
    name: "β sideways",
    label: "β | φ",
    holds: tex!(r"\text{holds }\phi\text{ fixed}"),
    formula: &[tex!(r"\beta \sim N(A^{-1} X^\top \phi,\ A^{-1})"), tex!(r"A = X^\top X + I/s^2")],
    note: "Least squares on the scores, with noise (4.3). Under the flat prior, 1/s² is 0.",
    imputes: false,
    knobs: &[],
    run: |model, state, rng| {
        state
            .beta
            .iter_mut()
            .zip(&state.explained)
            .for_each(|(beta, part)| *beta = part + normal(rng));
        model.root.colour(&mut state.beta);
    },
    conditional: None,
};

const ANCILLARY: Step<Probit> = Step {
    id: "ancillary",
    name: "β slanted",
    label: "β | φ − Xβ",
    holds: tex!(r"\text{holds }\eta = \phi - X\beta\text{ fixed}"),
    formula: &[
        tex!(r"\beta_j \sim \text{its prior, in turn, where}"),
        tex!(r"\text{no }\eta_i + x_i\beta\text{ changes sign}"),
    ],
    note: "With the residuals held, the data only fence β in (4.4). Each coefficient is drawn \
           in turn between its fences.",
    imputes: false,
    knobs: &[],
    run: |model, state, rng| {
        binary::draw_between_fences(
            &model.design,
            model.prior_precision,
            &mut state.beta,
            &mut state.scores,
            rng,
        );
        model.explain(state);
    },
    conditional: None,
};

const IMPUTE_MARGINAL: Step<Probit> = Step {
    id: "impute-marginal",
    name: "scores",
    label: "w | β, ψ",
    formula: &[
        tex!(r"w_i = \sqrt\psi\, \phi_i,\quad \phi_i \sim N(x_i\beta,\ 1)"),
        tex!(r"\text{on the side of 0 that }y_i\text{ gives}"),
    ],
    note: "The same scores, on a scale √ψ that the data cannot see. Yu & Meng’s α is our √ψ.",
    knobs: WORKING_KNOBS,
    run: |model, state, rng| {
        model.working_prior.refresh(&mut state.log_alpha, rng);
        impute(model, state, rng);
    },
    conditional: None,
    ..IMPUTE
};

pub const RESCALE: Step<Probit> = Step {
    id: "rescale",
    name: "rescale",
    label: "ψ | w",
    holds: tex!(r"\text{rescales }\phi = w/\sqrt\psi"),
    formula: &[tex!(r"\psi \sim \dfrac{b + \mathrm{RSS}(w)}{\chi^2_{\gamma + n}}")],
    note: "Redraws the scores’ overall size from their residual sum of squares, with the \
           coefficients integrated out: wᵀw − wᵀXA⁻¹Xᵀw, which a proper prior enlarges.  The sliders b and γ are the working prior’s, and b is Meng & van Dyk’s β.",
    imputes: false,
    knobs: WORKING_KNOBS,
    run: |model, state, rng| {
        let residual = dot(&state.scores, &state.scores) - dot(&state.explained, &state.explained);
        let stretch = model.working_prior.redraw(&mut state.log_alpha, residual, rng);
        state.stretch(stretch.sqrt());
    },
    conditional: None,
};

const FOLDED: Step<Probit> = Step {
    id: "mistake-folded",
    name: "scores ✗",
    label: "φ | β ✗",
    formula: &[tex!(
        r"\phi_i = \pm|x_i\beta + \varepsilon|\text{, with the sign that }y_i\text{ gives}"
    )],
    note: "Wrong on purpose. It forces each score’s sign with an absolute value, which folds the normal where it should be cut.",
    run: |model, state, rng| {
        model.design.write_product(&state.beta, &mut state.scores);
        state.scores.iter_mut().for_each(|score| *score = (*score + normal(rng)).abs());
        model.explain(state);
    },
    ..IMPUTE
};
