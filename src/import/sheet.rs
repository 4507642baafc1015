//! A file's columns, each as numbers or as categories.

use super::{
    Decimal, Delimiter, Dialect, Note, Progress, Purpose,
    cell::{as_seen, is_missing, is_missing_number, is_number, truth},
    ending, excerpt,
    grid::{Grid, Row, usual_width},
    header, names, some_of,
    words::simplified,
};
use crate::plot::words::counted;
use std::collections::{BTreeMap, HashSet};

#[derive(Default)]
pub struct Sheet {
    pub fields: Vec<Field>,
    /// Each row's number in the file.
    pub rows: Vec<usize>,
    pub comments: Vec<(usize, String)>,
    pub sheets: Vec<String>,
    pub has_header: bool,
    pub notes: Vec<Note>,
}

#[derive(Clone)]
pub struct Field {
    pub name: String,
    /// NaN where missing. For texts, places among the `levels`.
    pub values: Vec<f64>,
    /// The distinct texts, in order. Numbers have none.
    pub levels: Vec<String>,
    /// Why the column cannot be used. It matters only if someone wants it.
    pub fault: Option<String>,
}

/// A sheet's cells, as its file has them.
pub(super) struct Written {
    pub rows: Vec<Row>,
    /// Where each field stands in a row.
    pub places: Vec<usize>,
}

impl Sheet {
    pub(super) fn read(
        bytes: &[u8],
        dialect: &Dialect,
        purpose: Purpose,
        progress: Progress,
    ) -> Result<Self, String> {
        let (sheet, _) = Self::read_with_cells(bytes, dialect, purpose, progress)?;
        Ok(sheet)
    }

    pub(super) fn read_with_cells(
        bytes: &[u8],
        dialect: &Dialect,
        purpose: Purpose,
        progress: Progress,
    ) -> Result<(Self, Written), String> {
        let mut grid = Grid::read(bytes, dialect, &|share| progress(share / 2.0))?;
        let width = match grid.delimiter {
            Some(_) => usual_width(&grid.rows),
            None => grid.rows.iter().map(|row| row.cells.len()).max().unwrap_or(0),
        };
        let header = header::take(&mut grid, width, dialect.header)?;
        ending::strip_footer(&mut grid);
        ending::settle_last_line(&mut grid, width, dialect.keeps_last_line, purpose);
        let named = names::of_columns(&mut grid, header.as_ref(), width)?;
        let Grid { rows, comments, delimiter, sheets, mut notes, .. } = grid;
        super::check_shape(rows.len(), named.len(), rows.len().saturating_mul(named.len()))?;
        let columns = Vec::from_iter(named.into_iter().map(|(place, name)| Cells {
            rows: &rows,
            place,
            name,
            purpose,
        }));

        let shown = Vec::from_iter(columns.iter().filter_map(Cells::plain_style));
        let agreed =
            shown.first().copied().filter(|first| shown.iter().all(|other| other == first));
        let usual = dialect.decimal.or(agreed);
        let mut fields = Vec::new();
        for cells in &columns {
            let style = dialect.decimal.or(cells.plain_style()).or(usual);
            fields.push(cells.field(style, delimiter));
            if columns.len() < 200 || fields.len() % 100 == 0 {
                progress(0.5 + 0.5 * fields.len() as f64 / columns.len() as f64);
            }
        }
        let parted = match delimiter {
            Some(Delimiter::None) | None => String::new(),
            Some(delimiter) => format!("; delimiter: {}", Delimiter::ALL[delimiter as usize].1),
        };
        let commas = if shown.contains(&Decimal::Comma) || usual == Some(Decimal::Comma) {
            "; decimal commas"
        } else {
            ""
        };
        notes.insert(
            0,
            Note::remark(format!(
                "Read {} of {}{parted}{commas}.",
                counted(rows.len(), "row"),
                counted(fields.len(), "column")
            )),
        );
        let sheet = Self {
            fields,
            rows: rows.iter().map(|row| row.number).collect(),
            comments,
            sheets,
            has_header: header.is_some(),
            notes,
        };
        let places = columns.iter().map(|cells| cells.place).collect();
        Ok((sheet, Written { rows, places }))
    }

    /// A column by its name, in any case and with any spacing, or else by its number.
    pub fn find(&self, name: &str) -> Result<usize, String> {
        let place =
            |is_it: &dyn Fn(&str) -> bool| self.fields.iter().position(|field| is_it(&field.name));
        place(&|heading| heading == name)
            .or_else(|| place(&|heading| simplified(heading) == simplified(name)))
            .or_else(|| {
                place(&|heading| {
                    simplified(&heading.to_lowercase()) == simplified(&name.to_lowercase())
                })
            })
            .or_else(|| {
                name.parse::<usize>()
                    .ok()?
                    .checked_sub(1)
                    .filter(|&index| index < self.fields.len())
            })
            .ok_or_else(|| {
                format!(
                    "there is no column “{name}”; there are: {}",
                    some_of(self.fields.iter().map(|field| &field.name))
                )
            })
    }

    /// What [`Sheet::find`] takes for a column, in a form that a shell leaves alone.
    pub fn handle(&self, column: usize) -> String {
        let name = &self.fields[column].name;
        let is_plain = name.chars().all(|letter| letter.is_alphanumeric() || "._".contains(letter));
        if is_plain { name.clone() } else { (column + 1).to_string() }
    }
}

struct Cells<'a> {
    rows: &'a [Row],
    place: usize,
    name: String,
    purpose: Purpose,
}

impl Cells<'_> {
    fn all(&self) -> impl Iterator<Item = &str> {
        self.rows.iter().map(|row| row.cell(self.place))
    }

    /// The decimal mark, if the cells that fit only it clearly show it.
    fn plain_style(&self) -> Option<Decimal> {
        let (mut points, mut commas, mut either) = (0, 0, 0);
        for cell in self.all().filter(|cell| cell.contains(['.', ','])).take(500) {
            match [Decimal::Point, Decimal::Comma].map(|style| style.parse(cell).is_some()) {
                [true, false] => points += 1,
                [false, true] => commas += 1,
                [is_number, _] => either += usize::from(is_number),
            }
        }
        // One slip of the finger must not turn every 1.234 into a thousand and more.
        (points > commas)
            .then_some(Decimal::Point)
            .or((commas > points && 5 * commas > either).then_some(Decimal::Comma))
    }

    fn field(&self, style: Option<Decimal>, delimiter: Option<Delimiter>) -> Field {
        let decimal = style.unwrap_or(Decimal::Point);
        let values = Vec::from_iter(self.all().map(|cell| decimal.parse(cell).unwrap_or(f64::NAN)));
        let unread = || {
            self.rows
                .iter()
                .zip(&values)
                .filter(|(row, value)| value.is_nan() && !is_missing_number(row.cell(self.place)))
                .map(|(row, _)| row)
        };
        let words = unread().filter(|row| !is_number(row.cell(self.place))).count();
        if 2 * words > self.all().filter(|cell| !is_missing_number(cell)).count() {
            return self.categories();
        }
        let blame = |row: &Row, fault: &str| {
            format!(
                "row {}, column “{}”: “{}” {fault}",
                row.number,
                self.name,
                excerpt(row.cell(self.place))
            )
        };
        let misread = unread().next().map(|row| match is_number(row.cell(self.place)) {
            true => blame(
                row,
                "does not use the file’s decimal mark. Mend it, or choose the decimal mark",
            ),
            false if row.cell(self.place) == self.name => {
                blame(row, "repeats the header. Save each table as a file of its own")
            }
            false => blame(row, "is not a number"),
        });
        // Points are decimal unless semicolons hint at a European spreadsheet.
        let is_doubtful = |row: &&Row| {
            row.cell(self.place).contains(',')
                || (delimiter == Some(Delimiter::Semicolon) && row.cell(self.place).contains('.'))
        };
        let doubtful = || self.rows.iter().find(is_doubtful).filter(|_| style.is_none());
        let fault = misread.or_else(|| {
            doubtful().map(|row| {
                blame(row, "could have a decimal mark or a thousands mark. Choose the decimal mark")
            })
        });
        Field { name: self.name.clone(), values, levels: Vec::new(), fault }
    }

    fn categories(&self) -> Field {
        let key = |cell: &str| match self.purpose {
            Purpose::Data => as_seen(cell).to_lowercase(),
            Purpose::Draws => cell.into(),
        };
        let mut levels = BTreeMap::new();
        for cell in self.all().filter(|cell| !is_missing(cell)) {
            levels.entry(key(cell)).or_insert((cell, 0));
        }
        levels.values_mut().enumerate().for_each(|(code, level)| level.1 = code);
        let code = |cell: &str| levels.get(&key(cell)).map_or(f64::NAN, |level| level.1 as f64);
        Field {
            name: self.name.clone(),
            values: self.all().map(code).collect(),
            levels: levels.values().map(|level| excerpt(level.0)).collect(),
            fault: None,
        }
    }
}

impl Field {
    pub fn of(name: &str, values: Vec<f64>) -> Self {
        Self { name: name.into(), values, levels: Vec::new(), fault: None }
    }

    pub fn is_text(&self) -> bool {
        !self.levels.is_empty()
    }

    pub fn present(&self) -> impl Iterator<Item = f64> {
        self.values.iter().copied().filter(|value| !value.is_nan())
    }

    pub fn is_whole(&self) -> bool {
        !self.is_text() && self.present().all(|value| value.fract() == 0.0)
    }

    pub fn distinct(&self) -> usize {
        HashSet::<u64>::from_iter(self.present().map(f64::to_bits)).len()
    }

    /// What each level says, if they are all words for yes and no.
    pub fn truths(&self) -> Option<Vec<bool>> {
        self.levels.iter().map(|level| truth(level)).collect()
    }

    /// Whether it holds only yes and no, in words or as 0 and 1.
    pub fn is_flag(&self) -> bool {
        match self.is_text() {
            true => self.truths().is_some(),
            false => self.present().all(|value| value == 0.0 || value == 1.0),
        }
    }

    pub fn check(&self) -> Result<(), String> {
        self.fault.clone().map_or(Ok(()), Err)
    }

    /// One cell, as it was understood.
    pub fn text(&self, row: usize) -> String {
        match self.values[row] {
            value if value.is_nan() => "NA".into(),
            code if self.is_text() => self.levels[code as usize].clone(),
            value if value.is_infinite() => "infinite".into(),
            value => crate::plot::number::plain(value),
        }
    }
}
