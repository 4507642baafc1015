mod draws;
mod forms;
mod roles;
mod workbooks;

use super::{
    Dialect, File,
    preview::{Columns, Import, Preview},
};
use crate::{data::Table, labs};

fn file(bytes: impl AsRef<[u8]>) -> File {
    File { name: "test".into(), bytes: bytes.as_ref().into() }
}

fn preview_as(
    lab: &str,
    bytes: impl AsRef<[u8]>,
    dialect: Dialect,
    columns: Columns,
) -> Result<Preview, String> {
    Import { file: file(bytes).into(), dialect, roles: labs::find(lab)?.roles.clone(), columns }
        .read(&|_| ())
}

/// The table, and the notes as one text.
fn read(lab: &str, bytes: impl AsRef<[u8]>) -> Result<(Table, String), String> {
    let preview = preview_as(lab, bytes, Dialect::default(), Columns::Evident)?;
    Ok((preview.table?, Vec::from_iter(preview.notes.into_iter().map(|note| note.text)).join(" ")))
}

#[track_caller]
fn values(lab: &str, bytes: impl AsRef<[u8]>) -> Vec<Vec<f64>> {
    read(lab, bytes).unwrap().0.columns.into_iter().map(|column| column.values).collect()
}

#[track_caller]
fn assert_refused(lab: &str, bytes: impl AsRef<[u8]>, cause: &str) {
    let message = read(lab, bytes).unwrap_err();
    assert!(message.contains(cause), "{message}");
}
