//! Which turns of a loop can be evaluated together.

use super::Builder;
use crate::language::{
    algebra::{Known, Partition, Term, Value, at_row},
    fault::Fault,
    functions::{Function, Range},
    mistake::Mistake,
};
use std::hash::Hash;

/// The turns in hand. Every term has a row for each, or one for all.
pub struct Position {
    /// The innermost loop.
    pub within: Option<usize>,
    pub relation: Option<usize>,
    pub turns: Vec<u32>,
}

impl Position {
    pub fn outside_loops() -> Self {
        Self { within: None, relation: None, turns: vec![0] }
    }
}

/// Why an expression has no value yet.
pub enum Stop {
    Fault(Fault),
    /// For these instances.
    Waits(Vec<u32>),
    /// The turns must first be parted so.
    Unlike(Partition),
}

impl From<Fault> for Stop {
    fn from(fault: Fault) -> Self {
        Self::Fault(fault)
    }
}

/// What came of some turns that are alike.
pub struct Alike<T> {
    pub turns: Vec<u32>,
    pub result: T,
}

impl Builder<'_> {
    pub(super) fn row_count(&self) -> usize {
        self.position.turns.len()
    }

    /// Does some work that waits for nothing at every turn of a loop, for as many at once as it can.
    pub(super) fn at_every_turn<T>(
        &mut self,
        within: Option<usize>,
        relation: Option<usize>,
        work: impl Fn(&mut Self) -> Result<T, Stop>,
    ) -> Result<Vec<Alike<T>>, Fault> {
        let mut due = vec![Vec::from_iter(0..self.turn_count(within) as u32)];
        let mut done = Vec::new();
        while let Some(turns) = due.pop().filter(|turns| !turns.is_empty()) {
            match self.attempt(Position { within, relation, turns }, &work) {
                Ok(result) => {
                    done.push(Alike { turns: std::mem::take(&mut self.position.turns), result })
                }
                Err(stop) => due.extend(self.parts_after(stop)?.into_iter().rev()),
            }
        }
        Ok(done)
    }

    pub(super) fn attempt<T>(
        &mut self,
        position: Position,
        work: impl FnOnce(&mut Self) -> Result<T, Stop>,
    ) -> Result<T, Stop> {
        let links = self.recursion.links.len();
        self.position = position;
        let outcome = self.spend(20 + self.row_count()).and_then(|()| work(self));
        if outcome.is_err() {
            self.recursion.links.truncate(links);
        }
        outcome
    }

    /// The turns in hand, in the parts to try next. A fault is halved down to its first turn, where it
    /// can be told exactly.
    pub(super) fn parts_after(&self, stop: Stop) -> Result<Vec<Vec<u32>>, Fault> {
        let turns = &self.position.turns;
        match stop {
            _ if self.terms.is_full() => Err(Mistake::TooTangled.of_model()),
            Stop::Fault(fault) if turns.len() == 1 => Err(fault),
            Stop::Fault(_) => {
                Ok(turns.chunks(turns.len().div_ceil(2)).map(<[u32]>::to_vec).collect())
            }
            Stop::Unlike(partition) => {
                let turns_of =
                    |rows: Vec<u32>| rows.into_iter().map(|row| turns[row as usize]).collect();
                Ok(partition.classes().into_iter().map(turns_of).collect())
            }
            Stop::Waits(_) => {
                unreachable!("only `define_in_order` reads what may not be defined yet")
            }
        }
    }

    pub(super) fn require_alike<Key: Hash + Eq>(
        &self,
        key_of_row: impl FnMut(usize) -> Key,
    ) -> Result<(), Stop> {
        if self.row_count() == 1 {
            Ok(())
        } else {
            whole(Partition::by(self.row_count(), key_of_row))
        }
    }

    /// The turns must agree in `key`, for each of these terms that the data fix.
    pub(super) fn require_same<Key: Hash + Eq>(
        &self,
        terms: &[Term],
        key: impl Fn(f64) -> Key,
    ) -> Result<(), Stop> {
        let mut columns = terms
            .iter()
            .filter(|term| term.id().is_some())
            .filter_map(|&term| self.terms.numbers(term))
            .peekable();
        if columns.peek().is_none() {
            return Ok(());
        }
        let all = Partition::whole(self.row_count());
        whole(
            columns
                .fold(all, |partition, column| partition.refined(|row| key(at_row(&column, row)))),
        )
    }

    pub(super) fn require_same_zeros(&self, terms: &[Term]) -> Result<(), Stop> {
        self.require_same(terms, |number| number == 0.0)
    }

    /// Parts the turns where the data change the form of a call, and not only its numbers.
    pub(super) fn require_same_form(
        &self,
        function: Function,
        arguments: &[Value],
    ) -> Result<(), Stop> {
        let terms = self.terms;
        match (function.name, arguments) {
            _ if self.row_count() == 1 => Ok(()),
            (":", ends) => Range::between(terms, ends)
                .map_or(Ok(()), |range| self.require_same(&[range.count], f64::to_bits)),
            ("rep", [_, times]) => self.require_same(times.terms(), f64::to_bits),
            ("ifelse", [condition, ..]) => self.require_same_zeros(condition.terms()),
            // A precision or a rate is conjugate only where it stands alone, as in `d * tau1 + (1 - d) * tau2`.
            ("*", &[Value::Scalar(a), Value::Scalar(b)]) => {
                let is_positive = |term: Term| {
                    !terms.is_fixed(term)
                        && terms.is(term, Known::NOT_NEGATIVE)
                        && !terms.is(term, Known::WHOLE)
                };
                if is_positive(a) || is_positive(b) {
                    self.require_same_zeros(&[a, b])
                } else {
                    Ok(())
                }
            }
            // With a sparse design matrix, a row depends on few of the unknowns.
            ("*" | "inprod" | "%*%", [a, b]) => [a, b]
                .into_iter()
                .filter(|vector| self.is_sparse(vector))
                .try_for_each(|vector| self.require_same_zeros(vector.terms())),
            _ => Ok(()),
        }
    }

    fn is_sparse(&self, vector: &Value) -> bool {
        const MOST_FILLED: f64 = 0.2;
        let Some(columns) =
            vector.terms().iter().map(|&term| self.terms.numbers(term)).collect::<Option<Vec<_>>>()
        else {
            return false;
        };
        let share_filled = |column: &[f64]| {
            column.iter().filter(|&&number| number != 0.0).count() as f64 / column.len() as f64
        };
        columns.iter().map(|column| share_filled(column)).sum::<f64>()
            < MOST_FILLED * columns.len() as f64
    }
}

fn whole(partition: Partition) -> Result<(), Stop> {
    if partition.class_count() > 1 { Err(Stop::Unlike(partition)) } else { Ok(()) }
}
