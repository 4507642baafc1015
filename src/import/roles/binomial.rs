//! Successes out of trials, for a lab that takes one binary response a row.

use super::{
    Assignment, Casting,
    stand_ins::{FAILURES, FREQUENCY},
    table,
    vocabulary::{Fit, fit},
};
use crate::{
    data::{ColumnRole, Roles},
    import::sheet::{Field, Sheet},
};
use std::cmp::Reverse;

pub const ROLES: [ColumnRole; 3] = [ColumnRole::SUCCESSES, ColumnRole::TRIALS, FAILURES];

pub fn is_offered(roles: &Roles) -> bool {
    roles.slots.iter().any(|slot| slot.role == ColumnRole::RESPONSE)
}

impl Casting<'_> {
    /// Counts of successes with their trials or failures, if no column could be the response.
    pub(super) fn find_binomial(
        &self,
        free: &[usize],
        said: &Assignment,
    ) -> Option<[(ColumnRole, usize); 2]> {
        let fit = |role: &ColumnRole, column: usize| fit(role, &self.sheet.fields[column]);
        let has_response = said.filling(&ColumnRole::RESPONSE).count() > 0
            || free.iter().any(|&own| fit(&ColumnRole::RESPONSE, own) > Fit::Unlikely);
        if !is_offered(self.roles) || has_response {
            return None;
        }
        let named = |role: ColumnRole| {
            Some((role.clone(), *free.iter().find(|&&own| fit(&role, own) >= Fit::Likely)?))
        };
        let out_of = named(ColumnRole::TRIALS).or_else(|| named(FAILURES))?;
        let counts = free
            .iter()
            .filter(|&&own| own != out_of.1 && fit(&ColumnRole::SUCCESSES, own) > Fit::Unlikely);
        let successes = *counts.min_by_key(|&&own| Reverse(fit(&ColumnRole::SUCCESSES, own)))?;
        Some([(ColumnRole::SUCCESSES, successes), out_of])
    }
}

/// The same data as a frequency table, with a row for the successes and one for the failures.
pub fn unfolded(sheet: &Sheet, assignment: &Assignment) -> Result<(Sheet, Assignment), String> {
    let field = |role| assignment.column(role).map(|own| &sheet.fields[own]);
    let [successes, trials, failures] = ROLES.each_ref().map(field);
    let is_mixed =
        [ColumnRole::RESPONSE, FREQUENCY].iter().any(|role| assignment.column(role).is_some());
    let (Some(successes), Some(other), false) = (successes, trials.xor(failures), is_mixed) else {
        return Err("the role “successes” goes with “trials” or “failures”, in place of a response and a frequency".into());
    };
    if let Some(trials) = trials {
        table::check_order(sheet, [successes, trials], table::TOO_MANY_SUCCESSES)?;
    }
    let pairs = successes.values.iter().zip(&other.values);
    let counts =
        pairs.flat_map(|(&yes, &other)| [yes, if trials.is_some() { other - yes } else { other }]);
    let made = |values| Field { values, ..successes.clone() };
    let doubled = |field: &Field| Field {
        values: field.values.iter().flat_map(|&own| [own; 2]).collect(),
        ..field.clone()
    };
    let mut fields = Vec::from_iter(sheet.fields.iter().map(doubled));
    let mut roles = vec![(ColumnRole::RESPONSE, fields.len()), (FREQUENCY, fields.len() + 1)];
    roles.extend(assignment.0.iter().filter(|own| !ROLES.contains(&own.0)).cloned());
    fields.extend([made([1.0, 0.0].repeat(sheet.rows.len())), made(counts.collect())]);
    let rows = sheet.rows.iter().flat_map(|&own| [own; 2]).collect();
    Ok((Sheet { fields, rows, ..Sheet::default() }, Assignment(roles)))
}
