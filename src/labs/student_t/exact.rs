//! The marginal posteriors of μ and log σ², by quadrature.

use super::Sample;
use crate::{
    math::marginal::{Marginal, Panels, integrate_outwards},
    plot::axis::Span,
    random::{Stream, uniform},
};
use std::cell::Cell;

/// Two equal clumps make a curved ridge, which takes ever more points as n grows. So a quadrature is
/// given up after so many terms, but never before it has had several times the usual points.
const MOST_TERMS: usize = 1_000_000_000;
const LEAST_POINTS: usize = 20_000;

impl Sample {
    /// The posteriors of μ and of log σ², unless the quadrature fails to settle.
    pub fn marginals(&self) -> Option<[Marginal; 2]> {
        let ((mode, sigma2), [mu_sd, log_sigma2_sd]) = (self.mode(), self.rough_sds());
        let peak = self.log_likelihood(mode, sigma2.ln());
        let points_left = Cell::new((MOST_TERMS / self.likelihood_work()).max(LEAST_POINTS));
        let joint = |mu, log_sigma2| match points_left.replace(points_left.get().saturating_sub(1))
        {
            0 => f64::NAN,
            _ => (self.log_likelihood(mu, log_sigma2) - peak).exp(),
        };

        let of_mu = |mu| {
            if points_left.get() == 0 {
                return f64::NAN;
            }
            let centre = self.best_log_sigma2(mu, sigma2.ln());
            integrate_outwards(&|x| joint(mu, x), centre, 3.0 * log_sigma2_sd.min(0.7), 0.25).1
        };
        // With heavy tails every cluster of the data can make a mode, so look near each.
        let (scale, step) = (2.0 * mu_sd, 0.25);
        let (trapezoid, mass) = integrate_outwards(&of_mu, mode, scale, step);
        let mut breaks = trapezoid.clone();
        let clusters =
            Span::new(0.0, 1.0).spaced(17).map(|level| self.margin.sorted.quantile(level));
        breaks.extend(clusters.map(|y| y + 1e-3 * mu_sd));
        breaks.sort_by(f64::total_cmp);
        breaks.dedup();
        let mu_panels = Panels::resolve(&of_mu, &breaks)?;

        // With one smooth mode, the trapezoid rule is as good with a tenth of the points.
        let rule = match (mass / mu_panels.mass() - 1.0).abs() < 1e-5 {
            true => trapezoid.iter().map(|&mu| (mu, step * scale.hypot(mu - mode))).collect(),
            false => mu_panels.rule(),
        };
        let of_log_sigma2 = |x| rule.iter().map(|&(mu, weight)| weight * joint(mu, x)).sum();
        Some([
            // The density of μ falls off as |μ|⁻ⁿ.
            mu_panels.marginal().with_mean(self.n() > 5.0),
            Marginal::around(&of_log_sigma2, sigma2.ln(), log_sigma2_sd)?,
        ])
    }

    /// One draw of (μ, log σ²) by inverting CDFs, given the marginal posterior of log σ² and a uniform `level`.
    pub fn draw_exactly(
        &self,
        of_log_sigma2: &Marginal,
        level: f64,
        rng: &mut Stream,
    ) -> Option<[f64; 2]> {
        let (log_sigma2, (mode, _)) = (of_log_sigma2.quantile(level), self.mode());
        let peak = self.log_likelihood(mode, log_sigma2);
        let density = |mu| (self.log_likelihood(mu, log_sigma2) - peak).exp();
        Some([
            Marginal::around(&density, mode, self.rough_sds()[0])?.quantile(uniform(rng)),
            log_sigma2,
        ])
    }

    /// Roughly the mode of log σ² given μ, by damped Newton steps on a concave function.
    fn best_log_sigma2(&self, mu: f64, mut guess: f64) -> f64 {
        for _ in 0..100 {
            let floor = self.nu * guess.exp();
            let (mut slope, mut curvature) = (-self.n() / (self.nu + 1.0), 0.0);
            for square in self.y.iter().map(|y| (y - mu) * (y - mu)) {
                let share = square / (floor + square);
                slope += share;
                curvature += share * (1.0 - share);
            }
            guess += (slope / curvature).clamp(-2.0, 2.0);
            if slope * slope < 0.1 * curvature {
                break;
            }
        }
        guess
    }
}
