//! The weight of a two-component mixture, where the ancillary data are uniforms and the map to
//! them is random: Yu & Meng 2011, section 2.2.

mod model;

use crate::{
    data::{Part, Roles, Table},
    engine::{DataSet, Example, Idea, Knob, Lab, Recipe, knob::Travel},
    plot::figure::Series,
    random::{self, normal, uniform},
};

const SEPARATION: Knob = Knob::new("separation", "d, gap between means", 0.1, 6.0)
    .default(1.0)
    .travel(Travel::Even(10.0))
    .sweep(&[0.2, 0.5, 1.0, 1.5, 2.0, 3.0, 4.0, 6.0]);

const SIMULATED: DataSet = DataSet {
    id: "simulated",
    name: "Simulated (n = 100)",
    credit: "Simulated with θ = 0.4, at the gap that the slider sets.",
    knobs: &[],
    load: |settings| {
        let mut rng = random::stream(2011, "mixture data", 0);
        let draw = |_| {
            normal(&mut rng) + if uniform(&mut rng) < 0.4 { settings.get(&SEPARATION) } else { 0.0 }
        };
        Table::new([("y", (0..100).map(draw).collect())])
    },
};

pub static LAB: Lab = Lab {
    id: "mixture",
    name: "Mixture weight",
    idea: Idea::Interweaving,
    question: "What is ancillary when the missing data are labels?",
    headline: "An ancillary made by adding noise",
    invitation: "The labels z are sufficient for θ. The uniforms u behind them are ancillary, but \
                 many u give the same z, so the way back is a draw. Drag d to swap the winner.",
    model: &[
        tex!(r"y_i \mid z_i \sim N(d\, z_i,\ 1)"),
        tex!(r"z_i = 1\{u_i \le \theta\}"),
        tex!(r"u_i,\ \theta \sim \mathrm{Uniform}(0, 1)"),
    ],
    source: "Yu & Meng (2011), section 2.2",
    data_sets: &[SIMULATED],
    roles: Roles::columns(&[Part::MEASUREMENT], None),
    knobs: &[&SEPARATION],
    samplers: &[
        Recipe::new("sufficient", "Sufficient", Series::PURPLE, &["impute", "sufficient"]),
        Recipe::new("ancillary", "Ancillary", Series::GREY, &["impute", "uniforms", "ancillary"]),
        Recipe::new(
            "alternating",
            "Alternating",
            Series::OCHRE,
            &["impute", "sufficient", "impute", "uniforms", "ancillary"],
        ),
        Recipe::new(
            "asis",
            "ASIS",
            Series::GREEN,
            &["impute", "sufficient", "uniforms", "ancillary"],
        ),
    ],
    line_up: &["sufficient", "ancillary", "asis"],
    reference: "asis",
    shown: "theta",
    examples: &[Example {
        name: "Exercise: uniforms never redrawn",
        note: "The custom sampler skips the random map, and keeps the uniforms that it began \
               with. What does it converge to?",
        query: "sampler=asis&sampler=custom:steps=impute,sufficient,ancillary",
    }],
    ..Lab::of::<model::Mixture>()
};
