//! The columns that say what a row is: warm-up or not, and of which chain and variable.

use super::{
    Part,
    table::{Group, Reader},
};
use crate::{
    import::{
        Note,
        sheet::Field,
        words::{COUNTERS, Words},
    },
    plot::words::counted,
};
use std::collections::{BTreeMap, HashMap};

/// A pattern that holds over so many rows is no accident of sampling.
pub const TELLING: usize = 12;

pub const CHAINS: Words =
    Words("chain, chains, walker, replicate, replica, rep, run, seed, thread");
const WARMUP: Words =
    Words("warmup, warm up, burnin, burn in, burn, tune, tuning, adapt, adaptation, adapting");
const AFTER_WARMUP: Words = Words("post, after, not, keep, kept, sampling");
const NAMES: Words = Words(
    "parameter, parameters, coefficient, param, par, variable, var, name, term, key, node, quantity",
);
const VALUES: Words = Words("value, values, val, estimate");

/// A variable's name in long format, and its chains.
pub type Stack = (String, Vec<Group>);

impl<'a> Reader<'a> {
    pub fn drop_warmup(&mut self) -> Result<(), String> {
        // A variable may be called "tune" too, but its flags would not all come first.
        let comes_first = |flags: Vec<bool>| {
            let starts = flags.windows(2).filter(|pair| pair[1] && !pair[0]).count();
            flags.first() == Some(&true) && TELLING * starts < flags.len()
        };
        let is_it = |field: &Field, _: &[usize]| {
            let is_named = WARMUP.occur_in(&field.name);
            let is_spelt = field.levels.iter().take(3).any(|level| WARMUP.occur_in(level));
            (is_named || is_spelt || AFTER_WARMUP.has(&field.name))
                && warmup_flags(field)
                    .is_some_and(|flags| (is_named && !flags.contains(&true)) || comes_first(flags))
        };
        let Some(field) = self.claim(Part::Warmup, is_it) else { return Ok(()) };
        let flags = warmup_flags(field).ok_or_else(|| {
            format!(
                "column “{}” must mark the warm-up with 1, yes or the word “warmup”",
                field.name
            )
        })?;
        let before = self.rows.len();
        self.rows.retain(|&row| !flags[row]);
        let dropped = counted(before - self.rows.len(), "row");
        self.notes.push(Note::remark(format!(
            "Dropped {dropped} that “{}” marks as warm-up.",
            field.name
        )));
        Ok(())
    }

    pub fn find_named_chain(&mut self) -> Option<&'a Field> {
        if let Some(field) = self.claim(Part::Chain, |field, _| Words("chain").has(&field.name)) {
            return Some(field);
        }
        let is_it = |field: &Field, rows: &[usize]| {
            let is_named = CHAINS.occur_in(&field.name)
                || field
                    .levels
                    .first()
                    .is_some_and(|level| CHAINS.occur_in(level.trim_end_matches(char::is_numeric)));
            is_named
                && Pattern::of(field, rows)
                    .is_some_and(|pattern| pattern.is_even || pattern.is_in_blocks)
        };
        let field = self.claim(Part::Chain, is_it)?;
        self.tell(
            Part::Chain,
            Note::remark(format!("“{}” says which chain a row is from.", field.name)),
            "Pool the chains",
        );
        Some(field)
    }

    /// A column of any name whose values take strict turns.
    pub fn find_unnamed_chain(&mut self, is_long: bool) -> Option<&'a Field> {
        let has_others = is_long || self.free.len() > 1;
        let is_it = |field: &Field, rows: &[usize]| {
            has_others
                && takes_turns(field, rows)
                && !(is_long && field.values.iter().any(|value| value.is_nan()))
        };
        let field = self.claim(Part::Chain, is_it)?;
        let text = format!(
            "“{}” divides the rows evenly, so it is taken to say which chain each is from.",
            field.name
        );
        self.tell(Part::Chain, Note::warning(text), "Pool the chains");
        Some(field)
    }

    /// The columns of names and of values, if a row holds one variable's draw.
    pub fn find_long_format(&mut self) -> Result<Option<(&'a Field, &'a Field)>, String> {
        let free = Vec::from_iter(self.free.iter().map(|&column| self.field(column)));
        let is_value = |field: &Field| !field.is_text() && !field.is_whole();
        let candidates = free.iter().filter(|other| is_value(other)).count();
        let has_values = self.is_said(Part::Value)
            || free.iter().any(|other| !other.is_text() && VALUES.has(&other.name));
        let is_named = |field: &Field, rows: &[usize]| {
            NAMES.occur_in(&field.name)
                && (has_values || candidates == 1)
                && Pattern::of(field, rows).is_some_and(|pattern| {
                    field.is_text() || (pattern.is_even && pattern.labels > 1)
                })
        };
        let is_likely = |field: &Field, rows: &[usize]| {
            field.is_text() && (has_values || candidates == 1) && takes_turns(field, rows)
        };
        let named = self.claim(Part::Name, is_named);
        let Some(names) = named.or_else(|| self.claim(Part::Name, is_likely)) else {
            return Ok(None);
        };
        let mut values =
            self.claim(Part::Value, |field, _| !field.is_text() && VALUES.has(&field.name));
        values = values
            .or_else(|| self.claim(Part::Value, |field, _| candidates == 1 && is_value(field)));
        let values = values.filter(|values| !values.is_text()).ok_or_else(|| {
            format!(
                "“{}” names the variables. Choose the column of numbers that holds their values",
                names.name
            )
        })?;
        let text = format!(
            "Read as long format: “{}” names the variables, and “{}” holds their values.",
            names.name, values.name
        );
        self.tell(
            Part::Name,
            if named.is_some() { Note::remark(text) } else { Note::warning(text) },
            "Take each column as a variable",
        );
        Ok(Some((names, values)))
    }

    /// The chains of each name and index, in the order in which those first appear. Labels that
    /// remain are indices: any in long format, and otherwise those that take turns within a chain.
    pub fn stacks(
        &mut self,
        names: Option<&Field>,
        chain: Option<&Field>,
    ) -> Result<Vec<Stack>, String> {
        let may_have_indices = chain.is_some() && !self.is_said(Part::Name) && self.free.len() > 1;
        let is_index = |column: &mut usize| {
            let field = &self.sheet.fields[*column];
            match names {
                Some(_) => {
                    (field.is_whole() || field.is_text())
                        && !COUNTERS.has(&field.name)
                        && (2..self.rows.len().isqrt()).contains(&field.distinct())
                }
                None => {
                    may_have_indices
                        && takes_turns(field, &self.rows)
                        && !chain.is_some_and(|chain| goes_with(field, chain))
                }
            }
        };
        let indices = Vec::from_iter(
            self.free.extract_if(.., is_index).map(|place| &self.sheet.fields[place]),
        );
        match (names, indices.first()) {
            (None, None) => return Ok(vec![(String::new(), self.grouped(&self.rows, chain)?)]),
            (None, Some(index)) => {
                let text = format!(
                    "“{}” takes turns within each chain, so it is taken as an index of the variables.",
                    index.name
                );
                self.tell(Part::Name, Note::warning(text), "Take no column as an index");
            }
            _ => {}
        }
        let (mut places, mut stacks) = (HashMap::new(), Vec::<(String, Group)>::new());
        for &row in &self.rows {
            if names.is_some_and(|names| names.values[row].is_nan()) {
                return Err(format!(
                    "row {} does not say which variable it is of",
                    self.sheet.rows[row]
                ));
            }
            let present = indices.iter().filter(|index| !index.values[row].is_nan());
            let index = Some(Vec::from_iter(present.map(|index| index.text(row))).join(","))
                .filter(|joined| !joined.is_empty());
            let name = String::from_iter(
                names
                    .map(|names| names.text(row))
                    .into_iter()
                    .chain(index.map(|index| format!("[{index}]"))),
            );
            let place = *places.entry(name.clone()).or_insert(stacks.len());
            if place == stacks.len() {
                stacks.push((name, Vec::new()));
            }
            stacks[place].1.push(row);
        }
        stacks.into_iter().map(|(name, rows)| Ok((name, self.grouped(&rows, chain)?))).collect()
    }

    pub fn grouped(&self, rows: &[usize], chain: Option<&Field>) -> Result<Vec<Group>, String> {
        let mut groups: BTreeMap<u64, Group> = BTreeMap::new();
        for &row in rows {
            let label = chain.map_or(0.0, |chain| chain.values[row]);
            if label.is_nan() {
                return Err(format!(
                    "row {} does not say which chain it is from",
                    self.sheet.rows[row]
                ));
            }
            groups.entry(label.to_bits()).or_default().push(row);
        }
        Ok(groups.into_values().collect())
    }
}

fn warmup_flags(field: &Field) -> Option<Vec<bool>> {
    let means_warmup = |text: &str| WARMUP.occur_in(text) && !AFTER_WARMUP.occur_in(text);
    let is_inverse = AFTER_WARMUP.occur_in(&field.name);
    let meanings = match field.truths() {
        _ if !field.is_text() => field.is_flag().then(|| vec![is_inverse, !is_inverse])?,
        Some(truths) => truths.into_iter().map(|truth| truth != is_inverse).collect(),
        None => Some(Vec::from_iter(field.levels.iter().map(|level| means_warmup(level))))
            .filter(|flags| flags.contains(&true))?,
    };
    field.values.iter().map(|&code| (!code.is_nan()).then(|| meanings[code as usize])).collect()
}

/// Whether a column changes only where another does.
fn goes_with(field: &Field, other: &Field) -> bool {
    field
        .values
        .windows(2)
        .zip(other.values.windows(2))
        .all(|(mine, its)| mine[0] == mine[1] || its[0] != its[1])
}

fn takes_turns(field: &Field, rows: &[usize]) -> bool {
    !COUNTERS.has(&field.name)
        && Pattern::of(field, rows).is_some_and(|pattern| {
            pattern.labels > 1
                && pattern.is_periodic
                && rows.len() >= pattern.labels * pattern.labels.max(TELLING)
        })
}

/// How a column of labels divides some rows.
struct Pattern {
    labels: usize,
    /// Each label has as many rows.
    is_even: bool,
    /// Each label's rows are together.
    is_in_blocks: bool,
    /// They come round in the same order, for the same number of rows.
    is_periodic: bool,
}

impl Pattern {
    fn of(field: &Field, rows: &[usize]) -> Option<Self> {
        (field.is_text() || field.is_whole()).then_some(())?;
        let values = Vec::from_iter(rows.iter().map(|&row| field.values[row].to_bits()));
        let mut counts = HashMap::new();
        values.iter().for_each(|value| *counts.entry(value).or_insert(0) += 1);
        let (labels, runs) = (counts.len(), Vec::from_iter(values.chunk_by(|a, b| a == b)));
        let is_even = counts.values().all(|count| count * labels == values.len());
        (2 * labels <= values.len()).then(|| Self {
            labels,
            is_even,
            is_in_blocks: runs.len() == labels,
            is_periodic: is_even && runs.iter().zip(runs.iter().skip(labels)).all(|(a, b)| a == b),
        })
    }
}
