//! The CDF that turns xβ into a probability: Student's t, or at ν = ∞ the normal.

use crate::{
    families::regression::{Design, log_normal_prior},
    math::beta::log_beta,
    plot::axis::Span,
    random::truncated::log_normal_tail,
};
use statrs::function::beta::checked_beta_reg;
use std::f64::consts::TAU;

#[derive(Clone, Copy)]
pub struct Link {
    pub nu: f64,
}

impl Link {
    pub fn log_cdf(self, x: f64) -> f64 {
        if self.nu.is_infinite() {
            return log_normal_tail(-x);
        }
        let (half, square) = (self.nu / 2.0, x * x);
        // Whichever incomplete beta function has the small argument keeps its digits.
        let tail = match square < 1.0 {
            true => {
                checked_beta_reg(0.5, half, square / (self.nu + square)).map(|middle| 1.0 - middle)
            }
            false => checked_beta_reg(half, 0.5, self.nu / (self.nu + square)),
        };
        let tail = tail.unwrap_or(f64::NAN) / 2.0;
        if x < 0.0 { tail.ln() } else { (-tail).ln_1p() }
    }

    /// The density over the CDF.
    pub fn hazard(self, x: f64) -> f64 {
        (self.log_density()(x) - self.log_cdf(x)).exp()
    }

    pub fn log_density(self) -> impl Fn(f64) -> f64 {
        let log_beta = if self.nu.is_finite() { log_beta([self.nu / 2.0, 0.5]) } else { 0.0 };
        move |x| match self.nu {
            f64::INFINITY => -(x * x + TAU.ln()) / 2.0,
            nu => -((nu + 1.0) * (x * x / nu).ln_1p() + nu.ln()) / 2.0 - log_beta,
        }
    }

    /// The log posterior of a regression whose failures' rows are negated, and its gradient.
    pub fn log_posterior(
        self,
        design: &Design,
        prior_precision: f64,
        beta: &[f64],
        room: &mut [f64],
        mut gradient: Option<&mut [f64]>,
    ) -> f64 {
        let log_density = self.log_density();
        let hazard = |_, x, log_cdf: f64| (log_density(x) - log_cdf).exp();
        design.sum_of_terms(beta, room, gradient.as_deref_mut(), |_, x| self.log_cdf(x), hazard)
            + log_normal_prior(beta, prior_precision, gradient)
    }

    /// [`Link::log_cdf`] by cubic interpolation in asinh x, for the million calls of a quadrature.
    pub fn tabulated(self) -> impl Fn(f64) -> f64 {
        const CELLS: usize = 1_000;
        let span = Span::new(-10.0, 10.0);
        let node = |u: f64| {
            [self.log_cdf(u.sinh()), self.hazard(u.sinh()) * u.cosh() * span.width() / CELLS as f64]
        };
        let nodes = Vec::from_iter(span.spaced(CELLS + 1).map(node));
        move |x: f64| {
            let place =
                span.fraction((x.abs() + (x * x + 1.0).sqrt()).ln().copysign(x)) * CELLS as f64;
            match nodes.get(place as usize..).filter(|_| place >= 0.0) {
                Some([[a, da], [b, db], ..]) if (a + da).is_finite() => {
                    let (t, rise) = (place.fract(), b - a);
                    a + t * rise + t * (1.0 - t) * ((1.0 - t) * (da - rise) - t * (db - rise))
                }
                _ => self.log_cdf(x),
            }
        }
    }
}

#[test]
fn matches_the_closed_forms_and_its_table() {
    let (cauchy, two) = (Link { nu: 1.0 }, Link { nu: 2.0 });
    let table = two.tabulated();
    for x in [-3e4, -50.0, -1.0, -1e-9, 0.0, 0.3, 7.0, 1e3] {
        assert!(
            (cauchy.log_cdf(x) - (1f64.atan2(-x) / std::f64::consts::PI).ln()).abs() < 1e-11,
            "{x}"
        );
        assert!(
            (two.log_cdf(x).exp() - 0.5 - x / (2.0 * (2.0 + x * x).sqrt())).abs() < 1e-13,
            "{x}"
        );
        assert!((table(x) - two.log_cdf(x)).abs() < 1e-7, "{x}");
    }
}
