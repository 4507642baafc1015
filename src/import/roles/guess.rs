//! The likeliest role of each column.

use super::{
    assignment::{Assignment, Part},
    binomial,
    casting::Casting,
    doubts, frequency,
    stand_ins::{FAILURES, PRECISION, VARIANCE, filled_by},
    survival,
    vocabulary::{Fit, fit, is_label},
};
use crate::data::{ColumnRole, Kind};
use std::cmp::Reverse;

pub struct Guess {
    pub assignment: Assignment,
    /// Whether a column that is not in use is as good as one that is.
    pub leaves_out_rival: bool,
}

/// Completes what the user `said`.
pub fn guess(casting: &mut Casting, said: &Assignment) -> Guess {
    let fields = &casting.sheet.fields;
    let mut usable = Vec::from_iter((0..fields.len()).filter(|&column| !is_label(&fields[column])));
    if usable.is_empty() {
        usable.extend(0..fields.len());
    }
    let mut assignment = said.clone();
    let free = |assignment: &Assignment| {
        Vec::from_iter(
            usable.iter().copied().filter(|&column| assignment.role_of(column).is_none()),
        )
    };
    if let Some(counts) = binomial::find_counts(casting, &free(&assignment), &assignment) {
        assignment.parts.extend(counts);
    } else if let Some(part) = frequency::find_frequency(casting, &usable, &assignment) {
        assignment.parts.push(part);
    }
    assignment.parts.extend(survival::find_times(casting, &free(&assignment), &assignment));
    while let Some(part) = best_part(casting, &free(&assignment), &assignment) {
        assignment.parts.push(part);
    }
    put_successes_first(casting, &mut assignment, said);
    if let Some(role) = casting.roles.open_role() {
        let takes_text = matches!(role.kind, Kind::Predictor | Kind::Category);
        for column in free(&assignment) {
            if takes_text || !fields[column].is_text() {
                assignment.parts.push(Part { role: role.clone(), column });
            }
        }
    }
    let leaves_out_rival = doubts::doubt_choices(casting, &assignment, said, &usable);
    doubts::doubt_misfits(casting, &assignment, said);
    Guess { assignment, leaves_out_rival }
}

/// The first of the columns that fit a role best.
struct Candidate {
    part: Part,
    fit: Fit,
    /// How many columns fit as well, itself included.
    ties: usize,
}

/// The best fit of a free column to a role that is still empty. In a tie, the role with fewer
/// candidates chooses first, and otherwise they go in order.
fn best_part(casting: &Casting, free: &[usize], so_far: &Assignment) -> Option<Part> {
    let is_tabulated = |&column: &usize| frequency::is_tabulated(casting, free, column);
    let mut candidates = Vec::new();
    for slot in &casting.roles.slots {
        if slot.takes_more || so_far.filling(&slot.role).count() > 0 {
            continue;
        }
        let least = match slot.unless_given {
            _ if slot.is_optional() => Fit::Named,
            Some(_) if !free.iter().any(is_tabulated) => Fit::Likely,
            _ => Fit::Unfit,
        };
        candidates.push(candidate(casting, free, slot.role.clone(), least));
        for stand_in in [VARIANCE, PRECISION, FAILURES] {
            if filled_by(&stand_in) == slot.role {
                candidates.push(candidate(casting, free, stand_in, Fit::Likely));
            }
        }
    }
    let rank = |candidate: &Candidate| (Reverse(candidate.fit), candidate.ties);
    Some(candidates.into_iter().flatten().min_by_key(rank)?.part)
}

/// `None` if no free column has the `least` fit.
fn candidate(casting: &Casting, free: &[usize], role: ColumnRole, least: Fit) -> Option<Candidate> {
    let mut fits = Vec::new();
    for &column in free {
        let field = casting.field(column);
        let fit = fit(&role, field);
        if fit >= least && (fit > Fit::Unfit || !field.is_text()) {
            fits.push((column, fit));
        }
    }
    let &(column, best) = fits.iter().min_by_key(|&&(_, fit)| Reverse(fit))?;
    let ties = fits.iter().filter(|&&(_, fit)| fit == best).count();
    Some(Candidate { part: Part { role, column }, fit: best, ties })
}

/// Where no name tells successes from trials, their sizes do.
fn put_successes_first(casting: &Casting, assignment: &mut Assignment, said: &Assignment) {
    let roles = [ColumnRole::SUCCESSES, ColumnRole::TRIALS];
    let [Some(successes), Some(trials)] = roles.each_ref().map(|role| assignment.column(role))
    else {
        return;
    };
    let fields = [successes, trials].map(|column| casting.field(column));
    let is_unnamed =
        roles.iter().zip(fields).all(|(role, field)| fit(role, field) <= Fit::Possible);
    let is_reversed = fields[0].values.iter().zip(&fields[1].values).all(|(a, b)| a >= b);
    if said.parts.is_empty() && is_unnamed && is_reversed {
        *assignment = assignment.swapped(successes, trials);
    }
}
