//! The guard that every diagnostic stands behind, and the transforms they are composed of.

use super::{Defined, Undefined};
use crate::math::{dot, sum, variance};

/// Each half of a split chain must reach the second pair of lags.
pub const LEAST_DRAWS: usize = 12;

/// Finite chains of equal length, one after another.
#[derive(Clone)]
pub struct Chains {
    pub values: Vec<f64>,
    pub length: usize,
}

impl Chains {
    /// Refuses chains on which a diagnostic would be meaningless. Longer chains are cut to
    /// the shortest.
    pub fn checked(chains: &[&[f64]]) -> Defined<Self> {
        let length = chains.iter().map(|chain| chain.len()).min().unwrap_or(0);
        let values = chains.iter().map(|chain| &chain[..length]).collect::<Vec<_>>().concat();
        if !values.iter().all(|value| value.is_finite()) {
            return Err(Undefined::NotFinite);
        }
        if length < LEAST_DRAWS {
            return Err(Undefined::TooShort);
        }
        if is_constant(&values) {
            return Err(Undefined::Constant);
        }
        // A chain that never meets a rare event is not stuck: the others spend most of their time there too.
        let moving = || values.chunks(length).filter(|chain| !is_constant(chain)).flatten();
        let is_usual =
            |value: f64| 5 * moving().filter(|&&draw| draw == value).count() > 4 * moving().count();
        match values.chunks(length).position(|chain| is_constant(chain) && !is_usual(chain[0])) {
            Some(chain) => Err(Undefined::Stuck { chain }),
            None => Ok(Self { values, length }),
        }
    }

    pub fn iter(&self) -> impl ExactSizeIterator<Item = &[f64]> {
        self.values.chunks(self.length)
    }

    pub fn size(&self) -> f64 {
        self.values.len() as f64
    }

    pub fn map(&self, transform: impl Fn(f64) -> f64) -> Self {
        Self { values: self.values.iter().map(|&value| transform(value)).collect(), ..*self }
    }

    /// The draws at mean 0 and sd 1, with the mean and sd that they had. Safe at any scale.
    pub fn standardised(&self) -> (Self, f64, f64) {
        let largest = self.values.iter().fold(0.0, |largest, value| value.abs().max(largest));
        let unit = largest.log2().floor().exp2();
        let origin = self.values[0] / unit;
        let mut scaled = self.map(|value| value / unit - origin);
        let centre = centre(&mut scaled.values);
        let sd = (dot(&scaled.values, &scaled.values) / (self.size() - 1.0)).sqrt();
        scaled.values.iter_mut().for_each(|value| *value /= sd);
        (scaled, (origin + centre) * unit, sd * unit)
    }

    /// Each chain as two, so that a trend looks like disagreement. An odd middle draw is dropped.
    pub fn split(mut self) -> Self {
        let (whole, half) = (self.length, self.length / 2);
        if whole % 2 == 1 {
            let mut places = (0..whole).cycle();
            self.values.retain(|_| places.next() != Some(half));
        }
        Self { length: half, ..self }
    }

    /// Takes each chain about its own mean. Also gives the mean variance within chains, and the
    /// estimate var⁺ of the target's variance that counts the variance between them too.
    pub fn centred(mut self) -> Defined<(Self, f64, f64)> {
        if self.iter().all(is_constant) {
            return Err(if is_constant(&self.values) { Undefined::Ties } else { Undefined::Apart });
        }
        let means = Vec::from_iter(self.values.chunks_mut(self.length).map(centre));
        let within = dot(&self.values, &self.values) / (self.size() - means.len() as f64);
        let pooled = within * (1.0 - 1.0 / self.length as f64) + variance(&means);
        if within == 0.0 { Err(Undefined::Apart) } else { Ok((self, within, pooled)) }
    }
}

/// Subtracts the mean, and returns it.
fn centre(values: &mut [f64]) -> f64 {
    let mean = sum(values) / values.len() as f64;
    values.iter_mut().for_each(|value| *value -= mean);
    mean
}

fn is_constant(values: &[f64]) -> bool {
    values.iter().all(|&value| value == values[0])
}
