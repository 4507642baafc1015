//! Enumerates a change point in one pass over the data, and not one for each of its values.
//!
//! A row that reads δ only through comparisons such as `step(δ − t)` has just two log densities: one
//! before its switch, and one from then on. Running sums of those give the log density of every δ.

use super::{Draw, Method};
use crate::language::{
    algebra::{Applied, Id, Kind, Op, Term, Terms, at_row, expansion::Part},
    moves::Move,
    program::{Machine, Slot},
};
use rustc_hash::FxHashMap;
use std::rc::Rc;

/// With fewer values, trying each is as quick.
const LEAST_VALUES: f64 = 8.0;

/// For each row, how many of δ's values come before it switches.
type Switches = Rc<[u32]>;

/// The rows of one part of a log density.
pub struct ChangePoint {
    switches: Box<[u32]>,
}

impl ChangePoint {
    /// Adds the rows' log densities to those of δ's values. Nothing is subtracted, since any may be −∞.
    pub fn add_to(
        &self,
        logs: &mut [f64],
        [before, after]: [Slot; 2],
        machine: &Machine,
        sums: &mut [f64],
    ) {
        let count = logs.len();
        for (slot, is_after) in [(before, false), (after, true)] {
            sums.fill(0.0);
            for (row, &switch) in self.switches.iter().enumerate() {
                sums[switch as usize] += machine.get(slot, row);
            }
            let mut running = 0.0;
            for step in 0..count {
                let value = if is_after { step } else { count - 1 - step };
                running += sums[if is_after { value } else { value + 1 }];
                logs[value] += running;
            }
        }
    }

    pub fn rows(&self) -> usize {
        self.switches.len()
    }
}

pub fn enumeration(node: &Move) -> Method {
    let terms = node.terms;
    let [low, high] = node.fixed_ranges()[0];
    let is_worth_it = node.members == 1 && high - low >= LEAST_VALUES;
    let mut others = Vec::new();
    let mut sides = Vec::new();
    let mut change_points = Vec::new();
    for &part in &node.conditional().parts {
        let Part { function, coefficient } = part;
        match is_worth_it.then(|| switches_of(terms, function, [low, high])).flatten() {
            Some(switches) => {
                sides.extend(
                    [low, high].map(|end| terms.weigh(coefficient, at_value(terms, function, end))),
                );
                change_points.push(ChangePoint { switches: switches.as_ref().into() });
            }
            None => others.push(part),
        }
    }
    let inputs = [node.log_density_of(&others)].into_iter().chain(sides).collect();
    Method { inputs, draw: Draw::Enumeration(change_points) }
}

/// `None` unless each row of the term changes at one value of δ at most.
fn switches_of(terms: &Terms, term: Term, range: [f64; 2]) -> Option<Switches> {
    let never = (range[1] - range[0]) as u32 + 1;
    let mut found = FxHashMap::<Id, Option<Switches>>::default();
    let moving = terms.store().beneath(term.id(), |_, entry| entry.reads_trial);
    for id in moving {
        let entry = terms.entry(id);
        let operands = Vec::from_iter(terms.store().operands(entry.kind));
        let of_operands: Option<Vec<_>> =
            operands.iter().filter_map(|operand| found.get(operand).cloned()).collect();
        let switches = match entry.kind {
            Kind::Trial { .. } | Kind::SumBy { .. } => None,
            Kind::Apply(Op::Less | Op::AtMost, ..) if of_operands.is_none() => {
                bisected(terms, Term::Stored(id), range)
            }
            Kind::Repeat { rows, .. } => of_operands.map(|source| {
                terms
                    .store()
                    .list(rows)
                    .iter()
                    .map(|&row| at_row(&source[0], row as usize))
                    .collect()
            }),
            _ => of_operands.and_then(|all| in_common(&all, entry.rows as usize, never)),
        };
        found.insert(id, switches);
    }
    found.remove(&term.id()?)?
}

/// `None` if two operands switch a row at different values.
fn in_common(operands: &[Switches], rows: usize, never: u32) -> Option<Switches> {
    let of_row = |row: usize| {
        let mut switches =
            operands.iter().map(|operand| at_row(operand, row)).filter(|&switch| switch != never);
        let first = switches.next().unwrap_or(never);
        switches.all(|switch| switch == first).then_some(first)
    };
    (0..rows).map(of_row).collect()
}

/// For a comparison that δ reaches by adding and multiplying with data alone, so that it turns only once.
fn bisected(terms: &Terms, comparison: Term, [low, high]: [f64; 2]) -> Option<Switches> {
    let mut links = Vec::new();
    let mut term = comparison;
    while !matches!(terms.kind(term), Kind::Trial { .. }) {
        let Applied(op, a, b) = terms.applied(term)?;
        let is_monotone =
            term == comparison || matches!(op, Op::Add | Op::Sub | Op::Mul | Op::Weigh);
        let moves_first = terms.reads_trial(a);
        let data = terms.numbers(if moves_first { b } else { a }).filter(|_| is_monotone)?;
        links.push((op, data, moves_first));
        term = if moves_first { a } else { b };
    }
    let truth = |row: usize, value: u32| {
        links.iter().rev().fold(low + f64::from(value), |moving, (op, data, moves_first)| {
            let [a, b] = if *moves_first {
                [moving, at_row(data, row)]
            } else {
                [at_row(data, row), moving]
            };
            op.record().value(a, b)
        })
    };
    let values = Vec::from_iter(0..=(high - low) as u32);
    let switch = |row| values.partition_point(|&value| truth(row, value) == truth(row, 0)) as u32;
    Some((0..terms.rows(comparison)).map(switch).collect())
}

/// The term, with a number in the place of δ.
fn at_value(terms: &Terms, term: Term, value: f64) -> Term {
    let mut made = FxHashMap::<Id, Term>::default();
    let moving = terms.store().beneath(term.id(), |_, entry| entry.reads_trial);
    for id in moving {
        let remade = match terms.entry(id).kind {
            Kind::Trial { .. } => value.into(),
            _ => terms.remake(id, |operand| {
                operand.id().and_then(|id| made.get(&id).copied()).unwrap_or(operand)
            }),
        };
        made.insert(id, remade);
    }
    term.id().and_then(|id| made.remove(&id)).unwrap_or(term)
}
