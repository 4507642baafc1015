//! χ² variates one at a time, for any positive degrees of freedom.

use super::{Stream, exponential};
use rand_distr::{Distribution, Gamma};

/// The χ² distribution, which can also be drawn on the log scale.
///
/// With few degrees of freedom most of the mass lies below the least `f64`: at 0.001 a
/// typical draw is e⁻²⁰⁰⁰. [`ChiSquared::sample_log`] stays finite there by using
/// Gamma(k) = Gamma(k + 1) · U^(1/k) (Marsaglia & Tsang 2000).
#[derive(Clone, Debug)]
pub struct ChiSquared {
    degrees: f64,
    gamma: Gamma<f64>,
    /// 1/k where the shape k was raised by one.
    boost: Option<f64>,
}

impl ChiSquared {
    /// # Panics
    /// Unless `degrees` is positive and finite. A lab checks its knobs first.
    pub fn new(degrees: f64) -> Self {
        assert!(degrees > 0.0 && degrees.is_finite(), "χ² needs positive degrees of freedom");
        let shape = degrees / 2.0;
        // The cap keeps log draws finite for degrees of freedom that are themselves denormal.
        let boost = (shape < 1.0).then(|| shape.recip().min(1e100));
        let drawn_shape = if boost.is_some() { shape + 1.0 } else { shape };
        Self { degrees, gamma: Gamma::new(drawn_shape, 2.0).expect("the shape is positive"), boost }
    }

    pub fn degrees(&self) -> f64 {
        self.degrees
    }

    pub fn sample(&self, rng: &mut Stream) -> f64 {
        match self.boost {
            None => self.gamma.sample(rng),
            Some(_) => self.sample_log(rng).exp(),
        }
    }

    pub fn sample_log(&self, rng: &mut Stream) -> f64 {
        self.gamma.sample(rng).ln() - self.boost.map_or(0.0, |boost| boost * exponential(rng))
    }
}

#[cfg(test)]
mod tests {
    use super::{super::goodness::*, *};
    use crate::random::stream;

    #[test]
    fn follows_its_cdf() {
        for degrees in [0.5, 1.0, 2.0, 7.3, 65.0, 20_000.0] {
            let (chi2, mut rng) = (ChiSquared::new(degrees), stream(1, "test", 0));
            assert_uniform(200_000, || chi_squared_cdf(degrees, chi2.sample(&mut rng)));
        }
    }

    #[test]
    fn log_draws_are_right_where_plain_ones_underflow() {
        let degrees = 1e-3;
        let (chi2, mut rng) = (ChiSquared::new(degrees), stream(2, "test", 0));
        let shape = degrees / 2.0;
        assert_uniform(200_000, || match chi2.sample_log(&mut rng) {
            log @ ..-30.0 => (shape * (log - 2f64.ln()) - libm::lgamma(shape + 1.0)).exp(),
            log => chi_squared_cdf(degrees, log.exp()),
        });
        assert!(ChiSquared::new(f64::MIN_POSITIVE / 8.0).sample_log(&mut rng).is_finite());
    }
}
