//! A quantity's scores as figures and as a row of text.

use crate::{
    data::Variable,
    diagnostics::{Defined, on_target, on_target::Check, rhat, summary::Summary, weighted},
    math::marginal::Marginal,
    plot::number::{fixed, significant, to_precision},
};
use serde::{Deserialize, Serialize};
use std::borrow::Cow;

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

    /// Of draws made elsewhere, which may have weights.
    pub fn of(sampler: &str, variable: &Variable, warmup: usize, exact: Option<&Marginal>) -> Self {
        let mut scores =
            Self::new(sampler, &variable.name, &evened(variable, warmup).after(warmup), exact);
        if !variable.weights.is_empty() {
            scores.summary.reweigh(&variable.after(warmup), &variable.weights_after(warmup));
        }
        scores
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

    /// The keys of the figures that are caps.
    pub fn capped(&self) -> Vec<&'static str> {
        let is_capped =
            |(key, figure): &(&str, _)| key.starts_with("ess") && self.summary.is_capped(*figure);
        self.figures().into_iter().filter(is_capped).map(|figure| figure.0).collect()
    }

    /// Why some figure is missing, and which are caps.
    pub fn note(&self) -> Option<String> {
        let missing = self.figures().into_iter().find_map(|(_, figure)| figure.err());
        let (capped, cap) = (self.capped().join(", "), fixed(self.summary.ess_cap, 0));
        let capped = (!capped.is_empty()).then(|| {
            format!("{capped} capped at {cap}, which is N log₁₀ N: the draws are antithetic, or too few to tell")
        });
        missing
            .map(|reason| reason.to_string())
            .into_iter()
            .chain(capped)
            .reduce(|a, b| format!("{a}; {b}"))
    }

    pub fn row(&self) -> Vec<String> {
        let s = &self.summary;
        let cell =
            |figure: Defined<f64>, text: &dyn Fn(f64) -> String| figure.map_or("-".into(), text);
        let precision = s.sd.ok().filter(|&sd| sd > 0.0).map(|sd| sd / 100.0);
        let value =
            |x| precision.map_or_else(|| significant(x, 4), |precision| to_precision(x, precision));
        let count = |x| fixed(x, 0) + if s.is_capped(Ok(x)) { " (capped)" } else { "" };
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
            cell(s.rhat, &rhat::to_three_places),
            check.unwrap_or_else(|| "no exact answer".into()),
        ]
    }
}

/// The variable with its draws after the warm-up resampled, if they have weights.
pub fn evened(variable: &Variable, warmup: usize) -> Cow<'_, Variable> {
    if variable.weights.is_empty() {
        return Cow::Borrowed(variable);
    }
    let chain = |(draws, weights): (&Vec<f64>, &Vec<f64>)| {
        let start = warmup.min(draws.len());
        [&draws[..start], &weighted::resampled(&draws[start..], &weights[start..])].concat()
    };
    Cow::Owned(Variable::new(
        &variable.name,
        variable.chains.iter().zip(&variable.weights).map(chain).collect(),
    ))
}
