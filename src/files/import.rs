//! A user's file as a lab's data, with a preview of how it was read.

use super::{
    Dialect, File, Progress,
    casting::{Casting, Needs},
    counted, excerpt, guess,
    sheet::Sheet,
    some_of, text,
};
use crate::data::{Table, fasta};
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
    Cast(Casting),
}

#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub struct Import {
    pub file: std::sync::Arc<File>,
    pub dialect: Dialect,
    pub needs: Needs,
    pub columns: Columns,
}

#[derive(Serialize, Deserialize)]
pub struct Preview {
    /// The header and the first rows, as they were understood.
    pub rows: Vec<Vec<String>>,
    pub casting: Casting,
    pub sheets: Vec<String>,
    pub notes: Vec<String>,
    pub table: Result<Table, String>,
}

impl Import {
    pub fn read(&self, progress: Progress) -> Result<Preview, String> {
        if self.needs.are_sequences {
            return sequences(&self.file);
        }
        let sheet = Sheet::read(&self.file.bytes, &self.dialect, progress)?;
        let casting = self.casting(&sheet)?;
        let mut notes = sheet.notes.clone();
        let table = self.needs.table(&sheet, &casting, &mut notes);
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
        Ok(Preview { rows, casting, sheets: sheet.sheets, notes, table })
    }

    fn casting(&self, sheet: &Sheet) -> Result<Casting, String> {
        match (&self.columns, guess::casting(&self.needs, sheet)) {
            (Columns::Named(names), _) => {
                let columns: Result<Vec<_>, _> =
                    names.iter().map(|name| sheet.find(name.trim())).collect();
                Ok(self.needs.in_order(&columns?))
            }
            (Columns::Cast(casting), _)
                if casting.iter().flatten().all(|&column| column < sheet.fields.len()) =>
            {
                Ok(casting.clone())
            }
            (Columns::Evident, (_, true)) => Err(format!(
                "the lab needs a column for each of: {}. These data have: {}. Pick with --columns",
                some_of(self.needs.parts.iter().map(|need| &need.name)),
                some_of(sheet.fields.iter().map(|field| &field.name))
            )),
            (_, (casting, _)) => Ok(casting),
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
        casting: Vec::new(),
        sheets: Vec::new(),
        notes: [format!("Read {}.", counted(table.columns.len(), "sequence"))]
            .into_iter()
            .chain(note)
            .collect(),
        table: Ok(table),
    })
}
