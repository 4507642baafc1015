//! Chains that stand in columns of their own.

use super::labels::CHAINS;
use crate::{
    data::Variable,
    import::{Note, Setting, some_of, words::Words},
    math::{mean, variance},
    plot::axis::Span,
};

/// More numbered columns than this are a vector's.
const MOST_DOUBTED: usize = 16;
const COEFFICIENTS: Words = Words("beta, coef");
const SEPARATORS: [char; 8] = ['.', '_', '-', ' ', ':', '(', ')', '#'];

/// Joins columns into chains if the user or their names say so, and warns if they only may be.
pub fn join(
    variables: Vec<Variable>,
    said: Option<bool>,
    may_be_chains: bool,
    notes: &mut Vec<Note>,
) -> Vec<Variable> {
    let (by_word, by_number) = (sets(&variables, without_chain), sets(&variables, without_number));
    let sets = match (said, by_word, by_number) {
        (Some(false), ..) => return variables,
        (_, Some(sets), _) | (Some(true), _, Some(sets)) => sets,
        (Some(true), ..) => vec![(String::new(), (0..variables.len()).collect())],
        (None, None, sets) => {
            let is_alone = may_be_chains && variables[0].chains.len() == 1;
            if sets.is_some_and(|sets| {
                is_alone
                    && sets.iter().all(|(stem, columns)| {
                        !COEFFICIENTS.has(stem) && could_be_chains(&variables, columns)
                    })
            }) {
                let names = some_of(variables.iter().map(|variable| &variable.name));
                let text = format!(
                    "{names} are taken as different variables of one chain, not as chains side by side."
                );
                notes
                    .push(Note::warning(text).or("Take them as chains", Setting::SideBySide(true)));
            }
            return variables;
        }
    };
    let joined = |(name, columns): (String, Vec<usize>)| Variable {
        name: if ["", "V", "X", "x"].contains(&name.as_str()) { "draws".into() } else { name },
        chains: columns.iter().flat_map(|&column| variables[column].chains.clone()).collect(),
        weights: columns.iter().flat_map(|&column| variables[column].weights.clone()).collect(),
    };
    sets.into_iter().map(joined).collect()
}

/// The columns by the `stem` of their names, if each has one, and each stem has as many.
fn sets(
    variables: &[Variable],
    stem: fn(&str) -> Option<String>,
) -> Option<Vec<(String, Vec<usize>)>> {
    let mut stems = Vec::new();
    for (column, variable) in variables.iter().enumerate() {
        stems.push((stem(&variable.name)?, column));
    }
    stems.sort();
    let set = |same: &[(String, usize)]| {
        (same[0].0.clone(), Vec::from_iter(same.iter().map(|&(_, column)| column)))
    };
    let mut sets = Vec::from_iter(stems.chunk_by(|a, b| a.0 == b.0).map(set));
    sets.sort_by_key(|(_, columns)| columns[0]);
    sets.iter().all(|set| set.1.len() == sets[0].1.len() && set.1.len() > 1).then_some(sets)
}

/// "chain2.mu", "mu_run2" and "mu (Chain 2)" all give "mu".
fn without_chain(name: &str) -> Option<String> {
    let is_digit = |letter: char| letter.is_ascii_digit();
    if let Some((word, letter)) = name.split_once([' ', '_'])
        && CHAINS.has(word)
        && letter.len() == 1
    {
        return Some(String::new());
    }
    let mut starts = name
        .match_indices(is_digit)
        .map(|(start, _)| start)
        .filter(|&at| !name[..at].ends_with(is_digit));
    starts.find_map(|at| {
        let (before, after) =
            (name[..at].trim_end_matches(SEPARATORS), name[at..].trim_start_matches(is_digit));
        let stem = before.trim_end_matches(char::is_alphabetic);
        let word = &before[stem.len()..];
        (CHAINS.has(word) || word.eq_ignore_ascii_case("ch")).then(|| {
            format!("{}{}", stem.trim_end_matches(SEPARATORS), after.trim_start_matches(SEPARATORS))
        })
    })
}

/// "mu.2", "mu (2)", "X2.mu" and "mu" all give "mu". An index in square brackets stays.
fn without_number(name: &str) -> Option<String> {
    if let Some((number, stem)) = name.trim_start_matches('X').split_once('.')
        && number.parse::<u32>().is_ok()
    {
        return Some(stem.into());
    }
    let stem = name.trim_end_matches(')').trim_end_matches(|letter: char| letter.is_ascii_digit());
    Some(stem.trim_end_matches(SEPARATORS).into())
}

/// Chains may well disagree, but not by twenty sds, or tenfold in their spread.
fn could_be_chains(variables: &[Variable], columns: &[usize]) -> bool {
    let chains = || columns.iter().map(|&column| &variables[column].chains[0]);
    let (means, sds) = (
        Span::covering(chains().map(|chain| mean(chain))),
        Span::covering(chains().map(|chain| variance(chain).sqrt())),
    );
    columns.len() <= MOST_DOUBTED && means.width() < 20.0 * sds.high && sds.high < 10.0 * sds.low
}
