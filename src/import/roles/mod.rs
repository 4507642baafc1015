//! Which of a file's columns plays which of a lab's roles, and the table that they make.

mod binomial;
mod coding;
mod doubts;
mod frequency;
mod guess;
mod stand_ins;
mod survival;
mod table;
pub(super) mod vocabulary;

use super::{Note, Setting, sheet::Sheet, some_of, words::simplified};
use crate::data::{ColumnRole, Roles, Table};
use serde::{Deserialize, Serialize};

/// What the user has said of the columns.
#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub enum Columns {
    /// The best guess, for a user who will see it before it is used.
    Guessed,
    /// The same, unless it leaves out a column that would be as good.
    Evident,
    /// In the order of the lab's roles, or as ROLE=COLUMN.
    Named(Vec<String>),
    Assigned(Assignment),
}

/// Columns of a sheet, each with its role.
#[derive(Clone, Default, PartialEq, Serialize, Deserialize)]
pub struct Assignment(Vec<(ColumnRole, usize)>);

impl Assignment {
    pub fn role_of(&self, column: usize) -> Option<&ColumnRole> {
        self.0.iter().find(|own| own.1 == column).map(|own| &own.0)
    }

    fn columns(&self, role: &ColumnRole) -> impl Iterator<Item = usize> {
        self.0.iter().filter(move |own| own.0 == *role).map(|own| own.1)
    }

    fn column(&self, role: &ColumnRole) -> Option<usize> {
        self.columns(role).next()
    }

    /// The columns that have one of the lab's roles, or stand in for it.
    fn filling(&self, role: &ColumnRole) -> impl Iterator<Item = &(ColumnRole, usize)> {
        let is_binomial =
            move |own: &ColumnRole| *role == ColumnRole::RESPONSE && *own == ColumnRole::SUCCESSES;
        self.0
            .iter()
            .filter(move |own| stand_ins::filled_by(&own.0) == *role || is_binomial(&own.0))
    }

    /// Gives a column another role, or none. A role for one column lets go of the one it had.
    pub fn with(mut self, roles: &Roles, column: usize, role: Option<ColumnRole>) -> Self {
        self.0.retain(|own| own.1 != column);
        if let Some(role) = role {
            let filled = stand_ins::filled_by(&role);
            let is_shared = roles.open_role() == Some(&role);
            self.0.retain(|own| is_shared || stand_ins::filled_by(&own.0) != filled);
            let place = self.0.iter().position(|own| own.0 == role && own.1 > column);
            self.0.insert(place.unwrap_or(self.0.len()), (role, column));
        }
        self
    }

    /// The first of the lab's roles that is short of columns.
    fn lacks<'a>(&self, roles: &'a Roles) -> Option<&'a ColumnRole> {
        let short = roles.slots.iter().find(|slot| self.filling(&slot.role).count() < slot.least);
        short.map(|slot| &slot.role)
    }

    /// The list that chooses it, with no doubt left.
    fn setting(&self, sheet: &Sheet) -> Setting {
        let pair = |(role, column): &(ColumnRole, usize)| {
            format!("{}={}", role.name.replace(' ', "-"), sheet.handle(*column))
        };
        Setting::Columns(self.0.iter().map(pair).collect())
    }
}

impl Roles {
    /// Every role that a file's column may have: the lab's own, and those that stand in for them.
    pub fn offered(&self) -> Vec<ColumnRole> {
        let own = self.slots.iter().map(|slot| slot.role.clone());
        own.chain(stand_ins::of(self)).collect()
    }

    /// The role that takes any number of columns.
    fn open_role(&self) -> Option<&ColumnRole> {
        self.slots.last().filter(|slot| slot.takes_more).map(|slot| &slot.role)
    }
}

/// A sheet on its way to being one lab's data.
pub(super) struct Casting<'a> {
    pub roles: &'a Roles,
    pub sheet: &'a Sheet,
    pub notes: Vec<Note>,
}

impl Casting<'_> {
    pub fn assign(&mut self, columns: &Columns) -> Result<Assignment, String> {
        let count = self.sheet.fields.len();
        match columns {
            Columns::Named(names) => self.assign_by_name(names),
            Columns::Assigned(given) if given.0.iter().all(|own| own.1 < count) => {
                Ok(given.clone())
            }
            _ => match self.guess(Assignment::default()) {
                (_, true) if *columns == Columns::Evident => {
                    let needed = self.roles.slots.iter().filter(|slot| !slot.is_optional());
                    Err(format!(
                        "the lab needs a column for each of: {}. These data have: {}. Pick with --columns",
                        some_of(needed.map(|slot| &slot.role.name)),
                        some_of(self.sheet.fields.iter().map(|field| &field.name))
                    ))
                }
                (assignment, _) => Ok(assignment),
            },
        }
    }

    pub fn table(&mut self, assignment: &Assignment) -> Result<Table, String> {
        table::make(self.roles, self.sheet, assignment, &mut self.notes)
    }

    /// ROLE=COLUMN is taken as said. Bare names go in order to the roles that remain, and the last
    /// takes the rest; an optional role takes one of its own name. What pairs alone leave open is guessed.
    fn assign_by_name(&mut self, names: &[String]) -> Result<Assignment, String> {
        let (roles, sheet, offered) = (self.roles, self.sheet, self.roles.offered());
        let role_called = |name: &str| {
            let found = offered.iter().find(|role| role.name == simplified(name));
            found.or_else(|| offered.iter().find(|role| role.name.split(' ').next() == Some(name)))
        };
        let mut listed = Vec::new();
        for name in names.iter().map(|name| name.trim()) {
            listed.push(match (name.split_once('='), sheet.find(name)) {
                (Some((role, column)), found) if found.is_err() || role_called(role).is_some() => {
                    let unknown = || {
                        format!(
                            "there is no role “{role}”; there are: {}",
                            some_of(offered.iter().map(|own| &own.name))
                        )
                    };
                    (Some(role_called(role).ok_or_else(unknown)?.clone()), sheet.find(column)?)
                }
                (_, found) => (None, found?),
            });
        }
        let said =
            Assignment(listed.iter().filter_map(|own| Some((own.0.clone()?, own.1))).collect());
        if said.0.len() == listed.len() && said.lacks(roles).is_some() {
            return Ok(self.guess(said).0);
        }
        let mut so_far = said.clone();
        let cast = |(index, (role, column)): (usize, (Option<ColumnRole>, usize))| {
            let name = simplified(&sheet.fields[column].name);
            let role = role.unwrap_or_else(|| {
                let mut optional =
                    roles.slots.iter().filter(|slot| slot.is_optional() && index > 0);
                let named = optional.find(|slot| slot.role.name == name).map(|slot| &slot.role);
                let role = named
                    .or(so_far.lacks(roles))
                    .unwrap_or(&roles.slots[roles.slots.len() - 1].role);
                so_far.0.push((role.clone(), column));
                role.clone()
            });
            (role, column)
        };
        let assignment = Assignment(listed.into_iter().enumerate().map(cast).collect());
        self.doubt_misfits(&assignment, &said);
        Ok(assignment)
    }

    fn name(&self, column: usize) -> &str {
        &self.sheet.fields[column].name
    }

    fn warn(&mut self, text: String, action: String, instead: &Assignment) {
        self.notes.push(Note::warning(text).or(action, instead.setting(self.sheet)));
    }
}
