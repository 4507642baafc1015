//! A Bayes factor with missing data, by collapsed Gibbs sampling: Liu 1994, sections 2.2 and 3.2.

mod estimates;
mod evidence;
mod model;

use crate::{
    data::{Kind, Part, Roles, Table},
    engine::{DataSet, Example, Idea, Knob, Lab, Recipe},
    plot::figure::Series,
};

const COPIES: Knob = Knob::new("copies", "Rows that read 1, ?, 1", 1.0, 50.0)
    .default(2.0)
    .whole()
    .sweep(&[1.0, 2.0, 5.0, 10.0, 20.0, 50.0]);

const LIU: DataSet = DataSet {
    id: "liu",
    name: "Liu’s example",
    credit: "One complete row, 1, 1, 0, and rows whose b is missing; Liu (1994) has two of those.",
    knobs: &[&COPIES],
    load: |settings| {
        let column = |first: f64, others: f64| {
            [vec![first], vec![others; settings.get(&COPIES) as usize]].concat()
        };
        Table::new([("a", column(1.0, 1.0)), ("b", column(1.0, f64::NAN)), ("c", column(0.0, 1.0))])
    },
};

pub static LAB: Lab = Lab {
    id: "bayes-factor",
    name: "Bayes factor",
    idea: Idea::Collapsing,
    question: "How can a chain move between two hypotheses?",
    headline: "Collapse θ, and the chain can change its mind",
    invitation: "Under H₀ the chain lives on the diagonal α = β, and plain Gibbs can neither reach \
                 that line nor leave it. With α and β integrated out, it can.",
    model: &[
        tex!(r"a \to b \to c\text{, each 0 or 1}"),
        tex!(r"P(b \ne a) = \alpha,\quad P(c \ne b) = \beta"),
        tex!(r"H_0: \alpha = \beta\text{, at even odds; flat priors}"),
    ],
    source: "Liu (1994), sections 2.2 and 3.2",
    data_sets: &[LIU],
    roles: Roles::columns(
        &[Part("a", Kind::Binary), Part("b", Kind::Binary), Part("c", Kind::Binary)],
        None,
    )
    .with_gaps(),
    samplers: &[
        Recipe::new(
            "standard",
            "Uncollapsed",
            Series::GREY,
            &["impute", "parameters", "hypothesis"],
        ),
        Recipe::new("method1", "Method 1", Series::BLUE, &["impute-alternative", "parameters"]),
        Recipe::new(
            "method2",
            "Method 2",
            Series::ORANGE,
            &["impute-mixture", "hypothesis-collapsed", "parameters"],
        ),
    ],
    line_up: &["standard", "method1", "method2"],
    reference: "method2",
    shown: "alpha",
    examples: &[Example {
        name: "Ten times the missing data",
        note: "Method 1 averages a ratio that is now and then huge. Method 2 averages a probability.",
        query: "copies=20",
    }],
    exhibits: &[&estimates::EXHIBIT],
    opens_on: "estimates",
    ..Lab::of::<model::BayesFactor>()
};
