//! Makes the simplest terms, and reads any term's parts. The other files add the arithmetic.

use super::{
    Known, Op, Partition, Rows, at_row,
    columns::RowMemory,
    store::{Entry, Id, Kind, Store, Variables},
    sums::Simplex,
};
use crate::language::limits::{MOST_TERMS, MOST_WORK, SHARE_HERE};
use rustc_hash::FxHashMap;
use std::{
    cell::{Cell, Ref, RefCell},
    sync::Arc,
};

/// Numbers are folded as they meet, so arithmetic on them alone stores nothing.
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
    pub const UNDEFINED: Self = Self::Number(f64::NAN);

    pub fn number(self) -> Option<f64> {
        if let Self::Number(number) = self { Some(number) } else { None }
    }

    pub fn id(self) -> Option<Id> {
        if let Self::Stored(id) = self { Some(id) } else { None }
    }
}

/// An operation and its operands.
#[derive(Clone, Copy)]
pub struct Applied(pub Op, pub Term, pub Term);

impl Applied {
    pub fn op(self) -> Op {
        let Self(op, ..) = self;
        op
    }
}

/// The maker of terms. It changes behind a shared reference, so that calls can nest as formulas do.
#[derive(Default)]
pub struct Terms {
    store: RefCell<Store>,
    /// The places of the state that unknowns have taken.
    places: Cell<u32>,
    work: Cell<usize>,
    pub(super) row_memory: RefCell<RowMemory>,
    /// Lists that were made from other lists, by the old list and a name for what was done.
    pub(super) mapped_lists: RefCell<FxHashMap<(Id, &'static str, u64), Term>>,
    /// By the place of the first share.
    pub(super) simplexes: RefCell<FxHashMap<u32, Simplex>>,
}

impl Terms {
    pub fn store(&self) -> Ref<'_, Store> {
        self.store.borrow()
    }

    /// Counts work towards the limit, and says whether it is still within that.
    pub fn spend(&self, work: usize) -> bool {
        self.work.set(self.work.get().saturating_add(work));
        !self.is_full()
    }

    /// Does a job for each of some like items. If the first hundredth of the limit shows that the
    /// rest would take twice the whole, it is all spent at once, so that the refusal is quick.
    pub fn for_each_within_limit<T>(&self, items: &[T], mut job: impl FnMut(&T)) {
        const LEAST_SEEN: usize = 50;
        let (before, limit) = (self.work.get(), MOST_WORK / SHARE_HERE);
        for (done, item) in items.iter().enumerate() {
            let spent = self.work.get() - before;
            if done >= LEAST_SEEN && spent > limit / 100 && spent / done > 2 * limit / items.len() {
                self.spend(limit);
            }
            job(item);
        }
    }

    #[cfg(test)]
    pub fn work(&self) -> usize {
        self.work.get() + self.store().size()
    }

    /// From then on every new operation is undefined, so the caller must give up.
    pub fn is_full(&self) -> bool {
        self.has_used_one_part_in(SHARE_HERE)
    }

    pub fn has_used_one_part_in(&self, parts: usize) -> bool {
        self.work.get() > MOST_WORK / parts || self.store().size() > MOST_TERMS / parts
    }

    pub fn place_count(&self) -> usize {
        self.places.get() as usize
    }

    pub fn listed(&self, rows: &[u32]) -> Rows {
        self.spend(rows.len() / 8);
        self.store.borrow_mut().add_list(rows)
    }

    /// A column of numbers. One that mostly repeats itself keeps each value once, so that what is
    /// computed from it is computed once for each value.
    pub fn data(&self, numbers: &[f64]) -> Term {
        // Zeros of either sign are one number, and so are NaNs.
        let is_first =
            |&number: &f64| number == numbers[0] || (number.is_nan() && numbers[0].is_nan());
        if numbers.iter().all(is_first) {
            return numbers.first().map_or(Term::UNDEFINED, |&number| number.into());
        }
        if !self.spend(numbers.len()) {
            return Term::UNDEFINED;
        }
        let equal = Partition::by(numbers.len(), |row| FloatKey::of(numbers[row]));
        if 2 * equal.class_count() <= numbers.len() {
            let values = Vec::from_iter(equal.first_rows.iter().map(|&row| numbers[row as usize]));
            return self.repeat(self.data(&values), &self.listed(&equal.class_of_row));
        }
        let known =
            numbers.iter().map(|&number| Known::of(number)).fold(Known::TRUTH, Known::shared_with);
        let column = self.store.borrow_mut().add_column(numbers);
        self.leaf(Kind::Data(column), numbers.len(), known, Variables::default())
    }

    /// A column of unknowns, at new places of the state.
    pub fn new_unknown(&self, rows: usize, known: Known, variable: usize) -> Term {
        let first = self.places.replace(self.places.get() + rows as u32);
        let places = self.listed(&Vec::from_iter(first..first + rows as u32)).id;
        self.leaf(Kind::Unknown { places }, rows, known, Variables::only(variable))
    }

    /// Whoever sets the trial values must keep them to what is `known`. No place may be listed twice.
    pub fn trial(&self, places: &[u32], known: Known) -> Term {
        let kind = Kind::Trial { places: self.listed(places).id, known };
        self.leaf(kind, places.len(), known, Variables::default())
    }

    pub(super) fn leaf(&self, kind: Kind, rows: usize, known: Known, reads: Variables) -> Term {
        let reads_trial = matches!(kind, Kind::Trial { .. });
        let entry = Entry { kind, rows: rows as u32, known, reads, reads_trial };
        Term::Stored(self.store.borrow_mut().add_entry(entry))
    }

    /// A term just as it stands, with as many rows as its longest operand.
    pub(super) fn stored(&self, kind: Kind, known: Known) -> Term {
        let rows = self.store().operands(kind).map(|id| self.entry(id).rows).max().unwrap_or(1);
        self.stored_with_rows(kind, rows as usize, known)
    }

    pub(super) fn stored_with_rows(&self, kind: Kind, rows: usize, known: Known) -> Term {
        if self.is_full() {
            return Term::UNDEFINED;
        }
        let mut store = self.store.borrow_mut();
        let mut reads = Variables::default();
        let mut reads_trial = false;
        for operand in store.operands(kind).map(|id| store.entry(id)) {
            reads = reads.and(operand.reads);
            reads_trial |= operand.reads_trial;
        }
        Term::Stored(store.add_entry(Entry { kind, rows: rows as u32, known, reads, reads_trial }))
    }

    pub fn list(&self, members: &[Term]) -> Term {
        if !self.spend(members.len()) {
            return Term::UNDEFINED;
        }
        let ids = Vec::from_iter(members.iter().map(|&member| self.id(member)));
        let known =
            members.iter().map(|&member| self.known(member)).fold(Known::TRUTH, Known::shared_with);
        self.stored(Kind::List { members: self.listed(&ids).id }, known)
    }

    /// Stores a number if need be.
    pub fn id(&self, term: Term) -> Id {
        match term {
            Term::Stored(id) => id,
            Term::Number(number) => {
                let kind = Kind::Constant(number.to_bits());
                self.id(self.leaf(kind, 1, Known::of(number), Variables::default()))
            }
        }
    }

    pub fn term(&self, id: Id) -> Term {
        match self.entry(id).kind {
            Kind::Constant(bits) => Term::Number(f64::from_bits(bits)),
            _ => Term::Stored(id),
        }
    }

    pub fn entry(&self, id: Id) -> Entry {
        *self.store().entry(id)
    }

    pub fn kind(&self, term: Term) -> Kind {
        match term {
            Term::Number(number) => Kind::Constant(number.to_bits()),
            Term::Stored(id) => self.entry(id).kind,
        }
    }

    pub fn rows(&self, term: Term) -> usize {
        term.id().map_or(1, |id| self.entry(id).rows as usize)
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

    pub fn is_fixed(&self, term: Term) -> bool {
        term.id().is_none_or(|id| self.entry(id).is_fixed())
    }

    pub fn reads_trial(&self, term: Term) -> bool {
        term.id().is_some_and(|id| self.entry(id).reads_trial)
    }

    /// The variables that some terms may read.
    pub fn read_by(&self, terms: impl Iterator<Item = Term>) -> Variables {
        let stored = terms.filter_map(Term::id);
        stored.map(|id| self.entry(id).reads).fold(Variables::default(), Variables::and)
    }

    /// False only if it does not.
    pub fn may_read(&self, term: Term, variables: Variables) -> bool {
        term.id().is_some_and(|id| self.entry(id).reads.overlaps(variables))
    }

    /// Its rows, if the data fix it. Read them with [`at_row`].
    pub fn numbers(&self, term: Term) -> Option<Arc<[f64]>> {
        match self.kind(term) {
            Kind::Constant(bits) => Some([f64::from_bits(bits)].into()),
            Kind::Data(column) => Some(self.store().column(column).clone()),
            Kind::Repeat { source, rows } if self.is_fixed(term) => {
                let values = self.numbers(self.term(source))?;
                Some(
                    self.store()
                        .list(rows)
                        .iter()
                        .map(|&row| at_row(&values, row as usize))
                        .collect(),
                )
            }
            _ => None,
        }
    }

    /// Whether the data fix it, and at some row to a number that passes the test.
    pub fn has_number(&self, term: Term, test: impl Fn(f64) -> bool) -> bool {
        match term {
            Term::Number(number) => test(number),
            _ => self
                .numbers(self.unrepeated(term))
                .is_some_and(|all| all.iter().any(|&number| test(number))),
        }
    }

    /// Each row's place in the state, if the term is nothing but unknowns.
    pub fn places(&self, term: Term) -> Option<Rows> {
        let Kind::Unknown { places } = self.kind(self.unrepeated(term)) else { return None };
        Some(self.at_rows_of(term, places))
    }

    /// The same for trial values.
    pub fn trial_places(&self, term: Term) -> Option<Rows> {
        let Kind::Trial { places, .. } = self.kind(self.unrepeated(term)) else { return None };
        Some(self.at_rows_of(term, places))
    }

    fn at_rows_of(&self, term: Term, places: u32) -> Rows {
        let places = self.store().rows(places);
        match self.as_repeat(term) {
            Some(repeat) => self.compose(&places, &repeat.rows),
            None => places,
        }
    }

    /// The operation that made a term, even if its rows were then repeated.
    pub fn applied(&self, term: Term) -> Option<Applied> {
        let Kind::Apply(op, a, b) = self.kind(self.unrepeated(term)) else { return None };
        Some(Applied(op, self.repeated_like(term, a), self.repeated_like(term, b)))
    }

    /// The terms of a list. Any other term has none.
    pub fn members(&self, list: Term) -> Vec<Term> {
        let Kind::List { members } = self.kind(list) else { return Vec::new() };
        self.store().list(members).iter().map(|&id| self.term(id)).collect()
    }

    /// A term as a base and a fixed exponent.
    pub fn as_power(&self, term: Term) -> (Term, f64) {
        match self.applied(term) {
            Some(Applied(Op::Pow, base, Term::Number(exponent))) => (base, exponent),
            _ => (term, 1.0),
        }
    }
}

/// A number's bits, with its high ones mixed into the low, which are 0 in round numbers.
#[derive(PartialEq, Eq, Hash)]
struct FloatKey(u64);

impl FloatKey {
    fn of(number: f64) -> Self {
        Self(number.to_bits() ^ (number.to_bits() >> 32))
    }
}
