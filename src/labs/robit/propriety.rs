//! Whether the flat prior gives a proper posterior. On a cone of directions of dimension d that
//! misclassify m points, the likelihood falls off as |β|^(−νm). So moment k exists if νm > d + k on
//! every cone. Tied covariates make thin cones that misclassify fewer than any beside them.

use crate::{
    engine::Refusal,
    families::{
        binary::{PRIOR_SD, mode::is_separated},
        regression::Design,
    },
    math::dot,
    plot::number::significant,
};
use nalgebra::DMatrix;
use std::cmp::Ordering;

const MOST_WORK: usize = 10_000_000;

/// Refuses an improper posterior, and says whether a proper one has a variance.
pub fn check(design: &Design, nu: f64) -> Result<bool, Refusal> {
    let needed = |moment: usize| ((design.p() + moment) as f64 / nu) as usize + 1;
    let (has_mass, has_variance, cause) = if let Some(fewest) = fewest_misclassified(design) {
        let cones = || fewest.iter().enumerate().skip(1).map(|(d, &m)| (d as f64, m.max(1) as f64));
        let least_nu = |moment: f64| cones().map(|(d, m)| (d + moment) / m).fold(0.0, f64::max);
        let cause = format!(
            "A line can misclassify as few as {}, so the flat prior gives an improper posterior unless ν > {}.",
            if fewest[1] > 1 { format!("{} points", fewest[1]) } else { "1 point".into() },
            significant(least_nu(0.0), 3)
        );
        (nu > least_nu(0.0), nu > least_nu(2.0), cause)
    } else {
        let cause = format!(
            "The flat prior’s posterior cannot be shown to be proper here. It would be if every line misclassified {} points or more.",
            needed(0)
        );
        (overlaps(design, needed(0)), overlaps(design, needed(2)), cause)
    };
    if has_mass {
        Ok(has_variance)
    } else {
        Err(Refusal::of_knob(&PRIOR_SD, cause + " Raise ν, or set a prior sd, such as 10."))
    }
}

/// If none of `count` disjoint groups of rows is separated, every line misclassifies that many.
fn overlaps(design: &Design, count: usize) -> bool {
    let size = design.n() / count;
    let group = |first: usize| {
        Design::of(DMatrix::from_fn(size, design.p(), |i, j| design.x[(first + i * count, j)]))
    };
    count == 1 || (size > design.p() && (0..count).all(|first| !is_separated(&group(first))))
}

/// The fewest points that a cone of each dimension misclassifies, unless that is too much work.
fn fewest_misclassified(design: &Design) -> Option<Vec<usize>> {
    let (n, p) = (design.n(), design.p());
    let sizes = Vec::from_iter((0..p).map(|j| dot(design.column(j), design.column(j)).sqrt()));
    let row = |i: usize| unit((0..p).map(|j| design.x[(i, j)] / sizes[j]).collect());
    let mut rows = Vec::from_iter((0..n).filter_map(row));
    rows.sort_by(|a, b| a.partial_cmp(b).unwrap_or(Ordering::Equal));
    let rows = Vec::from_iter(rows.chunk_by(|a, b| a == b).map(|same| (&same[0][..], same.len())));
    let rays: f64 =
        (0..p - 1).map(|k| rows.len().saturating_sub(k) as f64 / (k + 1) as f64).product();
    let mut work = (rays * rows.len() as f64 <= MOST_WORK as f64 / 2.0).then_some(MOST_WORK)?;
    cones(&rows, &[], p, &mut work)
}

/// A row of the design, and how often it occurs.
type Row<'a> = (&'a [f64], usize);

/// The same, within the `dimension`s at right angles to `axes`. Every cone has for an edge a ray at
/// right angles to some of the rows, and near it only those rows can change sides.
fn cones(
    rows: &[Row],
    axes: &[Vec<f64>],
    dimension: usize,
    work: &mut usize,
) -> Option<Vec<usize>> {
    // Independent rows can be put on any sides.
    if rows.len() <= dimension {
        return Some(vec![0; dimension + 1]);
    }
    let mut fewest = vec![usize::MAX; dimension + 1];
    fewest[0] = 0;
    if dimension == 0 {
        return Some(fewest);
    }
    let mut visit = |ray: Vec<f64>| {
        *work = work.checked_sub(rows.len())?;
        let wrong = |side: f64| {
            rows.iter().filter(|row| side * dot(row.0, &ray) > 1e-9).map(|row| row.1).sum::<usize>()
        };
        let wrong = wrong(1.0).min(wrong(-1.0));
        if fewest.iter().any(|&count| count > wrong) {
            let across =
                Vec::from_iter(rows.iter().copied().filter(|row| dot(row.0, &ray).abs() <= 1e-9));
            let beside = cones(&across, &[axes, &[ray]].concat(), dimension - 1, work)?;
            fewest[1..]
                .iter_mut()
                .zip(beside)
                .for_each(|(count, more)| *count = more.saturating_add(wrong).min(*count));
        }
        Some(())
    };
    rays(rows, 0, &mut axes.to_vec(), &mut visit)?;
    Some(fewest)
}

/// Extends an orthonormal `basis` by rows from `first` on, and visits each direction that is left last.
fn rays(
    rows: &[Row],
    first: usize,
    basis: &mut Vec<Vec<f64>>,
    visit: &mut dyn FnMut(Vec<f64>) -> Option<()>,
) -> Option<()> {
    let beyond = |row: &Row, basis: &[Vec<f64>]| {
        let mut rest = row.0.to_vec();
        for axis in basis {
            let along = dot(&rest, axis);
            rest.iter_mut().zip(axis).for_each(|(value, part)| *value -= along * part);
        }
        unit(rest)
    };
    if basis.len() + 1 == rows[0].0.len() {
        return rows.iter().find_map(|row| beyond(row, basis)).map_or(Some(()), visit);
    }
    for (index, row) in rows.iter().enumerate().skip(first) {
        if let Some(axis) = beyond(row, basis) {
            basis.push(axis);
            rays(rows, index + 1, basis, visit)?;
            basis.pop();
        }
    }
    Some(())
}

fn unit(vector: Vec<f64>) -> Option<Vec<f64>> {
    let length = dot(&vector, &vector).sqrt();
    (length > 1e-7).then(|| vector.iter().map(|part| part / length).collect())
}
