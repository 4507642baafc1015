//! Binary regression with a Student-t link: Lewandowski, Liu & Vander Wiel 2010, sections 2.2 to 4.

mod model;
mod propriety;
mod steps;
mod weights;

use super::{
    binary::{self, Binary, PRIOR_SD, SIMULATED, likelihood::BinaryLikelihood, link::Link},
    data_sets::VASO,
    em, student_t,
};
use crate::{
    engine::{
        Example, Formula, Idea, Knob, Lab, Recipe, Refusal, Setup,
        likelihood::{Method, Optimiser},
    },
    plot::{axis::Span, figure::Series},
};

const NU: Knob = Knob {
    default: 7.0,
    limits: Span::new(0.5, 1_000.0),
    sweep: &[2.0, 3.0, 4.0, 7.0, 20.0, 100.0],
    ..student_t::NU
};

const EXPECT: &[Formula] = &[
    tex!(r"\hat\tau_i = E(\tau_i \mid y_i, \beta)"),
    tex!(r"\hat\tau_i \hat z_i = E(\tau_i z_i \mid y_i, \beta)"),
];

fn likelihood(setup: &Setup) -> Result<BinaryLikelihood, Refusal> {
    Ok(BinaryLikelihood { data: Binary::new(setup)?, link: Link { nu: setup.settings.get(&NU) } })
}

static OPTIMISER: Optimiser = Optimiser {
    methods: &[
        Method::em(
            "standard",
            [EXPECT, &[tex!(r"\beta = \hat S_{\tau xx}^{-1} \hat S_{\tau xz}")]],
        ),
        Method::px_em(
            "px-da",
            [
                EXPECT,
                &[
                    tex!(r"\beta_* = \hat S_{\tau xx}^{-1} \hat S_{\tau xz}"),
                    tex!(r"\hat\alpha = \hat S_\tau/n,\quad \hat\sigma^2 = E(\mathrm{RSS})/n"),
                    tex!(r"\beta = \beta_* \sqrt{\hat\alpha}/\hat\sigma"),
                ],
            ],
            &["σ", "α"],
        ),
    ],
    build: |setup| Ok(Box::new(likelihood(setup)?)),
};

pub static LAB: Lab = Lab {
    id: "robit",
    name: "Robit regression",
    idea: Idea::Expansion,
    question: "Does what cures EM also cure its sampler?",
    headline: "One cure for EM and for its sampler",
    invitation: "Two scales are fixed only by convention: the scores’ and the weights’. Free them, and \
                 both EM and data augmentation speed up. Lower ν to slow the plain ones further.",
    model: &[
        tex!(r"y_i = 1\{z_i > 0\}"),
        tex!(r"z_i \sim N(x_i\beta,\ 1/\tau_i),\quad \tau_i \sim \chi^2_\nu/\nu"),
        tex!(r"p(\beta) \propto 1\text{, or }\beta \sim N(0,\ s^2 I)"),
    ],
    source: "Lewandowski, Liu & Vander Wiel (2010), sections 2.2, 3.1 and 4",
    data_sets: &[VASO, SIMULATED],
    roles: binary::ROLES,
    knobs: &[&NU, &PRIOR_SD],
    samplers: &[
        Recipe::new("standard", "Data augmentation", Series::GREY, &["impute", "sufficient"]),
        Recipe::new(
            "px-da",
            "PX-DA",
            Series::ORANGE,
            &["impute", "rescale", "sufficient", "rescale-weights"],
        ),
        Recipe::new("asis", "ASIS", Series::GREEN, &["impute", "sufficient", "ancillary"]),
        Recipe::new("adjusted", "Covariance-adjusted", Series::PURPLE, &["impute", "adjusted"]),
    ],
    line_up: &["standard", "px-da", "asis"],
    reference: "px-da",
    shown: "beta[2]",
    missing_data: Some("the latent scores"),
    examples: &[Example {
        name: "Outliers lose their weight",
        note: "With ν = 2 two observations count for almost nothing, and the slopes more than double.",
        query: "nu=2&tab=weights",
    }],
    exhibits: &[&em::EXHIBIT, &weights::EXHIBIT],
    opens_on: "em",
    optimiser: Some(&OPTIMISER),
    pilot_draws: 10_000,
    ..Lab::of::<model::Robit>()
};
