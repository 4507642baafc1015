//! Stochastic volatility, centred, non-centred and interwoven: Kastner & Frühwirth-Schnatter (2014).

mod mixture;
mod model;
mod picture;
mod returns;
mod steps;

use crate::{
    data::{ColumnRole, Kind, Roles},
    engine::{Example, Idea, Knob, Lab, Recipe, knob::Choice, texts},
    plot::figure::Series,
};

const PRIOR: Knob = Knob::choice(
    "prior",
    "Prior",
    const { &[Choice::new("wide", "Wide"), Choice::new("vignette", "As in stochvol’s vignette")] },
);

pub fn lab() -> Lab {
    Lab {
        id: "volatility".into(),
        name: "Stochastic volatility".into(),
        idea: Idea::Later,
        emblem: "tab=pictures".into(),
        question: "Which form suits a volatility model?".into(),
        headline: "Each form fails somewhere".into(),
        invitation: "Centred, σ crawls. Non-centred, μ does. ASIS keeps the better of each: switch Show to see it.".into(),
        model: vec![
            tex!(r"y_t \sim N(0,\ e^{h_t})"),
            tex!(r"h_t \sim N(\mu + \phi(h_{t-1} - \mu),\ \sigma^2)"),
            tex!(r"\log\chi^2_1 \approx \text{a mixture of ten normals}"),
        ],
        source: "Kastner & Frühwirth-Schnatter (2014)".into(),
        data_sets: returns::data_sets(),
        roles: Roles::new([ColumnRole::new("price or return", Kind::Number)]),
        knobs: vec![PRIOR.advanced(), returns::SERIES.advanced()],
        for_own_data: vec![(returns::SERIES, returns::GUESS)],
        samplers: vec![
            Recipe::new("sufficient", "Centred", Series::PURPLE, ["components", "impute", "sufficient"]).gist("Holds the path h still, which pins σ."),
            Recipe::new("ancillary", "Non-centred", Series::GREY, ["components", "impute", "ancillary"]).gist("Holds (h − μ)/σ still, which pins μ."),
            Recipe::new("asis", "ASIS", Series::GREEN, ["components", "impute", "sufficient", "ancillary"]).gist("Draws μ, φ and σ both ways."),
            Recipe::new("collapsed", "Collapsed", Series::BLUE, ["components", "collapsed", "sufficient"]).gist("Draws φ and σ with the path integrated out."),
        ],
        line_up: texts(["sufficient", "ancillary", "asis"]),
        reference: "collapsed".into(),
        shown: "sigma".into(),
        missing_data: Some("the volatility path".into()),
        pictures: Some("Volatility".into()),
        opening: "draws=5000".into(),
        examples: vec![
            Example::new("Non-centred fails on μ", "A persistent path that the data pin down leaves μ no room, once the standardised path is held.", "show=mu&plane=level").featured(),
            Example::new("Large σ: non-centred fails", "The data now pin the path, and the centred form is the faster for σ.", "data=simulated&true_sigma=1.5&true_phi=0.95"),
            Example::new("Small σ: centred fails", "The data say little of the path, so it only echoes σ.", "data=simulated&true_sigma=0.05&true_phi=0.8"),
        ],
        pilot_draws: 10_000,
        ..Lab::of::<model::Volatility>()
    }
}
