//! Follows the recipes: groups updates into steps, and lists each sampler's. Samplers share what steps they can.

use super::{
    drafts::{Draft, Drafter, Unit},
    recipes::{Recipe, Sweep, Use},
};
use crate::language::{
    graph::{Model, Standing},
    rewrites::{Drawn, Form, Offer, Rewrite, layers::Layers},
    strategies::Strategy,
};
use rustc_hash::FxHashSet;
use std::{
    cmp::Reverse,
    collections::{BTreeMap, BTreeSet},
    ops::Range,
    rc::Rc,
};

pub struct Plan {
    pub steps: Vec<PlannedStep>,
    /// For each recipe, its steps in order. A general kernel has none here.
    pub samplers: Vec<Vec<usize>>,
}

pub struct PlannedStep {
    /// The variables that it draws.
    pub variables: Vec<usize>,
    /// `None` for a step as written.
    pub rewritten: Option<Rewritten>,
    /// Whether it draws a group, whose nodes have steps of their own too.
    pub is_together: bool,
    pub drafts: Vec<Draft>,
    pub places: Vec<u32>,
}

pub struct Rewritten {
    pub rewrite: &'static Rewrite,
    pub form: Rc<Form>,
    pub held: String,
    /// The step as written that it stands for.
    twin: Option<usize>,
}

impl Plan {
    pub fn new(model: &Model, layers: &Layers, recipes: &[Recipe]) -> Self {
        let mut planner = Planner { model, layers, steps: Vec::new(), made: Vec::new() };
        let steps_of = |recipe: &Recipe| match &recipe.sweep {
            Sweep::Gibbs { rewrites, strategies } => planner.sampler(rewrites, strategies),
            Sweep::General { .. } => Vec::new(),
        };
        let samplers = recipes.iter().map(steps_of).collect();
        Self { steps: planner.steps, samplers }
    }

    /// Every step: each as written followed by those that stand for it, and then the rest.
    pub fn interwoven(&self) -> Vec<usize> {
        let mut order = Vec::from_iter(0..self.steps.len());
        order.sort_by_key(|&step| match &self.steps[step].rewritten {
            None => step,
            Some(rewritten) => rewritten.twin.unwrap_or(usize::MAX),
        });
        order
    }

    /// By step. No variable's name has a hyphen, so they differ from each other and from the general steps'.
    pub fn step_ids(&self, model: &Model) -> Vec<String> {
        let mut taken = FxHashSet::default();
        let id = |step: &PlannedStep| {
            let form =
                step.rewritten.as_ref().map_or("as-written", |rewritten| rewritten.rewrite.id);
            let together = if step.is_together { "-together" } else { "" };
            let mut id = format!("{}{together}-{form}", model.variables[step.variables[0]].name);
            while !taken.insert(id.clone()) {
                id += "-more";
            }
            id
        };
        self.steps.iter().map(id).collect()
    }
}

impl PlannedStep {
    fn of(units: Vec<Unit>, rewritten: Option<Rewritten>) -> Self {
        let variables = BTreeSet::from_iter(units.iter().flat_map(|unit| &unit.variables).copied());
        let places = units.iter().flat_map(|unit| &unit.places).copied().collect();
        let mut drafts = Vec::from_iter(units.into_iter().flat_map(|unit| unit.drafts));
        drafts.sort_by_key(|draft| draft.round);
        Self { variables: Vec::from_iter(variables), rewritten, is_together: false, drafts, places }
    }

    fn of_group(group: Unit, rewritten: Option<Rewritten>) -> Self {
        Self { is_together: true, ..Self::of(vec![group], rewritten) }
    }

    /// Whether it is a group as written, and another step draws some of its variables.
    fn gives_way_to(&self, other: &Self) -> bool {
        let is_shared = |variable: &usize| other.variables.contains(variable);
        self.is_together && self.rewritten.is_none() && self.variables.iter().any(is_shared)
    }
}

struct Planner<'a> {
    model: &'a Model,
    layers: &'a Layers,
    steps: Vec<PlannedStep>,
    made: Vec<Made>,
}

/// The steps that have been planned for a rewrite, or for none, with a list of strategies.
struct Made {
    rewrite: Option<&'static str>,
    strategies: &'static [Strategy],
    steps: Range<usize>,
}

impl Planner<'_> {
    fn sampler(&mut self, rewrites: &[Use], strategies: &'static [Strategy]) -> Vec<usize> {
        let mut steps = Vec::from_iter(self.steps_of(None, strategies));
        for &usage in rewrites {
            let (Use::Instead(rewrite) | Use::AsWell(rewrite)) = usage;
            for step in self.steps_of(Some(rewrite), strategies) {
                let twin = self.steps[step].rewritten.as_ref().and_then(|rewritten| rewritten.twin);
                if let Use::Instead(_) = usage {
                    steps.retain(|&other| !self.steps[other].gives_way_to(&self.steps[step]));
                }
                match (usage, steps.iter().position(|&other| Some(other) == twin)) {
                    (Use::Instead(_), Some(position)) => steps[position] = step,
                    (Use::AsWell(_), Some(position)) => steps.insert(position + 1, step),
                    (_, None) => steps.push(step),
                }
            }
        }
        steps
    }

    fn steps_of(
        &mut self,
        rewrite: Option<&'static Rewrite>,
        strategies: &'static [Strategy],
    ) -> Range<usize> {
        let id = rewrite.map(|rewrite| rewrite.id);
        if let Some(made) = self
            .made
            .iter()
            .find(|made| made.rewrite == id && std::ptr::eq(made.strategies, strategies))
        {
            return made.steps.clone();
        }
        let planned = match rewrite {
            None => self.as_written(strategies),
            Some(rewrite) => self.rewritten(rewrite, strategies),
        };
        let first = self.steps.len();
        self.steps.extend(planned.into_iter().filter(|step| !step.drafts.is_empty()));
        self.made.push(Made { rewrite: id, strategies, steps: first..self.steps.len() });
        first..self.steps.len()
    }

    /// A step for each variable, or each block of them, and then one for each group. Parents of layers are
    /// kept apart, for a rewrite to find.
    fn as_written(&self, strategies: &'static [Strategy]) -> Vec<PlannedStep> {
        let Self { model, layers, .. } = *self;
        let columns = model
            .graph
            .with_standing(Standing::Latent)
            .flat_map(|plate| plate.places(&model.terms));
        let latent = Vec::from_iter(columns.flat_map(|places| places.to_vec()));
        let mut generations = vec![0; model.variables.len()];
        for (&generation, place) in model.generations.iter().zip(0..) {
            let deepest = &mut generations[model.graph.plate_at(place).variable];
            *deepest = generation.max(*deepest);
        }
        let drafter = Drafter { model, graph: &model.graph, layers, strategies };
        let units = drafter.units(&latent);
        let groups = drafter.groups(&units);
        let mut by_step = BTreeMap::<_, Vec<Unit>>::new();
        for unit in units {
            // Children go first, so that they have found the data before their parents are fitted to them.
            let children_first =
                Reverse(unit.variables.iter().map(|&variable| generations[variable]).max());
            let is_parent = layers.has_parent_among(model, &unit.places);
            by_step
                .entry((children_first, unit.variables.clone(), is_parent))
                .or_default()
                .push(unit);
        }
        let alone = by_step.into_values().map(|units| PlannedStep::of(units, None));
        alone.chain(groups.into_iter().map(|group| PlannedStep::of_group(group, None))).collect()
    }

    fn rewritten(
        &mut self,
        rewrite: &'static Rewrite,
        strategies: &'static [Strategy],
    ) -> Vec<PlannedStep> {
        let written = self.steps_of(None, strategies);
        let Self { model, layers, .. } = *self;
        let alone = self.steps[written.clone()].iter().take_while(|step| !step.is_together);
        let places = Vec::from_iter(alone.map(|step| step.places.clone()));
        let offers = (rewrite.offers)(model, layers, &places);
        let mut steps = Vec::<PlannedStep>::new();
        for Offer { form, places, held, drawn } in offers {
            if model.terms.is_full() {
                break;
            }
            let drafter = Drafter { model, graph: &form.graph, layers, strategies };
            let units = drafter.units(&places);
            let rewritten =
                |twin| Some(Rewritten { rewrite, form: form.clone(), held: held.clone(), twin });
            match drawn {
                Drawn::AsIn(twin) => {
                    steps.push(PlannedStep::of(units, rewritten(Some(written.start + twin))))
                }
                Drawn::Anew => steps.push(PlannedStep::of(units, rewritten(None))),
                Drawn::Together => {
                    let mut groups = drafter.groups(&units);
                    // With z held, coefficients may make a normal block that no step has yet.
                    let is_new_block = |unit: &Unit| {
                        let mut drawn = steps
                            .iter()
                            .map(|step| &step.places)
                            .chain(groups.iter().map(|group| &group.places));
                        unit.is_correlated_block()
                            && !drawn.any(|places| {
                                unit.places.iter().all(|place| places.contains(place))
                            })
                    };
                    let blocks = Vec::from_iter(units.into_iter().filter(is_new_block));
                    groups.extend(blocks);
                    // Any other group is the same as written.
                    groups.retain(|group| layers.has_parent_among(model, &group.places));
                    let step = |group| PlannedStep::of_group(group, rewritten(None));
                    steps.extend(groups.into_iter().map(step));
                }
            }
        }
        steps
    }
}
