//! A quantity's scores as figures and as a row of text.

use crate::{
    diagnostics::{Defined, on_target, on_target::Check, summary::Summary},
    math::marginal::Marginal,
    plot::number::{fixed, significant, to_precision},
};
use serde::{Deserialize, Serialize};

pub const HEADER: [&str; 12] = [
    "quantity", "mean", "mcse", "sd", "2.5%", "50%", "97.5%", "lag-1", "ess_bulk", "ess_tail",
    "rhat", "check",
];

#[derive(Clone, Serialize, Deserialize)]
pub struct Scores {
    /// Empty for draws made elsewhere.
    pub sampler: String,
    pub name: String,
    pub summary: Summary,
    pub check: Option<Check>,
}

impl Scores {
    pub fn new(sampler: &str, name: &str, chains: &[&[f64]], exact: Option<&Marginal>) -> Self {
        let summary = Summary::of(chains);
        let check = exact.map(|exact| on_target::check(chains, summary.ess_bulk, exact));
        Self { sampler: sampler.into(), name: name.into(), summary, check }
    }

    pub fn figures(&self) -> [(&'static str, Defined<f64>); 15] {
        let s = &self.summary;
        [
            ("mean", s.mean),
            ("sd", s.sd),
            ("q2.5", s.quantiles[0]),
            ("q50", s.quantiles[1]),
            ("q97.5", s.quantiles[2]),
            ("lag1", s.lag1.map(|lag1| lag1.value)),
            ("rhat", s.rhat),
            ("ess_bulk", s.ess_bulk.map(|ess| ess.value)),
            ("ess_tail", s.ess_tail),
            ("ess_mean", s.ess_mean),
            ("mcse_mean", s.mcse_mean),
            ("mcse_q2.5", s.mcse_quantiles[0]),
            ("mcse_q50", s.mcse_quantiles[1]),
            ("mcse_q97.5", s.mcse_quantiles[2]),
            ("mcse_lag1", s.lag1.map(|lag1| lag1.error)),
        ]
    }

    /// Why some figure is missing.
    pub fn note(&self) -> Option<String> {
        self.figures()
            .into_iter()
            .find_map(|(_, figure)| figure.err())
            .map(|reason| reason.to_string())
    }

    pub fn row(&self) -> Vec<String> {
        let s = &self.summary;
        let cell =
            |figure: Defined<f64>, text: &dyn Fn(f64) -> String| figure.map_or("-".into(), text);
        let precision = s.sd.ok().filter(|&sd| sd > 0.0).map(|sd| sd / 100.0);
        let value =
            |x| precision.map_or_else(|| significant(x, 4), |precision| to_precision(x, precision));
        let count = |x| fixed(x, 0);
        let check = self.check.map(|check| check.to_string());
        vec![
            self.name.clone(),
            cell(s.mean, &value),
            cell(s.mcse_mean, &|x| significant(x, 2)),
            cell(s.sd, &value),
            cell(s.quantiles[0], &value),
            cell(s.quantiles[1], &value),
            cell(s.quantiles[2], &value),
            cell(s.lag1.map(|lag1| lag1.value), &|x| fixed(x, 3)),
            cell(s.ess_bulk.map(|ess| ess.value), &count),
            cell(s.ess_tail, &count),
            cell(s.rhat, &|x| fixed(x, 3)),
            check.unwrap_or_else(|| "no exact answer".into()),
        ]
    }
}
