//! The posterior of logit θ, with the labels summed out.

use super::model::{Mixture, draw_uniforms, impute};
use crate::{engine::kernels::Form, math::beta};

pub const FORM: Form<Mixture> = Form {
    read: |_, state, x| x.push(beta::logit(state.theta)),
    write: |_, x, state| state.theta = beta::log_sides(x[0])[0].exp().min(1.0 - f64::EPSILON),
    log_density: |model, x, gradient| {
        let [log_theta, log_rest] = beta::log_sides(x[0]);
        let (theta, rest) = (log_theta.exp(), log_rest.exp());
        gradient.into_iter().for_each(|slope| {
            slope[0] = theta * rest * model.scores(theta).sum::<f64>() + rest - theta
        });
        model.log_likelihood(theta) + log_theta + log_rest
    },
    complete: |model, state, rng| {
        impute(model, state, rng);
        draw_uniforms(model, state, rng);
    },
    fits_scales: true,
};

#[test]
fn the_gradient_is_the_slope() {
    let settings = Default::default();
    crate::engine::kernels::tests::assert_sound(
        &FORM,
        &(super::lab().data_sets[0].load)(&settings),
        &settings,
    );
}
