//! A lesson from a user's file or link, and what it takes over from earlier copies of itself.

use super::{
    MOST_BYTES,
    lesson::Lesson,
    mistakes, students_copy,
    task::Attempt,
    work::{Progress, Work},
};
use serde::{Deserialize, Serialize};

#[derive(Debug, Serialize, Deserialize)]
pub struct Opened {
    pub key: String,
    text: String,
    /// Of its first stop.
    pub link: String,
    pub mistakes: Vec<String>,
    /// If it takes over the answers to another copy: those that no longer apply.
    pub lost: Option<Vec<String>>,
    progress: Progress,
    /// The keys of the copies that it replaces, and of those among them that hold answers which it has no place for.
    replaced: Vec<String>,
    still_needed: Vec<String>,
}

pub fn read(bytes: &[u8]) -> Result<String, String> {
    if bytes.len() > MOST_BYTES {
        return Err("a lesson takes up to 1 MB".into());
    }
    let (text, _) = crate::import::text::decode(bytes)?;
    match Lesson::parse(super::OWN, &text) {
        Ok(_) => Ok(text),
        Err(problem) => {
            Err(format!("{problem}. {}", mistakes::crowded_first_link(&text).unwrap_or_default()))
        }
    }
}

pub fn open(bytes: &[u8], work: &Work) -> Result<Opened, String> {
    let text = read(bytes)?;
    let key = Work::key_of(&text);
    let lesson = Lesson::parse(&key, &text)?;
    let is_current = |key: &str| work.texts.contains_key(key) && !work.replaced.contains_key(key);
    let mut copies =
        Vec::from_iter(work.own_lessons().filter(|old| old.id == key || lesson.is_copy_of(old)));
    // Each fills only the gaps that those before it have left.
    copies.sort_by_key(|old| (!is_current(old.id), old.id != key));
    let (mut progress, mut lost) = (Progress::new(), None::<Vec<String>>);
    let (mut replaced, mut still_needed) = (Vec::new(), Vec::new());
    for old in copies {
        // A lecturer who tries the students' link keeps the copy with the answers.
        let stays = old.id == key || (lesson.is_students_copy && !old.is_students_copy);
        if !stays {
            replaced.push(old.id.to_owned());
        }
        let Some(answered) = work.lessons.get(old.id) else { continue };
        let mut left = lesson.carry_over(&old, answered, &mut progress);
        left.extend(unsolve_changed_tasks(&lesson, &old, &mut progress));
        if !left.is_empty() {
            still_needed.push(old.id.to_owned());
        }
        if is_current(old.id) && !is_current(&key) {
            lost.get_or_insert_default().extend(left);
        }
    }
    let (link, mistakes) = (lesson.link(1), mistakes::of(&lesson, &text));
    Ok(Opened { key, text, link, mistakes, lost, progress, replaced, still_needed })
}

/// A solution stands only if it solves the task as that is now set.
fn unsolve_changed_tasks(lesson: &Lesson, old: &Lesson, progress: &mut Progress) -> Vec<String> {
    let (old_tasks, mut lost) =
        (Vec::from_iter(old.stops.iter().flat_map(|stop| stop.tasks())), Vec::new());
    for (number, stop) in (1..).zip(&lesson.stops) {
        let Some(answers) = progress.get_mut(&number) else { continue };
        for (place, task) in (1..).zip(stop.tasks()).filter(|(_, task)| !old_tasks.contains(task)) {
            let solved = answers.tasks.get_mut(&place).filter(|solution| !solution.link.is_empty());
            if let Some(solution) = solved
                && (Attempt { task, link: solution.link.clone() }).check().is_err()
            {
                solution.link.clear();
                lost.push(format!(
                    "at “{}”, the task has changed, and is to be solved again",
                    stop.title
                ));
            }
        }
    }
    lost
}

impl Work {
    pub fn take_in(&mut self, opened: &Opened) {
        self.replaced.remove(&opened.key);
        self.replaced.extend(opened.replaced.iter().map(|old| (old.clone(), opened.key.clone())));
        let spent = opened.replaced.iter().filter(|old| !opened.still_needed.contains(old));
        spent.for_each(|old| self.forget(old));
        self.open_own(opened.text.clone());
        if !opened.progress.is_empty() {
            self.lessons.insert(self.own.clone(), opened.progress.clone());
        }
    }

    pub(super) fn own_lessons(&self) -> impl Iterator<Item = Lesson<'_>> {
        self.texts.iter().filter_map(|(key, text)| Lesson::parse(key, text).ok())
    }
}

/// The students' copy of a lesson, and its link if it fits one.
#[derive(Clone, Serialize, Deserialize)]
pub struct Handout {
    pub title: String,
    pub text: String,
    pub link: Option<String>,
    /// What may give an answer away all the same.
    pub doubts: Vec<String>,
}

impl Handout {
    pub fn of(text: &str) -> Result<Self, String> {
        let (lesson, copy) = (Lesson::parse(super::OWN, text)?, students_copy::of(text));
        let handed_out = Lesson::parse(super::OWN, &copy)?;
        let gives_away = handed_out.stops.iter().any(|stop| {
            stop.questions().iter().any(|question| question.has_answer())
                || stop.tasks().iter().any(|task| !task.solution.is_empty())
        });
        if gives_away {
            return Err(
                "An answer or a solution is written in a way that cannot be taken out.".into()
            );
        }
        let doubts = mistakes::left_in_students_copy(text);
        Ok(Self { title: lesson.title, link: students_copy::link(&copy), text: copy, doubts })
    }
}
