//! θ → X → Y → Z, all normal, and the nested interweaving of Yu & Meng 2011, section 6.

mod model;

use crate::{
    engine::{Idea, Knob, Lab, Recipe},
    labs::two_level::VARIANCE,
    plot::figure::Series,
};

const VARIANCES: [Knob; 3] = [
    Knob { id: "variance1", label: "V₁, variance of X", default: 0.1, ..VARIANCE },
    Knob { id: "variance2", label: "V₂, variance of Y", default: 0.5, ..VARIANCE },
    Knob { id: "variance3", label: "V₃, variance of Z", default: 1.0, ..VARIANCE },
];

pub static LAB: Lab = Lab {
    id: "three-level",
    name: "Three-level: nested ASIS",
    idea: Idea::Interweaving,
    question: "Can interweaving be nested?",
    headline: "Interweave at every level",
    invitation: "θ is the observation less three independent errors, and each way of drawing it \
                 renews one. Only nested ASIS renews all three.",
    model: &[
        tex!(r"X \mid \theta \sim N(\theta,\ V_1)"),
        tex!(r"Y \mid X \sim N(X,\ V_2)"),
        tex!(r"Z \mid Y \sim N(Y,\ V_3)"),
        tex!(r"p(\theta) \propto 1,\quad Z = 1"),
    ],
    source: "Yu & Meng (2011), section 6",
    knobs: &[&VARIANCES[0], &VARIANCES[1], &VARIANCES[2]],
    samplers: &[
        Recipe::new(
            "sufficient",
            "Sufficient",
            Series::PURPLE,
            &["impute-y", "impute-x", "sufficient"],
        ),
        Recipe::new(
            "ancillary",
            "Ancillary",
            Series::GREY,
            &["impute-y", "impute-x-tilde", "ancillary"],
        ),
        Recipe::new(
            "inner",
            "Inner ASIS",
            Series::BLUE,
            &["impute-y", "impute-x", "sufficient", "inner-ancillary"],
        ),
        Recipe::new(
            "asis",
            "Nested ASIS",
            Series::GREEN,
            &["impute-y", "impute-x", "sufficient", "inner-ancillary", "ancillary"],
        ),
    ],
    line_up: &["sufficient", "ancillary", "inner", "asis"],
    reference: "asis",
    shown: "theta",
    ..Lab::of::<model::ThreeLevel>()
};
