//! The samplers of a typed model, each as a list of its steps.

use crate::{
    engine::Recipe,
    language::description::{Description, FORWARD, GENERAL, StepNote},
    plot::figure::Series,
};

/// The three forms of its Gibbs sampler, and then the general kernels.
pub fn recipes(description: &Description) -> Vec<Recipe> {
    let steps = |takes: fn(&StepNote) -> bool| {
        description.steps.iter().filter(move |step| takes(step)).map(|step| step.id.clone())
    };
    let forms = [
        Recipe::new("as-written", "As written", Series::GREY, steps(|step| step.is_as_written))
            .gist("Draws each node given the rest."),
        Recipe::new("non-centred", "Non-centred", Series::BLUE, steps(|step| step.is_non_centred))
            .gist("Holds z, so the layer moves too."),
        Recipe::new("asis", "Interwoven", Series::GREEN, steps(|_| true))
            .gist("Draws each parent both ways."),
    ];
    let general = GENERAL.map(|(id, kernel, is_standardised)| {
        let steps = [id.to_owned()].into_iter().chain(steps(|step| step.id == FORWARD));
        let Recipe { name, series, gist, .. } = kernel.recipe();
        match is_standardised {
            true => {
                Recipe::new(id, "NUTS, non-centred", Series::PURPLE, steps).gist("Glides along z.")
            }
            false => Recipe::new(id, name, series, steps).gist(gist),
        }
    });
    forms.into_iter().chain(general).collect()
}
