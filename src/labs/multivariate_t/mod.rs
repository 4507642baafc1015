//! The t model in up to ten dimensions, where marginal augmentation gains most: Figure 3 of
//! Meng & van Dyk 1999.

mod model;
mod planes;
mod sample;
mod steps;

use super::{
    data_sets::{STACKLOSS, T1},
    em::{self, FROM, LIMIT},
    student_t::{ALPHA, NU},
    t_likelihood,
};
use crate::{
    data::{Kind, Part, Roles, Table},
    engine::{DataSet, Idea, Knob, Lab, Recipe, Settings, likelihood::Optimiser},
    plot::figure::Series,
    random::{self, normal},
};
use sample::MOST_DIMENSIONS;

const DIMENSION: Knob =
    Knob::new("dimension", "p, dimension", 1.0, MOST_DIMENSIONS as f64).default(4.0).whole();

const EM_ALPHA: Knob = ALPHA.optional("Left empty, the best: 1/(ν + p)");

const SIMULATED: DataSet = DataSet {
    id: "simulated",
    name: "Simulated Cauchy (n = 100)",
    credit: "Simulated from the standard multivariate Cauchy distribution.",
    knobs: &[&DIMENSION],
    load: simulate_cauchy,
};

/// Column by column, so that raising the dimension keeps the columns already there.
fn simulate_cauchy(settings: &Settings) -> Table {
    let mut rng = random::stream(1999, "multivariate-t data", 0);
    let divisors: Vec<f64> = (0..100).map(|_| normal(&mut rng).abs()).collect();
    Table::new((1..=settings.get(&DIMENSION) as usize).map(|j| {
        (format!("y{j}"), divisors.iter().map(|divisor| normal(&mut rng) / divisor).collect())
    }))
}

pub static LAB: Lab = Lab {
    id: "multivariate-t",
    name: "Multivariate t",
    idea: Idea::WorkingParameters,
    question: "Does a working parameter pay more in more dimensions?",
    headline: "More dimensions, more to gain",
    invitation: "The weights and the size of Σ trade off ever more tightly as p grows. Raise the \
                 dimension: the standard sampler slows, and one extra draw undoes it.",
    model: &[
        tex!(r"y_i \mid \tilde q_i \sim N_p(\mu,\ \Sigma/\tilde q_i)"),
        tex!(r"\tilde q_i \sim \chi^2_\nu/\nu"),
        tex!(r"p(\mu, \Sigma) \propto |\Sigma|^{-(p+1)/2}"),
    ],
    source: "Meng & van Dyk (1999), section 3.3",
    data_sets: &[SIMULATED, STACKLOSS, T1],
    roles: Roles::columns(
        &[Part("coordinate", Kind::Number)],
        Some(Part("coordinate", Kind::Number)),
    ),
    knobs: &[&NU],
    samplers: &[
        Recipe::new("standard", "Standard", Series::GREY, &["impute", "ancillary"]),
        Recipe::new(
            "marginal",
            "Marginal",
            Series::ORANGE,
            &["impute-marginal", "rescale", "ancillary"],
        ),
        Recipe::new("asis", "ASIS", Series::GREEN, &["impute", "ancillary", "sufficient-scale"]),
    ],
    line_up: &["standard", "marginal", "asis"],
    reference: "asis",
    shown: "sigma[1,1]",
    missing_data: Some("the weights"),
    exhibits: &[&em::exhibit(&[&EM_ALPHA, FROM[0], FROM[1], &LIMIT])],
    optimiser: Some(&Optimiser {
        methods: &t_likelihood::methods(&EM_ALPHA, ""),
        build: |setup| {
            sample::Sample::new(setup.data, setup.settings.get(&NU))
                .and_then(|_| t_likelihood::build(setup))
        },
    }),
    ..Lab::of::<model::MultivariateT>()
};
