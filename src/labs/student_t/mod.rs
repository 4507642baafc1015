//! Location and scale of a t distribution, as a scale mixture of normals: the running example
//! of Meng & van Dyk 1999, and Appendix C of Yu & Meng 2011.

mod exact;
mod margin;
mod model;
mod observations;
mod planes;
mod sample;
mod steps;
mod studies;
mod weights;

pub use margin::Margin;
pub use sample::Sample;

use super::{
    data_sets::{CHEM, DARWIN, NEWCOMB, T1, T2, T4, T9},
    em, t_likelihood,
};
use crate::{
    data::{Part, Roles, Table},
    engine::{DataSet, Example, Idea, Knob, Lab, Recipe, knob::Travel, likelihood::Optimiser},
    plot::figure::Series,
    random::{self, ChiSquared},
};

pub const NU: Knob = Knob::new("nu", "ν, degrees of freedom", 0.5, 100.0)
    .default(1.0)
    .travel(Travel::Stops(&[
        0.5, 0.6, 0.7, 0.8, 0.9, 1.0, 1.1, 1.2, 1.35, 1.5, 1.75, 2.0, 2.25, 2.5, 2.75, 3.0, 3.5,
        4.0, 4.5, 5.0, 6.0, 7.0, 8.0, 9.0, 10.0, 12.0, 15.0, 17.5, 20.0, 25.0, 30.0, 35.0, 40.0,
        50.0, 60.0, 70.0, 85.0, 100.0,
    ]))
    .sweep(&[0.5, 1.0, 2.0, 4.0, 9.0, 20.0, 50.0, 100.0]);

pub const ALPHA: Knob = Knob::new("alpha", "α, working exponent", 0.0, 1.0)
    .default(0.5)
    .sweep(&[0.0, 0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7, 0.8, 0.9, 1.0]);

const SIZE: Knob = Knob::new("n", "n, sample size", 5.0, 10_000.0)
    .default(1_000.0)
    .whole()
    .travel(Travel::Stops(&[5.0, 10.0, 20.0, 50.0, 100.0, 200.0, 500.0, 1e3, 2e3, 5e3, 1e4]));

const SIMULATED: DataSet = DataSet {
    id: "simulated",
    name: "Simulated t₄, any size",
    credit: "Simulated from the standard t distribution with 4 degrees of freedom.",
    knobs: &[&SIZE],
    load: |settings| {
        let (chi2, mut rng) = (ChiSquared::new(4.0), random::stream(1999, "student-t data", 0));
        let draw = |_| random::normal(&mut rng) / (chi2.sample(&mut rng) / 4.0).sqrt();
        Table::new([("y", (0..settings.get(&SIZE) as usize).map(draw).collect())])
    },
};

pub static LAB: Lab = Lab {
    id: "student-t",
    name: "Student-t: location and scale",
    idea: Idea::WorkingParameters,
    question: "Which way should a sampler move, to cross a ridge?",
    headline: "Many ways to cross the same posterior",
    invitation: "Each sampler imputes the weights q̃, then moves σ² along a line. Drag α to turn \
                 that line: along the ridge, the chain mixes fastest.",
    model: &[
        tex!(r"y_i \mid \tilde q_i \sim N(\mu,\ \sigma^2/\tilde q_i)"),
        tex!(r"\tilde q_i \sim \chi^2_\nu/\nu"),
        tex!(r"p(\mu, \log\sigma^2) \propto 1"),
    ],
    source: "Meng & van Dyk (1999), sections 2–3; Yu & Meng (2011), Appendix C",
    data_sets: &[NEWCOMB, DARWIN, CHEM, T1, T2, T4, T9, SIMULATED],
    roles: Roles::columns(&[Part::MEASUREMENT], None),
    knobs: &[&NU],
    samplers: &[
        Recipe::new("standard", "Standard", Series::GREY, &["impute", "ancillary"]),
        Recipe::new(
            "conditional",
            "Conditional",
            Series::BLUE,
            &["impute-conditional", "conditional"],
        ),
        Recipe::new(
            "marginal",
            "Marginal",
            Series::ORANGE,
            &["impute-marginal", "rescale", "marginal"],
        ),
        Recipe::new("asis", "ASIS", Series::GREEN, &["impute", "ancillary", "sufficient-scale"]),
        Recipe::new("sufficient", "Sufficient", Series::PURPLE, &["impute", "sufficient"]),
        Recipe::new(
            "alternating",
            "Alternating",
            Series::OCHRE,
            &["impute", "ancillary", "impute", "sufficient"],
        ),
    ],
    line_up: &["standard", "conditional", "marginal", "asis"],
    reference: "asis",
    shown: "log_sigma2",
    missing_data: Some("the weights"),
    examples: &[
        Example {
            name: "Alternating is not interweaving",
            note: "Both use the same two draws of σ². Alternating imputes again between them; \
                   ASIS does not, which is less work and mixes σ² better.",
            query: "sampler=standard&sampler=sufficient&sampler=alternating&sampler=asis",
        },
        Example {
            name: "R-hat near 1, and wrong",
            note: "The flat working prior, γ = −2. All four chains agree, on a σ² that is too small.",
            query: "sampler=standard&sampler=marginal:gamma=-2&tab=working-prior",
        },
        Example {
            name: "Exercise: a dropped Jacobian",
            note: "The custom sampler mixes as well as ASIS, and misses. Compare the formulas of \
                   their last steps: which change of variable was forgotten?",
            query: "sampler=asis&sampler=custom:steps=impute,ancillary,mistake-jacobian",
        },
    ],
    studies: studies::STUDIES,
    exhibits: &[&observations::EXHIBIT, &em::EXHIBIT],
    optimiser: Some(&Optimiser {
        methods: &t_likelihood::methods(&ALPHA, "conditional"),
        build: t_likelihood::build,
    }),
    ..Lab::of::<model::StudentT>()
};
