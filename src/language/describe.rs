//! Puts a compiled model into words.

use super::{
    algebra::Term,
    description::{Constant, Description, FORWARD, LayerNote, StepNote},
    diagram,
    families::Domain,
    fault::Fault,
    graph::{Graph, Standing},
    monitors::Monitors,
    planes::{Plane, can_be_logged, leading, parent_of},
    rewrite,
    sampler::{
        layers::Layers,
        plan::{Holding, Plan, Step},
    },
    source::Order,
    syntax::{Definition, Expression, Form, Reference, Tree},
    values::Array,
};
use rustc_hash::FxHashSet;

pub struct Parts<'a> {
    pub text: &'a str,
    pub tree: &'a Tree,
    pub graph: &'a Graph,
    pub layers: &'a Layers,
    pub plan: &'a Plan,
}

/// "a, b", or "a, b, c, …".
fn names(graph: &Graph, variables: &[usize]) -> String {
    let first = variables.iter().take(3).map(|&own| &*graph.variables[own].name);
    Vec::from_iter(first.chain((variables.len() > 3).then_some("…"))).join(", ")
}

/// No variable's name has a hyphen, so these differ from each other and from the general steps'.
pub fn step_ids(graph: &Graph, plan: &Plan) -> Vec<String> {
    let mut taken = FxHashSet::default();
    let id = |step: &Step| {
        let form = match step.holding {
            Holding::AsWritten => "as-written",
            Holding::Standardised => "non-centred",
            Holding::Predictor(_) => "centred",
        };
        let mut id = format!("{}-{form}", graph.variables[step.variables[0]].name);
        while !taken.insert(id.clone()) {
            id += "-more";
        }
        id
    };
    plan.steps.iter().map(id).collect()
}

impl Parts<'_> {
    pub fn describe(
        &self,
        data: &[Array],
        monitors: &Monitors,
        planes: &[Plane],
        warnings: Vec<Fault>,
        filled: Option<(Order, Vec<String>)>,
    ) -> Description {
        let Self { text, tree, graph, layers, .. } = *self;
        let observed = graph.nodes.iter().filter(|node| node.standing == Standing::Observed);
        let coordinates = leading(graph).into_iter().flat_map(|(variable, place)| {
            let (name, term) =
                (graph.variables[variable].name_at(place), graph.variables[variable].term(place));
            let log =
                term.is_some_and(|own| can_be_logged(graph, own)).then(|| format!("log({name})"));
            [name].into_iter().chain(log)
        });
        let note = |layer: &super::sampler::layers::Layer| {
            let relation = &tree.model.relations[layer.relation];
            LayerNote {
                variable: tree.names[relation.target.variable].clone(),
                target: text[relation.target.span.clone()].into(),
                span: relation.span.clone(),
                standardised: rewrite::score(text, relation),
                is_on: layer.is_on,
            }
        };
        Description {
            unknowns: graph.unknowns.len(),
            observations: observed.map(|node| node.value.len()).sum(),
            warnings,
            filled,
            steps: self.steps(),
            planes: planes
                .iter()
                .map(|plane| plane.axes.each_ref().map(|axis| axis.label.clone()))
                .collect(),
            coordinates: coordinates.collect(),
            shown: self.shown(monitors),
            constants: self.constants(data),
            layers: layers.list.iter().map(note).collect(),
            non_centred: rewrite::non_centred(text, tree, graph, layers),
            diagram: diagram::of(text, tree, graph, layers),
        }
    }

    fn steps(&self) -> Vec<StepNote> {
        let graph = self.graph;
        let note = |(step, id): (&Step, String)| {
            let drawn = names(graph, &step.variables);
            let (held, name) = match step.holding {
                Holding::AsWritten => ("the rest".into(), drawn.clone()),
                Holding::Standardised => ("z".into(), format!("{drawn} | z")),
                Holding::Predictor(layer) => {
                    let effect = graph.nodes[self.layers.list[layer].nodes[0]].variable;
                    let held = format!("Xb + {}", graph.variables[effect].name);
                    (held.clone(), format!("{drawn} | {held}"))
                }
            };
            let label = format!("{drawn} | {held}");
            let is_as_written = step.holding == Holding::AsWritten;
            let is_non_centred =
                step.holding == Holding::Standardised || (is_as_written && !step.is_parent);
            StepNote {
                id,
                name,
                label,
                held,
                method: step.methods.join("; "),
                is_as_written,
                is_non_centred,
            }
        };
        let mut steps =
            Vec::from_iter(self.plan.steps.iter().zip(step_ids(graph, self.plan)).map(note));
        let mut seen = FxHashSet::default();
        let predicted = graph
            .nodes
            .iter()
            .filter(|node| node.standing == Standing::Predicted)
            .map(|node| node.variable);
        let drawn = names(graph, &Vec::from_iter(predicted.filter(|&own| seen.insert(own))));
        steps.extend((!drawn.is_empty()).then(|| StepNote {
            id: FORWARD.into(),
            label: format!("the unobserved {drawn} | parents"),
            name: drawn,
            held: "their parents".into(),
            method: "simulated forward: these nodes have no observed descendant".into(),
            is_as_written: true,
            is_non_centred: true,
        }));
        steps
    }

    /// A layer's scale, since that is what mixes slowly; or else the first unknown.
    fn shown(&self, monitors: &Monitors) -> String {
        let graph = self.graph;
        let of_layers = self.layers.list.iter().map(|layer| self.layers.by_node[&layer.nodes[0]]);
        let parents = of_layers
            .flat_map(|own| [own.scale, own.location])
            .filter_map(|own| parent_of(graph, self.layers, own));
        let leading = leading(graph)
            .into_iter()
            .filter_map(|(variable, place)| graph.variables[variable].term(place));
        let mut wanted =
            parents.map(|node| graph.nodes[node].value.first()).chain(leading).filter_map(Term::id);
        let place = wanted.find_map(|id| monitors.ids.iter().position(|&own| own == id));
        monitors.quantities[place.unwrap_or(0)].id.clone()
    }

    fn constants(&self, data: &[Array]) -> Vec<Constant> {
        let mut counts = Vec::<&Reference>::new();
        for block in [&self.tree.data, &self.tree.model] {
            counts.extend(block.loops.iter().flat_map(|own| own.values.references()));
            for relation in &block.relations {
                let subscripts = relation
                    .reads()
                    .into_iter()
                    .chain([&relation.target])
                    .flat_map(|own| own.subscripts.iter().flatten());
                counts.extend(subscripts.flat_map(Expression::references));
                let Definition::Drawn(law) = &relation.definition else { continue };
                let sizes = law
                    .family
                    .parameters()
                    .iter()
                    .zip(&law.arguments)
                    .filter(|own| own.0.1 == Domain::Count);
                counts.extend(sizes.filter_map(|own| {
                    if let Form::Variable(size) = &own.1.form { Some(size) } else { None }
                }));
                counts.extend(law.family.is_discrete().then_some(&relation.target));
            }
        }
        let constant = |array: &Array| {
            let variable = self.tree.names.iter().position(|name| *name == array.name)?;
            let &[value] = &array.numbers[..] else { return None };
            let is_whole =
                value.fract() == 0.0 && counts.iter().any(|own| own.variable == variable);
            (value.abs() < 1e100).then(|| Constant { name: array.name.clone(), value, is_whole })
        };
        let mut constants = Vec::from_iter(data.iter().filter_map(constant));
        constants.sort_by_key(|own| own.is_whole);
        constants
    }
}
