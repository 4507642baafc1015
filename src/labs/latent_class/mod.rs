//! Two latent classes behind a table of survey answers: Tanner & Wong 1987, section 5.

mod estimate;
mod likelihood;
mod model;
mod survey;

use crate::{
    data::{ColumnRole, Kind, Roles},
    engine::{Example, Idea, Lab, Recipe, texts},
    families::{data_sets::gss_abortion, em},
    plot::figure::Series,
};

pub fn lab() -> Lab {
    Lab {
        id: "latent-class".into(),
        name: "Latent classes".into(),
        idea: Idea::Imputation,
        emblem: "tab=ip".into(),
        question: "What does a posterior do when classes have no names?".into(),
        headline: "Two classes, and no way to name them".into(),
        invitation:
            "Given a person’s class, the answers are independent. Nothing says which class is \
             the first, so the posterior has two mirror modes. From between them, each chain falls into one, and stays."
                .into(),
        model: vec![
            tex!(r"P(a, b, c, d) = \sum_{x=1}^2 \pi_x\, \pi_{ax} \pi_{bx} \pi_{cx} \pi_{dx}"),
            tex!(r"\text{uniform priors}"),
        ],
        source: "Tanner & Wong (1987), section 5".into(),
        data_sets: vec![gss_abortion()],
        roles: Roles::new([
            ColumnRole::COUNT,
            ColumnRole::new("item", Kind::Category),
            ColumnRole::new("item", Kind::Category),
        ])
        .and_any(ColumnRole::new("item", Kind::Category)).with_optional_count(),
        samplers: vec![
            Recipe::new("standard", "Conjugate", Series::GREY, ["impute", "posterior"]).gist("Sorts people into classes, then draws each class’s chances."),
            Recipe::new("dirichlet", "Dirichlet sampling", Series::PURPLE, ["impute", "dirichlet"]).gist("Keeps a free draw only if it falls near the model."),
        ],
        line_up: texts(["standard", "dirichlet"]),
        reference: "standard".into(),
has_mirror_mode: true,
opening: "show=first&plane=classes&start=first:0.5,second:0.5".into(),
        shown: "high".into(),
        missing_data: Some("the classes".into()),
        examples: vec![Example::new(
            "Chains in different modes",
            "This probability depends on which class is called the first. No chain ever swaps them, and R-hat notices.",
            "show=first",
        )],
        analyses: vec![&estimate::ANALYSIS, &em::ANALYSIS],
        optimiser: Some(&likelihood::OPTIMISER),
        ..Lab::of::<model::LatentClass>()
    }
}
