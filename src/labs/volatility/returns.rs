//! The data: prices or returns, as demeaned returns.

use crate::{
    data::{Column, Table},
    engine::{DataSet, Knob, Refusal, Settings, knob::Choice},
    math::{mean, variance},
    plot::number::grouped,
    random::{self, normal},
};

pub const SERIES: Knob = Knob::choice(
    "series",
    "The column holds",
    const {
        &[
            Choice::new("returns", "Returns"),
            Choice::new("prices", "Prices"),
            Choice::new("guess", "Prices if all are positive"),
        ]
    },
);
const PRICES: f64 = 1.0;
pub const GUESS: f64 = 2.0;

const TRUE_PHI: Knob = Knob::new("true_phi", "φ, true persistence", 0.0, 0.99)
    .default(0.95)
    .stopping_at(&[0.0, 0.5, 0.8, 0.9, 0.95, 0.98, 0.99])
    .sweep(&[0.5, 0.8, 0.95, 0.99]);
const TRUE_SIGMA: Knob = Knob::new("true_sigma", "σ, true volatility of h", 0.01, 2.0)
    .default(0.3)
    .stopping_at(&[0.01, 0.05, 0.1, 0.2, 0.3, 0.5, 1.0, 1.5, 2.0])
    .sweep(&[0.05, 0.2, 0.5, 1.5]);

const LEAST_RETURNS: usize = 10;

pub struct Returns {
    pub values: Vec<f64>,
    /// log y².
    pub logs: Vec<f64>,
    /// What was made of a user's column.
    pub remark: Option<String>,
}

fn log_returns(prices: &[f64]) -> Vec<f64> {
    prices.windows(2).map(|pair| libm::log(pair[1]) - libm::log(pair[0])).collect()
}

fn demeaned(values: &[f64]) -> Vec<f64> {
    let centre = mean(values);
    values.iter().map(|value| value - centre).collect()
}

impl Returns {
    pub fn new(column: &Column, settings: &Settings) -> Result<Self, Refusal> {
        let (given, series) = (column.numbers()?, settings.get(&SERIES));
        let are_prices =
            series == PRICES || series == GUESS && given.iter().all(|&value| value > 0.0);
        let raw = if are_prices {
            log_returns(column.checked(|price| price > 0.0, "positive, as a price is")?)
        } else {
            given.to_vec()
        };
        if raw.len() < LEAST_RETURNS {
            return Err(format!(
                "This model needs {LEAST_RETURNS} returns or more, not {}.",
                raw.len()
            )
            .into());
        }
        let (values, spread) = (demeaned(&raw), variance(&raw));
        if !(1e-100..1e100).contains(&spread) {
            return Err(format!(
                "The returns of “{}” do not vary, or are too extreme.",
                column.name
            )
            .into());
        }
        let zeros = raw.iter().filter(|&&value| value == 0.0).count();
        // The model has no exact zeros, and would explain them by wild swings in h.
        let floor = spread * if zeros > 0 { 1e-4 } else { 1e-12 };
        let remarks = [
            (series == GUESS).then(|| {
                format!(
                    "A guess: the column holds {}.",
                    if are_prices { "prices" } else { "returns" }
                )
            }),
            (zeros > 0).then(|| {
                format!(
                    "Zero returns ({}) are kept, and none counts as under a hundredth of an sd.",
                    grouped(zeros as u64)
                )
            }),
        ];
        let remarks = Vec::from_iter(remarks.into_iter().flatten());
        Ok(Self {
            logs: values.iter().map(|y| libm::log((y * y).max(floor))).collect(),
            values,
            remark: (are_prices || !remarks.is_empty()).then(|| {
                [remarks, vec!["The normal mixture is an approximation.".into()]].concat().join(" ")
            }),
        })
    }
}

pub fn data_sets() -> Vec<DataSet> {
    let euro = |id, name, count: usize| {
        let credit = "Demeaned daily log returns of the euro in dollars, to 4 April 2012; European Central Bank, from the R package stochvol.";
        DataSet::new(id, name, credit, move |_| {
            let returns = log_returns(&Table::bundled_column(
                include_str!("../../../data/eur-usd.csv"),
                "usd_per_eur",
            ));
            Table::new([("return", demeaned(&returns[returns.len() - count..]))])
        })
    };
    let simulated = DataSet::new(
        "simulated",
        "Simulated (T = 500)",
        "Simulated from the model, with μ = −10.",
        |settings| {
            let (phi, sigma, rng) = (
                settings.get(&TRUE_PHI),
                settings.get(&TRUE_SIGMA),
                &mut random::stream(2014, "volatility data", 0),
            );
            let (mut gap, mut returns) =
                (sigma * normal(rng) / (1.0 - phi * phi).sqrt(), Vec::new());
            for _ in 0..500 {
                returns.push(((gap - 10.0) / 2.0).exp() * normal(rng));
                gap = phi * gap + sigma * normal(rng);
            }
            Table::new([("return", returns)])
        },
    );
    vec![
        euro("eur-usd-1000", "Euro, 2008–12 (T = 1,000)", 1_000),
        euro("eur-usd", "Euro, 2000–12 (T = 3,139)", 3_139),
        simulated.shaped_by([TRUE_PHI, TRUE_SIGMA]),
    ]
}
