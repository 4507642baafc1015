//! Probit regression by Albert & Chib's latent scores, PX-DA and ASIS: Yu & Meng 2011, section 4.1.

mod geweke;
mod model;
mod smooth;
mod steps;

use crate::{
    engine::{Example, Idea, Lab, Recipe, texts},
    families::{
        binary,
        binary::{PRIOR_SD, simulated},
        data_sets::vaso,
        em,
    },
    plot::figure::Series,
};

pub fn lab() -> Lab {
    Lab {
        id: "probit".into(),
        name: "Probit regression".into(),
        idea: Idea::WorkingParameters,
        emblem: "only=data".into(),
        question: "Why does a strong signal slow Albert and Chib’s sampler?".into(),
        headline: "Strong signals, slow chains".into(),
        invitation:
            "The latent scores and β can only creep up in size together. PX-DA rescales the \
             scores; ASIS moves β with the residuals held."
                .into(),
        model: vec![
            tex!(r"y_i = 1\{\phi_i > 0\}"),
            tex!(r"\phi_i \sim N(x_i\beta,\ 1)"),
            tex!(r"p(\beta) \propto 1\text{, or }\beta \sim N(0,\ s^2 I)"),
        ],
        source: "Yu & Meng (2011), section 4.1".into(),
        data_sets: vec![vaso(), simulated()],
        roles: binary::roles(),
        knobs: vec![PRIOR_SD],
        samplers: vec![
            Recipe::new("standard", "Albert–Chib", Series::GREY, ["impute", "sufficient"])
                .gist("Holds the scores still, so β can only shuffle sideways."),
            Recipe::new(
                "px-da",
                "PX-DA",
                Series::ORANGE,
                ["impute-marginal", "rescale", "sufficient"],
            )
            .gist("Rescales the scores before it draws β."),
            Recipe::new("asis", "ASIS", Series::GREEN, ["impute", "sufficient", "ancillary"])
                .gist("Draws β twice, along two lines."),
        ],
        line_up: texts(["standard", "px-da", "asis"]),
        reference: "px-da".into(),
        shown: "beta[2]".into(),
        missing_data: Some("the latent scores".into()),
        examples: vec![
            Example::new(
                "Separated data",
                "A line splits the two outcomes exactly, so only the proper prior keeps the slope \
                 finite. Empty its box to see the flat prior refused.",
                "data=simulated&signal=100&prior_sd=10",
            ),
            Example::new(
                "PX-DA and ASIS together",
                "Valid steps can be stacked. The custom sampler takes both extra moves.",
                "sampler=px-da&sampler=asis&sampler=custom:steps=impute,rescale,sufficient,ancillary",
            ),
            Example::exercise(
                "a folded normal",
                "The custom sampler fails Geweke’s test, which needs no exact answer. Which of its steps is at fault?",
                "sampler=standard&sampler=custom:steps=mistake-folded,sufficient&tab=geweke",
            ),
Example::new("Why not just use NUTS?", "A draw of NUTS is worth more than one of Albert and Chib’s, and costs more.", "sampler=standard&sampler=px-da&sampler=metropolis&sampler=nuts&plane=parameters"),
        ],
        analyses: vec![&em::ANALYSIS, &geweke::ANALYSIS],
        optimiser: Some(&binary::likelihood::PROBIT),
        opening: "draws=10000".into(),
        has_scripts: true,
        ..Lab::of::<model::Probit>()
    }.offering(smooth::FORM.usual_offers())
}
