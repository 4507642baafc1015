//! The probit posterior's mode, and the separation of the data that leaves it without one.

use super::PRIOR_SD;
use crate::{
    engine::Refusal,
    families::regression::{Design, Root, gram},
    math::sorted::Sorted,
    random::truncated::log_normal_tail,
};
use std::f64::consts::TAU;

const SEPARATED: &str = "The data are separated: some line puts every success on one side and every \
                         failure on the other. The likelihood never falls along it, so it has no maximum, and the flat prior \
                         gives an improper posterior. Set a prior sd, such as 10.";

/// `design` has the rows of failures negated. Gives the mode, and the factor of the curvature there.
pub fn find(design: &Design, prior_precision: f64) -> Result<(Vec<f64>, Root), Refusal> {
    if prior_precision == 0.0 && is_separated(design) {
        return Err(Refusal::of_knob(&PRIOR_SD, SEPARATED));
    }
    let mode = newton(design, prior_precision, &|_| true);
    mode.ok_or_else(|| {
        Refusal::of_data("The posterior’s mode cannot be found. Rescale the covariates.")
    })
}

/// On separated data Newton's method runs off along a direction where the curvature vanishes.
/// Scaling a row does not change which side it is on, so the rows are first made equally long;
/// otherwise one far point, fitted with certainty, would look the same.
pub fn is_separated(design: &Design) -> bool {
    let mut x = design.x.clone();
    for mut column in x.column_iter_mut() {
        let sizes = Vec::from_iter(column.iter().map(|x| x.abs()).filter(|&size| size > 0.0));
        column /= Sorted::new(&sizes).map_or(1.0, |sizes| sizes.quantile(0.5));
    }
    x.row_iter_mut().for_each(|mut row| row /= row.norm());
    let even = Design::of(x);
    let full = even.posterior(0.0);
    newton(&even, 0.0, &|root| (0..even.p()).all(|j| root.0[(j, j)] > 1e-5 * full.0[(j, j)]))
        .is_none()
}

fn newton(
    design: &Design,
    prior_precision: f64,
    is_curved: &dyn Fn(&Root) -> bool,
) -> Option<(Vec<f64>, Root)> {
    let (mut beta, mut step) = (vec![0.0; design.p()], vec![0.0; design.p()]);
    for _ in 0..200 {
        let margins = design.product(&beta);
        let hazards: Vec<f64> = margins
            .iter()
            .map(|&m| (-m * m / 2.0 - log_normal_tail(-m)).exp() / TAU.sqrt())
            .collect();
        let mut curvature = gram(&design.x, |i| hazards[i] * (hazards[i] + margins[i]));
        design.cross(&hazards, &mut step);
        for j in 0..design.p() {
            curvature[(j, j)] += prior_precision;
            step[j] -= prior_precision * beta[j];
        }
        let root = Some(Root::of(curvature)).filter(is_curved)?;
        root.solve(&mut step);
        beta.iter_mut().zip(&step).for_each(|(beta, step)| *beta += step);
        if design
            .product(&step)
            .iter()
            .zip(&margins)
            .all(|(change, margin)| change.abs() < 1e-7 * (1.0 + margin.abs()))
        {
            return Some((beta, root));
        }
    }
    None
}
