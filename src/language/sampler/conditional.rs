//! The log posterior along a move, from the factors that the move reaches and no others.

use super::layers::Layers;
use crate::language::{
    algebra::{
        Id, Known, Op, Term,
        expansion::{Expansion, table},
    },
    graph::Graph,
};

/// How far into a factor its sums and products are taken apart.
const MOST_DEPTH: usize = 6;
const UNEXPANDED: u32 = u32::MAX;

#[cfg(test)]
thread_local! {
    /// Makes the classic mistake, for a test to catch.
    pub static FORGETS_JACOBIAN: std::cell::Cell<bool> = const { std::cell::Cell::new(false) };
}

#[derive(Clone, Copy)]
enum Reader {
    Term(Id),
    Factor(u32),
    /// A node of a layer, by its location or its scale.
    Standardised(u32),
}

/// All that changes when some unknowns do.
#[derive(Default)]
pub struct Reach {
    terms: Vec<Id>,
    pub factors: Vec<usize>,
    /// The nodes that go along, with their z held.
    pub held: Vec<usize>,
    /// Whether it sets the location or scale of a layer, on or off.
    pub is_parent: bool,
}

/// Σ coefficient × function of the probes, where every `offset + slope × probe` is at least 0.
#[derive(Default)]
pub struct Conditional {
    pub parts: Vec<(Id, Term)>,
    pub limits: Vec<[Term; 2]>,
}

/// A function, two factors of its coefficient that many items share, and the rest of it.
type Item = (Id, Term, f64, Term);

pub struct Analyst<'a> {
    pub graph: &'a mut Graph,
    pub layers: &'a Layers,
    /// Those of term i are `readers[starts[i]..starts[i + 1]]`.
    starts: Vec<u32>,
    readers: Vec<Reader>,
    /// By term: the number of the last reach that moved it, and the place of its expansion.
    marks: Vec<(u32, u32)>,
    reaches: u32,
    expansions: Vec<Expansion>,
}

impl<'a> Analyst<'a> {
    pub fn new(graph: &'a mut Graph, layers: &'a Layers) -> Self {
        let (terms, mut edges) = (&graph.terms, Vec::<(Id, Reader)>::new());
        for (index, factor) in graph.factors.iter().enumerate() {
            edges.extend(factor.log_density.id().map(|id| (id, Reader::Factor(index as u32))));
        }
        let mut roots = Vec::new();
        for &node in layers.list.iter().flat_map(|layer| &layer.nodes) {
            let own = layers.by_node[&node];
            edges.extend(
                [own.location, own.scale]
                    .iter()
                    .filter_map(|own| Some((own.id()?, Reader::Standardised(node as u32)))),
            );
            roots.extend([own.log_scale, own.shape].iter().filter_map(|own| own.id()));
        }
        roots.extend(edges.iter().map(|edge| edge.0));
        let mut is_read = vec![false; terms.len()];
        for id in terms.search(roots, |id| !std::mem::replace(&mut is_read[id as usize], true)) {
            let operands =
                terms.operands(id).iter().filter(|&&own| terms.entry(own).op != Op::Constant);
            edges.extend(operands.map(|&own| (own, Reader::Term(id))));
        }
        edges.sort_by_key(|edge| edge.0);
        let mut starts = vec![0; terms.len() + 1];
        edges.iter().for_each(|edge| starts[edge.0 as usize + 1] += 1);
        (1..starts.len()).for_each(|id| starts[id] += starts[id - 1]);
        let (readers, marks) =
            (edges.into_iter().map(|edge| edge.1).collect(), vec![(0, UNEXPANDED); terms.len()]);
        Self { graph, layers, starts, readers, marks, reaches: 0, expansions: Vec::new() }
    }

    /// Begins a move, which the other methods then speak of. If it `holds`, layers go along.
    pub fn reach(&mut self, unknowns: &[Term], holds: bool) -> Reach {
        self.reaches += 1;
        self.expansions.clear();
        let (mut reach, mut next) = (Reach::default(), 0);
        let mut mark = |id: Id, terms: &mut Vec<Id>| {
            let is_new =
                std::mem::replace(&mut self.marks[id as usize], (self.reaches, UNEXPANDED)).0
                    != self.reaches;
            terms.extend(is_new.then_some(id));
            is_new
        };
        unknowns.iter().filter_map(|own| own.id()).for_each(|id| _ = mark(id, &mut reach.terms));
        while let Some(&id) = reach.terms.get(next) {
            let readers = &self.readers
                [self.starts[id as usize] as usize..self.starts[id as usize + 1] as usize];
            if !self.graph.terms.spend(4 * readers.len()) {
                return Reach::default();
            }
            for &reader in readers {
                match reader {
                    Reader::Term(id) => _ = mark(id, &mut reach.terms),
                    Reader::Factor(factor) => reach.factors.push(factor as usize),
                    Reader::Standardised(node) => {
                        let (node, goes) =
                            (node as usize, holds && self.layers.by_node[&(node as usize)].is_on);
                        let value = self.graph.nodes[node].value.first().id().filter(|_| goes);
                        reach.held.extend(
                            value.is_some_and(|id| mark(id, &mut reach.terms)).then_some(node),
                        );
                        reach.is_parent = true;
                    }
                }
            }
            next += 1;
        }
        reach.factors.sort_unstable();
        reach.held.sort_unstable();
        reach
    }

    fn is_moved(&self, term: Term) -> bool {
        term.id()
            .and_then(|id| self.marks.get(id as usize))
            .is_some_and(|mark| mark.0 == self.reaches)
    }

    /// Says what the move makes of one of its unknowns.
    pub fn set(&mut self, term: Term, expansion: Expansion) {
        if let Some(id) = term.id() {
            self.marks[id as usize] = (self.reaches, self.expansions.len() as u32);
            self.expansions.push(expansion);
        }
    }

    fn expanded(&self, term: Term) -> Option<Expansion> {
        match term.id().filter(|_| self.is_moved(term)) {
            Some(id) => self.expansions.get(self.marks[id as usize].1 as usize).cloned(),
            None => Some(Expansion::still(term)),
        }
    }

    /// With a stack of its own, since a chain in time may be a million deep.
    pub fn expand(&mut self, term: Term) -> Expansion {
        let is_due = |analyst: &Self, term: Term| {
            analyst.is_moved(term)
                && term.id().is_some_and(|id| analyst.marks[id as usize].1 == UNEXPANDED)
        };
        let mut stack = vec![term];
        while let Some(&top) = stack.last() {
            if !is_due(self, top) {
                stack.pop();
                continue;
            }
            let (inputs, height) = (self.inputs(top), stack.len());
            stack.extend(inputs.iter().filter(|&&own| is_due(self, own)));
            if stack.len() == height {
                let inputs =
                    Vec::from_iter(inputs.into_iter().filter_map(|own| self.expanded(own)));
                let has_room = self.graph.terms.spend(
                    8 + inputs.len() / 4 + inputs.iter().map(|own| own.parts.len()).sum::<usize>(),
                );
                let expansion =
                    if has_room { self.combine(top, &inputs) } else { Expansion::still(top) };
                self.set(top, expansion);
            }
        }
        self.expanded(term).unwrap_or(Expansion::still(term))
    }

    fn inputs(&self, term: Term) -> Vec<Term> {
        let terms = &self.graph.terms;
        match (terms.parts(term), terms.place(term)) {
            (_, Some(place)) => {
                let own = self.layers.by_node[&self.graph.unknowns[place].1];
                vec![own.location, own.scale]
            }
            (Some((Op::Sum | Op::BetaBelow, list, _)), _) => terms.members(list),
            (Some((Op::Pick, index, list)), _) if self.is_moved(index) => {
                [vec![index], terms.members(list)].concat()
            }
            (Some((_, a, b)), _) => vec![a, b],
            (None, _) => terms.members(term),
        }
    }

    fn combine(&mut self, term: Term, inputs: &[Expansion]) -> Expansion {
        let is_index_moved = self.graph.terms.parts(term).is_some_and(|own| self.is_moved(own.1));
        let terms = &mut self.graph.terms;
        match (terms.parts(term), terms.place(term)) {
            (_, Some(place)) => {
                let own = self.layers.by_node[&self.graph.unknowns[place].1];
                let z = Expansion::still(own.score(terms, term));
                let gap = Expansion::of(terms, None, Op::Mul, &inputs[1], &z);
                let was = if own.is_of_log { terms.log(term) } else { term };
                let sum = Expansion::sum(terms, Some(was), &[&inputs[0], &gap]);
                if own.is_of_log { Expansion::of(terms, None, Op::Exp, &sum, &sum) } else { sum }
            }
            (Some((Op::Sum, ..)), _) => Expansion::sum(terms, Some(term), &Vec::from_iter(inputs)),
            (Some((Op::Pick, index, _)), _) if !is_index_moved => {
                Expansion::pick(terms, term, index, &inputs[1])
            }
            (Some((op @ (Op::Pick | Op::BetaBelow), ..)), _) => {
                let new = Vec::from_iter(inputs.iter().map(|own| own.term(terms)));
                let term = if op == Op::Pick {
                    terms.pick(new[0], &new[1..])
                } else {
                    terms.beta_below([new[0], new[1], new[2]])
                };
                Expansion::whole(terms, term)
            }
            (Some((op, ..)), _) => Expansion::of(terms, Some(term), op, &inputs[0], &inputs[1]),
            (None, _) => table(terms, &Vec::from_iter(inputs)),
        }
    }

    /// For a continuous move, once its unknowns are [`Analyst::set`].
    pub fn conditional(&mut self, reach: &Reach) -> Conditional {
        let (mut conditional, mut items) = (Conditional::default(), Vec::new());
        for &factor in &reach.factors {
            let (log_density, node) =
                (self.graph.factors[factor].log_density, self.graph.factors[factor].node);
            let held = reach.held.binary_search(&node).ok().map(|_| self.layers.by_node[&node]);
            #[cfg(test)]
            let held = held.filter(|_| !FORGETS_JACOBIAN.get());
            // A held node's density times its Jacobian is the density of z, in which only a shape can move.
            if held.is_none_or(|own| self.is_moved(own.shape)) {
                for term in [log_density].into_iter().chain(held.map(|own| own.log_scale)) {
                    self.gather(term, (Term::ONE, 1.0), 0, &mut items, &mut conditional.limits);
                }
            }
        }
        let terms = &mut self.graph.terms;
        items.sort_by_key(|item| (item.0, item.1.id()));
        for same in items.chunk_by(|a, b| a.0 == b.0) {
            let product = |shared: &[Item]| {
                let (weight, sum) = match shared {
                    [only] => (only.2, only.3),
                    _ => (1.0, terms.weighted_sum(shared.iter().map(|item| (item.2, item.3)))),
                };
                sum.number().map_or_else(
                    || (weight, terms.weigh(shared[0].1, sum)),
                    |own| (weight * own, shared[0].1),
                )
            };
            let products = Vec::from_iter(same.chunk_by(|a, b| a.1 == b.1).map(product));
            conditional.parts.push((same[0].0, terms.weighted_sum(products)));
        }
        conditional
    }

    fn gather(
        &mut self,
        term: Term,
        (shared, weight): (Term, f64),
        depth: usize,
        items: &mut Vec<Item>,
        limits: &mut Vec<[Term; 2]>,
    ) {
        if !self.is_moved(term) {
            return;
        }
        let addends = match self.graph.terms.parts(term).filter(|_| depth < MOST_DEPTH) {
            Some((Op::Add, a, b)) => vec![(a, (shared, weight)), (b, (shared, weight))],
            Some((Op::Sub, a, b)) => vec![(a, (shared, weight)), (b, (shared, -weight))],
            Some((Op::Sum, list, _)) => {
                let members = self.graph.terms.members(list);
                let has_room = self.graph.terms.spend(members.len());
                members
                    .into_iter()
                    .filter(|_| has_room)
                    .map(|own| (own, (shared, weight)))
                    .collect()
            }
            Some((Op::Mul | Op::Weigh, a, b)) if self.is_moved(a) != self.is_moved(b) => {
                let (moved, still) = if self.is_moved(a) { (a, b) } else { (b, a) };
                match still {
                    Term::Number(number) => vec![(moved, (shared, weight * number))],
                    _ => vec![(moved, (self.graph.terms.weigh(shared, still), weight))],
                }
            }
            Some((Op::Require | Op::RequireAbove, gap, _))
                if shared == Term::ONE && self.is_limit(gap, limits) =>
            {
                Vec::new()
            }
            _ => {
                return items.extend(
                    self.expand(term)
                        .parts
                        .into_iter()
                        .map(|(function, own)| (function, shared, weight, own)),
                );
            }
        };
        addends
            .into_iter()
            .for_each(|(own, factors)| self.gather(own, factors, depth + 1, items, limits));
    }

    /// Whether "gap ≥ 0" is taken care of: it cannot fail, or it has been added to `limits`.
    fn is_limit(&mut self, gap: Term, limits: &mut Vec<[Term; 2]>) -> bool {
        let (gap, terms) = (self.expand(gap), &self.graph.terms);
        match gap.parts[..] {
            [] => true,
            [(function, _)]
                if gap.constant == Term::ZERO
                    && terms.is(Term::Stored(function), Known::NOT_NEGATIVE) =>
            {
                true
            }
            [(_, slope)] if gap.is_linear(terms) => {
                limits.push([gap.constant, slope]);
                true
            }
            _ => false,
        }
    }

    /// The factors' sum with other values for the unknowns, in one piece. A discrete value can switch
    /// infinite terms on and off, and those must not be rearranged.
    pub fn substituted(&mut self, reach: &mut Reach, values: &[(Term, Term)]) -> Term {
        values.iter().for_each(|&(old, new)| self.set(old, Expansion::still(new)));
        reach.terms.sort_unstable();
        for &id in &reach.terms {
            if self.graph.terms.entry(id).op != Op::Unknown {
                let (marks, expansions, reaches) = (&self.marks, &self.expansions, self.reaches);
                let new = self.graph.terms.substituted(id, |own| {
                    let mark =
                        own.id().map(|id| marks[id as usize]).filter(|mark| mark.0 == reaches);
                    mark.map_or(own, |mark| expansions[mark.1 as usize].constant)
                });
                self.set(Term::Stored(id), Expansion::still(new));
            }
        }
        let new = reach
            .factors
            .iter()
            .filter_map(|&own| self.expanded(self.graph.factors[own].log_density));
        let new = Vec::from_iter(new.map(|own| own.constant));
        self.graph.terms.sum(&new)
    }
}
