//! Binary regression with a Student-t link: Lewandowski, Liu & Vander Wiel 2010, sections 2.2 to 4.

mod model;
mod propriety;
mod smooth;
mod steps;
mod weights;

use crate::{
    engine::{
        Example, Formula, Idea, Knob, Lab, Recipe, Refusal, Setup,
        likelihood::{Method, Optimiser},
        texts,
    },
    families::{
        binary,
        binary::{Binary, PRIOR_SD, likelihood::BinaryLikelihood, link::Link, simulated},
        data_sets::vaso,
        em, student,
    },
    plot::figure::Series,
};

const NU: Knob =
    student::NU.default(7.0).limits(0.5, 1_000.0).sweep(&[2.0, 3.0, 4.0, 7.0, 20.0, 100.0]);

const EXPECT: &[Formula] = &[
    tex!(r"\hat\tau_i = E(\tau_i \mid y_i, \beta)"),
    tex!(r"\hat\tau_i \hat z_i = E(\tau_i z_i \mid y_i, \beta)"),
];

fn likelihood(setup: &Setup) -> Result<BinaryLikelihood, Refusal> {
    Ok(BinaryLikelihood { data: Binary::new(setup)?, link: Link { nu: setup.settings.get(&NU) } })
}

static OPTIMISER: Optimiser = Optimiser::new(
    &[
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
                    tex!(r"\hat\psi = \hat S_\tau/n,\quad \hat\sigma^2 = E(\mathrm{RSS})/n"),
                    tex!(r"\beta = \beta_* \sqrt{\hat\psi}/\hat\sigma"),
                ],
            ],
            &["σ", "ψ"],
        ),
    ],
    |setup| Ok(Box::new(likelihood(setup)?)),
);

pub fn lab() -> Lab {
    Lab {
        id: "robit".into(),
        name: "Robit regression".into(),
        idea: Idea::WorkingParameters,
        emblem: "tab=em".into(),
        question: "Does what cures EM also cure its sampler?".into(),
        headline: "One cure for EM and for its sampler".into(),
        invitation:
            "Two scales are fixed only by convention: the scores’ and the weights’. Free them, and \
             both EM and data augmentation speed up. Lower ν to slow the plain ones further."
                .into(),
        model: vec![
            tex!(r"y_i = 1\{z_i > 0\}"),
            tex!(r"z_i \sim N(x_i\beta,\ 1/\tau_i),\quad \tau_i \sim \chi^2_\nu/\nu"),
            tex!(r"p(\beta) \propto 1\text{, or }\beta \sim N(0,\ s^2 I)"),
        ],
        source: "Lewandowski, Liu & Vander Wiel (2010), sections 2.2, 3.1 and 4".into(),
        data_sets: vec![vaso(), simulated()],
        roles: binary::roles(),
        knobs: vec![NU, PRIOR_SD],
        samplers: vec![
            Recipe::new("standard", "Data augmentation", Series::GREY, ["impute", "sufficient"])
                .gist("Holds the scores and weights still while β moves."),
            Recipe::new(
                "px-da",
                "PX-DA",
                Series::ORANGE,
                ["impute", "rescale", "sufficient", "rescale-weights"],
            )
            .gist("Rescales the scores and the weights too."),
            Recipe::new("asis", "ASIS", Series::GREEN, ["impute", "sufficient", "ancillary"])
                .gist("Draws β twice, along two lines."),
            Recipe::new("adjusted", "Covariance-adjusted", Series::PURPLE, ["impute", "adjusted"])
                .gist("Draws β together with the scales."),
        ],
        line_up: texts(["standard", "px-da", "asis"]),
        reference: "px-da".into(),
        opening: "data=simulated&tab=draws".into(),
        shown: "beta[2]".into(),
        missing_data: Some("the latent scores".into()),
        examples: vec![Example::new(
            "Outliers lose their weight",
            "With ν = 2 two observations count for almost nothing, and the slopes more than double.",
            "nu=2&tab=weights",
        )],
        analyses: vec![&em::ANALYSIS, &weights::ANALYSIS],
        opens_on: "em".into(),
        optimiser: Some(&OPTIMISER),
        pilot_draws: 10_000,
        ..Lab::of::<model::Robit>()
    }.offering(smooth::FORM.usual_offers())
}
