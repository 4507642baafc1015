//! A lesson as a title and a list of stops.

use super::math::Formulas;
use super::{catalogue, markup};
use crate::export::escaped;
use pulldown_cmark::{Event, HeadingLevel, Tag, TagEnd};

pub struct Lesson<'a> {
    pub id: &'a str,
    pub title: String,
    /// What comes between the title and the first stop.
    pub summary: Vec<Event<'a>>,
    pub stops: Vec<Stop<'a>>,
    pub formulas: Formulas,
}

pub struct Stop<'a> {
    pub title: String,
    /// The link of its workbench, from the `#` on.
    pub experiment: String,
    pub body: Vec<Event<'a>>,
}

/// What comes before the first heading of a level, and then each such heading with its part.
pub fn sections<'a>(
    events: Vec<Event<'a>>,
    level: HeadingLevel,
) -> (Vec<Event<'a>>, Vec<(String, Vec<Event<'a>>)>) {
    let (mut before, mut sections, mut events) =
        (Vec::new(), Vec::<(_, Vec<_>)>::new(), events.into_iter());
    while let Some(event) = events.next() {
        match (&event, sections.last_mut()) {
            (Event::Start(Tag::Heading { level: own, .. }), _) if *own == level => {
                let heading = Vec::from_iter(
                    events.by_ref().take_while(|own| *own != Event::End(TagEnd::Heading(level))),
                );
                sections.push((markup::plain(&heading), Vec::new()));
            }
            (_, Some((_, part))) => part.push(event),
            (_, None) => before.push(event),
        }
    }
    (before, sections)
}

impl<'a> Lesson<'a> {
    pub fn parse(id: &'a str, text: &'a str) -> Result<Self, String> {
        let events = markup::parse(text);
        let formulas = Formulas::of(&events);
        let (opening, parts) = sections(events, HeadingLevel::H2);
        let (title, summary) = sections(opening, HeadingLevel::H1)
            .1
            .into_iter()
            .next()
            .ok_or("a lesson begins with its title, as “# Title”")?;
        let mut stops: Vec<Stop> = Vec::new();
        for (title, mut body) in parts {
            let experiment =
                take_experiment(&mut body).or_else(|| Some(stops.last()?.experiment.clone()));
            let experiment = experiment.ok_or_else(|| {
                format!("the first stop, “{title}”, needs a Mixwell link on a line of its own")
            })?;
            stops.push(Stop { title, experiment, body });
        }
        if stops.is_empty() {
            return Err("a lesson needs at least one stop, headed “## Title”".into());
        }
        Ok(Self { id, title, summary, stops, formulas })
    }

    pub fn link(&self, stop: usize) -> String {
        format!("{}&lesson={}&stop={stop}", self.stops[stop - 1].experiment, self.id)
    }

    pub fn html(&self, number: usize) -> Result<String, String> {
        let count = self.stops.len();
        let stop = self
            .stops
            .get(number.wrapping_sub(1))
            .ok_or_else(|| format!("“{}” has no stop {number}. It has {count}.", self.title))?;
        let link = self.link(number);
        let (opening, parts) = sections(stop.body.clone(), HeadingLevel::H3);
        let part = |(heading, body): (String, Vec<Event>)| match (
            escaped(&heading),
            markup::html(body, &link, &self.formulas),
        ) {
            (heading, body) if heading.eq_ignore_ascii_case("why") => format!(
                "<details><summary>{heading}</summary><p class=\"if-right\">✓ You predicted it.</p>\
                 <p class=\"if-wrong\">✗ Not what you predicted. The answer is ticked above.</p>{body}</details>"
            ),
            (heading, body) => format!("<h2>{heading}</h2>{body}"),
        };
        let anchor = |rel: &str, link: &str, text: &str| {
            format!(
                "<a class=\"button\" rel=\"{rel}\" href=\"{}\">{}</a>",
                escaped(link),
                escaped(text)
            )
        };
        let (catalogue, catalogue_name) = catalogue::home(self.id);
        let back = (number > 1).then(|| anchor("prev", &self.link(number - 1), "‹ Previous stop"));
        let on = if number < count {
            anchor("next", &self.link(number + 1), "Next stop ›")
        } else {
            anchor("next", catalogue, "Finish")
        };
        Ok(format!(
            "<p class=\"hint\"><a href=\"{catalogue}\">{catalogue_name}</a> · {} · <span class=\"unbroken\">{number} of {count}</span></p><h1>{}</h1>{}{}<div class=\"row\">{}{on}</div>",
            escaped(&self.title),
            escaped(&stop.title),
            markup::html(opening, &link, &self.formulas),
            String::from_iter(parts.into_iter().map(part)),
            back.unwrap_or_default(),
        ))
    }
}

/// Removes the first paragraph that is only a link to an experiment, written out or pasted bare.
fn take_experiment(body: &mut Vec<Event>) -> Option<String> {
    let (place, link) = (0..body.len()).find_map(|start| {
        let (length, address) = match &body[start..] {
            [Event::Start(Tag::Paragraph), Event::Text(address), Event::End(_), ..]
                if !address.contains(' ') =>
            {
                (3, address)
            }
            [
                Event::Start(Tag::Paragraph),
                Event::Start(Tag::Link { dest_url, .. }),
                Event::Text(_),
                Event::End(_),
                Event::End(_),
                ..,
            ] => (5, dest_url),
            _ => return None,
        };
        Some((start..start + length, address.split_once("#/")?.1.to_owned()))
    })?;
    body.drain(place);
    Some(format!("#/{link}{}", if link.contains('?') { "" } else { "?v=1" }))
}
