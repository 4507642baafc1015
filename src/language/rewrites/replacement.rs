//! Puts terms in place of some of a graph's unknowns.

use crate::language::{
    algebra::{Partition, PlacesRead, Rows, Substitution, Term, Terms, Variables},
    graph::Plate,
};
use rustc_hash::FxHashMap;
use std::sync::Arc;

pub struct Replacement<'a> {
    terms: &'a Terms,
    variables: Variables,
    new: FxHashMap<u32, NewValue>,
    places_read: PlacesRead,
    substitution: Substitution,
}

#[derive(Clone, Copy)]
struct NewValue {
    /// Numbered in the order of their definitions.
    definition: usize,
    column: Term,
    row: u32,
}

impl<'a> Replacement<'a> {
    /// Only unknowns of these variables may be defined.
    pub fn of_variables(terms: &'a Terms, variables: Variables) -> Self {
        let places_read = PlacesRead::of_variables(variables);
        let substitution = Substitution::of_variables(variables);
        Self { terms, variables, new: FxHashMap::default(), places_read, substitution }
    }

    /// It must come before any use of those unknowns.
    pub fn define(&mut self, unknown: Term, column: Term) {
        let definition = self.new.len();
        for (&place, row) in
            self.terms.places(unknown).iter().flat_map(|places| places.iter().zip(0..))
        {
            self.new.insert(place, NewValue { definition, column, row });
        }
    }

    /// A plate with the new terms in it, in as many parts as its rows have definitions to read.
    pub fn in_plate(&mut self, plate: &Arc<Plate>) -> Vec<Arc<Plate>> {
        if !plate.all_terms().any(|term| self.terms.may_read(term, self.variables)) {
            return vec![plate.clone()];
        }
        let parts = self.alike_parts(plate, plate.all_terms());
        parts.iter().map(|part| part.map_terms(|term| self.in_term(term)).into()).collect()
    }

    /// Parts of a plate, in each of which [`Replacement::in_term`] can be used on these terms.
    pub fn alike_parts(
        &mut self,
        plate: &Arc<Plate>,
        read: impl Iterator<Item = Term>,
    ) -> Vec<Arc<Plate>> {
        let mut alike = Partition::whole(plate.rows);
        if plate.rows > 1 {
            let all = self.terms.list(&Vec::from_iter(read));
            for places in
                self.places_read.by(self.terms, all).iter().filter(|places| places.len() > 1)
            {
                alike = alike.refined(|row| self.new.get(&places[row]).map(|new| new.definition));
            }
        }
        plate.split(self.terms, &alike)
    }

    pub fn in_term(&mut self, term: Term) -> Term {
        let new_column = |_, places: &Rows| {
            let rows = places
                .iter()
                .map(|place| Some(self.new.get(place)?.row))
                .collect::<Option<Vec<_>>>()?;
            Some(self.terms.take(self.new[&places[0]].column, &rows))
        };
        self.substitution.apply(self.terms, term, new_column)
    }
}
