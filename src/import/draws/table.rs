//! A table of draws. Each step finds the column with one part, and narrows or regroups the rows.

use super::{Draws, Layout, Part, coda, labels::Stack, side_by_side, stan};
use crate::{
    data::MOST_CHAINS,
    data::Variable,
    import::{
        Note, Setting,
        sheet::{Field, Sheet},
        some_of,
    },
    plot::words::counted,
};

pub struct Reader<'a> {
    pub sheet: &'a Sheet,
    pub layout: &'a Layout,
    /// The columns that have no part yet.
    pub free: Vec<usize>,
    /// The rows that are draws.
    pub rows: Vec<usize>,
    pub notes: Vec<Note>,
}

/// Rows that belong together: a chain, or in long format one variable's share of it.
pub type Group = Vec<usize>;

pub fn read(sheet: &Sheet, layout: &Layout, is_only_file: bool) -> Result<Draws, String> {
    stan::check_method(sheet)?;
    if coda::is_chain(sheet) && layout.columns.is_empty() {
        return Err("it looks like a CODA chain, with one variable under another. Give its index file with it. If they are chains of one variable, choose V1 as the counter".into());
    }
    let is_stan = stan::wrote(sheet);
    let warmup = if is_stan { stan::warmup(sheet) } else { 0 };
    let mut said = Vec::new();
    for name in layout.columns.values().flatten() {
        said.push(sheet.find(name)?);
    }
    let is_free = |place: &usize| {
        let field = &sheet.fields[*place];
        let is_stans = is_stan && stan::is_diagnostic(&field.name) && field.name != "chain__";
        // R's posterior layout, for draws that come from no chain.
        let is_blank = field.name.starts_with('.') && field.present().next().is_none();
        !(said.contains(place) || is_stans || is_blank)
    };
    let mut reader = Reader {
        sheet,
        layout,
        free: (0..sheet.fields.len()).filter(is_free).collect(),
        rows: (warmup..sheet.rows.len()).collect(),
        notes: sheet.notes[1..].to_vec(),
    };
    if warmup > 0 {
        reader
            .notes
            .push(Note::remark(format!("Dropped {} of saved warm-up.", counted(warmup, "draw"))));
    }
    reader.drop_warmup()?;
    if reader.rows.is_empty() {
        return Err("it holds nothing but warm-up".into());
    }
    reader.notes.extend(stan::divergences(sheet, &reader.rows));
    let mut variables = reader.variables()?;
    if is_stan {
        variables.iter_mut().for_each(|variable| variable.name = stan::bracketed(&variable.name));
    }
    let may_be_chains = is_only_file && !is_stan;
    let variables =
        side_by_side::join(variables, layout.side_by_side, may_be_chains, &mut reader.notes);
    reader.notes.extend(variables.iter().find_map(one_way));
    if !sheet.has_header && variables.len() > 10 * sheet.rows.len() {
        reader.notes.push(Note::warning(
            "There are far more columns than rows. If each row is a chain, transpose the file.",
        ));
    }
    Ok(Draws { variables, notes: reader.notes })
}

impl<'a> Reader<'a> {
    fn variables(&mut self) -> Result<Vec<Variable>, String> {
        let chain = self.find_named_chain();
        let long = self.find_long_format()?;
        let chain = chain.or_else(|| self.find_unnamed_chain(long.is_some()));
        let weights = self.find_weights()?;
        let mut stacks = self.stacks(long.map(|(names, _)| names), chain)?;
        self.drop_counters(&mut stacks);
        let free = self.free.iter().map(|&column| self.field(column));
        let (left_out, fields): (Vec<&Field>, Vec<_>) =
            free.partition(|field| field.is_text() || long.is_some());
        if !left_out.is_empty() {
            let reason = if long.is_some() { "" } else { ", as text" };
            self.notes.push(Note::remark(format!(
                "Left out{reason}: {}.",
                some_of(left_out.iter().map(|field| &field.name))
            )));
        }
        let fields = long.map_or(fields, |(_, values)| vec![values]);
        if fields.is_empty() || stacks[0].1.len() > MOST_CHAINS {
            return Err(format!("it needs a column of draws, in up to {MOST_CHAINS} chains"));
        }
        let mut variables = Vec::new();
        for field in fields {
            field.check()?;
            let stem = if long.is_some() { "" } else { &field.name };
            let variable = |(name, groups): &Stack| {
                let pick = |values: &[f64]| {
                    groups
                        .iter()
                        .map(|rows| rows.iter().map(|&row| values[row]).collect())
                        .collect()
                };
                Variable {
                    name: format!("{stem}{name}"),
                    chains: pick(&field.values),
                    weights: weights.as_deref().map_or(Vec::new(), pick),
                }
            };
            let mut own = Vec::from_iter(stacks.iter().map(variable));
            // A scalar is written out again for every index.
            if long.is_none() && own.iter().skip(1).all(|other| other.chains == own[0].chains) {
                own.truncate(1);
                own[0].name = stem.into();
            }
            variables.append(&mut own);
        }
        Ok(variables)
    }

    pub fn field(&self, column: usize) -> &'a Field {
        &self.sheet.fields[column]
    }

    pub fn is_said(&self, part: Part) -> bool {
        self.layout.columns.contains_key(&part)
    }

    /// The column that the user gave this part, or else the first free one that passes the test.
    pub fn claim(
        &mut self,
        part: Part,
        test: impl Fn(&Field, &[usize]) -> bool,
    ) -> Option<&'a Field> {
        let column = match self.layout.columns.get(&part) {
            Some(name) => self.sheet.find(name.as_ref()?).ok()?,
            None => {
                let place =
                    self.free.iter().position(|&free| test(self.field(free), &self.rows))?;
                self.free.remove(place)
            }
        };
        Some(self.field(column))
    }

    /// Offers, with a note on a guess, to give the part to no column.
    pub fn tell(&mut self, part: Part, note: Note, otherwise: &str) {
        if !self.is_said(part) {
            self.notes.push(note.or(otherwise, Setting::Part(part, None)));
        }
    }
}

/// A warning for values that never turn back.
fn one_way(variable: &Variable) -> Option<Note> {
    let is_monotone = |chain: &Vec<f64>| {
        let moves = chain.windows(2).filter(|pair| pair[0] != pair[1]);
        (chain.is_sorted() || chain.iter().rev().is_sorted()) && moves.count() >= 10
    };
    variable.chains.iter().all(is_monotone).then(|| {
        Note::warning(format!(
            "“{}” only ever moves one way, which draws do not. It may be a clock, or the rows may be sorted, or an optimiser’s path.",
            variable.name
        ))
    })
}
