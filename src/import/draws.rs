//! Chains made by any program: plain columns, R's posterior layout, Stan CSV and CODA.

use super::{
    Dialect, File, Progress, counted,
    sheet::{Field, Sheet, simplified},
    some_of, text,
};
use crate::{data::Variable, experiment::MOST_CHAINS};
use serde::{Deserialize, Serialize};
use std::{
    collections::{BTreeMap, HashMap},
    ops::Range,
};

const COUNTERS: [&str; 8] = ["iteration", "iter", "draw", "sample", "step", "index", "it", "state"];

#[derive(Default, Serialize, Deserialize)]
pub struct Draws {
    pub variables: Vec<Variable>,
    pub notes: Vec<String>,
}

impl Draws {
    /// Each file adds its chains to the same variables.
    pub fn read(files: &[File], dialect: &Dialect, progress: Progress) -> Result<Self, String> {
        let index =
            files.iter().enumerate().find_map(|(place, file)| Some((place, coda_index(file)?)));
        let mut all = Self::default();
        for (place, file) in files.iter().enumerate() {
            let blame = |problem| format!("{}: {problem}", file.name);
            let progress = |share: f64| progress((place as f64 + share) / files.len() as f64);
            let read = || Sheet::read(&file.bytes, dialect, &progress);
            let own = match &index {
                Some((own, _)) if *own == place => continue,
                Some((_, index)) => read().and_then(|sheet| coda(&sheet, index)),
                None => read().and_then(tabular),
            };
            all.join(own.map_err(blame)?, &file.name).map_err(blame)?;
        }
        if all.variables.is_empty() {
            return Err("a CODA index needs its chain files. Give them together".into());
        }
        all.even_out()
    }

    fn join(&mut self, other: Self, source: &str) -> Result<(), String> {
        self.notes.extend(other.notes.iter().map(|note| format!("{source}: {note}")));
        if self.variables.is_empty() {
            self.variables = other.variables;
            return Ok(());
        }
        let mut others: HashMap<_, _> =
            other.variables.into_iter().map(|own| (own.name, own.chains)).collect();
        for Variable { name, chains } in &mut self.variables {
            chains.extend(
                others
                    .remove(name)
                    .ok_or_else(|| format!("it has no “{name}”, which the first file has"))?,
            );
        }
        others
            .keys()
            .min()
            .map_or(Ok(()), |name| Err(format!("it has “{name}”, which the first file has not")))
    }

    fn even_out(mut self) -> Result<Self, String> {
        let mut is_cut = false;
        for Variable { chains, .. } in &mut self.variables {
            let shortest = chains.iter().map(Vec::len).min().unwrap_or(0);
            is_cut |= chains.iter().any(|chain| chain.len() > shortest);
            chains.iter_mut().for_each(|chain| chain.truncate(shortest));
        }
        let (chains, count) = (&self.variables[0].chains, self.variables.len());
        if chains.len() > MOST_CHAINS {
            return Err(format!(
                "there are {}, and the limit is {MOST_CHAINS}",
                counted(chains.len(), "chain")
            ));
        }
        let shape = format!(
            "{}, in {} of {}.",
            counted(count, "variable"),
            counted(chains.len(), "chain"),
            counted(chains[0].len(), "draw")
        );
        self.notes.insert(0, shape);
        self.notes.extend(
            is_cut.then(|| "The chains differ in length, and are cut to the shortest.".into()),
        );
        Ok(self)
    }
}

/// Lines of "name first last", whose runs of rows follow on from row 1.
fn coda_index(file: &File) -> Option<Vec<(String, Range<usize>)>> {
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
        (first == end + 1 && last >= first && !name.is_empty() && !super::cell::is_number(&name))
            .then_some(())?;
        entries.push((super::excerpt(name.trim_matches('"')), end..last));
        end = last;
    }
    (!entries.is_empty()).then_some(entries)
}

fn coda(sheet: &Sheet, index: &[(String, Range<usize>)]) -> Result<Draws, String> {
    let [_, values] = &sheet.fields[..] else {
        return Err("a CODA chain has two columns: the iteration and the value".into());
    };
    values.fault.clone().map_or(Ok(()), Err)?;
    let needed = index.last().map_or(0, |(_, rows)| rows.end);
    if values.values.len() != needed || values.is_text() {
        return Err(format!(
            "the index describes {}, but this chain has {}",
            counted(needed, "row"),
            values.values.len()
        ));
    }
    let variable = |(name, rows): &(String, Range<usize>)| Variable {
        name: name.clone(),
        chains: vec![values.values[rows.clone()].to_vec()],
    };
    Ok(Draws { variables: index.iter().map(variable).collect(), notes: Vec::new() })
}

fn tabular(sheet: Sheet) -> Result<Draws, String> {
    let is_stan = sheet.fields.iter().any(|field| field.name == "lp__");
    let mut notes = sheet.notes[1..].to_vec();
    let warmup = if is_stan { stan_warmup(&sheet)? } else { 0 };
    notes.extend(
        (warmup > 0).then(|| format!("Dropped {} of saved warm-up.", counted(warmup, "draw"))),
    );
    let named = |name: &str| sheet.fields.iter().find(|field| simplified(&field.name) == name);
    let divergences = named("divergent")
        .map_or(0, |field| field.values[warmup..].iter().filter(|&&flag| flag == 1.0).count());
    notes.extend(
        (divergences > 0)
            .then(|| format!("Stan reports {}.", counted(divergences, "divergent transition"))),
    );

    let chain = named("chain");
    let mut rows_of: BTreeMap<u64, Vec<usize>> = BTreeMap::new();
    for row in warmup..sheet.rows.len() {
        let label = chain.map_or(0.0, |chain| chain.values[row]);
        if label.is_nan() {
            return Err(format!("row {} does not say which chain it is from", sheet.rows[row]));
        }
        rows_of.entry(label.to_bits()).or_default().push(row);
    }
    let is_counter = |field: &Field| {
        let rises = |rows: &Vec<usize>| {
            rows.iter().map(|&row| field.values[row]).is_sorted_by(|a, b| a < b && a.fract() == 0.0)
        };
        COUNTERS.contains(&simplified(&field.name).as_str())
            && (field.name.starts_with('.') || rows_of.values().all(rises))
    };
    let is_ours = |field: &&Field| {
        chain.is_some_and(|chain| std::ptr::eq(chain, *field))
            || is_counter(field)
            || (is_stan && field.name.ends_with("__") && field.name != "lp__")
    };
    let (texts, fields): (Vec<&Field>, Vec<_>) =
        sheet.fields.iter().filter(|field| !is_ours(field)).partition(|field| field.is_text());
    notes.extend((!texts.is_empty()).then(|| {
        format!("Left out, as text: {}.", some_of(texts.iter().map(|field| &field.name)))
    }));
    fields.iter().try_for_each(|field| field.fault.clone().map_or(Ok(()), Err))?;
    if fields.is_empty() || rows_of.len() > MOST_CHAINS {
        return Err(format!("it needs a column of draws, in up to {MOST_CHAINS} chains"));
    }
    if let (Some(_), Some(_)) = (named("value"), texts.first()) {
        return Err(
            "it seems to list one variable under another. Give each variable a column".into()
        );
    }

    let variable = |field: &&Field| Variable {
        name: if is_stan { bracketed(&field.name) } else { field.name.clone() },
        chains: rows_of
            .values()
            .map(|rows| rows.iter().map(|&row| field.values[row]).collect())
            .collect(),
    };
    let mut variables = Vec::from_iter(fields.iter().map(variable));
    let is_chain = |own: &Variable| {
        simplified(&own.name)
            .strip_prefix("chain")
            .is_some_and(|rest| rest.trim().parse::<u32>().is_ok())
    };
    if variables.iter().all(is_chain) {
        variables = vec![Variable {
            name: "draws".into(),
            chains: variables.into_iter().flat_map(|own| own.chains).collect(),
        }];
    }
    Ok(Draws { variables, notes })
}

/// The rows of warm-up that Stan saved: those before its remark on adaptation, or else as many
/// as its settings say.
fn stan_warmup(sheet: &Sheet) -> Result<usize, String> {
    let setting = |keys: &[&str]| {
        let mut pairs = sheet.comments.iter().filter_map(|(_, comment)| comment.split_once('='));
        pairs.find(|(key, _)| keys.contains(&key.trim()))?.1.split_whitespace().next()
    };
    let count = |keys: &[&str]| setting(keys)?.parse::<usize>().ok();
    let warmup = match sheet
        .comments
        .iter()
        .find(|(_, comment)| comment.starts_with("Adaptation terminated"))
    {
        Some((line, _)) => sheet.rows.partition_point(|row| row < line),
        None if matches!(setting(&["save_warmup"]), Some("1" | "true")) => {
            count(&["num_warmup", "warmup"])
                .unwrap_or(0)
                .div_ceil(count(&["thin"]).unwrap_or(1).max(1))
        }
        None => 0,
    };
    if warmup < sheet.rows.len() { Ok(warmup) } else { Err("it holds nothing but warm-up".into()) }
}

/// Stan's "theta.1.2" is "theta[1,2]".
fn bracketed(name: &str) -> String {
    match name.split_once('.') {
        Some((base, indices)) if indices.split('.').all(|index| index.parse::<u32>().is_ok()) => {
            format!("{base}[{}]", indices.replace('.', ","))
        }
        _ => name.into(),
    }
}
