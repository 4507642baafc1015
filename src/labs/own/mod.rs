//! "Your model": a lab made at run time from BUGS code.

mod compiler;
pub mod examples;
mod knobs;
mod recipes;
mod summary;

#[cfg(target_arch = "wasm32")]
pub use compiler::install;
pub use recipes::recipes;

use crate::{
    engine::{Engine, Formula, Idea, Lab, Origin, PlaneText, StepText},
    language::{
        description::{Description, GENERAL, StepNote},
        fault::{Fault, Part},
        source::Source,
    },
};
use std::sync::{Arc, Mutex, PoisonError};

pub const ID: &str = "model";
/// Labs are kept for the history and for the workers' next jobs. Each may hold a large graph.
const MOST_KEPT: usize = 2;

pub struct Typed {
    pub source: Source,
    pub description: Description,
}

static LATEST: Mutex<Vec<Arc<Lab>>> = Mutex::new(Vec::new());

/// The model that a lab was made from, if any.
pub fn typed(lab: &Lab) -> Option<&Typed> {
    lab.made_from.as_ref()?.downcast_ref()
}

fn recall(is_wanted: impl Fn(&Lab) -> bool) -> Option<Arc<Lab>> {
    LATEST.lock().unwrap_or_else(PoisonError::into_inner).iter().find(|lab| is_wanted(lab)).cloned()
}

/// Compiles the model, unless that has just been done. The page cannot, and asks a worker first.
pub fn lab(source: &Source) -> Result<Arc<Lab>, Fault> {
    if let Some(lab) = recall(|lab| typed(lab).is_some_and(|own| own.source == *source)) {
        return Ok(lab);
    }
    let compiler = compiler::installed()
        .ok_or_else(|| Fault::of(Part::Model, "The model has not been compiled."))?;
    let (description, cache) = (compiler.describe)(source)?;
    Ok(remember(source, description, cache))
}

pub fn of_origin(origin: &Origin) -> Result<Arc<Lab>, String> {
    recall(|lab| lab.origin == *origin)
        .map_or_else(|| lab(&Source::unpack(&origin.text)).map_err(|fault| fault.message), Ok)
}

/// The lab of a model that has been compiled elsewhere.
pub fn adopt(source: &Source, description: Description) -> Arc<Lab> {
    remember(source, description, compiler::Cache::default())
}

fn remember(source: &Source, description: Description, cache: compiler::Cache) -> Arc<Lab> {
    let lab = Arc::new(make(Arc::new(Typed { source: source.clone(), description }), cache));
    let mut latest = LATEST.lock().unwrap_or_else(PoisonError::into_inner);
    latest.insert(0, lab.clone());
    latest.truncate(MOST_KEPT);
    lab
}

fn make(typed: Arc<Typed>, cache: compiler::Cache) -> Lab {
    let Typed { source, description } = &*typed;
    let (has_forms, example) = (description.has_forms(), examples::of(source));
    let general_steps =
        GENERAL.map(|(id, kernel, _)| StepText { id: id.into(), ..kernel.step_text() });
    let samplers = recipes(description);
    // With no layer the three are one sampler.
    let line_up = Vec::from_iter(
        samplers.iter().take(if has_forms { 3 } else { 1 }).map(|own| own.id.clone()),
    );
    let steps = Vec::from_iter(description.steps.iter().map(step_text).chain(general_steps));
    let planes = Vec::from_iter(description.planes.iter().map(plane_text));
    let own = typed.clone();
    Lab {
        origin: Origin { maker: ID.into(), text: source.pack().into() },
        id: ID.into(),
        name: example.map_or("Your model".into(), |own| format!("Your model: {}", own.name).into()),
        idea: Idea::Interweaving,
        headline: if has_forms {
            "To centre or not to centre?"
        } else {
            "Your model’s Gibbs sampler"
        }
        .into(),
        question: "Which form of your model mixes best?".into(),
        invitation: "Change the model or its data, and it runs as you type.".into(),
        source: example.map_or("", |own| own.credit).into(),
        knobs: description.constants.iter().map(knobs::of_constant).collect(),
        reference: line_up[line_up.len() - 1].clone(),
        line_up,
        samplers,
        shown: description.shown.clone().into(),
        analyses: vec![&summary::SUMMARY],
        pilot_draws: 5_000,
        has_own_starts: false,
        made_from: Some(typed.clone()),
        ..Lab::new(Engine::building(steps, planes, move |setup| {
            compiler::build(&own, &cache, setup)
        }))
    }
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
