//! Probit regression by Albert & Chib's latent scores, PX-DA and ASIS: Yu & Meng 2011, section 4.1.

mod mode;
mod model;
mod steps;

use super::data_sets::VASO;
use crate::{
    data::Table,
    engine::{DataSet, Engine, Example, Knob, Lab, Recipe, Roles, knob::Travel},
    plot::figure::Series,
    random::{self, normal},
};

const PRIOR_SD: Knob = Knob::new("prior_sd", "s, prior sd of each β", 0.01, 1e4)
    .default(10.0)
    .travel(Travel::Stops(&[0.1, 0.2, 0.5, 1.0, 2.0, 2.5, 5.0, 10.0, 20.0, 50.0, 100.0]))
    .optional("Left empty, the prior is flat");

const SIGNAL: Knob = Knob::new("signal", "True slope", 0.0, 100.0)
    .default(2.0)
    .travel(Travel::Stops(&[
        0.0, 0.25, 0.5, 0.75, 1.0, 1.5, 2.0, 3.0, 4.0, 6.0, 8.0, 12.0, 20.0, 50.0, 100.0,
    ]))
    .sweep(&[0.0, 0.5, 1.0, 2.0, 4.0, 8.0]);

const SIMULATED: DataSet = DataSet {
    id: "simulated",
    name: "Simulated (n = 100)",
    credit: "Simulated with one standard normal covariate, and no intercept.",
    knobs: &[&SIGNAL],
    load: |settings| {
        let mut rng = random::stream(2011, "probit data", 0);
        let x: Vec<f64> = (0..100).map(|_| normal(&mut rng)).collect();
        let y = x.iter().map(|x| f64::from(settings.get(&SIGNAL) * x + normal(&mut rng) > 0.0));
        Table::new([("y", y.collect()), ("x", x)])
    },
};

pub static LAB: Lab = Lab {
    id: "probit",
    name: "Probit regression",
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
    roles: Roles { fixed: &["response"], further: Some("covariate") },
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
    studies: &[],
    engine: Engine::of::<model::Probit>(),
};
