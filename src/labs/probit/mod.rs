//! Probit regression by Albert & Chib's latent scores, PX-DA and ASIS: Yu & Meng 2011, section 4.1.

mod model;
mod steps;

use super::{
    binary::{self, PRIOR_SD, SIMULATED},
    data_sets::VASO,
    em,
};
use crate::{
    engine::{Example, Idea, Lab, Recipe},
    plot::figure::Series,
};

pub static LAB: Lab = Lab {
    id: "probit",
    name: "Probit regression",
    idea: Idea::WorkingParameters,
    question: "Why does a strong signal slow Albert and Chib’s sampler?",
    headline: "Strong signals, slow chains",
    invitation: "The latent scores and β can only creep up in size together. PX-DA rescales the \
                 scores; ASIS moves β with the residuals held.",
    model: &[
        tex!(r"y_i = 1\{\phi_i > 0\}"),
        tex!(r"\phi_i \sim N(x_i\beta,\ 1)"),
        tex!(r"p(\beta) \propto 1\text{, or }\beta \sim N(0,\ s^2 I)"),
    ],
    source: "Yu & Meng (2011), section 4.1",
    data_sets: &[VASO, SIMULATED],
    roles: binary::ROLES,
    knobs: &[&PRIOR_SD],
    samplers: &[
        Recipe::new("standard", "Albert–Chib", Series::GREY, &["impute", "sufficient"]),
        Recipe::new(
            "px-da",
            "PX-DA",
            Series::ORANGE,
            &["impute-marginal", "rescale", "sufficient"],
        ),
        Recipe::new("asis", "ASIS", Series::GREEN, &["impute", "sufficient", "ancillary"]),
    ],
    line_up: &["standard", "px-da", "asis"],
    reference: "px-da",
    shown: "beta[2]",
    missing_data: Some("the latent scores"),
    examples: &[
        Example {
            name: "Separated data",
            note: "A line splits the two outcomes exactly, so only the proper prior keeps the slope \
                   finite. Empty its box to see the flat prior refused.",
            query: "data=simulated&signal=100&prior_sd=10",
        },
        Example {
            name: "PX-DA and ASIS together",
            note: "Valid steps can be stacked. The custom sampler takes both extra moves.",
            query: "sampler=px-da&sampler=asis&sampler=custom:steps=impute,rescale,sufficient,ancillary",
        },
    ],
    exhibits: &[&em::EXHIBIT],
    optimiser: Some(&binary::likelihood::PROBIT),
    ..Lab::of::<model::Probit>()
};
