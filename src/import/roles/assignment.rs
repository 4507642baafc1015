//! Which column has which role.

use super::stand_ins::filled_by;
use crate::data::{ColumnRole, Roles};
use serde::{Deserialize, Serialize};

/// A column of a sheet, in a role.
#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub(super) struct Part {
    pub role: ColumnRole,
    pub column: usize,
}

#[derive(Clone, Default, PartialEq, Serialize, Deserialize)]
pub struct Assignment {
    pub(super) parts: Vec<Part>,
}

impl Assignment {
    pub fn role_of(&self, column: usize) -> Option<&ColumnRole> {
        self.parts.iter().find(|part| part.column == column).map(|part| &part.role)
    }

    pub(super) fn columns(&self, role: &ColumnRole) -> impl Iterator<Item = usize> {
        self.parts.iter().filter(move |part| part.role == *role).map(|part| part.column)
    }

    pub(super) fn column(&self, role: &ColumnRole) -> Option<usize> {
        self.columns(role).next()
    }

    /// The columns that have one of the lab's roles, or stand in for it.
    pub(super) fn filling(&self, role: &ColumnRole) -> impl Iterator<Item = &Part> {
        self.parts.iter().filter(move |part| {
            let is_binomial = *role == ColumnRole::RESPONSE && part.role == ColumnRole::SUCCESSES;
            filled_by(&part.role) == *role || is_binomial
        })
    }

    /// The first of the lab's roles that is short of columns.
    pub(super) fn lacks<'a>(&self, roles: &'a Roles) -> Option<&'a ColumnRole> {
        let short = roles.slots.iter().find(|slot| self.filling(&slot.role).count() < slot.least);
        short.map(|slot| &slot.role)
    }

    /// Gives a column another role, or none. A role for one column lets go of the one it had.
    pub fn with(mut self, roles: &Roles, column: usize, role: Option<ColumnRole>) -> Self {
        self.parts.retain(|part| part.column != column);
        if let Some(role) = role {
            let filled = filled_by(&role);
            let is_shared = roles.open_role() == Some(&role);
            self.parts.retain(|part| is_shared || filled_by(&part.role) != filled);
            let place =
                self.parts.iter().position(|part| part.role == role && part.column > column);
            self.parts.insert(place.unwrap_or(self.parts.len()), Part { role, column });
        }
        self
    }

    /// Each of two columns gets the role that the other had, if any.
    pub(super) fn swapped(&self, one: usize, other: usize) -> Self {
        let mut parts = self.parts.clone();
        for part in &mut parts {
            if part.column == one {
                part.column = other;
            } else if part.column == other {
                part.column = one;
            }
        }
        parts.sort_by_key(|part| part.column);
        Self { parts }
    }
}
