//! The normal hierarchical model on eight schools: centred against non-centred, and the funnel.

mod exact;
mod model;
mod smooth;
mod steps;

use crate::engine::kernels::Kernel;
use crate::{
    data::{ColumnRole, Roles},
    engine::{Example, Idea, Knob, Lab, Recipe, texts},
    families::data_sets::eight_schools,
    plot::figure::Series,
};

const SCALE: Knob = Knob::new("scale", "Standard errors ×", 0.01, 100.0)
    .default(1.0)
    .stopping_at(&[
        0.05, 0.07, 0.1, 0.15, 0.2, 0.25, 0.3, 0.4, 0.5, 0.6, 0.7, 0.85, 1.0, 1.5, 2.0, 3.0, 5.0,
        10.0,
    ])
    .sweep(&[0.05, 0.1, 0.2, 0.3, 0.5, 0.7, 1.0, 2.0, 5.0]);

pub fn lab() -> Lab {
    Lab {
        id: "hierarchical".into(),
        name: "Hierarchical: eight schools".into(),
        idea: Idea::InterweavingAtWork,
        question: "Centre, or not?".into(),
        headline: "Centred or non-centred? Both".into(),
        invitation:
            "The centred sampler sticks in the funnel’s neck. Shrink the standard errors, and \
             the non-centred one is the slow one. ASIS is fast either way."
                .into(),
        model: vec![
            tex!(r"y_j \mid \theta_j \sim N(\theta_j,\ \sigma_j^2)"),
            tex!(r"\theta_j \sim N(\mu,\ \tau^2)"),
            tex!(r"p(\mu, \tau) \propto 1"),
        ],
        source: "The model of Rubin (1981), interwoven as in Yu & Meng (2011), section 2".into(),
        data_sets: vec![eight_schools()],
        roles: Roles::new([ColumnRole::ESTIMATE, ColumnRole::STANDARD_ERROR]),
        knobs: vec![SCALE],
        for_own_data: vec![(SCALE, 1.0)],
        samplers: vec![
            Recipe::new("sufficient", "Centred", Series::PURPLE, ["impute", "sufficient"])
                .gist("Holds the schools’ effects while τ moves."),
            Recipe::new("ancillary", "Non-centred", Series::GREY, ["impute", "ancillary"])
                .gist("Stretches the effects along with τ."),
            Recipe::new(
                "alternating",
                "Alternating",
                Series::OCHRE,
                ["impute", "sufficient", "impute", "ancillary"],
            )
            .gist("Takes turns, and imputes again in between."),
            Recipe::new("asis", "ASIS", Series::GREEN, ["impute", "sufficient", "ancillary"])
                .gist("Draws τ both ways from one imputation."),
        ],
        line_up: texts(["sufficient", "ancillary", "alternating", "asis"]),
        reference: "asis".into(),
        shown: "log_tau".into(),
        missing_data: Some("the school effects".into()),
        examples: vec![
            Example::new(
                "Precise data: the winner flips",
                "With a tenth of the standard errors the data pin each θ, and holding (θ − μ)/τ \
                 fixed then pins μ and τ too.",
                "scale=0.1",
            ),
            Example::new(
                "Partial ASIS: μ only",
                "The custom sampler interweaves μ but not τ. Switch Show between them: the gain \
                 comes only where the extra step is.",
                "sampler=sufficient&sampler=asis&sampler=custom:steps=impute,sufficient,ancillary-mu&show=mu",
            ),
            Example::exercise(
                "stale latent data",
                "The custom sampler moves μ with θ − μ held, but leaves θ where it was. Which \
                 way will the next draw of τ err?",
                "sampler=asis&sampler=custom:steps=impute,ancillary,mistake-stale,sufficient-tau",
            ),
Example::new("NUTS in the funnel", "Centred, NUTS diverges in the neck, and the crosses show where. Non-centred, it seldom does.", "sampler=asis&sampler=nuts&sampler=nuts-non-centred&show=log_tau"),
        ],
        has_scripts: true,
        ..Lab::of::<model::Hierarchical>()
    }.offering([smooth::CENTRED.offer(Kernel::Nuts).called("nuts", "Centred NUTS", Series::EIGHTH, "Its step is too long for the neck."),
smooth::NON_CENTRED.offer(Kernel::Nuts).called("nuts-non-centred", "Non-centred NUTS", Series::BLUE, "Glides where the funnel is pulled straight.")])
}
