//! A model, ready to run.

use super::{
    build, describe,
    description::Description,
    fault::{Fault, Part},
    graph::{Model, Standing},
    inits,
    limits::MOST_TERMS,
    mistake::Mistake,
    monitors::{self, Monitors},
    page::Page,
    planes::{self, Plane},
    program::{Layout, Reading, Writer},
    rewrites::layers::{Layer, Layers},
    sampler::{
        Coordinates, Gauge, Origin, Priors, Smooth, Stages, Step, Tuning,
        plan::Plan,
        recipes::{self, Recipe, Sweep},
    },
    source::{Source, items},
    syntax,
    values::{self, Array, Data},
    warnings,
};
use crate::engine::kernels::Kernel;
use std::sync::Arc;

/// A larger layer's z is read at this many of its nodes, evenly spaced.
const MOST_STANDARDISED: usize = 200;

/// What a model is compiled for, besides its source.
#[derive(Clone, Default, PartialEq)]
pub struct Request {
    /// Scalars of the data, with other values.
    pub constants: Vec<(String, f64)>,
    /// The ids of the general steps that are to be run. Each needs a density of its own.
    pub general_steps: Vec<String>,
    /// Variables that the data leave out, to be taken as observed at whatever values the state has
    /// for them. One compilation then serves many data sets.
    pub unfolded: Vec<String>,
}

pub struct Compiled {
    pub description: Description,
    pub(super) steps: Vec<Step>,
    pub(super) step_ids: Vec<String>,
    /// Every step, in an order in which to take them all.
    pub(super) interwoven: Vec<usize>,
    pub(super) untuned: Tuning,
    pub(super) generals: Vec<GeneralStep>,
    pub(super) predictions: Priors,
    /// Chains take them in turn.
    pub(super) origins: Vec<Origin>,
    pub(super) gauge: Gauge,
    pub(super) monitors: Monitors,
    pub(super) planes: Vec<Plane>,
    /// Each layer's z.
    pub(super) standardised: Vec<Reading>,
    pub(super) layout: Layout,
    /// What compiling counted towards its limits.
    #[cfg(test)]
    pub(super) work: usize,
    #[cfg(test)]
    pub(super) term_count: usize,
}

pub(super) struct GeneralStep {
    pub id: String,
    pub kernel: Kernel,
    /// Or why the model has none.
    pub smooth: Result<Arc<Smooth>, String>,
}

impl Compiled {
    pub fn new(source: &Source, request: &Request) -> Result<Self, Fault> {
        Self::with_recipes(source, request, &recipes::usual())
    }

    pub(super) fn with_recipes(
        source: &Source,
        request: &Request,
        recipes: &[Recipe],
    ) -> Result<Self, Fault> {
        // From the texts to a graph.
        let tree = syntax::parse(&source.model)?;
        let order = source.order()?;
        let apart = Data::read(&source.data, order, Some(&tree))?;
        let page = Page::read(source, &tree)?;
        let data = with_constants(page.arrays_with(&apart)?, &request.constants);
        let model = build::model(&tree, &data, &request.unfolded)?;
        let mut warnings = warnings::of(&tree, &model, &data);
        warnings.extend(apart.warnings().chain(page.data.warnings()).chain(page.warnings));
        let (part, inits) = match values::read(&source.inits, Part::Inits, order, Some(&tree))? {
            inits if inits.sets.is_empty() => (Part::Model, page.inits),
            inits => (Part::Inits, inits),
        };
        let given = inits::check(&inits.sets, source, part, &model, &mut warnings)?;
        let filled = apart.filled.or(page.data.filled).or(inits.filled);
        let watched = monitors::choose(&source.monitor, &tree, &model, &mut warnings)?;

        // From the graph to a plan.
        let layers = Layers::find(&model, &items(&source.plain));
        let axes = planes::choose(&source.axes, &model, &layers, &mut warnings);
        let plan = Plan::new(&model, &layers, recipes);
        let mut coordinates = Vec::new();
        for Recipe { card, sweep } in recipes
            .iter()
            .filter(|recipe| request.general_steps.iter().any(|id| *id == recipe.card.id))
        {
            if let Sweep::General { kernel, form } = *sweep {
                coordinates.push((
                    card.id.to_string(),
                    kernel,
                    Coordinates::of(&model, form(&model, &layers)),
                ));
            }
        }
        check_size(&model, 0)?;
        let parts =
            describe::Parts { tree: &tree, model: &model, layers: &layers, recipes, plan: &plan };
        let description = parts.describe(&data, &watched, &axes, warnings, filled);

        // From the plan to programs.
        let mut writer = Writer::new(&model.terms, model.unknown_count());
        let mut untuned = Tuning::default();
        let step_ids = plan.step_ids(&model);
        let interwoven = plan.interwoven();
        let stages = Stages::new(&model);
        let mut steps = Vec::new();
        for step in plan.steps {
            let stage = stages.of(&step);
            steps.push(Step::write(step, stage, &mut writer, &mut untuned));
        }
        let general = |(id, kernel, coordinates): (String, Kernel, Result<Coordinates, String>)| {
            let smooth = coordinates
                .map(|coordinates| Smooth::write_programs(&coordinates, &mut writer).into());
            GeneralStep { id, kernel, smooth }
        };
        let generals = coordinates.into_iter().map(general).collect();
        let predictions =
            Priors::write(&model, model.graph.with_standing(Standing::Predicted), &mut writer);
        let gauge = Gauge::write(&model, &mut writer);
        let monitors = Monitors::write(&watched, &mut writer);
        let planes = axes.into_iter().map(|axes| Plane::write(axes, &mut writer)).collect();
        let standardised =
            layers.iter().map(|layer| standardised(&model, layer, &mut writer)).collect();
        let layout = writer.layout;
        check_size(&model, layout.size)?;
        let origins = Origin::all(&model, &tree.model, given)?;

        Ok(Self {
            description,
            steps,
            step_ids,
            interwoven,
            untuned,
            generals,
            predictions,
            origins,
            gauge,
            monitors,
            planes,
            standardised,
            layout,
            #[cfg(test)]
            work: model.terms.work(),
            #[cfg(test)]
            term_count: model.terms.store().len(),
        })
    }
}

fn check_size(model: &Model, memory: usize) -> Result<(), Fault> {
    // Four numbers take about the memory of a term.
    if model.terms.is_full() || memory / 4 > MOST_TERMS {
        Err(Mistake::TooTangled.of_model())
    } else {
        Ok(())
    }
}

fn standardised(model: &Model, layer: &Layer, writer: &mut Writer) -> Reading {
    let z_at = |&place: &u32| {
        let node = model.graph.node_at(place);
        model.terms.take(
            layer.form.standardised(model.graph.plate(node).point(&model.terms)).term,
            &[node.row],
        )
    };
    let spaced = layer.places.iter().step_by(layer.places.len().div_ceil(MOST_STANDARDISED));
    writer.reading(&Vec::from_iter(spaced.map(z_at)))
}

fn with_constants(mut data: Vec<Array>, constants: &[(String, f64)]) -> Vec<Array> {
    for (name, value) in constants {
        for array in data.iter_mut().filter(|array| array.name == *name) {
            array.numbers.fill(*value);
        }
    }
    data
}
