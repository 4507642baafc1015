//! A Poisson count seen through binomial thinning: the running example of Lewandowski, Liu &
//! Vander Wiel 2010, sections 2.1, 3.2 and 3.4.

mod likelihood;
mod model;

use crate::{
    engine::{Example, Idea, Knob, Lab, Recipe, texts},
    families::em,
    plot::figure::Series,
};

const PI: Knob = Knob::new("pi", "π, chance of being seen", 0.01, 0.99)
    .default(0.2)
    .sweep(&[0.05, 0.1, 0.2, 0.4, 0.6, 0.8, 0.95]);
const SEEN: Knob = Knob::new("x", "X, number seen", 1.0, 100.0)
    .default(8.0)
    .whole()
    .sweep(&[1.0, 3.0, 8.0, 20.0, 100.0]);

pub fn lab() -> Lab {
    Lab {
        id: "poisson-binomial".into(),
        name: "Poisson-binomial".into(),
        idea: Idea::Expansion,
        emblem: "tab=em".into(),
        question: "How can pretending not to know something speed EM up?".into(),
        headline: "The missing share is the rate".into(),
        invitation:
            "A share 1 − π of the count is never seen, and that is exactly EM’s rate and the \
             sampler’s lag-1. PX-EM pretends that π is unknown, and is done in one step."
                .into(),
        model: vec![
            tex!(r"Z \sim \text{Poisson}(\lambda)"),
            tex!(r"X \mid Z \sim \text{Binomial}(Z,\ \pi)"),
            tex!(r"p(\lambda) \propto 1"),
        ],
        source: "Lewandowski, Liu & Vander Wiel (2010), sections 2.1, 3.2 and 3.4".into(),
        knobs: vec![PI, SEEN],
        samplers: vec![
            Recipe::new("standard", "Data augmentation", Series::GREY, ["impute", "posterior"])
                .gist("Imputes the unseen count, then draws the rate."),
            Recipe::new("direct", "Direct", Series::ORANGE, ["direct", "impute"])
                .gist("Draws the rate from the seen count alone."),
        ],
        line_up: texts(["standard", "direct"]),
        reference: "direct".into(),
        opening: "tab=draws".into(),
        shown: "lambda".into(),
        examples: vec![Example::new(
            "The hypothetical EM",
            "It estimates α and then ignores it. The estimate still returns to the known π, as slowly as EM converges.",
            "tab=em&panels=Expansion,Error",
        )],
        analyses: vec![&em::ANALYSIS],
        opens_on: "em".into(),
        optimiser: Some(&likelihood::OPTIMISER),
        ..Lab::of::<model::Thinned>()
    }
}
