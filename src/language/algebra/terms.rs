//! The store of terms. Equal terms are stored once, and every term comes after its operands.

use super::Op;
use crate::language::limits::{MOST_TERMS, MOST_WORK};
use hashbrown::HashTable;
use rustc_hash::{FxBuildHasher, FxHashMap};
use std::hash::BuildHasher;

/// A term's place in the store, and its value's in a program's memory.
pub type Id = u32;

/// Numbers are folded as they meet, so arithmetic on data alone stores nothing.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Term {
    Number(f64),
    Stored(Id),
}

impl From<f64> for Term {
    fn from(number: f64) -> Self {
        Self::Number(number)
    }
}

impl Term {
    pub const ZERO: Self = Self::Number(0.0);
    pub const ONE: Self = Self::Number(1.0);

    pub fn number(self) -> Option<f64> {
        if let Self::Number(number) = self { Some(number) } else { None }
    }

    pub fn id(self) -> Option<Id> {
        if let Self::Stored(id) = self { Some(id) } else { None }
    }
}

/// What holds of a term wherever the model has any density.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Known(u8);

impl Known {
    pub const NOTHING: Self = Self(0);
    pub const NOT_NEGATIVE: Self = Self(1);
    /// From 0 to 1.
    pub const UNIT: Self = Self(3);
    pub const WHOLE: Self = Self(4);
    pub const COUNT: Self = Self(5);
    pub const TRUTH: Self = Self(7);

    pub fn has(self, other: Self) -> bool {
        self.0 & other.0 == other.0
    }

    pub fn both(self, other: Self) -> Self {
        Self(self.0 & other.0)
    }

    pub fn and_if(self, holds: bool, other: Self) -> Self {
        Self(if holds { self.0 | other.0 } else { self.0 })
    }

    fn of(number: f64) -> Self {
        Self::NOTHING
            .and_if(number >= 0.0, Self::NOT_NEGATIVE)
            .and_if((0.0..=1.0).contains(&number), Self::UNIT)
            .and_if(number.fract() == 0.0, Self::WHOLE)
    }
}

/// A constant keeps its bits in `operands`, an unknown or a probe its number, and a list the place
/// of its length in [`Terms::members`]. A unary operation has its operand twice.
#[derive(Clone, Copy)]
pub struct Entry {
    pub op: Op,
    pub operands: [u32; 2],
    known: Known,
    pub is_probed: bool,
}

#[derive(Default)]
pub struct Terms {
    entries: Vec<Entry>,
    /// Each list's length, and then its members.
    pub(super) members: Vec<u32>,
    index: HashTable<Id>,
    /// Results that took a whole list to make, by the operation, the list and any number.
    pub(super) remembered: FxHashMap<(Op, Id, u64), Term>,
    work: usize,
}

fn hash(entry: &Entry, members: &[u32]) -> u64 {
    match entry.op {
        Op::List => FxBuildHasher.hash_one(list_at(members, entry.operands[0])),
        op => FxBuildHasher.hash_one((op, entry.operands)),
    }
}

pub(super) fn list_at(members: &[u32], start: u32) -> &[Id] {
    let start = start as usize;
    &members[start + 1..][..members[start] as usize]
}

impl Terms {
    pub fn len(&self) -> usize {
        self.entries.len()
    }

    /// Counts work towards the limit, and says whether there is still room.
    pub fn spend(&mut self, work: usize) -> bool {
        self.work = self.work.saturating_add(work);
        !self.is_full()
    }

    #[cfg(test)]
    pub fn work(&self) -> usize {
        self.work + self.len()
    }

    /// From then on every new term is NaN, so the caller must give up.
    pub fn is_full(&self) -> bool {
        self.work > MOST_WORK || self.entries.len() + self.members.len() / 4 > MOST_TERMS
    }

    pub fn entry(&self, id: Id) -> Entry {
        self.entries[id as usize]
    }

    pub fn term(&self, id: Id) -> Term {
        match self.entry(id) {
            Entry { op: Op::Constant, operands, .. } => Term::Number(bytemuck::cast(operands)),
            _ => Term::Stored(id),
        }
    }

    /// Stores a number if need be.
    pub fn id(&mut self, term: Term) -> Id {
        match term {
            Term::Stored(id) => id,
            Term::Number(number) => self.intern(Entry {
                op: Op::Constant,
                operands: bytemuck::cast(number),
                known: Known::of(number),
                is_probed: false,
            }),
        }
    }

    pub fn known(&self, term: Term) -> Known {
        match term {
            Term::Number(number) => Known::of(number),
            Term::Stored(id) => self.entry(id).known,
        }
    }

    pub fn is(&self, term: Term, known: Known) -> bool {
        self.known(term).has(known)
    }

    /// The operation and operands of a term that has any.
    pub fn parts(&self, term: Term) -> Option<(Op, Term, Term)> {
        let Entry { op, operands: [a, b], .. } = self.entry(term.id()?);
        (op > Op::List).then(|| (op, self.term(a), self.term(b)))
    }

    pub fn operands(&self, id: Id) -> &[Id] {
        let entry = &self.entries[id as usize];
        match entry.op {
            Op::Constant | Op::Unknown | Op::Probe => &[],
            Op::List => list_at(&self.members, entry.operands[0]),
            _ if entry.operands[0] == entry.operands[1] => &entry.operands[..1],
            _ => &entry.operands,
        }
    }

    /// Its place in the state, if the term is an unknown.
    pub fn place(&self, term: Term) -> Option<usize> {
        let entry = self.entry(term.id()?);
        (entry.op == Op::Unknown).then_some(entry.operands[0] as usize)
    }

    pub fn unknown(&mut self, place: usize, known: Known) -> Term {
        let operands = [place as u32, 0];
        Term::Stored(self.intern(Entry { op: Op::Unknown, operands, known, is_probed: false }))
    }

    /// Whoever sets a probe must keep it to what is `known`.
    pub fn probe(&mut self, number: usize, known: Known) -> Term {
        let operands = [number as u32, known.0.into()];
        Term::Stored(self.intern(Entry { op: Op::Probe, operands, known, is_probed: true }))
    }

    pub fn list(&mut self, members: &[Term]) -> Term {
        if !self.spend(members.len()) {
            return Term::Number(f64::NAN);
        }
        let ids = Vec::from_iter(members.iter().map(|&member| self.id(member)));
        let known = members.iter().fold(Known::TRUTH, |known, &own| known.both(self.known(own)));
        let is_probed = ids.iter().any(|&id| self.entry(id).is_probed);
        let (start, count) = (self.members.len(), self.len());
        self.members.push(ids.len() as u32);
        self.members.extend(ids);
        let id = self.intern(Entry { op: Op::List, operands: [start as u32, 0], known, is_probed });
        if self.len() == count {
            self.members.truncate(start);
        }
        Term::Stored(id)
    }

    pub fn members(&self, list: Term) -> Vec<Term> {
        list.id()
            .map_or(Vec::new(), |id| self.operands(id).iter().map(|&id| self.term(id)).collect())
    }

    /// An operation just as it stands.
    pub(super) fn store(&mut self, op: Op, a: Term, b: Term, known: Known) -> Term {
        if self.is_full() {
            return Term::Number(f64::NAN);
        }
        let operands = [self.id(a), self.id(b)];
        let is_probed = operands.iter().any(|&id| self.entry(id).is_probed);
        Term::Stored(self.intern(Entry { op, operands, known, is_probed }))
    }

    fn intern(&mut self, new: Entry) -> Id {
        let Self { entries, members, index, .. } = self;
        let is_same = |&id: &Id| {
            let old = &entries[id as usize];
            old.op == new.op
                && match new.op {
                    Op::List => {
                        list_at(members, old.operands[0]) == list_at(members, new.operands[0])
                    }
                    _ => old.operands == new.operands,
                }
        };
        let found =
            index.entry(hash(&new, members), is_same, |&id| hash(&entries[id as usize], members));
        let id = *found.or_insert(entries.len() as Id).get();
        entries.extend((id as usize == entries.len()).then_some(new));
        id
    }

    /// Frees what only the making of terms needs.
    pub fn finish(&mut self) {
        (self.index, self.remembered) = Default::default();
    }

    /// A memory for programs, with the constants in it.
    pub fn memory(&self) -> Vec<f64> {
        (0..self.len() as Id).map(|id| self.term(id).number().unwrap_or(0.0)).collect()
    }

    /// The terms that `roots` are made of, themselves included, for which `is_new` holds. It is asked
    /// each time that a term is met, and the search goes no further where it fails.
    pub fn search(
        &self,
        roots: impl IntoIterator<Item = Id>,
        mut is_new: impl FnMut(Id) -> bool,
    ) -> Vec<Id> {
        let mut found = Vec::from_iter(roots.into_iter().filter(|&id| is_new(id)));
        let mut next = 0;
        while let Some(&id) = found.get(next) {
            found.extend(self.operands(id).iter().filter(|&&id| is_new(id)));
            next += 1;
        }
        found
    }
}
