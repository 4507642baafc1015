//! Observed sums: `dsum` and `sum`.
//!
//! One unknown addend is made what is left of the total, so that no update can break the sum. The sum's
//! instance owns that element, and the element's own `~` then only adds its density.

use super::{
    Builder, Stop,
    subscripts::{Indices, Selection},
};
use crate::language::{
    algebra::{Term, at_row},
    fault::Fault,
    laws::Law,
    mistake::Mistake,
    syntax::{Distribution, Expression, Reference, Relation},
};

/// One number in a sum, with a row for each turn in hand.
#[derive(Clone)]
enum Addend<'a> {
    Element {
        reference: &'a Reference,
        elements: Vec<u32>,
    },
    /// An element of any other argument's value, or all of them.
    Of(&'a Expression, Option<usize>),
}

impl<'a> Builder<'a> {
    /// Has each observed sum own its last addend that is unknown, and a continuous one if it can.
    pub(super) fn claim_remainders(&mut self) -> Result<(), Fault> {
        for (index, relation) in self.block.relations.iter().enumerate() {
            let Some(sum) = relation.distribution().filter(|drawn| drawn.law.is_sum()) else {
                continue;
            };
            self.at_every_instance(index, |builder| {
                if builder.has_observed_left(relation)? {
                    let totals = builder.addends_of_totals(relation, sum)?;
                    totals.iter().for_each(|addends| builder.claim_one_of(addends, index));
                }
                Ok(())
            })?;
        }
        Ok(())
    }

    fn claim_one_of(&mut self, addends: &[Addend], relation: usize) {
        for row in 0..self.row_count() {
            let free = addends.iter().filter_map(|addend| {
                let Addend::Element { reference, elements } = addend else { return None };
                let element = at_row(elements, row);
                Some((reference.variable, element, self.law_if_free(reference.variable, element)?))
            });
            if let Some((variable, element, _)) = free.max_by_key(|(.., law)| !law.is_discrete()) {
                let ownership = &mut self.ownerships[variable];
                ownership.give(element, self.first_instances[relation] + self.position.turns[row]);
                ownership.also_drawn.insert(element);
            }
        }
    }

    /// That of an element that is an unknown number with a `~` of its own.
    fn law_if_free(&self, variable: usize, element: u32) -> Option<&'static Law> {
        let law = self.distribution_of(self.ownerships[variable].of(element)?)?.law;
        let is_given = self.variables[variable].datum(element as usize).is_some();
        (!is_given && !law.is_multivariate() && law.computed().is_none()).then_some(law)
    }

    /// Gives each owned addend its value: the total, less the others.
    pub(super) fn define_remainders(
        &mut self,
        relation: &'a Relation,
        sum: &'a Distribution,
    ) -> Result<(), Stop> {
        let left = self.left_side(&relation.target)?;
        let totals = self.values_of(&relation.target, &left)?;
        let mut remainders = Vec::new();
        for (mut addends, total) in self.addends_of_totals(relation, sum)?.into_iter().zip(totals) {
            self.require_alike(|row| self.owned_among(&addends, row))?;
            let owned = self.owned_among(&addends, 0).map(|place| addends.remove(place));
            let mut others = Vec::new();
            for addend in &addends {
                others.extend(self.terms_of(addend)?);
            }
            let rest = self.terms.sub(total, self.terms.sum(&others));
            match owned {
                Some(Addend::Element { reference, elements }) => {
                    remainders.push((reference, elements, rest))
                }
                _ if self.terms.is_fixed(rest) => {}
                _ => {
                    let name = self.variables[relation.target.variable].name.clone();
                    return Err(Mistake::NoFreeAddend(name).at(&relation.span).into());
                }
            }
        }
        for (reference, elements, rest) in remainders {
            let variable = &mut self.variables[reference.variable];
            if variable.shape.is_empty() {
                variable.shape = vec![1];
                self.allocate(reference)?;
            }
            self.assign(reference.variable, &column(elements), &[rest]);
        }
        Ok(())
    }

    /// The place of the addend that the instance at this row owns.
    fn owned_among(&self, addends: &[Addend], row: usize) -> Option<usize> {
        let instance = self.first_instances[self.position.relation?] + self.position.turns[row];
        addends.iter().position(|addend| {
            let Addend::Element { reference, elements } = addend else { return false };
            self.ownerships[reference.variable].of(at_row(elements, row)) == Some(instance)
        })
    }

    fn terms_of(&mut self, addend: &Addend) -> Result<Vec<Term>, Stop> {
        match addend {
            Addend::Element { reference, .. }
                if self.variables[reference.variable].shape.is_empty() =>
            {
                let owner = self.ownerships[reference.variable].of_whole;
                Err(Stop::Waits(Vec::from_iter(owner)))
            }
            Addend::Element { reference, elements } => {
                let selection = column(elements.clone());
                self.note_parents(reference.variable, &selection)?;
                self.values_of(reference, &selection)
            }
            Addend::Of(expression, None) => Ok(self.evaluate(expression)?.terms().to_vec()),
            Addend::Of(expression, Some(place)) => {
                let value = self.evaluate(expression)?;
                Ok(vec![value.terms().get(*place).copied().unwrap_or(value.first())])
            }
        }
    }

    /// For each element on the left, what adds up to it.
    fn addends_of_totals(
        &mut self,
        relation: &Relation,
        sum: &'a Distribution,
    ) -> Result<Vec<Vec<Addend<'a>>>, Stop> {
        let count = self.left_side(&relation.target)?.elements.len();
        let mut totals = vec![Vec::new(); count];
        for argument in &sum.arguments {
            let addends = self.elements_of(argument)?;
            for (place, total) in totals.iter_mut().enumerate() {
                match &addends {
                    Some(addends) if count == 1 => total.extend(addends.iter().cloned()),
                    Some(addends) if addends.len() == count => total.push(addends[place].clone()),
                    _ => total.push(Addend::Of(argument, (count > 1).then_some(place))),
                }
            }
        }
        Ok(totals)
    }

    /// If an argument names elements of a variable that has a `~`.
    fn elements_of(&mut self, argument: &'a Expression) -> Result<Option<Vec<Addend<'a>>>, Stop> {
        let Some(reference) = argument.as_reference() else { return Ok(None) };
        let is_data = |read: &&Reference| {
            self.variables[read.variable].cells.is_empty()
                && self.variables[read.variable].is_in_data()
        };
        if !argument.references()[1..].iter().all(is_data) {
            return Ok(None);
        }
        let addend = |elements: &[u32]| Addend::Element { reference, elements: elements.into() };
        let ownership = &self.ownerships[reference.variable];
        if let Some(owner) = ownership.of_whole {
            let is_number = !ownership.also_drawn.is_empty()
                || self.law_if_free(reference.variable, 0).is_some();
            let is_drawn = self.distribution_of(owner).is_some();
            return Ok((is_drawn && is_number).then(|| vec![addend(&[0])]));
        }
        Ok(Some(self.select(reference)?.elements.columns().map(addend).collect()))
    }
}

/// One element at each turn.
fn column(elements: Vec<u32>) -> Selection {
    let elements = Indices { rows: elements.len(), values: elements };
    Selection { elements, shape: Vec::new(), unknown_subscripts: Vec::new() }
}
