//! Autocorrelations, averaged over chains.

use super::{Defined, Measured, chains::Chains};
use crate::math::{dot, variance};
use rustfft::{Fft, FftDirection, algorithm::Radix4, num_complex::Complex};

/// Up to here, lag by lag is quicker than a Fourier transform for all lags.
const MOST_DIRECT_LAGS: usize = 256;

/// Autocorrelations at lags 0 to `most_lags`, or as far as the chains reach. They are taken
/// about the mean of all chains, so chains that sit apart do not look well mixed.
pub fn function(chains: &[&[f64]], most_lags: usize) -> Defined<Vec<f64>> {
    let (standard, ..) = Chains::checked(chains)?.standardised();
    let lags = 0..=most_lags.min(standard.length / 2);
    let mut autocovariance = Autocovariance::of(standard);
    let variance = autocovariance.at(0);
    Ok(lags.map(|lag| autocovariance.at(lag) / variance).collect())
}

/// The lag-1 autocorrelation of standardised chains.
pub(super) fn lag1(standard: &Chains) -> Measured {
    let products: f64 = standard.iter().map(|chain| dot(chain, &chain[1..])).sum();
    let value = products / dot(&standard.values, &standard.values);

    // The delta method: each pair moves the estimate by xy − ρ(x² + y²)/2. Batches of √length
    // pairs carry that quantity's own autocorrelation.
    let batch = standard.length.isqrt();
    let influence =
        |pair: &[f64]| pair[0] * pair[1] - value * (pair[0] * pair[0] + pair[1] * pair[1]) / 2.0;
    let batches = standard.iter().flat_map(|chain| chain.windows(batch + 1).step_by(batch));
    let means: Vec<f64> =
        batches.map(|draws| draws.windows(2).map(influence).sum::<f64>() / batch as f64).collect();
    Measured { value, error: (variance(&means) / means.len() as f64).sqrt() }
}

/// The mean over chains of the autocovariance with divisor N, worked out as lags are asked for.
pub(super) struct Autocovariance {
    centred: Chains,
    all_lags: Option<Vec<f64>>,
}

impl Autocovariance {
    pub fn of(centred: Chains) -> Self {
        Self { centred, all_lags: None }
    }

    pub fn at(&mut self, lag: usize) -> f64 {
        let sum = if lag <= MOST_DIRECT_LAGS {
            self.centred.iter().map(|chain| dot(chain, &chain[lag..])).sum()
        } else {
            self.all_lags.get_or_insert_with(|| lagged_sums_by_fft(&self.centred))[lag]
        };
        sum / self.centred.size()
    }
}

fn lagged_sums_by_fft(centred: &Chains) -> Vec<f64> {
    let size = (2 * centred.length).next_power_of_two();
    let fft = Radix4::<f64>::new(size, FftDirection::Forward);
    let mut power = vec![Complex::default(); size];
    for chain in centred.iter() {
        let mut spectrum: Vec<_> = chain.iter().map(Complex::from).collect();
        spectrum.resize(size, Complex::default());
        fft.process(&mut spectrum);
        power.iter_mut().zip(spectrum).for_each(|(power, wave)| power.re += wave.norm_sqr());
    }
    // The power is real and even, so the transform is its own inverse.
    fft.process(&mut power);
    power[..centred.length].iter().map(|sum| sum.re / size as f64).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_fourier_transform_agrees_with_direct_sums() {
        let values = (0..1400).map(|i| f64::from(i * i % 97) - 40.0).collect();
        let chains = Chains { values, length: 700 };
        for (lag, sum) in lagged_sums_by_fft(&chains).into_iter().enumerate() {
            let direct: f64 = chains.iter().map(|chain| dot(chain, &chain[lag..])).sum();
            assert!((sum - direct).abs() < 1e-6, "lag {lag}");
        }
    }
}
