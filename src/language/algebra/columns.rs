//! Takes and repeats rows.
//!
//! Two rules give each column one form. A choice of rows goes down to the data and the unknowns, so
//! no other row is computed. A repetition stays on top, so equal rows are computed once:
//! `log(tau[group[i]])` is a repetition of `log(tau)`.

use super::{Id, Kind, Partition, Rows, Term, Terms};
use rustc_hash::FxHashMap;

/// What has been worked out about lists of rows, by their numbers.
#[derive(Default)]
pub(super) struct RowMemory {
    composed: FxHashMap<[u32; 2], Rows>,
    classes: FxHashMap<Vec<u32>, EqualRows>,
    selected: FxHashMap<(Id, u32), Term>,
}

/// Rows in classes of equal ones.
#[derive(Clone)]
pub struct EqualRows {
    pub first_rows: Rows,
    pub class_of_row: Rows,
}

pub struct Repeat {
    pub source: Term,
    /// It has every row of the source, and they first appear in order.
    pub rows: Rows,
}

impl Terms {
    /// A column with these rows of `term`.
    pub fn take(&self, term: Term, rows: &[u32]) -> Term {
        if self.rows(term) == 1 { term } else { self.take_listed(term, &self.listed(rows)) }
    }

    pub fn take_listed(&self, term: Term, rows: &Rows) -> Term {
        match term {
            Term::Stored(id) if self.rows(term) > 1 => {
                let (distinct, repetition) = self.factorised(rows);
                self.repeat(self.select(id, &distinct), &repetition)
            }
            _ => term,
        }
    }

    /// The rows that a list has, and how to repeat those to make it.
    fn factorised(&self, rows: &Rows) -> (Rows, Rows) {
        let equal = self.classes_of(std::slice::from_ref(rows));
        (self.compose(rows, &equal.first_rows), equal.class_of_row)
    }

    /// `outer[inner[row]]` for each row.
    pub fn compose(&self, outer: &Rows, inner: &Rows) -> Rows {
        let composed =
            || self.listed(&Vec::from_iter(inner.iter().map(|&row| outer[row as usize])));
        if inner.len() == 1 {
            return composed();
        }
        let mut memory = self.row_memory.borrow_mut();
        memory.composed.entry([outer.id, inner.id]).or_insert_with(composed).clone()
    }

    /// Two rows are equal if they are so in every list.
    pub(super) fn classes_of(&self, lists: &[Rows]) -> EqualRows {
        if lists[0].len() == 1 {
            let only = self.listed(&[0]);
            return EqualRows { first_rows: only.clone(), class_of_row: only };
        }
        let classes = || {
            self.spend(lists.len() * lists[0].len());
            let refine = |partition: Partition, list: &Rows| partition.refined(|row| list[row]);
            let partition = lists.iter().fold(Partition::whole(lists[0].len()), refine);
            let first_rows = self.listed(&partition.first_rows);
            EqualRows { first_rows, class_of_row: self.listed(&partition.class_of_row) }
        };
        let key = lists.iter().map(|list| list.id).collect();
        self.row_memory.borrow_mut().classes.entry(key).or_insert_with(classes).clone()
    }

    /// Some rows of a term, each once. It has a stack of its own, since a chain in time may be deep.
    fn select(&self, root: Id, rows: &Rows) -> Term {
        let mut stack = vec![(root, rows.clone())];
        while let Some((id, rows)) = stack.last().cloned() {
            if self.selected(id, &rows).is_some() {
                stack.pop();
                continue;
            }
            let kind = self.entry(id).kind;
            let operand_rows = match kind {
                Kind::Repeat { rows: repetition, .. } => {
                    let repetition = self.store().rows(repetition);
                    let (distinct, _) = self.factorised(&self.compose(&repetition, &rows));
                    distinct
                }
                _ => rows.clone(),
            };
            let height = stack.len();
            if !matches!(kind, Kind::SumBy { .. }) {
                let store = self.store();
                let due =
                    store.operands(kind).filter(|&id| self.selected(id, &operand_rows).is_none());
                stack.extend(due.map(|id| (id, operand_rows.clone())));
            }
            if stack.len() == height {
                let selected = self.select_from_operands(id, &rows);
                self.row_memory.borrow_mut().selected.insert((id, rows.id), selected);
            }
        }
        self.selected(root, rows).unwrap_or(Term::UNDEFINED)
    }

    fn selected(&self, id: Id, rows: &Rows) -> Option<Term> {
        let length = self.entry(id).rows as usize;
        if length == 1 || (rows.len() == length && rows.is_consecutive()) {
            return Some(self.term(id));
        }
        self.row_memory.borrow().selected.get(&(id, rows.id)).copied()
    }

    fn select_from_operands(&self, id: Id, rows: &Rows) -> Term {
        let entry = self.entry(id);
        let within = |list: u32| {
            let list = self.store().rows(list);
            self.compose(&list, rows)
        };
        match entry.kind {
            Kind::Data(column) => {
                let column = self.store().column(column).clone();
                self.data(&Vec::from_iter(rows.iter().map(|&row| column[row as usize])))
            }
            Kind::Unknown { places } => {
                let kind = Kind::Unknown { places: within(places).id };
                self.leaf(kind, rows.len(), entry.known, entry.reads)
            }
            Kind::Trial { places, known } => self.trial(&within(places), known),
            Kind::Repeat { source, rows } => self.take_listed(Term::Stored(source), &within(rows)),
            Kind::SumBy { .. } => {
                let kind = Kind::Repeat { source: id, rows: rows.id };
                self.stored_with_rows(kind, rows.len(), entry.known)
            }
            _ => self.remake(id, |operand| {
                operand.id().and_then(|id| self.selected(id, rows)).unwrap_or(operand)
            }),
        }
    }

    /// `rows` must be as in [`Repeat`].
    pub(super) fn repeat(&self, term: Term, rows: &Rows) -> Term {
        if self.rows(term) == 1 || self.rows(term) == rows.len() {
            return term;
        }
        let (source, rows) = match self.as_repeat(term) {
            Some(inner) => (inner.source, self.compose(&inner.rows, rows)),
            None => (term, rows.clone()),
        };
        let kind = Kind::Repeat { source: self.id(source), rows: rows.id };
        self.stored_with_rows(kind, rows.len(), self.known(source))
    }

    pub fn as_repeat(&self, term: Term) -> Option<Repeat> {
        let Kind::Repeat { source, rows } = self.kind(term) else { return None };
        Some(Repeat { source: Term::Stored(source), rows: self.store().rows(rows) })
    }

    pub fn unrepeated(&self, term: Term) -> Term {
        match self.kind(term) {
            Kind::Repeat { source, .. } => Term::Stored(source),
            _ => term,
        }
    }

    /// An operand of what `term` repeats, repeated likewise.
    pub(super) fn repeated_like(&self, term: Term, operand: Id) -> Term {
        match self.as_repeat(term) {
            Some(repeat) => self.repeat(self.term(operand), &repeat.rows),
            None => self.term(operand),
        }
    }

    /// The rows at which all these terms are equal, if computing each class once is worth it.
    pub fn equal_rows(&self, terms: &[Term]) -> Option<EqualRows> {
        let mut lists = Vec::<Rows>::new();
        for &column in terms.iter().filter(|&&term| self.rows(term) > 1) {
            lists.push(self.as_repeat(column)?.rows);
        }
        lists.sort_by_key(|list| list.id);
        lists.dedup();
        let rows = lists.first()?.len();
        let equal = self.classes_of(&lists);
        let most = if lists.len() == 1 { rows - 1 } else { rows / 2 };
        (equal.first_rows.len() <= most).then_some(equal)
    }

    /// Has `compute` see only one row of each class of equal rows. `None` if there are no such classes.
    pub(super) fn once_for_equal_rows(
        &self,
        operands: &[Term],
        compute: impl FnOnce(&[Term]) -> Term,
    ) -> Option<Term> {
        let equal = self.equal_rows(operands)?;
        let distinct = operands.iter().map(|&operand| self.take_listed(operand, &equal.first_rows));
        Some(self.repeat(compute(&Vec::from_iter(distinct)), &equal.class_of_row))
    }

    /// For a term of a move of several nodes: which of those each row belongs to.
    pub fn members_of_rows(&self, mut term: Term) -> Rows {
        let mut repetitions = Vec::new();
        let members = loop {
            match self.kind(term) {
                Kind::Trial { places, .. } => break self.store().rows(places),
                Kind::Repeat { rows, .. } => repetitions.push(self.store().rows(rows)),
                _ => {}
            }
            let kind = self.kind(term);
            let tried = self.store().operands(kind).find(|&id| self.entry(id).reads_trial);
            match tried {
                Some(operand) if !matches!(kind, Kind::SumBy { .. }) => {
                    term = Term::Stored(operand)
                }
                _ => break self.listed(&Vec::from_iter(0..self.rows(term) as u32)),
            }
        };
        repetitions.iter().rev().fold(members, |members, rows| self.compose(&members, rows))
    }
}
