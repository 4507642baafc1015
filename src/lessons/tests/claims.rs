//! Runs every stop of every text that ships, and holds its words to the engine.

use crate::{
    lessons::{catalogue, markup, measure},
    report::methods::METHODS,
    tests::measured::{numbers, open, panels, value},
};
use pulldown_cmark::{Event, Tag, TagEnd};
use rayon::prelude::*;

/// Each link's address and text.
fn links(events: &[Event]) -> Vec<(String, String)> {
    let link = |(start, event): (usize, &Event)| {
        let Event::Start(Tag::Link { dest_url, .. }) = event else { return None };
        let length = events[start..].iter().position(|event| *event == Event::End(TagEnd::Link))?;
        Some((dest_url.to_string(), markup::plain(&events[start..][..length])))
    };
    events.iter().enumerate().filter_map(link).collect()
}

fn is_course(link: &str) -> bool {
    catalogue::COURSE.iter().any(|(id, _)| link.contains(&format!("lesson={}&", id)))
}

fn faults(link: &str, body: &[Event]) -> Vec<String> {
    let opened = open(link);
    let mut faults = Vec::new();
    if let Some(panels) = panels(&opened.0, &opened.1) {
        let is_absent =
            |start: &&String| !panels.iter().any(|panel| panel.title.starts_with(*start));
        faults.extend(
            opened
                .0
                .view
                .framing
                .panels
                .iter()
                .filter(is_absent)
                .map(|start| format!("no panel {start}")),
        );
    }
    for (address, text) in links(body) {
        // Any other leads to a page.
        let Some((kind, rest)) = address.split_once(':') else { continue };
        let (wanted, query) = rest.split_once('?').unwrap_or((rest, ""));
        let changed = (!query.is_empty()).then(|| open(&markup::changed(link, query)));
        let there = changed.as_ref().unwrap_or(&opened);
        let read = |results| {
            measure::read(
                wanted,
                results,
                &[Some(crate::diagnostics::Measured { value: 1.0, error: 0.0 }); 8],
            )
        };
        let is_of_card =
            kind == "check" && !wanted.starts_with("cell/") && !wanted.starts_with("finding/");
        if is_of_card && is_course(link) && !opened.0.view.framing.shows("scores") {
            faults.push(format!("[{text}] quotes a score that the stop does not show"));
        }
        let fault = match kind {
            "term" => catalogue::terms()
                .iter()
                .all(|term| term.0 != wanted)
                .then(|| "is not in the glossary".into()),
            "live" => read(&opened.1).is_none().then(|| "has no value".into()),
            "task" => {
                let states = [&opened.1, &there.1].map(|results| read(results).unwrap());
                let is_offered = query.split('&').all(|pair| {
                    pair.starts_with("sampler=")
                        || opened.0.view.framing.shows(pair.split('=').next().unwrap())
                });
                (states[0].1 || !states[1].1 || !is_offered)
                    .then(|| format!("goes from {states:?}"))
            }
            _ => {
                let (found, decimals) =
                    (value(wanted, there), text.split_once('.').map_or(0, |parts| parts.1.len()));
                let is_right =
                    (found - numbers(&text)[0]).abs() <= 0.5001 * 0.1f64.powi(decimals as i32);
                (!is_right).then(|| format!("should read {found:.decimals$}"))
            }
        };
        faults.extend(fault.map(|fault| format!("[{text}]({address}) {fault}")));
    }
    faults
}

#[test]
fn every_stop_runs_its_numbers_are_true_and_its_task_can_be_done() {
    let lessons = Vec::from_iter(
        catalogue::lessons(catalogue::COURSE).chain(catalogue::lessons(catalogue::GALLERY)),
    );
    let stops = Vec::from_iter(lessons.iter().flat_map(|lesson| {
        (1..).zip(&lesson.stops).map(move |(number, stop)| (lesson, number, stop))
    }));
    let of_stop = |&(lesson, number, stop): &(
        &crate::lessons::Lesson,
        usize,
        &crate::lessons::lesson::Stop,
    )| {
        assert!(
            !lesson.html(number).unwrap().contains("class=\"problem\""),
            "a formula in {}",
            stop.title
        );
        Vec::from_iter(
            faults(&lesson.link(number), &stop.body)
                .iter()
                .map(|fault| format!("{} {number}: {fault}", lesson.id)),
        )
    };
    let faults: Vec<String> = stops.par_iter().flat_map(of_stop).collect();
    assert!(faults.is_empty(), "\n{}", faults.join("\n"));
}

/// Settings are written as formulas, so any other figure in the prose is a claim.
#[test]
fn the_course_states_no_figure_that_is_not_checked() {
    for lesson in catalogue::lessons(catalogue::COURSE) {
        assert!(lesson.stops.len() >= 4 && !lesson.recap.is_empty(), "{}", lesson.id);
        assert!(
            format!("{:?}", lesson.stops[0].body).contains("term:missing-data"),
            "{} must say what Ymis is",
            lesson.id
        );
        for stop in &lesson.stops {
            let is_prose = |pair: &&[Event]| {
                !matches!(pair[0], Event::Start(Tag::Link { .. }))
                    && matches!(pair[1], Event::Text(_))
            };
            let prose = Vec::from_iter(
                stop.body.windows(2).filter(is_prose).map(|pair| markup::plain(&pair[1..])),
            )
            .join(" ");
            assert_eq!(numbers(&prose.replace("Method 2", "")), [0.0; 0], "{}", stop.title);
            let ticks =
                stop.body.iter().filter(|event| **event == Event::TaskListMarker(true)).count();
            assert_eq!(ticks, usize::from(prose.contains("Predict")), "{}", stop.title);
        }
    }
}

#[test]
fn every_method_leads_to_the_glossary() {
    let terms = catalogue::terms();
    assert!(METHODS.iter().all(|method| terms.iter().any(|(id, ..)| id == method.term)));
}
