//! A class's files, each as its answers to the lecturer's copy of each lesson. The attempts are then run, for `marks`.

use super::{
    OWN, catalogue, hand_in,
    lesson::Lesson,
    own, students_copy,
    task::Attempt,
    work::{Progress, Work},
};
use crate::import::{File, text};
use serde::{Deserialize, Serialize};
use std::collections::{BTreeSet, HashMap};

#[derive(Clone, Default, Serialize, Deserialize)]
pub struct Pile {
    /// Each is different, however many students made it.
    pub attempts: Vec<Attempt>,
    pub(super) rows: Vec<Row>,
}

/// One student's work on one lesson, or a file that could not be read.
#[derive(Clone, Default, Serialize, Deserialize)]
pub(super) struct Row {
    pub file: String,
    pub name: String,
    pub lesson: Heading,
    /// None if there was nothing to mark.
    pub work: Option<Tally>,
    pub problems: Vec<String>,
}

#[derive(Clone, Default, Serialize, Deserialize)]
pub(super) struct Heading {
    pub id: String,
    /// Its place in the course, from 1.
    pub number: Option<usize>,
    pub title: String,
    /// Its key, if it is a student's own copy of a file.
    copy: Option<String>,
}

#[derive(Clone, Default, Serialize, Deserialize)]
pub(super) struct Tally {
    /// None if the lesson holds no answers.
    pub right: Option<usize>,
    pub made: usize,
    pub asked: usize,
    pub tasks: usize,
    pub tries: Vec<Try>,
    pub reasoning: Vec<String>,
}

#[derive(Clone, Serialize, Deserialize)]
pub(super) struct Try {
    pub stop: usize,
    /// Its place in the pile.
    pub attempt: usize,
    pub was_shown: bool,
}

/// A lecturer's lesson file.
struct Master<'a> {
    file: &'a str,
    lesson: Lesson<'a>,
    /// It, and its students' copy, as [`evened`].
    texts: [String; 2],
}

impl Master<'_> {
    fn is_same_as(&self, text: &str) -> bool {
        self.texts.contains(&evened(text))
    }
}

/// A student's answers, gathered on the copy that they are marked against.
struct Script<'a> {
    lesson: Lesson<'a>,
    heading: Heading,
    progress: Progress,
    problems: Vec<String>,
}

struct Marker<'a> {
    masters: Vec<Master<'a>>,
    places: HashMap<Attempt, usize>,
    attempts: Vec<Attempt>,
}

impl Pile {
    /// A lesson file among them stands in for the students' copies of it, and a later one for an earlier.
    pub fn read(files: &[File]) -> Self {
        let (lessons, hand_ins): (Vec<_>, Vec<_>) =
            files.iter().partition(|file| super::is_lesson_file(&file.name));
        let unread = |file: &File, problem| Row {
            file: file.name.clone(),
            problems: vec![problem],
            ..Row::default()
        };
        let (mut rows, mut texts) = (Vec::new(), Vec::new());
        for file in lessons {
            match own::read(&file.bytes) {
                Ok(text) if students_copy::is_one(&text) => {
                    rows.push(unread(file, "it is a students’ copy, which holds no answers".into()))
                }
                Ok(text) => texts.push((&file.name, text)),
                Err(problem) => rows.push(unread(file, problem)),
            }
        }
        let masters = texts.iter().rev().filter_map(|(file, text)| {
            let texts = [evened(text), evened(&students_copy::of(text))];
            Some(Master { file, lesson: Lesson::parse(OWN, text).ok()?, texts })
        });
        let mut marker =
            Marker { masters: masters.collect(), places: HashMap::new(), attempts: Vec::new() };
        for file in hand_ins {
            match text::decode(&file.bytes).and_then(|(text, _)| hand_in::parse(&text)) {
                Ok(work) => rows.extend(marker.rows(&file.name, &work)),
                Err(problem) => rows.push(unread(file, problem)),
            }
        }
        point_out_differing_copies(&mut rows);
        rows.extend(unused(&marker.masters, &rows));
        Self { attempts: marker.attempts, rows }
    }
}

/// Saving a file on another system makes no other copy of it.
fn evened(text: &str) -> String {
    text.trim().replace("\r\n", "\n")
}

/// A row for each lesson file that the lecturer may think has been used.
fn unused(masters: &[Master], rows: &[Row]) -> Vec<Row> {
    let lacks_master = rows.iter().any(|row| row.lesson.copy.is_some());
    let row = |(place, Master { file, lesson, .. }): (usize, &Master)| {
        let problem = match masters[..place].iter().find(|later| later.lesson.is_copy_of(lesson)) {
            Some(later) => format!("it was not used, since {} is a later copy", later.file),
            None if lacks_master && rows.iter().all(|row| row.lesson.id != lesson.title) => {
                format!("it was not used, since no hand-in has its title, “{}”", lesson.title)
            }
            None => return None,
        };
        Some(Row { file: (*file).into(), problems: vec![problem], ..Row::default() })
    };
    masters.iter().enumerate().filter_map(row).collect()
}

fn point_out_differing_copies(rows: &mut [Row]) {
    let mut copies = HashMap::<String, BTreeSet<String>>::new();
    for Heading { title, copy, .. } in rows.iter().map(|row| &row.lesson) {
        copies.entry(title.clone()).or_default().extend(copy.clone());
    }
    for row in rows.iter_mut().filter(|row| row.lesson.copy.is_some()) {
        if let count @ 2.. = copies[&row.lesson.title].len() {
            row.problems.push(format!(
                "the class has {count} different copies of this lesson, and each is marked by its own. Add your lesson file"
            ));
        }
    }
}

impl Marker<'_> {
    /// In the course's order, and then by title.
    fn rows(&mut self, file: &str, work: &Work) -> Vec<Row> {
        let blank = Row { file: file.into(), name: work.name.clone(), ..Row::default() };
        let (mut scripts, mut rows) = (Vec::new(), Vec::new());
        // Each copy fills only the gaps that those before it have left, and the first names the row.
        let mut keys = Vec::from_iter(work.lessons.keys());
        keys.sort_by_cached_key(|&key| {
            let text = work.texts.get(key).map_or("", String::as_str);
            let is_the_lecturers = self.masters.iter().any(|master| master.is_same_as(text));
            (!is_the_lecturers, work.replaced.contains_key(key), students_copy::is_one(text))
        });
        for key in keys {
            if let Err(problem) = gather(&self.masters, work, key, &mut scripts) {
                let lesson = Heading { id: key.clone(), title: key.clone(), ..Heading::default() };
                rows.push(Row { lesson, problems: vec![problem], ..blank.clone() });
            }
        }
        for Script { lesson, heading, progress, mut problems } in scripts {
            let place_of = |attempt| {
                *self.places.entry(attempt).or_insert_with_key(|attempt| {
                    self.attempts.push(attempt.clone());
                    self.attempts.len() - 1
                })
            };
            let tally = tally(&lesson, &progress, place_of);
            if tally.right.is_none() {
                problems.push("its copy holds no answers. Add your lesson file".into());
            }
            rows.push(Row { lesson: heading, work: Some(tally), problems, ..blank.clone() });
        }
        rows.sort_by_key(|row| (row.lesson.number.unwrap_or(usize::MAX), row.lesson.title.clone()));
        if rows.is_empty() {
            rows.push(Row { problems: vec!["it holds no work".into()], ..blank });
        }
        rows
    }
}

/// Adds the answers under one `key` to the script of their lesson.
fn gather<'a>(
    masters: &[Master<'a>],
    work: &'a Work,
    key: &'a str,
    scripts: &mut Vec<Script<'a>>,
) -> Result<(), String> {
    let answered = &work.lessons[key];
    let Some(text) = work.texts.get(key) else {
        let lesson = Lesson::parse(key, catalogue::text(key)?)?;
        let number = catalogue::COURSE.iter().position(|(id, _)| *id == key).map(|place| place + 1);
        let heading = Heading { id: key.into(), number, title: lesson.title.clone(), copy: None };
        scripts.push(Script { lesson, heading, progress: answered.clone(), problems: Vec::new() });
        return Ok(());
    };
    let copy = Lesson::parse(OWN, text)?;
    let master = (masters.iter().find(|master| master.lesson.is_copy_of(&copy)))
        .or_else(|| masters.iter().find(|master| master.lesson.title == copy.title));
    let (lesson, id) = match master {
        Some(Master { lesson, .. }) => (lesson, lesson.title.clone()),
        None => (&copy, format!("{} ({key})", copy.title)),
    };
    let joined = scripts
        .iter()
        .position(|script| script.lesson.id == OWN && script.lesson.is_copy_of(lesson));
    let script = match joined {
        Some(place) => &mut scripts[place],
        None => {
            let heading = Heading {
                id,
                number: None,
                title: lesson.title.clone(),
                copy: master.is_none().then(|| key.into()),
            };
            scripts.push(Script {
                lesson: lesson.clone(),
                heading,
                progress: Progress::new(),
                problems: Vec::new(),
            });
            scripts.last_mut().expect("it has just been added")
        }
    };
    let lost = script.lesson.carry_over(&copy, answered, &mut script.progress);
    // The student was told of those when they opened the later copy.
    if work.replaced.contains_key(key) && joined.is_some() {
        return Ok(());
    }
    let difference = match master {
        Some(master) => {
            (!master.is_same_as(text)).then_some("its copy of the lesson differs from yours")
        }
        None => joined.map(|_| "it has work on two copies of the lesson"),
    };
    let remark = difference
        .map(|difference| format!("{difference}, so answers were matched by their words"));
    script.problems.extend(remark.filter(|remark| !script.problems.contains(remark)));
    script.problems.extend(lost);
    Ok(())
}

fn tally(
    lesson: &Lesson,
    progress: &Progress,
    mut place_of: impl FnMut(Attempt) -> usize,
) -> Tally {
    let (mut tally, mut right) = (Tally::default(), 0);
    for (number, stop) in (1..).zip(&lesson.stops) {
        let answers = progress.get(&number).cloned().unwrap_or_default();
        // A question with no right answer is a poll, and earns no mark.
        for question in stop
            .questions()
            .iter()
            .filter(|question| question.has_answer() || lesson.is_students_copy)
        {
            let chosen = question.chosen(&answers);
            right += usize::from(chosen.is_some_and(|choice| choice.is_right));
            tally.made += usize::from(chosen.is_some());
            tally.asked += 1;
        }
        if !answers.reasoning.is_empty() {
            tally.reasoning.push(format!("{number}: {}", answers.reasoning));
        }
        for (index, task) in (1..).zip(stop.tasks()) {
            tally.tasks += 1;
            if let Some(solution) = answers.solved(index) {
                let attempt = place_of(Attempt { task, link: solution.link.clone() });
                tally.tries.push(Try { stop: number, attempt, was_shown: solution.was_shown });
            }
        }
    }
    Tally { right: (!lesson.is_students_copy || tally.asked == 0).then_some(right), ..tally }
}
