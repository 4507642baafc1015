//! The data in standard units, their sums, and the regression of a row's gaps on the rest of it.

use super::{MEANS, PRIOR};
use crate::{
    data::Column,
    engine::{Refusal, Setup},
    families::regression::Root,
    math::{mean, variance},
    random::wishart::factorise,
};
use nalgebra::DMatrix;

pub const MOST_DIMENSIONS: usize = 10;
pub type Vector = [f64; MOST_DIMENSIONS];

pub struct Sample {
    pub names: Vec<String>,
    pub p: usize,
    pub has_means: bool,
    /// A column that belies the means’ being 0.
    pub off_centre: Option<String>,
    /// The prior's k; 0 for Jeffreys's.
    pub prior: f64,
    /// A value is `centre + scale × its standard value`.
    pub centres: Vec<f64>,
    pub scales: Vec<f64>,
    pub complete: Vec<Vector>,
    /// The incomplete rows, with 0 in their gaps. Like patterns are neighbours.
    pub incomplete: Vec<Vector>,
    pub patterns: Vec<Pattern>,
    /// Of the complete rows, and the prior.
    pub known: Sums,
}

/// A row's columns, the observed ones first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct Pattern {
    pub observed: usize,
    pub order: [usize; MOST_DIMENSIONS],
}

#[derive(Clone)]
pub struct Sums {
    pub count: f64,
    totals: Vector,
    pub products: [Vector; MOST_DIMENSIONS],
}

impl Sums {
    /// A `weight` of −1 takes the row out again.
    pub fn add(&mut self, row: &[f64], weight: f64) {
        self.count += weight;
        for (j, x) in row.iter().enumerate() {
            self.totals[j] += weight * x;
            self.products[j].iter_mut().zip(row).for_each(|(sum, y)| *sum += weight * x * y);
        }
    }
}

impl Pattern {
    fn of(row: &[f64]) -> Self {
        let mut order = std::array::from_fn(|j| j);
        let those = |are_missing| (0..row.len()).filter(move |&j| row[j].is_nan() == are_missing);
        order.iter_mut().zip(those(false).chain(those(true))).for_each(|(place, j)| *place = j);
        Self { observed: row.iter().filter(|value| !value.is_nan()).count(), order }
    }

    /// Writes the Cholesky factor of a matrix with its rows and columns in this order.
    pub fn factor(&self, entry: &dyn Fn(usize, usize) -> f64, root: &mut Root) {
        for j in 0..root.0.nrows() {
            (0..=j).for_each(|k| root.0[(j, k)] = entry(self.order[j], self.order[k]));
        }
        factorise(&mut root.0);
    }

    /// Fills a row's gaps, and returns the squared length of its whitened observed part. `noise`
    /// is given that length, and writes the whitened missing part.
    pub fn fill(
        &self,
        row: &mut Vector,
        centre: &Vector,
        root: &Root,
        noise: &mut dyn FnMut(f64, &mut [f64]),
    ) -> f64 {
        let (p, mut white) = (root.0.nrows(), self.order.map(|j| row[j] - centre[j]));
        let (seen, unseen) = white[..p].split_at_mut(self.observed);
        root.whiten(seen);
        let length = seen.iter().map(|z| z * z).sum();
        noise(length, unseen);
        for (place, &j) in self.order.iter().enumerate().take(p).skip(self.observed) {
            row[j] = centre[j] + (0..=place).map(|k| root.0[(place, k)] * white[k]).sum::<f64>();
        }
        length
    }
}

fn centre_and_scale(column: &Column, has_means: bool) -> Result<[f64; 2], String> {
    let values = column.checked(
        |value| value.is_nan() || value.abs() <= 1e60,
        "missing, or a number within ±1e60",
    )?;
    let seen = Vec::from_iter(values.iter().copied().filter(|value| !value.is_nan()));
    let centre = if has_means { mean(&seen) } else { 0.0 };
    match mean(&Vec::from_iter(seen.iter().map(|value| (value - centre).powi(2)))).sqrt() {
        scale if scale > 1e-60 && scale > 1e-14 * centre.abs() => Ok([centre, scale]),
        _ => Err(format!("Column “{}” is empty or constant, so it has no variance.", column.name)),
    }
}

/// Whether its mean is more than 4 standard errors from 0.
fn is_off_centre(column: &&Column) -> bool {
    let seen = Vec::from_iter(column.values.iter().copied().filter(|value| !value.is_nan()));
    mean(&seen).powi(2) > 16.0 * variance(&seen) / seen.len() as f64
}

impl Sample {
    pub fn new(Setup { data, settings, .. }: &Setup) -> Result<Self, Refusal> {
        let (p, has_means) = (data.columns.len(), settings.get(&MEANS) == 1.0);
        if p > MOST_DIMENSIONS {
            return Err(format!("This lab takes up to {MOST_DIMENSIONS} columns, not {p}.").into());
        }
        let units = data.columns.iter().map(|column| centre_and_scale(column, has_means));
        let (centres, scales): (Vec<f64>, Vec<f64>) =
            units.collect::<Result<Vec<_>, _>>()?.iter().map(|unit| (unit[0], unit[1])).unzip();
        let prior = settings.given(&PRIOR).unwrap_or(0.0);
        let products = std::array::from_fn(|j| std::array::from_fn(|k| f64::from(j == k) * prior));
        let mut known = Sums { count: 0.0, totals: Vector::default(), products };
        let (mut complete, mut others) = (Vec::new(), Vec::<(Pattern, Vec<_>)>::new());
        for i in 0..data.rows() {
            let mut row = Vector::default();
            (0..p).for_each(|j| row[j] = (data.columns[j].values[i] - centres[j]) / scales[j]);
            match Pattern::of(&row[..p]) {
                Pattern { observed, .. } if observed == p => {
                    known.add(&row[..p], 1.0);
                    complete.push(row);
                }
                // A row with nothing in it says nothing.
                Pattern { observed: 0, .. } => {}
                pattern => {
                    let place = others.partition_point(|other| other.0 < pattern);
                    if others.get(place).is_none_or(|other| other.0 != pattern) {
                        others.insert(place, (pattern, Vec::new()));
                    }
                    others[place].1.push(row.map(|value| if value.is_nan() { 0.0 } else { value }));
                }
            }
        }
        let sample = Self {
            names: data.columns.iter().map(|column| column.name.clone()).collect(),
            patterns: others
                .iter()
                .flat_map(|(pattern, rows)| rows.iter().map(|_| *pattern))
                .collect(),
            incomplete: others.into_iter().flat_map(|(_, rows)| rows).collect(),
            p,
            has_means,
            off_centre: data
                .columns
                .iter()
                .filter(|_| !has_means)
                .find(is_off_centre)
                .map(|column| column.name.clone()),
            prior,
            centres,
            scales,
            complete,
            known,
        };
        sample.check_propriety().map(|()| sample)
    }

    fn check_propriety(&self) -> Result<(), Refusal> {
        let (needed, mut root) = (self.p + usize::from(self.has_means), self.blank_root());
        self.whole().factor(&|j, k| self.scatter(&self.known, j, k), &mut root);
        let has_rank = (0..self.p).all(|j| root.0[(j, j)] > 1e-6 * self.known.count.sqrt());
        if self.prior > 0.0 || (self.complete.len() >= needed && has_rank) {
            return Ok(());
        }
        let fault = match self.complete.len() {
            found if found < needed => {
                format!("{needed} complete rows are needed, and there are {found}")
            }
            _ => "the complete rows lie in a subspace".into(),
        };
        let message = format!(
            "Under Jeffreys’s prior the posterior may be improper, piling up at a singular Σ: {fault}. \
             Give the inverse-Wishart prior a weight, such as 2."
        );
        Err(Refusal::of_knob(&PRIOR, message))
    }

    pub fn n(&self) -> f64 {
        (self.complete.len() + self.incomplete.len()) as f64
    }

    /// Of the inverse-Wishart posterior, given complete data.
    pub fn degrees(&self) -> f64 {
        let prior = if self.prior > 0.0 { self.prior + self.p as f64 - 1.0 } else { 0.0 };
        self.n() - f64::from(self.has_means) + prior
    }

    pub fn whole(&self) -> Pattern {
        Pattern::of(&Vector::default()[..self.p])
    }

    pub fn blank_root(&self) -> Root {
        Root(DMatrix::zeros(self.p, self.p))
    }

    pub fn sums(&self, filled: &[Vector]) -> Sums {
        let mut sums = self.known.clone();
        filled.iter().for_each(|row| sums.add(&row[..self.p], 1.0));
        sums
    }

    pub fn mean(&self, sums: &Sums) -> Vector {
        if self.has_means { sums.totals.map(|total| total / sums.count) } else { Vector::default() }
    }

    /// An entry of S, the sum of products about the mean.
    pub fn scatter(&self, sums: &Sums, j: usize, k: usize) -> f64 {
        sums.products[j][k]
            - if self.has_means { sums.totals[j] * sums.totals[k] / sums.count } else { 0.0 }
    }

    /// The correlation of the first two columns of the completed data.
    pub fn correlation(&self, filled: &[Vector]) -> f64 {
        let sums = self.sums(filled);
        self.scatter(&sums, 0, 1) / (self.scatter(&sums, 0, 0) * self.scatter(&sums, 1, 1)).sqrt()
    }

    /// The row and column of each missing value.
    pub fn gaps(&self) -> impl Iterator<Item = (usize, usize)> {
        let patterns = self.patterns.iter().enumerate();
        patterns.flat_map(|(i, pattern)| {
            pattern.order[pattern.observed..self.p].iter().map(move |&j| (i, j))
        })
    }

    pub fn restored(&self, row: &Vector, j: usize) -> f64 {
        self.centres[j] + self.scales[j] * row[j]
    }
}
