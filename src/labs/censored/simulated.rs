//! Two simulated experiments, each with 16 responses and 8 coefficients.

use crate::{data::Table, engine::DataSet, random, random::normal};

fn table(bounds: Vec<(f64, f64)>, covariates: Vec<Vec<f64>>) -> Table {
    let (lower, upper) = bounds.into_iter().unzip();
    let covariates = (1..).zip(covariates).map(|(j, values): (u8, _)| (format!("x{j}"), values));
    Table::new([("lower".into(), lower), ("upper".into(), upper)].into_iter().chain(covariates))
}

pub fn rounded() -> DataSet {
    DataSet::new(
        "simulated",
        "Simulated, rounded down (n = 16, p = 8)",
        "Simulated by Yu & Meng’s recipe: every β is 2, σ is 0.1, and only the whole part of \
         each response is seen.",
        |_| {
            let mut rng = random::stream(2011, "censored data", 0);
            let covariates: Vec<Vec<f64>> =
                (0..7).map(|_| (0..16).map(|_| normal(&mut rng)).collect()).collect();
            let response = |i: usize| {
                2.0 + 2.0 * covariates.iter().map(|x| x[i]).sum::<f64>() + 0.1 * normal(&mut rng)
            };
            table((0..16).map(response).map(|y| (y.floor(), y.floor() + 1.0)).collect(), covariates)
        },
    )
}

pub fn factorial() -> DataSet {
    DataSet::new(
        "factorial",
        "Simulated life test (n = 16, p = 8)",
        "Simulated: a 2³ factorial with two units a run, inspected every other day for 20 \
         days. The response is log days − 3. It stands in for the light-bulb data in Table 1 of Liu (2003).",
        |_| {
            // Contrast c is the product of the factors whose bits it has.
            let level = |contrast: u32, unit: u32| {
                if (contrast & (unit / 2)).count_ones().is_multiple_of(2) { 1.0 } else { -1.0 }
            };
            let mut rng = random::stream(2011, "censored data", 1);
            let typical_days = [60.0, 14.0, 9.0, 12.0, 7.0, 15.0, 5.0, 10.0];
            let inspect = |unit: usize| {
                let days: f64 = typical_days[unit / 2] * (0.2 * normal(&mut rng)).exp();
                let last_seen = (2.0 * (days / 2.0).floor()).min(20.0);
                (
                    last_seen.ln() - 3.0,
                    if days < 20.0 { (last_seen + 2.0).ln() - 3.0 } else { f64::NAN },
                )
            };
            table(
                (0..16).map(inspect).collect(),
                (1..8)
                    .map(|contrast| (0..16).map(|unit| level(contrast, unit)).collect())
                    .collect(),
            )
        },
    )
}
