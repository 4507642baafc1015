//! A model, ready to run.

use super::{
    build, describe,
    description::Description,
    fault::{Fault, Part},
    graph::{Element, Model, Standing},
    inits,
    levels::{self, Levels},
    limits::{MOST_TERMS, SHARE_HERE},
    mistake::Mistake,
    monitors::{self, Monitors},
    page::Page,
    planes::{self, MissingPlane, Plane},
    program::{Layout, Reading, Writer},
    sampler::{
        Coordinates, Gauge, Origin, Priors, Reliance, Smooth, Stages, Step, Tuning, Working,
        plan::Plan,
        recipes::{self, Recipe, Sweep},
    },
    source::{Order, Source, items},
    spelling::Spelling,
    structures::{Basis, Version, Versions, layers::Layer, missing::Kind},
    syntax::{self, Tree},
    values::{self, Array, Data, Table, Values},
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
    /// Other observations, which take effect after any `data` block. Chains then start in haste.
    pub replaced: Vec<Replaced>,
}

#[derive(Clone, PartialEq)]
pub struct Replaced {
    pub variable: usize,
    /// NaN where missing.
    pub data: Vec<f64>,
}

/// A source that has been read, but for its initial values.
pub(super) struct Read {
    pub tree: Tree,
    pub data: Vec<Array>,
    /// If the data hold one.
    pub table: Option<Table>,
    warnings: Vec<Fault>,
    inits_on_page: Values,
    filled: Option<(Order, Vec<String>)>,
}

impl Read {
    pub fn new(source: &Source, constants: &[(String, f64)]) -> Result<Self, Fault> {
        let tree = syntax::parse(&source.model)?;
        let apart = Data::read(&source.data, source.order()?, Some(&tree))?;
        let page = Page::read(source, &tree)?;
        let data = with_constants(page.arrays_with(&apart)?, constants);
        let warnings = apart.warnings().chain(page.data.warnings()).chain(page.warnings).collect();
        Ok(Self {
            tree,
            data,
            table: apart.table,
            warnings,
            inits_on_page: page.inits,
            filled: apart.filled.or(page.data.filled),
        })
    }
}

pub struct Compiled {
    pub description: Description,
    pub(super) steps: Vec<Step>,
    pub(super) step_ids: Vec<String>,
    /// The steps that a start climbs with, in order.
    pub(super) interwoven: Vec<usize>,
    pub(super) untuned: Tuning,
    pub(super) working: Working,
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
    pub(super) is_hasty: bool,
    /// By place, if it is hasty.
    pub(super) elements: Vec<Element>,
    /// What compiling counted towards its limits.
    #[cfg(test)]
    pub(super) work: usize,
    #[cfg(test)]
    pub(super) term_count: usize,
}

pub(super) struct GeneralStep {
    pub id: String,
    pub kernel: Kernel,
    pub reliance: Reliance,
    /// Or why the model has none.
    pub smooth: Result<Arc<Smooth>, String>,
}

impl Compiled {
    pub fn new(source: &Source, request: &Request) -> Result<Self, Fault> {
        Self::with_recipes(source, request, &recipes::usual)
    }

    pub(super) fn with_recipes(
        source: &Source,
        request: &Request,
        recipes: &dyn Fn(Spelling) -> Vec<Recipe>,
    ) -> Result<Self, Fault> {
        // From the texts to a graph.
        let Read { tree, data, table, warnings: of_reading, inits_on_page, filled } =
            Read::new(source, &request.constants)?;
        let model = build::model(&tree, &data, request)?;
        let mut warnings = warnings::of(&tree, &model, &data);
        warnings.extend(of_reading);
        let is_hasty = !request.replaced.is_empty();
        let (part, inits) =
            match values::read(&source.inits, Part::Inits, source.order()?, Some(&tree))? {
                inits if inits.sets.is_empty() => (Part::Model, inits_on_page),
                inits => (Part::Inits, inits),
            };
        let sets = if is_hasty { &[][..] } else { &inits.sets };
        let given = inits::check(sets, source, part, &model, &mut warnings)?;
        let filled = filled.or(inits.filled);
        let watched = monitors::choose(&source.monitor, &tree, &model, &mut warnings)?;
        let levels = Levels::find(&tree, &model.variables, table.as_ref());
        // First, since the notes on how each column is coded would hide it.
        warnings.splice(0..0, levels.warnings.clone());

        // From the graph to a plan.
        let spelling = Spelling { tree: &tree, data: &data };
        let recipes = recipes(spelling);
        let mut versions = Versions::new(&model, &items(&source.plain), spelling);
        let plan = Plan::new(&mut versions, &recipes);
        let augmented = versions.on(Basis::Adding(&Kind::ALL));
        let layers = &versions.written.layers;
        let missing_plane = MissingPlane::of(&augmented);
        let augmented_parameter = missing_plane.as_ref().map(|plane| plane.parameter);
        let missing_axes = missing_plane.map(|plane| plane.axes);
        let axes = planes::choose(&source.axes, &model, layers, missing_axes, &mut warnings);
        let mut generals = Vec::new();
        for (Recipe { card, sweep, .. }, planned) in recipes.iter().zip(&plan.samplers) {
            if let Sweep::General { kernel, form } = *sweep
                && request.general_steps.iter().any(|id| *id == card.id)
            {
                let version = &*planned.version;
                let coordinates = Coordinates::of(&version.model, form(version)).map_err(|why| {
                    [vec![format!("{why}.")], versions.not_summed.clone()].concat().join(" ")
                });
                generals.push(PlannedGeneral {
                    id: card.id.to_string(),
                    kernel,
                    summed: version.summed.clone(),
                    coordinates,
                });
            }
        }
        let parts = describe::Parts {
            versions: &versions,
            recipes: &recipes,
            plan: &plan,
            watched: &watched,
            planes: &axes,
            levels: &levels,
            codings: levels::codings(table.as_ref()),
            augmented_parameter,
        };
        check_size(&model, 0)?;
        let description = parts.describe(warnings, filled);

        // From the plan to programs.
        let mut writer = Writer::new(&model.terms, model.unknown_count());
        let mut untuned = Tuning::default();
        let step_ids = plan.step_ids();
        let degrees =
            plan.steps.iter().filter_map(|step| Some(step.scale_move()?.degrees)).reduce(f64::min);
        let working = Working::new(&versions, plan.imputation, degrees, known_degrees(&augmented));
        let Plan { steps: planned_steps, interwoven, .. } = plan;
        let stages = Stages::new(&model);
        let mut steps = Vec::new();
        for step in planned_steps {
            let stage = stages.of(&step);
            steps.push(Step::write(step, stage, &mut writer, &mut untuned));
        }
        let generals = generals.into_iter().map(|general| general.write(&mut writer)).collect();
        let predictions =
            Priors::write(&model, model.graph.with_standing(Standing::Predicted), &mut writer);
        let gauge = Gauge::write(&model, &mut writer);
        let monitors = Monitors::write(&watched, &levels, &mut writer);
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
            working,
            generals,
            predictions,
            origins,
            gauge,
            monitors,
            planes,
            standardised,
            layout,
            is_hasty,
            elements: if is_hasty { model.elements() } else { Vec::new() },
            #[cfg(test)]
            work: model.terms.work(),
            #[cfg(test)]
            term_count: model.terms.store().len(),
        })
    }
}

struct PlannedGeneral {
    id: String,
    kernel: Kernel,
    summed: Vec<usize>,
    coordinates: Result<Coordinates, String>,
}

impl PlannedGeneral {
    fn write(self, writer: &mut Writer) -> GeneralStep {
        let Self { id, kernel, summed, coordinates } = self;
        let smooth =
            coordinates.map(|coordinates| Smooth::write_programs(&coordinates, writer).into());
        GeneralStep {
            id,
            kernel,
            reliance: Reliance { left_out: summed, ..Reliance::default() },
            smooth,
        }
    }
}

/// The ν of a model that has t errors, and no layer for α to act on as well.
fn known_degrees(version: &Version) -> Option<f64> {
    let [product] = &version.products[..] else { return None };
    product.weighed?.degrees.number().filter(|_| version.layers.switched_on().next().is_none())
}

fn check_size(model: &Model, memory: usize) -> Result<(), Fault> {
    // Four numbers take about the memory of a term.
    if model.terms.is_full() || memory / 4 > MOST_TERMS / SHARE_HERE {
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
