//! What a student has done, and the form in which the browser keeps it.

use serde::{Deserialize, Serialize};
use std::collections::{BTreeMap, BTreeSet};

/// Among a stop's predictions, it says that the student skipped the rest.
pub const SKIPPED: usize = 0;

/// By a stop's number. A stop that has been seen has an entry.
pub type Progress = BTreeMap<usize, Answers>;

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Work {
    pub name: String,
    /// By a lesson's key.
    pub lessons: BTreeMap<String, Progress>,
    /// The text of each lesson that came from a file, by its key.
    pub texts: BTreeMap<String, String>,
    /// The key of the one that was opened last.
    pub own: String,
    /// From a copy's key to that of the copy that replaced it. It is kept for the answers that apply only to it.
    pub replaced: BTreeMap<String, String>,
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Answers {
    /// The first choice made in each question. They count from 1, through the whole stop.
    pub predictions: BTreeSet<usize>,
    pub reasoning: String,
    /// By a task's number within its stop.
    pub tasks: BTreeMap<usize, Solution>,
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Solution {
    /// The first that solved it; empty until then.
    pub link: String,
    /// Whether "Show me" was pressed before that.
    pub was_shown: bool,
}

impl Answers {
    pub fn solved(&self, task: usize) -> Option<&Solution> {
        self.tasks.get(&task).filter(|solution| !solution.link.is_empty())
    }
}

impl Work {
    /// Of its stored and handed-in forms. Version 2 has replaced copies, or several predictions at a stop;
    /// other work is still written as version 1, which older releases read.
    pub fn version(&self) -> u64 {
        let mut answers = self.lessons.values().flat_map(Progress::values);
        1 + u64::from(
            !self.replaced.is_empty() || answers.any(|answers| answers.predictions.len() > 1),
        )
    }

    /// A lesson from a file goes by its text, so that another file cannot inherit its answers.
    pub fn key_of(text: &str) -> String {
        format!("{}-{:08x}", super::OWN, crc32fast::hash(text.as_bytes()))
    }

    pub fn open_own(&mut self, text: String) {
        self.own = Self::key_of(&text);
        self.texts.insert(self.own.clone(), text);
    }

    /// With the copies that it replaced.
    pub fn forget(&mut self, key: &str) {
        let replaced = self.replaced.extract_if(.., |old, new| old == key || new == key);
        for key in replaced.map(|(old, _)| old).chain([key.into()]) {
            self.texts.remove(&key);
            self.lessons.remove(&key);
        }
    }

    /// The text of the lesson that a link calls `id`, if it came from a file.
    pub fn text(&self, id: &str) -> Option<&String> {
        self.texts.get(self.key(id))
    }

    /// The key of the lesson that a link calls `id`.
    pub fn key<'a>(&'a self, id: &'a str) -> &'a str {
        if id == super::OWN { &self.own } else { id }
    }

    pub fn answers(&self, id: &str, stop: usize) -> Option<&Answers> {
        self.lessons.get(self.key(id))?.get(&stop)
    }

    pub fn answers_mut(&mut self, id: &str, stop: usize) -> &mut Answers {
        self.lessons.entry(self.key(id).into()).or_default().entry(stop).or_default()
    }

    /// As a link's query, with keys such as `gibbs.4.link.1`.
    pub fn write(&self) -> String {
        let mut query = form_urlencoded::Serializer::new(String::new());
        query.extend_pairs([
            ("v", &self.version().to_string()),
            ("name", &self.name),
            ("own", &self.own),
        ]);
        query.extend_pairs(self.texts.iter().map(|(key, text)| (format!("{key}.text"), text)));
        query.extend_pairs(self.replaced.iter().map(|(old, new)| (format!("{old}.replaced"), new)));
        for (key, stops) in &self.lessons {
            for (stop, Answers { predictions, reasoning, tasks }) in stops {
                let mut add = |field: &str, value: &str| {
                    query.append_pair(&format!("{key}.{stop}.{field}"), value);
                };
                add("reasoning", reasoning);
                predictions.iter().for_each(|choice| add("prediction", &choice.to_string()));
                for (task, Solution { link, was_shown }) in tasks {
                    add(&format!("link.{task}"), link);
                    add(&format!("shown.{task}"), if *was_shown { "1" } else { "0" });
                }
            }
        }
        query.finish()
    }

    /// `None` for another version, which must then be left alone. A damaged pair is passed over.
    pub fn parse(text: &str) -> Option<Self> {
        let (mut work, mut pairs) = (Self::default(), form_urlencoded::parse(text.as_bytes()));
        pairs.next().filter(|(key, value)| key == "v" && ["1", "2"].contains(&&**value))?;
        for (key, value) in pairs {
            work.set(&key, value.into());
        }
        Some(work)
    }

    fn set(&mut self, key: &str, value: String) -> Option<()> {
        match Vec::from_iter(key.split('.'))[..] {
            ["name"] => self.name = value,
            ["own"] => self.own = value,
            [lesson, "text"] => drop(self.texts.insert(lesson.into(), value)),
            [lesson, "replaced"] => drop(self.replaced.insert(lesson.into(), value)),
            [lesson, stop, ref field @ ..] => {
                let answers = self.answers_mut(lesson, stop.parse().ok()?);
                match *field {
                    ["reasoning"] => answers.reasoning = value,
                    ["prediction"] => answers.predictions.extend(value.parse::<usize>()),
                    ["link", task] => {
                        answers.tasks.entry(task.parse().ok()?).or_default().link = value
                    }
                    ["shown", task] => {
                        answers.tasks.entry(task.parse().ok()?).or_default().was_shown =
                            value == "1"
                    }
                    _ => {}
                }
            }
            _ => {}
        }
        Some(())
    }
}
