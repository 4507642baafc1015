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

use super::{data_sets::MURRAY, em};
use crate::{
    data::{Kind, Part, Roles, Table},
    engine::{DataSet, Example, Idea, Knob, Lab, Recipe, Settings, knob::Travel},
    plot::figure::Series,
    random::{self, normal, uniform},
};

const MEANS: Knob =
    Knob::choice("means", "Means", &[("zero", "Known to be 0"), ("unknown", "Unknown")]);
const PRIOR: Knob = Knob::new("prior_df", "k, weight of an inverse-Wishart prior", 1.0, 1_000.0)
    .default(2.0)
    .travel(Travel::Stops(&[1.0, 2.0, 3.0, 5.0, 10.0, 20.0, 50.0]))
    .optional("Left empty, the prior is Jeffreys’s");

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

const SIMULATED: DataSet = DataSet {
    id: "simulated",
    name: "Simulated (n = 60)",
    credit: "Simulated with correlations of 0.64, and values removed at random.",
    knobs: &[&DIMENSION, &MISSING],
    load: simulate,
};

pub static LAB: Lab = Lab {
    id: "missing-normal",
    name: "Normal with missing values",
    idea: Idea::Imputation,
    question: "Can twelve points support two opposite answers?",
    headline: "Twelve points, two answers",
    invitation: "The complete pairs say that ρ is near 1 or near −1, and the imputed points take \
                 sides. The collapsed sampler imputes without Σ, and changes sides sooner.",
    model: &[
        tex!(r"x_i \sim N_p(\mu,\ \Sigma)\text{, some parts missing}"),
        tex!(r"p(\Sigma) \propto |\Sigma|^{-(p+1)/2}"),
        tex!(r"\text{or }\Sigma \sim W^{-1}(k + p - 1,\ k\,\mathrm{diag}(s^2))"),
    ],
    source: "Tanner & Wong (1987), section 3; Liu (1994), section 3.1",
    data_sets: &[MURRAY, SIMULATED],
    roles: Roles::columns(
        &[Part("variable", Kind::Number), Part("variable", Kind::Number)],
        Some(Part("variable", Kind::Number)),
    )
    .with_gaps(),
    knobs: &[&MEANS, &PRIOR],
    samplers: &[
        Recipe::new("standard", "Data augmentation", Series::GREY, &["impute", "posterior"]),
        Recipe::new("collapsed", "Collapsed", Series::ORANGE, &["impute-collapsed", "posterior"]),
    ],
    line_up: &["standard", "collapsed"],
    reference: "collapsed",
    shown: "rho",
    missing_data: Some("the missing values"),
    examples: &[Example {
        name: "EM stuck on the saddle",
        note: "From ρ = 0 exactly, EM climbs to the pass between the two maxima, and stays.",
        query: "tab=em&from_x=0&from_y=1",
    }],
    pictures: Some("Imputed points"),
    exhibits: &[&estimate::EXHIBIT, &autocovariance::EXHIBIT, &em::EXHIBIT],
    optimiser: Some(&likelihood::OPTIMISER),
    ..Lab::of::<model::MissingNormal>()
};
