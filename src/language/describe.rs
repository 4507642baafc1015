//! Puts a compiled model into words.

use super::{
    description::{Constant, Description, FORWARD, LayerNote, SamplerNote, StepNote},
    diagram,
    fault::Fault,
    graph::{Element, Model, Standing},
    jags_code,
    laws::Domain,
    monitors::Watched,
    planes::{Axis, Parents, leading},
    rewrites::layers::{Layer, Layers},
    sampler::{
        plan::{Plan, PlannedStep},
        recipes::{Recipe, Sweep},
    },
    source::Order,
    syntax::{Expression, Reference, Tree},
    values::Array,
};
use rustc_hash::FxHashSet;
use std::collections::BTreeSet;

/// Of the different ways in which one step's nodes are drawn.
const MOST_NOTES: usize = 4;

pub struct Parts<'a> {
    pub tree: &'a Tree,
    pub model: &'a Model,
    pub layers: &'a Layers,
    pub recipes: &'a [Recipe],
    pub plan: &'a Plan,
}

impl Parts<'_> {
    pub fn describe(
        &self,
        data: &[Array],
        watched: &[Watched],
        planes: &[[Axis; 2]],
        warnings: Vec<Fault>,
        filled: Option<(Order, Vec<String>)>,
    ) -> Description {
        let Self { tree, model, layers, plan, .. } = *self;
        let text = &tree.text;
        let axes_of = |element: Element| {
            [false, true]
                .into_iter()
                .filter_map(move |is_log| Axis::new(model, element, is_log).ok())
        };
        let ids = plan.step_ids(model);
        let forward = self.forward_step();
        let steps =
            plan.interwoven().into_iter().map(|step| self.step(&plan.steps[step], &ids[step]));
        let sampler = |(recipe, steps): (&Recipe, &Vec<usize>)| {
            sampler_note(
                recipe,
                steps.iter().map(|&step| ids[step].clone()).collect(),
                forward.is_some(),
            )
        };
        Description {
            unknowns: model.unknown_count(),
            observations: model.observations,
            warnings,
            filled,
            samplers: self.recipes.iter().zip(&plan.samplers).map(sampler).collect(),
            steps: steps.chain(forward).collect(),
            planes: planes
                .iter()
                .map(|axes| axes.each_ref().map(|axis| axis.label.clone()))
                .collect(),
            coordinates: leading(model)
                .into_iter()
                .flat_map(axes_of)
                .map(|axis| axis.label)
                .collect(),
            shown: self.shown(watched),
            constants: self.constants(data),
            layers: layers.iter().map(|layer| self.layer(layer)).collect(),
            non_centred: jags_code::non_centred(text, tree, layers),
            diagram: diagram::of(text, tree, model, layers),
        }
    }

    /// "a, b", or "a, b, c, …".
    fn names(&self, variables: &[usize]) -> String {
        let mut names = Vec::from_iter(
            variables.iter().take(3).map(|&variable| &*self.model.variables[variable].name),
        );
        if variables.len() > 3 {
            names.push("…");
        }
        names.join(", ")
    }

    fn step(&self, step: &PlannedStep, id: &str) -> StepNote {
        let names = self.names(&step.variables);
        let (drawn, short) = if step.is_together {
            (format!("{names} together"), "together".into())
        } else {
            (names.clone(), names)
        };
        let held = step.rewritten.as_ref().map_or("the rest", |rewritten| &rewritten.held);
        let label = format!("{drawn} | {held}");
        let is_as_written = step.rewritten.is_none();
        let notes = BTreeSet::from_iter(step.drafts.iter().map(|draft| &*draft.note));
        StepNote {
            id: id.into(),
            name: if is_as_written { short } else { format!("{short} | {held}") },
            label,
            held: held.into(),
            method: Vec::from_iter(notes.into_iter().take(MOST_NOTES)).join("; "),
            is_as_written,
        }
    }

    fn forward_step(&self) -> Option<StepNote> {
        let mut seen = FxHashSet::default();
        let predicted =
            self.model.graph.with_standing(Standing::Predicted).map(|plate| plate.variable);
        let drawn =
            self.names(&Vec::from_iter(predicted.filter(|&variable| seen.insert(variable))));
        (!drawn.is_empty()).then(|| StepNote {
            id: FORWARD.into(),
            label: format!("the unobserved {drawn} | parents"),
            name: drawn,
            held: "their parents".into(),
            method: "simulated forward: these nodes have no observed descendant".into(),
            is_as_written: true,
        })
    }

    fn layer(&self, layer: &Layer) -> LayerNote {
        let relation = &self.tree.model.relations[layer.relation];
        LayerNote {
            variable: self.tree.names[layer.variable].clone(),
            target: self.tree.text[relation.target.span.clone()].into(),
            span: relation.span.clone(),
            standardised: jags_code::z_of(&self.tree.text, self.tree, layer),
            is_on: layer.is_on,
        }
    }

    /// A layer's scale, since that is what mixes slowly; or else the first unknown.
    fn shown(&self, watched: &[Watched]) -> String {
        let model = self.model;
        let parents = self.layers.iter().map(|layer| Parents::of(model, self.layers, layer));
        let mut wanted = parents
            .flat_map(|parents| [parents.scale, parents.location])
            .flatten()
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

    fn constants(&self, data: &[Array]) -> Vec<Constant> {
        let counts = self.counts();
        let constant = |array: &Array| {
            let variable = self.tree.names.iter().position(|name| *name == array.name)?;
            let &[value] = &array.numbers[..] else { return None };
            let is_whole =
                value.fract() == 0.0 && counts.iter().any(|count| count.variable == variable);
            (value.abs() < 1e100).then(|| Constant { name: array.name.clone(), value, is_whole })
        };
        let mut constants = Vec::from_iter(data.iter().filter_map(constant));
        constants.sort_by_key(|constant| constant.is_whole);
        constants
    }

    /// What the model uses as a count or a subscript.
    fn counts(&self) -> Vec<&Reference> {
        let mut counts = Vec::new();
        for block in [&self.tree.data, &self.tree.model] {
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

fn sampler_note(
    Recipe { card, sweep }: &Recipe,
    mut steps: Vec<String>,
    has_forward_step: bool,
) -> SamplerNote {
    let kernel = if let Sweep::General { kernel, .. } = sweep { Some(*kernel) } else { None };
    if kernel.is_some() {
        steps.push(card.id.to_string());
    }
    if has_forward_step {
        steps.push(FORWARD.into());
    }
    SamplerNote {
        id: card.id.to_string(),
        name: card.name.to_string(),
        series: card.series,
        gist: card.gist.to_string(),
        steps,
        kernel,
    }
}
