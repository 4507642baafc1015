//! The likeliest role of each column.

use super::{
    Assignment, Casting,
    stand_ins::{FAILURES, PRECISION, VARIANCE, filled_by},
    vocabulary::{Fit, fit, is_label},
};
use crate::data::{ColumnRole, Kind};
use std::cmp::Reverse;

impl Casting<'_> {
    /// Completes what the user `said`. Also tells whether that leaves out a column as good as one in use.
    pub(super) fn guess(&mut self, said: Assignment) -> (Assignment, bool) {
        let fields = &self.sheet.fields;
        let mut usable = Vec::from_iter((0..fields.len()).filter(|&own| !is_label(&fields[own])));
        if usable.is_empty() {
            usable.extend(0..fields.len());
        }
        let mut assignment = said.clone();
        let free = |assignment: &Assignment| {
            Vec::from_iter(usable.iter().copied().filter(|&own| assignment.role_of(own).is_none()))
        };
        match self.find_binomial(&free(&assignment), &assignment) {
            Some(counts) => assignment.0.extend(counts),
            None => assignment.0.extend(self.find_frequency(&usable, &assignment)),
        }
        assignment.0.extend(self.find_times(&free(&assignment), &assignment));
        while let Some(pair) = self.best_pair(&free(&assignment), &assignment) {
            assignment.0.push(pair);
        }
        self.put_successes_first(&mut assignment, &said);
        if let Some(role) = self.roles.open_role() {
            let takes_text = matches!(role.kind, Kind::Predictor | Kind::Category);
            let rest =
                free(&assignment).into_iter().filter(|&own| takes_text || !fields[own].is_text());
            assignment.0.extend(rest.map(|column| (role.clone(), column)));
        }
        let leaves_out_rival = self.doubt_choices(&assignment, &said, &usable);
        self.doubt_misfits(&assignment, &said);
        (assignment, leaves_out_rival)
    }

    /// The best fit of a free column to a role that is still empty. In a tie, the role with fewer
    /// candidates chooses first, and otherwise they go in order.
    fn best_pair(&self, free: &[usize], so_far: &Assignment) -> Option<(ColumnRole, usize)> {
        let empty = self
            .roles
            .slots
            .iter()
            .filter(|slot| !slot.takes_more && so_far.filling(&slot.role).count() == 0);
        let wanted = empty.flat_map(|slot| {
            let least = match slot.unless_given {
                _ if slot.is_optional() => Fit::Named,
                Some(_) if !free.iter().any(|&own| self.is_tabulated(free, own)) => Fit::Likely,
                _ => Fit::Unfit,
            };
            let own = (slot.role.clone(), least);
            let others = [VARIANCE, PRECISION, FAILURES]
                .into_iter()
                .filter(|own| filled_by(own) == slot.role);
            [own].into_iter().chain(others.map(|role| (role, Fit::Likely)))
        });
        let best = wanted.filter_map(|(role, least)| {
            let fields = free.iter().map(|&column| (column, &self.sheet.fields[column]));
            let fits = fields.map(|(column, field)| (fit(&role, field), column, field.is_text()));
            let fits =
                Vec::from_iter(fits.filter(|own| own.0 >= least && (own.0 > Fit::Unfit || !own.2)));
            let &(best, column, _) = fits.iter().min_by_key(|own| Reverse(own.0))?;
            let candidates = fits.iter().filter(|own| own.0 == best).count();
            Some(((Reverse(best), candidates), (role, column)))
        });
        best.min_by_key(|own| own.0).map(|own| own.1)
    }

    /// Where no name tells successes from trials, their sizes do.
    fn put_successes_first(&self, assignment: &mut Assignment, said: &Assignment) {
        let roles = [ColumnRole::SUCCESSES, ColumnRole::TRIALS];
        let [Some(successes), Some(trials)] = roles.each_ref().map(|role| assignment.column(role))
        else {
            return;
        };
        let fields = [successes, trials].map(|column| &self.sheet.fields[column]);
        let is_unnamed =
            roles.iter().zip(fields).all(|(role, field)| fit(role, field) <= Fit::Possible);
        let is_reversed = fields[0].values.iter().zip(&fields[1].values).all(|(a, b)| a >= b);
        if said.0.is_empty() && is_unnamed && is_reversed {
            *assignment = assignment.swapped(successes, trials);
        }
    }
}

impl Assignment {
    /// Each of two columns gets the role that the other had, if any.
    pub(super) fn swapped(&self, one: usize, other: usize) -> Self {
        let swap = |own: usize| {
            if own == one {
                other
            } else if own == other {
                one
            } else {
                own
            }
        };
        let mut pairs =
            Vec::from_iter(self.0.iter().map(|(role, column)| (role.clone(), swap(*column))));
        pairs.sort_by_key(|own| own.1);
        Self(pairs)
    }
}
