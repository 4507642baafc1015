//! Effective sample size, by Geyer's initial monotone sequence over all chains.

use super::{Defined, Measured, Undefined, autocorrelation::Autocovariance, chains::Chains};
use crate::math::sorted::Sorted;

/// The ESS for the mean of `split`.
pub fn of(split: Chains) -> Defined<Measured> {
    let (length, size) = (split.length, split.size());
    let (centred, within, pooled) = split.centred()?;
    let mut autocovariance = Autocovariance::of(centred);
    let mut rho = |lag| 1.0 - (within - autocovariance.at(lag)) / pooled;

    // Sum pairs of lags while they are positive, never letting a pair exceed the one before.
    let (mut lag, mut even, mut odd) = (0, 1.0, rho(1));
    let (mut sum, mut ceiling) = (0.0, f64::INFINITY);
    while lag + 5 < length && even + odd > 0.0 {
        ceiling = ceiling.min(even + odd);
        sum += ceiling;
        lag += 2;
        (even, odd) = (rho(lag), rho(lag + 1));
    }
    let last = if even + odd >= 0.0 { even } else { even.max(0.0) };
    let time = 2.0 * sum - 1.0 + last;

    // Where posterior caps the estimate at N log₁₀ N, we give none: the cap would flatter.
    if time < size.log10().recip() {
        return Err(Undefined::Antithetic);
    }
    let value = size / time;
    // The variance of a sum of `lag` autocorrelations (Madras & Sokal 1988).
    Ok(Measured { value, error: value * (2.0 * (2 * lag + 1) as f64 / size).sqrt() })
}

/// The ESS for the share of draws at or below `threshold`.
fn below(chains: &Chains, threshold: f64) -> Defined<f64> {
    Ok(of(chains.map(|value| f64::from(value <= threshold)).split())?.value)
}

/// The lesser ESS of the 5 % and 95 % quantiles.
pub fn tail(chains: &Chains, sorted: &Sorted) -> Defined<f64> {
    Ok(below(chains, sorted.quantile(0.05))?.min(below(chains, sorted.quantile(0.95))?))
}

/// The Monte Carlo standard error of a quantile: that of its level, read off the draws.
pub fn quantile_error(chains: &Chains, sorted: &Sorted, level: f64) -> Defined<f64> {
    let error = (level * (1.0 - level) / below(chains, sorted.quantile(level))?).sqrt();
    Ok(sorted.quantile(level + error) / 2.0 - sorted.quantile(level - error) / 2.0)
}
