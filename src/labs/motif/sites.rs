//! The most likely sites, beside the footprints and Liu's Table 3.

use super::model::{MOST_RECORDED, Motif};
use crate::{
    engine::{
        Model, Refusal,
        analysis::{Analysis, Findings, Inputs, Panel, Prompt, Reads, SamplerDraws},
    },
    plot::number::fixed,
};

const PROMPT: Prompt = Prompt {
    headline: "Where does each sequence hold the motif?",
    invitation: "The likeliest sites stand beside the known ones, and Liu’s.",
};

pub static ANALYSIS: Analysis =
    Analysis::new("sites", "Likely sites", PROMPT, Reads::EveryQuantity, show);

/// The rows of one of the two small files, which hold no quotes, that are about a sequence.
fn rows_about<'a>(csv: &'a str, name: &'a str) -> impl Iterator<Item = Vec<&'a str>> {
    csv.lines().map(|line| Vec::from_iter(line.split(','))).filter(move |cells| cells[0] == name)
}

/// Counted from 1.
pub fn footprints(names: &[String]) -> Vec<Vec<usize>> {
    let starts = |name: &String| {
        rows_about(include_str!("../../../data/crp-sites.csv"), name)
            .filter_map(|cells| cells[1].parse().ok())
            .collect()
    };
    names.iter().map(starts).collect()
}

/// The starts of a site from the commonest down, each with its share of the draws.
fn likeliest(sampler: &SamplerDraws, sequence: usize) -> Vec<(usize, f64)> {
    let mut draws = sampler.pooled(&format!("site[{}]", sequence + 1));
    draws.sort_by(f64::total_cmp);
    let mut starts = Vec::from_iter(
        draws
            .chunk_by(|a, b| a == b)
            .map(|equal| (equal[0] as usize, equal.len() as f64 / draws.len() as f64)),
    );
    starts.sort_by(|a, b| b.1.total_cmp(&a.1));

    starts
}

fn show(inputs: &Inputs) -> Result<Findings, Refusal> {
    let model = Motif::new(&inputs.setup())?;
    let mut header = vec!["Sequence"];
    header.extend(inputs.samplers.iter().map(|sampler| sampler.name.as_str()));
    header
        .extend(model.footprints.iter().flat_map(|_| ["Footprints", "Paper: Gibbs", "Paper: EM"]));
    let (mut rows, mut hits) = (Vec::new(), vec![0; inputs.samplers.len()]);
    let mut shifted = hits.clone();
    for (sequence, name) in model.sequences.names.iter().enumerate().take(MOST_RECORDED) {
        let (mut row, footprints) =
            (vec![name.clone()], model.footprints.as_ref().map(|all| &all[sequence]));
        for ((sampler, hits), shifted) in inputs.samplers.iter().zip(&mut hits).zip(&mut shifted) {
            let starts = likeliest(sampler, sequence);
            *hits += usize::from(
                footprints
                    .zip(starts.first())
                    .is_some_and(|(known, first)| known.contains(&first.0)),
            );
            let is_beside = |start: &&(usize, f64)| start.0.abs_diff(starts[0].0) <= 1;
            let elsewhere = starts.iter().find(|start| !is_beside(start));
            let second = starts.get(1).filter(|start| is_beside(start) && start.1 >= 0.005);
            *shifted += usize::from(second.is_some());
            let cell = |&(start, share): &(usize, f64)| match share {
                ..0.005 => format!("{start} (<1\u{a0}%)"),
                _ => format!("{start} ({}\u{a0}%)", fixed(100.0 * share, 0)),
            };
            row.push(
                Vec::from_iter(starts.first().into_iter().chain(second).chain(elsewhere).map(cell))
                    .join(", "),
            );
        }
        if let Some(footprints) = footprints {
            row.push(Vec::from_iter(footprints.iter().map(usize::to_string)).join(", "));
            for cells in rows_about(include_str!("../../../data/crp-published-fits.csv"), name) {
                row.extend([3, 1].map(|first| {
                    cells[first..first + 2].join(" ").replace(" NA", "").replace(' ', ", ")
                }));
            }
        }
        rows.push(row);
    }
    let mut note = format!(
        "Each sampler’s commonest start, its runner-up if that is one base away, and the commonest further off. The best alignment found has log posterior {}.",
        fixed(model.sequences.log_score(model.best()), 1)
    );
    if model.footprints.is_some() {
        let listed = |counts: Vec<usize>| {
            let named = inputs
                .samplers
                .iter()
                .zip(counts)
                .map(|(sampler, count)| format!("{} {count}", sampler.name));
            Vec::from_iter(named).join("; ")
        };
        note += &format!(
            " First choices on a footprint: {}. Runners-up that are only the first shifted by one, as when the whole alignment slides: {}. The paper’s columns are for a width of 22.",
            listed(hits),
            listed(shifted)
        );
    }
    Ok(vec![Panel::table("Most likely sites", &header, rows).noted(note)].into())
}
