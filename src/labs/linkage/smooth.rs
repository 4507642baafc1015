//! The posterior of logit θ, with the split summed out.

use super::model::{IMPUTE, Linkage};
use crate::{engine::kernels::Form, math::beta};

pub const FORM: Form<Linkage> = Form {
    read: |_, state, x| x.push(beta::logit(state[0])),
    write: |_, x, state| state[0] = beta::log_sides(x[0])[0].exp().min(1.0 - f64::EPSILON),
    log_density: |model, x, gradient| {
        // The Jacobian adds 1 to both powers.
        let ([log_theta, log_rest], [a, b]) = (beta::log_sides(x[0]), model.shape(0.0));
        let (theta, rest) = (log_theta.exp(), log_rest.exp());
        gradient.into_iter().for_each(|slope| {
            slope[0] = model.y[0] * theta * rest / (2.0 + theta) + a * rest - b * theta
        });
        model.y[0] * (2.0 + theta).ln() + a * log_theta + b * log_rest
    },
    complete: IMPUTE.run,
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
