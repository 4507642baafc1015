//! Lists of rows, and the sorting of rows into classes.

use rustc_hash::FxHashMap;
use std::{hash::Hash, ops::Deref, sync::Arc};

/// A list of rows or places. Equal lists are stored once, so they are compared by their numbers.
#[derive(Clone, Debug)]
pub struct Rows {
    pub(super) id: u32,
    pub(super) list: Arc<[u32]>,
}

impl Deref for Rows {
    type Target = [u32];

    fn deref(&self) -> &[u32] {
        &self.list
    }
}

impl PartialEq for Rows {
    fn eq(&self, other: &Self) -> bool {
        self.id == other.id
    }
}

impl Rows {
    /// Whether each is one more than the last.
    pub fn is_consecutive(&self) -> bool {
        self.windows(2).all(|pair| pair[1] == pair[0] + 1)
    }
}

/// A column's value at a row. A column of one row has the same value at all.
pub fn at_row<T: Copy>(column: &[T], row: usize) -> T {
    if column.len() == 1 { column[0] } else { column[row] }
}

/// Rows in classes, which are numbered in the order of their first rows.
pub struct Partition {
    pub class_of_row: Vec<u32>,
    pub first_rows: Vec<u32>,
}

impl Partition {
    /// With every row in one class.
    pub fn whole(rows: usize) -> Self {
        Self { class_of_row: vec![0; rows], first_rows: vec![0; rows.min(1)] }
    }

    pub fn by<Key: Hash + Eq>(rows: usize, key_of_row: impl FnMut(usize) -> Key) -> Self {
        Self::whole(rows).refined(key_of_row)
    }

    /// Parts any two rows whose keys differ.
    pub fn refined<Key: Hash + Eq>(mut self, mut key_of_row: impl FnMut(usize) -> Key) -> Self {
        if self.class_count() == self.class_of_row.len() {
            return self;
        }
        let mut classes = FxHashMap::default();
        self.first_rows.clear();
        for (row, class) in self.class_of_row.iter_mut().enumerate() {
            *class = *classes.entry((*class, key_of_row(row))).or_insert_with(|| {
                self.first_rows.push(row as u32);
                self.first_rows.len() as u32 - 1
            });
        }
        self
    }

    pub fn class_count(&self) -> usize {
        self.first_rows.len()
    }

    /// The rows of each class.
    pub fn classes(&self) -> Vec<Vec<u32>> {
        let mut classes = vec![Vec::new(); self.class_count()];
        for (row, &class) in self.class_of_row.iter().enumerate() {
            classes[class as usize].push(row as u32);
        }
        classes
    }
}
