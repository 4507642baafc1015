//! Roots and rates.

use nalgebra::DMatrix;

/// Where a rising function crosses 0, by bisection.
pub fn root(rising: &dyn Fn(f64) -> f64, mut low: f64, mut high: f64) -> f64 {
    for _ in 0..64 {
        let middle = low.midpoint(high);
        *(if rising(middle) < 0.0 { &mut low } else { &mut high }) = middle;
    }
    low.midpoint(high)
}

/// The largest modulus of an eigenvalue, as the limit of ‖Aᵏ‖^(1/k). Thirty squarings give eight
/// digits, and need no eigensolver in the download.
pub fn spectral_radius(mut matrix: DMatrix<f64>) -> f64 {
    let mut log_radius = 0.0;
    for squarings in 0..30 {
        let norm = matrix.iter().map(|entry| entry.abs()).sum::<f64>();
        if norm == 0.0 {
            return 0.0;
        }
        log_radius += norm.ln() / f64::from(1 << squarings);
        matrix = squared(&(matrix / norm));
    }
    log_radius.exp()
}

/// The eigenvector of the greatest eigenvalue, where none is negative. High powers of the matrix
/// hold nothing else.
pub fn leading_eigenvector(mut matrix: DMatrix<f64>) -> Vec<f64> {
    for _ in 0..30 {
        let norm = matrix.iter().map(|entry| entry.abs()).sum::<f64>();
        matrix = squared(&(matrix / norm));
    }
    let size = |column: &&[f64]| column.iter().map(|entry| entry.abs()).sum::<f64>();
    let columns = matrix.as_slice().chunks(matrix.nrows());
    columns.max_by(|a, b| size(a).total_cmp(&size(b))).unwrap_or_default().to_vec()
}

fn squared(matrix: &DMatrix<f64>) -> DMatrix<f64> {
    let size = matrix.nrows();
    DMatrix::from_fn(size, size, |j, k| (0..size).map(|l| matrix[(j, l)] * matrix[(l, k)]).sum())
}

#[test]
fn finds_the_leading_eigenvector() {
    let vector = leading_eigenvector(DMatrix::from_row_slice(2, 2, &[1.0, 2.0, 0.0, 1.5]));
    assert!((vector[0] / vector[1] - 4.0).abs() < 1e-9);
}

#[test]
fn finds_the_radius_of_a_rotation_and_of_a_shear() {
    let radius = |entries| spectral_radius(DMatrix::from_row_slice(2, 2, entries));
    assert!((radius(&[0.3, -0.4, 0.4, 0.3]) - 0.5).abs() < 1e-7);
    assert!((radius(&[0.2, 50.0, 0.0, -0.9]) - 0.9).abs() < 1e-7);
    assert_eq!(radius(&[0.0, 1.0, 0.0, 0.0]), 0.0);
}
