//! A joint normal draw, where the log density is gᵀδ − δᵀQδ/2: N(Q⁻¹g, Q⁻¹).
//!
//! Each row of Q is stored from its first entry that is not 0. Cholesky's method keeps that outline,
//! so a regression takes p³ steps and a chain in time takes n. nalgebra has no such matrix.

use super::{Declined, Draw, Method, Strategy, only_if};
use crate::{
    language::{
        algebra::{Applied, Op, Rows, Term, Terms, at_row},
        moves::Space,
        program::{Machine, Slot},
    },
    math::Sets,
    random::{Stream, normal},
};

/// For each unknown, on average. It admits a dense block of 200.
const MOST_STORED: usize = 101;

pub const NORMAL_BLOCK: Strategy = Strategy {
    name: "a normal block",
    note: Some("conjugate: normal, as a block"),
    fit: |nodes| {
        only_if(nodes.space == Space::Vector)?;
        let conditional = nodes.conditional();
        let mut monomials = Vec::new();
        for part in &conditional.parts {
            monomials.push(
                Monomial::of(nodes.terms, part.function)
                    .ok_or_else(|| conditional.blame(part.function))?,
            );
        }
        nodes.require_no_limits()?;
        let block = Block::new(nodes.members, &monomials).ok_or(Declined::TooLarge)?;
        Ok(Method {
            inputs: conditional.parts.iter().map(|part| part.coefficient).collect(),
            draw: Draw::Block(block),
        })
    },
};

/// δᵢ or δᵢδⱼ, with a column for i and for j.
struct Monomial {
    first: Rows,
    second: Option<Rows>,
}

impl Monomial {
    fn of(terms: &Terms, function: Term) -> Option<Self> {
        let (first, second) = match terms.applied(function) {
            Some(Applied(Op::Mul, a, b)) => (a, Some(terms.trial_places(b)?)),
            Some(Applied(Op::Pow, a, Term::Number(2.0))) => (a, terms.trial_places(a)),
            _ => (function, None),
        };
        Some(Self { first: terms.trial_places(first)?, second })
    }

    fn pairs(&self) -> impl Iterator<Item = (usize, Option<usize>)> {
        let rows = self.first.len().max(self.second.as_ref().map_or(1, |second| second.len()));
        let at = |places: &Rows, row: usize| at_row(places, row) as usize;
        (0..rows).map(move |row| {
            (at(&self.first, row), self.second.as_ref().map(|second| at(second, row)))
        })
    }
}

pub struct Block {
    /// Where each unknown stands in Q. Those that are linked stand together.
    ranks: Vec<usize>,
    rows: Vec<StoredRow>,
    /// Of Q. g comes after it.
    stored: usize,
    /// By input and row: where that coefficient goes, and its multiple.
    fills: Vec<Vec<(u32, f32)>>,
}

#[derive(Clone, Copy)]
struct StoredRow {
    first_column: usize,
    start: usize,
}

impl StoredRow {
    fn place(self, column: usize) -> usize {
        self.start + column - self.first_column
    }
}

impl Block {
    fn new(size: usize, monomials: &[Monomial]) -> Option<Self> {
        let products =
            || monomials.iter().flat_map(Monomial::pairs).filter_map(|(i, j)| Some((i, j?)));
        let mut linked = Sets::new(size);
        for (i, j) in products() {
            linked.join(i, j);
        }
        let mut ranks = vec![0; size];
        for (rank, unknown) in linked.all().into_iter().flatten().enumerate() {
            ranks[unknown] = rank;
        }
        let cell = |i: usize, j: usize| (ranks[i].max(ranks[j]), ranks[i].min(ranks[j]));

        let mut rows =
            Vec::from_iter((0..size).map(|row| StoredRow { first_column: row, start: 0 }));
        for (row, column) in products().map(|(i, j)| cell(i, j)) {
            rows[row].first_column = rows[row].first_column.min(column);
        }
        let mut stored = 0usize;
        for (index, row) in rows.iter_mut().enumerate() {
            (row.start, stored) = (stored, stored.saturating_add(index + 1 - row.first_column));
        }
        if stored > MOST_STORED * size {
            return None;
        }
        let fill = |(i, j): (usize, Option<usize>)| match j.map(|j| cell(i, j)) {
            Some((row, column)) => {
                (rows[row].place(column) as u32, if row == column { -2.0 } else { -1.0 })
            }
            None => ((stored + ranks[i]) as u32, 1.0),
        };
        let fills = monomials.iter().map(|monomial| monomial.pairs().map(fill).collect()).collect();
        Some(Self { ranks, rows, stored, fills })
    }

    /// Whether its unknowns are independent, so that it gains nothing on their own steps.
    pub fn is_diagonal(&self) -> bool {
        self.stored == self.rows.len()
    }

    /// δ, in the order of the unknowns.
    pub fn draw<'a>(
        &'a self,
        inputs: &[Slot],
        machine: &Machine,
        numbers: &'a mut Vec<f64>,
        rng: &mut Stream,
    ) -> impl Iterator<Item = f64> + Clone + use<'a> {
        numbers.clear();
        numbers.resize(self.stored + self.rows.len(), 0.0);
        for (&input, fills) in inputs.iter().zip(&self.fills) {
            for (row, &(place, multiple)) in fills.iter().enumerate() {
                numbers[place as usize] += f64::from(multiple) * machine.get(input, row);
            }
        }
        let (factor, solution) = numbers.split_at_mut(self.stored);
        self.factorise(factor, solution);
        // Lᵀδ = w/D + z/√D.
        for (i, &row) in self.rows.iter().enumerate() {
            let variance = factor[row.place(i)];
            solution[i] = solution[i] * variance + normal(rng) * variance.sqrt();
        }
        for (i, &row) in self.rows.iter().enumerate().rev() {
            let shift = solution[i];
            for j in row.first_column..i {
                solution[j] -= factor[row.place(j)] * shift;
            }
        }
        self.ranks.iter().map(|&rank| solution[rank])
    }

    /// Q becomes L, with 1/D on its diagonal, where Q = LDLᵀ. g becomes w, where Lw = g.
    /// Unlike Q = LLᵀ, this has no row wait for the square root of the last.
    fn factorise(&self, factor: &mut [f64], solution: &mut [f64]) {
        for (i, &row) in self.rows.iter().enumerate() {
            // First the row of LD.
            for j in row.first_column + 1..i {
                let above = self.rows[j];
                let shared = row.first_column.max(above.first_column)..j;
                let products = shared.map(|k| factor[row.place(k)] * factor[above.place(k)]);
                factor[row.place(j)] -= products.sum::<f64>();
            }
            let mut pivot = factor[row.place(i)];
            let mut rest = solution[i];
            for j in row.first_column..i {
                let entry = factor[row.place(j)] * factor[self.rows[j].place(j)];
                pivot -= entry * factor[row.place(j)];
                rest -= entry * solution[j];
                factor[row.place(j)] = entry;
            }
            factor[row.place(i)] = 1.0 / pivot;
            solution[i] = rest;
        }
    }
}
