//! The weight of a two-component mixture, where the ancillary data are uniforms and the map to
//! them is random: Yu & Meng 2011, section 2.2.

mod model;
mod picture;
mod smooth;

use crate::{
    data::{ColumnRole, Roles, Table},
    engine::{DataSet, Example, Idea, Knob, Lab, Recipe, knob::Travel, texts},
    plot::figure::Series,
    random,
    random::{normal, uniform},
};

const SEPARATION: Knob = Knob::new("separation", "d, gap between means", 0.1, 6.0)
    .default(1.0)
    .travel(Travel::Even(10.0))
    .sweep(&[0.2, 0.5, 1.0, 1.5, 2.0, 3.0, 4.0, 6.0]);

fn simulated() -> DataSet {
    DataSet::new(
        "simulated",
        "Simulated (n = 100)",
        "Simulated with θ = 0.4, at the gap that the slider sets.",
        |settings| {
            let mut rng = random::stream(2011, "mixture data", 0);
            let draw = |_| {
                normal(&mut rng)
                    + if uniform(&mut rng) < 0.4 { settings.get(&SEPARATION) } else { 0.0 }
            };
            Table::new([("y", (0..100).map(draw).collect())])
        },
    )
}

pub fn lab() -> Lab {
    Lab {
        id: "mixture".into(),
        name: "Mixture weight".into(),
        idea: Idea::InterweavingAtWork,
        question: "What is ancillary when the missing data are labels?".into(),
        headline: "An ancillary made by adding noise".into(),
        invitation:
            "The labels z are sufficient for θ. The uniforms u behind them are ancillary, but \
             many u give the same z, so the way back is a draw. Drag d to swap the winner."
                .into(),
        model: vec![
            tex!(r"y_i \mid z_i \sim N(d\, z_i,\ 1)"),
            tex!(r"z_i = 1\{u_i \le \theta\}"),
            tex!(r"u_i,\ \theta \sim \mathrm{Uniform}(0, 1)"),
        ],
        source: "Yu & Meng (2011), section 2.2".into(),
        data_sets: vec![simulated()],
        roles: Roles::new([ColumnRole::MEASUREMENT]).with_frequencies(),
        knobs: vec![SEPARATION],
        samplers: vec![
            Recipe::new("sufficient", "Sufficient", Series::PURPLE, ["impute", "sufficient"])
                .gist("Holds the labels while θ moves."),
            Recipe::new(
                "ancillary",
                "Ancillary",
                Series::GREY,
                ["impute", "uniforms", "ancillary"],
            )
            .gist("Holds the noise behind the labels, so they move with θ."),
            Recipe::new(
                "alternating",
                "Alternating",
                Series::OCHRE,
                ["impute", "sufficient", "impute", "uniforms", "ancillary"],
            )
            .gist("Takes turns, and imputes again in between."),
            Recipe::new(
                "asis",
                "ASIS",
                Series::GREEN,
                ["impute", "sufficient", "uniforms", "ancillary"],
            )
            .gist("Draws θ both ways from one imputation."),
        ],
        line_up: texts(["sufficient", "ancillary", "asis"]),
        reference: "asis".into(),
        pictures: Some("Allocations".into()),
        opening: "tab=pictures".into(),
        shown: "theta".into(),
        examples: vec![Example::exercise(
            "uniforms never redrawn",
            "The custom sampler skips the random map, and keeps the uniforms that it began \
             with. What does it converge to?",
            "sampler=asis&sampler=custom:steps=impute,sufficient,ancillary",
        )],
        ..Lab::of::<model::Mixture>()
    }
    .offering(smooth::FORM.usual_offers())
}
