//! The columns that count iterations.

use super::{
    Part,
    labels::{Stack, TELLING},
    table::{Group, Reader},
};
use crate::import::{Note, sheet::Field, words::COUNTERS};
use std::collections::{HashMap, HashSet};

impl Reader<'_> {
    /// Leaves out every counter. One that starts again shows where a chain does.
    pub fn drop_counters(&mut self, stacks: &mut [Stack]) {
        let said = self.is_said(Part::Counter).then(|| self.claim(Part::Counter, |_, _| false));
        let candidates =
            said.map_or(self.free.iter().map(|&place| self.field(place)).collect(), Vec::from_iter);
        for field in candidates.into_iter().filter(|field| said.is_some() || field.is_whole()) {
            let is_named = said.is_some() || COUNTERS.has(&field.name);
            let least = if is_named { 1 } else { TELLING };
            let rises = |rows: &Group| {
                rows.len() >= least
                    && rows.iter().map(|&row| field.values[row]).is_sorted_by(|a, b| a < b)
            };
            let groups = || stacks.iter().flat_map(|(_, groups)| groups);
            let falls = Vec::from_iter(
                groups()
                    .flat_map(|rows| rows.windows(2))
                    .filter(|pair| field.values[pair[1]] <= field.values[pair[0]])
                    .map(|pair| pair[1]),
            );
            if groups().all(rises) {
                if !is_named {
                    self.notes.push(Note::remark(format!(
                        "“{}” counts the rows, and is left out.",
                        field.name
                    )));
                }
            } else if is_named
                && groups().all(|rows| passes(field, rows).is_some_and(|found| found.len() == 1))
            {
                let all = stacks.iter_mut().flat_map(|(_, groups)| groups);
                all.for_each(|rows| {
                    rows.sort_by(|&a, &b| field.values[a].total_cmp(&field.values[b]))
                });
                self.notes.push(Note::remark(format!(
                    "The rows are put in the order of “{}”.",
                    field.name
                )));
            } else if !self.is_said(Part::Chain)
                && groups()
                    .all(|rows| passes(field, rows).is_some_and(|found| found.iter().all(rises)))
            {
                for (_, groups) in stacks.iter_mut() {
                    *groups =
                        groups.iter().flat_map(|rows| passes(field, rows)).flatten().collect();
                }
                let text = format!(
                    "The counter “{}” starts again, so each pass of it is taken as a chain.",
                    field.name
                );
                self.tell(Part::Chain, Note::warning(text), "Pool the chains");
            } else if is_named
                && (said.is_some()
                    || field.name.starts_with('.')
                    || 4 * falls.len() < self.rows.len())
            {
                let row = falls.first().map_or(0, |&row| self.sheet.rows[row]);
                self.notes.push(Note::warning(format!("The counter “{}” goes back at row {row}. The rows are kept in the file’s order, as one chain.", field.name)));
            } else {
                continue;
            }
            self.free.retain(|&place| !std::ptr::eq(&self.sheet.fields[place], field));
        }
    }
}

/// The rows at which the counter shows each value for the first time, for the second, and so on,
/// if those are a few passes from the same start.
fn passes(counter: &Field, rows: &[usize]) -> Option<Vec<Group>> {
    let (mut times_seen, mut passes) = (HashMap::new(), Vec::<Group>::new());
    for &row in rows {
        let pass = times_seen.entry(counter.values[row].to_bits()).or_insert(0);
        if *pass == passes.len() {
            passes.push(Vec::new());
        }
        passes[*pass].push(row);
        *pass += 1;
    }
    let starts =
        HashSet::<u64>::from_iter(passes.iter().map(|rows| counter.values[rows[0]].to_bits()));
    (starts.len() == 1 && passes.last()?.len() >= passes.len().min(TELLING)).then_some(passes)
}
