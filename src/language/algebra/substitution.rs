//! Two walks down to a term's unknowns: to list them, and to put other terms in their place.
//! Both remember what they have seen, so terms that share operands share the work.

use super::{Id, Kind, Op, Rows, Term, Terms, Variables};
use rustc_hash::FxHashMap;
use std::rc::Rc;

/// The places of some variables' unknowns that each row of a term depends on.
pub struct PlacesRead {
    pub variables: Variables,
    found: FxHashMap<Id, Rc<[Rows]>>,
    skips_zeros: bool,
}

/// In a column of places, for a row that reads none.
const NO_PLACE: u32 = u32::MAX;

impl PlacesRead {
    pub fn of_variables(variables: Variables) -> Self {
        Self { variables, found: FxHashMap::default(), skips_zeros: false }
    }

    /// Has a coefficient not be read by the rows in which its covariate is 0.
    pub fn skipping_zeros(self) -> Self {
        Self { skips_zeros: true, ..self }
    }

    /// A column of places for each way in which the term reads them: `x[t] - x[t-1]` has two.
    pub fn by(&mut self, terms: &Terms, term: Term) -> Rc<[Rows]> {
        let due = terms.store().beneath(term.id(), |id, entry| {
            entry.reads.overlaps(self.variables) && !self.found.contains_key(&id)
        });
        for id in due {
            let kind = terms.entry(id).kind;
            let of_operands =
                Vec::from_iter(terms.store().operands(kind).filter_map(|id| self.found.get(&id)));
            let columns = match (kind, &of_operands[..]) {
                (Kind::Unknown { places }, _) => [terms.store().rows(places)].into(),
                (Kind::Repeat { rows, .. }, [source]) => {
                    let rows = terms.store().rows(rows);
                    let repeated = |places: &Rows| match places.len() {
                        1 => places.clone(),
                        _ => terms.compose(places, &rows),
                    };
                    source.iter().map(repeated).collect()
                }
                (Kind::Apply(Op::Weigh, covariate, _), [read]) if self.skips_zeros => {
                    let covariate = terms.numbers(terms.term(covariate));
                    let where_not_zero = |places: &Rows| match (&covariate, &places[..]) {
                        (Some(numbers), &[place]) => terms.listed(&Vec::from_iter(
                            numbers.iter().map(|&x| if x == 0.0 { NO_PLACE } else { place }),
                        )),
                        _ => places.clone(),
                    };
                    read.iter().map(where_not_zero).collect()
                }
                (_, [only]) => Rc::clone(only),
                _ if !terms
                    .spend(8 * of_operands.iter().map(|columns| columns.len()).sum::<usize>()) =>
                {
                    Rc::default()
                }
                _ => {
                    let mut all = Vec::from_iter(
                        of_operands.iter().flat_map(|columns| columns.iter().cloned()),
                    );
                    all.sort_by_key(|places| places.id);
                    all.dedup();
                    all.into()
                }
            };
            self.found.insert(id, columns);
        }
        term.id().and_then(|id| self.found.get(&id)).cloned().unwrap_or_default()
    }
}

/// Puts other terms in place of some variables' unknowns.
pub struct Substitution {
    variables: Variables,
    made: FxHashMap<Id, Term>,
}

impl Substitution {
    pub fn of_variables(variables: Variables) -> Self {
        Self { variables, made: FxHashMap::default() }
    }

    /// `new` is given the places of a column of unknowns, and may leave it as it is.
    pub fn apply(
        &mut self,
        terms: &Terms,
        term: Term,
        new: impl Fn(Term, &Rows) -> Option<Term>,
    ) -> Term {
        let due = terms.store().beneath(term.id(), |id, entry| {
            entry.reads.overlaps(self.variables) && !self.made.contains_key(&id)
        });
        terms.spend(8 * due.len());
        for id in due {
            let old = Term::Stored(id);
            let kind = terms.entry(id).kind;
            let is_changed =
                |id: Id| self.made.get(&id).is_some_and(|&made| made != Term::Stored(id));
            let has_changed_operand = terms.store().operands(kind).any(is_changed);
            let made = match kind {
                Kind::Unknown { places } => {
                    let places = terms.store().rows(places);
                    new(old, &places).unwrap_or(old)
                }
                _ if has_changed_operand => terms.remake(id, |operand| self.of(operand)),
                _ => old,
            };
            self.made.insert(id, made);
        }
        self.of(term)
    }

    fn of(&self, term: Term) -> Term {
        term.id().and_then(|id| self.made.get(&id).copied()).unwrap_or(term)
    }
}
