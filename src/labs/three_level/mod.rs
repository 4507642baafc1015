//! θ → X → Y → Z, all normal, and the nested interweaving of Yu & Meng 2011, section 6.

mod model;

use super::two_level::VARIANCE;
use crate::{
    engine::{Idea, Knob, Lab, Recipe, texts},
    plot::figure::Series,
};

const VARIANCES: [Knob; 3] = [
    VARIANCE.renamed("variance1", "V₁, variance of X").default(0.1),
    VARIANCE.renamed("variance2", "V₂, variance of Y").default(0.5),
    VARIANCE.renamed("variance3", "V₃, variance of Z").default(1.0),
];

pub fn lab() -> Lab {
    Lab {
        id: "three-level".into(),
        name: "Three-level: nested ASIS".into(),
        idea: Idea::Interweaving,
        emblem: "only=plots".into(),
        question: "Can interweaving be nested?".into(),
        headline: "Interweave at every level".into(),
        invitation:
            "θ is the observation less three independent errors, and each way of drawing it \
             renews one. Only nested ASIS renews all three."
                .into(),
        model: vec![
            tex!(r"X \mid \theta \sim N(\theta,\ V_1)"),
            tex!(r"Y \mid X \sim N(X,\ V_2)"),
            tex!(r"Z \mid Y \sim N(Y,\ V_3)"),
            tex!(r"p(\theta) \propto 1,\quad Z = 1"),
        ],
        source: "Yu & Meng (2011), section 6".into(),
        knobs: vec![VARIANCES[0].clone(), VARIANCES[1].clone(), VARIANCES[2].clone()],
        samplers: vec![
            Recipe::new(
                "sufficient",
                "Sufficient",
                Series::PURPLE,
                ["impute-y", "impute-x", "sufficient"],
            )
            .gist("Renews the first error, X − θ."),
            Recipe::new(
                "ancillary",
                "Ancillary",
                Series::GREY,
                ["impute-y", "impute-x-tilde", "ancillary"],
            )
            .gist("Renews the last error, Z − Y."),
            Recipe::new(
                "inner",
                "Inner ASIS",
                Series::BLUE,
                ["impute-y", "impute-x", "sufficient", "inner-ancillary"],
            )
            .gist("Renews the first two errors."),
            Recipe::new(
                "asis",
                "Nested ASIS",
                Series::GREEN,
                ["impute-y", "impute-x", "sufficient", "inner-ancillary", "ancillary"],
            )
            .gist("Renews all three errors."),
        ],
        line_up: texts(["sufficient", "ancillary", "inner", "asis"]),
        reference: "asis".into(),
        shown: "theta".into(),
        opening: "draws=10000".into(),
        ..Lab::of::<model::ThreeLevel>()
    }
}
