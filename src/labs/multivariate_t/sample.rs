//! A sample from a multivariate t distribution, and its weighted sums.

use crate::{
    data::Table,
    engine::Refusal,
    families::student::{Margin, NU},
    plot::number,
    random::wishart::factorise,
};
use nalgebra::{DMatrix, DVector};
use serde::{Deserialize, Serialize};
use wide::f64x2;

pub const MOST_DIMENSIONS: usize = 10;
const BLOCK: usize = 64;

pub struct Sample {
    /// Observations two at a time, `p` coordinates to a pair. An odd last one is doubled.
    pairs: Vec<f64x2>,
    pub n: usize,
    pub p: usize,
    pub nu: f64,
    /// Medians and interquartile ranges: a first guess at θ that outliers cannot spoil.
    rough: Theta,
}

#[derive(Clone, Serialize, Deserialize)]
pub struct Theta {
    pub mu: DVector<f64>,
    /// The lower Cholesky factor of Σ.
    pub root: DMatrix<f64>,
}

/// The missing data q̃, kept as the sums that every later step needs.
#[derive(Clone, Serialize, Deserialize)]
pub struct Weights {
    pub total: f64,
    pub mean: DVector<f64>,
    /// The lower Cholesky factor of S = Σ q̃ᵢ(yᵢ − μ̂)(yᵢ − μ̂)ᵀ.
    pub root: DMatrix<f64>,
}

impl Weights {
    pub fn rescale(&mut self, factor: f64) {
        self.total *= factor;
        self.root *= factor.sqrt();
    }
}

/// log |LLᵀ| for triangular L.
pub fn log_determinant(root: &DMatrix<f64>) -> f64 {
    2.0 * (0..root.nrows()).map(|j| root[(j, j)].ln()).sum::<f64>()
}

impl Sample {
    pub fn new(data: &Table, nu: f64) -> Result<Self, Refusal> {
        let (n, p) = (data.rows(), data.columns.len());
        if p > MOST_DIMENSIONS {
            return Err(Refusal::of_data(format!(
                "This lab takes up to {MOST_DIMENSIONS} columns, not {p}."
            )));
        }
        let mut rough = Theta { mu: DVector::zeros(p), root: DMatrix::zeros(p, p) };
        for (j, column) in data.columns.iter().enumerate() {
            let margin = Margin::new(column, p, nu)?;
            (rough.mu[j], rough.root[(j, j)]) = (margin.median, margin.scale);
        }
        check_repeated_rows(data, nu)?;
        let pair = |i: usize| {
            let rows = [i, (i + 1).min(n - 1)];
            data.columns
                .iter()
                .map(move |column| f64x2::from_array(rows.map(|row| column.values[row])))
        };
        let sample = Self { pairs: (0..n).step_by(2).flat_map(pair).collect(), n, p, nu, rough };

        let root = sample.expected_weights(&sample.rough).root;
        match (0..p).all(|j| root[(j, j)] > 1e-6 * root.row(j).norm()) {
            true => Ok(sample),
            false => Err(Refusal::of_data(
                "Some column is a linear function of the others, so Σ would be singular.",
            )),
        }
    }

    /// The θ that PX-EM climbs to.
    pub fn mode(&self) -> Theta {
        let mut theta = self.rough.clone();
        for _ in 0..40 {
            let Weights { total, mean, root } = self.expected_weights(&theta);
            // With many ties the likelihood is unbounded; stop short of its pole.
            if !(0..self.p).all(|j| root[(j, j)] > 1e-4 * total.sqrt() * self.rough.root[(j, j)]) {
                break;
            }
            theta = Theta { mu: mean, root: root / total.sqrt() };
        }
        theta
    }

    /// Each row's first value, and its expected weight.
    pub fn weight_by_row(&self, theta: &Theta) -> Vec<[f64; 2]> {
        let weighed = |i: usize| {
            let row =
                DVector::from_fn(self.p, |j, _| self.pairs[i / 2 * self.p + j].to_array()[i % 2]);
            let distance =
                theta.root.solve_lower_triangular_unchecked(&(&row - &theta.mu)).norm_squared();
            [row[0], (self.nu + self.p as f64) / (self.nu + distance)]
        };
        (0..self.n).map(weighed).collect()
    }

    pub fn expected_weights(&self, theta: &Theta) -> Weights {
        let mut weights = Weights { total: 0.0, mean: theta.mu.clone(), root: theta.root.clone() };
        self.weigh(theta, &mut weights, &mut |block| block.fill(self.nu + self.p as f64));
        weights
    }

    /// Sums q̃ᵢ = numeratorᵢ / (ν + dᵢ²) in one pass, where dᵢ is the Mahalanobis distance.
    pub fn weigh(&self, theta: &Theta, weights: &mut Weights, fill: &mut dyn FnMut(&mut [f64])) {
        type Vector = [f64x2; MOST_DIMENSIONS];
        const ZERO: Vector = [f64x2::ZERO; MOST_DIMENSIONS];
        let p = self.p.min(MOST_DIMENSIONS);
        // Forward substitution as zⱼ = Σₖ solver[j][k]·(zₖ below j, the residual at j).
        let (mut centre, mut solver) = (ZERO, [ZERO; MOST_DIMENSIONS]);
        for j in 0..p {
            centre[j] = theta.mu[j].into();
            for (k, entry) in solver[j][..=j].iter_mut().enumerate() {
                *entry =
                    (if k == j { 1.0 } else { -theta.root[(j, k)] } / theta.root[(j, j)]).into();
            }
        }

        let (mut total, mut first, mut second) = (f64x2::ZERO, ZERO, [ZERO; MOST_DIMENSIONS]);
        let (mut residual, mut z) = (ZERO, ZERO);
        for (index, block) in self.pairs.chunks(BLOCK / 2 * p).enumerate() {
            // A doubled last observation keeps the numerator 0.
            let mut numerators = [0.0; BLOCK];
            fill(&mut numerators[..BLOCK.min(self.n - index * BLOCK)]);
            for (y, numerator) in block.chunks(p).zip(numerators.as_chunks().0) {
                let mut denominator = f64x2::splat(self.nu);
                for j in 0..p {
                    residual[j] = y[j] - centre[j];
                    z[j] =
                        (0..j).fold(solver[j][j] * residual[j], |sum, k| sum + solver[j][k] * z[k]);
                    denominator += z[j] * z[j];
                }
                let weight = f64x2::from_array(*numerator) / denominator;
                total += weight;
                for j in 0..p {
                    let weighted = weight * residual[j];
                    first[j] += weighted;
                    (0..=j).for_each(|k| second[j][k] += weighted * residual[k]);
                }
            }
        }

        weights.total = total.reduce_add();
        let first = first.map(f64x2::reduce_add);
        for j in 0..p {
            let shift = first[j] / weights.total;
            weights.mean[j] = theta.mu[j] + shift;
            (0..=j)
                .for_each(|k| weights.root[(j, k)] = second[j][k].reduce_add() - first[k] * shift);
        }
        factorise(&mut weights.root);
    }
}

/// With k equal rows, Σ can collapse onto them unless (n − k)ν > (k − 1)p.
fn check_repeated_rows(data: &Table, nu: f64) -> Result<(), Refusal> {
    // Unequal rows all but never share this sum.
    let key = |i: usize| {
        (2..)
            .zip(&data.columns)
            .map(|(j, column): (u8, _)| f64::from(j).sin() * column.values[i])
            .sum()
    };
    let mut keys: Vec<f64> = (0..data.rows()).map(key).collect();
    keys.sort_by(f64::total_cmp);
    let (n, k) = (data.rows(), keys.chunk_by(|a, b| a == b).map(<[_]>::len).max().unwrap_or(1));
    let least_nu = ((k - 1) * data.columns.len()) as f64 / (n - k) as f64;
    if nu > least_nu {
        return Ok(());
    }
    let least_nu = number::significant(least_nu, 3);
    let message = format!(
        "{k} of the {n} rows are equal, so the posterior is improper, piling up at Σ = 0, unless ν > {least_nu}."
    );
    Err(Refusal::of_knob(&NU, message))
}
