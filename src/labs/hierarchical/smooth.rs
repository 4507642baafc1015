//! The whole posterior as one density, in two sets of coordinates. The flat prior on τ puts τ in both.

use super::model::Hierarchical;
use crate::engine::kernels::Form;
use libm::{exp, log};

/// Of (μ, log τ, θ).
pub const CENTRED: Form<Hierarchical> = Form {
    read: |_, state, x| x.extend([state.mu, log(state.tau)].iter().chain(&state.theta)),
    write: |_, x, state| {
        (state.mu, state.tau) = (x[0], exp(x[1]));
        state.theta.copy_from_slice(&x[2..]);
    },
    log_density: |model, x, mut gradient| {
        let (unit, power, mut sums) = (exp(-x[1]), 1.0 - model.y.len() as f64, [0.0; 3]);
        for (j, theta) in x[2..].iter().enumerate() {
            let (eta, error) = ((theta - x[0]) * unit, model.y[j] - theta);
            let pull = model.precisions[j] * error;
            sums = [sums[0] + eta * unit, sums[1] + eta * eta, sums[2] + pull * error];
            gradient.iter_mut().for_each(|slopes| slopes[2 + j] = pull - eta * unit);
        }
        gradient
            .into_iter()
            .for_each(|slopes| slopes[..2].copy_from_slice(&[sums[0], sums[1] + power]));
        power * x[1] - (sums[1] + sums[2]) / 2.0
    },
    complete: |_, _, _| (),
    fits_scales: true,
};

/// Of (μ, log τ, η), where θ = μ + τη.
pub const NON_CENTRED: Form<Hierarchical> = Form {
    read: |_, state, x| {
        x.extend([state.mu, log(state.tau)]);
        x.extend(state.theta.iter().map(|theta| (theta - state.mu) / state.tau));
    },
    write: |_, x, state| {
        (state.mu, state.tau) = (x[0], exp(x[1]));
        state
            .theta
            .iter_mut()
            .zip(&x[2..])
            .for_each(|(theta, eta)| *theta = state.mu + state.tau * eta);
    },
    log_density: |model, x, mut gradient| {
        let (tau, mut sums) = (exp(x[1]), [0.0; 3]);
        for (j, eta) in x[2..].iter().enumerate() {
            let error = model.y[j] - x[0] - tau * eta;
            let pull = model.precisions[j] * error;
            sums = [sums[0] + pull, sums[1] + pull * tau * eta, sums[2] + pull * error + eta * eta];
            gradient.iter_mut().for_each(|slopes| slopes[2 + j] = pull * tau - eta);
        }
        gradient
            .into_iter()
            .for_each(|slopes| slopes[..2].copy_from_slice(&[sums[0], sums[1] + 1.0]));
        x[1] - sums[2] / 2.0
    },
    ..CENTRED
};

#[test]
fn the_gradients_are_the_slopes() {
    let settings = Default::default();
    for form in [CENTRED, NON_CENTRED] {
        crate::engine::kernels::tests::assert_sound(
            &form,
            &(super::lab().data_sets[0].load)(&settings),
            &settings,
        );
    }
}
