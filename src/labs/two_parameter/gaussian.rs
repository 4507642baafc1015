//! The joint posterior of x = (θ₁, θ₂, Y₁, Y₂, W). Every step redraws x along some directions, which
//! is a linear map plus noise, so all that the chains do is known exactly.

use super::{CORRELATION, SHARED, VARIANCE};
use crate::engine::Settings;
use nalgebra::{DMatrix, Matrix5, Vector5};

pub const OBSERVED: [f64; 2] = [1.0, -1.0];
const PRIOR_VARIANCE: f64 = 4.0;

/// Each step's id, and its directions, as the coordinates that rise together.
const STEPS: [(&str, &[&[usize]]); 7] = [
    ("impute", &[&[2], &[3], &[4]]),
    ("sufficient", &[&[0], &[1]]),
    ("ancillary", &[&[0, 2], &[1, 3]]),
    ("sufficient-1", &[&[0]]),
    ("ancillary-1", &[&[0, 2]]),
    ("sufficient-2", &[&[1]]),
    ("ancillary-2", &[&[1, 3]]),
];

/// About the mean, x becomes `keep` x + `noise` z, for `rank` standard normals z.
pub struct Move {
    pub keep: Matrix5<f64>,
    pub noise: Matrix5<f64>,
    pub rank: usize,
}

pub struct Gaussian {
    pub mean: Vector5<f64>,
    pub covariance: Matrix5<f64>,
    pub moves: [Move; 7],
}

impl Gaussian {
    pub fn new(settings: &Settings) -> Self {
        let [s, rho, v] = [SHARED, CORRELATION, VARIANCE].map(|knob| settings.get(&knob));
        // The model's independent errors: each one's coefficients on x, its mean and its variance.
        let errors = [
            ([1.0, 0.0, 0.0, 0.0, 0.0], 0.0, PRIOR_VARIANCE),
            ([-rho, 1.0, 0.0, 0.0, 0.0], 0.0, PRIOR_VARIANCE * (1.0 - rho * rho)),
            ([-1.0, 0.0, 1.0, 0.0, 0.0], 0.0, v),
            ([0.0, -1.0, 0.0, 1.0, 0.0], 0.0, v),
            ([0.0, 0.0, 0.0, 0.0, 1.0], 0.0, 1.0),
            ([0.0, 0.0, 1.0, 0.0, s], OBSERVED[0], 1.0),
            ([0.0, 0.0, 0.0, 1.0, s], OBSERVED[1], 1.0),
        ];
        let (mut precision, mut pull) = (Matrix5::zeros(), Vector5::zeros());
        for (row, centre, variance) in errors {
            let row = Vector5::from(row);
            precision += row * row.transpose() / variance;
            pull += row * centre / variance;
        }
        let covariance = precision.try_inverse().expect("the prior is proper");
        Self {
            mean: covariance * pull,
            covariance,
            moves: STEPS.map(|(_, directions)| Move::along(directions, &precision)),
        }
    }

    /// B, where an iteration takes x to Bx plus noise, about the mean.
    pub fn scan(&self, steps: &[&str]) -> Matrix5<f64> {
        let moves = steps.iter().filter_map(|id| STEPS.iter().position(|step| step.0 == *id));
        moves.fold(Matrix5::identity(), |whole, step| self.moves[step].keep * whole)
    }

    /// The covariance of x and its successor, stacked.
    pub fn with_next(&self, steps: &[&str]) -> DMatrix<f64> {
        let cross = self.scan(steps) * self.covariance;
        DMatrix::from_fn(10, 10, |j, k| match (j < 5, k < 5) {
            (false, true) => cross[(j - 5, k)],
            (true, false) => cross[(k - 5, j)],
            _ => self.covariance[(j % 5, k % 5)],
        })
    }
}

impl Move {
    /// Directions that are orthonormal under the precision can be redrawn independently.
    fn along(directions: &[&[usize]], precision: &Matrix5<f64>) -> Self {
        let (mut keep, mut noise) = (Matrix5::identity(), Matrix5::zeros());
        for (k, coordinates) in directions.iter().enumerate() {
            let direction: Vector5<f64> =
                keep * Vector5::from_fn(|j, _| f64::from(coordinates.contains(&j)));
            let unit = direction / direction.dot(&(precision * direction)).sqrt();
            keep -= unit * (precision * unit).transpose();
            noise.set_column(k, &unit);
        }
        Self { keep, noise, rank: directions.len() }
    }
}
