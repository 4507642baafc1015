//! How well a model would predict its own data: DIC, WAIC and PSIS-LOO, from the log density of each
//! observation at each draw. The last two follow Vehtari, Gelman & Gabry (2017).

use super::{Measured, pareto};
use crate::math::{covariance, log_sum_exp, mean, variance};
use serde::{Deserialize, Serialize};

/// Above this, an observation's importance weights cannot be relied on.
pub const HIGH_K: f64 = 0.7;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Criterion {
    Loo,
    Waic,
    Dic,
}

/// One observation's share of a criterion.
#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
struct Share {
    /// On the scale of the deviance, which is −2 × the expected log predictive density.
    value: f64,
    /// The effective number of parameters.
    penalty: f64,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Criteria {
    pub draws: usize,
    /// For each observation, by [`Criterion`].
    shares: Vec<[Share; 3]>,
    /// For each observation. `None` where the weights have no tail.
    pub pareto_ks: Vec<Option<f64>>,
}

impl Criterion {
    pub const ALL: [(Self, &str); 3] =
        [(Self::Loo, "LOO"), (Self::Waic, "WAIC"), (Self::Dic, "DIC")];
}

impl Criteria {
    /// `log_densities[observation][draw]` are finite, and there are some.
    pub fn of(log_densities: &[Vec<f64>]) -> Self {
        let draws = log_densities[0].len();
        let mut totals = vec![0.0; draws];
        for logs in log_densities {
            totals.iter_mut().zip(logs).for_each(|(total, log)| *total += log);
        }
        let mut criteria = Self { draws, shares: Vec::new(), pareto_ks: Vec::new() };
        for logs in log_densities {
            let in_sample = log_sum_exp(logs) - (draws as f64).ln();

            let mut log_weights = Vec::from_iter(logs.iter().map(|log| -log));
            criteria.pareto_ks.push(pareto::smooth(&mut log_weights));
            let weighted =
                Vec::from_iter(logs.iter().zip(&log_weights).map(|(log, weight)| log + weight));
            let left_out = log_sum_exp(&weighted) - log_sum_exp(&log_weights);
            let loo = Share { value: -2.0 * left_out, penalty: in_sample - left_out };

            let penalty = variance(logs);
            let waic = Share { value: -2.0 * (in_sample - penalty), penalty };

            // These add up to half the variance of the deviance (Gelman et al. 2013, section 7.2).
            let penalty = 2.0 * covariance(logs, &totals);
            let dic = Share { value: -2.0 * mean(logs) + penalty, penalty };
            criteria.shares.push([loo, waic, dic]);
        }
        criteria
    }

    /// On the scale of the deviance, with the standard error that comes of the observations being a sample.
    pub fn value(&self, criterion: Criterion) -> Measured {
        total(&self.values(criterion))
    }

    /// How much greater it is than another model's, on the same observations.
    pub fn excess_over(&self, other: &Self, criterion: Criterion) -> Measured {
        let pairs = self.values(criterion).into_iter().zip(other.values(criterion));
        total(&Vec::from_iter(pairs.map(|(ours, theirs)| ours - theirs)))
    }

    pub fn effective_parameters(&self, criterion: Criterion) -> f64 {
        self.shares.iter().map(|shares| shares[criterion as usize].penalty).sum()
    }

    pub fn mean_deviance(&self) -> f64 {
        self.value(Criterion::Dic).value - self.effective_parameters(Criterion::Dic)
    }

    /// The observations whose k is high, the worst first.
    pub fn with_high_k(&self) -> Vec<(usize, f64)> {
        let fitted = self.pareto_ks.iter().enumerate().filter_map(|(place, &k)| Some((place, k?)));
        let mut high = Vec::from_iter(fitted.filter(|&(_, k)| k > HIGH_K));
        high.sort_by(|(_, a), (_, b)| b.total_cmp(a));
        high
    }

    fn values(&self, criterion: Criterion) -> Vec<f64> {
        self.shares.iter().map(|shares| shares[criterion as usize].value).collect()
    }
}

/// Its error is NaN for a single share.
fn total(shares: &[f64]) -> Measured {
    Measured { value: shares.iter().sum(), error: (shares.len() as f64 * variance(shares)).sqrt() }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::data::Table;

    /// Draws of a normal mean at evenly spread levels, as in `tests/reference/loo.R`.
    fn log_densities(observations: &[f64], draws: usize) -> Vec<Vec<f64>> {
        let location = |draw: usize| {
            let level = ((draw + 1) as f64 * 0.618_033_988_749_894_9).fract();
            0.25 * (level / (1.0 - level)).ln()
        };
        let logs = |y: &f64| (0..draws).map(|draw| -0.5 * (y - location(draw)).powi(2)).collect();
        observations.iter().map(logs).collect()
    }

    #[test]
    fn they_match_the_r_package_loo_to_six_digits() {
        let answers = include_str!("../../tests/reference/loo.csv");
        let column = |name| Table::bundled_column(answers, name);
        for (draws, rows) in [(100, 0..6), (4000, 6..12)] {
            let criteria = Criteria::of(&log_densities(&column("y")[rows.clone()], draws));
            for (place, row) in rows.enumerate() {
                let [loo, waic, _] = criteria.shares[place];
                for (name, ours) in [
                    ("elpd_loo", -loo.value / 2.0),
                    ("p_loo", loo.penalty),
                    ("k", criteria.pareto_ks[place].unwrap()),
                    ("elpd_waic", -waic.value / 2.0),
                    ("p_waic", waic.penalty),
                    ("se_elpd_loo", criteria.value(Criterion::Loo).error / 2.0),
                ] {
                    let theirs = column(name)[row];
                    assert!((ours / theirs - 1.0).abs() < 1e-7, "{name} {row}: {ours} {theirs}");
                }
            }
            assert!(!criteria.with_high_k().is_empty());
        }
    }

    #[test]
    fn the_shares_of_dic_add_up_to_half_the_variance_of_the_deviance() {
        let logs = log_densities(&[0.1, -1.0, 2.0], 500);
        let deviances = Vec::from_iter(
            (0..500).map(|draw| -2.0 * (logs[0][draw] + logs[1][draw] + logs[2][draw])),
        );
        let criteria = Criteria::of(&logs);
        assert!((criteria.mean_deviance() - mean(&deviances)).abs() < 1e-9);
        assert!(
            (criteria.effective_parameters(Criterion::Dic) - variance(&deviances) / 2.0).abs()
                < 1e-9
        );
    }

    #[test]
    fn a_constant_density_has_no_k_and_one_that_a_draw_all_but_rules_out_has_an_infinite_one() {
        let mut ruled_out = vec![-1.0; 400];
        ruled_out[7] = -900.0;
        let criteria = Criteria::of(&[vec![-1.0; 400], ruled_out]);
        assert_eq!(criteria.pareto_ks, [None, Some(f64::INFINITY)]);
        assert!(criteria.value(Criterion::Loo).value.is_finite());
    }
}
