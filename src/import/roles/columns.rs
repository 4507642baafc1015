//! What the user has said of the columns, and the assignment that follows from it.

use super::{
    assignment::{Assignment, Part},
    casting::Casting,
    doubts,
    guess::guess,
};
use crate::{
    data::ColumnRole,
    import::{some_of, words::simplified},
};
use serde::{Deserialize, Serialize};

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

impl Columns {
    pub(in crate::import) fn assign(&self, casting: &mut Casting) -> Result<Assignment, String> {
        let Casting { roles, sheet, .. } = *casting;
        let is_in_sheet = |part: &Part| part.column < sheet.fields.len();
        match self {
            Self::Named(names) => assign_by_name(casting, names),
            Self::Assigned(given) if given.parts.iter().all(is_in_sheet) => Ok(given.clone()),
            _ => {
                let guess = guess(casting, &Assignment::default());
                if guess.leaves_out_rival && *self == Self::Evident {
                    let needed = roles.slots.iter().filter(|slot| !slot.is_optional());
                    return Err(format!(
                        "the lab needs a column for each of: {}. These data have: {}. Pick with --columns",
                        some_of(needed.map(|slot| &slot.role.name)),
                        some_of(sheet.fields.iter().map(|field| &field.name))
                    ));
                }
                Ok(guess.assignment)
            }
        }
    }
}

/// ROLE=COLUMN is taken as said. Bare names go in order to the roles that remain, and the last
/// takes the rest; an optional role takes one of its own name. What pairs alone leave open is guessed.
fn assign_by_name(casting: &mut Casting, names: &[String]) -> Result<Assignment, String> {
    let roles = casting.roles;
    let listed = read_names(casting, names)?;
    let mut said = Assignment::default();
    for Listed { role, column } in &listed {
        if let Some(role) = role {
            said.parts.push(Part { role: role.clone(), column: *column });
        }
    }
    if said.parts.len() == listed.len() && said.lacks(roles).is_some() {
        return Ok(guess(casting, &said).assignment);
    }
    let mut so_far = said.clone();
    let mut assignment = Assignment::default();
    for (index, Listed { role, column }) in listed.into_iter().enumerate() {
        let role = role.unwrap_or_else(|| {
            let name = simplified(casting.name(column));
            let mut optional = roles.slots.iter().filter(|slot| slot.is_optional() && index > 0);
            let named = optional.find(|slot| slot.role.name == name).map(|slot| &slot.role);
            let last = &roles.slots[roles.slots.len() - 1].role;
            let role = named.or(so_far.lacks(roles)).unwrap_or(last);
            so_far.parts.push(Part { role: role.clone(), column });
            role.clone()
        });
        assignment.parts.push(Part { role, column });
    }
    doubts::doubt_misfits(casting, &assignment, &said);
    Ok(assignment)
}

/// A column that the user has named, with its role if that was given.
struct Listed {
    role: Option<ColumnRole>,
    column: usize,
}

fn read_names(casting: &Casting, names: &[String]) -> Result<Vec<Listed>, String> {
    let sheet = casting.sheet;
    let offered = casting.roles.offered();
    let role_called = |name: &str| {
        let found = offered.iter().find(|role| role.name == simplified(name));
        found.or_else(|| offered.iter().find(|role| role.name.split(' ').next() == Some(name)))
    };
    let mut listed = Vec::new();
    for name in names.iter().map(|name| name.trim()) {
        listed.push(match (name.split_once('='), sheet.find(name)) {
            (Some((role, column)), found) if found.is_err() || role_called(role).is_some() => {
                let Some(role) = role_called(role) else {
                    let choices = some_of(offered.iter().map(|role| &role.name));
                    return Err(format!("there is no role “{role}”; there are: {choices}"));
                };
                Listed { role: Some(role.clone()), column: sheet.find(column)? }
            }
            (_, found) => Listed { role: None, column: found? },
        });
    }
    Ok(listed)
}
