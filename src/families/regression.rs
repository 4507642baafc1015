//! What the regression labs share: a design matrix, and the normal linear model on it.

use crate::{
    data::Column,
    engine::{Model, Quantity, Refusal, Role, Setup, Step},
    math::{dot, marginal::Marginal, quadrature},
    plot::number::subscript,
    random,
    random::{Stream, normal, wishart::factorise},
};
use nalgebra::DMatrix;
use wide::f64x2;

pub const MOST_COLUMNS: usize = 50;

/// X: an intercept, then the covariates.
pub struct Design {
    pub x: DMatrix<f64>,
    /// Of its columns, if they are a user's.
    pub names: Vec<String>,
}

impl Design {
    pub fn new(setup: &Setup, covariates: &[Column]) -> Result<Self, Refusal> {
        let (rows, p) = (setup.data.rows(), covariates.len() + 1);
        if p > MOST_COLUMNS {
            return Err(
                format!("A regression takes up to {MOST_COLUMNS} coefficients, not {p}.").into()
            );
        }
        if rows <= p {
            return Err(
                format!("{p} coefficients need at least {} rows, not {rows}.", p + 1).into()
            );
        }
        let mut values = vec![1.0; rows];
        for covariate in covariates {
            values.extend(covariate.numbers()?);
        }
        let names = ["intercept"].into_iter().chain(covariates.iter().map(|column| &*column.name));
        let names = names.filter(|_| setup.has_own_data).map(shortened).collect();
        let design = Self { x: DMatrix::from_vec(rows, p, values), names };
        match design.first_redundant(|_| true) {
            None => Ok(design),
            Some(j) => {
                let name = &covariates[j - 1].name;
                Err(format!("“{name}” is constant, or a linear function of the columns before it, to six digits.").into())
            }
        }
    }

    pub fn of(x: DMatrix<f64>) -> Self {
        Self { x, names: Vec::new() }
    }

    /// The first covariate's column that, in the chosen rows, adds nothing to those before it.
    pub fn first_redundant(&self, is_chosen: impl Fn(usize) -> bool) -> Option<usize> {
        let gram = gram(&self.x, |row| f64::from(is_chosen(row)));
        (1..self.p()).find(|&j| {
            let pivot = Root::of(DMatrix::from_fn(j + 1, j + 1, |row, column| gram[(row, column)]))
                .0[(j, j)];
            pivot.is_nan() || pivot <= 1e-6 * gram[(j, j)].sqrt()
        })
    }

    pub fn n(&self) -> usize {
        self.x.nrows()
    }

    pub fn p(&self) -> usize {
        self.x.ncols()
    }

    pub fn column(&self, j: usize) -> &[f64] {
        &self.x.as_slice()[j * self.n()..][..self.n()]
    }

    /// Adds Xβ to `sums`, two rows at a time.
    pub fn add_product(&self, beta: &[f64], sums: &mut [f64]) {
        let (sum_pairs, odd_sum) = sums.as_chunks_mut();
        for (column, &beta) in self.x.as_slice().chunks_exact(self.n()).zip(beta) {
            // Made here, since in the loop it would pass through memory on every turn.
            let (factor, (pairs, odd)) = (f64x2::splat(beta), column.as_chunks());
            for (sum, &x) in sum_pairs.iter_mut().zip(pairs) {
                *sum = (f64x2::from_array(*sum) + f64x2::from_array(x) * factor).to_array();
            }
            if let ([sum], [x]) = (&mut *odd_sum, odd) {
                *sum += x * beta;
            }
        }
    }

    /// Writes Xβ.
    pub fn write_product(&self, beta: &[f64], sums: &mut [f64]) {
        sums.fill(0.0);
        self.add_product(beta, sums);
    }

    pub fn product(&self, beta: &[f64]) -> Vec<f64> {
        let mut sums = vec![0.0; self.n()];
        self.add_product(beta, &mut sums);
        sums
    }

    /// Σᵢ `term(i, xᵢβ)`, and its gradient from each term's `slope`. That is given the term too. `room` has a place for each row.
    pub fn sum_of_terms(
        &self,
        beta: &[f64],
        room: &mut [f64],
        gradient: Option<&mut [f64]>,
        mut term: impl FnMut(usize, f64) -> f64,
        mut slope: impl FnMut(usize, f64, f64) -> f64,
    ) -> f64 {
        self.write_product(beta, room);
        let mut sum = 0.0;
        for (row, predictor) in room.iter_mut().enumerate() {
            let value = term(row, *predictor);
            sum += value;
            if gradient.is_some() {
                *predictor = slope(row, *predictor, value);
            }
        }
        gradient.into_iter().for_each(|gradient| self.cross(room, gradient));
        sum
    }

    /// Writes Xᵀy.
    pub fn cross(&self, y: &[f64], sums: &mut [f64]) {
        sums.iter_mut().enumerate().for_each(|(j, sum)| *sum = dot(self.column(j), y));
    }

    /// The normal linear model whose prior on β is N(0, σ²I/`precision`); flat at 0.
    pub fn posterior(&self, precision: f64) -> Root {
        let mut matrix = gram(&self.x, |_| 1.0);
        (0..self.p()).for_each(|j| matrix[(j, j)] += precision);
        Root::of(matrix)
    }

    /// XL⁻ᵀ, whose cross with y is `root.whiten` of Xᵀy.
    pub fn whitened(&self, root: &Root) -> Self {
        let mut rows = self.x.transpose();
        rows.as_mut_slice().chunks_mut(self.p()).for_each(|row| root.whiten(row));
        Self::of(rows.transpose())
    }

    /// The weights w for which w·y is `direction`·β̂, with β̂ the least-squares fit to y.
    pub fn least_squares_weights(&self, direction: &[f64]) -> Vec<f64> {
        let mut direction = direction.to_vec();
        self.posterior(0.0).solve(&mut direction);
        self.product(&direction)
    }

    pub fn quantities(&self) -> Vec<Quantity> {
        let coefficient = |j: usize| {
            let beta = Role::Parameter.named(format!("beta[{j}]"), format!("β{}", subscript(j)));
            match self.names.get(j - 1) {
                Some(name) => beta.of_column(name),
                None => beta,
            }
        };
        (1..=self.p()).map(coefficient).collect()
    }
}

/// A name that fits an axis. Its end stays, since that is where an indicator has its level.
fn shortened(name: &str) -> String {
    const KEPT_AT_EACH_END: usize = 14;
    let letters =
        Vec::from_iter(name.chars().map(|letter| if letter.is_control() { ' ' } else { letter }));
    match letters.len().checked_sub(KEPT_AT_EACH_END).filter(|&cut| cut > KEPT_AT_EACH_END + 1) {
        Some(cut) => {
            letters[..KEPT_AT_EACH_END].iter().chain(&['…']).chain(&letters[cut..]).collect()
        }
        None => letters.into_iter().collect(),
    }
}

/// XᵀWX.
pub fn gram(x: &DMatrix<f64>, weight: impl Fn(usize) -> f64) -> DMatrix<f64> {
    let weights = Vec::from_iter((0..x.nrows()).map(weight));
    let (p, mut weighted) = (x.ncols(), weights.clone());
    let column = |j: usize| &x.as_slice()[j * x.nrows()..][..x.nrows()];
    let mut sums = vec![0.0; p * p];
    for j in 0..p {
        weighted
            .iter_mut()
            .zip(column(j))
            .zip(&weights)
            .for_each(|((product, x), w)| *product = w * x);
        for k in 0..=j {
            sums[j * p + k] = dot(&weighted, column(k));
            sums[k * p + j] = sums[j * p + k];
        }
    }
    DMatrix::from_vec(p, p, sums)
}

/// The lower Cholesky factor L of a precision matrix A = LLᵀ. Its methods work in place.
#[derive(Clone, Default)]
pub struct Root(pub DMatrix<f64>);

impl Root {
    pub fn of(mut matrix: DMatrix<f64>) -> Self {
        factorise(&mut matrix);
        Self(matrix)
    }

    /// b → L⁻¹b, whose squared length is bᵀA⁻¹b.
    pub fn whiten(&self, b: &mut [f64]) {
        for j in 0..b.len() {
            b[j] = (0..j).fold(b[j], |rest, k| rest - self.0[(j, k)] * b[k]) / self.0[(j, j)];
        }
    }

    /// z → L⁻ᵀz, which has covariance A⁻¹ if z is white.
    pub fn colour(&self, z: &mut [f64]) {
        for j in (0..z.len()).rev() {
            z[j] = (j + 1..z.len()).fold(z[j], |rest, k| rest - self.0[(k, j)] * z[k])
                / self.0[(j, j)];
        }
    }

    /// b → A⁻¹b.
    pub fn solve(&self, b: &mut [f64]) {
        self.whiten(b);
        self.colour(b);
    }

    /// b → a draw from N(A⁻¹b, sd²A⁻¹).
    pub fn sample(&self, b: &mut [f64], sd: f64, rng: &mut Stream) {
        self.whiten(b);
        b.iter_mut().for_each(|z| *z += sd * normal(rng));
        self.colour(b);
    }
}

/// The exact marginals of a model's parameters, if they are few, and the data not too many, for
/// quadrature. `steps` make a sampler that finds the mass; `log_density` takes the quantities in order.
pub fn exact_marginals<M: Model>(
    model: &M,
    rows: usize,
    steps: &[&Step<M>],
    log_density: &dyn Fn(&[f64]) -> f64,
) -> Vec<(String, Marginal)> {
    let ids = Vec::from_iter(
        model.quantities().into_iter().filter(Quantity::has_posterior).map(|quantity| quantity.id),
    );
    if ids.len() > quadrature::MOST_DIMENSIONS || rows > 2_000 {
        return Vec::new();
    }
    let mut rng = random::stream(0, "exact", 0);
    let mut state = model.start([0.0; 2], &mut rng);
    let mut draws = vec![Vec::new(); 2_500];
    for draw in &mut draws {
        steps.iter().for_each(|step| (step.run)(model, &mut state, &mut rng));
        model.record(&state, draw);
        draw.truncate(ids.len());
    }
    ids.into_iter()
        .zip(quadrature::marginals(log_density, &draws[500..]).unwrap_or_default())
        .collect()
}

/// The log density of β ~ N(0, I/`precision`). Its slope is added to `gradient`.
pub fn log_normal_prior(beta: &[f64], precision: f64, gradient: Option<&mut [f64]>) -> f64 {
    gradient.into_iter().flatten().zip(beta).for_each(|(slope, beta)| *slope -= precision * beta);
    -precision * dot(beta, beta) / 2.0
}
