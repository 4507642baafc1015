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
    text: String,
    /// Of its first stop.
    pub link: String,
    pub mistakes: Vec<String>,
    /// If it takes over the answers to another copy: those that no longer apply.
    pub lost: Option<Vec<String>>,
    progress: Progress,
    /// The keys of the copies that it replaces.
    replaced: Vec<String>,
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
    let mut progress = work.lessons.get(&key).cloned().unwrap_or_default();
    let (mut lost, mut replaced) = (None::<Vec<String>>, Vec::new());
    for old in work.own_lessons().filter(|old| old.id != key && lesson.is_copy_of(old)) {
        // A lecturer who tries the students' link keeps the copy with the answers.
        let stays = lesson.is_students_copy && !old.is_students_copy;
        if stays && work.texts.contains_key(&key) {
            continue;
        }
        replaced.extend((!stays).then(|| old.id.to_owned()));
        if let Some(answered) = work.lessons.get(old.id) {
            let lost = lost.get_or_insert_default();
            lost.extend(lesson.carry_over(&old, answered, &mut progress));
            lost.extend(unsolve_changed_tasks(&lesson, &old, &mut progress));
        }
    }
    let (link, mistakes) = (lesson.link(1), mistakes::of(&lesson, &text));
    Ok(Opened { text, link, mistakes, lost, progress, replaced })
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
        opened.replaced.iter().for_each(|key| self.forget(key));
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
        Ok(Self { title: lesson.title, link: students_copy::link(&copy), text: copy })
    }
}
