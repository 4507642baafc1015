//! Inverse-Wishart matrices, as Cholesky factors.

use super::{ChiSquared, Stream, normal};
use nalgebra::DMatrix;

/// Σ such that Σ⁻¹ is Wishart with scale S⁻¹. In one dimension, Σ = S/χ².
///
/// By Bartlett's decomposition a standard Wishart matrix is TᵀT, with T lower triangular,
/// normal below the diagonal and √χ² on it. With S = CCᵀ, the factor of Σ is CT⁻¹.
pub struct InverseWishart {
    diagonal: Vec<ChiSquared>,
}

impl InverseWishart {
    /// # Panics
    /// Unless `degrees` exceeds `dimension − 1`.
    pub fn new(degrees: f64, dimension: usize) -> Self {
        let diagonal = (0..dimension).rev().map(|lost| ChiSquared::new(degrees - lost as f64));
        Self { diagonal: diagonal.collect() }
    }

    /// Turns the lower Cholesky factor of S into that of a draw, in place.
    pub fn sample_factor(&self, factor: &mut DMatrix<f64>, rng: &mut Stream) {
        for (j, chi2) in self.diagonal.iter().enumerate().rev() {
            for k in j + 1..self.diagonal.len() {
                let (mut column, later) = factor.columns_range_pair_mut(j, k);
                column.axpy(-normal(rng), &later, 1.0);
            }
            factor.column_mut(j).unscale_mut(chi2.sample(rng).sqrt());
        }
    }
}

/// Replaces a symmetric matrix, of which only the lower triangle is read, by its lower Cholesky
/// factor without allocating. One that is not positive definite becomes NaN, which stops a chain.
pub fn factorise(matrix: &mut DMatrix<f64>) {
    let size = matrix.nrows();
    *matrix = match std::mem::take(matrix).cholesky() {
        Some(cholesky) => cholesky.unpack(),
        None => DMatrix::from_element(size, size, f64::NAN),
    };
}

#[cfg(test)]
mod tests {
    use super::{super::goodness::*, *};
    use nalgebra::DVector;

    /// For any fixed a, aᵀSa / aᵀΣa is χ² with degrees − p + 1.
    #[test]
    fn every_direction_has_its_chi_squared() {
        let scale = DMatrix::from_row_slice(3, 3, &[4.0, 1.0, -1.0, 1.0, 2.0, 0.5, -1.0, 0.5, 1.0]);
        let (wishart, mut rng) = (InverseWishart::new(5.0, 3), crate::random::stream(1, "test", 0));
        for direction in [[1.0, 0.0, 0.0], [0.0, 0.0, 1.0], [1.0, -2.0, 3.0]] {
            let a = DVector::from_row_slice(&direction);
            assert_uniform(100_000, || {
                let mut factor = scale.clone();
                factorise(&mut factor);
                wishart.sample_factor(&mut factor, &mut rng);
                chi_squared_cdf(3.0, a.dot(&(&scale * &a)) / factor.tr_mul(&a).norm_squared())
            });
        }
    }
}
