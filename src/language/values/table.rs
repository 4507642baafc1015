//! A table's columns as arrays. A column is a vector, and `M[,1] M[,2]` are a matrix.

use super::Array;
use crate::{
    import::{
        Note, excerpt,
        model_table::matrix_of,
        sheet::{Field, Sheet},
        some_of,
    },
    language::{defines, syntax::Tree, uses},
    plot::words::counted,
};

/// The name of a table's length.
pub const LENGTH: &str = "N";

pub struct Table {
    pub rows: usize,
    pub columns: Vec<Array>,
    /// [`LENGTH`], unless something else has that name.
    pub length: Option<Array>,
    /// How it was read.
    pub notes: Vec<Note>,
}

impl Table {
    /// A column that cannot be read is left out, unless the `model` uses it. `above` are the
    /// constants that stand above the table.
    pub fn new(sheet: Sheet, above: &[Array], model: Option<&Tree>) -> Result<Self, String> {
        let Sheet { fields, rows, notes, .. } = sheet;
        let mut table = Self { rows: rows.len(), columns: Vec::new(), length: None, notes };
        let are_one_matrix =
            |a: &Field, b: &Field| matrix_of(a).is_some() && matrix_of(a) == matrix_of(b);
        for fields in fields.chunk_by(are_one_matrix) {
            table.add(fields, model)?;
        }
        let is_taken = above.iter().chain(&table.columns).any(|array| array.name == LENGTH)
            || model.is_some_and(|model| defines(model, LENGTH));
        if !is_taken {
            let numbers = vec![table.rows as f64];
            table.length = Some(Array { name: LENGTH.into(), shape: vec![1], numbers });
            let rows = counted(table.rows, "row");
            table.notes.push(Note::remark(format!("`{LENGTH}` is the table’s length: {rows}.")));
        }
        Ok(table)
    }

    /// Adds one column, or the columns of one matrix.
    fn add(&mut self, fields: &[Field], model: Option<&Tree>) -> Result<(), String> {
        let (heading, shape) = match matrix_of(&fields[0]) {
            Some(matrix) => (matrix, vec![self.rows, fields.len()]),
            None => (fields[0].name.trim_end_matches("[]"), vec![self.rows]),
        };
        let mut name = as_name(heading);
        while self.columns.iter().any(|column| column.name == name) {
            name += ".again";
        }
        let is_used = model.is_some_and(|model| uses(model, &name));
        let column = format!("The column “{}”", excerpt(heading));

        if let Some(fault) = fields.iter().find_map(|field| fault_of(field, &name)) {
            if is_used {
                return Err(fault);
            }
            self.notes.push(Note::remark(format!("{column} is left out: {fault}")));
            return Ok(());
        }
        let mut numbers = Vec::new();
        for field in fields {
            if field.is_text() {
                let coding = Coding::of(field);
                self.notes.push(coding.note(&name, is_used));
                numbers.extend(field.values.iter().map(|&level| coding.code(level)));
            } else {
                numbers.extend(&field.values);
            }
        }
        if name != heading {
            self.notes.push(Note::remark(format!("{column} is called `{name}`.")));
        }
        self.columns.push(Array { name, shape, numbers });
        Ok(())
    }
}

/// Why a column cannot be used. Texts such as "10%" would otherwise be coded as categories.
fn fault_of(Field { levels, fault, .. }: &Field, name: &str) -> Option<String> {
    if fault.is_some() {
        return fault.clone();
    }
    let is_figure = |level: &&String| {
        let bare = level.trim_matches(|sign| "%$€£<>≤≥~* ".contains(sign));
        bare.parse::<f64>().is_ok_and(f64::is_finite)
    };
    let figure = levels.iter().find(is_figure)?;
    let example = levels.iter().find(|level| level.parse::<f64>().is_err()).unwrap_or(figure);
    Some(format!("`{name}` looks like numbers, but has texts such as “{}”.", excerpt(example)))
}

/// The numbers for a column of texts: 1 and 0 for yes and no, and else 1, 2, 3, … in order.
struct Coding<'a> {
    levels: &'a [String],
    codes: Vec<f64>,
    /// Whether the user may have had another order in mind.
    is_guess: bool,
}

impl<'a> Coding<'a> {
    fn of(field: &'a Field) -> Self {
        let levels = &field.levels;
        let truths = field.truths();
        let codes = match &truths {
            Some(truths) => truths.iter().map(|&is_yes| f64::from(is_yes)).collect(),
            None => (1..=levels.len()).map(|code| code as f64).collect(),
        };
        Self { levels, codes, is_guess: truths.is_none() }
    }

    /// Of a place among the levels.
    fn code(&self, level: f64) -> f64 {
        if level.is_nan() { level } else { self.codes[level as usize] }
    }

    fn note(&self, name: &str, is_used: bool) -> Note {
        let pairs = self.levels.iter().zip(&self.codes);
        let listed = some_of(pairs.map(|(level, code)| format!("{code} for “{level}”")));
        let text = format!("`{name}` holds texts, so it is coded {listed}.");
        if is_used && self.is_guess { Note::warning(text) } else { Note::remark(text) }
    }
}

/// As R's `make.names` would have it, nearly: "Weight (kg)" is `Weight.kg`.
fn as_name(heading: &str) -> String {
    let is_in_name = |letter: char| letter.is_ascii_alphanumeric() || "._".contains(letter);
    let words = heading.split(|letter| !is_in_name(letter)).filter(|word| !word.is_empty());
    let mut name = Vec::from_iter(words).join(".");
    name.truncate(80);
    if name.starts_with(|first: char| first.is_ascii_alphabetic()) {
        name
    } else {
        format!("X{name}")
    }
}
