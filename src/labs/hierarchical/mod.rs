//! The normal hierarchical model on eight schools: centred against non-centred, and the funnel.

mod exact;
mod model;
mod steps;

use super::data_sets::EIGHT_SCHOOLS;
use crate::{
    data::{Kind, Part, Roles},
    engine::{Example, Idea, Knob, Lab, Recipe, knob::Travel},
    plot::figure::Series,
};

const SCALE: Knob = Knob::new("scale", "Standard errors ×", 0.01, 100.0)
    .default(1.0)
    .travel(Travel::Stops(&[
        0.05, 0.07, 0.1, 0.15, 0.2, 0.25, 0.3, 0.4, 0.5, 0.6, 0.7, 0.85, 1.0, 1.5, 2.0, 3.0, 5.0,
        10.0,
    ]))
    .sweep(&[0.05, 0.1, 0.2, 0.3, 0.5, 0.7, 1.0, 2.0, 5.0]);

pub static LAB: Lab = Lab {
    id: "hierarchical",
    name: "Hierarchical: eight schools",
    idea: Idea::Interweaving,
    question: "Centre, or not?",
    headline: "Centred or non-centred? Both",
    invitation: "The centred sampler sticks in the funnel’s neck. Shrink the standard errors, and \
                 the non-centred one is the slow one. ASIS is fast either way.",
    model: &[
        tex!(r"y_j \mid \theta_j \sim N(\theta_j,\ \sigma_j^2)"),
        tex!(r"\theta_j \sim N(\mu,\ \tau^2)"),
        tex!(r"p(\mu, \tau) \propto 1"),
    ],
    source: "The model of Rubin (1981), interwoven as in Yu & Meng (2011), section 2",
    data_sets: &[EIGHT_SCHOOLS],
    roles: Roles::columns(
        &[Part("estimate", Kind::Number), Part("standard error", Kind::Number)],
        None,
    ),
    knobs: &[&SCALE],
    samplers: &[
        Recipe::new("sufficient", "Centred", Series::PURPLE, &["impute", "sufficient"]),
        Recipe::new("ancillary", "Non-centred", Series::GREY, &["impute", "ancillary"]),
        Recipe::new(
            "alternating",
            "Alternating",
            Series::OCHRE,
            &["impute", "sufficient", "impute", "ancillary"],
        ),
        Recipe::new("asis", "ASIS", Series::GREEN, &["impute", "sufficient", "ancillary"]),
    ],
    line_up: &["sufficient", "ancillary", "alternating", "asis"],
    reference: "asis",
    shown: "log_tau",
    missing_data: Some("the school effects"),
    examples: &[
        Example {
            name: "Precise data: the winner flips",
            note: "With a tenth of the standard errors the data pin each θ, and holding (θ − μ)/τ \
                   fixed then pins μ and τ too.",
            query: "scale=0.1",
        },
        Example {
            name: "Partial ASIS: μ only",
            note: "The custom sampler interweaves μ but not τ. Switch Show between them: the gain \
                   comes only where the extra step is.",
            query: "sampler=sufficient&sampler=asis&sampler=custom:steps=impute,sufficient,ancillary-mu&show=mu",
        },
        Example {
            name: "Exercise: stale latent data",
            note: "The custom sampler moves μ with θ − μ held, but leaves θ where it was. Which \
                   way will the next draw of τ err?",
            query: "sampler=asis&sampler=custom:steps=impute,ancillary,mistake-stale,sufficient-tau",
        },
    ],
    ..Lab::of::<model::Hierarchical>()
};
