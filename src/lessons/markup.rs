//! Markdown as HTML. The only tags and addresses that come out are those made here.

use super::{math::Formulas, question};
use crate::plot::words::escaped;
use math_core::MathDisplay;
use pulldown_cmark::{Event, HeadingLevel, Options, Parser, Tag, TagEnd, TextMergeStream};
use std::ops::Range;

const REFERENCE: &str = r"\eqref{";

fn parser(text: &str) -> Parser<'_> {
    let options = Options::ENABLE_MATH
        | Options::ENABLE_TABLES
        | Options::ENABLE_TASKLISTS
        | Options::ENABLE_YAML_STYLE_METADATA_BLOCKS;
    Parser::new_ext(text, options)
}

pub fn parse(text: &str) -> Vec<Event<'_>> {
    let mut is_code = false;
    let events = TextMergeStream::new(parser(text)).flat_map(|event| {
        is_code = matches!(event, Event::Start(Tag::CodeBlock(_)))
            || (is_code && matches!(event, Event::Text(_)));
        match event {
            Event::Text(text) if !is_code && text.contains(REFERENCE) => with_references(&text),
            other => vec![other],
        }
    });
    events.collect()
}

/// Each event, with its bytes in the text.
pub fn located(text: &str) -> Vec<(Event<'_>, Range<usize>)> {
    parser(text).into_offset_iter().collect()
}

/// The address and the bytes of each line such as "[name]: address".
pub fn link_definitions(text: &str) -> Vec<(String, Range<usize>)> {
    let parser = parser(text);
    let definitions = parser.reference_definitions().iter();
    let mut found =
        Vec::from_iter(definitions.map(|(_, link)| (link.dest.to_string(), link.span.clone())));
    found.sort_by_key(|(_, span)| span.start);
    found
}

/// A heading and all that is under it.
pub struct Section {
    pub level: HeadingLevel,
    pub heading: String,
    pub span: Range<usize>,
}

impl Section {
    /// Whether it is this part of a stop.
    pub fn is_part(&self, name: &str) -> bool {
        self.level == HeadingLevel::H3 && self.heading.eq_ignore_ascii_case(name)
    }

    pub fn is_recap(&self) -> bool {
        self.level == HeadingLevel::H1 && self.heading == "Recap"
    }
}

pub fn headed_sections(text: &str) -> Vec<Section> {
    let (mut sections, mut open) = (Vec::<Section>::new(), Vec::<usize>::new());
    let mut events = located(text).into_iter();
    while let Some((event, span)) = events.next() {
        let Event::Start(Tag::Heading { level, .. }) = event else { continue };
        while let Some(ended) = open.pop_if(|place| sections[*place].level >= level) {
            sections[ended].span.end = span.start;
        }
        let words = events
            .by_ref()
            .map(|(event, _)| event)
            .take_while(|event| *event != Event::End(TagEnd::Heading(level)));
        open.push(sections.len());
        sections.push(Section {
            level,
            heading: plain(&Vec::from_iter(words)),
            span: span.start..text.len(),
        });
    }
    sections
}

/// As in LaTeX, a reference to an equation may stand in the text.
fn with_references(mut text: &str) -> Vec<Event<'static>> {
    let mut events = Vec::new();
    while let Some((before, (label, after))) =
        text.split_once(REFERENCE).and_then(|(before, rest)| Some((before, rest.split_once('}')?)))
    {
        events.extend([
            Event::Text(before.to_owned().into()),
            Event::InlineMath(format!("{REFERENCE}{label}}}").into()),
        ]);
        text = after;
    }
    events.push(Event::Text(text.to_owned().into()));
    events
}

pub fn plain(events: &[Event]) -> String {
    let text = |event: &Event| match event {
        Event::Text(text)
        | Event::Code(text)
        | Event::InlineMath(text)
        | Event::InlineHtml(text) => text.to_string(),
        Event::SoftBreak => " ".into(),
        _ => String::new(),
    };
    events.iter().map(text).collect()
}

pub fn html(events: Vec<Event>, formulas: &Formulas) -> String {
    html_of_part(events, formulas, "", 0)
}

/// `here` is the link of the stop that the text belongs to, and `part` its place in that stop.
pub fn html_of_part(events: Vec<Event>, formulas: &Formulas, here: &str, part: usize) -> String {
    let questions = question::lists(&events);
    let has_answer =
        |list: &Range<usize>| events[list.clone()].contains(&Event::TaskListMarker(true));
    let have_answers = Vec::from_iter(questions.iter().map(has_answer));
    let ours = |html: String| Event::InlineHtml(html.into());
    let (mut safe, mut link_ends, mut is_choice) = (Vec::new(), Vec::new(), false);
    for (place, event) in events.into_iter().enumerate() {
        if is_choice
            && matches!(
                event,
                Event::End(TagEnd::Item | TagEnd::Paragraph) | Event::Start(Tag::List(_))
            )
        {
            safe.push(ours("</span></label>".into()));
            is_choice = false;
        }
        safe.push(match event {
            Event::Html(text) | Event::InlineHtml(text) => Event::Text(text),
            // The word joiner keeps a comma or a full stop on the line of its formula.
            Event::InlineMath(latex) => ours(formulas.html(&latex, MathDisplay::Inline) + "\u{2060}"),
            Event::DisplayMath(latex) => ours(formulas.html(&latex, MathDisplay::Block)),
            // A picture would be a request to another site, so its description stands in.
            Event::Start(Tag::Image { .. }) | Event::End(TagEnd::Image) => continue,
            Event::Start(Tag::Link { dest_url, .. }) => {
                let [start, end] = link(&dest_url, here);
                link_ends.push(end);
                ours(start)
            }
            Event::End(TagEnd::Link) => ours(link_ends.pop().unwrap_or_default()),
            Event::TaskListMarker(is_right) => {
                is_choice = true;
                let list = questions.partition_point(|list| list.end < place);
                let class = match have_answers.get(list) {
                    Some(true) if is_right => "choice right",
                    Some(true) => "choice wrong",
                    _ => "choice",
                };
                ours(format!("<label class=\"{class}\"><input type=\"radio\" name=\"question-{part}-{list}\"><span>"))
            }
            other => other,
        });
    }
    let mut html = String::new();
    pulldown_cmark::html::push_html(&mut html, safe.into_iter());
    html
}

/// The tags to put around a link's text.
fn link(address: &str, here: &str) -> [String; 2] {
    let anchor = |address: &str, more: &str| {
        [format!("<a href=\"{}\"{more}>", escaped(address)), "</a>".into()]
    };
    match address.split_once(':').unwrap_or(("", address)) {
        ("term", id) => [
            format!("<button class=\"term\" popovertarget=\"meaning-{}\">", escaped(id)),
            "</button>".into(),
        ],
        ("check", _) => ["<b>".into(), "</b>".into()],
        ("live", measure) => [
            format!("<output aria-live=\"off\" data-measure=\"{}\">", escaped(measure)),
            "</output>".into(),
        ],
        ("task", task) => {
            let (goal, solution) = task.split_once('?').unwrap_or((task, ""));
            let [start, end] = anchor(&changed(here, solution), " data-act=\"show\"");
            let hint =
                if solution.is_empty() { String::new() } else { format!("{start}Show me{end}") };
            [
                "<span class=\"task\"><span>".into(),
                format!(
                    "</span><output data-measure=\"{}\" data-solution=\"{}\"></output>{hint}</span>",
                    escaped(goal),
                    escaped(solution)
                ),
            ]
        }
        _ if address.starts_with("#/") => anchor(address, ""),
        ("http" | "https", _) => anchor(address, " target=\"_blank\" rel=\"noopener noreferrer\""),
        _ => Default::default(),
    }
}

/// A link with some keys set. Samplers that are named take the place of the link's own.
pub fn changed(link: &str, query: &str) -> String {
    let (path, old) = link.split_once('?').unwrap_or((link, ""));
    let kept =
        old.split('&').filter(|pair| !(pair.starts_with("sampler=") && query.contains("sampler=")));
    format!("{path}?{}&{query}", Vec::from_iter(kept).join("&"))
}
