//! The posterior of β, with the scores integrated out.

use super::{model::Robit, steps};
use crate::{engine::kernels::Form, families::binary::link::Link};

pub const FORM: Form<Robit> = Form {
    read: |_, state, x| x.extend(&state.beta),
    write: |_, x, state| state.beta.copy_from_slice(x),
    log_density: |model, beta, gradient| {
        Link { nu: model.nu }.log_posterior(
            &model.data.design,
            model.data.prior_precision,
            beta,
            &mut model.room.borrow_mut(),
            gradient,
        )
    },
    complete: steps::IMPUTE.run,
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
