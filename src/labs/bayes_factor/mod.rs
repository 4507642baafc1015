//! A Bayes factor with missing data, by collapsed Gibbs sampling: Liu 1994, sections 2.2 and 3.2.

mod estimates;
mod evidence;
mod model;

use crate::{
    data::{ColumnRole, Kind, Roles, Table},
    engine::{DataSet, Example, Idea, Knob, Lab, Recipe, texts},
    plot::figure::Series,
};

const COPIES: Knob = Knob::new("copies", "Rows that read 1, ?, 1", 1.0, 50.0)
    .default(2.0)
    .whole()
    .sweep(&[1.0, 2.0, 5.0, 10.0, 20.0, 50.0]);

fn liu() -> DataSet {
    DataSet::new(
        "liu",
        "Liu’s example",
        "One complete row, 1, 1, 0, and rows whose b is missing; Liu (1994) has two of those.",
        |settings| {
            let column = |first: f64, others: f64| {
                [vec![first], vec![others; settings.get(&COPIES) as usize]].concat()
            };
            Table::new([
                ("a", column(1.0, 1.0)),
                ("b", column(1.0, f64::NAN)),
                ("c", column(0.0, 1.0)),
            ])
        },
    )
    .shaped_by([COPIES])
}

pub fn lab() -> Lab {
    Lab {
        id: "bayes-factor".into(),
        name: "Bayes factor".into(),
        idea: Idea::Collapsing,
        emblem: "tab=estimates".into(),
        question: "How can a chain move between two hypotheses?".into(),
        headline: "Collapse θ, and the chain can change its mind".into(),
        invitation:
            "Under H₀ the chain lives on the diagonal α = β, and plain Gibbs can neither reach \
             that line nor leave it. With α and β integrated out, it can."
                .into(),
        model: vec![
            tex!(r"a \to b \to c\text{, each 0 or 1}"),
            tex!(r"P(b \ne a) = \alpha,\quad P(c \ne b) = \beta"),
            tex!(r"H_0: \alpha = \beta\text{, at even odds; flat priors}"),
        ],
        source: "Liu (1994), sections 2.2 and 3.2".into(),
        data_sets: vec![liu()],
        roles: Roles::new([
            ColumnRole::new("a", Kind::Binary),
            ColumnRole::new("b", Kind::Binary),
            ColumnRole::new("c", Kind::Binary),
        ])
        .with_gaps()
        .with_frequencies(),
        samplers: vec![
            Recipe::new(
                "standard",
                "Uncollapsed",
                Series::GREY,
                ["impute", "parameters", "hypothesis"],
            )
            .gist("Keeps α and β, so it can never change hypothesis."),
            Recipe::new("method1", "Method 1", Series::BLUE, ["impute-alternative", "parameters"])
                .gist("Integrates α and β out, and stays under Hₐ."),
            Recipe::new(
                "method2",
                "Method 2",
                Series::ORANGE,
                ["impute-mixture", "hypothesis-collapsed", "parameters"],
            )
            .gist("Integrates α and β out, and visits both hypotheses."),
            Recipe::new(
                "method1-null",
                "Method 1 under H₀",
                Series::GREEN,
                ["impute-null", "parameters"],
            )
            .gist("Integrates α and β out, and stays under H₀."),
        ],
        line_up: texts(["standard", "method1", "method2"]),
        reference: "method2".into(),
        opening: "tab=draws".into(),
        shown: "alpha".into(),
        examples: vec![
            Example::new(
                "Ten times the missing data",
                "The evidence for H₀ grows. The ratio that Method 1 averages still varies little, so it does as well as Method 2.",
                "copies=20",
            ),
            Example::new(
                "Method 1 under H₀",
                "Either hypothesis will do to sample under. Liu advises Hₐ, from other data; on these, both find the exact answer.",
                "sampler=method1&sampler=method1-null",
            ),
        ],
        analyses: vec![&estimates::ANALYSIS],
        opens_on: "estimates".into(),
        ..Lab::of::<model::BayesFactor>()
    }
}
