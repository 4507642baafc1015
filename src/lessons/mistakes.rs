//! An author's mistakes that would otherwise be silent, each with its line.

use super::{
    catalogue,
    lesson::{Lesson, Stop, is_stage_link},
    markup::{self, Section},
    measure, question, students_copy,
};
use crate::{engine::choose, experiment::link::Page};
use pulldown_cmark::{Event, HeadingLevel, Tag};
use std::ops::Range;

const MOST_LISTED: usize = 12;
const PARTS: [&str; 5] = ["look", "predict", "try", "why", "in your words"];
const CROWDED: &str =
    "this link sets no stage, since it touches other text. Put a blank line above and below it";

struct Mistake {
    /// Its place in the text, in bytes.
    at: usize,
    what: String,
}

impl Mistake {
    fn words(&self, text: &str) -> String {
        format!(
            "Line {}: {}.",
            1 + text[..self.at].matches('\n').count(),
            self.what.trim_end_matches('.')
        )
    }
}

pub fn of(lesson: &Lesson, text: &str) -> Vec<String> {
    let (sections, events) = (markup::headed_sections(text), markup::located(text));
    let stop_sections = sections.iter().filter(|section| section.level == HeadingLevel::H2);
    let mut mistakes = Vec::from_iter(sections.iter().skip(1).filter_map(misnamed));
    mistakes.extend(broken_boxes(text, &events));
    for (stop, Section { span, .. }) in lesson.stops.iter().zip(stop_sections) {
        let events = within(&events, span, |(_, span)| span.start);
        mistakes.extend(in_stage(stop, text, span));
        mistakes.extend(events.iter().filter_map(|(event, span)| {
            let Event::Start(Tag::Link { dest_url, .. }) = event else { return None };
            Some(Mistake { at: span.start, what: check_link(stop, dest_url).err()? })
        }));
        if !students_copy::is_one(text) {
            mistakes.extend(in_questions(
                stop,
                events,
                within(&sections, span, |part| part.span.start),
            ));
        }
        if mistakes.len() > MOST_LISTED {
            break;
        }
    }
    mistakes.sort_by_key(|mistake| mistake.at);
    let more = (mistakes.len() > MOST_LISTED).then(|| "There are more.".into());
    mistakes.iter().take(MOST_LISTED).map(|mistake| mistake.words(text)).chain(more).collect()
}

/// The headings under which an answer may stand, and which the students' copy keeps.
pub fn left_in_students_copy(text: &str) -> Vec<String> {
    let (mut doubts, mut follows_why) = (Vec::new(), false);
    for section in markup::headed_sections(text).iter().skip(1) {
        let is_other_part =
            section.level == HeadingLevel::H3 && !PARTS.iter().any(|part| section.is_part(part));
        let is_asking_why =
            section.is_part("why") && students_copy::asks(&text[section.span.clone()]);
        if (follows_why && is_other_part) || is_asking_why || misnamed(section).is_some() {
            let what = format!("“{}” stays, with all that is under it", section.heading);
            doubts.push(Mistake { at: section.span.start, what }.words(text));
        }
        follows_why = section.level >= HeadingLevel::H3 && (follows_why || section.is_part("why"));
    }
    doubts.truncate(MOST_LISTED);
    doubts
}

/// A heading that is nearly one of those that do something.
fn misnamed(section: &Section) -> Option<Mistake> {
    let heading = section.heading.to_lowercase();
    let words = Vec::from_iter(
        heading.split(|letter: char| !letter.is_alphabetic()).filter(|word| !word.is_empty()),
    );
    let is_within_stop = section.level >= HeadingLevel::H3;
    let (meant, lack) = match words[..] {
        _ if section.is_recap() || PARTS.iter().any(|part| section.is_part(part)) => return None,
        ["why", ..] if is_within_stop || words.len() == 1 => {
            ("### Why", "is not folded away, and stays in the students’ copy")
        }
        ["recap"] => ("# Recap", "is no recap, and stays in the students’ copy"),
        ["in", "your", .., "words"] => ("### In your words", "has no box to write in"),
        _ => return None,
    };
    Some(Mistake {
        at: section.span.start,
        what: format!("this heading is not “{meant}”, so it {lack}"),
    })
}

/// Such as "- [] yes", which is text.
fn broken_boxes<'a>(
    text: &'a str,
    events: &'a [(Event, Range<usize>)],
) -> impl Iterator<Item = Mistake> + 'a {
    let item = |run: &[(Event, Range<usize>)]| {
        let [(Event::Start(Tag::Item), span), rest @ ..] = run else { return None };
        let (inside, after) = text[span.clone()]
            .split_once(' ')?
            .1
            .trim_start()
            .strip_prefix('[')?
            .split_once(']')?;
        let is_meant =
            ["", "x"].contains(&&*inside.trim().to_lowercase()) && !after.starts_with('(');
        let is_box = rest.iter().any(|(event, _)| question::tick(event).is_some());
        (is_meant && !is_box).then(|| Mistake {
            at: span.start,
            what: "this is no choice. Begin one with “- [ ] ” or “- [x] ”".into(),
        })
    };
    events.windows(3).filter_map(item)
}

/// For a text that cannot be read as a lesson.
pub fn crowded_first_link(text: &str) -> Option<String> {
    let sections = markup::headed_sections(text);
    let first = sections.iter().find(|section| section.level == HeadingLevel::H2)?;
    let at = stage_line(text, &first.span)?;
    Some(Mistake { at, what: CROWDED.into() }.words(text))
}

/// The things, of some in the text's order, that begin in a span.
fn within<'a, T>(all: &'a [T], span: &Range<usize>, start: impl Fn(&T) -> usize) -> &'a [T] {
    let [first, last] =
        [span.start, span.end].map(|end| all.partition_point(|thing| start(thing) < end));
    &all[first..last.max(first)]
}

/// Where the first line that is only a link to an experiment begins.
fn stage_line(text: &str, span: &Range<usize>) -> Option<usize> {
    let mut at = span.start;
    for line in text[span.clone()].split_inclusive('\n') {
        if is_stage_link(line) {
            return Some(at);
        }
        at += line.len();
    }
    None
}

fn in_stage(stop: &Stop, text: &str, span: &Range<usize>) -> Option<Mistake> {
    let at = stage_line(text, span)?;
    let what = match stop.has_own_stage {
        true => format!("in the stage’s link, {}", Page::from_link(&stop.experiment).1.first()?),
        false => CROWDED.into(),
    };
    Some(Mistake { at, what })
}

fn check_link(stop: &Stop, address: &str) -> Result<(), String> {
    let (kind, rest) = address.split_once(':').unwrap_or_default();
    let (goal, solution) = rest.split_once('?').unwrap_or((rest, ""));
    let solved = |solution: &str| Page::from_link(&markup::changed(&stop.experiment, solution));
    match kind {
        "term" => choose("term", rest, catalogue::terms(), |(id, ..)| id).map(drop),
        "live" => {
            let check_with = |solution: &str| {
                let link = markup::changed(&stop.experiment, solution);
                let (page, _) = Page::read_link(&link, &|_| None);
                measure::check(rest, &page.experiment, false)
            };
            // It may be of a sampler that the stop's task has the student add.
            let is_added = stop.tasks().iter().any(|task| check_with(&task.solution).is_ok());
            if is_added { Ok(()) } else { check_with("") }
        }
        "task" => {
            let ((page, problems), (_, of_stage)) = (solved(solution), solved(""));
            match problems.iter().find(|problem| !of_stage.contains(problem)) {
                Some(problem) => Err(format!("in the task’s solution, {problem}")),
                None => measure::check(goal, &page.experiment, true),
            }
        }
        _ => Ok(()),
    }
}

fn in_questions(stop: &Stop, events: &[(Event, Range<usize>)], parts: &[Section]) -> Vec<Mistake> {
    let (events, spans): (Vec<_>, Vec<_>) = events.iter().cloned().unzip();
    let starts =
        Vec::from_iter(question::lists(&events).into_iter().map(|list| spans[list.start].start));
    let mistake = |at: usize, what: &str| Mistake { at, what: what.into() };
    let unanswered =
        starts.iter().zip(stop.questions()).filter(|(_, question)| !question.has_answer());
    let mut mistakes = Vec::from_iter(
        unanswered.map(|(&at, _)| mistake(at, "no choice is marked as right, with [x]")),
    );
    let predict = parts.iter().find(|part| part.is_part("predict")).map(|part| part.span.start);
    match (starts.first(), predict) {
        (None, Some(at)) => mistakes.push(mistake(
            at,
            "this Predict has no choices. Write them as “- [ ] wrong” and “- [x] right”",
        )),
        (Some(&first), _) if !parts.iter().any(|part| part.is_part("why")) => {
            mistakes.push(mistake(
                predict.unwrap_or(first),
                "this Predict has no “### Why”, so the right choice is never ticked",
            ))
        }
        _ => {}
    }
    mistakes
}
