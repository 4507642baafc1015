//! Successes out of trials, for a lab that takes one binary response a row.

use super::{
    assignment::{Assignment, Part},
    casting::Casting,
    checks::{TOO_MANY_SUCCESSES, check_order},
    stand_ins::{BINOMIAL, FAILURES, FREQUENCY},
    vocabulary::{Fit, fit},
};
use crate::{
    data::ColumnRole,
    import::sheet::{Field, Sheet},
};
use std::cmp::Reverse;

/// Counts of successes with their trials or failures, if no column could be the response.
pub fn find_counts(casting: &Casting, free: &[usize], said: &Assignment) -> Option<[Part; 2]> {
    let fit = |role: &ColumnRole, column: usize| fit(role, casting.field(column));
    let has_response = said.filling(&ColumnRole::RESPONSE).count() > 0
        || free.iter().any(|&column| fit(&ColumnRole::RESPONSE, column) > Fit::Unlikely);
    if !casting.roles.takes_binomial() || has_response {
        return None;
    }
    let named = |role: ColumnRole| {
        let column = *free.iter().find(|&&column| fit(&role, column) >= Fit::Likely)?;
        Some(Part { role, column })
    };
    let out_of = named(ColumnRole::TRIALS).or_else(|| named(FAILURES))?;
    let role = ColumnRole::SUCCESSES;
    let counts = free
        .iter()
        .filter(|&&column| column != out_of.column && fit(&role, column) > Fit::Unlikely);
    let column = *counts.min_by_key(|&&column| Reverse(fit(&role, column)))?;
    Some([Part { role, column }, out_of])
}

/// The same data as a frequency table, with a row for the successes and one for the failures.
pub fn unfolded(sheet: &Sheet, assignment: &Assignment) -> Result<(Sheet, Assignment), String> {
    let field = |role| assignment.column(role).map(|column| &sheet.fields[column]);
    let [successes, trials, failures] = BINOMIAL.each_ref().map(field);
    let is_mixed =
        [ColumnRole::RESPONSE, FREQUENCY].iter().any(|role| assignment.column(role).is_some());
    let (Some(successes), Some(other), false) = (successes, trials.xor(failures), is_mixed) else {
        return Err("the role “successes” goes with “trials” or “failures”, in place of a response and a frequency".into());
    };
    if let Some(trials) = trials {
        check_order(sheet, [successes, trials], TOO_MANY_SUCCESSES)?;
    }
    let pairs = successes.values.iter().zip(&other.values);
    let counts =
        pairs.flat_map(|(&yes, &other)| [yes, if trials.is_some() { other - yes } else { other }]);
    let made = |values| Field { values, ..successes.clone() };
    let doubled = |field: &Field| Field {
        values: field.values.iter().flat_map(|&value| [value; 2]).collect(),
        ..field.clone()
    };
    let mut fields = Vec::from_iter(sheet.fields.iter().map(doubled));
    let mut parts = vec![
        Part { role: ColumnRole::RESPONSE, column: fields.len() },
        Part { role: FREQUENCY, column: fields.len() + 1 },
    ];
    parts.extend(assignment.parts.iter().filter(|part| !BINOMIAL.contains(&part.role)).cloned());
    fields.extend([made([1.0, 0.0].repeat(sheet.rows.len())), made(counts.collect())]);
    let rows = sheet.rows.iter().flat_map(|&row| [row; 2]).collect();
    Ok((Sheet { fields, rows, ..Sheet::default() }, Assignment { parts }))
}
