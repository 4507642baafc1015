//! A stop's predictions. Each list of boxes is one question.

use super::{lesson::Stop, markup, work::Answers};
use pulldown_cmark::{Event, Tag, TagEnd};
use std::ops::Range;

pub struct Question {
    /// The paragraph above the list.
    pub prompt: String,
    pub choices: Vec<Choice>,
}

pub struct Choice {
    /// From 1, through all of a stop's questions.
    pub number: usize,
    pub text: String,
    pub is_right: bool,
}

impl Question {
    /// A students' copy has none.
    pub fn has_answer(&self) -> bool {
        self.choices.iter().any(|choice| choice.is_right)
    }

    pub fn chosen(&self, answers: &Answers) -> Option<&Choice> {
        self.choices.iter().find(|choice| answers.predictions.contains(&choice.number))
    }
}

impl Stop<'_> {
    pub fn questions(&self) -> Vec<Question> {
        let mut count = 0;
        let question = |list: Range<usize>| {
            let (before, items) = (&self.body[..list.start], &self.body[list]);
            let prompt = match before.last() {
                Some(Event::End(TagEnd::Paragraph)) => {
                    before.rsplit(|event| *event == Event::Start(Tag::Paragraph)).next()
                }
                _ => None,
            };
            let mut choices = Vec::new();
            for item in items.split(|event| *event == Event::Start(Tag::Item)) {
                if let Some(is_right) = item.iter().find_map(tick) {
                    count += 1;
                    choices.push(Choice { number: count, text: markup::plain(item), is_right });
                }
            }
            Question { prompt: markup::plain(prompt.unwrap_or_default()), choices }
        };
        lists(&self.body).into_iter().map(question).collect()
    }
}

/// Whether a box is ticked, if the event is a box.
pub fn tick(event: &Event) -> Option<bool> {
    match event {
        Event::TaskListMarker(is_ticked) => Some(*is_ticked),
        _ => None,
    }
}

/// Where the outermost lists that hold boxes are.
pub fn lists(events: &[Event]) -> Vec<Range<usize>> {
    let (mut lists, mut starts) = (Vec::new(), Vec::new());
    for (place, event) in events.iter().enumerate() {
        match event {
            Event::Start(Tag::List(_)) => starts.push(place),
            Event::End(TagEnd::List(_)) => {
                lists.extend(starts.pop().filter(|_| starts.is_empty()).map(|start| start..place))
            }
            _ => {}
        }
    }
    lists.retain(|list| events[list.clone()].iter().any(|event| tick(event).is_some()));
    lists
}
