//! DNA sequences in FASTA, as a table with a column for each.

use super::{Column, Table};

pub const BASES: [char; 4] = ['A', 'C', 'G', 'T'];

/// Takes either case, wrapped lines and unequal lengths. U counts as T, and gaps are skipped.
pub fn read(text: &str) -> Result<Table, String> {
    let mut columns: Vec<Column> = Vec::new();
    let lines = (1..).zip(text.lines().map(str::trim));
    for (number, line) in
        lines.filter(|(_, line)| !line.is_empty() && !line.starts_with([';', '#']))
    {
        if let Some(header) = line.strip_prefix('>') {
            let name = header.split_whitespace().next();
            let name = name.map_or(format!("sequence{}", columns.len() + 1), String::from);
            columns.push(Column { name, values: Vec::new() });
            continue;
        }
        let Column { name, values } = columns.last_mut().ok_or_else(|| {
            format!("line {number}: a FASTA file begins each sequence with a line like “>name”")
        })?;
        for letter in line.chars().filter(|&letter| !letter.is_whitespace() && letter != '-') {
            let base =
                Some(letter.to_ascii_uppercase()).map(|base| if base == 'U' { 'T' } else { base });
            let code = BASES.iter().position(|&known| Some(known) == base).ok_or_else(|| {
                let place = values.len() + 1;
                format!("line {number}, base {place} of “{name}”: “{letter}” is not A, C, G or T")
            })?;
            values.push(code as f64);
        }
    }
    if columns.is_empty() {
        Err("the file holds no sequence".into())
    } else {
        Ok(Table { columns })
    }
}

pub fn write(table: &Table) -> String {
    let record = |Column { name, values }: &Column| {
        format!(">{name}\n{}", String::from_iter(values.iter().map(|&code| BASES[code as usize])))
    };
    Vec::from_iter(table.columns.iter().map(record)).join("\n")
}
