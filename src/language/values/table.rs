//! A table's columns as arrays. A column is a vector, and `M[,1] M[,2]` are a matrix.

use super::Array;
use crate::{
    import::{
        Note, excerpt,
        model_table::subscripts_of,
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
    /// The columns of texts that are coded 1, 2, 3, …
    pub factors: Vec<Factor>,
    /// How it was read.
    pub notes: Vec<Note>,
}

#[derive(Clone, PartialEq)]
pub struct Factor {
    pub column: String,
    /// By code, from 1.
    pub names: Vec<String>,
}

impl Table {
    /// A column that cannot be read is left out, unless the `model` uses it. `above` are the
    /// constants that stand above the table. The first of the `sheets` gives its length.
    pub fn new(sheets: Vec<Sheet>, above: &[Array], model: Option<&Tree>) -> Result<Self, String> {
        let rows = sheets.first().map_or(0, |first| first.rows.len());
        let is_even = sheets.iter().all(|sheet| sheet.rows.len() == rows);
        let mut table = Self {
            rows,
            columns: Vec::new(),
            length: None,
            factors: Vec::new(),
            notes: Vec::new(),
        };
        let mut all = Vec::new();
        for (index, sheet) in sheets.iter().enumerate() {
            if index > 0 && !sheet.has_header {
                return Err(format!("row {} comes after `END`, and has no header", sheet.rows[0]));
            }
            let is_earlier = |field: &&Field| {
                sheets[..index]
                    .iter()
                    .flat_map(|earlier| &earlier.fields)
                    .any(|other| other.name == field.name)
            };
            if let Some(field) = sheet.fields.iter().find(is_earlier) {
                return Err(format!(
                    "two tables have the column “{}”. If one goes on with the other, join them",
                    excerpt(&field.name)
                ));
            }
            table.notes.extend(sheet.notes.iter().cloned());
            all.extend(&sheet.fields);
        }
        for columns in Columns::all(&all)? {
            table.add(&columns, model)?;
        }
        let is_taken = above.iter().chain(&table.columns).any(|array| array.name == LENGTH)
            || model.is_some_and(|model| defines(model, LENGTH));
        if is_even && !is_taken {
            let numbers = vec![table.rows as f64];
            table.length = Some(Array { name: LENGTH.into(), shape: vec![1], numbers });
            let rows = counted(table.rows, "row");
            table.notes.push(Note::remark(format!("`{LENGTH}` is the table’s length: {rows}.")));
        }
        Ok(table)
    }

    fn add(&mut self, columns: &Columns, model: Option<&Tree>) -> Result<(), String> {
        let heading = columns.heading;
        let mut name = as_name(heading);
        while self.columns.iter().any(|column| column.name == name) {
            name += ".again";
        }
        let is_used = model.is_some_and(|model| uses(model, &name));
        let column = format!("The column “{}”", excerpt(heading));

        if let Some(fault) = columns.fault(&name) {
            if is_used {
                return Err(fault);
            }
            self.notes.push(Note::remark(format!("{column} is left out: {fault}")));
            return Ok(());
        }
        let rows = columns.fields[0].field.values.len();
        let lengths = columns.lengths();
        let mut numbers = vec![f64::NAN; rows * columns.fields.len()];
        for Column { field, subscripts } in &columns.fields {
            let pairs = subscripts.iter().zip(&lengths).rev();
            let place = pairs.fold(0, |place, (subscript, length)| place * length + subscript - 1);
            let cells = &mut numbers[place * rows..][..rows];
            cells.copy_from_slice(&field.values);
            if field.is_text() {
                let coding = Coding::of(field);
                self.notes.push(coding.note(&name, is_used));
                if coding.is_guess && columns.fields.len() == 1 {
                    let names = field.levels.iter().map(|level| excerpt(level)).collect();
                    self.factors.push(Factor { column: name.clone(), names });
                }
                cells.iter_mut().for_each(|cell| *cell = coding.code(*cell));
            }
        }
        let shape = [vec![rows], lengths].concat();
        if name != heading {
            self.notes.push(Note::remark(format!("{column} is called `{name}`.")));
        }
        self.columns.push(Array { name, shape, numbers });
        Ok(())
    }
}

/// One column, or all those of one array, in whatever order they stand.
struct Columns<'a> {
    heading: &'a str,
    fields: Vec<Column<'a>>,
}

struct Column<'a> {
    field: &'a Field,
    /// After the row's. They count from 1.
    subscripts: Vec<usize>,
}

impl<'a> Columns<'a> {
    fn all(fields: &[&'a Field]) -> Result<Vec<Self>, String> {
        let mut all = Vec::<Self>::new();
        for &field in fields {
            let Some((heading, subscripts)) = subscripts_of(field) else {
                let column = Column { field, subscripts: Vec::new() };
                all.push(Self { heading: field.name.trim_end_matches("[]"), fields: vec![column] });
                continue;
            };
            let column = Column { field, subscripts };
            let Some(array) = all.iter_mut().find(|array| array.heading == heading) else {
                all.push(Self { heading, fields: vec![column] });
                continue;
            };
            let clashes = |other: &&Column| {
                other.subscripts == column.subscripts
                    || other.subscripts.len() != column.subscripts.len()
                    || other.field.values.len() != field.values.len()
            };
            if let Some(other) = array.fields.iter().find(clashes) {
                let [first, second] = [other.field, field].map(|field| excerpt(&field.name));
                return Err(format!(
                    "the columns “{first}” and “{second}” cannot both belong to one array"
                ));
            }
            array.fields.push(column);
        }
        Ok(all)
    }

    /// Why they cannot be used.
    fn fault(&self, name: &str) -> Option<String> {
        let lengths = self.lengths();
        if lengths.iter().fold(1, |count: usize, &length| count.saturating_mul(length))
            != self.fields.len()
        {
            let last = Vec::from_iter(lengths.iter().map(usize::to_string)).join(",");
            let count = counted(self.fields.len(), "column");
            return Some(format!(
                "`{name}` runs to `{name}[,{last}]`, but has only {count}. Add the others, with NA if they are missing."
            ));
        }
        self.fields.iter().find_map(|column| fault_of(column.field, name))
    }

    /// The greatest of each subscript.
    fn lengths(&self) -> Vec<usize> {
        let greatest =
            |dimension| self.fields.iter().map(|column| column.subscripts[dimension]).max();
        (0..self.fields[0].subscripts.len()).filter_map(greatest).collect()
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
