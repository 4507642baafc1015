//! Eigenvalues and eigenvectors, with a bound on the work so that no matrix can hang.

use nalgebra::{DMatrix, Dyn, SymmetricEigen};

const TOLERANCE: f64 = 1e-14;
const MOST_ITERATIONS: usize = 10_000;

/// The largest modulus of an eigenvalue.
pub fn spectral_radius(matrix: DMatrix<f64>) -> Option<f64> {
    let schur = finite(matrix)?.try_schur(TOLERANCE, MOST_ITERATIONS)?;
    Some(
        schur
            .complex_eigenvalues()
            .iter()
            .map(|value| value.re.hypot(value.im))
            .fold(0.0, f64::max),
    )
}

pub fn symmetric(matrix: DMatrix<f64>) -> Option<SymmetricEigen<f64, Dyn>> {
    finite(matrix)?.try_symmetric_eigen(f64::EPSILON, MOST_ITERATIONS)
}

/// The x that maximises xᵀAx / xᵀBx, for symmetric A. `None` unless B is positive definite.
pub fn leading_direction(a: &DMatrix<f64>, b: DMatrix<f64>) -> Option<Vec<f64>> {
    let identity = DMatrix::identity(b.nrows(), b.nrows());
    let whiten = b.cholesky()?.l().solve_lower_triangular(&identity)?;
    let eigen = symmetric(&whiten * a * whiten.transpose())?;
    let leading = eigen.eigenvectors.column(eigen.eigenvalues.imax());
    Some(whiten.tr_mul(&leading).as_slice().to_vec())
}

/// The greatest correlation of a combination of variables `a` with one of `b`, after regressing out
/// `given`. NaN if either set is then degenerate.
pub fn canonical_correlation(
    covariance: &DMatrix<f64>,
    a: &[usize],
    b: &[usize],
    given: &[usize],
) -> f64 {
    let partial = given
        .iter()
        .fold(covariance.clone(), |all, &k| &all - all.column(k) * all.row(k) / all[(k, k)]);
    let block =
        |rows: &[usize], columns: &[usize]| partial.select_rows(rows).select_columns(columns);
    let regression = |of, on| Some(block(on, on).cholesky()?.solve(&block(on, of)));
    let round_trip = regression(b, a)
        .zip(regression(a, b))
        .and_then(|(there, back)| spectral_radius(there * back));
    round_trip.map_or(f64::NAN, f64::sqrt)
}

fn finite(matrix: DMatrix<f64>) -> Option<DMatrix<f64>> {
    matrix.iter().all(|entry| entry.is_finite()).then_some(matrix)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn matrix(entries: [f64; 4]) -> DMatrix<f64> {
        DMatrix::from_row_slice(2, 2, &entries)
    }

    #[test]
    fn finds_the_radius_of_a_rotation_and_of_a_shear() {
        let radius = |entries| spectral_radius(matrix(entries));
        assert!((radius([0.3, -0.4, 0.4, 0.3]).unwrap() - 0.5).abs() < 1e-12);
        assert!((radius([0.2, 50.0, 0.0, -0.9]).unwrap() - 0.9).abs() < 1e-12);
        assert_eq!(radius([0.0, 1.0, 0.0, 0.0]), Some(0.0));
        assert_eq!(radius([0.0; 4]), Some(0.0));
        assert_eq!(radius([f64::NAN, 1.0, 1.0, 0.0]), None);
    }

    #[test]
    fn the_leading_direction_weighs_by_the_second_matrix() {
        let x = leading_direction(&matrix([0.0, 1.0, 1.0, 0.0]), matrix([1.0, 0.0, 0.0, 16.0]));
        assert!((x.as_ref().unwrap()[0] / x.unwrap()[1] - 4.0).abs() < 1e-12);
    }
}
