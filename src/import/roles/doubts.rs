//! Says where an assignment could well be wrong, and what else it could be.

use super::{
    Assignment, Casting,
    stand_ins::{FLAGS, FREQUENCY, VARIANCE, filled_by},
    vocabulary::{Fit, fit},
};
use crate::{
    data::{ColumnRole, Kind},
    import::{Note, some_of, words::Words},
};

impl Casting<'_> {
    /// Warns of each guess that had a rival. Tells whether some rival is left out altogether.
    pub(super) fn doubt_choices(
        &mut self,
        assignment: &Assignment,
        said: &Assignment,
        usable: &[usize],
    ) -> bool {
        let (fields, open_role) = (&self.sheet.fields, self.roles.open_role());
        let mut leaves_out_rival = false;
        for (role, chosen) in assignment.0.iter().filter(|own| !said.0.contains(own)) {
            match role {
                _ if Some(role) == open_role => continue,
                _ if *role == FREQUENCY => self.doubt_frequency(assignment, *chosen),
                _ if FLAGS.contains(role) => self.doubt_flag(assignment, *chosen, usable),
                _ if role.kind == Kind::Bound && self.are_bounds(assignment, usable) => continue,
                _ => {
                    let best = fit(role, &fields[*chosen]);
                    // An outcome can be another's cause, so a likely name settles less there.
                    let most_doubted =
                        if role.kind == Kind::Binary { Fit::Likely } else { Fit::Possible };
                    let is_rival = |&other: &usize| {
                        let own = fit(role, &fields[other]);
                        let is_as_good = own == best
                            || (other < *chosen && best <= most_doubted && own > Fit::Unlikely);
                        let is_free = match assignment.role_of(other) {
                            Some(its) if Some(its) != open_role => {
                                // Two columns that could change places make one doubt.
                                other > *chosen
                                    && its.kind != role.kind
                                    && *its == filled_by(its)
                                    && *its != FREQUENCY
                                    && fit(its, &fields[*chosen]) >= fit(its, &fields[other])
                            }
                            _ => true,
                        };
                        other != *chosen
                            && own > Fit::Unfit
                            && is_as_good
                            && is_free
                            && said.role_of(other).is_none()
                    };
                    let rivals = Vec::from_iter(usable.iter().copied().filter(is_rival));
                    leaves_out_rival |= best < Fit::Named
                        && rivals.iter().any(|&own| assignment.role_of(own).is_none());
                    self.doubt_choice(assignment, (role, *chosen), &rivals);
                }
            }
        }
        leaves_out_rival
    }

    fn doubt_choice(
        &mut self,
        assignment: &Assignment,
        (role, chosen): (&ColumnRole, usize),
        rivals: &[usize],
    ) {
        let guess = format!("“{}” as the {} is a guess", self.name(chosen), role.name);
        if let Some(&first) = rivals.first() {
            let names = some_of(rivals.iter().map(|&own| format!("“{}”", self.name(own))));
            let action = format!("Take “{}” as the {}", self.name(first), role.name);
            self.warn(
                format!("{guess}: {names} would serve as well."),
                action,
                &assignment.swapped(chosen, first),
            );
        } else if fit(role, &self.sheet.fields[chosen]) == Fit::Unlikely {
            self.notes.push(Note::warning(
                guess + ": it does not look like one, but no other column does.",
            ));
        }
    }

    /// Warns of each column that looks like something else than its role, unless the user `said` so.
    pub(super) fn doubt_misfits(&mut self, assignment: &Assignment, said: &Assignment) {
        for (role, column) in assignment.0.iter().filter(|own| !said.0.contains(own)) {
            let field = &self.sheet.fields[*column];
            if *role == ColumnRole::STANDARD_ERROR && fit(&VARIANCE, field) >= Fit::Likely {
                self.warn(
                    format!(
                        "“{}” is taken as the standard error, but is named like a variance.",
                        field.name
                    ),
                    "Take it as the variance".into(),
                    &assignment.clone().with(self.roles, *column, Some(VARIANCE)),
                );
            }
        }
        let error = assignment
            .column(&ColumnRole::STANDARD_ERROR)
            .filter(|&own| said.role_of(own).is_none());
        let size =
            self.sheet.fields.iter().find(|field| Words("n, size, sample size").has(&field.name));
        if let Some((name, size)) = error
            .map(|own| self.name(own))
            .filter(|name| Words("sd, dev, deviation").occur_in(name))
            .zip(size)
        {
            let text = format!(
                "“{name}” is taken as the standard error. If it is the sd within a group, divide it by the square root of “{}” first.",
                size.name
            );
            self.notes.push(Note::warning(text));
        }
        self.doubt_unused_frequency(assignment, said);
        self.doubt_unused_flag(assignment, said);
    }
}
