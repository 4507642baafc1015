//! The toy model of Yu & Meng 2011, section 2.1, whose plane is literally (θ, Ymis).

mod model;
mod steps;

use crate::{
    engine::{Engine, Knob, Lab, Recipe, Roles, knob::Travel},
    plot::figure::Series,
};

const VARIANCE: Knob = Knob::new("variance", "V, variance of Ymis given θ", 0.001, 1000.0)
    .default(0.25)
    .travel(Travel::Stops(&[
        0.01, 0.015, 0.02, 0.03, 0.05, 0.07, 0.1, 0.15, 0.2, 0.25, 0.3, 0.4, 0.5, 0.7, 1.0, 1.5,
        2.0, 2.5, 3.0, 4.0, 5.0, 7.0, 10.0, 15.0, 20.0, 30.0, 50.0, 70.0, 100.0,
    ]))
    .sweep(&[0.01, 0.03, 0.1, 0.3, 1.0, 3.0, 10.0, 30.0, 100.0]);

const ALPHA: Knob = Knob { label: "α, working slope", ..super::student_t::ALPHA };

pub static LAB: Lab = Lab {
    id: "two-level",
    name: "Two-level: the toy model",
    headline: "Two slow directions make a fast one",
    invitation: "Drag V: when the sufficient sampler crawls the ancillary one flies, and the \
                 other way round. Interweaving them gives independent draws at every V.",
    model: &[
        tex!(r"Y_\text{obs} \mid Y_\text{mis} \sim N(Y_\text{mis},\ 1)"),
        tex!(r"Y_\text{mis} \mid \theta \sim N(\theta,\ V)"),
        tex!(r"p(\theta) \propto 1,\quad Y_\text{obs} = 1"),
    ],
    source: "Yu & Meng (2011), section 2",
    data_sets: &[],
    roles: Roles::NONE,
    knobs: &[&VARIANCE],
    samplers: &[
        Recipe::new("sufficient", "Sufficient", Series::PURPLE, &["impute", "sufficient"]),
        Recipe::new("ancillary", "Ancillary", Series::GREY, &["impute", "ancillary"]),
        Recipe::new(
            "alternating",
            "Alternating",
            Series::OCHRE,
            &["impute", "sufficient", "impute", "ancillary"],
        ),
        Recipe::new("asis", "ASIS", Series::GREEN, &["impute", "sufficient", "ancillary"]),
        Recipe::new("conditional", "Conditional", Series::BLUE, &["impute", "conditional"]),
    ],
    line_up: &["sufficient", "ancillary", "alternating", "asis", "conditional"],
    reference: "asis",
    shown: "theta",
    studies: &[],
    engine: Engine::of::<model::TwoLevel>(),
};
