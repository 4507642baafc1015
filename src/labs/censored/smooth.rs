//! The posterior of (β, log σ), with the censored responses integrated out.

use super::{
    model::{Censored, PRIOR_PRECISION, PRIOR_SQUARES},
    steps,
};
use crate::{
    engine::kernels::Form, families::regression::log_normal_prior,
    random::truncated::log_normal_mass,
};
use std::f64::consts::TAU;

pub const FORM: Form<Censored> = Form {
    read: |_, state, x| x.extend(state.beta.iter().copied().chain([state.sigma.ln()])),
    write: |model, x, state| {
        state.beta.copy_from_slice(&x[..model.design.p()]);
        state.sigma = x[model.design.p()].exp();
    },
    log_density,
    complete: |model, state, rng| {
        model.refit(state);
        steps::impute(model, state, rng);
    },
    fits_scales: true,
};

pub fn log_density(model: &Censored, x: &[f64], gradient: Option<&mut [f64]>) -> f64 {
    let p = model.design.p();
    let (beta, log_sigma, unit) = (&x[..p], x[p], (-x[p]).exp());
    let (mut of_beta, of_log_sigma) = gradient.map(|slopes| slopes.split_at_mut(p)).unzip();
    let ends = |row: usize, fit: f64| {
        [model.bounds[row].low, model.bounds[row].high].map(|bound| (bound - fit) * unit)
    };
    let term = |row, fit| match ends(row, fit) {
        [z, _] if model.bounds[row].width() == 0.0 => -z * z / 2.0,
        [low, high] => log_normal_mass(low, high),
    };
    // The terms' slopes in log σ add up here.
    let mut stretch = 0.0;
    let slope = |row, fit, log_mass: f64| {
        let edge = |z: f64| {
            if z.is_finite() {
                [1.0, z].map(|power| power * (-z * z / 2.0 - log_mass).exp() / TAU.sqrt())
            } else {
                [0.0; 2]
            }
        };
        let [shift, scale] = match ends(row, fit) {
            [z, _] if model.bounds[row].width() == 0.0 => [z, z * z],
            ends => {
                let [low, high] = ends.map(edge);
                [low[0] - high[0], low[1] - high[1]]
            }
        };
        stretch += scale;
        shift * unit
    };
    let likelihood = model.design.sum_of_terms(
        beta,
        &mut model.room.borrow_mut(),
        of_beta.as_deref_mut(),
        term,
        slope,
    );
    let prior = log_normal_prior(beta, PRIOR_PRECISION * unit * unit, of_beta)
        - PRIOR_SQUARES * unit * unit / 2.0;
    let degrees = model.chi2_ancillary.degrees();
    of_log_sigma.into_iter().for_each(|slope| slope[0] = stretch - 2.0 * prior - degrees);
    likelihood + prior - degrees * log_sigma
}

#[test]
fn the_gradient_is_the_slope() {
    let settings = Default::default();
    for set in super::lab().data_sets {
        crate::engine::kernels::tests::assert_sound(&FORM, &(set.load)(&settings), &settings);
    }
}
