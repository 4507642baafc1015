//! Says where an assignment could well be wrong, and what else it could be.

use super::{
    assignment::{Assignment, Part},
    casting::Casting,
    frequency,
    stand_ins::{FLAGS, FREQUENCY, VARIANCE, filled_by},
    survival,
    vocabulary::{Fit, fit},
};
use crate::{
    data::{ColumnRole, Kind},
    import::{Note, some_of, words::Words},
};

/// Warns of each guess that had a rival. Tells whether some rival is left out altogether.
pub fn doubt_choices(
    casting: &mut Casting,
    assignment: &Assignment,
    said: &Assignment,
    usable: &[usize],
) -> bool {
    let mut leaves_out_rival = false;
    for part in assignment.parts.iter().filter(|part| !said.parts.contains(part)) {
        let Part { role, column } = part;
        match role {
            _ if Some(role) == casting.roles.open_role() => {}
            _ if *role == FREQUENCY => frequency::doubt_frequency(casting, assignment, *column),
            _ if FLAGS.contains(role) => survival::doubt_flag(casting, assignment, *column, usable),
            _ if role.kind == Kind::Bound && survival::are_bounds(casting, assignment, usable) => {}
            _ => {
                let best = fit(role, casting.field(*column));
                let mut rivals = usable.to_vec();
                rivals.retain(|&other| {
                    said.role_of(other).is_none()
                        && is_rival(casting, assignment, part, best, other)
                });
                leaves_out_rival |= best < Fit::Named
                    && rivals.iter().any(|&rival| assignment.role_of(rival).is_none());
                doubt_choice(casting, assignment, part, &rivals);
            }
        }
    }
    leaves_out_rival
}

/// Whether column `other` could as well have the role of `chosen`, whose own fit is `best`.
fn is_rival(
    casting: &Casting,
    assignment: &Assignment,
    chosen: &Part,
    best: Fit,
    other: usize,
) -> bool {
    let role = &chosen.role;
    // An outcome can be another's cause, so a likely name settles less there.
    let most_doubted = if role.kind == Kind::Binary { Fit::Likely } else { Fit::Possible };
    let its_fit = fit(role, casting.field(other));
    let is_as_good = its_fit == best
        || (other < chosen.column && best <= most_doubted && its_fit > Fit::Unlikely);
    let is_free = match assignment.role_of(other) {
        Some(its_role) if Some(its_role) != casting.roles.open_role() => {
            // Two columns that could change places make one doubt.
            other > chosen.column
                && its_role.kind != role.kind
                && *its_role == filled_by(its_role)
                && *its_role != FREQUENCY
                && fit(its_role, casting.field(chosen.column))
                    >= fit(its_role, casting.field(other))
        }
        _ => true,
    };
    other != chosen.column && its_fit > Fit::Unfit && is_as_good && is_free
}

fn doubt_choice(casting: &mut Casting, assignment: &Assignment, part: &Part, rivals: &[usize]) {
    let role = &part.role;
    let chosen = part.column;
    let guess = format!("“{}” as the {} is a guess", casting.name(chosen), role.name);
    if let Some(&first) = rivals.first() {
        let names = some_of(rivals.iter().map(|&rival| format!("“{}”", casting.name(rival))));
        let action = format!("Take “{}” as the {}", casting.name(first), role.name);
        casting.warn(
            format!("{guess}: {names} would serve as well."),
            action,
            &assignment.swapped(chosen, first),
        );
    } else if fit(role, casting.field(chosen)) == Fit::Unlikely {
        casting
            .notes
            .push(Note::warning(guess + ": it does not look like one, but no other column does."));
    }
}

/// Warns of each column that looks like something else than its role, unless the user `said` so.
pub fn doubt_misfits(casting: &mut Casting, assignment: &Assignment, said: &Assignment) {
    for Part { role, column } in assignment.parts.iter().filter(|part| !said.parts.contains(part)) {
        let field = casting.field(*column);
        if *role == ColumnRole::STANDARD_ERROR && fit(&VARIANCE, field) >= Fit::Likely {
            casting.warn(
                format!(
                    "“{}” is taken as the standard error, but is named like a variance.",
                    field.name
                ),
                "Take it as the variance".into(),
                &assignment.clone().with(casting.roles, *column, Some(VARIANCE)),
            );
        }
    }
    let error = assignment
        .column(&ColumnRole::STANDARD_ERROR)
        .filter(|&column| said.role_of(column).is_none());
    let size =
        casting.sheet.fields.iter().find(|field| Words("n, size, sample size").has(&field.name));
    if let Some((name, size)) = error
        .map(|column| casting.name(column))
        .filter(|name| Words("sd, dev, deviation").occur_in(name))
        .zip(size)
    {
        let text = format!(
            "“{name}” is taken as the standard error. If it is the sd within a group, divide it by the square root of “{}” first.",
            size.name
        );
        casting.notes.push(Note::warning(text));
    }
    frequency::doubt_unused_frequency(casting, assignment, said);
    survival::doubt_unused_flag(casting, assignment, said);
}
