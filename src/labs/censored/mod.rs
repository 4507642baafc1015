//! Normal regression with censored responses: Yu & Meng 2011, section 4.2.

mod model;
mod simulated;
mod steps;
#[cfg(test)]
mod tests;

use super::data_sets::{BREAST_COSMESIS, MOTORETTES};
use crate::{
    data::{Kind, Part, Roles},
    engine::{Example, Idea, Knob, Lab, Recipe, knob::Travel},
    plot::figure::Series,
};

const SWEEPS: Knob = Knob::new("sweeps", "Nested sweeps", 1.0, 200.0)
    .whole()
    .travel(Travel::Stops(&[1.0, 2.0, 3.0, 5.0, 10.0, 20.0, 50.0, 100.0]));

pub static LAB: Lab = Lab {
    id: "censored",
    name: "Censored regression",
    idea: Idea::Interweaving,
    question: "What frees a coefficient that the data hardly hold?",
    headline: "Move where the data are silent",
    invitation: "Imputed responses pin β even where the real ones barely do. Holding their \
                 standardised residuals instead lets β slide up to the nearest bound.",
    model: &[
        tex!(r"Y_i \sim N(x_i\beta,\ \sigma^2),\quad l_i \le Y_i \le u_i"),
        tex!(r"\beta \mid \sigma \sim N(0,\ \sigma^2 I/0.0001)"),
        tex!(r"\sigma^2 \sim 0.01/\chi^2_1"),
    ],
    source: "Yu & Meng (2011), section 4.2",
    data_sets: &[MOTORETTES, BREAST_COSMESIS, simulated::ROUNDED, simulated::FACTORIAL],
    roles: Roles::columns(
        &[Part("lower bound", Kind::Bound), Part("upper bound", Kind::Bound)],
        Some(Part::COVARIATE),
    )
    .with_gaps(),
    samplers: &[
        Recipe::new("standard", "Standard", Series::GREY, &["impute", "sufficient"]),
        Recipe::new("asis", "ASIS", Series::GREEN, &["impute", "sufficient", "ancillary"]),
        Recipe::new(
            "direction",
            "One direction",
            Series::BLUE,
            &["impute", "sufficient", "direction"],
        ),
    ],
    line_up: &["standard", "asis", "direction"],
    reference: "direction",
    shown: "beta[1]",
    missing_data: Some("the censored responses"),
    examples: &[
        Example {
            name: "A run that never fails",
            note: "Nothing bounds that run’s lifetime from above, so one direction of β is flat \
                   as far as the prior reaches. A single move along it does what sweeps over the \
                   coordinates cannot.",
            query: "data=factorial",
        },
        Example {
            name: "ASIS 1 against ASIS 2",
            note: "A hundred nested sweeps come closer to an exact ancillary draw. Compare ESS \
                   per draw with ESS per second.",
            query: "data=simulated&sampler=standard&sampler=asis:sweeps=1&sampler=asis:sweeps=100&draws=1000",
        },
    ],
    ..Lab::of::<model::Censored>()
};
