//! A model, ready to run.

use super::{
    describe::{self, step_ids},
    description::Description,
    fault::Fault,
    graph::{Graph, Standing},
    inits,
    limits::too_tangled,
    monitors::Monitors,
    planes::Plane,
    sampler::{Priors, Smooth, Starter, layers::Layers, plan::Plan},
    scores::Scores,
    source::{Source, items},
    syntax,
    values::{Array, Data},
    warnings,
};

/// What a model is compiled for, besides its source.
#[derive(Clone, Default, PartialEq)]
pub struct Request {
    /// Scalars of the data, with other values.
    pub constants: Vec<(String, f64)>,
    /// Whether to write the density for the general kernels: as written, and non-centred.
    pub smooth: [bool; 2],
    /// Variables that the data leave out, to be taken as observed at whatever values the state has
    /// for them. One compilation then serves many data sets.
    pub unfolded: Vec<String>,
}

pub struct Compiled {
    pub description: Description,
    pub(super) graph: Graph,
    pub(super) plan: Plan,
    pub(super) step_ids: Vec<String>,
    pub(super) predictions: Priors,
    pub(super) starter: Starter,
    pub(super) monitors: Monitors,
    pub(super) planes: Vec<Plane>,
    pub(super) scores: Scores,
    smooth: [Result<Smooth, String>; 2],
}

impl Compiled {
    pub fn new(source: &Source, request: &Request) -> Result<Self, Fault> {
        let tree = syntax::parse(&source.model)?;
        let mut values = Data::read(&source.data, source.order()?, Some(&tree))?;
        let data = with_constants(values.arrays().cloned().collect(), &request.constants);
        let mut graph = Graph::new(&tree, &data, &request.unfolded)?;
        let mut warnings = warnings::of(&tree, &graph, &data);
        warnings.extend(values.warnings());
        let given = inits::read(source, &graph, &mut values.filled, &mut warnings)?;

        let layers = Layers::find(&mut graph, &items(&source.plain));
        let plan = Plan::new(&mut graph, &layers);
        let monitors = Monitors::new(&source.monitor, &tree, &mut graph, &mut warnings)?;
        let planes = Plane::choose(&source.axes, &mut graph, &layers, &mut warnings);
        let scores = Scores::new(&mut graph, &layers);
        let predictions = Priors::new(&mut graph, |node| node.standing == Standing::Predicted);
        let mut starter = Starter::new(&mut graph, given);
        let smooth = [(request.smooth[0], &Layers::default()), (request.smooth[1], &layers)].map(
            |(is_wanted, layers)| {
                if is_wanted {
                    Smooth::new(&mut graph, layers)
                } else {
                    Err("its density was not asked for".into())
                }
            },
        );
        if graph.terms.is_full() {
            return Err(too_tangled());
        }
        graph.terms.finish();
        starter.check(&graph, &tree.model)?;

        let parts = describe::Parts {
            text: &source.model,
            tree: &tree,
            graph: &graph,
            layers: &layers,
            plan: &plan,
        };
        let description = parts.describe(&data, &monitors, &planes, warnings, values.filled);
        Ok(Self {
            description,
            step_ids: step_ids(&graph, &plan),
            graph,
            plan,
            predictions,
            starter,
            monitors,
            planes,
            scores,
            smooth,
        })
    }

    pub(super) fn smooth(&self, is_standardised: bool) -> Result<&Smooth, &String> {
        self.smooth[usize::from(is_standardised)].as_ref()
    }
}

fn with_constants(mut data: Vec<Array>, constants: &[(String, f64)]) -> Vec<Array> {
    for (name, value) in constants {
        data.iter_mut()
            .filter(|array| array.name == *name)
            .for_each(|array| array.numbers.fill(*value));
    }
    data
}
