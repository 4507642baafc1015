//! Normal regression with censored responses: Yu & Meng 2011, section 4.2.

mod model;
mod simulated;
mod smooth;
mod steps;
#[cfg(test)]
mod tests;

use crate::{
    data::{ColumnRole, Roles},
    engine::{Example, Idea, Knob, Lab, Recipe, texts},
    families::data_sets::{breast_cosmesis, motorettes},
    plot::figure::Series,
};

const SWEEPS: Knob = Knob::new("sweeps", "Nested sweeps", 1.0, 200.0)
    .whole()
    .stopping_at(&[1.0, 2.0, 3.0, 5.0, 10.0, 20.0, 50.0, 100.0]);

pub fn lab() -> Lab {
    Lab {
        id: "censored".into(),
        name: "Censored regression".into(),
        idea: Idea::InterweavingAtWork,
        emblem: "only=data".into(),
        question: "What frees a coefficient that the data hardly hold?".into(),
        headline: "Move where the data are silent".into(),
        invitation: "Imputed responses pin β even where the real ones barely do. Holding their \
                     standardised residuals instead lets β slide up to the nearest bound."
            .into(),
        model: vec![
            tex!(r"Y_i \sim N(x_i\beta,\ \sigma^2),\quad l_i \le Y_i \le u_i"),
            tex!(r"\beta \mid \sigma \sim N(0,\ \sigma^2 I/0.0001)"),
            tex!(r"\sigma^2 \sim 0.01/\chi^2_1"),
        ],
        source: "Yu & Meng (2011), section 4.2".into(),
        data_sets: vec![
            motorettes(),
            breast_cosmesis(),
            simulated::rounded(),
            simulated::factorial(),
        ],
        roles: Roles::new([ColumnRole::LOWER_BOUND, ColumnRole::UPPER_BOUND])
            .and_any(ColumnRole::COVARIATE)
            .with_gaps()
            .with_frequencies(),
        samplers: vec![
            Recipe::new("standard", "Standard", Series::GREY, ["impute", "sufficient"])
                .gist("Holds the imputed responses, which pin β."),
            Recipe::new("asis", "ASIS", Series::GREEN, ["impute", "sufficient", "ancillary"])
                .gist("Also slides β, with the residuals held."),
            Recipe::new(
                "direction",
                "One direction",
                Series::BLUE,
                ["impute", "sufficient", "direction"],
            )
            .gist("Also slides β, but only where the data are weakest."),
        ],
        line_up: texts(["standard", "asis", "direction"]),
        reference: "direction".into(),
        opening: "data=simulated".into(),
        shown: "beta[1]".into(),
        missing_data: Some("the censored responses".into()),
        examples: vec![
            Example::new(
                "A run that never fails",
                "Nothing bounds that run’s lifetime from above, so one direction of β is flat \
                 as far as the prior reaches. A single move along it does what sweeps over the \
                 coordinates cannot.",
                "data=factorial",
            )
            .featured(),
            Example::new(
                "ASIS 1 against ASIS 2",
                "A hundred nested sweeps come closer to an exact ancillary draw. Compare ESS \
                 per draw with ESS per second.",
                "data=simulated&sampler=standard&sampler=asis:sweeps=1&sampler=asis:sweeps=100&draws=1000",
            ),
        ],
        ..Lab::of::<model::Censored>()
    }.offering(smooth::FORM.usual_offers())
}
