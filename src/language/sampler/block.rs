//! A joint normal draw from its precision Q and its pull g: N(Q⁻¹g, Q⁻¹).
//!
//! Each row of Q is stored from its first entry that is not 0. Cholesky's method keeps that outline,
//! so a regression takes p³ steps and a chain in time takes n.

use crate::{
    language::algebra::{Id, program::Machine},
    random::{Stream, normal},
};

/// For each unknown, on average. It admits a dense block of 200.
const MOST_STORED: usize = 100;

pub struct Block {
    /// Each row's first column, and that entry's place in the store. The pulls come after the rows.
    rows: Vec<(usize, usize)>,
    stored: usize,
    /// A place in the store, and the coefficient and weight that fill it.
    fills: Vec<(usize, Id, f64)>,
}

impl Block {
    /// An entry is the coefficient, in the log density, of one probe or of the product of two.
    pub fn new(size: usize, entries: &[(u32, Option<u32>, Id)]) -> Option<Self> {
        let ordered = |a: u32, b: u32| (a.max(b) as usize, a.min(b) as usize);
        let (mut rows, mut stored) = (Vec::from_iter((0..size).map(|row| (row, 0))), 0usize);
        for (row, column) in entries.iter().filter_map(|&(a, b, _)| Some(ordered(a, b?))) {
            rows[row].0 = rows[row].0.min(column);
        }
        for (row, (first, start)) in rows.iter_mut().enumerate() {
            (*start, stored) = (stored, stored.saturating_add(row + 1 - *first));
        }
        (stored <= (MOST_STORED + 1) * size).then_some(())?;
        let fill = |&(a, b, id): &(u32, Option<u32>, Id)| match b.map(|b| ordered(a, b)) {
            Some((row, column)) => {
                (rows[row].1 + column - rows[row].0, id, if row == column { -2.0 } else { -1.0 })
            }
            None => (stored + a as usize, id, 1.0),
        };
        Some(Self { fills: entries.iter().map(fill).collect(), rows, stored })
    }

    pub fn inputs(&self) -> impl Iterator<Item = Id> {
        self.fills.iter().map(|fill| fill.1)
    }

    pub fn draw<'a>(
        &self,
        machine: &Machine,
        room: &'a mut Vec<f64>,
        rng: &mut Stream,
    ) -> &'a [f64] {
        room.clear();
        room.resize(self.stored + self.rows.len(), 0.0);
        self.fills.iter().for_each(|&(place, id, weight)| room[place] = weight * machine.get(id));
        let (factor, pulls) = room.split_at_mut(self.stored);
        // Q = LLᵀ and Lw = g, row by row. The diagonal holds its reciprocal.
        for (i, &(first, start)) in self.rows.iter().enumerate() {
            for j in first..=i {
                let (other_first, other_start) = self.rows[j];
                let mut rest = factor[start + j - first];
                for k in first.max(other_first)..j {
                    rest -= factor[start + k - first] * factor[other_start + k - other_first];
                }
                let entry = if j < i {
                    rest * factor[other_start + j - other_first]
                } else {
                    1.0 / rest.sqrt()
                };
                factor[start + j - first] = entry;
                pulls[i] = if j < i { pulls[i] - entry * pulls[j] } else { pulls[i] * entry };
            }
        }
        // Lᵀx = w + z.
        for (i, &(first, start)) in self.rows.iter().enumerate().rev() {
            pulls[i] = (pulls[i] + normal(rng)) * factor[start + i - first];
            for j in first..i {
                pulls[j] -= factor[start + j - first] * pulls[i];
            }
        }
        pulls
    }
}
