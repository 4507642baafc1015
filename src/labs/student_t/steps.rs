//! The conditional draws. Equation numbers are those of Meng & van Dyk 1999.
//!
//! The state always holds the standard weights q̃. An augmentation that holds some other q
//! fixed rescales q̃ as σ² moves.

use super::{
    model::{State, StudentT},
    planes::{LOG_SIGMA2, SIZE},
};
use crate::{
    engine::{Conditional, Step},
    families::{student::ALPHA, working_prior},
    random::{Stream, exponential, log_concave, normal},
};

pub const STEPS: &[Step<StudentT>] = &[
    IMPUTE,
    ANCILLARY,
    SUFFICIENT,
    SUFFICIENT_SCALE,
    IMPUTE_CONDITIONAL,
    CONDITIONAL,
    IMPUTE_MARGINAL,
    RESCALE,
    MARGINAL,
    DROPPED_JACOBIAN,
];

const IMPUTE: Step<StudentT> = Step {
    id: "impute",
    name: "weights",
    label: "q̃ | θ",
    holds: tex!(r"\text{holds }\theta\text{ fixed}"),
    formula: &[tex!(r"\tilde q_i \sim \dfrac{\chi^2_{\nu+1}}{\nu + (y_i-\mu)^2/\sigma^2}")],
    note: "Imputes a weight for each observation. Outliers get small ones.",
    imputes: true,
    knobs: &[],
    run: impute,
    conditional: None,
};

pub fn impute(model: &StudentT, state: &mut State, rng: &mut Stream) {
    state.weights = model.sample.draw_weights(state.mu, state.sigma2, &model.chi2_nu_plus_1, rng);
}

const ANCILLARY: Step<StudentT> = Step {
    id: "ancillary",
    name: "σ² sideways",
    label: "θ | q̃",
    holds: tex!(r"\text{holds }\tilde q\text{ fixed}"),
    formula: &[
        tex!(r"\sigma^2 \sim \sum \tilde q_i (y_i-\hat\mu)^2 / \chi^2_{n-1}"),
        tex!(r"\mu \sim N(\hat\mu,\ \sigma^2/\sum \tilde q_i)"),
    ],
    note: "Weighted least squares with noise, where μ̂ is the weighted mean. The prior of q̃ \
           is free of θ, so q̃ is an ancillary augmentation.",
    imputes: false,
    knobs: &[],
    run: draw_theta_ancillary,
    conditional: Some(|model, state| Line::new(model, state, 0.0).conditional(state)),
};

fn draw_theta_ancillary(model: &StudentT, state: &mut State, rng: &mut Stream) {
    state.sigma2 = state.weights.spread / model.chi2_n_minus_1.sample(rng);
    draw_location(state, rng);
}

fn draw_location(state: &mut State, rng: &mut Stream) {
    state.mu = state.weights.mean + (state.sigma2 / state.weights.total).sqrt() * normal(rng);
}

const SUFFICIENT_SCALE: Step<StudentT> = Step {
    id: "sufficient-scale",
    name: "σ² slanted",
    label: "σ² | q̃/σ²",
    holds: tex!(r"\text{holds }z = \tilde q/\sigma^2\text{ fixed}"),
    formula: &[
        tex!(r"\sigma^2 \sim \dfrac{\chi^2_{n\nu}}{\nu\sum z_i}"),
        tex!(r"\tilde q_i = \sigma^2 z_i"),
    ],
    note: "Redraws the scale from the same weights, seen another way: given z, the data say \
           nothing more about σ², so z is sufficient for it (Yu & Meng, Appendix C).",
    imputes: false,
    knobs: &[],
    run: draw_scale_sufficient,
    conditional: Some(|model, state| Line::new(model, state, 1.0).conditional(state)),
};

fn draw_scale_sufficient(model: &StudentT, state: &mut State, rng: &mut Stream) {
    let stretch = model.chi2_n_nu.sample(rng) / (model.sample.nu * state.weights.total);
    state.weights.rescale(stretch);
    state.sigma2 *= stretch;
}

const SUFFICIENT: Step<StudentT> = Step {
    id: "sufficient",
    name: "σ² slanted",
    label: "θ | q̃/σ²",
    formula: &[
        tex!(r"\sigma^2 \sim \chi^2_{n\nu} / (\nu\sum z_i)"),
        tex!(r"\mu \sim N(\hat\mu,\ 1/\sum z_i)"),
    ],
    note: "Draws both parameters given z = q̃/σ², the augmentation that is sufficient for σ².",
    run: |model, state, rng| {
        draw_scale_sufficient(model, state, rng);
        draw_location(state, rng);
    },
    ..SUFFICIENT_SCALE
};

const IMPUTE_CONDITIONAL: Step<StudentT> = Step {
    id: "impute-conditional",
    name: "weights",
    label: "q | θ",
    formula: &[tex!(
        r"q_i \sim \dfrac{\sigma^{-2\alpha}\,\chi^2_{\nu+1}}{\nu + (y_i-\mu)^2/\sigma^2}"
    )],
    note: "The same weights, divided by σ to the power 2α (Meng & van Dyk, 2.9).",

    ..IMPUTE
};

const CONDITIONAL: Step<StudentT> = Step {
    id: "conditional",
    name: "σ² along α",
    label: "θ | q",
    holds: tex!(r"\text{holds }q = \tilde q/\sigma^{2\alpha}\text{ fixed}"),
    formula: &[
        tex!(r"p(\sigma^2 \mid q) \propto \sigma^{n\alpha(\nu+1)-n-1-\alpha}"),
        tex!(r"\times\, e^{-\sigma^{2\alpha}\sum q_i\{\nu + (y_i-\hat\mu)^2/\sigma^2\}/2}"),
    ],
    note: "Draws σ² exactly, by rejection from a log-concave density, and then μ given σ² \
           (Meng & van Dyk, 2.10 and 2.11).",
    imputes: false,
    knobs: &[ALPHA],
    run: draw_theta_conditional,
    conditional: Some(|model, state| Line::new(model, state, model.alpha).conditional(state)),
};

fn draw_theta_conditional(model: &StudentT, state: &mut State, rng: &mut Stream) {
    let line = Line::new(model, state, model.alpha);
    let (centre, sd) = line.normal_approximation();
    let shift = log_concave::sample(|shift| line.log_density(shift), centre, sd, rng);
    state.sigma2 *= shift.exp();
    state.weights.rescale((model.alpha * shift).exp());
    draw_location(state, rng);
}

/// The posterior along the line of slope α through the present state: equation (2.11).
///
/// Adding t to log σ² turns Σq̃(y − μ̂)²/σ² into `fit`·e^((α−1)t) and νΣq̃ into `mass`·e^(αt).
/// The two are independent χ² with n − 1 and nν degrees of freedom.
#[derive(Clone, Copy)]
struct Line {
    alpha: f64,
    fit: f64,
    mass: f64,
    fit_degrees: f64,
    mass_degrees: f64,
}

impl Line {
    fn new(model: &StudentT, state: &State, alpha: f64) -> Self {
        Self {
            alpha,
            fit: state.weights.spread / state.sigma2,
            mass: model.sample.nu * state.weights.total,
            fit_degrees: model.chi2_n_minus_1.degrees(),
            mass_degrees: model.chi2_n_nu.degrees(),
        }
    }

    /// The log density of t, and its slope.
    fn log_density(self, t: f64) -> (f64, f64) {
        let (down, up) = (self.alpha - 1.0, self.alpha);
        let (fit, mass) = (self.fit * (down * t).exp(), self.mass * (up * t).exp());
        let power = down * self.fit_degrees + up * self.mass_degrees;
        ((power * t - fit - mass) / 2.0, (power - down * fit - up * mass) / 2.0)
    }

    /// Takes log χ²ₖ as normal, with mean log k and variance 2/k.
    fn normal_approximation(self) -> (f64, f64) {
        let (down, up) = (self.alpha - 1.0, self.alpha);
        let information = down * down * self.fit_degrees + up * up * self.mass_degrees;
        let pull = down * self.fit_degrees * (self.fit_degrees / self.fit).ln()
            + up * self.mass_degrees * (self.mass_degrees / self.mass).ln();
        (pull / information, (2.0 / information).sqrt())
    }

    fn conditional(self, state: &State) -> Conditional {
        let origin = state.sigma2.ln();
        Conditional::new(LOG_SIGMA2.id, move |x| self.log_density(x - origin).0)
    }
}

const IMPUTE_MARGINAL: Step<StudentT> = Step {
    id: "impute-marginal",
    name: "weights",
    label: "q | θ, ψ",
    formula: &[tex!(r"q_i \sim \dfrac{\psi\,\chi^2_{\nu+1}}{\nu + (y_i-\mu)^2/\sigma^2}")],
    note: "The same weights, times the working scale ψ (Meng & van Dyk, 3.4). Scheme [2] keeps \
           the last ψ. Scheme [1] draws one from its prior, or at γ = 0 sets it to 1.",
    knobs: working_prior::KNOBS,
    run: |model, state, rng| {
        model.working_prior.refresh(&mut state.log_alpha, rng);
        impute(model, state, rng);
    },
    conditional: None,
    ..IMPUTE
};

pub const RESCALE: Step<StudentT> = working_prior::rescale_weights(
    |model, state, rng| {
        let mass = model.sample.nu * state.weights.total;
        state.weights.rescale(model.working_prior.redraw(&mut state.log_alpha, mass, rng));
    },
    Some(|model, state| {
        let (origin, mass) = ((SIZE.get)(model, state), model.sample.nu * state.weights.total);
        model.working_prior.conditional(SIZE.id, origin, state.log_alpha, mass)
    }),
);

const MARGINAL: Step<StudentT> = Step {
    id: "marginal",
    name: "σ²",
    label: "θ | q, ψ",
    holds: tex!(r"\text{holds }\tilde q = q/\psi\text{ fixed}"),
    formula: &[
        tex!(r"\sigma^2 \sim \sum q_i (y_i-\hat\mu)^2 / (\psi\chi^2_{n-1})"),
        tex!(r"\mu \sim N(\hat\mu,\ \psi\sigma^2/\sum q_i)"),
    ],
    note: "The standard draw, from the rescaled weights (Meng & van Dyk, 3.5 and 3.6).",
    imputes: false,
    knobs: &[],
    ..ANCILLARY
};

const DROPPED_JACOBIAN: Step<StudentT> = Step {
    id: "mistake-jacobian",
    name: "σ² slanted ✗",
    label: "σ² | q̃/σ² ✗",
    formula: &[tex!(r"\sigma^2 \sim \dfrac{\chi^2_{n\nu+2}}{\nu\sum z_i}")],
    note: "Wrong on purpose. It takes the density of log σ² for that of σ², and so loses a \
           factor 1/σ²: two degrees of freedom.",
    run: |model, state, rng| {
        let chi2 = model.chi2_n_nu.sample(rng) + 2.0 * exponential(rng);
        let stretch = chi2 / (model.sample.nu * state.weights.total);
        state.weights.rescale(stretch);
        state.sigma2 *= stretch;
    },
    conditional: None,
    ..SUFFICIENT_SCALE
};
