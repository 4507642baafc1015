//! The posterior of (μ, log σ²), with the weights integrated out.

use super::{model::StudentT, steps};
use crate::engine::kernels::Form;

pub const FORM: Form<StudentT> = Form {
    read: |_, state, x| x.extend([state.mu, state.sigma2.ln()]),
    write: |_, x, state| (state.mu, state.sigma2) = (x[0], x[1].exp()),
    log_density: |StudentT { sample, .. }, x, gradient| {
        if let Some(gradient) = gradient {
            let (precision, mut pull, mut fit) = ((-x[1]).exp(), 0.0, 0.0);
            for residual in sample.y.iter().map(|y| y - x[0]) {
                let weighted =
                    sample.weight(residual * residual * precision) * residual * precision;
                (pull, fit) = (pull + weighted, fit + weighted * residual);
            }
            gradient.copy_from_slice(&[pull, (fit - sample.n()) / 2.0]);
        }
        sample.log_likelihood(x[0], x[1])
    },
    complete: steps::impute,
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
