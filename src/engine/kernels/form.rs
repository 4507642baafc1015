//! Offers kernels as steps of a built-in lab.

use super::{Kernel, mixed::Mixed};
use crate::{
    engine::{Lab, Model, Recipe, StepText},
    plot::figure::Series,
    random::Stream,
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
        let (mut texts, mut kernels) = (Vec::new(), Vec::new());
        for Offer { kernel, form, recipe } in offers {
            texts.push(StepText {
                id: recipe.id.clone(),
                label: recipe.name.clone(),
                ..kernel.step_text()
            });
            kernels.push((recipe.id.clone(), kernel, form));
            self.samplers.push(recipe);
        }
        Self {
            engine: self.engine.extended(texts, move |setup| Mixed::new(setup, &kernels)),
            ..self
        }
    }
}
