//! Every marginal of a smooth posterior in up to three dimensions.

use super::marginal::{Marginal, Panels};

pub const MOST_DIMENSIONS: usize = 3;
type Vector = [f64; MOST_DIMENSIONS];

/// Slices stand at sinh(u) times this many sds from the centre, for u a multiple of [`STEP`].
const SPREAD: f64 = 2.0;
const STEP: f64 = 0.15;
const MOST_SLICES: i32 = 34;

/// `draws` only show where the mass is. Each marginal is the integral of a row of slices, so the
/// total mass comes out once for each; `None` unless they agree.
pub fn marginals(log_density: &dyn Fn(&[f64]) -> f64, draws: &[Vec<f64>]) -> Option<Vec<Marginal>> {
    let size = draws.first()?.len();
    let mut cloud = Moments::default();
    for draw in draws.iter().filter(|_| size <= MOST_DIMENSIONS) {
        cloud.add(std::array::from_fn(|k| draw.get(k).copied().unwrap_or(0.0)), 1.0);
    }
    let peak = log_density(cloud.mean.get(..size)?);
    let density = |point: Vector| (log_density(&point[..size]) - peak).exp();
    // A posterior shaped like a wedge needs the finer rules.
    [1, 2, 3].into_iter().find_map(|fineness| {
        let row = |axis| row_of_slices(&density, &cloud, (axis, size), fineness);
        let rows: Vec<Panels> = (0..size).map(row).collect::<Option<_>>()?;
        let agree = rows.iter().all(|row| (row.mass() / rows[0].mass() - 1.0).abs() < 1e-3);
        agree.then(|| rows.iter().map(Panels::marginal).collect())
    })
}

/// Steps outwards along `axis`. Each slice is placed by those before it, so a bent ridge is followed.
fn row_of_slices(
    density: &dyn Fn(Vector) -> f64,
    cloud: &Moments,
    (axis, size): (usize, usize),
    fineness: i32,
) -> Option<Panels> {
    let step = STEP / f64::from(fineness);
    let others: Vec<usize> = (0..size).filter(|&other| other != axis).collect();
    let (centre, scale) = (cloud.mean[axis], SPREAD * cloud.covariance(axis, axis).sqrt());
    let slope: Vector =
        std::array::from_fn(|k| cloud.covariance(k, axis) / cloud.covariance(axis, axis));
    let given_axis =
        |j: usize, k: usize| cloud.covariance(j, k) - slope[j] * cloud.covariance(axis, k);
    let middle = slice(density, cloud.mean, &others, &given_axis, fineness);

    let (mut logs, mut first) = (vec![middle.weight.ln()], 0);
    for sign in [-1, 1] {
        logs.reverse();
        let (mut last, mut slope) = (middle.clone(), slope);
        for index in 1..=MOST_SLICES * fineness {
            let run = centre + scale * (f64::from(sign * index) * step).sinh() - last.mean[axis];
            let guess = std::array::from_fn(|k| last.mean[k] + run * slope[k]);
            let next = slice(density, guess, &others, &|j, k| last.covariance(j, k), fineness);
            if !next.weight.is_normal() {
                break;
            }
            slope = std::array::from_fn(|k| (next.mean[k] - last.mean[k]) / run);
            logs.push(next.weight.ln());
            first = first.min(sign * index);
            last = next;
            if last.weight < 1e-8 * middle.weight {
                break;
            }
        }
    }
    let at = |index: usize| centre + scale * ((f64::from(first) + index as f64) * step).sinh();
    let interpolated =
        |x: f64| interpolate(&logs, ((x - centre) / scale).asinh() / step - f64::from(first)).exp();
    Panels::resolve(&interpolated, &Vec::from_iter((0..logs.len()).map(at)))
        .filter(|_| logs.len() > 8)
}

/// The mass and moments of the density over the coordinates `free`, by a trapezoid rule
/// stretched to the expected `covariance` around `centre`.
fn slice(
    density: &dyn Fn(Vector) -> f64,
    centre: Vector,
    free: &[usize],
    covariance: &dyn Fn(usize, usize) -> f64,
    fineness: i32,
) -> Moments {
    let (reach, step) = (7 * fineness - 1, 0.3 / f64::from(fineness));
    let node = |index: i32| {
        let u = step * f64::from(index);
        (2.6 * u.sinh(), 2.6 * step * u.cosh())
    };
    // Cholesky's factor of at most 2 × 2, by columns, and its determinant.
    let (mut columns, mut volume) = ([[0.0; MOST_DIMENSIONS]; 2], 1.0);
    for (column, &j) in free.iter().enumerate() {
        let earlier = columns[0];
        let sd = (covariance(j, j) - earlier[j] * earlier[j]).sqrt();
        free[column..]
            .iter()
            .for_each(|&k| columns[column][k] = (covariance(j, k) - earlier[j] * earlier[k]) / sd);
        volume *= sd;
    }
    let nodes = |column: usize| {
        (-reach..=reach)
            .map(node)
            .filter(move |_| column < free.len())
            .chain((column >= free.len()).then_some((0.0, 1.0)))
    };
    let mut moments = Moments::default();
    for (a, a_weight) in nodes(0) {
        // The corners are too far out to count.
        for (b, b_weight) in nodes(1).filter(|(b, _)| a.hypot(*b) < 1.08 * node(reach).0) {
            let point = std::array::from_fn(|k| centre[k] + a * columns[0][k] + b * columns[1][k]);
            moments.add(point, density(point) * a_weight * b_weight * volume);
        }
    }
    moments
}

/// Lagrange's polynomial through the six values nearest to `place`, an index that need not be whole.
fn interpolate(values: &[f64], place: f64) -> f64 {
    let first = (place.floor() as usize).saturating_sub(2).min(values.len().saturating_sub(6));
    let nearest = || (first..values.len()).take(6);
    let weight = |j: usize| {
        nearest()
            .filter(|&k| k != j)
            .map(|k| (place - k as f64) / (j as f64 - k as f64))
            .product::<f64>()
    };
    nearest().map(|j| values[j] * weight(j)).sum()
}

/// A weighted mean and covariance, by West's updates.
#[derive(Clone, Default)]
struct Moments {
    weight: f64,
    mean: Vector,
    products: [Vector; MOST_DIMENSIONS],
}

impl Moments {
    fn add(&mut self, point: Vector, weight: f64) {
        if weight > 0.0 {
            self.weight += weight;
            let (gap, share): (Vector, _) =
                (std::array::from_fn(|k| point[k] - self.mean[k]), weight / self.weight);
            for j in 0..MOST_DIMENSIONS {
                self.mean[j] += share * gap[j];
                (0..MOST_DIMENSIONS)
                    .for_each(|k| self.products[j][k] += weight * (1.0 - share) * gap[j] * gap[k]);
            }
        }
    }

    fn covariance(&self, j: usize, k: usize) -> f64 {
        self.products[j][k] / self.weight
    }
}
