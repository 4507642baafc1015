//! Binomial counts whose probabilities come from a Dirichlet process: Liu 1994, section 3.3.

mod coins;
mod exact;
mod model;
mod pictures;
mod steps;

use crate::{
    data::{ColumnRole, Roles, Table},
    engine::{DataSet, Example, Idea, Knob, Lab, Recipe, texts},
    families::data_sets::cancer_mortality,
    plot::figure::Series,
    random,
};

const MASS: Knob = Knob::new("mass", "M, mass", 0.01, 1_000.0)
    .default(1.0)
    .stopping_at(&[0.01, 0.03, 0.1, 0.3, 0.5, 1.0, 2.0, 3.0, 5.0, 10.0, 30.0, 100.0]);

const fn shape(id: &'static str, label: &'static str) -> Knob {
    Knob::new(id, label, 0.1, 1e6)
        .default(1.0)
        .stopping_at(&[0.2, 0.5, 1.0, 2.0, 5.0, 10.0, 30.0, 100.0, 300.0, 1e3, 3e3])
        .optional("auto", "Left empty, scaled to the data")
}

const BASE: [Knob; 2] =
    [shape("base_a", "a, of the base measure"), shape("base_b", "b, of the base measure")];
const COINS: Knob = Knob::new("coins", "Coins", 2.0, 200.0)
    .default(10.0)
    .whole()
    .stopping_at(&[2.0, 5.0, 10.0, 20.0, 50.0, 100.0, 200.0]);
const FLIPS: Knob = Knob::new("flips", "Flips of each", 1.0, 1_000.0)
    .default(20.0)
    .whole()
    .stopping_at(&[1.0, 2.0, 5.0, 10.0, 20.0, 50.0, 100.0, 1e3]);

fn simulated() -> DataSet {
    DataSet::new(
        "simulated",
        "Simulated coins",
        "Simulated from three kinds of coin, with chances 0.2, 0.5 and 0.85.",
        |settings| {
            let (coins, flips) = (settings.get(&COINS) as usize, settings.get(&FLIPS));
            let rng = &mut random::stream(1994, "dirichlet-process data", 0);
            let heads =
                (0..coins).map(|coin| random::binomial(flips, [0.2, 0.5, 0.85][coin % 3], rng));
            Table::new([("heads", heads.collect()), ("flips", vec![flips; coins])])
        },
    )
    .shaped_by([COINS, FLIPS])
}

pub fn lab() -> Lab {
    Lab {
        id: "dirichlet-process".into(),
        name: "Dirichlet process".into(),
        idea: Idea::Collapsing,
        question: "How do you sample what has infinitely many parts?".into(),
        headline: "Collapse what cannot be drawn".into(),
        invitation:
            "F has infinitely many parts, so it is integrated out, and each coin joins another’s \
             value or takes a new one. A big cluster then moves only if its value is redrawn."
                .into(),
        model: vec![
            tex!(r"y_i \sim \text{Binomial}(l_i,\ \zeta_i)"),
            tex!(r"\zeta_i \sim F"),
            tex!(r"F \sim \mathcal{D}\big(M \cdot \text{Beta}(a, b)\big)"),
        ],
        source: "Liu (1994), section 3.3".into(),
        data_sets: vec![simulated(), cancer_mortality()],
        roles: Roles::new([ColumnRole::SUCCESSES, ColumnRole::TRIALS]).with_frequencies(),
        knobs: vec![MASS, BASE[0].clone(), BASE[1].clone()],
        samplers: vec![
            Recipe::new("collapsed", "Collapsed", Series::ORANGE, ["impute"])
                .gist("Moves one coin at a time, so big clusters stay put."),
            Recipe::new("redrawn", "Values redrawn", Series::GREEN, ["impute", "redraw"])
                .gist("Also redraws each cluster’s value."),
        ],
        line_up: texts(["collapsed", "redrawn"]),
        reference: "redrawn".into(),
        opening: "tab=pictures".into(),
        shown: "zeta[1]".into(),
        missing_data: Some("the clusters".into()),
        examples: vec![Example::new(
            "Frozen in one cluster",
            "Under a uniform base measure a new value is almost never as small as these rates, so the \
             one cluster’s value hardly moves unless it is redrawn.",
            "data=cancer-mortality&base_a=1&base_b=1",
        )],
        pictures: Some("Clusters".into()),
        analyses: vec![&pictures::ANALYSIS],
        pilot_draws: 10_000,
        ..Lab::of::<model::DirichletProcess>()
    }
}
