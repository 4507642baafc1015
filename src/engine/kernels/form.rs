//! Offers kernels as steps of a built-in lab.

use super::{General, Kernel, Mixed, SmoothScan};
use crate::{
    engine::{Lab, Model, Recipe, StepText, model::ModelScan},
    plot::figure::Series,
    random::{self, Stream},
};

/// A model's posterior as a smooth density on ℝᵈ.
pub struct Form<M: Model> {
    /// Appends a state's point.
    pub read: fn(&M, &M::State, &mut Vec<f64>),
    /// Sets what [`Model::record`] reads.
    pub write: fn(&M, &[f64], &mut M::State),
    /// A [`super::Target`], with any Jacobian in it.
    pub log_density: fn(&M, &[f64], Option<&mut [f64]>) -> f64,
    /// Draws what the density has integrated out. It is called only when a plane or another step
    /// needs that, so a kernel's speed does not pay for it.
    pub complete: fn(&M, &mut M::State, &mut Stream),
    /// Whether each coordinate's scale is estimated in warm-up, or left at 1.
    pub fits_scales: bool,
}

impl<M: Model> SmoothScan for ModelScan<M> {
    type Form = &'static Form<M>;

    fn dimension(&self, form: &Self::Form) -> usize {
        let mut x = Vec::new();
        self.read(
            form,
            &self.model.start([0.0; 2], &mut random::stream(0, "dimension", 0)),
            &mut x,
        );
        x.len()
    }

    fn read(&self, form: &Self::Form, state: &M::State, x: &mut Vec<f64>) {
        (form.read)(&self.model, state, x);
    }

    fn write(&self, form: &Self::Form, x: &[f64], state: &mut M::State) {
        (form.write)(&self.model, x, state);
    }

    fn log_density(
        &self,
        form: &Self::Form,
        _: &M::State,
        x: &[f64],
        gradient: Option<&mut [f64]>,
    ) -> f64 {
        (form.log_density)(&self.model, x, gradient)
    }

    fn complete(&self, form: &Self::Form, state: &mut M::State, rng: &mut Stream) {
        (form.complete)(&self.model, state, rng);
    }

    fn moves_forms(&self, _step: usize) -> bool {
        true
    }
}

/// A kernel on a form: one step, and the sampler that takes only it.
pub struct Offer<M: Model> {
    kernel: Kernel,
    form: &'static Form<M>,
    recipe: Recipe,
}

impl<M: Model> Form<M> {
    pub fn offer(&'static self, kernel: Kernel) -> Offer<M> {
        Offer { kernel, form: self, recipe: kernel.recipe() }
    }

    pub fn usual_offers(&'static self) -> [Offer<M>; 4] {
        [Kernel::Metropolis, Kernel::Slice, Kernel::Hmc, Kernel::Nuts]
            .map(|kernel| self.offer(kernel))
    }
}

impl<M: Model> Offer<M> {
    pub fn called(
        self,
        id: &'static str,
        name: &'static str,
        series: Series,
        gist: &'static str,
    ) -> Self {
        Self { recipe: Recipe::new(id, name, series, [id]).gist(gist), ..self }
    }
}

impl Lab {
    pub fn offering<M: Model>(mut self, offers: impl IntoIterator<Item = Offer<M>>) -> Self {
        let (mut texts, mut generals) = (Vec::new(), Vec::new());
        for Offer { kernel, form, recipe } in offers {
            texts.push(StepText {
                id: recipe.id.clone(),
                label: recipe.name.clone(),
                ..kernel.step_text()
            });
            generals.push(General {
                id: recipe.id.clone(),
                kernel,
                form,
                fits_scales: form.fits_scales,
            });
            self.samplers.push(recipe);
        }
        Self {
            engine: self.engine.extended(texts, move |setup| {
                Ok(Mixed::new(ModelScan::<M>::new(setup)?, setup, &generals))
            }),
            ..self
        }
    }
}
