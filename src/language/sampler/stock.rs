//! Makes the steps of a version, plain or rewritten, the first time that a sampler asks for them.

use super::{
    drafts::{Drafter, Unit},
    planned::{PlannedStep, Rewritten, Task},
};
use crate::language::{
    graph::{Graph, Standing},
    rewrites::{Drawn, Offer, Rewrite},
    strategies::Strategy,
    structures::Version,
};
use std::{cmp::Reverse, collections::BTreeMap, ops::Range, rc::Rc};

#[derive(Default)]
pub struct Stock<'a> {
    pub steps: Vec<PlannedStep<'a>>,
    made: Vec<Made<'a>>,
}

/// Which of a version's steps are wanted.
#[derive(Clone, Copy)]
pub enum Wanted {
    Plain,
    Of(&'static Rewrite),
    Imputing,
}

struct Made<'a> {
    version: Rc<Version<'a>>,
    wanted: Wanted,
    strategies: &'static [Strategy],
    steps: Range<usize>,
}

impl PartialEq for Wanted {
    fn eq(&self, other: &Self) -> bool {
        match (self, other) {
            (Self::Of(one), Self::Of(other)) => std::ptr::eq(*one, *other),
            _ => std::mem::discriminant(self) == std::mem::discriminant(other),
        }
    }
}

impl<'a> Stock<'a> {
    pub fn get(
        &mut self,
        version: &Rc<Version<'a>>,
        wanted: Wanted,
        strategies: &'static [Strategy],
    ) -> Range<usize> {
        let is_same = |made: &&Made<'a>| {
            Rc::ptr_eq(&made.version, version)
                && made.wanted == wanted
                && std::ptr::eq(made.strategies, strategies)
        };
        if let Some(made) = self.made.iter().find(is_same) {
            return made.steps.clone();
        }
        let planned = match wanted {
            Wanted::Plain => plain(version, strategies),
            Wanted::Of(rewrite) => self.rewritten(version, rewrite, strategies),
            Wanted::Imputing => vec![PlannedStep::imputing(version)],
        };
        let first = self.steps.len();
        self.steps.extend(planned.into_iter().filter(|step| !step.drafts.is_empty()));
        let steps = first..self.steps.len();
        self.made.push(Made { version: version.clone(), wanted, strategies, steps: steps.clone() });
        steps
    }

    /// The step that draws these variables as they are written. There is only ever one list of them.
    pub fn labelling(
        &mut self,
        written: &Rc<Version<'a>>,
        labels: &[usize],
        strategies: &'static [Strategy],
    ) -> Option<usize> {
        let made = self.steps.iter().position(|step| matches!(step.task, Task::Labelling));
        if made.is_some() || labels.is_empty() {
            return made;
        }
        let mut places = latent_places(written);
        places.retain(|&place| labels.contains(&written.model.graph.plate_at(place).variable));
        let units = drafter(written, &written.model.graph, strategies).units(&places);
        self.steps.push(PlannedStep::of(written, units, Task::Labelling));
        Some(self.steps.len() - 1)
    }

    fn rewritten(
        &mut self,
        version: &Rc<Version<'a>>,
        rewrite: &'static Rewrite,
        strategies: &'static [Strategy],
    ) -> Vec<PlannedStep<'a>> {
        let plain = self.get(version, Wanted::Plain, strategies);
        let alone = self.steps[plain.clone()].iter().take_while(|step| !step.is_together);
        let places = Vec::from_iter(alone.map(|step| step.places.clone()));
        let mut steps = Vec::<PlannedStep>::new();
        for Offer { form, places, drawn, aim } in (rewrite.offers)(version, &places) {
            if version.model.terms.is_full() {
                break;
            }
            let drafter = drafter(version, &form.graph, strategies);
            let units = drafter.units(&places);
            let task = |twin| {
                Task::Rewritten(Rewritten { rewrite, form: form.clone(), aim: aim.clone(), twin })
            };
            let of_group = |group| PlannedStep::of_group(version, group, task(None));
            match drawn {
                Drawn::AsIn(twin) => {
                    steps.push(PlannedStep::of(version, units, task(Some(plain.start + twin))))
                }
                Drawn::Anew => steps.push(PlannedStep::of(version, units, task(None))),
                Drawn::InGroups => steps.extend(drafter.groups(&units).into_iter().map(of_group)),
                Drawn::WithParents => {
                    let groups = groups_with_parents(&drafter, units, &steps);
                    steps.extend(groups.into_iter().map(of_group));
                }
                Drawn::InBlockWith(others) => {
                    let block = drafter.block_with(&units, &drafter.units(&others));
                    steps.push(PlannedStep::of(
                        version,
                        block.map_or(units, |block| vec![block]),
                        task(None),
                    ));
                }
            }
        }
        steps
    }
}

fn drafter<'a>(
    version: &'a Version,
    graph: &'a Graph,
    strategies: &'static [Strategy],
) -> Drafter<'a> {
    Drafter { model: &version.model, graph, layers: &version.layers, strategies }
}

fn latent_places(Version { model, .. }: &Version) -> Vec<u32> {
    let latent = model.graph.with_standing(Standing::Latent);
    latent.flat_map(|plate| plate.all_places(&model.terms)).collect()
}

/// A step for each variable, or each block of them, and then one for each group. Parents of layers are
/// kept apart, for a rewrite to find.
fn plain<'a>(version: &Rc<Version<'a>>, strategies: &'static [Strategy]) -> Vec<PlannedStep<'a>> {
    let Version { model, layers, .. } = &**version;
    let latent = latent_places(version);
    let mut generations = vec![0; model.variables.len()];
    for &place in &latent {
        let deepest = &mut generations[model.graph.plate_at(place).variable];
        *deepest = model.generations[place as usize].max(*deepest);
    }
    let drafter = drafter(version, &model.graph, strategies);
    let units = drafter.units(&latent);
    let groups = drafter.groups(&units);
    let mut by_step = BTreeMap::<_, Vec<Unit>>::new();
    for unit in units {
        // Children go first, so that they have found the data before their parents are fitted to them.
        let children_first =
            Reverse(unit.variables.iter().map(|&variable| generations[variable]).max());
        let is_parent = layers.has_parent_among(model, &unit.places);
        by_step.entry((children_first, unit.variables.clone(), is_parent)).or_default().push(unit);
    }
    let alone = by_step.into_values().map(|units| PlannedStep::of(version, units, Task::Plain));
    alone
        .chain(groups.into_iter().map(|group| PlannedStep::of_group(version, group, Task::Plain)))
        .collect()
}

/// Any other group is the same as in the plain steps.
fn groups_with_parents(drafter: &Drafter, units: Vec<Unit>, steps: &[PlannedStep]) -> Vec<Unit> {
    let mut groups = drafter.groups(&units);
    // With z held, coefficients may make a normal block that no step has yet.
    let is_new_block = |unit: &Unit| {
        let mut drawn =
            steps.iter().map(|step| &step.places).chain(groups.iter().map(|group| &group.places));
        unit.is_correlated_block()
            && !drawn.any(|places| unit.places.iter().all(|place| places.contains(place)))
    };
    let blocks = Vec::from_iter(units.into_iter().filter(is_new_block));
    groups.extend(blocks);
    groups.retain(|group| drafter.layers.has_parent_among(drafter.model, &group.places));
    groups
}
