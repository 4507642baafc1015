//! Makes one column of single terms that differ only in their numbers, as the elements of `X %*% b` do.

use super::{Kind, Term, Terms};
use rustc_hash::{FxBuildHasher, FxHashMap};
use std::hash::BuildHasher;

/// Below so many operations, terms must be the very same.
const MOST_DEPTH: usize = 6;

impl Terms {
    /// For each term, a number that is the same for those that [`Terms::stacked`] can join.
    pub fn outlines(&self, terms: &[Term]) -> Vec<u64> {
        let mut found = FxHashMap::default();
        terms.iter().map(|&term| self.outline(term, MOST_DEPTH, &mut found)).collect()
    }

    fn outline(&self, term: Term, depth: usize, found: &mut FxHashMap<(u32, usize), u64>) -> u64 {
        let Some(id) = term.id() else { return 0 };
        if let Some(&outline) = found.get(&(id, depth)) {
            return outline;
        }
        let outline = match self.stackable_operands(term).filter(|_| depth > 0) {
            Some(operands) => {
                let op = self.applied(term).map(|applied| applied.op());
                let below =
                    operands.into_iter().map(|operand| self.outline(operand, depth - 1, found));
                FxBuildHasher.hash_one((op, Vec::from_iter(below)))
            }
            None => FxBuildHasher.hash_one(id) | 1,
        };
        found.insert((id, depth), outline);
        outline
    }

    fn stackable_operands(&self, term: Term) -> Option<Vec<Term>> {
        let operands = match self.kind(term) {
            _ if self.rows(term) > 1 => return None,
            Kind::Apply(op, a, _) if op.record().operand_count() == 1 => vec![self.term(a)],
            Kind::Apply(_, a, b) => vec![self.term(a), self.term(b)],
            Kind::Sum { list } => self.members(self.term(list)),
            _ => return None,
        };
        self.spend(4 * operands.len()).then_some(operands)
    }

    /// A column with these terms as its rows.
    pub fn stacked(&self, rows: &[Term]) -> Option<Term> {
        self.stacked_within(rows, MOST_DEPTH)
    }

    fn stacked_within(&self, rows: &[Term], depth: usize) -> Option<Term> {
        if let Some(numbers) = rows.iter().map(|row| row.number()).collect::<Option<Vec<_>>>() {
            return Some(self.data(&numbers));
        }
        if rows.iter().all(|&row| row == rows[0]) {
            return Some(rows[0]).filter(|&only| self.rows(only) == 1);
        }
        let op_of = |row: Term| self.applied(row).map(|applied| applied.op());
        let op = op_of(rows[0]);
        let count = self.stackable_operands(rows[0])?.len();
        let operands_of = |&row: &Term| {
            self.stackable_operands(row)
                .filter(|operands| op_of(row) == op && operands.len() == count)
        };
        let operands = rows.iter().map(operands_of).collect::<Option<Vec<_>>>()?;
        let depth = depth.checked_sub(1)?;
        let column = |place: usize| {
            self.stacked_within(&Vec::from_iter(operands.iter().map(|row| row[place])), depth)
        };
        let columns = (0..count).map(column).collect::<Option<Vec<_>>>()?;
        Some(match op {
            Some(op) => self.apply(op, columns[0], columns[count - 1]),
            None => self.sum(&columns),
        })
    }
}
