//! A file as the text of a model's data, and what becomes of the data that were there.

use crate::{
    import::{Dialect, Note, model_table, some_of, text},
    language::{self, Array, Data, LENGTH, source::Source},
    plot::{number, words::counted},
};

const UNDO: &str = "Undo, in the Data tab, goes back.";

pub struct DataFile {
    pub text: String,
    /// How it was read.
    pub notes: Vec<Note>,
    /// `None` if its notation has a fault, which compiling will show in its place.
    data: Option<Data>,
}

impl DataFile {
    /// `model` is the text that will use it.
    pub fn read(bytes: &[u8], dialect: &Dialect, model: &str) -> Result<Self, String> {
        if let Ok((text, encoding)) = text::decode(bytes)
            && (language::is_notation(&text) || model_table::parts(&text).len() > 1)
        {
            let data = language::read_data(&text, None, model).ok();
            let mut notes = Vec::from_iter(encoding.map(Note::remark));
            notes.extend(data.iter().flat_map(Data::notes).cloned());
            return Ok(Self { text, notes, data });
        }
        let model_table::Opened { sheet, text } = model_table::open(bytes, dialect)?;
        let data = language::read_sheet(sheet, model)?;
        Ok(Self { text: text?, notes: data.notes().to_vec(), data: Some(data) })
    }

    /// A bare table goes beneath the constants that were there. Any other file replaces them.
    pub fn lay_over(&mut self, old: &Source) {
        // With no model, a faulty column of the old table does not cost the constants.
        let before = language::read_data(&old.data, old.order().ok().flatten(), "");
        let (Ok(before), Some(after)) = (before, &self.data) else {
            self.notes.push(Note::remark(format!("They replace all that was in Data. {UNDO}")));
            return;
        };
        let bare_table = after.table.as_ref().filter(|_| after.notation_length == 0);
        let is_replaced = |array: &Array| after.arrays().any(|new| new.name == array.name);
        // Constants may hold a table too, as vectors of one length.
        let replaced = before.constants.iter().filter(|array| is_replaced(array));
        let mut old_lengths = Vec::from_iter(replaced.filter_map(rows_of));
        old_lengths.extend(before.table.as_ref().map(|table| table.rows));
        // Another column of the old table would be paired with the wrong rows.
        let is_column = |array: &Array| {
            array.numbers.len() != 1
                && rows_of(array).is_some_and(|rows| old_lengths.contains(&rows))
        };

        let others = before.constants.iter().filter(|array| !is_replaced(array));
        let (kept, mut gone): (Vec<_>, Vec<_>) =
            others.partition(|array| bare_table.is_some() && !is_column(array));
        let old_columns = before.table.iter().flat_map(|table| &table.columns);
        gone.extend(old_columns.filter(|array| !is_replaced(array)));
        if !kept.is_empty() {
            self.notes.push(Note::remark(format!("Kept from before: {}.", names(&kept))));
        }
        if !gone.is_empty() {
            let text = format!("Gone with the old data: {}. {UNDO}", names(&gone));
            self.notes.push(Note::remark(text));
        }
        let Some(table) = bare_table.filter(|_| !kept.is_empty()) else { return };

        for array in &kept {
            self.notes.extend(stale_count(array, &old_lengths, table.rows));
        }
        // The user's own layout and comments stay, unless something among them has to go.
        let constants = if kept.len() == before.constants.len() {
            old.data[..before.notation_length].into()
        } else {
            String::from_iter(kept.into_iter().map(assignment))
        };
        self.text = format!("{}\n\n{}", constants.trim_end(), self.text);
    }
}

fn names(arrays: &[&Array]) -> String {
    some_of(arrays.iter().map(|array| format!("`{}`", array.name)))
}

/// The length of the table that it is a column of, or that it gives.
fn rows_of(Array { name, shape, numbers }: &Array) -> Option<usize> {
    match numbers[..] {
        [count] => (name == LENGTH).then_some(count as usize),
        _ => shape.first().copied(),
    }
}

/// A warning, if a constant seems to count the old table's rows.
fn stale_count(constant: &Array, old_lengths: &[usize], rows: usize) -> Option<Note> {
    let [count] = constant.numbers[..] else { return None };
    if count == rows as f64 || !old_lengths.iter().any(|&length| count == length as f64) {
        return None;
    }
    Some(Note::warning(format!(
        "`{}` is still {count}, the old data’s length, but the table has {}. Change it if it counts them.",
        constant.name,
        counted(rows, "row")
    )))
}

/// A constant as a line of R, or several.
fn assignment(Array { name, shape, numbers }: &Array) -> String {
    let line =
        |numbers: &[f64]| Vec::from_iter(numbers.iter().copied().map(number::for_r)).join(", ");
    let lines = Vec::from_iter(numbers.chunks(10).map(line)).join(",\n  ");
    match shape[..] {
        [] | [1] => format!("{name} <- {lines}\n"),
        [_] => format!("{name} <- c({lines})\n"),
        [_, columns] => format!("{name} <- matrix(c({lines}), ncol = {columns})\n"),
        _ => {
            let lengths = Vec::from_iter(shape.iter().map(usize::to_string)).join(", ");
            format!("{name} <- array(c({lines}), dim = c({lengths}))\n")
        }
    }
}
