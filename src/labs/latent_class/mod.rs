//! Two latent classes behind a table of survey answers: Tanner & Wong 1987, section 5.

mod estimate;
mod likelihood;
mod model;
mod survey;

use super::{data_sets::GSS_ABORTION, em};
use crate::{
    data::{Kind, Part, Roles},
    engine::{Example, Idea, Lab, Recipe},
    plot::figure::Series,
};

pub static LAB: Lab = Lab {
    id: "latent-class",
    name: "Latent classes",
    idea: Idea::Imputation,
    question: "What does a posterior do when classes have no names?",
    headline: "Two classes, and no way to name them",
    invitation: "Given a person’s class, the answers are independent. Nothing says which class is \
                 the first, so the posterior has two mirror modes. The IP tab finds both.",
    model: &[
        tex!(r"P(a, b, c, d) = \sum_{x=1}^2 \pi_x\, \pi_{ax} \pi_{bx} \pi_{cx} \pi_{dx}"),
        tex!(r"\text{uniform priors}"),
    ],
    source: "Tanner & Wong (1987), section 5",
    data_sets: &[GSS_ABORTION],
    roles: Roles::columns(
        &[Part::COUNT, Part("item", Kind::Category), Part("item", Kind::Category)],
        Some(Part("item", Kind::Category)),
    ),
    samplers: &[
        Recipe::new("standard", "Conjugate", Series::GREY, &["impute", "posterior"]),
        Recipe::new("dirichlet", "Dirichlet sampling", Series::PURPLE, &["impute", "dirichlet"]),
    ],
    line_up: &["standard", "dirichlet"],
    reference: "standard",
    shown: "high",
    missing_data: Some("the classes"),
    examples: &[Example {
        name: "Chains in different modes",
        note: "This probability depends on which class is called the first. No chain ever swaps them, and R-hat notices.",
        query: "show=first",
    }],
    exhibits: &[&estimate::EXHIBIT, &em::EXHIBIT],
    optimiser: Some(&likelihood::OPTIMISER),
    ..Lab::of::<model::LatentClass>()
};
