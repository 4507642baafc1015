//! Standard, grouped and collapsed Gibbs samplers on a trivariate normal, where the norms of
//! Liu's (1994) three-schemes theorem are known exactly.

mod model;
mod norms;
mod scan;

use crate::{
    engine::{Example, Idea, Knob, Lab, Recipe, texts},
    plot::figure::Series,
};

const fn correlation(id: &'static str, label: &'static str, default: f64) -> Knob {
    Knob::new(id, label, -0.99, 0.99).default(default).sweep(&[0.3, 0.45, 0.6, 0.7, 0.8, 0.9])
}

const CORRELATIONS: [Knob; 3] = [
    correlation("r12", "ρ₁₂", 0.6),
    correlation("r13", "ρ₁₃", 0.8),
    correlation("r23", "ρ₂₃", 0.9),
];

pub fn lab() -> Lab {
    Lab {
        id: "three-schemes".into(),
        name: "Three schemes".into(),
        idea: Idea::Collapsing,
        emblem: "show=x2&tab=norms".into(),
        question: "Is it better to group a variable, or to integrate it out?".into(),
        headline: "Group it, or better, integrate it out".into(),
        invitation:
            "x₃ ties x₁ to x₂. Drawing it together with x₂ loosens the tie; integrating it \
             out removes it. The Norms tab has the theorem’s exact numbers."
                .into(),
        model: vec![tex!(r"x \sim N_3(0,\ R)"), tex!(r"\|F_c\| \le \|F_g\| \le \|F_s\|")],
        source: "Liu (1994), section 4".into(),
        knobs: CORRELATIONS.into(),
        samplers: vec![
            Recipe::new("standard", "Standard", Series::GREY, ["x1", "x2", "x3"])
                .gist("Draws each of the three given the other two."),
            Recipe::new("grouped", "Grouped", Series::BLUE, ["x1", "x2-given-x1", "x3"])
                .gist("Draws x₂ and x₃ as a pair."),
            Recipe::new(
                "collapsed",
                "Collapsed",
                Series::ORANGE,
                ["x1-given-x2", "x2-given-x1", "x3"],
            )
            .gist("Leaves x₃ out altogether."),
        ],
        line_up: texts(["standard", "grouped", "collapsed"]),
        reference: "collapsed".into(),
        shown: "x1".into(),
        opening: "show=x2".into(),
        examples: vec![
            Example::exercise(
                "collapsed in the wrong order",
                "The custom sampler draws x₂ without x₃, and then uses the stale x₃. Every formula is a true conditional, so why are its margins wrong?",
                "sampler=grouped&sampler=custom:steps=x2-given-x1,x1,x3",
            ),
            Example::new(
                "Ordered norms, unordered rates",
                "The theorem orders the norms, which bound one iteration. In the long run the grouped sampler is here slower than the standard one.",
                "r12=0.5&r13=0.5&r23=0&tab=norms",
            ),
        ],
        analyses: vec![&norms::ANALYSIS],
        ..Lab::of::<model::ThreeSchemes>()
    }
}
