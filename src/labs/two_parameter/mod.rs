//! Two correlated parameters, whose augmentations share a part: Yu & Meng 2011, Theorems 2 and 3.

mod gaussian;
mod model;
mod theorems;

use crate::{
    engine::{Example, Idea, Knob, Lab, Recipe, texts},
    plot::figure::Series,
};

const SHARED: Knob = Knob::new("shared", "s, weight of the shared error", 0.0, 10.0)
    .default(1.0)
    .stopping_at(&[0.0, 0.1, 0.25, 0.5, 0.75, 1.0, 1.5, 2.0, 3.0, 5.0, 10.0])
    .sweep(&[0.0, 0.5, 1.0, 2.0, 5.0]);
const CORRELATION: Knob = Knob::new("correlation", "ρ, prior correlation", -0.99, 0.99)
    .default(0.6)
    .sweep(&[0.0, 0.3, 0.6, 0.9]);
const VARIANCE: Knob = Knob::new("variance", "V, latent variance", 0.01, 100.0)
    .default(0.2)
    .stopping_at(&[0.01, 0.02, 0.05, 0.1, 0.2, 0.5, 1.0, 2.0, 5.0, 10.0, 20.0, 50.0, 100.0])
    .sweep(&[0.05, 0.2, 1.0, 5.0, 20.0]);

pub fn lab() -> Lab {
    Lab {
        id: "two-parameter".into(),
        name: "Two parameters, one shared error".into(),
        idea: Idea::Interweaving,
        emblem: "variance=1&shared=0.75&only=plots&panels=Autocorrelation".into(),
        question: "What can interweaving not cure?".into(),
        headline: "ASIS cannot move what both halves hold".into(),
        invitation: "Both augmentations hold the shared error W, so ASIS keeps the memory that W carries. Raise s, and it slows. One parameter at a time, it pays for their correlation too.".into(),
        model: vec![
            tex!(r"Z_j \mid Y, W \sim N(Y_j + sW,\ 1),\quad Z = (1, -1)"),
            tex!(r"Y_j \mid \theta \sim N(\theta_j,\ V),\quad W \sim N(0, 1)"),
            tex!(r"\theta_j \sim N(0,\ 4)\text{, with correlation }\rho"),
        ],
        source: "Our own example for Yu & Meng (2011), section 5.2".into(),
        knobs: vec![SHARED, CORRELATION, VARIANCE.advanced()],
        samplers: vec![
            Recipe::new("sufficient", "Sufficient", Series::PURPLE, ["impute", "sufficient"]).gist("Holds Y and W while θ moves."),
            Recipe::new("ancillary", "Ancillary", Series::GREY, ["impute", "ancillary"]).gist("Holds Y − θ and W while θ moves."),
            Recipe::new("asis", "ASIS", Series::GREEN, ["impute", "sufficient", "ancillary"]).gist("Draws θ both ways, but never without W."),
            Recipe::new("componentwise", "One at a time", Series::BLUE, ["impute", "sufficient-1", "ancillary-1", "impute", "sufficient-2", "ancillary-2"]).gist("Interweaves θ₁, and then θ₂."),
        ],
        line_up: texts(["sufficient", "ancillary", "asis", "componentwise"]),
        reference: "asis".into(),
        shown: "theta1".into(),
        opening: "variance=1&shared=0.75&start=theta1:6,missing1:4&draws=10000".into(),
        examples: vec![
            Example::new(
                "Theorem 2: a shared part",
                "A shared part leaves Theorem 1 with R = 1, and little to say. The bound (5.9) takes that part out, and comes nearer to the true rate.",
                "variance=1&tab=theorems&panels=Theorem+2,Rate",
            ),
            Example::new(
                "Theorem 3: one parameter at a time",
                "The minimal speed is at least the product (5.11): each parameter’s own speed, times that of plain Gibbs on θ.",
                "variance=1&tab=theorems&panels=Theorem+3,Minimal",
            ),
        ],
        analyses: vec![&theorems::ANALYSIS],
        ..Lab::of::<model::TwoParameter>()
    }
}
