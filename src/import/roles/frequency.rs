//! Frequency tables, where a row stands for several.

use super::{Assignment, Casting, stand_ins::FREQUENCY, vocabulary::is_clock};
use crate::{data::ColumnRole, import::words::Words};
use std::collections::HashSet;

const NAMES: Words = Words("freq, frequency, frequencies");
const COUNTS: Words = Words("count, counts, n, n obs, num obs");
/// These may as well be measurements.
const LOOSER: Words =
    Words("weight, weights, wt, w, f, number, num, cases, total, people, subjects, patients");

impl Casting<'_> {
    /// The column that says how many each row stands for, if its name and the table's shape agree.
    pub(super) fn find_frequency(
        &self,
        usable: &[usize],
        said: &Assignment,
    ) -> Option<(ColumnRole, usize)> {
        let needed: usize = self.roles.slots.iter().map(|slot| slot.least).sum();
        if said.column(&FREQUENCY).is_some() || usable.len() <= needed {
            return None;
        }
        // Among successes and trials, a count is most likely one of those.
        let has_counts = self.roles.slots.iter().any(|slot| slot.role.kind == FREQUENCY.kind);
        let is_it = |&column: &usize| match self.name(column) {
            _ if said.role_of(column).is_some() || !self.may_count(column) => false,
            name if NAMES.occur_in(name) => self.are_distinct(usable, column),
            name if COUNTS.has(name) || LOOSER.has(name) => {
                !has_counts && self.is_tabulated(usable, column)
            }
            _ => false,
        };
        Some((FREQUENCY, usable.iter().copied().find(is_it)?))
    }

    pub(super) fn doubt_frequency(&mut self, assignment: &Assignment, column: usize) {
        let role = self.roles.open_role().cloned();
        let action = role
            .as_ref()
            .map_or("Leave it out".into(), |role| format!("Take it as a {}", role.name));
        let text = format!(
            "“{}” looks like a frequency, so each row is repeated that many times.",
            self.name(column)
        );
        self.warn(text, action, &assignment.clone().with(self.roles, column, role));
    }

    pub(super) fn doubt_unused_frequency(&mut self, assignment: &Assignment, said: &Assignment) {
        let (Some(role), None) = (self.roles.open_role(), assignment.column(&FREQUENCY)) else {
            return;
        };
        let used = Vec::from_iter(assignment.0.iter().map(|own| own.1));
        let has_counts = assignment.0.iter().any(|own| own.0.kind == FREQUENCY.kind);
        let could_be = |&column: &usize| {
            let name = self.name(column);
            let is_named = NAMES.occur_in(name) || COUNTS.has(name);
            let instead = || assignment.clone().with(self.roles, column, Some(FREQUENCY));
            said.role_of(column).is_none()
                && !has_counts
                && self.may_count(column)
                && instead().lacks(self.roles).is_none()
                && (is_named || (used.len() > 2 && self.is_tabulated(&used, column)))
        };
        if let Some(column) = assignment.columns(role).find(could_be) {
            self.warn(
                format!(
                    "“{}” is taken as a {}, but may say how many each row stands for.",
                    self.name(column),
                    role.name
                ),
                "Take it as the frequency".into(),
                &assignment.clone().with(self.roles, column, Some(FREQUENCY)),
            );
        }
    }

    fn may_count(&self, column: usize) -> bool {
        let field = &self.sheet.fields[column];
        self.roles.takes_frequencies
            && field.is_whole()
            && field.values.iter().all(|&value| value >= 0.0)
            && !field.is_flag()
            && !is_clock(field)
    }

    /// Whether no two rows agree in all the other columns.
    fn are_distinct(&self, columns: &[usize], counted: usize) -> bool {
        let others =
            || columns.iter().filter(|&&own| own != counted).map(|&own| &self.sheet.fields[own]);
        let mut seen = HashSet::new();
        (0..self.sheet.rows.len()).all(|row| {
            seen.insert(Vec::from_iter(others().map(|field| field.values[row].to_bits())))
        })
    }

    /// Whether the other columns list each combination of a few values once, or one column its values in order.
    pub(super) fn is_tabulated(&self, columns: &[usize], counted: usize) -> bool {
        let others =
            columns.iter().filter(|&&own| own != counted).map(|&own| &self.sheet.fields[own]);
        let rows = self.sheet.rows.len();
        let is_listing = || match Vec::from_iter(others.clone())[..] {
            [only] => only.values.is_sorted(),
            ref all => {
                all.iter().map(|field| field.distinct() as f64).product::<f64>()
                    <= 3.0 * rows as f64
                    && all.iter().all(|field| 5 * field.distinct() <= 4 * rows)
            }
        };
        rows >= 4 && self.are_distinct(columns, counted) && is_listing()
    }
}
