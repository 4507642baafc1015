//! Where terms are kept. Equal terms are stored once, and every term comes after its operands.

use super::{Known, Op, Rows, at_row, routines::Routine};
use hashbrown::HashTable;
use rustc_hash::{FxBuildHasher, FxHashSet};
use std::{hash::BuildHasher, sync::Arc};

/// A term's place in the store.
pub type Id = u32;

/// How a term is made. A `u32` that is not an [`Id`] is the number of a list: see [`Store::rows`].
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Kind {
    /// The bits of one number.
    Constant(u64),
    /// A column of numbers: see [`Store::column`].
    Data(u32),
    /// The numbers at some places of a chain's state.
    Unknown {
        places: u32,
    },
    /// Some of the values that an update is trying out.
    Trial {
        places: u32,
        known: Known,
    },
    /// Row by row. An operation on one number has its operand twice.
    Apply(Op, Id, Id),
    /// A shorter column with its rows repeated, as in `effect[group[i]]`.
    Repeat {
        source: Id,
        rows: u32,
    },
    /// The total of `source` in each group of rows.
    SumBy {
        source: Id,
        groups: u32,
    },
    /// Several terms, for the next three kinds.
    List {
        members: u32,
    },
    Sum {
        list: Id,
    },
    /// The member at `index`, counted from 1. NaN if there is none.
    Pick {
        index: Id,
        list: Id,
    },
    Call {
        routine: &'static Routine,
        list: Id,
    },
    Output {
        call: Id,
        index: u32,
    },
}

/// A set of the model's variables. Past 64 they share bits, so it may hold too many but never too few.
#[derive(Clone, Copy, Default, PartialEq)]
pub struct Variables(u64);

impl Variables {
    pub fn only(variable: usize) -> Self {
        Self(1 << (variable % 64))
    }

    pub fn and(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }

    pub fn overlaps(self, other: Self) -> bool {
        self.0 & other.0 != 0
    }
}

impl FromIterator<usize> for Variables {
    fn from_iter<I: IntoIterator<Item = usize>>(variables: I) -> Self {
        variables.into_iter().map(Self::only).fold(Self::default(), Self::and)
    }
}

#[derive(Clone, Copy)]
pub struct Entry {
    pub kind: Kind,
    pub rows: u32,
    pub known: Known,
    /// The variables whose unknowns it depends on.
    pub reads: Variables,
    pub reads_trial: bool,
}

impl Entry {
    /// Whether the data alone decide it.
    pub fn is_fixed(&self) -> bool {
        self.reads == Variables::default() && !self.reads_trial
    }
}

/// Items that are each kept once, and numbered.
struct Shelf<T> {
    items: Vec<T>,
    index: HashTable<u32>,
}

impl<T> Default for Shelf<T> {
    fn default() -> Self {
        Self { items: Vec::new(), index: HashTable::new() }
    }
}

impl<T> Shelf<T> {
    fn number_of<Key: std::hash::Hash + Eq + ?Sized>(
        &mut self,
        key: &Key,
        key_of: impl Fn(&T) -> &Key,
        make: impl FnOnce() -> T,
    ) -> u32 {
        let Self { items, index } = self;
        let hash = FxBuildHasher.hash_one(key);
        if let Some(&number) = index.find(hash, |&number| key_of(&items[number as usize]) == key) {
            return number;
        }
        items.push(make());
        let rehash = |&number: &u32| FxBuildHasher.hash_one(key_of(&items[number as usize]));
        *index.insert_unique(hash, items.len() as u32 - 1, rehash).get()
    }
}

#[derive(Default)]
pub struct Store {
    entries: Shelf<Entry>,
    lists: Shelf<Arc<[u32]>>,
    columns: Shelf<Arc<[f64]>>,
    /// In all the lists and columns.
    numbers: usize,
}

impl Store {
    pub fn len(&self) -> usize {
        self.entries.items.len()
    }

    /// In terms. Four numbers take about the memory of one.
    pub fn size(&self) -> usize {
        self.len() + self.numbers / 4
    }

    pub fn entry(&self, id: Id) -> &Entry {
        &self.entries.items[id as usize]
    }

    pub fn rows(&self, id: u32) -> Rows {
        Rows { id, list: self.lists.items[id as usize].clone() }
    }

    pub fn list(&self, id: u32) -> &[u32] {
        &self.lists.items[id as usize]
    }

    pub fn column(&self, id: u32) -> &Arc<[f64]> {
        &self.columns.items[id as usize]
    }

    pub(super) fn add_entry(&mut self, entry: Entry) -> Id {
        self.entries.number_of(&entry.kind, |entry| &entry.kind, || entry)
    }

    pub(super) fn add_list(&mut self, list: &[u32]) -> Rows {
        let make = || {
            self.numbers += list.len();
            list.into()
        };
        let id = self.lists.number_of(list, |list| list, make);
        self.rows(id)
    }

    pub(super) fn add_column(&mut self, column: &[f64]) -> u32 {
        let make = || {
            self.numbers += column.len();
            column.into()
        };
        let bits: &[u64] = bytemuck::cast_slice(column);
        self.columns.number_of(bits, |column| bytemuck::cast_slice(column), make)
    }

    pub fn operands(&self, kind: Kind) -> impl Iterator<Item = Id> {
        let (first, second, members): (_, _, &[Id]) = match kind {
            Kind::Constant(_) | Kind::Data(_) | Kind::Unknown { .. } | Kind::Trial { .. } => {
                (None, None, &[])
            }
            Kind::Apply(_, a, b) | Kind::Pick { index: a, list: b } => (Some(a), Some(b), &[]),
            Kind::Repeat { source: only, .. }
            | Kind::SumBy { source: only, .. }
            | Kind::Sum { list: only }
            | Kind::Call { list: only, .. }
            | Kind::Output { call: only, .. } => (Some(only), None, &[]),
            Kind::List { members } => (None, None, self.list(members)),
        };
        first.into_iter().chain(second).chain(members.iter().copied())
    }

    /// The terms that `roots` are made of, themselves included, operands first.
    /// The search goes no further where a term is not wanted.
    pub fn beneath(
        &self,
        roots: impl IntoIterator<Item = Id>,
        mut is_wanted: impl FnMut(Id, &Entry) -> bool,
    ) -> Vec<Id> {
        let mut seen = FxHashSet::default();
        let mut is_new = |&id: &Id| is_wanted(id, self.entry(id)) && seen.insert(id);
        let mut found = Vec::from_iter(roots.into_iter().filter(&mut is_new));
        let mut next = 0;
        while let Some(&id) = found.get(next) {
            found.extend(self.operands(self.entry(id).kind).filter(&mut is_new));
            next += 1;
        }
        found.sort_unstable();
        found
    }

    /// The rows of its operands that one row of a model's term is computed from.
    pub fn operands_at(&self, id: Id, row: u32) -> impl Iterator<Item = (Id, u32)> {
        let kind = self.entry(id).kind;
        let row = match kind {
            Kind::Repeat { rows, .. } => self.list(rows)[row as usize],
            _ => row,
        };
        let varying = self.operands(kind).filter(|&operand| !self.entry(operand).is_fixed());
        varying.map(move |operand| (operand, if self.entry(operand).rows == 1 { 0 } else { row }))
    }

    /// The places of the unknowns that one row of a term depends on, the nearest first.
    /// It gives up after looking at `most` terms.
    pub fn places_beneath(&self, id: Id, row: u32, most: usize) -> Vec<u32> {
        let root = (id, if self.entry(id).rows == 1 { 0 } else { row });
        let mut queue = vec![root];
        let mut seen = FxHashSet::default();
        let mut places = Vec::new();
        let mut next = 0;
        while let Some(&(id, row)) = queue.get(next) {
            if let Kind::Unknown { places: list } = self.entry(id).kind {
                places.push(at_row(self.list(list), row as usize));
            }
            queue.extend(
                self.operands_at(id, row).filter(|&cell| seen.len() < most && seen.insert(cell)),
            );
            next += 1;
        }
        places
    }
}
