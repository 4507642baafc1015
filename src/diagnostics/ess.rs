//! Effective sample size, by Geyer's initial monotone sequence over all chains.

use super::{Defined, Measured, autocorrelation::Autocovariance, chains::Chains};
use crate::math::{beta, sorted::Sorted};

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

    let value = if time * cap(size) > size { size / time } else { cap(size) };
    // The variance of a sum of `lag` autocorrelations (Madras & Sokal 1988).
    Ok(Measured { value, error: value * (2.0 * (2 * lag + 1) as f64 / size).sqrt() })
}

/// The most that `size` draws are said to be worth, as in posterior. Above it the estimate is unstable.
pub fn cap(size: f64) -> f64 {
    size * size.log10()
}

/// The ESS for the share of draws at or below `threshold`.
fn below(chains: &Chains, threshold: f64) -> Defined<f64> {
    Ok(of(chains.map(|value| f64::from(value <= threshold)).split())?.value)
}

/// The lesser ESS of the 5 % and 95 % quantiles.
pub fn tail(chains: &Chains, sorted: &Sorted) -> Defined<f64> {
    Ok(below(chains, sorted.quantile(0.05))?.min(below(chains, sorted.quantile(0.95))?))
}

/// The Monte Carlo standard error of a quantile: half the way between the draws that lie one sd of
/// its level's beta distribution to either side.
pub fn quantile_error(chains: &Chains, sorted: &Sorted, level: f64) -> Defined<f64> {
    let (ess, draws) = (below(chains, sorted.quantile(level))?, sorted.values());
    let [low, high] = beta::middle_interval([ess * level + 1.0, ess * (1.0 - level) + 1.0]);
    let at = |rank: f64| draws[(rank as usize).clamp(1, draws.len()) - 1];
    Ok(at((high * chains.size()).ceil()) / 2.0 - at((low * chains.size()).floor()) / 2.0)
}
