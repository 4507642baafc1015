//! A scan of normal regressions is a linear map plus noise, so its operator is known exactly.

use super::CORRELATIONS;
use crate::{engine::Refusal, math::eigen::spectral_radius, plot::number::fixed};
use nalgebra::{DMatrix, Matrix3, RowVector3};

/// Each step's id, the coordinate that it draws, and those that it is given.
const STEPS: [(&str, usize, &[usize]); 5] = [
    ("x1", 0, &[1, 2]),
    ("x2", 1, &[0, 2]),
    ("x3", 2, &[0, 1]),
    ("x1-given-x2", 0, &[1]),
    ("x2-given-x1", 1, &[0]),
];

#[derive(Clone, Copy)]
pub struct Regression {
    pub target: usize,
    pub slopes: RowVector3<f64>,
    pub variance: f64,
}

pub struct Normal {
    pub covariance: Matrix3<f64>,
    pub regressions: [Regression; 5],
}

impl Normal {
    pub fn new([r12, r13, r23]: [f64; 3]) -> Result<Self, Refusal> {
        let (centre, reach) = (r12 * r13, ((1.0 - r12 * r12) * (1.0 - r13 * r13)).sqrt());
        if (r23 - centre).abs() > reach - 1e-9 {
            let [low, high] = [centre - reach, centre + reach].map(|end| fixed(end, 3));
            let message = format!(
                "No three variables have these correlations: the matrix is not positive definite. \
                 With this ρ₁₂ and ρ₁₃, ρ₂₃ must lie between {low} and {high}."
            );
            return Err(Refusal::of_knob(&CORRELATIONS[2], message));
        }
        let r = Matrix3::new(1.0, r12, r13, r12, 1.0, r23, r13, r23, 1.0);
        let regressions = STEPS.map(|(_, target, given)| {
            let mut slopes = RowVector3::zeros();
            match *given {
                [j, k] => [(j, k), (k, j)].iter().for_each(|&(j, k)| {
                    slopes[j] =
                        (r[(target, j)] - r[(j, k)] * r[(target, k)]) / (1.0 - r[(j, k)].powi(2))
                }),
                _ => slopes[given[0]] = r[(target, given[0])],
            }
            Regression { target, slopes, variance: 1.0 - slopes.dot(&r.row(target)) }
        });
        Ok(Self { covariance: r, regressions })
    }

    /// B, where the next state is Bx plus noise. `None` if the steps do not keep the target.
    pub fn scan(&self, steps: &[&str]) -> Option<Matrix3<f64>> {
        let (mut whole, mut covariance) = (Matrix3::identity(), self.covariance);
        for id in steps {
            let regression = self.regressions[STEPS.iter().position(|step| step.0 == *id)?];
            let mut step = Matrix3::identity();
            step.set_row(regression.target, &regression.slopes);
            (whole, covariance) = (step * whole, step * covariance * step.transpose());
            covariance[(regression.target, regression.target)] += regression.variance;
        }
        ((covariance - self.covariance).norm_squared() < 1e-14).then_some(whole)
    }

    /// ‖F‖: the largest canonical correlation of consecutive states (Liu's Lemma 2).
    pub fn norm(&self, scan: &Matrix3<f64>) -> f64 {
        // Row j of the precision matrix is the residual of xⱼ on the rest, over its variance.
        let precision = Matrix3::from_fn(|j, k| {
            (f64::from(j == k) - self.regressions[j].slopes[k]) / self.regressions[j].variance
        });
        rate(&(precision * scan * self.covariance * scan.transpose())).sqrt()
    }

    pub fn autocorrelation(&self, scan: &Matrix3<f64>, coordinate: usize, lag: usize) -> f64 {
        (0..lag).fold(self.covariance, |lagged, _| scan * lagged)[(coordinate, coordinate)]
    }
}

pub fn rate(scan: &Matrix3<f64>) -> f64 {
    spectral_radius(DMatrix::from_fn(3, 3, |j, k| scan[(j, k)])).unwrap_or(f64::NAN)
}

#[cfg(test)]
proptest::proptest! {
    #![proptest_config(crate::seeded())]
    #[test]
    fn collapsing_beats_grouping_and_grouping_the_standard(r12 in -0.99..0.99f64, r13 in -0.99..0.99f64, partial in -0.99..0.99f64) {
        let r23 = r12 * r13 + partial * ((1.0 - r12 * r12) * (1.0 - r13 * r13)).sqrt();
        let normal = Normal::new([r12, r13, r23]).unwrap();
        let [standard, grouped, collapsed] = [0, 1, 2].map(|k| normal.norm(&normal.scan(&Vec::from_iter(super::lab().samplers[k].steps.iter().map(|id| &**id))).unwrap()));
        proptest::prop_assert!(collapsed <= grouped + 1e-7 && grouped <= standard + 1e-7 && standard < 1.0);
        // Two of the three are known by hand: a correlation, and a multiple correlation.
        proptest::prop_assert!((collapsed - r12.abs()).abs() < 1e-7);
        proptest::prop_assert!((grouped - (1.0 - normal.regressions[0].variance).sqrt()).abs() < 1e-7);
    }
}
