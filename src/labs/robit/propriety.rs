//! Whether the flat prior gives a proper posterior. Along a direction that misclassifies m points
//! the likelihood falls off as |β|^(−νm), so moment k exists if νm > p + k for the least m.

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

const MOST_WORK: f64 = 5e6;

/// Refuses an improper posterior, and says whether a proper one has a variance.
pub fn check(design: &Design, nu: f64) -> Result<bool, Refusal> {
    let (n, p) = (design.n(), design.p());
    let needed = |moment: usize| ((p + moment) as f64 / nu) as usize + 1;
    let hyperplanes: f64 = (0..p - 1).map(|k| (n - k) as f64 / (k + 1) as f64).product();
    let (has_mass, has_variance, cause) = if hyperplanes * n as f64 <= MOST_WORK {
        let fewest = fewest_misclassified(design).max(1);
        let least_nu = significant(p as f64 / fewest as f64, 3);
        let cause = format!(
            "A line can misclassify as few as {fewest} points, so the flat prior gives an improper posterior unless ν > {least_nu}."
        );
        (fewest >= needed(0), fewest >= needed(2), cause)
    } else {
        let cause = format!(
            "The flat prior gives a proper posterior only if every line misclassifies {} points or more, and that cannot be shown here.",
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
    let group = |first: usize| Design {
        x: DMatrix::from_fn(size, design.p(), |i, j| design.x[(first + i * count, j)]),
    };
    count == 1 || (size > design.p() && (0..count).all(|first| !is_separated(&group(first))))
}

/// The least is reached beside a hyperplane through p − 1 of the points, so all of those are tried.
fn fewest_misclassified(design: &Design) -> usize {
    let sizes =
        Vec::from_iter((0..design.p()).map(|j| dot(design.column(j), design.column(j)).sqrt()));
    let row = |i: usize| unit((0..design.p()).map(|j| design.x[(i, j)] / sizes[j]).collect());
    search(&Vec::from_iter((0..design.n()).filter_map(row)), 0, &mut Vec::new())
}

/// Extends an orthonormal `basis` by rows from `first` on, until one direction is left.
fn search(rows: &[Vec<f64>], first: usize, basis: &mut Vec<Vec<f64>>) -> usize {
    let beyond = |row: &[f64], basis: &[Vec<f64>]| {
        let mut rest = row.to_vec();
        for axis in basis {
            let along = dot(&rest, axis);
            rest.iter_mut().zip(axis).for_each(|(value, part)| *value -= along * part);
        }
        unit(rest)
    };
    if basis.len() + 1 == rows[0].len() {
        let Some(normal) = rows.iter().find_map(|row| beyond(row, basis)) else {
            return usize::MAX;
        };
        let wrong = |side: f64| rows.iter().filter(|row| side * dot(row, &normal) > 1e-9).count();
        return wrong(1.0).min(wrong(-1.0));
    }
    let mut fewest = usize::MAX;
    for (index, row) in rows.iter().enumerate().skip(first) {
        if let Some(axis) = beyond(row, basis) {
            basis.push(axis);
            fewest = fewest.min(search(rows, index + 1, basis));
            basis.pop();
        }
    }
    fewest
}

fn unit(vector: Vec<f64>) -> Option<Vec<f64>> {
    let length = dot(&vector, &vector).sqrt();
    (length > 1e-7).then(|| vector.iter().map(|part| part / length).collect())
}
