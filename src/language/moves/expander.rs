//! Finds what a move makes of a term.

use super::{Change, Move};
use crate::language::algebra::{
    Id, Kind, Rows, Substitution, Term, Terms, Variables, expansion::Expansion,
};
use rustc_hash::FxHashMap;
use std::rc::Rc;

pub struct Expander<'a> {
    terms: &'a Terms,
    movement: &'a Move<'a>,
    variables: Variables,
    /// By place.
    writes: FxHashMap<u32, Written>,
    is_moved: FxHashMap<Id, bool>,
    /// A list's is a table.
    expansions: FxHashMap<Id, Rc<Expansion>>,
    outputs: FxHashMap<Id, Vec<Term>>,
}

/// How an unknown changes, and by which of the trial values.
#[derive(Clone, Copy)]
struct Written {
    change: Change,
    trial: u32,
}

impl<'a> Expander<'a> {
    pub fn new(movement: &'a Move<'a>) -> Self {
        let mut writes = FxHashMap::default();
        for write in &movement.writes {
            for (&place, trial) in write.places.iter().zip(movement.trial_places(write.element)) {
                writes.insert(place, Written { change: write.change, trial });
            }
        }
        let (is_moved, expansions, outputs) = Default::default();
        Self {
            terms: movement.terms,
            movement,
            variables: movement.variables,
            writes,
            is_moved,
            expansions,
            outputs,
        }
    }

    pub fn moves(&mut self, term: Term) -> bool {
        let Some(root) = term.id().filter(|_| self.terms.may_read(term, self.variables)) else {
            return false;
        };
        if let Some(&is_moved) = self.is_moved.get(&root) {
            return is_moved;
        }
        let store = self.terms.store();
        let due = store.beneath([root], |id, entry| {
            entry.reads.overlaps(self.variables) && !self.is_moved.contains_key(&id)
        });
        self.terms.spend(8 * due.len());
        for id in due {
            let is_moved = match store.entry(id).kind {
                Kind::Unknown { places } => self.writes.contains_key(&store.list(places)[0]),
                kind => {
                    store.operands(kind).any(|operand| self.is_moved.get(&operand) == Some(&true))
                }
            };
            self.is_moved.insert(id, is_moved);
        }
        self.is_moved[&root]
    }

    /// A term with the new values in it, in one piece. A discrete value can switch infinite terms on
    /// and off, and those must not be rearranged.
    pub fn substituted(&self, substitution: &mut Substitution, term: Term) -> Term {
        substitution.apply(self.terms, term, |unknown, places| {
            Some(self.of_unknown(unknown, places)?.term(self.terms))
        })
    }

    fn of_unknown(&self, unknown: Term, places: &Rows) -> Option<Expansion> {
        let change = self.writes.get(&places[0])?.change;
        let trial_places = Vec::from_iter(places.iter().map(|place| self.writes[place].trial));
        let trial = |known| self.terms.trial(&trial_places, known);
        Some(match change {
            Change::Replace => Expansion::whole(self.terms, trial(self.terms.known(unknown))),
            Change::Shift(multiple) => {
                Expansion::shifted(unknown, multiple, trial(self.movement.known))
            }
        })
    }

    pub fn expand(&mut self, term: Term) -> Rc<Expansion> {
        if self.moves(term) {
            let is_due = |id: Id| {
                self.is_moved.get(&id) == Some(&true) && !self.expansions.contains_key(&id)
            };
            let due = self.terms.store().beneath(term.id(), |id, _| is_due(id));
            for id in due {
                let expansion = if self.terms.is_full() {
                    Some(Expansion::still(Term::UNDEFINED))
                } else {
                    self.combined(id)
                };
                if let Some(expansion) = expansion {
                    self.terms.spend(8 + expansion.parts.len());
                    self.expansions.insert(id, expansion.into());
                }
            }
        }
        self.expanded(term)
    }

    fn expanded(&self, term: Term) -> Rc<Expansion> {
        term.id()
            .and_then(|id| self.expansions.get(&id).cloned())
            .unwrap_or_else(|| Expansion::still(term).into())
    }

    fn of_members(&self, list: Id) -> Vec<Rc<Expansion>> {
        let members = self.terms.members(Term::Stored(list));
        self.terms.spend(members.len());
        members.into_iter().map(|member| self.expanded(member)).collect()
    }

    fn new_members(&self, list: Id) -> Vec<Term> {
        self.of_members(list).iter().map(|member| member.term(self.terms)).collect()
    }

    /// From its operands' expansions. A list or a call is left for the term that reads it.
    fn combined(&mut self, id: Id) -> Option<Expansion> {
        let terms = self.terms;
        let was = Term::Stored(id);
        let of = |operand: Id| self.expanded(terms.term(operand));
        let listed = |rows: u32| terms.store().rows(rows);
        Some(match terms.entry(id).kind {
            Kind::Unknown { places } => self.of_unknown(was, &listed(places))?,
            Kind::Apply(op, a, b) => Expansion::of(terms, Some(was), op, &of(a), &of(b)),
            Kind::Repeat { source, rows } => of(source).repeated(terms, was, &listed(rows)),
            Kind::Sum { list } => {
                Expansion::sum(terms, Some(was), &borrowed(&self.of_members(list)))
            }
            Kind::Pick { index, list } if self.is_moved.get(&index) == Some(&true) => {
                Expansion::whole(terms, terms.pick(of(index).term(terms), &self.new_members(list)))
            }
            Kind::Pick { index, list } => {
                if !self.expansions.contains_key(&list) {
                    let table = Expansion::table(terms, &borrowed(&self.of_members(list)));
                    self.expansions.insert(list, table.into());
                }
                self.expansions[&list].picked(terms, was, terms.term(index))
            }
            Kind::Output { call, index } => self.of_output(call, index as usize)?,
            _ => return None,
        })
    }

    fn of_output(&mut self, call: Id, index: usize) -> Option<Expansion> {
        let terms = self.terms;
        let Kind::Call { routine, list } = terms.entry(call).kind else { return None };
        if let Some(write_out) = routine.written_out {
            let moves = |input: Term| !self.expanded(input).parts.is_empty();
            if let Some(plain) = write_out(terms, &terms.members(Term::Stored(list)), &moves) {
                return Some(Rc::unwrap_or_clone(self.expand(plain)));
            }
        }
        if !self.outputs.contains_key(&call) {
            self.outputs.insert(call, terms.call(routine, &self.new_members(list)));
        }
        Some(Expansion::whole(terms, self.outputs[&call][index]))
    }
}

fn borrowed(expansions: &[Rc<Expansion>]) -> Vec<&Expansion> {
    expansions.iter().map(Rc::as_ref).collect()
}
