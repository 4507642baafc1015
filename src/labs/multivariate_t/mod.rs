//! The t model in up to ten dimensions, where marginal augmentation gains most: Figure 3 of
//! Meng & van Dyk 1999.

mod model;
mod planes;
mod sample;
mod steps;

use crate::{
    data::{ColumnRole, Kind, Roles, Table},
    engine::{
        DataSet, Footnote, Idea, Knob, Lab, Recipe, Settings, analysis::Analysis,
        likelihood::Optimiser, texts,
    },
    families::{
        data_sets::{stackloss, t1},
        em,
        em::{FROM_X, FROM_Y, LIMIT},
        student,
        student::{ALPHA, NU},
    },
    plot::figure::Series,
    random,
    random::normal,
};
use sample::MOST_DIMENSIONS;

const DIMENSION: Knob =
    Knob::new("dimension", "p, dimension", 1.0, MOST_DIMENSIONS as f64).default(4.0).whole();

const EM_ALPHA: Knob = ALPHA.optional("best", "Left empty, the best: 1/(ν + p)");

fn simulated() -> DataSet {
    DataSet::new(
        "simulated",
        "Simulated Cauchy (n = 100)",
        "Simulated from the standard multivariate Cauchy distribution.",
        simulate_cauchy,
    )
    .shaped_by([DIMENSION])
}

/// Column by column, so that raising the dimension keeps the columns already there.
fn simulate_cauchy(settings: &Settings) -> Table {
    let mut rng = random::stream(1999, "multivariate-t data", 0);
    let divisors: Vec<f64> = (0..100).map(|_| normal(&mut rng).abs()).collect();
    Table::new((1..=settings.get(&DIMENSION) as usize).map(|j| {
        (format!("y{j}"), divisors.iter().map(|divisor| normal(&mut rng) / divisor).collect())
    }))
}

static EM: Analysis = em::analysis(const { &[EM_ALPHA, FROM_X, FROM_Y, LIMIT] });

static OPTIMISER: Optimiser =
    Optimiser::new(&student::likelihood::methods(const { &EM_ALPHA }, ""), |setup| {
        sample::Sample::new(setup.data, setup.settings.get(&NU))
            .and_then(|_| student::likelihood::build(setup))
    });

pub fn lab() -> Lab {
    Lab {
        id: "multivariate-t".into(),
        name: "Multivariate t".into(),
        idea: Idea::WorkingParameters,
        emblem: "show=log_det_sigma&tab=sweep&sweep=dimension".into(),
        question: "Does a working parameter pay more in more dimensions?".into(),
        headline: "More dimensions, more to gain".into(),
        invitation:
            "The weights and the size of Σ trade off ever more tightly as p grows. Raise the \
             dimension: the standard sampler slows, and one extra draw undoes it."
                .into(),
        model: vec![
            tex!(r"y_i \mid \tilde q_i \sim N_p(\mu,\ \Sigma/\tilde q_i)"),
            tex!(r"\tilde q_i \sim \chi^2_\nu/\nu"),
            tex!(r"p(\mu, \Sigma) \propto |\Sigma|^{-(p+1)/2}"),
        ],
        source: "Meng & van Dyk (1999), section 3.3".into(),
        data_sets: vec![simulated(), stackloss(), t1()],
        roles: Roles::new([ColumnRole::new("coordinate", Kind::Number)])
            .and_any(ColumnRole::new("coordinate", Kind::Number))
            .with_frequencies(),
        knobs: vec![NU],
        samplers: vec![
            Recipe::new("standard", "Standard", Series::GREY, ["impute", "ancillary"])
                .gist("Holds the weights still, so Σ can only shuffle sideways."),
            Recipe::new(
                "marginal",
                "Marginal",
                Series::ORANGE,
                ["impute-marginal", "rescale", "ancillary"],
            )
            .gist("Rescales the weights before it draws Σ."),
            Recipe::new("asis", "ASIS", Series::GREEN, ["impute", "ancillary", "sufficient-scale"])
                .gist("Draws the size of Σ twice, along two lines."),
        ],
        line_up: texts(["standard", "marginal", "asis"]),
        reference: "asis".into(),
        opening: "show=log_det_sigma&start=log_scale:1.2,size:1".into(),
        footnote: Some(Footnote {
            tied: &[],
            text: "No Conditional races: with α, the draw of Σ is no longer a Wishart. EM needs only a maximum.",
            link: "#/multivariate-t?v=1&tab=em",
            link_text: "See α in EM",
        }),
        shown: "sigma[1,1]".into(),
        missing_data: Some("the weights".into()),
        analyses: vec![&EM],
        optimiser: Some(&OPTIMISER),

        ..Lab::of::<model::MultivariateT>()
    }
}
