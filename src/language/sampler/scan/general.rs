//! A compiled model under a general kernel, such as NUTS.

use super::{GibbsScan, State, Turn};
use crate::{
    engine::{
        Refusal, Setup,
        kernels::{General, Mixed, SmoothScan},
    },
    language::{compiled::Compiled, sampler::Smooth},
    random::Stream,
};
use std::sync::Arc;

pub fn with_general_steps(
    model: Arc<Compiled>,
    setup: &Setup,
) -> Result<Mixed<GibbsScan>, Refusal> {
    let mut generals = Vec::new();
    for general in model.generals.iter().filter(|general| setup.takes(&general.id)) {
        let name = general.kernel.recipe().name;
        let refusal =
            |why| format!("{name} needs a density that is continuous in every unknown, and {why}");
        let form = general.smooth.clone().map_err(refusal)?;
        generals.push(General {
            id: general.id.clone().into(),
            kernel: general.kernel,
            form,
            fits_scales: true,
        });
    }
    Ok(Mixed::new(GibbsScan::new(model, setup)?, setup, &generals))
}

impl SmoothScan for GibbsScan {
    type Form = Arc<Smooth>;

    fn dimension(&self, form: &Self::Form) -> usize {
        form.dimension
    }

    fn read(&self, form: &Self::Form, state: &State, x: &mut Vec<f64>) {
        self.reading(state, |workspace| form.read(&mut workspace.machine, x));
    }

    fn write(&self, form: &Self::Form, x: &[f64], state: &mut State) {
        let machine = &mut self.workspace.borrow_mut().machine;
        machine.load(&state.unknowns);
        form.write(x, machine);
        state.unknowns.copy_from_slice(machine.state());
    }

    fn log_density(
        &self,
        form: &Self::Form,
        state: &State,
        x: &[f64],
        gradient: Option<&mut [f64]>,
    ) -> f64 {
        self.reading(state, |workspace| {
            form.log_density(x, gradient, &mut workspace.machine, &mut workspace.slopes)
        })
    }

    /// Labels that are summed out have a step of their own.
    fn complete(&self, _: &Self::Form, _: &mut State, _: &mut Stream) {}

    fn moves_forms(&self, step: usize) -> bool {
        let Turn::Step(index) = self.turns[step] else { return false };
        let is_summed = |variable| {
            self.model.generals.iter().all(|general| general.reliance.left_out.contains(variable))
        };
        let variables = &self.model.steps[index].variables;
        variables.is_empty() || !variables.iter().all(is_summed)
    }
}
