//! Holds what the labs and the gallery say in words to the engine, by `comparisons.txt`.

use crate::{
    labs::LABS,
    lessons::{catalogue, markup},
    tests::measured::{open, value},
};
use rayon::prelude::*;
use std::{collections::HashMap, fs, path::Path};

/// Each heading, with the lines under it.
fn sections() -> HashMap<&'static str, Vec<&'static str>> {
    let lines = include_str!("comparisons.txt")
        .lines()
        .filter(|line| !line.is_empty() && !line.starts_with('#'));
    let lines = Vec::from_iter(lines);
    let sections = lines.chunk_by(|_, next| next.starts_with(' '));
    sections
        .map(|section| (section[0], section[1..].iter().map(|line| line.trim()).collect()))
        .collect()
}

/// The heading and the link of every lab's opening, example and gallery entry.
fn texts() -> Vec<(String, String)> {
    let mut texts = Vec::new();
    for lab in LABS.iter() {
        texts.push((lab.id.to_string(), format!("#/{}?{}", lab.id, lab.opening)));
        texts.extend(lab.examples.iter().map(|example| {
            (format!("{}: {}", lab.id, example.name), format!("#/{}?{}", lab.id, example.query))
        }));
    }
    for paper in catalogue::lessons(catalogue::GALLERY) {
        let unchecked =
            paper.stops.iter().filter(|stop| !format!("{:?}", stop.body).contains("check:"));
        texts.extend(
            unchecked
                .map(|stop| (format!("{}: {}", paper.id, stop.title), stop.experiment.clone())),
        );
    }
    texts
}

fn has_test(path: &Path, name: &str) -> bool {
    match fs::read_dir(path) {
        Ok(mut entries) => entries.any(|entry| has_test(&entry.unwrap().path(), name)),
        Err(_) => fs::read_to_string(path).is_ok_and(|text| text.contains(&format!("fn {name}("))),
    }
}

fn faults(link: &str, lines: &[&str]) -> Vec<String> {
    let mut opened = HashMap::new();
    let mut factor = |word: &str| {
        word.parse().unwrap_or_else(|_| {
            let (measure, query) = word.split_once('?').unwrap_or((word, ""));
            value(
                measure,
                opened
                    .entry(query.to_owned())
                    .or_insert_with(|| open(&markup::changed(link, query))),
            )
        })
    };
    let fault = |line: &&str| {
        if let Some(name) = line.strip_prefix("test ") {
            return (!["src", "tests/native"]
                .iter()
                .any(|folder| has_test(Path::new(folder), name)))
            .then(|| format!("no {line}"));
        }
        let sides = Vec::from_iter(
            line.split(" < ").map(|side| side.split(' ').map(&mut factor).product::<f64>()),
        );
        (sides.len() < 2 || !sides.is_sorted_by(|a, b| a < b))
            .then(|| format!("{line} is {sides:.3?}"))
    };
    lines.iter().filter_map(fault).collect()
}

#[test]
fn every_lab_example_and_gallery_entry_says_what_is_so() {
    let (sections, texts) = (sections(), texts());
    let of_text = |(heading, link): &(String, String)| {
        let found = sections
            .get(heading.as_str())
            .map_or(vec!["nothing checks it".into()], |lines| faults(link, lines));
        Vec::from_iter(found.into_iter().map(|fault| format!("{heading}: {fault}")))
    };
    let mut faults: Vec<String> = texts.par_iter().flat_map(of_text).collect();
    faults.extend(
        sections
            .keys()
            .filter(|&heading| texts.iter().all(|text| text.0 != *heading))
            .map(|heading| format!("{heading}: no such text")),
    );
    assert!(faults.is_empty(), "\n{}", faults.join("\n"));
}
