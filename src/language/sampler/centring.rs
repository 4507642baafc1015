//! The centred form of effects that are written with a fixed mean and added to Xb: the coefficients
//! move, and each effect u takes up the change in its Xb + u.
//!
//! Any fixed direction gives a valid Gibbs step, so a poor match here could cost only speed.

use super::{conditional::Analyst, drafts::Draft, layers::Layer};
use crate::language::{
    algebra::{Id, Known, Op, Term, Terms},
    graph::Standing,
};
use std::collections::BTreeMap;

const MOST_COEFFICIENTS: usize = 50;
/// Of terms looked at in one predictor.
const MOST_VISITS: usize = 1_000;

/// The weight of each unknown that enters linearly, after any link and offset are taken off.
fn predictor(terms: &Terms, mut term: Term) -> BTreeMap<Id, f64> {
    while let Some(
        (Op::Mul, Term::Number(_), inner)
        | (Op::Exp | Op::Ilogit | Op::Phi | Op::Icloglog, inner, _),
    ) = terms.parts(term)
    {
        term = inner;
    }
    let (mut weights, mut stack) = (BTreeMap::new(), vec![(term, 1.0)]);
    for _ in 0..MOST_VISITS {
        let Some((term, weight)) = stack.pop() else { return weights };
        match (terms.parts(term), term.id()) {
            (Some((Op::Add, a, b)), _) => stack.extend([(a, weight), (b, weight)]),
            (Some((Op::Sub, a, b)), _) => stack.extend([(a, weight), (b, -weight)]),
            (Some((Op::Sum, list, _)), _) => {
                stack.extend(terms.members(list).into_iter().map(|own| (own, weight)))
            }
            (Some((Op::Mul, Term::Number(factor), a)), _) => stack.push((a, weight * factor)),
            (Some((Op::Div, a, Term::Number(divisor))), _) => stack.push((a, weight / divisor)),
            (None, Some(id)) => *weights.entry(id).or_default() += weight,
            _ => {}
        }
    }
    BTreeMap::new()
}

impl Analyst<'_> {
    /// The coefficients' nodes, and their updates.
    pub fn draft_centred(&mut self, layer: &Layer) -> Option<(Vec<usize>, Vec<Draft>)> {
        // For each coefficient, how far each effect moves with it; `None` once its observations disagree.
        let mut shifts = BTreeMap::<Id, Option<Vec<(Term, f64)>>>::new();
        for &node in &layer.nodes {
            let effect = self.graph.nodes[node].value.first();
            if self.layers.by_node[&node].location.id().is_some()
                || self.graph.terms.is(effect, Known::NOT_NEGATIVE)
            {
                continue;
            }
            let children = self.ratios(node, effect);
            for id in children
                .iter()
                .flat_map(|own| own.keys())
                .collect::<std::collections::BTreeSet<_>>()
            {
                let ratio = children[0]
                    .get(id)
                    .copied()
                    .filter(|ratio| children.iter().all(|own| own.get(id) == Some(ratio)));
                match (shifts.entry(*id).or_insert(Some(Vec::new())), ratio) {
                    (Some(list), Some(ratio)) => list.push((effect, -ratio)),
                    (list, _) => *list = None,
                }
            }
        }
        let shifts = Vec::from_iter(
            shifts
                .into_iter()
                .filter_map(|(id, list)| Some((Term::Stored(id), list?)))
                .take(MOST_COEFFICIENTS),
        );
        let coefficients = Vec::from_iter(shifts.iter().map(|own| own.0));
        let mut followers = BTreeMap::<Option<Id>, (Term, Vec<(usize, f64)>)>::new();
        for (k, (_, list)) in shifts.iter().enumerate() {
            list.iter().for_each(|&(effect, weight)| {
                followers.entry(effect.id()).or_insert((effect, Vec::new())).1.push((k, weight))
            });
        }
        let block = (shifts.len() > 1)
            .then(|| {
                self.draft_block(&coefficients, &Vec::from_iter(followers.into_values()), false)
            })
            .flatten();
        let drafts = block.map_or_else(
            || shifts.iter().map(|(own, list)| self.draft_scalar(*own, list, false)).collect(),
            |own| vec![own],
        );
        let nodes = coefficients
            .iter()
            .filter_map(|&own| Some(self.graph.unknowns[self.graph.terms.place(own)?].1));
        (!drafts.is_empty()).then(|| (nodes.collect(), drafts))
    }

    /// For each child of an effect, the weights of the coefficients in its predictor over the effect's.
    fn ratios(&mut self, node: usize, effect: Term) -> Vec<BTreeMap<Id, f64>> {
        let (reach, graph) = (self.reach(&[effect], false), &*self.graph);
        let is_coefficient = |id: Id| {
            let node = graph.terms.place(Term::Stored(id)).map(|place| graph.unknowns[place].1);
            let is_fixed_effect = |own: usize| {
                !self.layers.by_node.contains_key(&own)
                    && graph.nodes[own].standing == Standing::Hidden
            };
            node.is_some_and(is_fixed_effect)
                && graph.terms.known(Term::Stored(id)) == Known::NOTHING
        };
        let of_child = |child: usize| {
            let mut forms = graph.nodes[child]
                .parameters
                .iter()
                .map(|own| predictor(&graph.terms, own.first()));
            let found = forms.find_map(|form| {
                Some((*form.get(&effect.id()?).filter(|own| own.is_normal())?, form))
            });
            let (unit, form) = found.unwrap_or_default();
            form.into_iter()
                .filter(|own| is_coefficient(own.0))
                .map(|(id, weight)| (id, weight / unit))
                .collect()
        };
        reach
            .factors
            .iter()
            .map(|&own| graph.factors[own].node)
            .filter(|&child| child != node)
            .map(of_child)
            .collect()
    }
}
