//! A multivariate normal sample with missing values: Tanner & Wong 1987, section 3, and
//! Liu 1994, section 3.1.

mod autocovariance;
mod estimate;
mod exact;
mod likelihood;
mod model;
mod pictures;
mod sample;
mod steps;

use crate::{
    data::{ColumnRole, Kind, Roles, Table},
    engine::{DataSet, Example, Idea, Knob, Lab, Recipe, Settings, knob::Choice, texts},
    families::{data_sets::murray, em},
    plot::figure::Series,
    random,
    random::{normal, uniform},
};

const MEANS: Knob = Knob::choice(
    "means",
    "Means",
    const { &[Choice::new("zero", "Known to be 0"), Choice::new("unknown", "Unknown")] },
);
const PRIOR: Knob = Knob::new("prior_df", "k, weight of an inverse-Wishart prior", 1.0, 1_000.0)
    .default(2.0)
    .stopping_at(&[1.0, 2.0, 3.0, 5.0, 10.0, 20.0, 50.0])
    .optional("none", "Left empty, the prior is Jeffreys’s");

const DIMENSION: Knob = Knob::new("dimension", "p, dimension", 2.0, sample::MOST_DIMENSIONS as f64)
    .default(3.0)
    .whole();
const MISSING: Knob =
    Knob::new("missing", "Share missing", 0.0, 0.8).default(0.3).sweep(&[0.0, 0.2, 0.4, 0.6, 0.8]);

/// The first fifteen rows are complete, so that the posterior is proper in any dimension.
fn simulate(settings: &Settings) -> Table {
    let rng = &mut random::stream(1987, "missing-normal data", 0);
    let shared = Vec::from_iter((0..60).map(|_| normal(rng)));
    Table::new((1..=settings.get(&DIMENSION) as usize).map(|j| {
        let cell =
            |(row, shared): (usize, &f64)| match (0.8 * shared + 0.6 * normal(rng), uniform(rng)) {
                (_, chance) if row >= 15 && chance < settings.get(&MISSING) => f64::NAN,
                (value, _) => value,
            };
        (format!("x{j}"), shared.iter().enumerate().map(cell).collect())
    }))
}

fn simulated() -> DataSet {
    DataSet::new(
        "simulated",
        "Simulated (n = 60)",
        "Simulated with correlations of 0.64, and values removed at random.",
        simulate,
    )
    .shaped_by([DIMENSION, MISSING])
}

pub fn lab() -> Lab {
    Lab {
        id: "missing-normal".into(),
        name: "Normal with missing values".into(),
        idea: Idea::Imputation,
        emblem: "tab=ip".into(),
        question: "Can twelve points support two opposite answers?".into(),
        headline: "Twelve points, two answers".into(),
        invitation:
            "The complete pairs say that ρ is near 1 or near −1, and the imputed points take \
             sides. The collapsed sampler imputes without Σ, and changes sides sooner."
                .into(),
        model: vec![
            tex!(r"x_i \sim N_p(\mu,\ \Sigma)\text{, some parts missing}"),
            tex!(r"p(\Sigma) \propto |\Sigma|^{-(p+1)/2}"),
            tex!(r"\text{or }\Sigma \sim W^{-1}(k + p - 1,\ k\,\mathrm{diag}(s^2))"),
        ],
        source: "Tanner & Wong (1987), section 3; Liu (1994), section 3.1".into(),
        data_sets: vec![murray(), simulated()],
        roles: Roles::new([
            ColumnRole::new("variable", Kind::Number),
            ColumnRole::new("variable", Kind::Number),
        ])
        .and_any(ColumnRole::new("variable", Kind::Number))
        .with_gaps()
        .with_frequencies(),
        knobs: vec![MEANS, PRIOR],
        for_own_data: vec![(MEANS, 1.0)],
        samplers: vec![
            Recipe::new("standard", "Data augmentation", Series::GREY, ["impute", "posterior"])
                .gist("Fills every gap given Σ, so they all take its side."),
            Recipe::new(
                "collapsed",
                "Collapsed",
                Series::ORANGE,
                ["impute-collapsed", "posterior"],
            )
            .gist("Fills each gap from the other rows, without Σ."),
        ],
        line_up: texts(["standard", "collapsed"]),
        reference: "collapsed".into(),
        shown: "rho".into(),
        missing_data: Some("the missing values".into()),
        examples: vec![Example::new(
            "EM stuck on the saddle",
            "From ρ = 0 exactly, EM climbs to the pass between the two maxima, and stays.",
            "tab=em&from_x=0&from_y=1",
        )],
        pictures: Some("Imputed points".into()),
        analyses: vec![&estimate::ANALYSIS, &autocovariance::ANALYSIS, &em::ANALYSIS],
        optimiser: Some(&likelihood::OPTIMISER),
        ..Lab::of::<model::MissingNormal>()
    }
}
