//! Counts over a latent AR(1) process, by Schemes A–E: Yu & Meng 2011, section 3 and Appendix A.

mod latent;
mod model;
mod process;
mod trend;

use crate::{
    data::{ColumnRole, Roles, Table},
    engine::{DataSet, Example, Idea, Lab, Recipe, texts},
    families::data_sets::polio,
    plot::figure::Series,
    random,
    random::normal,
};
use rand::RngExt;
use rand_distr::Poisson;

/// With X = (1, t/T), an intercept of 0, and `[β₂, ρ, δ]`.
fn simulate(index: usize, bins: usize, exposure: f64, [slope, rho, delta]: [f64; 3]) -> Table {
    let mut rng = random::stream(2011, "poisson-ar1 data", index);
    let mut xi = delta / (1.0 - rho * rho).sqrt() * normal(&mut rng);
    let count = |t: usize| {
        xi = rho * xi + delta * normal(&mut rng);
        let rate = exposure * (slope * t as f64 / bins as f64 + xi).exp();
        rng.sample(Poisson::new(rate).expect("the rate is positive"))
    };
    Table::new([
        ("count", (1..=bins).map(count).collect()),
        (&*ColumnRole::EXPOSURE.name, vec![exposure; bins]),
    ])
}

fn data_1() -> DataSet {
    DataSet::new(
        "data1",
        "Simulated DATA1: thousands (T = 200)",
        "Simulated by Yu & Meng’s recipe: d = 5000, β = (0, 1), ρ = 0.5, δ = 0.1.",
        |_| simulate(1, 200, 5000.0, [1.0, 0.5, 0.1]),
    )
}

fn data_2() -> DataSet {
    DataSet::new(
        "data2",
        "Simulated DATA2: tens (T = 200)",
        "Simulated by Yu & Meng’s recipe: d = 10, β = (0, 1), ρ = 0, δ = 0.01.",
        |_| simulate(2, 200, 10.0, [1.0, 0.0, 0.01]),
    )
}

fn low_counts() -> DataSet {
    DataSet::new(
        "low-counts",
        "Simulated low counts (T = 1,000)",
        "Simulated: a steady source of 3 counts a bin, with ρ = 0.3 and δ = 0.03. It stands \
         in for the paper’s X-ray counts, which are not printed.",
        |_| simulate(3, 1000, 3.0, [0.0, 0.3, 0.03]),
    )
}

pub fn lab() -> Lab {
    Lab {
        id: "poisson-ar1".into(),
        name: "Poisson time series".into(),
        idea: Idea::InterweavingAtWork,
        emblem: "only=data".into(),
        question: "Which parameters need which augmentation?".into(),
        headline: "Interweave one parameter at a time".into(),
        invitation:
            "The latent ξ is ancillary for β, but sufficient for ρ and δ. Each scheme adds a \
             missing partner, and speeds up that parameter. Switch Show to see which."
                .into(),
        model: vec![
            tex!(r"Y_t \sim \mathrm{Poisson}(d_t\, e^{x_t\beta + \xi_t})"),
            tex!(r"\xi_t \sim N(\rho\xi_{t-1},\ \delta^2),\quad |\rho| \le 0.99"),
            tex!(r"\xi_1 \sim N(0,\ \delta^2/(1-\rho^2))"),
            tex!(r"p(\beta,\ \rho,\ \delta/\sqrt{1-\rho^2}) \propto 1"),
        ],
        source: "Yu & Meng (2011), section 3 and Appendix A".into(),
        data_sets: vec![polio(), data_1(), data_2(), low_counts()],
        roles: Roles::new([ColumnRole::COUNT])
            .and_maybe(ColumnRole::EXPOSURE)
            .and_any(ColumnRole::COVARIATE),
        samplers: vec![
            Recipe::new("a", "Scheme A", Series::GREY, ["impute", "2a", "3s"])
                .gist("Holds the latent path while β moves."),
            Recipe::new("b", "Scheme B", Series::PURPLE, ["impute", "2s", "3s"])
                .gist("Holds the log intensity while β moves."),
            Recipe::new("c", "Scheme C", Series::BLUE, ["impute", "2a", "2s", "3s"])
                .gist("Draws β both ways."),
            Recipe::new("d", "Scheme D", Series::GREEN, ["impute", "2a", "2s", "3a", "3s"])
                .gist("Draws β both ways, and ρ and δ too."),
            Recipe::new(
                "e",
                "Scheme E",
                Series::ORANGE,
                ["impute", "2a", "2s", "3a-rho", "3a-delta", "3s"],
            )
            .gist("As D, but with ρ and δ one at a time."),
        ],
        line_up: texts(["a", "b", "c", "d"]),
        reference: "d".into(),
        shown: "beta[1]".into(),
        missing_data: Some("the latent process".into()),
        examples: vec![
            Example::new(
                "DATA1: A against C",
                "Thousands of counts pin ξ + Xβ, so β cannot move while ξ is held.",
                "data=data1&sampler=a&sampler=c",
            ),
            Example::new(
                "DATA2: B against C, for β",
                "With δ near 0 it is the other way round: holding ξ + Xβ pins β.",
                "data=data2&sampler=b&sampler=c",
            ),
            Example::new(
                "DATA2: C against D and E, for δ",
                "A small δ makes a small ξ, and the reverse: the funnel again. Step 3A slides along it.",
                "data=data2&sampler=c&sampler=d&sampler=e&show=delta&plane=scale",
            ),
        ],
        ..Lab::of::<model::PoissonAr1>()
    }
}
