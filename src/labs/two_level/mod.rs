//! The toy model of Yu & Meng 2011, section 2.1, whose plane is literally (θ, Ymis).

mod exact;
mod model;
mod steps;

use crate::{
    engine::{Example, Idea, Knob, Lab, Recipe, knob::Choice, texts},
    families::student,
    plot::figure::Series,
};

pub const VARIANCE: Knob = Knob::new("variance", "V, variance of Ymis", 0.001, 1000.0)
    .default(0.25)
    .stopping_at(&[
        0.01, 0.015, 0.02, 0.03, 0.05, 0.07, 0.1, 0.15, 0.2, 0.25, 0.3, 0.4, 0.5, 0.7, 1.0, 1.5,
        2.0, 2.5, 3.0, 4.0, 5.0, 7.0, 10.0, 15.0, 20.0, 30.0, 50.0, 70.0, 100.0,
    ])
    .sweep(&[0.01, 0.03, 0.1, 0.3, 1.0, 3.0, 10.0, 30.0, 100.0]);

const ALPHA: Knob = student::ALPHA.renamed("alpha", "α, working slope");

const SECOND_ALPHA: Knob = ALPHA.renamed("alpha2", "α₂, second slope").default(1.0);

const FAMILIES: &[Choice] = &[Choice::new("normal", "normal"), Choice::new("cauchy", "Cauchy")];
const OBSERVATION: Knob = Knob::choice("observation", "Yobs given Ymis", FAMILIES);
const LATENT: Knob = Knob::choice("latent", "Ymis given θ", FAMILIES);
const PAIRING: Knob = Knob::choice(
    "pairing",
    "Pairing",
    const {
        &[
            Choice::new("single", "one component"),
            Choice::new("swapped", "two, with layers swapped"),
        ]
    },
)
.advanced();

pub fn lab() -> Lab {
    Lab {
        id: "two-level".into(),
        name: "Two-level: the toy model".into(),
        idea: Idea::Interweaving,
        emblem: "sampler=sufficient&sampler=ancillary&sampler=asis&tab=sweep&sweep=variance".into(),
        question: "How can two slow samplers make a perfect one?".into(),
        headline: "Two slow directions make a fast one".into(),
        invitation: "Drag V: when the sufficient sampler crawls the ancillary one flies, and the \
                     other way round. Interweaving them gives independent draws at every V."
            .into(),
        model: vec![
            tex!(r"Y_{\mathrm{obs}} \mid Y_{\mathrm{mis}} \sim N(Y_{\mathrm{mis}},\ 1)"),
            tex!(r"Y_{\mathrm{mis}} \mid \theta \sim N(\theta,\ V)"),
            tex!(r"p(\theta) \propto 1,\quad Y_{\mathrm{obs}} = 1"),
            tex!(r"\text{or Cauchy, of scale 1 or }\sqrt V"),
        ],
        source: "Yu & Meng (2011), section 2".into(),
        knobs: vec![VARIANCE, OBSERVATION, LATENT, PAIRING],
        samplers: vec![
            Recipe::new("sufficient", "Sufficient", Series::PURPLE, ["impute", "sufficient"])
                .gist("Holds Ymis, so θ moves sideways."),
            Recipe::new("ancillary", "Ancillary", Series::GREY, ["impute", "ancillary"])
                .gist("Holds Ymis − θ, so θ moves on a slant."),
            Recipe::new(
                "alternating",
                "Alternating",
                Series::OCHRE,
                ["impute", "sufficient", "impute", "ancillary"],
            )
            .gist("Takes turns, and imputes again in between."),
            Recipe::new("asis", "ASIS", Series::GREEN, ["impute", "sufficient", "ancillary"])
                .gist("Draws θ both ways from one imputation."),
            Recipe::new("conditional", "Conditional", Series::BLUE, ["impute", "conditional"])
                .gist("α turns the line."),
            Recipe::new(
                "interwoven",
                "Interwoven",
                Series::ORANGE,
                ["impute", "conditional", "conditional-2"],
            )
            .gist("Draws θ along two lines of your choice."),
        ],
        line_up: texts(["sufficient", "ancillary", "alternating", "asis", "conditional"]),
        reference: "asis".into(),
        opening: "variance=1&sampler=sufficient&sampler=ancillary&sampler=alternating&sampler=asis&start=theta:8,missing:4.5".into(),
        shown: "theta".into(),
        examples: vec![
            Example::new(
                "A Cauchy observation stalls the sufficient sampler",
                "Far out, the observation looks like an outlier and hardly pulls, so the \
                 sufficient chain is a random walk. ASIS draws independently from the start.",
                "variance=1&observation=cauchy&sampler=sufficient&sampler=ancillary&sampler=asis&start=theta:60,missing:60",
            ),
            Example::new(
                "A Cauchy latent layer stalls the ancillary sampler",
                "The mirror image: now Ymis − θ is the outlier, and holding it fixed pins θ.",
                "variance=1&latent=cauchy&sampler=sufficient&sampler=ancillary&sampler=asis&start=theta:60,missing:1",
            ),
            Example::new(
                "A pair that stalls both",
                "θ has a Cauchy observation, and θ₂ a Cauchy latent layer. Each simple sampler \
                 stalls in one of them; ASIS in neither.",
                "variance=1&observation=cauchy&pairing=swapped&sampler=sufficient&sampler=ancillary&sampler=asis\
                    &start=theta:60,missing:60,theta2:60&plane=pair",
            ),
            Example::new(
                "Theorem 1: any two slopes, interwoven",
                "The rate is at most R√(r₁r₂), where R is the correlation of the two \
                 augmentations. Drag α and α₂: in this normal model the bound is attained.",
                "sampler=conditional:alpha=0&sampler=conditional:alpha=0.5&sampler=interwoven:alpha=0:alpha2=0.5",
            ),
            Example::exercise(
                "stale latent data",
                "The custom sampler moves θ with Ymis − θ held, but forgets to move Ymis along. \
                 Step through it: which arrow has the wrong slope, and why does it matter only \
                 because another step follows?",
                "sampler=asis&sampler=custom:steps=impute,mistake-stale,ancillary",
            ),
        ],
        has_scripts: true,
..Lab::of::<model::TwoLevel>()
    }
}
