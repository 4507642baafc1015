//! CODA, as BUGS and JAGS write it: an index, and for each chain one variable under another.

use super::Draws;
use crate::{
    data::Variable,
    import::{File, cell, excerpt, sheet::Sheet, text},
    plot::words::counted,
};
use std::ops::Range;

/// Lines of "name first last", whose runs of rows follow on from row 1.
pub fn index(file: &File) -> Option<Vec<(String, Range<usize>)>> {
    let (text, _) =
        text::decode(Some(&file.bytes).filter(|bytes| bytes.len() < 10_000_000)?).ok()?;
    let (mut entries, mut end) = (Vec::new(), 0);
    for line in text.lines().filter(|line| !line.trim().is_empty()) {
        let words = Vec::from_iter(line.split_whitespace());
        let [name @ .., first, last] = &words[..] else { return None };
        let (name, [first, last]) = (
            name.concat(),
            [first.parse::<u32>().ok()?, last.parse().ok()?].map(|row| row as usize),
        );
        (first == end + 1 && last >= first && !name.is_empty() && !cell::is_number(&name))
            .then_some(())?;
        entries.push((excerpt(name.trim_matches('"')), end..last));
        end = last;
    }
    (!entries.is_empty()).then_some(entries)
}

pub fn read(sheet: &Sheet, index: &[(String, Range<usize>)]) -> Result<Draws, String> {
    let [_, values] = &sheet.fields[..] else {
        return Err("a CODA chain has two columns: the iteration and the value".into());
    };
    values.check()?;
    let needed = index.last().map_or(0, |(_, rows)| rows.end);
    if values.values.len() != needed || values.is_text() {
        return Err(format!(
            "the index describes {}, but this chain has {}",
            counted(needed, "row"),
            values.values.len()
        ));
    }
    let variable = |(name, rows): &(String, Range<usize>)| {
        Variable::new(name, vec![values.values[rows.clone()].to_vec()])
    };
    Ok(Draws {
        variables: index.iter().map(variable).collect(),
        notes: sheet.notes.iter().filter(|note| note.is_warning).cloned().collect(),
    })
}

/// Whether a file is a chain of several variables: no header, and a counter that starts again.
pub fn is_chain(sheet: &Sheet) -> bool {
    let [counter, _] = &sheet.fields[..] else { return false };
    let falls = counter.values.windows(2).filter(|pair| pair[1] <= pair[0]).count();
    !sheet.has_header && counter.is_whole() && falls > 0 && 4 * falls < counter.values.len()
}
