//! Given τ everything is normal, so the exact posterior is a one-dimensional mixture.

use super::model::{Hierarchical, State};
use crate::engine::script::{Input, Script, template};
use crate::{
    engine::{Fit, LogDensity, Properties, Quantity, Role},
    math::{
        marginal::{Marginal, integrate_outwards},
        mean, variance,
    },
    plot::axis::Span,
};

pub struct GivenTau {
    tau: f64,
    pub mu: f64,
    pub mu_variance: f64,
    /// Of log τ, up to a constant.
    log_density: f64,
}

impl Hierarchical {
    pub fn given_tau(&self, tau: f64) -> GivenTau {
        let groups = || {
            self.y
                .iter()
                .zip(&self.precisions)
                .map(|(y, precision)| (y, 1.0 / (precision.recip() + tau * tau)))
        };
        let total: f64 = groups().map(|(_, weight)| weight).sum();
        let mu = groups().map(|(y, weight)| weight * y).sum::<f64>() / total;
        let misfit: f64 = groups().map(|(y, weight)| weight * (y - mu).powi(2) - weight.ln()).sum();
        GivenTau {
            tau,
            mu,
            mu_variance: total.recip(),
            log_density: tau.ln() - (total.ln() + misfit) / 2.0,
        }
    }

    /// The mode of log τ, by a search on a grid that is refined three times.
    pub fn rough_tau(&self) -> f64 {
        let height = |log: &f64| self.given_tau(log.exp()).log_density;
        let widest = (variance(&self.y) + mean(&self.precisions).recip()).ln() / 2.0;
        let refine = |centre: f64, reach: f64| {
            let grid =
                Span::new(centre - reach, centre + reach).spaced(17).map(|log| (log, height(&log)));
            grid.max_by(|a, b| a.1.total_cmp(&b.1)).map_or(centre, |best| best.0)
        };
        [8.0, 1.0, 0.125, 0.016].into_iter().fold(widest, refine).exp()
    }

    /// The mean and variance, given τ, of θ₁ less `share` of the mean of θ.
    fn first_effect(&self, given: &GivenTau, share: f64) -> (f64, f64) {
        let (mut mean, mut variance, mut on_mu) = (0.0, 0.0, 0.0);
        for (j, (y, precision)) in self.y.iter().zip(&self.precisions).enumerate() {
            let (weight, shrinkage) = (
                f64::from(j == 0) - share / self.y.len() as f64,
                1.0 / (1.0 + precision * given.tau.powi(2)),
            );
            mean += weight * (y + shrinkage * (given.mu - y));
            variance += (weight * given.tau).powi(2) * shrinkage;
            on_mu += weight * shrinkage;
        }
        (mean, variance + on_mu * on_mu * given.mu_variance)
    }
}

fn log_normal(x: f64, (mean, variance): (f64, f64)) -> f64 {
    -((x - mean).powi(2) / variance + variance.ln()) / 2.0
}

pub fn funnel_density<'a>(model: &'a Hierarchical, draws: &[State]) -> LogDensity<'a> {
    // The neck narrows without end. Half a cell of blur keeps the grid from missing it.
    let blur =
        variance(&Vec::from_iter(draws.iter().map(|state| state.theta[0] - mean(&state.theta))))
            / 150.0;
    Box::new(move |[log_tau, effect]| {
        let given = model.given_tau(log_tau.exp());
        let (mean, variance) = model.first_effect(&given, 1.0);
        given.log_density + log_normal(effect, (mean, variance + blur))
    })
}

impl Properties for Hierarchical {
    fn quantities(&self) -> Vec<Quantity> {
        vec![
            Role::Parameter.named("mu", "μ"),
            Role::Parameter.named("tau", "τ"),
            Role::Derived.named("log_tau", "log τ"),
            Role::Derived.named("theta[1]", "θ₁"),
        ]
    }

    fn script(&self) -> Result<Script, String> {
        let errors = self.precisions.iter().map(|precision| precision.sqrt().recip());
        Ok(Script {
            r: template(include_str!("script.R")),
            python: template(include_str!("script.py")),
            inputs: vec![
                ("y", Input::Vector(self.y.clone())),
                ("se", Input::Vector(errors.collect())),
            ],
            flags: Vec::new(),
        })
    }

    fn exact(&self) -> Vec<(String, Marginal)> {
        let (mode, scale) = (self.given_tau(self.rough_tau()), 2.0 / (self.y.len() as f64).sqrt());
        let density = |log: f64| (self.given_tau(log.exp()).log_density - mode.log_density).exp();
        let (nodes, _) = integrate_outwards(&density, mode.tau.ln(), scale, 0.1);
        let mixture = |given_tau: &dyn Fn(&GivenTau) -> (f64, f64)| {
            let part = |&log: &f64| {
                (
                    density(log) * scale.hypot(log - mode.tau.ln()),
                    given_tau(&self.given_tau(log.exp())),
                )
            };
            let (parts, (centre, variance)) =
                (Vec::from_iter(nodes.iter().map(part)), given_tau(&mode));
            let density = |x| {
                parts.iter().map(|&(weight, normal)| weight * log_normal(x, normal).exp()).sum()
            };
            Marginal::around(&density, centre, variance.sqrt())
        };
        // The density of τ falls off as τ^−(J−1), and takes that of μ with it.
        let has_mean = self.y.len() > 6;
        let log_tau = Marginal::around(&density, mode.tau.ln(), scale);
        let marginals = [
            mixture(&|given| (given.mu, given.mu_variance)).map(|mu| mu.with_mean(has_mean)),
            log_tau.as_ref().map(|log| log.transformed(|x| (x.exp(), x.exp())).with_mean(has_mean)),
            log_tau,
            mixture(&|given| self.first_effect(given, 0.0)),
        ];
        self.quantities()
            .into_iter()
            .zip(marginals)
            .filter_map(|(quantity, marginal)| Some((quantity.id, marginal?)))
            .collect()
    }

    fn fit(&self) -> Option<Fit> {
        let observed = (1..).zip(&self.y).map(|(group, &y)| [f64::from(group), y]).collect();
        Some(Fit {
            title: "Each group’s effect, shrunk towards μ".into(),
            labels: ["group", "effect"].map(Into::into),
            observed,
            is_series: false,
        })
    }
}
