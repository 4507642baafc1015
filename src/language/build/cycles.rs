//! Refuses a node that descends from itself. Only variables that read each other in a circle need watching.

use super::Builder;
use crate::language::{fault::Fault, graph::descendants, mistake::Mistake, syntax::Block};
use rustc_hash::{FxHashMap, FxHashSet};
use std::collections::BTreeSet;

pub struct Recursion {
    /// For each variable that is on a circle, the first variable of that circle.
    circles: Vec<Option<usize>>,
    /// From parent to child, between the instances of a circle's variables.
    pub links: Vec<[u32; 2]>,
}

impl Recursion {
    pub fn new(block: &Block, variable_count: usize) -> Self {
        let mut edges = BTreeSet::new();
        for relation in &block.relations {
            edges.extend(
                relation.reads().iter().map(|read| [read.variable, relation.target.variable]),
            );
        }
        let reversed = edges.iter().map(|&[parent, child]| [child, parent]).collect();
        let mut circles = vec![None; variable_count];
        for variable in 0..variable_count {
            if circles[variable].is_none() {
                let above = descendants(&reversed, [variable]);
                if above.contains(&variable) {
                    for &member in above.intersection(&descendants(&edges, [variable])) {
                        circles[member] = Some(variable);
                    }
                }
            }
        }
        Self { circles, links: Vec::new() }
    }

    pub fn may_close_cycle(&self, parent: usize, child: usize) -> bool {
        self.circles[parent].is_some() && self.circles[parent] == self.circles[child]
    }
}

impl Builder<'_> {
    /// Takes away instances with no parent left, until none or only those below a cycle remain (Kahn 1962).
    pub(super) fn check_for_cycles(&mut self) -> Result<(), Fault> {
        let mut links = std::mem::take(&mut self.recursion.links);
        links.sort_unstable();
        let mut parents_left =
            vec![0u32; self.first_instances[self.block.relations.len()] as usize];
        for &[_, child] in &links {
            parents_left[child as usize] += 1;
        }
        let mut free = Vec::from_iter(
            links
                .iter()
                .map(|&[parent, _]| parent)
                .filter(|&parent| parents_left[parent as usize] == 0),
        );
        free.dedup();
        while let Some(instance) = free.pop() {
            let from_here = &links[links.partition_point(|&[parent, _]| parent < instance)..];
            for &[_, child] in from_here.iter().take_while(|&&[parent, _]| parent == instance) {
                parents_left[child as usize] -= 1;
                if parents_left[child as usize] == 0 {
                    free.push(child);
                }
            }
        }

        links.retain(|&[parent, _]| parents_left[parent as usize] > 0);
        let Some(&[mut child, _]) = links.first() else { return Ok(()) };
        let parent_of = FxHashMap::from_iter(links.iter().map(|&[parent, child]| (child, parent)));
        let mut passed = FxHashSet::default();
        while passed.insert(child) {
            child = parent_of[&child];
        }
        Err(self.cycle(self.relation_of(child), self.relation_of(parent_of[&child])))
    }

    pub(super) fn cycle(&self, child: usize, parent: usize) -> Fault {
        let relations = &self.block.relations;
        let [name, through] = [child, parent]
            .map(|relation| self.variables[relations[relation].target.variable].name.clone());
        Mistake::Cycle { name, through }.at(&relations[child].span)
    }
}
