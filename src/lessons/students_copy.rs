//! A lesson less its answers, as a file or a link. `docs/lessons.md` gives both formats.

use super::{MOST_BYTES, markup, question};
use crate::experiment::link;
use base64::{Engine, engine::general_purpose::URL_SAFE_NO_PAD};
use flate2::{
    Compression,
    read::{ZlibDecoder, ZlibEncoder},
};
use pulldown_cmark::{Event, HeadingLevel, LinkType, Tag};
use std::{io::Read, ops::Range};

const STAMP: &str = "---\nmixwell-students-copy: 1\n---\n\n";
/// The route of a link that holds a lesson.
pub const ROUTE: &str = "lesson";
/// Mail and course pages cut longer links.
const LONGEST_LINK: usize = 8_000;

pub fn is_one(text: &str) -> bool {
    text.lines().take(2).any(|line| line.starts_with("mixwell-students-copy:"))
}

/// The text with its ticks cleared, and without Why, the recap, comments, and the tasks' solutions.
pub fn of(text: &str) -> String {
    let text = &text.replace("\r\n", "\n");
    let (events, mut edits) = (markup::located(text), answering_sections(text));
    for (event, span) in &events {
        match event {
            Event::Start(Tag::HtmlBlock) | Event::InlineHtml(_)
                if text[span.clone()].starts_with("<!--") =>
            {
                edits.push((span.clone(), String::new()))
            }
            Event::TaskListMarker(true) => edits.push((span.clone(), "[ ]".into())),
            Event::Start(Tag::Link { dest_url, link_type, .. })
                if dest_url.starts_with("task:") =>
            {
                edits.push((span.clone(), unsolved(&text[span.clone()], *link_type, dest_url)))
            }
            _ => {}
        }
    }
    // A link's definition may stand in a section that goes, or hold a solution.
    let mut definitions = String::new();
    for (address, span) in markup::link_definitions(text) {
        if !address.starts_with("task:") {
            definitions += &format!("\n{}\n", &text[span.clone()]);
        }
        edits.push((span, String::new()));
    }
    edits.sort_by_key(|(span, _)| span.start);
    let (mut copy, mut done) = (STAMP.to_owned(), 0);
    for (span, new) in edits {
        if span.start >= done {
            copy.extend([&text[done..span.start], &new]);
            done = span.end;
        }
    }
    copy + &text[done..] + &definitions
}

/// A task's link, less what follows the `?`.
fn unsolved(link: &str, kind: LinkType, address: &str) -> String {
    let goal = address.split('?').next().unwrap_or_default();
    let words_end = match kind {
        LinkType::Autolink => return format!("<{goal}>"),
        LinkType::Inline => link.rfind("]("),
        LinkType::Reference | LinkType::Collapsed => link.rfind("]["),
        _ => None,
    };
    format!("{}](<{goal}>)", &link[..words_end.unwrap_or(link.len() - 1)])
}

/// Whether a passage holds a question or a task, which a student cannot do without.
pub fn asks(passage: &str) -> bool {
    markup::parse(passage).iter().any(|event| match event {
        Event::Start(Tag::Link { dest_url, .. }) => dest_url.starts_with("task:"),
        _ => question::tick(event).is_some(),
    })
}

/// What comes before the title, each Why that asks nothing, and the recap.
fn answering_sections(text: &str) -> Vec<(Range<usize>, String)> {
    let sections = markup::headed_sections(text);
    let start = sections
        .iter()
        .find(|section| section.level == HeadingLevel::H1)
        .map_or(0, |title| title.span.start);
    let recap = sections.iter().rfind(|section| section.is_recap() && section.span.start > start);
    let whys = sections
        .iter()
        .filter(|section| section.is_part("why") && !asks(&text[section.span.clone()]));
    let spans = whys
        .map(|why| why.span.clone())
        .chain(std::iter::once(0..start))
        .chain(recap.map(|recap| recap.span.start..text.len()));
    spans.map(|span| (span, String::new())).collect()
}

/// From the `#` on. `None` if it would be too long.
pub fn link(copy: &str) -> Option<String> {
    let mut packed = Vec::new();
    ZlibEncoder::new(copy.as_bytes(), Compression::best()).read_to_end(&mut packed).ok()?;
    let link = format!("#/{ROUTE}?v=1&text={}", URL_SAFE_NO_PAD.encode(packed));
    (link.len() <= LONGEST_LINK).then_some(link)
}

/// The bytes of a link's lesson, but no more than are needed to tell that it is too large.
pub fn unpack(address: &str) -> Result<Vec<u8>, String> {
    let (_, pairs) = link::split(address);
    let value =
        |wanted: &str| pairs.iter().find(|(key, _)| key == wanted).map_or("", |(_, value)| value);
    if !["", "1"].contains(&value("v")) {
        return Err(format!("it is of version “{}”, which needs a newer Mixwell", value("v")));
    }
    let damaged =
        || "it is damaged, or was cut short. Ask for it again, or for the file".to_owned();
    let (packed, mut bytes) =
        (URL_SAFE_NO_PAD.decode(value("text")).map_err(|_| damaged())?, Vec::new());
    let unpacked =
        ZlibDecoder::new(&packed[..]).take(MOST_BYTES as u64 + 1).read_to_end(&mut bytes);
    unpacked.ok().filter(|&length| length > 0).ok_or_else(damaged)?;
    Ok(bytes)
}
