//! A class's files, as a table of marks. The attempts are run between reading and tabulating.

use super::{OWN, catalogue, hand_in, lesson::Lesson, task::Attempt, work::Work};
use crate::{
    export::summary::inert,
    import::{File, text},
};
use serde::{Deserialize, Serialize};
use std::collections::HashMap;

const HEADER: [&str; 11] = [
    "file",
    "name",
    "lesson",
    "predictions_right",
    "predictions_made",
    "predictions",
    "tasks_solved",
    "tasks_shown",
    "tasks",
    "reasoning",
    "problems",
];

#[derive(Clone, Default, Serialize, Deserialize)]
pub struct Pile {
    /// Each is different, however many students made it.
    pub attempts: Vec<Attempt>,
    rows: Vec<Row>,
}

/// One student's work on one lesson, or a file that could not be read.
#[derive(Clone, Default, Serialize, Deserialize)]
struct Row {
    file: String,
    name: String,
    lesson: String,
    /// Right, made, and asked.
    predictions: [usize; 3],
    tasks: usize,
    /// For each attempt: its stop, its place in the pile, and whether it was shown.
    attempts: Vec<(usize, usize, bool)>,
    reasoning: Vec<String>,
    problems: Vec<String>,
}

/// The first row is the header.
#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub struct Marks {
    pub brief: Vec<Vec<String>>,
    pub csv: String,
}

impl Pile {
    /// A lesson file among them stands in for the students' copies that have its title.
    pub fn read(files: &[File]) -> Self {
        let is_lesson = |file: &&File| super::is_lesson_file(&file.name);
        let (mut pile, mut masters, mut places) = (Self::default(), HashMap::new(), HashMap::new());
        let ordered =
            files.iter().filter(is_lesson).chain(files.iter().filter(|own| !is_lesson(own)));
        for file in ordered {
            let read = if is_lesson(&file) {
                super::open(&file.bytes).and_then(|(text, _)| {
                    masters.insert(Lesson::parse(OWN, &text)?.title, text);
                    Ok(Vec::new())
                })
            } else {
                text::decode(&file.bytes)
                    .and_then(|own| hand_in::parse(&own.0))
                    .map(|work| pile.rows_of(&work, &masters, &mut places))
            };
            let rows = read
                .unwrap_or_else(|problem| vec![Row { problems: vec![problem], ..Row::default() }]);
            pile.rows.extend(rows.into_iter().map(|row| Row { file: file.name.clone(), ..row }));
        }
        pile
    }

    fn rows_of(
        &mut self,
        work: &Work,
        masters: &HashMap<String, String>,
        places: &mut HashMap<Attempt, usize>,
    ) -> Vec<Row> {
        let blank =
            |lesson: &str| Row { name: work.name.clone(), lesson: lesson.into(), ..Row::default() };
        let mut rows = Vec::new();
        for key in work.lessons.keys() {
            let found = match work.texts.get(key) {
                Some(text) => {
                    Lesson::parse(OWN, text).and_then(|copy| match masters.get(&copy.title) {
                        Some(master) => Ok((copy.title, Lesson::parse(OWN, master)?)),
                        None => Ok((format!("{} ({key})", copy.title), copy)),
                    })
                }
                None => catalogue::text(key)
                    .and_then(|text| Ok((key.clone(), Lesson::parse(key, text)?))),
            };
            let (title, lesson) = match found {
                Ok(found) => found,
                Err(problem) => {
                    rows.push(Row { problems: vec![problem], ..blank(key) });
                    continue;
                }
            };
            let mut row = blank(&title);
            for (number, stop) in (1..).zip(&lesson.stops) {
                let (answers, choices) =
                    (work.answers(key, number).cloned().unwrap_or_default(), stop.choices());
                let chosen =
                    answers.prediction.and_then(|choice| choices.get(choice.checked_sub(1)?));
                let counts = [chosen == Some(&true), chosen.is_some(), !choices.is_empty()];
                row.predictions
                    .iter_mut()
                    .zip(counts)
                    .for_each(|(sum, one)| *sum += usize::from(one));
                row.reasoning.extend(
                    (!answers.reasoning.is_empty())
                        .then(|| format!("{number}: {}", answers.reasoning)),
                );
                for (index, task) in (1..).zip(stop.tasks()) {
                    row.tasks += 1;
                    let Some(solution) =
                        answers.tasks.get(&index).filter(|own| !own.link.is_empty())
                    else {
                        continue;
                    };
                    let place = *places
                        .entry(Attempt { task, link: solution.link.clone() })
                        .or_insert_with_key(|attempt| {
                            self.attempts.push(attempt.clone());
                            self.attempts.len() - 1
                        });
                    row.attempts.push((number, place, solution.was_shown));
                }
            }
            rows.push(row);
        }
        if rows.is_empty() {
            vec![Row { problems: vec!["it holds no work".into()], ..blank("") }]
        } else {
            rows
        }
    }

    /// `outcomes` has one for each attempt.
    pub fn marks(&self, outcomes: &[Result<(), String>]) -> Marks {
        let mut brief = vec![
            ["File", "Name", "Lesson", "Predictions", "Tasks", "Reasoning", "Problems"]
                .map(String::from)
                .to_vec(),
        ];
        let mut csv = HEADER.join(",") + "\n";
        for row in &self.rows {
            let passed = |was_shown| {
                row.attempts
                    .iter()
                    .filter(|own| outcomes[own.1].is_ok() && own.2 == was_shown)
                    .count()
            };
            let ([right, made, asked], [solved, shown]) =
                (row.predictions, [false, true].map(passed));
            let failures = row.attempts.iter().filter_map(|(stop, place, _)| {
                Some(format!("stop {stop}: {}", outcomes[*place].as_ref().err()?))
            });
            let problems = Vec::from_iter(row.problems.iter().cloned().chain(failures)).join("; ");
            let [file, name, lesson, reasoning, problems] =
                [&row.file, &row.name, &row.lesson, &row.reasoning.join(" | "), &problems]
                    .map(|text| text.replace(char::is_control, " "));
            // A file that could not be read has no marks, rather than marks of 0.
            let marked = |text: String| if row.problems.is_empty() { text } else { String::new() };
            let counts = [right, made, asked, solved, shown, row.tasks]
                .map(|count| marked(count.to_string()));
            let [a, b, c, d, e] =
                [&file, &name, &lesson, &reasoning, &problems].map(|text| inert(text));
            csv += &format!("{a},{b},{c},{},{d},{e}\n", counts.join(","));
            let helped = if shown > 0 { format!(", and {shown} shown") } else { String::new() };
            brief.push(vec![
                file,
                name,
                lesson,
                marked(format!("{right} of {asked}")),
                marked(format!("{solved} of {}{helped}", row.tasks)),
                reasoning,
                problems,
            ]);
        }
        Marks { brief, csv }
    }
}
