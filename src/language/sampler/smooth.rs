//! The whole posterior as a density on ℝᵈ, with its gradient, for the general kernels.

use super::layers::{Layers, Standardised};
use crate::language::{
    algebra::{
        Id, Known, Op, Term, Terms,
        program::{Machine, Program, Writer},
    },
    families::Family,
    graph::{Graph, Node, Standing},
};

pub struct Smooth {
    pub probes: Vec<Id>,
    density: (Program, Id),
    /// Each coordinate, from the unknowns.
    reading: (Program, Vec<Id>),
    /// Each unknown, from the coordinates.
    writing: (Program, Vec<(usize, Id)>),
}

struct Rewriter<'a> {
    terms: &'a mut Terms,
    /// By term of the graph: its value in terms of the coordinates.
    new: Vec<Option<Term>>,
    probes: Vec<Term>,
    readings: Vec<Term>,
    log_jacobians: Vec<Term>,
}

impl Smooth {
    /// `layers` are taken in their non-centred form. Fails with the name of a discrete node.
    pub fn new(graph: &mut Graph, layers: &Layers) -> Result<Self, String> {
        let hidden =
            || graph.nodes.iter().enumerate().filter(|own| own.1.standing == Standing::Hidden);
        if let Some((_, node)) = hidden().find(|own| own.1.family.is_discrete()) {
            return Err(format!("“{}” is discrete", graph.name_of(node)));
        }
        let new = vec![None; graph.terms.len()];
        let mut rewriter = Rewriter {
            terms: &mut graph.terms,
            new,
            probes: Vec::new(),
            readings: Vec::new(),
            log_jacobians: Vec::new(),
        };
        let mut writes = Vec::new();
        for (index, node) in hidden() {
            let old = Vec::from_iter(graph.unknowns[node.unknowns.clone()].iter().map(|own| own.0));
            let values = match (node.family, layers.by_node.get(&index).filter(|own| own.is_on)) {
                (_, Some(standardised)) => vec![rewriter.standardised(old[0], standardised)],
                (Family::Dirichlet, _) => rewriter.simplex(&old),
                (Family::Wishart, _) => rewriter.positive_definite(node),
                _ => old.iter().map(|&own| rewriter.bounded(own, node.range)).collect(),
            };
            for ((place, old), value) in node.unknowns.clone().zip(old).zip(values) {
                old.id().into_iter().for_each(|id| rewriter.new[id as usize] = Some(value));
                writes.push((place, rewriter.terms.id(value)));
            }
        }
        let addends =
            Vec::from_iter(graph.factors.iter().map(|own| rewriter.rewrite(own.log_density)));
        let Rewriter { terms, probes, readings, log_jacobians, .. } = rewriter;
        if probes.is_empty() {
            return Err("no data bear on any unknown".into());
        }
        let density = terms.sum(&[addends, log_jacobians].concat());
        let [density, probes, readings] = [vec![density], probes, readings]
            .map(|own| Vec::from_iter(own.into_iter().map(|own| terms.id(own))));
        let write = |ids: &[Id]| Writer::default().write(terms, ids.iter().copied());
        let writing = write(&Vec::from_iter(writes.iter().map(|own| own.1)));
        Ok(Self {
            probes,
            density: (write(&density), density[0]),
            reading: (write(&readings), readings),
            writing: (writing, writes),
        })
    }

    fn set(&self, x: &[f64], machine: &mut Machine) {
        self.probes.iter().zip(x).for_each(|(&id, &value)| machine.set(id, value));
    }

    /// `slopes` is as long as the memory.
    pub fn log_density(
        &self,
        x: &[f64],
        gradient: Option<&mut [f64]>,
        machine: &mut Machine,
        slopes: &mut [f64],
    ) -> f64 {
        self.set(x, machine);
        machine.run(&self.density.0);
        if let Some(gradient) = gradient {
            slopes[self.density.1 as usize] = 1.0;
            machine.run_back(&self.density.0, slopes);
            gradient
                .iter_mut()
                .zip(&self.probes)
                .for_each(|(slope, &id)| *slope = std::mem::take(&mut slopes[id as usize]));
        }
        machine.get(self.density.1)
    }

    pub fn read(&self, machine: &mut Machine, x: &mut [f64]) {
        machine.run(&self.reading.0);
        x.iter_mut().zip(&self.reading.1).for_each(|(x, &id)| *x = machine.get(id));
    }

    pub fn write(&self, x: &[f64], machine: &mut Machine) {
        self.set(x, machine);
        machine.run(&self.writing.0);
        self.writing.1.iter().for_each(|&(place, id)| machine.unknowns[place] = machine.get(id));
    }
}

impl Rewriter<'_> {
    fn rewrite(&mut self, term: Term) -> Term {
        let Self { terms, new, .. } = self;
        let mut due = terms.search(term.id(), |id| {
            new[id as usize].is_none() && new[id as usize].replace(term).is_none()
        });
        due.sort_unstable();
        for id in due {
            new[id as usize] =
                Some(terms.substituted(id, |own| {
                    own.id().and_then(|id| new[id as usize]).unwrap_or(own)
                }));
        }
        term.id().and_then(|id| new[id as usize]).unwrap_or(term)
    }

    /// A new coordinate, which is `reading` at the present state.
    fn coordinate(&mut self, reading: Term) -> Term {
        let probe = self.terms.probe(self.probes.len(), Known::NOTHING);
        self.probes.push(probe);
        self.readings.push(reading);
        probe
    }

    /// The same for a positive number, by its log.
    fn positive(&mut self, reading: Term) -> Term {
        let log = self.terms.log(reading);
        let probe = self.coordinate(log);
        self.log_jacobians.push(probe);
        self.terms.exp(probe)
    }

    fn bounded(&mut self, old: Term, [low, high]: [Term; 2]) -> Term {
        let [new_low, new_high] = [low, high].map(|own| self.rewrite(own));
        let (above, below) = (self.terms.sub(old, low), self.terms.sub(high, old));
        match [low, high].map(|own| own.number().is_none_or(f64::is_finite)) {
            [false, false] => self.coordinate(old),
            [true, false] => {
                let gap = self.positive(above);
                self.terms.add(new_low, gap)
            }
            [false, true] => {
                let gap = self.positive(below);
                self.terms.sub(new_high, gap)
            }
            [true, true] => {
                let odds = self.terms.div(above, below);
                let logit = self.terms.log(odds);
                let (probe, terms) = (self.coordinate(logit), &mut *self.terms);
                let (share, width) = (terms.unary(Op::Ilogit, probe), terms.sub(new_high, new_low));
                self.log_jacobians.extend([
                    terms.log(width),
                    terms.log(share),
                    terms.log_complement(share),
                ]);
                let gap = terms.mul(width, share);
                terms.add(new_low, gap)
            }
        }
    }

    fn standardised(&mut self, old: Term, own: &Standardised) -> Term {
        let is_positive = self.terms.is(old, Known::NOT_NEGATIVE) && !own.is_of_log;
        let score = own.score(self.terms, old);
        let z = if is_positive { self.positive(score) } else { self.coordinate(score) };
        let [location, scale, log_scale] =
            [own.location, own.scale, own.log_scale].map(|own| self.rewrite(own));
        let gap = self.terms.mul(scale, z);
        let value = self.terms.add(location, gap);
        self.log_jacobians.extend([log_scale].into_iter().chain(own.is_of_log.then_some(value)));
        if own.is_of_log { self.terms.exp(value) } else { value }
    }

    /// By the log of each share over the first. The Jacobian is the product of the shares.
    fn simplex(&mut self, old: &[Term]) -> Vec<Term> {
        let mut weights = vec![Term::ONE];
        for &share in &old[1..] {
            let ratio = self.terms.div(share, old[0]);
            weights.push(self.positive(ratio));
        }
        let total = self.terms.sum(&weights);
        let log_total = self.terms.log(total);
        self.log_jacobians.push(self.terms.mul(-(old.len() as f64), log_total));
        weights.into_iter().map(|own| self.terms.div(own, total)).collect()
    }

    /// By the Cholesky factor L, whose Jacobian is ∏ Lᵢᵢ^(p − i) from i = 0.
    fn positive_definite(&mut self, node: &Node) -> Vec<Term> {
        let mut rows = self.terms.cholesky(node.value.terms());
        let side = rows.len();
        for (i, row) in rows.iter_mut().enumerate() {
            row.iter_mut().enumerate().for_each(|(j, own)| {
                *own = if j < i { self.coordinate(*own) } else { self.positive(*own) }
            });
            let log = self.terms.log(row[i]);
            self.log_jacobians.push(self.terms.mul((side - i) as f64, log));
        }
        let lower = (0..side).flat_map(|column| (column..side).map(move |row| (row, column)));
        lower.map(|(row, column)| self.terms.dot(&rows[row], &rows[column])).collect()
    }
}
