//! Finds the continuous unknowns that may be correlated, and draws them together after their own steps.
//!
//! Those are the parameters that share a child, such as a regression's coefficients. The effects of a
//! hierarchy are left out: how they move with their parents is what the rewrites are for.

use super::drafts::{Drafter, Refusals, Round, Unit, tied};
use crate::language::{
    algebra::Variables,
    moves::{Move, joint_factors},
    strategies::{BETA, GAMMA},
};
use std::{cmp::Reverse, collections::BTreeSet};

/// Each axis costs a slice, in which every unknown moves.
const MOST_ALONG_AXES: usize = 100;
/// Of variables that are tried for a normal block, one after another.
const MOST_TRIED: usize = 20;

impl Drafter<'_> {
    /// A further unit for each group among these.
    pub fn groups(&self, units: &[Unit]) -> Vec<Unit> {
        let effects = units.iter().filter(|unit| unit.is_effect);
        let effects = BTreeSet::from_iter(effects.flat_map(|unit| &unit.variables));
        let is_parameter = |unit: &&Unit| {
            self.graph.plate_at(unit.places[0]).law.has_real_elements()
                && !unit.variables.iter().any(|variable| effects.contains(variable))
        };
        let parameters = Vec::from_iter(units.iter().filter(is_parameter));

        // A location and a spread say little of each other.
        let spreads = self.model.spreads();
        let ties = parameters.iter().map(|unit| {
            let is_spread = spreads.overlaps(Variables::only(unit.variables[0]));
            unit.children.iter().map(move |child| (child, is_spread))
        });
        let members_of = |set: Vec<usize>| set.into_iter().map(|index| parameters[index]).collect();
        tied(ties).into_iter().filter_map(|set| self.group(members_of(set))).collect()
    }

    fn group(&self, mut units: Vec<&Unit>) -> Option<Unit> {
        if !may_be_correlated(&units) {
            return None;
        }
        let all = units.clone();
        let places = self.places_in_order(&all);
        let mut drafts = Vec::new();
        if let Some(block) = self.largest_normal_block(&units) {
            if block.places.len() == places.len() {
                return block.is_correlated_block().then_some(block);
            }
            drafts.extend(block.drafts);
        }

        units.sort_by_key(|unit| unit.places.len());
        while units.iter().map(|unit| unit.places.len()).sum::<usize>() > MOST_ALONG_AXES {
            units.pop();
        }
        if may_be_correlated(&units) {
            let terms = &self.model.terms;
            let moved = self.places_in_order(&units);
            let factors = joint_factors(terms, self.graph, &moved);
            let group = Move::of_group(terms, self.graph, &moved, &factors);
            drafts.extend(self.draft(group, Round::Group, &mut Refusals::new()));
        }
        (!drafts.is_empty()).then(|| Unit::of(&all, places, drafts))
    }

    /// Of the units that are normal alone. A product of two variables keeps the smaller out.
    fn largest_normal_block(&self, units: &[&Unit]) -> Option<Unit> {
        let mut normal = units.to_vec();
        normal.retain(|unit| unit.is_normal());
        if let Some(block) = self.block(&normal) {
            return Some(block);
        }
        normal.sort_by_key(|unit| &unit.variables);
        let mut by_variable = Vec::from_iter(normal.chunk_by(|a, b| a.variables == b.variables));
        by_variable
            .sort_by_key(|same| Reverse(same.iter().map(|unit| unit.places.len()).sum::<usize>()));
        let mut kept = Vec::new();
        let mut largest = None;
        for same in by_variable.into_iter().take(MOST_TRIED) {
            let tried = [&kept, same].concat();
            let block = self.block(&tried);
            if block.is_some() || tried.len() == 1 {
                kept = tried;
                largest = block;
            }
        }
        largest.filter(|_| may_be_correlated(&kept))
    }
}

/// Not if they are drawn in one round, or are the rates or the chances of a mixture's parts.
fn may_be_correlated(units: &[&Unit]) -> bool {
    let drafts = units.iter().flat_map(|unit| &unit.drafts);
    let is_like_first =
        |unit: &&Unit| unit.variables == units[0].variables && unit.is_drawn_by([GAMMA, BETA]);
    BTreeSet::from_iter(drafts.map(|draft| draft.round)).len() > 1
        && !units.iter().all(is_like_first)
}
