//! The exact posterior, and the exact rates of the normal model.

use super::{
    ALPHA, LATENT, PAIRING, VARIANCE,
    model::{OBSERVED, TwoLevel, VERTICAL},
};
use crate::engine::script::{Input, Script, template};
use crate::{
    engine::{Hint, Knob, Properties, Quantity, Role},
    math::marginal::Marginal,
    plot::{axis::Span, number::fixed},
    random::product::Family,
};

impl TwoLevel {
    fn is_normal(&self) -> bool {
        self.components[0] == [Family::Normal; 2]
    }

    /// θ − Yobs is the sum of the two layers' errors.
    fn posterior(&self, families: [Family; 2]) -> Option<Marginal> {
        let scales = |family| {
            families
                .into_iter()
                .zip([1.0, self.variance.sqrt()])
                .filter(move |(other, _)| *other == family)
        };
        let variance: f64 = scales(Family::Normal).map(|(_, scale)| scale * scale).sum();
        let width: f64 = scales(Family::Cauchy).map(|(_, scale)| scale).sum();
        if width == 0.0 {
            return Marginal::normal(OBSERVED, variance.sqrt());
        }
        // A Cauchy is a normal with variance width²/λ, where λ is χ²₁; the sum is over log λ.
        let mixed = |log: f64| {
            let variance = variance + width * width / log.exp();
            (variance, ((log - log.exp()) / 2.0).exp() / variance.sqrt())
        };
        let normals: Vec<_> = Span::new(-70.0, 5.0).spaced(151).map(mixed).collect();
        let density = |theta: f64| {
            normals
                .iter()
                .map(|(variance, height)| {
                    height * (-(theta - OBSERVED).powi(2) / (2.0 * variance)).exp()
                })
                .sum()
        };
        Some(Marginal::around(&density, OBSERVED, variance.sqrt() + width)?.with_mean(false))
    }

    /// The posterior covariance of Ymis − αθ at two values of α.
    fn covariance(&self, one: f64, other: f64) -> f64 {
        (1.0 - one) * (1.0 - other) + one * other * self.variance
    }

    /// The rate of the sampler that holds Ymis − αθ fixed.
    fn rate(&self, alpha: f64) -> f64 {
        (1.0 - self.variance / ((1.0 + self.variance) * self.covariance(alpha, alpha))).max(0.0)
    }
}

impl Properties for TwoLevel {
    fn quantities(&self) -> Vec<Quantity> {
        let both = [Role::Parameter.named("theta", "θ"), Role::Parameter.named("theta2", "θ₂")];
        both[..self.components.len()].to_vec()
    }

    fn script(&self) -> Result<Script, String> {
        if self.components != [[Family::Normal; 2]] {
            return Err("the scripts are for one component, with normal layers".into());
        }
        let [alpha, alpha2] = self.alphas;
        let inputs =
            [("y_obs", OBSERVED), ("V", self.variance), ("alpha", alpha), ("alpha2", alpha2)];
        Ok(Script {
            r: template(include_str!("script.R")),
            python: template(include_str!("script.py")),
            inputs: inputs.map(|(name, value)| (name, Input::Number(value))).into(),
            flags: Vec::new(),
        })
    }

    fn exact(&self) -> Vec<(String, Marginal)> {
        let components = self.quantities().into_iter().zip(&self.components);
        components
            .filter_map(|(quantity, &families)| Some((quantity.id, self.posterior(families)?)))
            .collect()
    }

    fn has_plane(&self, id: &str) -> bool {
        id != "pair" || self.components.len() == 2
    }

    fn hint(&self, knob: &Knob) -> Option<Hint> {
        let [sufficient, ancillary] = [0.0, 1.0].map(|alpha| fixed(self.rate(alpha), 2));
        match self.is_normal() {
            true if *knob == VARIANCE => Some(Hint {
                text: format!("Rates: sufficient {sufficient}, ancillary {ancillary}"),
                mark: None,
            }),
            true if *knob == ALPHA => Some(Hint {
                text: format!("Independent draws at 1/(1 + V) = {sufficient}"),
                mark: Some(self.rate(0.0)),
            }),
            false if *knob == LATENT => {
                Some("θ has no variance, so trust ESS, which uses ranks, over lag-1".into())
            }
            _ if *knob == PAIRING => Some("Make one layer Cauchy for the paper’s pair".into()),
            _ => None,
        }
    }

    /// Yu & Meng's Theorem 1.
    fn remark(&self) -> Option<String> {
        let &[VERTICAL, [1.0, one], [1.0, other]] =
            self.directions.as_deref().filter(|_| self.is_normal())?
        else {
            return None;
        };
        let correlation = self.covariance(one, other)
            / (self.covariance(one, one) * self.covariance(other, other)).sqrt();
        let bound = correlation * (self.rate(one) * self.rate(other)).sqrt();
        Some(format!("Rate ≤ R√(r₁r₂) = {}", fixed(bound, 2)))
    }

    fn chain_name(&self) -> Option<&'static str> {
        match self.directions.as_deref()? {
            _ if self.autocorrelation("theta", 1).is_some_and(|rho| rho.abs() < 1e-12) => {
                Some("a chain of independent draws")
            }
            [VERTICAL, [1.0, 0.0]] => Some("the sufficient chain"),
            [VERTICAL, [1.0, 1.0]] => Some("the ancillary chain"),
            _ => None,
        }
    }

    /// Every step's mean is linear in the state, so the autocorrelation is what remains, on
    /// average, of a unit displacement of θ along the ridge.
    fn autocorrelation(&self, _: &str, lag: usize) -> Option<f64> {
        let directions = self.directions.as_ref().filter(|_| self.is_normal())?;
        let mut pair = self.on_ridge(OBSERVED + 1.0);
        for &[across, up] in directions.iter().cycle().take(lag * directions.len()) {
            let pull = up * (OBSERVED - pair.missing)
                + (across - up) * (pair.missing - pair.theta) / self.variance;
            pair.slide([across, up], pull / (up * up + (across - up).powi(2) / self.variance));
        }
        Some(pair.theta - OBSERVED)
    }

    /// In a normal model, EM and its sampler have the same rate.
    fn em_rate(&self) -> Option<f64> {
        self.autocorrelation("theta", 1)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn one_cauchy_layer_gives_the_reference_density() {
        let model =
            TwoLevel { variance: 1.0, alphas: [0.0; 2], components: Vec::new(), directions: None };
        for families in [[Family::Cauchy, Family::Normal], [Family::Normal, Family::Cauchy]] {
            let posterior = model.posterior(families).unwrap();
            for (gap, density) in [(0.0, 0.208_709_3), (1.0, 0.165_795_7), (3.0, 0.043_385_8)] {
                assert!((posterior.density(OBSERVED + gap) - density).abs() < 5e-5, "at {gap}");
            }
        }
    }
}
