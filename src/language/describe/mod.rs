//! Puts a compiled model into words.

mod samplers;
mod steps;

use super::{
    description::{Constant, Description, LayerNote},
    diagram,
    fault::Fault,
    graph::Element,
    jags_code::{self, LayerWords},
    laws::Domain,
    levels::Levels,
    monitors::Watched,
    planes::{Axis, Parents, leading},
    rewrites::Aim,
    rewrites::non_centred::Held,
    sampler::{plan::Plan, recipes::Recipe},
    source::Order,
    structures::{Version, Versions, layers::VectorLayer},
    syntax::{Expression, Reference, Relation, Tree},
    values::Array,
};
use std::collections::BTreeSet;

pub struct Parts<'a> {
    pub versions: &'a Versions<'a>,
    pub recipes: &'a [Recipe],
    pub plan: &'a Plan<'a>,
    pub watched: &'a [Watched],
    pub planes: &'a [[Axis; 2]],
    pub levels: &'a Levels,
    pub codings: Vec<String>,
    /// The θ of the (θ, Ymis) plane.
    pub augmented_parameter: Option<Element>,
}

impl Parts<'_> {
    pub fn describe(
        &self,
        warnings: Vec<Fault>,
        filled: Option<(Order, Vec<String>)>,
    ) -> Description {
        let Version { model, layers, spelling, .. } = &*self.versions.written;
        let axes_of = |element: Element| {
            [false, true]
                .into_iter()
                .filter_map(move |is_log| Axis::new(model, element, is_log).ok())
        };
        let ids = self.plan.step_ids();
        let forward = steps::forward(&self.versions.written);
        let samplers = self.samplers(&ids, forward.is_some());
        let others = self.plan.interwoven.len()..ids.len();
        let in_order = self.plan.interwoven.iter().copied().chain(others);
        let steps = in_order.map(|step| steps::note(&self.plan.steps[step], &ids[step]));
        let mut description = Description {
            unknowns: model.unknown_count(),
            observations: model.observations,
            warnings,
            filled,
            samplers,
            line_up: Vec::new(),
            reference: String::new(),
            steps: steps.chain(forward).collect(),
            planes: self
                .planes
                .iter()
                .map(|axes| axes.each_ref().map(|axis| axis.label.clone()))
                .collect(),
            plane_labels: self
                .planes
                .iter()
                .map(|axes| axes.each_ref().map(|axis| self.levels.label(&axis.label)))
                .collect(),
            codings: self.codings.clone(),
            missing_plane: self.planes.iter().position(|[_, up]| up.is_of_missing_data()),
            coordinates: leading(model)
                .into_iter()
                .flat_map(axes_of)
                .map(|axis| axis.label)
                .collect(),
            shown: self.shown(),
            constants: self.constants(),
            layers: self.layers(),
            missing_data: self.missing_data(),
            jags_codes: jags_code::all(self.versions),
            diagram: diagram::of(&spelling.tree.text, spelling.tree, model, layers),
        };
        self.choose_line_up(&mut description);
        description
    }

    fn tree(&self) -> &Tree {
        self.versions.written.spelling.tree
    }

    /// Those of numbers, and then those of vectors.
    fn layers(&self) -> Vec<LayerNote> {
        let Version { layers, spelling, .. } = &*self.versions.written;
        let note = |relation: usize, is_on: bool, held: String| {
            let Relation { span, target, .. } = &self.tree().model.relations[relation];
            LayerNote {
                variable: self.tree().names[target.variable].clone(),
                target: spelling.target(relation).into(),
                span: span.clone(),
                standardised: format!("{} = {held}", spelling.z()),
                is_on,
            }
        };
        let mut notes = Vec::new();
        for layer in layers.iter() {
            let held = LayerWords::of(*spelling, layer).map(|words| words.held(Held::Standardised));
            notes.push(note(layer.relation, layer.is_on, held.unwrap_or_default()));
        }
        for &VectorLayer { relation, is_on, .. } in &layers.vectors {
            let held =
                format!("{} − {}", spelling.target(relation), spelling.argument(relation, 0));
            notes.push(note(relation, is_on, held));
        }
        notes
    }

    fn missing_data(&self) -> Vec<String> {
        let written = &self.versions.written;
        let mut sentences = Vec::new();
        for data in &self.versions.missing {
            let target = written.spelling.target(data.relation);
            sentences.push(format!(
                "{target} can be given {}, named {}.",
                data.kind.name(),
                data.name
            ));
        }
        for product in written.products.iter().filter(|product| product.weighed.is_some()) {
            sentences.push(format!("{} are weights, which are missing data.", product.names[0]));
        }
        for normals in &written.normals {
            sentences.push(format!("{} are latent normals, which are missing data.", normals.name));
        }
        let summed = self.plan.samplers.iter().flat_map(|sampler| &sampler.version.summed);
        for &labels in BTreeSet::from_iter(summed) {
            sentences.push(format!("{} can be summed out.", written.name(labels)));
        }
        let integrated = self.plan.steps.iter().filter_map(|step| match step.aim()? {
            &Aim::Integrating(variable) => Some(variable),
            _ => None,
        });
        for variable in BTreeSet::from_iter(integrated) {
            if written.layers.iter().all(|layer| layer.variable != variable) {
                sentences.push(format!("{} can be integrated out.", written.name(variable)));
            }
        }
        sentences
    }

    /// A layer's scale or what missing data hold back, since those mix slowly; or else the first unknown.
    fn shown(&self) -> String {
        let Version { model, layers, .. } = &*self.versions.written;
        let watched = self.watched;
        let parents = layers.iter().map(|layer| Parents::of(model, layers, layer));
        let mut wanted = parents
            .flat_map(|parents| [parents.scale, parents.location])
            .flatten()
            .chain(self.augmented_parameter)
            .chain(leading(model));
        let watched_as = |wanted: Element| {
            let place = model.place(wanted)?;
            watched.iter().find(|node| node.place == Some(place))
        };
        wanted
            .find_map(watched_as)
            .or(watched.first())
            .map_or(String::new(), |node| node.name.clone())
    }

    fn constants(&self) -> Vec<Constant> {
        let counts = self.counts();
        let laws =
            self.tree().model.relations.iter().filter_map(|relation| relation.distribution());
        let of_t = laws.filter(|distribution| distribution.law.name() == "dt");
        let degrees = Vec::from_iter(of_t.filter_map(|t| t.arguments.last()?.as_reference()));
        let constant = |array: &Array| {
            let variable = self.tree().names.iter().position(|name| *name == array.name)?;
            let &[value] = &array.numbers[..] else { return None };
            let is_whole =
                value.fract() == 0.0 && counts.iter().any(|count| count.variable == variable);
            let is_degrees =
                !is_whole && degrees.iter().any(|reference| reference.variable == variable);
            (value.abs() < 1e100).then(|| Constant {
                name: array.name.clone(),
                value,
                is_whole,
                is_degrees,
            })
        };
        let data = self.versions.written.spelling.data;
        let mut constants = Vec::from_iter(data.iter().filter_map(constant));
        constants.sort_by_key(|constant| constant.is_whole);
        constants
    }

    /// What the model uses as a count or a subscript.
    fn counts(&self) -> Vec<&Reference> {
        let mut counts = Vec::new();
        for block in [&self.tree().data, &self.tree().model] {
            counts.extend(block.loops.iter().flat_map(|repetition| repetition.values.references()));
            for relation in &block.relations {
                let references = relation.reads().into_iter().chain([&relation.target]);
                counts.extend(
                    references
                        .flat_map(|reference| reference.subscripts.iter().flatten())
                        .flat_map(Expression::references),
                );
                let Some(distribution) = relation.distribution() else { continue };
                for (parameter, argument) in
                    distribution.law.parameters.iter().zip(&distribution.arguments)
                {
                    if parameter.domain == Domain::Count {
                        counts.extend(argument.as_reference());
                    }
                }
                if distribution.law.is_discrete() {
                    counts.push(&relation.target);
                }
            }
        }
        counts
    }
}
