//! A sheet on its way to being one lab's data, with the notes that it gathers.

use super::assignment::{Assignment, Part};
use crate::{
    data::Roles,
    import::{
        Note, Setting,
        sheet::{Field, Sheet},
    },
};

pub(in crate::import) struct Casting<'a> {
    pub roles: &'a Roles,
    pub sheet: &'a Sheet,
    pub notes: Vec<Note>,
}

impl<'a> Casting<'a> {
    pub(super) fn field(&self, column: usize) -> &'a Field {
        &self.sheet.fields[column]
    }

    pub(super) fn name(&self, column: usize) -> &'a str {
        &self.field(column).name
    }

    /// A warning whose `action` chooses another assignment, with no doubt left.
    pub(super) fn warn(&mut self, text: String, action: String, instead: &Assignment) {
        let pair = |Part { role, column }: &Part| {
            format!("{}={}", role.name.replace(' ', "-"), self.sheet.handle(*column))
        };
        let setting = Setting::Columns(instead.parts.iter().map(pair).collect());
        self.notes.push(Note::warning(text).or(action, setting));
    }
}
