//! A lesson as a title and a list of stops.

use super::{markup, math::Formulas, students_copy, task::Task};
use pulldown_cmark::{Event, HeadingLevel, Tag, TagEnd};

#[derive(Clone)]
pub struct Lesson<'a> {
    pub id: &'a str,
    pub title: String,
    /// What comes between the title and the first stop.
    pub summary: Vec<Event<'a>>,
    pub stops: Vec<Stop<'a>>,
    /// What comes under a last heading “# Recap”.
    pub recap: Vec<Event<'a>>,
    pub formulas: Formulas,
    pub is_students_copy: bool,
}

#[derive(Clone, Default)]
pub struct Stop<'a> {
    pub title: String,
    /// The link of its workbench, from the `#` on.
    pub experiment: String,
    /// If not, it keeps the last stop's.
    pub has_own_stage: bool,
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
                    events
                        .by_ref()
                        .take_while(|event| *event != Event::End(TagEnd::Heading(level))),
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
        let mut events = markup::parse(text);
        let formulas = Formulas::of(&events);
        let recap = take_recap(&mut events);
        let (opening, parts) = sections(events, HeadingLevel::H2);
        let (title, summary) = sections(opening, HeadingLevel::H1)
            .1
            .into_iter()
            .next()
            .ok_or("a lesson begins with its title, as “# Title”")?;
        let mut stops: Vec<Stop> = Vec::new();
        for (title, mut body) in parts {
            let experiment = take_experiment(&mut body);
            let has_own_stage = experiment.is_some();
            let experiment = experiment.or_else(|| Some(stops.last()?.experiment.clone()));
            let experiment = experiment.ok_or_else(|| {
                format!("the first stop, “{title}”, needs a Mixwell link on a line of its own")
            })?;
            stops.push(Stop { title, experiment, has_own_stage, body });
        }
        if stops.is_empty() {
            return Err("a lesson needs at least one stop, headed “## Title”".into());
        }
        Ok(Self {
            id,
            title,
            summary,
            stops,
            recap,
            formulas,
            is_students_copy: students_copy::is_one(text),
        })
    }

    pub fn link(&self, stop: usize) -> String {
        format!("{}&lesson={}&stop={stop}", self.stops[stop - 1].experiment, self.id)
    }
}

impl Stop<'_> {
    pub fn tasks(&self) -> Vec<Task> {
        let task = |event: &Event| {
            let Event::Start(Tag::Link { dest_url, .. }) = event else { return None };
            let task = dest_url.strip_prefix("task:")?;
            let (goal, solution) = task.split_once('?').unwrap_or((task, ""));
            Some(Task {
                stop: self.experiment.clone(),
                goal: goal.into(),
                solution: solution.into(),
            })
        };
        self.body.iter().filter_map(task).collect()
    }
}

fn take_recap<'a>(events: &mut Vec<Event<'a>>) -> Vec<Event<'a>> {
    let is_heading = |pair: &[Event]| matches!(pair, [Event::Start(Tag::Heading { level: HeadingLevel::H1, .. }), Event::Text(text)] if **text == *"Recap");
    let place = events.windows(2).rposition(is_heading).filter(|&place| place > 0);
    place.map_or(Vec::new(), |place| events.drain(place..).skip(3).collect())
}

pub fn is_stage_link(line: &str) -> bool {
    line.contains("#/") && take_experiment(&mut markup::parse(line.trim())).is_some()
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
