//! "Your model": a lab made at run time from BUGS code.

mod compiler;
pub mod data_file;
mod drift;
pub mod examples;
pub mod files;
mod geweke;
mod knobs;
pub mod link;

#[cfg(target_arch = "wasm32")]
pub use compiler::install;

use crate::{
    engine::{
        Engine, Formula, Idea, Judged, Knob, Lab, Origin, PlaneText, Recipe, Settings, StepText,
        texts,
    },
    families::{student::ALPHA, working_prior},
    language::{
        description::{Description, JagsCode, SamplerNote, StepKind, StepNote},
        fault::{Fault, Part},
        inspect::Inspector,
        source::Source,
    },
};
use std::sync::Arc;

pub const ID: &str = "model";
pub const ONLY_ONE_FORM: &str =
    "This model has no layer, missing data or labels to work with, so it runs as written.";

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

/// The model of a typed lab, with its constants where the sliders have them.
pub fn inspect(lab: &Lab, settings: &Settings) -> Result<Inspector, String> {
    let source = Source::from_fields(&lab.origin.texts).ok_or("This lab is no typed model.")?;
    let moved = |knob: &Knob| Some((knob.label.to_string(), settings.given(knob)?));
    let constants = Vec::from_iter(lab.knobs.iter().filter_map(moved));
    Inspector::new(&source, &constants).map_err(|fault| source.explain(&fault))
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
    let example = examples::of(source);
    let general_step = |sampler: &SamplerNote| {
        Some(StepText { id: sampler.id.clone().into(), ..sampler.kernel?.step_text() })
    };
    let general_steps = description.samplers.iter().filter_map(general_step);
    let steps = description.steps.iter().map(|step| step_text(step, description));
    let steps = Vec::from_iter(steps.chain(general_steps));
    let planes =
        Vec::from_iter((0..description.planes.len()).map(|plane| plane_text(description, plane)));
    let jags_code = |code: &JagsCode| [code.form.clone().into(), code.text.clone().into()];
    let mut remarks = Vec::new();
    if description.has_only_one_form() {
        remarks.push(ONLY_ONE_FORM.into());
    }
    let mut analyses = Vec::new();
    if description.steps.iter().any(|step| step.kind == StepKind::Rescales) {
        analyses.push(&drift::ANALYSIS);
    }
    analyses.push(&geweke::ANALYSIS);
    let model = typed.clone();
    Lab {
        origin: origin(source),
        in_link: link::texts_in_link(source),
        id: ID.into(),
        name: example
            .map_or("Your model".into(), |example| format!("Your model: {}", example.name).into()),
        idea: Idea::Interweaving,
        headline: headline(description).into(),
        question: "Which form of your model mixes best?".into(),
        invitation: "Change the model or its data, and it runs as you type.".into(),
        source: example.map_or("", |example| example.credit).into(),
        knobs: description.constants.iter().map(knobs::of_constant).collect(),
        reference: description.reference.clone().into(),
        line_up: texts(description.line_up.clone()),
        samplers: description.samplers.iter().map(recipe).collect(),
        shown: description.shown.clone().into(),
        analyses,
        jags_codes: Some(description.jags_codes.iter().map(jags_code).collect()),
        judged: Judged::ByAgreement,
        is_users: true,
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

fn headline(description: &Description) -> &'static str {
    if description.has_forms() {
        "To centre or not to centre?"
    } else if description.has_only_one_form() {
        "Your model’s Gibbs sampler"
    } else {
        "Which sampler mixes best?"
    }
}

fn recipe(sampler: &SamplerNote) -> Recipe {
    let SamplerNote { id, name, series, gist, steps, misfit, remarks, .. } = sampler.clone();
    Recipe {
        misfit: misfit.map(Into::into),
        remarks: texts(remarks),
        ..Recipe::new(id, name, series, steps).gist(gist)
    }
}

fn step_text(step: &StepNote, description: &Description) -> StepText {
    let knobs = match step.kind {
        StepKind::TakesAlpha => &[ALPHA],
        StepKind::Rescales => working_prior::KNOBS,
        StepKind::Draws | StepKind::Imputes => &[],
    };
    StepText {
        id: step.id.clone().into(),
        name: step.name.clone().into(),
        label: step.label.clone().into(),
        holds: Formula::words(&step.holds),
        formula: step.lines.iter().map(|line| Formula::words(line)).collect(),
        note: format!("({})", step.method).into(),
        imputes: step.kind == StepKind::Imputes,
        is_general: false,
        knobs: knobs.iter().map(|knob| knobs::of_sampler(knob, description)).collect(),
    }
}

fn plane_text(description: &Description, plane: usize) -> PlaneText {
    let coordinates = description.planes[plane].each_ref().map(|label| label.replace(',', ";"));
    let [across, up] = &description.plane_labels[plane];
    let (name, labels) = if description.missing_plane == Some(plane) {
        ("(θ, Ymis)".into(), [format!("θ: {across}"), format!("Ymis: {up}")])
    } else {
        (format!("{across} and {up}"), [across.clone(), up.clone()])
    };
    PlaneText {
        id: coordinates.join(",").into(),
        name: name.into(),
        coordinates: coordinates.map(Into::into),
        labels: labels.map(Into::into),
    }
}
