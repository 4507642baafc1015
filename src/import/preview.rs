//! A user's file as a lab's data, with a preview of how it was read.

use super::{
    Dialect, File, Note, Progress, assignment::Assignment, counted, excerpt, guess, sheet::Sheet,
    some_of, text,
};
use crate::data::{Roles, Table, fasta};
use serde::{Deserialize, Serialize};

const PREVIEW_ROWS: usize = 6;
const PREVIEW_COLUMNS: usize = 200;

#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub enum Columns {
    /// The best guess, for a user who will see it before it is used.
    Guessed,
    /// The same, unless another would be as good.
    Evident,
    /// In the order of the lab's roles.
    Named(Vec<String>),
    Assigned(Assignment),
}

#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub struct Import {
    pub file: std::sync::Arc<File>,
    pub dialect: Dialect,
    pub roles: Roles,
    pub columns: Columns,
}

#[derive(Serialize, Deserialize)]
pub struct Preview {
    /// The header and the first rows, as they were understood.
    pub rows: Vec<Vec<String>>,
    pub assignment: Assignment,
    pub sheets: Vec<String>,
    pub notes: Vec<Note>,
    pub table: Result<Table, String>,
}

impl Import {
    pub fn read(&self, progress: Progress) -> Result<Preview, String> {
        if self.roles.are_sequences {
            return sequences(&self.file);
        }
        let sheet = Sheet::read(&self.file.bytes, &self.dialect, progress)?;
        let assignment = self.assignment(&sheet)?;
        let mut notes = Vec::from_iter(sheet.notes.iter().cloned().map(Note::remark));
        let table = self.roles.table(&sheet, &assignment, &mut notes);
        let fields = || sheet.fields.iter().take(PREVIEW_COLUMNS);
        let header = ["Row".into()].into_iter().chain(fields().map(|field| field.name.clone()));
        let row = |(index, number): (usize, &usize)| {
            [number.to_string()]
                .into_iter()
                .chain(fields().map(|field| field.text(index)))
                .collect()
        };
        let rows = [header.collect()]
            .into_iter()
            .chain(sheet.rows.iter().take(PREVIEW_ROWS).enumerate().map(row))
            .collect();
        Ok(Preview { rows, assignment, sheets: sheet.sheets, notes, table })
    }

    fn assignment(&self, sheet: &Sheet) -> Result<Assignment, String> {
        match (&self.columns, guess::assignment(&self.roles, sheet)) {
            (Columns::Named(names), _) => self.roles.assign_by_name(sheet, names),
            (Columns::Assigned(assignment), _)
                if assignment.iter().flatten().all(|&column| column < sheet.fields.len()) =>
            {
                Ok(assignment.clone())
            }
            (Columns::Evident, (_, true)) => Err(format!(
                "the lab needs a column for each of: {}. These data have: {}. Pick with --columns",
                some_of(
                    self.roles
                        .slots
                        .iter()
                        .filter(|slot| !slot.is_optional())
                        .map(|slot| &slot.role.name)
                ),
                some_of(sheet.fields.iter().map(|field| &field.name))
            )),
            (_, (assignment, _)) => Ok(assignment),
        }
    }
}

fn sequences(file: &File) -> Result<Preview, String> {
    let (text, note) = text::decode(&file.bytes)?;
    let table = fasta::read(&text)?;
    let row = |column: &crate::data::Column| {
        let start = column.values.iter().take(30).map(|&code| fasta::BASES[code as usize]);
        vec![excerpt(&column.name), column.values.len().to_string(), start.collect()]
    };
    let header = ["Sequence", "Bases", "Begins"].map(String::from).to_vec();
    Ok(Preview {
        rows: [header]
            .into_iter()
            .chain(table.columns.iter().take(PREVIEW_ROWS).map(row))
            .collect(),
        assignment: Vec::new(),
        sheets: Vec::new(),
        notes: [format!("Read {}.", counted(table.columns.len(), "sequence"))]
            .into_iter()
            .chain(note)
            .map(Note::remark)
            .collect(),
        table: Ok(table),
    })
}
