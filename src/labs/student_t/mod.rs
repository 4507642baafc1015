//! Location and scale of a t distribution, as a scale mixture of normals: the running example
//! of Meng & van Dyk 1999, and Appendix C of Yu & Meng 2011.

mod drift;
mod exact;
mod model;
mod observations;
mod planes;
mod sample;
mod smooth;
mod steps;
mod studies;
mod weights;

pub use sample::Sample;

use crate::{
    data::{ColumnRole, Roles, Table},
    engine::{DataSet, Example, Footnote, Idea, Knob, Lab, Recipe, likelihood::Optimiser, texts},
    families::{
        data_sets::{chem, darwin, newcomb, t1, t2, t4, t9},
        em, student,
        student::{ALPHA, NU},
    },
    plot::figure::Series,
    random,
    random::ChiSquared,
};

const SIZE: Knob = Knob::new("n", "n, sample size", 5.0, 10_000.0)
    .default(1_000.0)
    .whole()
    .stopping_at(&[5.0, 10.0, 20.0, 50.0, 100.0, 200.0, 500.0, 1e3, 2e3, 5e3, 1e4]);

fn simulated() -> DataSet {
    DataSet::new(
        "simulated",
        "Simulated t₄, any size",
        "Simulated from the standard t distribution with 4 degrees of freedom.",
        |settings| {
            let (chi2, mut rng) = (ChiSquared::new(4.0), random::stream(1999, "student-t data", 0));
            let draw = |_| random::normal(&mut rng) / (chi2.sample(&mut rng) / 4.0).sqrt();
            Table::new([("y", (0..settings.get(&SIZE) as usize).map(draw).collect())])
        },
    )
    .shaped_by([SIZE])
}

static OPTIMISER: Optimiser = Optimiser::new(
    &student::likelihood::methods(const { &ALPHA }, "conditional"),
    student::likelihood::build,
);

pub fn lab() -> Lab {
    Lab {
        id: "student-t".into(),
        name: "Student-t: location and scale".into(),
        idea: Idea::WorkingParameters,
        question: "Which way should a sampler move, to cross a ridge?".into(),
        headline: "Which sampler reaches the posterior first?".into(),
        invitation:
            "Each sampler imputes the weights q̃, then moves σ² along a line. Drag α to turn \
             that line: along the ridge, the chain mixes fastest."
                .into(),
        model: vec![
            tex!(r"y_i \mid \tilde q_i \sim N(\mu,\ \sigma^2/\tilde q_i)"),
            tex!(r"\tilde q_i \sim \chi^2_\nu/\nu"),
            tex!(r"p(\mu, \log\sigma^2) \propto 1"),
        ],
        source: "Meng & van Dyk (1999), sections 2–3; Yu & Meng (2011), Appendix C".into(),
        data_sets: vec![newcomb(), darwin(), chem(), t1(), t2(), t4(), t9(), simulated()],
        roles: Roles::new([ColumnRole::MEASUREMENT]).with_frequencies(),
        knobs: vec![NU],
        samplers: vec![
            Recipe::new("standard", "Standard", Series::GREY, ["impute", "ancillary"])
                .gist("Holds the weights still, so σ² can only shuffle sideways."),
            Recipe::new(
                "conditional",
                "Conditional",
                Series::BLUE,
                ["impute-conditional", "conditional"],
            )
            .gist("α turns the line. Along the ridge is best."),
            Recipe::new(
                "marginal",
                "Marginal",
                Series::ORANGE,
                ["impute-marginal", "rescale", "marginal"],
            )
            .gist("Rescales the weights, then draws σ²."),
            Recipe::new("asis", "ASIS", Series::GREEN, ["impute", "ancillary", "sufficient-scale"])
                .gist("Draws σ² twice, along two lines. Nothing to tune."),
            Recipe::new("sufficient", "Sufficient", Series::PURPLE, ["impute", "sufficient"])
                .gist("Scales the weights along with σ²."),
            Recipe::new(
                "alternating",
                "Alternating",
                Series::OCHRE,
                ["impute", "ancillary", "impute", "sufficient"],
            )
            .gist("Takes turns, and imputes again in between."),
        ],
        line_up: texts(["standard", "conditional", "marginal", "asis"]),
        reference: "asis".into(),
        opening: "start=log_sigma2:5.5,size:3".into(),
        footnote: Some(Footnote {
            tied: &["conditional", "marginal", "asis"],
            text: "The three tie, since each frees σ² from the size of the weights.",
            link: "#/student-t?v=1&only=planes,scores,playback&lesson=choosing&stop=1",
            link_text: "Which one, when?",
        }),
        shown: "log_sigma2".into(),
        missing_data: Some("the weights".into()),
        examples: vec![
            Example::new(
                "Alternating is not interweaving",
                "Both use the same two draws of σ². Alternating imputes again between them; \
                 ASIS does not, which is less work and mixes σ² better.",
                "sampler=standard&sampler=sufficient&sampler=alternating&sampler=asis",
            ),
            Example::new(
                "Theorem 4: ASIS is the best PX-DA",
                "Under the Haar prior, β = γ = 0, the marginal sampler and ASIS are one chain, so their autocorrelations coincide. Any other γ parts them.",
                "sampler=standard&sampler=marginal:beta=0:gamma=0&sampler=asis&draws=10000",
            ),
            Example::new(
                "R-hat near 1, and wrong",
                "The flat working prior, γ = −2. All four chains agree, on a σ² that is too small.",
                "sampler=standard&sampler=marginal:gamma=-2&tab=working-prior",
            ),
            Example::exercise(
                "a dropped Jacobian",
                "The custom sampler mixes as well as ASIS, and misses. Compare the formulas of \
                 their last steps: which change of variable was forgotten?",
                "sampler=asis&sampler=custom:steps=impute,ancillary,mistake-jacobian",
            ),
Example::new("Why not just use NUTS?", "With the weights integrated out, any general sampler will do. Compare them by the second, and not only by the draw.", "sampler=standard&sampler=asis&sampler=metropolis&sampler=nuts&plane=parameters"),
        ],
        studies: studies::all(),
        analyses: vec![&observations::ANALYSIS, &em::ANALYSIS, &drift::ANALYSIS],
        optimiser: Some(&OPTIMISER),
        has_scripts: true,
        ..Lab::of::<model::StudentT>()
    }.offering(smooth::FORM.usual_offers())
}
