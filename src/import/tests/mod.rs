mod damage;
mod draws;
mod forms;
mod guesses;
mod headers;
mod layouts;
mod roles;
mod workbooks;

use super::{
    Dialect, File, Note, Setting,
    preview::{Import, Preview},
    roles::Columns,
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

fn warnings(notes: &[Note]) -> String {
    Vec::from_iter(notes.iter().filter(|note| note.is_warning).map(|note| note.text.as_str()))
        .join(" ")
}

/// The columns' values and the warnings: as guessed, and then after taking the first alternative.
#[track_caller]
fn both_readings(lab: &str, text: &str) -> Vec<(Vec<Vec<f64>>, String)> {
    let first = preview_as(lab, text, Dialect::default(), Columns::Guessed).unwrap();
    let second = first.notes.iter().find_map(|note| note.alternative.clone()).map(|other| {
        let (mut dialect, mut columns) = (Dialect::default(), Columns::Guessed);
        match other.setting {
            Setting::Header(header) => dialect.header = Some(header),
            Setting::KeepsLastLine(keeps) => dialect.keeps_last_line = Some(keeps),
            Setting::Columns(names) => columns = Columns::Named(names),
            other => panic!("{other:?} is for draws"),
        }
        preview_as(lab, text, dialect, columns).unwrap()
    });
    let outcome = |preview: Preview| {
        let columns = preview.table.unwrap_or_default().columns.into_iter();
        (columns.map(|column| column.values).collect(), warnings(&preview.notes))
    };
    [first].into_iter().chain(second).map(outcome).collect()
}

/// The columns' values, of a file that must raise no doubt.
#[track_caller]
fn settled(lab: &str, text: &str) -> Vec<Vec<f64>> {
    assert_eq!(both_readings(lab, text)[0].1, "", "{text}");
    values(lab, text)
}

/// The values as guessed and as offered instead, of a file whose warning says `doubt`.
#[track_caller]
fn doubted(lab: &str, text: &str, doubt: &str) -> [Vec<Vec<f64>>; 2] {
    let [guessed, offered] = both_readings(lab, text).try_into().expect(text);
    assert!(guessed.1.contains(doubt), "{text}: {}", guessed.1);
    assert!(!offered.1.contains(doubt), "{text}: {}", offered.1);
    [guessed.0, offered.0]
}
