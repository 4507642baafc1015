//! Text to rows of cells.

use super::{Dialect, Note, Progress, cell, check_shape, foreign, text, workbook};
use crate::data::read::line_of;
use csv::StringRecord;
use serde::{Deserialize, Serialize};

/// Lines that decide the delimiter.
const SAMPLE: usize = 300;
/// A last line of our own. If it ends up inside a cell, a quote was left open.
const END: &str = "\0";

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub enum Delimiter {
    Tab,
    Semicolon,
    Bar,
    Comma,
    Spaces,
    /// One column.
    None,
}

impl Delimiter {
    /// Rarest in other uses first.
    pub const ALL: [(Self, &str); 6] = [
        (Self::Tab, "tab"),
        (Self::Semicolon, "semicolon"),
        (Self::Bar, "bar"),
        (Self::Comma, "comma"),
        (Self::Spaces, "spaces"),
        (Self::None, "none"),
    ];

    fn byte(self) -> u8 {
        b"\t;|, \x01"[self as usize]
    }
}

pub struct Row {
    /// As an editor or a spreadsheet counts.
    pub number: usize,
    pub cells: StringRecord,
}

impl Row {
    pub fn cell(&self, column: usize) -> &str {
        self.cells.get(column).unwrap_or_default()
    }

    pub fn filled(&self) -> usize {
        self.cells.iter().filter(|cell| !cell.is_empty()).count()
    }
}

/// The rows that are neither empty nor comments.
#[derive(Default)]
pub struct Grid {
    pub rows: Vec<Row>,
    /// Each with its line's number, and without its `#`.
    pub comments: Vec<(usize, String)>,
    /// A workbook has none.
    pub delimiter: Option<Delimiter>,
    pub sheets: Vec<String>,
    /// Whether the last row has no line break after it.
    pub is_open_ended: bool,
    pub notes: Vec<Note>,
}

impl Grid {
    pub fn read(bytes: &[u8], dialect: &Dialect, progress: Progress) -> Result<Self, String> {
        if workbook::is_workbook(bytes) {
            return workbook::read(bytes, dialect.sheet.as_deref(), progress);
        }
        let (text, note) = text::decode(bytes)?;
        foreign::check_text(&text)?;
        let (mut plain, mut comments, mut delimiter) =
            (String::with_capacity(text.len()), Vec::new(), dialect.delimiter);
        for (number, line) in (1..).zip(text.lines()) {
            if let Some(byte) = declared_delimiter(line)
                && plain.trim_start().is_empty()
            {
                delimiter = delimiter.or(Delimiter::ALL
                    .iter()
                    .map(|&(delimiter, _)| delimiter)
                    .find(|delimiter| delimiter.byte() == byte));
            } else if let Some(comment) = comment(line) {
                if comments.len() < 10_000 {
                    comments.push((number, comment.into()));
                }
            } else {
                plain.push_str(line);
            }
            plain.push('\n');
        }
        let is_open_ended = !text.ends_with('\n') && !plain.ends_with("\n\n");
        drop(text);
        let delimiter = delimiter.unwrap_or_else(|| detect(&plain));
        let rows = split(plain, delimiter, progress)?;
        Ok(Self {
            rows,
            comments,
            delimiter: Some(delimiter),
            sheets: Vec::new(),
            is_open_ended,
            notes: Vec::from_iter(note.map(Note::remark)),
        })
    }
}

/// Excel's `sep=;`, which may be a file's first line.
pub fn declared_delimiter(line: &str) -> Option<u8> {
    match line.trim_matches('"').strip_prefix("sep=")?.as_bytes() {
        &[byte] => Some(byte),
        _ => None,
    }
}

/// Not Excel's #N/A or #DIV/0!, nor a column that is headed #. A spreadsheet that saves a file
/// again pads its comments with delimiters, and may quote them.
pub fn comment(line: &str) -> Option<&str> {
    let line = line.trim_start().trim_end_matches([',', ';', '\t', ' ']);
    let unquoted = line.strip_prefix('"').and_then(|rest| rest.strip_suffix('"'));
    let line = unquoted.filter(|text| !text.replace("\"\"", "").contains('"')).unwrap_or(line);
    // A comment that had a comma has been cut into cells there, and only its first is quoted.
    let is_cut = line.starts_with("\"# ")
        && line.matches('"').count() == 2
        && line.contains(char::is_numeric);
    let line = if is_cut && !line.contains(char::is_alphabetic) { &line[1..] } else { line };
    let rest = line.strip_prefix('#')?;
    let first = rest.split([',', ';', '\t']).next().unwrap_or_default().trim_end();
    let is_error = cell::is_spreadsheet_error(&format!("#{first}"));
    (!is_error && (rest.trim().is_empty() || !first.is_empty())).then(|| rest.trim())
}

/// The cells of a single line.
pub fn cells_of(line: &str, delimiter: Delimiter) -> Option<StringRecord> {
    Some(split(format!("{line}\n"), delimiter, &|_| ()).ok()?.pop()?.cells)
}

fn split(mut text: String, delimiter: Delimiter, progress: Progress) -> Result<Vec<Row>, String> {
    if delimiter == Delimiter::Spaces {
        text = text.replace('\t', " ");
    }
    text.push_str(END);
    let mut builder = csv::ReaderBuilder::new();
    let reader = builder.has_headers(false).flexible(true).delimiter(delimiter.byte());
    let (mut reader, mut record) = (reader.from_reader(text.as_bytes()), StringRecord::new());
    let (mut rows, mut count) = (Vec::new(), 0);
    while reader.read_record(&mut record).map_err(|error| error.to_string())? {
        let start = record.position().expect("the reader sets it");
        let (byte, number) = (start.byte(), line_of(start, &text));
        match record.as_slice() {
            END => break,
            all if all.ends_with(END) => {
                return Err(format!("row {number} opens a quote that is never closed"));
            }
            _ => count += record.len(),
        }
        check_shape(rows.len(), record.len(), count)?;
        let mut cells = StringRecord::with_capacity(record.as_slice().len(), record.len());
        cells.extend(
            record
                .iter()
                .filter(|cell| delimiter != Delimiter::Spaces || !cell.is_empty())
                .map(unwrapped),
        );
        if !cells.as_slice().is_empty() {
            rows.push(Row { number, cells });
        }
        if number % 4_096 == 0 {
            progress(byte as f64 / text.len() as f64);
        }
    }
    Ok(rows)
}

/// A quote after a space is left in place by the CSV reader.
fn unwrapped(cell: &str) -> &str {
    let cell = cell.trim();
    cell.strip_prefix('"').and_then(|rest| rest.strip_suffix('"')).map_or(cell, str::trim)
}

/// The commonest number of cells in a row; the larger, in a tie.
pub fn usual_width(rows: &[Row]) -> usize {
    let sample = &rows[..rows.len().min(SAMPLE)];
    let count = |width: usize| sample.iter().filter(|row| row.cells.len() == width).count();
    sample.iter().map(|row| row.cells.len()).max_by_key(|&width| (count(width), width)).unwrap_or(0)
}

fn detect(text: &str) -> Delimiter {
    let mut lines =
        Vec::from_iter(text.lines().filter(|line| !line.trim().is_empty()).take(SAMPLE));
    let mut size = 0;
    lines.retain(|line| (size < 2_000_000, size += line.len()).0);
    let rows_by = |delimiter| split(lines.join("\n") + "\n", delimiter, &|_| ());
    let is_value = |row: &Row| cell::is_number(row.cell(0)) || cell::is_missing(row.cell(0));
    let whole = rows_by(Delimiter::None).unwrap_or_default();
    let body = &whole[whole.iter().position(is_value).unwrap_or(whole.len())..];
    let may_be_one_column =
        2 * body.iter().filter(|row| is_value(row)).count() > body.len().max(whole.len() / 2);

    for (delimiter, _) in Delimiter::ALL {
        // An open quote is reported later, with its true row.
        let unquoted = || split(lines.join("\n").replace('"', "") + "\n", delimiter, &|_| ());
        let rows = rows_by(delimiter).or_else(|_| unquoted()).unwrap_or_default();
        let width = usual_width(&rows);
        let is_usual = |row: &Row| row.cells.len() == width;
        // "1,5" is one number, unless a header names two columns or every line has its comma.
        let is_table = match (whole.len() - body.len()).checked_sub(1) {
            _ if !may_be_one_column => {
                2 * rows.iter().filter(|row| row.cells.len() > 1).count() > rows.len()
            }
            Some(header) => {
                rows.get(header).is_some_and(is_usual)
                    && (delimiter != Delimiter::Spaces || rows[header..].iter().all(is_usual))
            }
            None => rows.iter().all(is_usual),
        };
        if width > 1 && is_table {
            return delimiter;
        }
    }
    Delimiter::None
}
