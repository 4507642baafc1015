//! Operations on many numbers at once, each as one record: those on matrices, by nalgebra.
//!
//! A matrix is symmetric, and is passed as its lower triangle, by column. One that is not positive
//! definite gives NaN. None multiplies two matrices, which nalgebra does with other digits on other machines.

use super::{
    Kind, Known, Term, Terms,
    special::{beta_below, difference},
};
use nalgebra::{
    Cholesky, DMatrix, DVector, DefaultAllocator, Dim, Dyn, OMatrix, allocator::Allocator,
};
use std::hash::{Hash, Hasher};

pub struct Routine {
    pub name: &'static str,
    /// These two take the number of inputs.
    pub outputs: fn(usize) -> usize,
    pub work: fn(usize) -> usize,
    /// From the inputs to the outputs.
    pub value: fn(&[f64], &mut [f64]),
    /// The slope of Σ weight × output by each input, from the inputs and the weights.
    pub slopes: fn(&[f64], &[f64], &mut [f64]),
    /// Of every output.
    pub known: Known,
    /// The first output in plain arithmetic, if only the inputs that pass the test are to move and
    /// that would show more of how.
    pub written_out: Option<WriteOut>,
}

type WriteOut = fn(&Terms, &[Term], &dyn Fn(Term) -> bool) -> Option<Term>;

#[cfg(test)]
pub static ROUTINES: [&Routine; 5] =
    [&LOG_DETERMINANT, &INVERSE, &CHOLESKY, &NORMAL_DEVIANCE, &BETA_BELOW];

/// Calls a function with a matrix's side as a type, if it is small. nalgebra then needs no allocation.
macro_rules! by_side {
    ($function:ident, $matrix:expr, $($more:expr),*) => {
        match side_of_lower($matrix.len()) {
            2 => $function(nalgebra::U2, $matrix, $($more),*),
            3 => $function(nalgebra::U3, $matrix, $($more),*),
            4 => $function(nalgebra::U4, $matrix, $($more),*),
            side => $function(nalgebra::Dyn(side), $matrix, $($more),*),
        }
    };
}
pub(crate) use by_side;

static LOG_DETERMINANT: Routine = Routine {
    name: "log determinant",
    outputs: |_| 1,
    work: cubic,
    value: |matrix, log| by_side!(write_log_determinant, matrix, log),
    slopes: |matrix, weights, slopes| {
        write_slopes(factorised(matrix).map(|factor| factor.inverse() * weights[0]), slopes);
    },
    known: Known::NOTHING,
    written_out: None,
};

static INVERSE: Routine = Routine {
    name: "inverse",
    outputs: |inputs| inputs,
    work: cubic,
    value: |matrix, inverse| by_side!(write_inverse, matrix, inverse),
    // d(S⁻¹) = −S⁻¹ dS S⁻¹.
    slopes: |matrix, weights, slopes| {
        let weights = lower_triangular(Dyn(side_of_lower(weights.len())), weights);
        let symmetric = (&weights + weights.transpose()) * -0.5;
        let sandwich = |factor: Factor| factor.solve(&factor.solve(&symmetric).transpose());
        write_slopes(factorised(matrix).map(sandwich), slopes);
    },
    known: Known::NOTHING,
    written_out: None,
};

/// L, where LLᵀ is the matrix.
pub static CHOLESKY: Routine = Routine {
    name: "Cholesky factor",
    outputs: |inputs| inputs,
    work: cubic,
    value: |matrix, factor| write_lower(factorised(matrix).map(Cholesky::unpack), factor),
    slopes: |matrix, weights, slopes| by_differences(&CHOLESKY, matrix, weights, slopes),
    known: Known::NOTHING,
    written_out: None,
};

/// log |S| + gᵀS⁻¹g, of a covariance S and then a vector g, with one factorisation and no inverse.
static NORMAL_DEVIANCE: Routine = Routine {
    name: "normal deviance",
    outputs: |_| 1,
    work: cubic,
    value: |inputs, deviance| {
        let (covariance, gaps) = matrix_and_vector(inputs);
        deviance[0] = factorised(covariance).map_or(f64::NAN, |factor| {
            let mut whitened = DVector::from_column_slice(gaps);
            factor.l_dirty().solve_lower_triangular_unchecked_mut(&mut whitened);
            log_determinant(&factor) + whitened.norm_squared()
        });
    },
    // With a = S⁻¹g, they are S⁻¹ − aaᵀ and 2a.
    slopes: |inputs, weights, slopes| {
        let (covariance, gaps) = matrix_and_vector(inputs);
        let Some(factor) = factorised(covariance) else { return slopes.fill(f64::NAN) };
        let solved = factor.solve(&DVector::from_column_slice(gaps));
        let mut by_matrix = factor.inverse();
        by_matrix.ger(-weights[0], &solved, &solved, weights[0]);
        let (by_covariance, by_gaps) = slopes.split_at_mut(covariance.len());
        write_slopes(Some(by_matrix), by_covariance);
        by_gaps.copy_from_slice((solved * (2.0 * weights[0])).as_slice());
    },
    known: Known::NOTHING,
    written_out: Some(|terms, inputs, moves| {
        let (covariance, gaps) = matrix_and_vector(inputs);
        let is_still = !covariance.iter().any(|&cell| moves(cell));
        is_still.then(|| terms.deviance_by_inverse(&square(covariance), gaps))
    }),
};

/// The incomplete beta ratio, of x, a and b.
pub static BETA_BELOW: Routine = Routine {
    name: "incomplete beta",
    outputs: |_| 1,
    work: |_| 1,
    value: |inputs, below| below[0] = beta_below(inputs[0], inputs[1], inputs[2]),
    slopes: |inputs, weights, slopes| by_differences(&BETA_BELOW, inputs, weights, slopes),
    known: Known::UNIT,
    written_out: None,
};

impl PartialEq for Routine {
    fn eq(&self, other: &Self) -> bool {
        self.name == other.name
    }
}

impl Eq for Routine {}

impl Hash for Routine {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.name.hash(state);
    }
}

/// These take and give whole matrices, by column.
impl Terms {
    pub fn log_determinant(&self, matrix: &[Term]) -> Term {
        match self.inverted(matrix) {
            Some(inverse) => self.neg(self.log_determinant(&inverse)),
            None => self.call(&LOG_DETERMINANT, &lower(matrix))[0],
        }
    }

    pub fn inverse(&self, matrix: &[Term]) -> Vec<Term> {
        match matrix {
            [only] if self.is(*only, Known::NOT_NEGATIVE) => vec![self.pow(*only, -1.0)],
            _ => self
                .inverted(matrix)
                .unwrap_or_else(|| square(&self.call(&INVERSE, &lower(matrix)))),
        }
    }

    /// The matrix of which this is the inverse, if it was made so.
    pub fn inverted(&self, matrix: &[Term]) -> Option<Vec<Term>> {
        let Kind::Output { call, .. } = self.kind(*matrix.first()?) else { return None };
        let Kind::Call { routine, list } = self.entry(call).kind else { return None };
        let cells = lower(matrix);
        let inputs = self.members(self.term(list));
        let is_output =
            |(&cell, index): (&Term, u32)| self.kind(cell) == Kind::Output { call, index };
        let is_whole = cells.len() == inputs.len() && cells.iter().zip(0..).all(is_output);
        (*routine == INVERSE && is_whole).then(|| square(&inputs))
    }

    /// gᵀPg.
    pub fn quadratic_form(&self, precision: &[Term], gaps: &[Term]) -> Term {
        let images = precision.chunks(gaps.len()).map(|column| self.dot(column, gaps));
        self.dot(gaps, &Vec::from_iter(images))
    }

    /// log |S| + gᵀS⁻¹g. A covariance that is fixed, or that many rows share, is inverted once.
    pub fn normal_deviance(&self, covariance: &[Term], gaps: &[Term]) -> Term {
        let matrix = self.list(covariance);
        let is_shared = self.rows(self.list(gaps)) > self.rows(matrix);
        if is_shared || self.is_fixed(matrix) || gaps.len() < LEAST_WORTH_SOLVING {
            return self.deviance_by_inverse(covariance, gaps);
        }
        self.call(&NORMAL_DEVIANCE, &[&lower(covariance), gaps].concat())[0]
    }

    fn deviance_by_inverse(&self, covariance: &[Term], gaps: &[Term]) -> Term {
        let form = self.quadratic_form(&self.inverse(covariance), gaps);
        self.add(self.log_determinant(covariance), form)
    }
}

/// A smaller covariance is inverted. It may well be shared by nodes that are not in one plate.
const LEAST_WORTH_SOLVING: usize = 8;

/// The row and the column of each cell of a lower triangle, by column.
pub fn lower_cells(side: usize) -> impl Iterator<Item = (usize, usize)> {
    (0..side).flat_map(move |column| (column..side).map(move |row| (row, column)))
}

/// Of a matrix whose lower triangle has so many cells.
pub fn side_of_lower(cells: usize) -> usize {
    (2 * cells).isqrt()
}

pub fn lower<T: Copy>(square: &[T]) -> Vec<T> {
    let side = square.len().isqrt();
    lower_cells(side).map(|(row, column)| square[row + column * side]).collect()
}

/// The symmetric matrix with this lower triangle.
pub fn square<T: Copy>(lower: &[T]) -> Vec<T> {
    let side = side_of_lower(lower.len());
    let mut square = Vec::from_iter(lower.iter().copied().cycle().take(side * side));
    for ((row, column), &cell) in lower_cells(side).zip(lower) {
        (square[row + column * side], square[column + row * side]) = (cell, cell);
    }
    square
}

type Factor = Cholesky<f64, Dyn>;

fn lower_triangular<Side: Dim>(side: Side, lower: &[f64]) -> OMatrix<f64, Side, Side>
where
    DefaultAllocator: Allocator<Side, Side>,
{
    let mut matrix = OMatrix::zeros_generic(side, side);
    let mut rest = lower;
    for (column, cells) in matrix.as_mut_slice().chunks_exact_mut(side.value()).enumerate() {
        let (given, later) = rest.split_at(side.value() - column);
        cells[column..].copy_from_slice(given);
        rest = later;
    }
    matrix
}

pub fn factorised(lower: &[f64]) -> Option<Factor> {
    factorised_of_side(Dyn(side_of_lower(lower.len())), lower)
}

pub fn factorised_of_side<Side: Dim>(side: Side, lower: &[f64]) -> Option<Cholesky<f64, Side>>
where
    DefaultAllocator: Allocator<Side, Side>,
{
    Cholesky::new(lower_triangular(side, lower))
}

fn log_determinant<Side: Dim>(factor: &Cholesky<f64, Side>) -> f64
where
    DefaultAllocator: Allocator<Side, Side>,
{
    let factor = factor.l_dirty();
    2.0 * (0..factor.nrows()).map(|row| libm::log(factor[(row, row)])).sum::<f64>()
}

fn write_log_determinant<Side: Dim>(side: Side, matrix: &[f64], log: &mut [f64])
where
    DefaultAllocator: Allocator<Side, Side>,
{
    log[0] = factorised_of_side(side, matrix).map_or(f64::NAN, |factor| log_determinant(&factor));
}

fn write_inverse<Side: Dim>(side: Side, matrix: &[f64], inverse: &mut [f64])
where
    DefaultAllocator: Allocator<Side, Side>,
{
    let Some(factor) = factorised_of_side(side, matrix) else {
        return inverse.fill(f64::NAN);
    };
    // It is RᵀR, where R = L⁻¹.
    let mut root = OMatrix::identity_generic(side, side);
    factor.l_dirty().solve_lower_triangular_unchecked_mut(&mut root);
    for ((row, column), cell) in lower_cells(side.value()).zip(inverse) {
        *cell = root.column(row).dot(&root.column(column));
    }
}

fn write_lower(matrix: Option<DMatrix<f64>>, lower: &mut [f64]) {
    let Some(matrix) = matrix else { return lower.fill(f64::NAN) };
    for (cell, number) in lower_cells(matrix.nrows()).zip(lower) {
        *number = matrix[cell];
    }
}

/// A cell below the diagonal stands for its mirror image too.
fn write_slopes(by_matrix: Option<DMatrix<f64>>, slopes: &mut [f64]) {
    write_lower(by_matrix, slopes);
    for ((row, column), slope) in lower_cells(side_of_lower(slopes.len())).zip(slopes) {
        if row != column {
            *slope *= 2.0;
        }
    }
}

/// With a side of n, the two have n(n + 3)/2 numbers.
fn matrix_and_vector<T>(inputs: &[T]) -> (&[T], &[T]) {
    let side = ((8 * inputs.len() + 9).isqrt() - 3) / 2;
    inputs.split_at(inputs.len() - side)
}

fn cubic(inputs: usize) -> usize {
    inputs.saturating_mul(side_of_lower(inputs)) / 3 + 20
}

pub fn by_differences(routine: &Routine, inputs: &[f64], weights: &[f64], slopes: &mut [f64]) {
    let mut moved = inputs.to_vec();
    let mut outputs = weights.to_vec();
    for (place, slope) in slopes.iter_mut().enumerate() {
        let weighted = |input: f64| {
            moved[place] = input;
            (routine.value)(&moved, &mut outputs);
            crate::math::dot(&outputs, weights)
        };
        *slope = difference(weighted, inputs[place]);
        moved[place] = inputs[place];
    }
}
