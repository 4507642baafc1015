//! The Bayesian fraction of missing information, measured from draws.

use super::{Defined, Measured, Undefined, autocorrelation, chains::Chains};
use crate::math::{dot, eigen::leading_direction};
use nalgebra::DMatrix;

/// The greatest lag-1 autocorrelation of any linear combination of the parameters. For a
/// two-step sampler that is the spectral radius of the fraction (Meng & van Dyk 1999, (2.8)).
/// `parameters[j]` holds the chains of parameter j.
pub fn bayesian_fraction(parameters: &[Vec<&[f64]>]) -> Defined<Measured> {
    let standardised =
        parameters.iter().map(|chains| Ok(Chains::checked(chains)?.standardised().0));
    let columns: Vec<Chains> = standardised.collect::<Defined<_>>()?;
    let size = columns.len();
    let products = |lag: usize| {
        DMatrix::from_fn(size, size, |j, k| {
            let pairs = columns[j].iter().zip(columns[k].iter());
            pairs.map(|(a, b)| dot(a, &b[lag..])).sum::<f64>()
        })
    };
    let lagged = products(1);
    let weights = leading_direction(&(&lagged + lagged.transpose()), products(0));
    let weights = weights.ok_or(Undefined::Ties)?;

    let mut combination = columns[0].map(|_| 0.0);
    for (column, weight) in columns.iter().zip(weights) {
        combination.values.iter_mut().zip(&column.values).for_each(|(sum, x)| *sum += weight * x);
    }
    Ok(autocorrelation::lag1(&combination.standardised().0))
}
