//! Streams of random bits, and the variates that rand_distr lacks or draws too slowly.

mod chi_squared;
mod chi_squared_table;
#[cfg(test)]
pub mod goodness;
pub mod log_concave;
mod polya_gamma;
mod positive_normals;
pub mod product;
pub mod truncated;
pub mod wishart;

pub use chi_squared::ChiSquared;
pub use chi_squared_table::ChiSquaredTable;
pub use polya_gamma::polya_gamma;
pub use positive_normals::PositiveNormals;

use rand::{RngExt, SeedableRng};
use rand_distr::{Binomial, Exp1, Open01, Poisson, StandardNormal};

pub type Stream = rand_xoshiro::Xoshiro256PlusPlus;

/// Streams 2¹²⁸ draws apart, one for each chain. Each `purpose` has a family of its own, so
/// that adding a sampler to an experiment leaves the others' draws as they were.
pub fn streams(seed: u64, purpose: &str) -> impl Iterator<Item = Stream> + use<> {
    // FNV-1a, because the standard library's hash may change between releases.
    let hash = purpose.bytes().fold(0xcbf2_9ce4_8422_2325, |hash: u64, byte| {
        (hash ^ u64::from(byte)).wrapping_mul(0x100_0000_01b3)
    });
    let mut next = Stream::seed_from_u64(seed ^ hash);
    std::iter::repeat_with(move || {
        let stream = next.clone();
        next.jump();
        stream
    })
}

/// Number `index` of [`streams`].
pub fn stream(seed: u64, purpose: &str, index: usize) -> Stream {
    streams(seed, purpose).nth(index).expect("the streams never end")
}

pub fn normal(rng: &mut Stream) -> f64 {
    rng.sample(StandardNormal)
}

pub fn exponential(rng: &mut Stream) -> f64 {
    rng.sample(Exp1)
}

/// Uniform on (0, 1), never at either end.
pub fn uniform(rng: &mut Stream) -> f64 {
    rng.sample(Open01)
}

/// With scale 1.
pub fn gamma(shape: f64, rng: &mut Stream) -> f64 {
    if shape > 0.0 && shape < 1e300 {
        ChiSquared::new(2.0 * shape).sample(rng) / 2.0
    } else {
        f64::NAN
    }
}

/// Never at either end, where a log likelihood would be infinite.
pub fn beta(a: f64, b: f64, rng: &mut Stream) -> f64 {
    let (first, second) = (gamma(a, rng).max(1e-200), gamma(b, rng).max(1e-200));
    (first / (first + second)).min(1.0 - f64::EPSILON)
}

pub fn binomial(trials: f64, probability: f64, rng: &mut Stream) -> f64 {
    Binomial::new(trials as u64, probability)
        .map_or(f64::NAN, |binomial| rng.sample(binomial) as f64)
}

pub fn poisson(mean: f64, rng: &mut Stream) -> f64 {
    Poisson::new(mean.max(1e-300)).map_or(f64::NAN, |poisson| rng.sample(poisson))
}

/// One of `0..count`, each equally likely.
pub fn index(count: usize, rng: &mut Stream) -> usize {
    ((uniform(rng) * count as f64) as usize).min(count - 1)
}

/// An index, with probability in proportion to its weight.
pub fn weighted(weights: &[f64], rng: &mut Stream) -> usize {
    let mut rest = uniform(rng) * weights.iter().sum::<f64>();
    let is_reached = |weight: &f64| {
        rest -= weight;
        rest < 0.0
    };
    weights.iter().position(is_reached).unwrap_or(weights.len() - 1)
}
