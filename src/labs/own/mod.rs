//! "Your model": a lab made at run time from BUGS code.

mod compiler;
pub mod data_file;
pub mod examples;
pub mod files;
mod knobs;
pub mod link;
mod summary;

#[cfg(target_arch = "wasm32")]
pub use compiler::install;

use crate::{
    engine::{Engine, Formula, Idea, Judged, Lab, Origin, PlaneText, Recipe, StepText, texts},
    language::{
        description::{Description, SamplerNote, StepNote},
        fault::{Fault, Part},
        source::Source,
    },
};
use std::sync::Arc;

pub const ID: &str = "model";

/// A model's texts, and what the compiler found in them.
pub struct Typed {
    pub source: Source,
    pub description: Description,
}

/// A lab, beside the model that it was made from.
#[derive(Clone)]
pub struct Made {
    pub lab: Arc<Lab>,
    pub typed: Arc<Typed>,
}

impl Made {
    /// The page cannot compile. It asks a worker, and goes on with [`Made::from_description`].
    pub fn compile(source: Source) -> Result<Self, Fault> {
        let compiler = compiler::installed()
            .ok_or_else(|| Fault::of(Part::Model, "The model has not been compiled."))?;
        let (description, cache) = (compiler.describe)(&source)?;
        Ok(Self::new(Typed { source, description }, cache))
    }

    pub fn from_description(source: Source, description: Description) -> Self {
        Self::new(Typed { source, description }, compiler::Cache::default())
    }

    fn new(typed: Typed, cache: compiler::Cache) -> Self {
        let typed = Arc::new(typed);
        Self { lab: Arc::new(lab(typed.clone(), cache)), typed }
    }
}

pub fn origin(source: &Source) -> Origin {
    Origin { maker: ID.into(), texts: source.fields().map(String::clone).into() }
}

pub(super) fn of_origin(origin: &Origin) -> Result<Arc<Lab>, String> {
    let source = Source::from_fields(&origin.texts).ok_or("its texts are not those of a model")?;
    match Made::compile(source.clone()) {
        Ok(made) => Ok(made.lab),
        Err(fault) => Err(source.explain(&fault)),
    }
}

fn lab(typed: Arc<Typed>, cache: compiler::Cache) -> Lab {
    let Typed { source, description } = &*typed;
    let has_forms = description.has_forms();
    let example = examples::of(source);
    let general_step = |sampler: &SamplerNote| {
        Some(StepText { id: sampler.id.clone().into(), ..sampler.kernel?.step_text() })
    };
    let general_steps = description.samplers.iter().filter_map(general_step);
    // With no layer the Gibbs samplers are all one.
    let gibbs = description.samplers.iter().filter(|sampler| sampler.kernel.is_none());
    let line_up =
        texts(gibbs.take(if has_forms { usize::MAX } else { 1 }).map(|sampler| sampler.id.clone()));
    let steps = Vec::from_iter(description.steps.iter().map(step_text).chain(general_steps));
    let planes = Vec::from_iter(description.planes.iter().map(plane_text));
    let jags_code = match &description.non_centred {
        Some(code) => Ok(code.clone().into()),
        None => Err("this model has no layer to non-centre".into()),
    };
    let mut remarks = Vec::new();
    if description.layers.is_empty() {
        remarks.push("This model has no layer to non-centre, so it runs as written.".into());
    }
    let model = typed.clone();
    Lab {
        origin: origin(source),
        in_link: link::texts_in_link(source),
        id: ID.into(),
        name: example
            .map_or("Your model".into(), |example| format!("Your model: {}", example.name).into()),
        idea: Idea::Interweaving,
        headline: if has_forms {
            "To centre or not to centre?"
        } else {
            "Your model’s Gibbs sampler"
        }
        .into(),
        question: "Which form of your model mixes best?".into(),
        invitation: "Change the model or its data, and it runs as you type.".into(),
        source: example.map_or("", |example| example.credit).into(),
        knobs: description.constants.iter().map(knobs::of_constant).collect(),
        reference: line_up[line_up.len() - 1].clone(),
        line_up,
        samplers: description.samplers.iter().map(recipe).collect(),
        shown: description.shown.clone().into(),
        analyses: vec![&summary::SUMMARY],
        jags_code: Some(jags_code),
        judged: Judged::ByAgreement,
        is_vetted: false,
        has_derived_steps: true,
        remarks,
        pilot_draws: 5_000,
        has_own_starts: false,
        ..Lab::new(Engine::building(steps, planes, move |setup| {
            compiler::build(&model, &cache, setup)
        }))
    }
}

fn recipe(sampler: &SamplerNote) -> Recipe {
    let SamplerNote { id, name, series, gist, steps, .. } = sampler.clone();
    Recipe::new(id, name, series, steps).gist(gist)
}

fn step_text(step: &StepNote) -> StepText {
    StepText {
        id: step.id.clone().into(),
        name: step.name.clone().into(),
        label: step.label.clone().into(),
        holds: Formula::words(&format!("holds {} fixed", step.held)),
        formula: Vec::new(),
        note: format!("({})", step.method).into(),
        imputes: false,
        is_general: false,
        knobs: Vec::new(),
    }
}

fn plane_text(labels: &[String; 2]) -> PlaneText {
    let coordinates = labels.each_ref().map(|label| label.replace(',', ";"));
    PlaneText {
        id: coordinates.join(",").into(),
        name: labels.join(" and ").into(),
        coordinates: coordinates.map(Into::into),
        labels: labels.clone().map(Into::into),
    }
}
