//! Fisher's problem of the Nile: Lewandowski, Liu & Vander Wiel 2010, section 5.
//!
//! Nothing here is a posterior. The draws are repeated samples at a known θ, reduced to the
//! estimate T and the ancillary U, whose joint density is u^(2n−1) exp(−2nu cosh log(T/θ))/T.

mod coverage;
mod model;

use crate::{
    engine::{Idea, Knob, Lab, Recipe, knob::Travel},
    plot::figure::Series,
};

const SIZE: Knob = Knob::new("n", "n, pairs in a sample", 1.0, 200.0)
    .default(4.0)
    .whole()
    .travel(Travel::Stops(&[1.0, 2.0, 3.0, 4.0, 5.0, 7.0, 10.0, 20.0, 50.0, 100.0, 200.0]));
const THETA: Knob = Knob::new("theta", "θ, the truth", 0.01, 100.0)
    .default(1.0)
    .travel(Travel::Stops(&[0.1, 0.2, 0.5, 1.0, 2.0, 5.0, 10.0]));

pub static LAB: Lab = Lab {
    id: "nile",
    name: "The problem of the Nile",
    idea: Idea::Expansion,
    question: "Should an interval depend on a statistic that says nothing of θ?",
    headline: "U says nothing of θ, and much about T",
    invitation: "Each point is a whole new sample. Where U is small, the estimate T scatters widely, \
                 so an interval that ignores U is too sure there, and too timid elsewhere.",
    model: &[
        tex!(
            r"x_i \sim \text{Exp}(\text{mean } 1/\theta),\quad y_i \sim \text{Exp}(\text{mean } \theta)"
        ),
        tex!(r"\hat\lambda_x = \bar x,\quad \hat\lambda_y = \bar y"),
        tex!(r"T = \sqrt{\bar y/\bar x},\quad U = \sqrt{\bar x\, \bar y}"),
    ],
    source: "Lewandowski, Liu & Vander Wiel (2010), section 5",
    knobs: &[&SIZE, &THETA],
    samplers: &[
        Recipe::new("repeated", "Repeated samples", Series::GREY, &["sample"]),
        Recipe::new("conditional", "One at a time", Series::BLUE, &["ancillary", "estimate"]),
    ],
    line_up: &["repeated", "conditional"],
    reference: "repeated",
    shown: "t",
    exhibits: &[&coverage::EXHIBIT],
    opens_on: "coverage",
    ..Lab::of::<model::Nile>()
};
