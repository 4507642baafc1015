//! A model's data: constants in JSON or R's notation, and then a table. Either may be absent.

use super::{Array, Table, Values, check_names, is_notation, pasted::tidied};
use crate::{
    import::{Note, model_table},
    language::{
        fault::{Fault, Part},
        source::Order,
        syntax::{
            Tree,
            tokens::{Token, Tokens},
        },
    },
};

#[derive(Default)]
pub struct Data {
    pub constants: Vec<Array>,
    /// How `structure(…)` was filled, and the arrays that it matters to.
    pub filled: Option<(Order, Vec<String>)>,
    /// The bytes of the text that the constants take. The rest is the table.
    pub notation_length: usize,
    pub table: Option<Table>,
}

impl Data {
    /// The `model` says which of a table's columns matter.
    pub fn read(text: &str, order: Option<Order>, model: Option<&Tree>) -> Result<Self, Fault> {
        let start = match is_notation(text) {
            // What reads as notation to its end has no table, however its lines are broken.
            true => match Self::of_notation(text, order, model) {
                Ok(data) => return Ok(data),
                Err(fault) if is_one_object(text) => return Err(fault),
                Err(fault) => {
                    start_of_table(text).or_else(|| start_of_table(&tidied(text))).ok_or(fault)?
                }
            },
            false => 0,
        };
        let (notation, table) = text.split_at(start);
        let mut data = Self::of_notation(notation, order, model)?;
        // With empty lines for the notation, a row has the number that the editor gives its line.
        let padded = "\n".repeat(notation.matches('\n').count()) + table;
        let sheets = model_table::parts(&padded)
            .iter()
            .map(|part| model_table::read(part))
            .collect::<Result<_, _>>();
        let read = sheets
            .and_then(|sheets| Table::new(sheets, &data.constants, model))
            .map_err(|problem| table_fault(text, start, &problem))?;
        check_names(data.constants.iter().chain(&read.columns), Part::Data)?;
        data.table = Some(read);
        Ok(data)
    }

    fn of_notation(text: &str, order: Option<Order>, model: Option<&Tree>) -> Result<Self, Fault> {
        let Values { mut sets, filled } = super::read(text, Part::Data, order, model)?;
        if sets.len() > 1 {
            let why = if text.trim_start().starts_with('[') {
                "The data hold several objects. If they are a table’s rows, save it as CSV, or as one object with an array for each column."
            } else {
                "The data hold several lists. Join them into one, and give any initial values apart."
            };
            return Err(Fault::of(Part::Data, why));
        }
        let constants = sets.pop().unwrap_or_default();
        Ok(Self { constants, filled, notation_length: text.len(), table: None })
    }

    pub fn arrays(&self) -> impl Iterator<Item = &Array> {
        let of_table =
            self.table.iter().flat_map(|table| table.length.iter().chain(&table.columns));
        self.constants.iter().chain(of_table)
    }

    /// How the table was read.
    pub fn notes(&self) -> &[Note] {
        self.table.as_ref().map_or(&[], |table| &table.notes)
    }

    /// The notes that the answer may hang on.
    pub fn warnings(&self) -> impl Iterator<Item = Fault> {
        let doubts = self.notes().iter().filter(|note| note.is_warning);
        doubts.map(|note| Fault::of(Part::Data, &note.text))
    }
}

/// No table can follow it, so a long text need not be searched for one.
fn is_one_object(text: &str) -> bool {
    text.trim_start().starts_with('{') && text.trim_end().ends_with('}')
}

fn table_fault(text: &str, start: usize, problem: &str) -> Fault {
    if start == 0 {
        return Fault::of(Part::Data, format!("The data were taken for a table: {problem}"));
    }
    let table = text[start..].trim_start();
    let first = text.len() - table.len();
    let first_line = first..first + table.lines().next().map_or(0, str::len);
    Fault::at(&first_line, format!("From here the data were taken for a table: {problem}"))
        .within(Part::Data)
}

/// The first line that follows a whole statement and does not begin another, if a table could begin there.
fn start_of_table(text: &str) -> Option<usize> {
    let mut tokens = Tokens::new(text).ok()?;
    let mut open_brackets = 0;
    loop {
        let may_end_statement = match tokens.next {
            Token::End => return None,
            Token::Sign("(" | "[" | "{") => {
                open_brackets += 1;
                false
            }
            Token::Sign(")" | "]" | "}") => {
                open_brackets -= 1;
                true
            }
            Token::Sign(sign) => sign == ";",
            Token::Name(_) | Token::Number(_) | Token::Quoted(_) => true,
        };
        // The next token is not read yet, since a table need not be made of tokens.
        if may_end_statement && open_brackets == 0 {
            let (rest_of_line, below) = text[tokens.span.end..].split_once('\n')?;
            let rest_of_line = rest_of_line.trim();
            if (rest_of_line.is_empty() || rest_of_line.starts_with('#')) && !is_notation(below) {
                return could_be_table(below).then_some(text.len() - below.len());
            }
        }
        tokens.advance().ok()?;
    }
}

/// A slip in R's notation is better reported as that, than as a strange table.
fn could_be_table(text: &str) -> bool {
    let lines = || text.lines().filter(|line| !line.trim().is_empty() && !line.starts_with('#'));
    let is_r = |line: &str| {
        let is_assignment = (line.contains("<-") || line.contains(" = ")) && is_notation(line);
        is_assignment || line.contains(" c(")
    };
    lines().nth(1).is_some() && !lines().any(is_r)
}
