//! Fisher's problem of the Nile: Lewandowski, Liu & Vander Wiel 2010, section 5.
//!
//! Nothing here is a posterior. The draws are repeated samples at a known θ, reduced to the
//! estimate T and the ancillary U, whose joint density is u^(2n−1) exp(−2nu cosh log(T/θ))/T.

mod coverage;
mod model;

use crate::{
    engine::{Idea, Knob, Lab, Recipe, texts},
    plot::figure::Series,
};

const SIZE: Knob = Knob::new("n", "n, pairs in a sample", 1.0, 200.0)
    .default(4.0)
    .whole()
    .stopping_at(&[1.0, 2.0, 3.0, 4.0, 5.0, 7.0, 10.0, 20.0, 50.0, 100.0, 200.0]);
const THETA: Knob = Knob::new("theta", "θ, the truth", 0.01, 100.0)
    .default(1.0)
    .stopping_at(&[0.1, 0.2, 0.5, 1.0, 2.0, 5.0, 10.0]);

pub fn lab() -> Lab {
    Lab {
        id: "nile".into(),
        name: "The problem of the Nile".into(),
        idea: Idea::Expansion,
        emblem: "tab=coverage".into(),
        question: "Should an interval depend on a statistic that says nothing of θ?".into(),
        headline: "U says nothing of θ, and much about T".into(),
        invitation:
            "Each point is a whole new sample. Where U is small, the estimate T scatters widely, \
             so an interval that ignores U is too sure there, and too timid elsewhere."
                .into(),
        model: vec![
            tex!(
                r"x_i \sim \text{Exp}(\text{mean } 1/\theta),\quad y_i \sim \text{Exp}(\text{mean } \theta)"
            ),
            tex!(r"\hat\lambda_x = \bar x,\quad \hat\lambda_y = \bar y"),
            tex!(r"T = \sqrt{\bar y/\bar x},\quad U = \sqrt{\bar x\, \bar y}"),
        ],
        source: "Lewandowski, Liu & Vander Wiel (2010), section 5".into(),
        knobs: vec![SIZE, THETA],
        samplers: vec![
            Recipe::new("repeated", "Repeated samples", Series::GREY, ["sample"])
                .gist("Every dot is a whole new sample."),
            Recipe::new("conditional", "One at a time", Series::BLUE, ["ancillary", "estimate"])
                .gist("Draws U and T in turn, each given the other."),
        ],
        line_up: texts(["repeated", "conditional"]),
        reference: "repeated".into(),
        opening: "tab=draws".into(),
        shown: "t".into(),
        analyses: vec![&coverage::ANALYSIS],
        opens_on: "coverage".into(),
        ..Lab::of::<model::Nile>()
    }
}
