//! A model, ready to run.

use super::{
    algebra::Store,
    build, describe,
    description::Description,
    fault::Fault,
    graph::{Model, Standing},
    inits,
    limits::MOST_TERMS,
    mistake::Mistake,
    monitors::{self, Monitors},
    planes::{self, Plane},
    program::{Layout, Reading, Writer},
    rewrites::layers::{Layer, Layers},
    sampler::{
        Coordinates, Priors, Smooth, Starter, Step,
        plan::Plan,
        recipes::{self, Recipe, Sweep},
    },
    source::{Source, items},
    syntax,
    values::{Array, Data},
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
    pub(super) width_count: usize,
    pub(super) generals: Vec<GeneralStep>,
    pub(super) predictions: Priors,
    pub(super) starter: Starter,
    pub(super) monitors: Monitors,
    pub(super) planes: Vec<Plane>,
    /// Each layer's z.
    pub(super) standardised: Vec<Reading>,
    pub(super) layout: Layout,
    pub(super) store: Store,
    /// What compiling counted towards its limits.
    #[cfg(test)]
    pub(super) work: usize,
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
        let mut values = Data::read(&source.data, source.order()?, Some(&tree))?;
        let data = with_constants(values.arrays().cloned().collect(), &request.constants);
        let model = build::model(&tree, &data, &request.unfolded)?;
        let mut warnings = warnings::of(&tree, &model, &data);
        warnings.extend(values.warnings());
        let given = inits::read(source, &model, &mut values.filled, &mut warnings)?;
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
        let parts = describe::Parts {
            text: &source.model,
            tree: &tree,
            model: &model,
            layers: &layers,
            recipes,
            plan: &plan,
        };
        let description = parts.describe(&data, &watched, &axes, warnings, values.filled);

        // From the plan to programs.
        let mut writer = Writer::new(&model.terms, model.unknown_count());
        let mut width_count = 0;
        let step_ids = plan.step_ids(&model);
        let interwoven = plan.interwoven();
        let steps = plan
            .steps
            .into_iter()
            .map(|step| Step::write(step, &mut writer, &mut width_count))
            .collect();
        let general = |(id, kernel, coordinates): (String, Kernel, Result<Coordinates, String>)| {
            let smooth = coordinates
                .map(|coordinates| Smooth::write_programs(&coordinates, &mut writer).into());
            GeneralStep { id, kernel, smooth }
        };
        let generals = coordinates.into_iter().map(general).collect();
        let predictions =
            Priors::write(&model, model.graph.with_standing(Standing::Predicted), &mut writer);
        let mut starter = Starter::write(&model, given, &mut writer);
        let monitors = Monitors::write(&model, &watched, &mut writer);
        let planes = axes.into_iter().map(|axes| Plane::write(axes, &mut writer)).collect();
        let standardised =
            layers.iter().map(|layer| standardised(&model, layer, &mut writer)).collect();
        let layout = writer.layout;
        check_size(&model, layout.size)?;
        starter.check(&model, &tree.model, &mut layout.machine())?;

        Ok(Self {
            description,
            steps,
            step_ids,
            interwoven,
            width_count,
            generals,
            predictions,
            starter,
            monitors,
            planes,
            standardised,
            layout,
            #[cfg(test)]
            work: model.terms.work(),
            store: model.terms.into_store(),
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
