//! Chooses how each node is drawn, by the form of its conditional.

use super::{
    block::Block,
    conditional::{Analyst, Conditional, Reach},
    update::{Method, Scale, Update},
};
use crate::language::{
    algebra::{Id, Known, Op, Term, expansion::Expansion},
    families::Family,
};

/// A count with more values than this is drawn by a slice.
const MOST_ENUMERATED: f64 = 50.0;

/// An update whose programs are still to be written.
pub struct Draft {
    pub update: Update,
    /// Two updates that share none can be prepared together.
    pub factors: Vec<usize>,
    pub is_parent: bool,
    pub holds_any: bool,
}

impl Conditional {
    /// The coefficient of each function, if it has no others.
    fn only(&self, functions: &[Term]) -> Option<Vec<Term>> {
        let find = |own: &Term| self.parts.binary_search_by_key(&own.id()?, |part| part.0).ok();
        let places = Vec::from_iter(functions.iter().map(find));
        let coefficient =
            |place: &Option<usize>| place.map_or(Term::ZERO, |place| self.parts[place].1);
        (places.iter().flatten().count() == self.parts.len())
            .then(|| places.iter().map(coefficient).collect())
    }
}

impl Analyst<'_> {
    pub fn unknowns_of(&self, nodes: &[usize]) -> Vec<Term> {
        nodes
            .iter()
            .flat_map(|&node| self.graph.nodes[node].unknowns.clone())
            .map(|place| self.graph.unknowns[place].0)
            .collect()
    }

    pub fn draft_node(&mut self, node: usize, holds: bool) -> Vec<Draft> {
        let (family, unknowns) = (self.graph.nodes[node].family, self.unknowns_of(&[node]));
        let whole = match family {
            Family::Dirichlet => self.draft_dirichlet(&unknowns, holds),
            Family::Wishart => self.draft_wishart(node, &unknowns, holds),
            Family::NormalByPrecision | Family::NormalByCovariance => {
                self.draft_block(&unknowns, &[], holds)
            }
            _ => None,
        };
        match (whole, family) {
            (Some(draft), _) => vec![draft],
            (_, Family::Dirichlet | Family::Multinomial) => {
                let count = if unknowns.len() > 2 { unknowns.len() } else { unknowns.len() - 1 };
                (0..count)
                    .map(|k| {
                        self.draft_transfer(
                            [unknowns[k], unknowns[(k + 1) % unknowns.len()]],
                            holds,
                        )
                    })
                    .collect()
            }
            _ if family.is_discrete() => vec![self.draft_discrete(node, unknowns[0])],
            _ => unknowns.into_iter().map(|own| self.draft_scalar(own, &[], holds)).collect(),
        }
    }

    /// `followers` move with it, each by its weight.
    pub fn draft_scalar(&mut self, unknown: Term, followers: &[(Term, f64)], holds: bool) -> Draft {
        let known = self.graph.terms.known(unknown);
        let moved = Vec::from_iter([unknown].into_iter().chain(followers.iter().map(|own| own.0)));
        let (reach, probe) = (self.reach(&moved, holds), self.graph.terms.probe(0, known));
        // A positive unknown is the probe itself, whose powers and logs can then be collected. Any
        // other is shifted by it, which loses no digits far from 0.
        let is_positive = known.has(Known::NOT_NEGATIVE);
        for &(term, weight) in [(unknown, 1.0)].iter().chain(followers) {
            let terms = &mut self.graph.terms;
            let new = if is_positive {
                Expansion::whole(terms, probe)
            } else {
                Expansion::shifted(terms, term, [(probe, weight)])
            };
            self.set(term, new);
        }
        let conditional = self.conditional(&reach);
        let update =
            self.univariate(probe, if is_positive { unknown } else { Term::ZERO }, conditional);
        self.finish(update, &moved, reach)
    }

    /// `origin` is the value of the probe at which nothing moves.
    fn univariate(&mut self, probe: Term, origin: Term, conditional: Conditional) -> Update {
        let terms = &mut self.graph.terms;
        let mut update = Update::new(terms, &[probe], origin, &conditional.limits);
        let (square, log, log_rest) =
            (terms.pow(probe, 2.0), terms.log(probe), terms.log_complement(probe));
        let spans = |span: [f64; 2]| update.limits.is_empty() && update.span == span;
        let mut pair = |functions: [Term; 2]| {
            conditional.only(&functions).map(|own| [0, 1].map(|k| terms.id(own[k])))
        };
        let has_square = conditional.parts.iter().any(|part| Some(part.0) == square.id());
        let is_bounded = !spans([f64::NEG_INFINITY, f64::INFINITY]);
        let exact = (pair([log, probe]).filter(|_| spans([0.0, f64::INFINITY])).map(Method::Gamma))
            .or(pair([log, log_rest]).filter(|_| spans([0.0, 1.0])).map(Method::Beta))
            .or(pair([probe, square])
                .filter(|_| has_square || is_bounded)
                .map(|own| Method::Normal(own, is_bounded)));
        update.method = exact.unwrap_or_else(|| {
            let product = |&(function, own): &(Id, Term)| match own {
                Term::Number(weight) => (weight, Term::Stored(function)),
                _ => (1.0, terms.weigh(own, Term::Stored(function))),
            };
            let products = Vec::from_iter(conditional.parts.iter().map(product));
            let density = terms.weighted_sum(products);
            let scales = [(Known::UNIT, Scale::Logit), (Known::NOT_NEGATIVE, Scale::Log)];
            let scale = scales
                .into_iter()
                .find(|own| terms.is(probe, own.0))
                .map_or(Scale::Linear, |own| own.1);
            Method::Slice(terms.id(density), scale)
        });
        update
    }

    fn draft_discrete(&mut self, node: usize, unknown: Term) -> Draft {
        let known = self.graph.terms.known(unknown);
        let (mut reach, probe) = (self.reach(&[unknown], false), self.graph.terms.probe(0, known));
        let density = self.substituted(&mut reach, &[(unknown, probe)]);
        let (node, terms) = (&self.graph.nodes[node], &mut self.graph.terms);
        let (mut update, density) = (Update::new(terms, &[probe], unknown, &[]), terms.id(density));
        let [low, high] = node.range.map(Term::number);
        update.span = [low.unwrap_or(0.0).ceil(), high.unwrap_or(f64::INFINITY).floor()];
        let is_short =
            update.span[1] - update.span[0] < MOST_ENUMERATED || node.family == Family::Categorical;
        update.method = if is_short {
            Method::Enumeration(density)
        } else {
            Method::Slice(density, Scale::Whole)
        };
        reach.is_parent = false;
        self.finish(update, &[unknown], reach)
    }

    /// Moves an amount from one share, or count, to another, which keeps their total.
    fn draft_transfer(&mut self, [to, from]: [Term; 2], holds: bool) -> Draft {
        let known = self.graph.terms.known(to).both(Known::WHOLE);
        let is_discrete = known == Known::WHOLE;
        let (mut reach, probe) =
            (self.reach(&[to, from], holds && !is_discrete), self.graph.terms.probe(0, known));
        let limits = [[to, Term::ONE], [from, (-1.0).into()]];
        let update = if is_discrete {
            let values =
                [(to, self.graph.terms.add(to, probe)), (from, self.graph.terms.sub(from, probe))];
            let (density, terms) = (self.substituted(&mut reach, &values), &mut self.graph.terms);
            reach.is_parent = false;
            Update {
                method: Method::Slice(terms.id(density), Scale::Whole),
                ..Update::new(terms, &[probe], Term::ZERO, &limits)
            }
        } else {
            for (term, weight) in [(to, 1.0), (from, -1.0)] {
                let new = Expansion::shifted(&mut self.graph.terms, term, [(probe, weight)]);
                self.set(term, new);
            }
            let mut conditional = self.conditional(&reach);
            conditional.limits.extend(limits);
            self.univariate(probe, Term::ZERO, conditional)
        };
        self.finish(update, &[to, from], reach)
    }

    /// Makes each unknown a probe, and gives the conditional if it has no limits.
    fn replace(
        &mut self,
        unknowns: &[Term],
        holds: bool,
    ) -> Option<(Vec<Term>, Conditional, Reach)> {
        let (reach, mut probes) = (self.reach(unknowns, holds), Vec::new());
        for &unknown in unknowns {
            let terms = &mut self.graph.terms;
            probes.push(terms.probe(probes.len(), terms.known(unknown)));
            let new = Expansion::whole(terms, probes[probes.len() - 1]);
            self.set(unknown, new);
        }
        let conditional = self.conditional(&reach);
        conditional.limits.is_empty().then_some((probes, conditional, reach))
    }

    fn exactly(&mut self, probes: &[Term], method: Method) -> Update {
        Update { method, ..Update::new(&mut self.graph.terms, probes, Term::ZERO, &[]) }
    }

    fn ids(&mut self, terms: Vec<Term>) -> Box<[Id]> {
        terms.into_iter().map(|own| self.graph.terms.id(own)).collect()
    }

    fn draft_dirichlet(&mut self, shares: &[Term], holds: bool) -> Option<Draft> {
        let (probes, conditional, reach) = self.replace(shares, holds)?;
        let logs = Vec::from_iter(probes.iter().map(|&own| self.graph.terms.log(own)));
        let method = Method::Dirichlet(self.ids(conditional.only(&logs)?));
        let update = self.exactly(&probes, method);
        Some(self.finish(update, shares, reach))
    }

    fn draft_wishart(&mut self, node: usize, cells: &[Term], holds: bool) -> Option<Draft> {
        let log_size = self.graph.terms.log_determinant(self.graph.nodes[node].value.terms());
        let (probes, conditional, reach) = self.replace(cells, holds)?;
        let log_size = Term::Stored(self.expand(log_size).parts.first()?.0);
        let method =
            Method::Wishart(self.ids(conditional.only(&[&probes[..], &[log_size]].concat())?));
        let update = self.exactly(&probes, method);
        Some(self.finish(update, cells, reach))
    }

    /// All at once, if they are jointly normal. Each follower moves by its weights on them.
    pub fn draft_block(
        &mut self,
        unknowns: &[Term],
        followers: &[(Term, Vec<(usize, f64)>)],
        holds: bool,
    ) -> Option<Draft> {
        let moved =
            Vec::from_iter(unknowns.iter().copied().chain(followers.iter().map(|own| own.0)));
        let reach = self.reach(&moved, holds);
        let probes =
            Vec::from_iter((0..unknowns.len()).map(|k| self.graph.terms.probe(k, Known::NOTHING)));
        let leaders = unknowns.iter().enumerate().map(|(k, &own)| (own, vec![(k, 1.0)]));
        for (term, weights) in leaders.chain(followers.iter().cloned()) {
            let new = Expansion::shifted(
                &mut self.graph.terms,
                term,
                weights.into_iter().map(|(k, weight)| (probes[k], weight)),
            );
            self.set(term, new);
        }
        let (conditional, terms) = (self.conditional(&reach), &mut self.graph.terms);
        conditional.limits.is_empty().then_some(())?;
        let mut entries = Vec::new();
        for (function, coefficient) in conditional.parts {
            let number = |own: Term| {
                own.id()
                    .map(|id| terms.entry(id))
                    .filter(|own| own.op == Op::Probe)
                    .map(|own| own.operands[0])
            };
            let (row, column) = match terms.parts(Term::Stored(function)) {
                Some((Op::Mul, a, b)) => (number(a)?, Some(number(b)?)),
                Some((Op::Pow, a, Term::Number(2.0))) => (number(a)?, number(a)),
                _ => (number(Term::Stored(function))?, None),
            };
            entries.push((row, column, terms.id(coefficient)));
        }
        let update =
            self.exactly(&probes, Method::Block(Box::new(Block::new(unknowns.len(), &entries)?)));
        Some(self.finish(update, &moved, reach))
    }

    fn finish(&mut self, mut update: Update, unknowns: &[Term], reach: Reach) -> Draft {
        let moved = [unknowns, &self.unknowns_of(&reach.held)].concat();
        let write = |term: Term| {
            let (new, terms) = (self.expand(term), &mut self.graph.terms);
            let new = new.term(terms);
            Some((terms.place(term)? as u32, terms.id(new)))
        };
        update.writes = moved.into_iter().filter_map(write).collect();
        Draft {
            update,
            holds_any: !reach.held.is_empty(),
            is_parent: reach.is_parent,
            factors: reach.factors,
        }
    }
}
