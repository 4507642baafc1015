//! A user's file as a lab's data, with a preview of how it was read.

use super::{
    Dialect, File, Note, Progress, Purpose, excerpt,
    roles::{Assignment, Casting, Columns, make_table},
    sheet::Sheet,
    text,
};
use crate::{
    data::{Roles, Table, fasta},
    plot::words::counted,
};
use serde::{Deserialize, Serialize};

const PREVIEW_ROWS: usize = 6;
const PREVIEW_COLUMNS: usize = 200;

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
        let sheet = Sheet::read(&self.file.bytes, &self.dialect, Purpose::Data, progress)?;
        let mut casting = Casting { roles: &self.roles, sheet: &sheet, notes: sheet.notes.clone() };
        let assignment = self.columns.assign(&mut casting)?;
        let (table, notes) = (make_table(&mut casting, &assignment), casting.notes);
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
        assignment: Assignment::default(),
        sheets: Vec::new(),
        notes: [format!("Read {}.", counted(table.columns.len(), "sequence"))]
            .into_iter()
            .chain(note)
            .map(Note::remark)
            .collect(),
        table: Ok(table),
    })
}
