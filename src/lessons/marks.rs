//! A marked pile, as a table to read and as CSV. `docs/teaching.md` gives the columns.

use super::marking::{Pile, Row, Tally, Try};
use crate::export::summary::inert;
use serde::{Deserialize, Serialize};

const BRIEF_HEADER: [&str; 7] =
    ["File", "Name", "Lesson", "Predictions", "Tasks", "Reasoning", "Problems"];
const CSV_HEADER: &str = "file,name,lesson,predictions_right,predictions_made,predictions,\
    tasks_solved,tasks_shown,tasks,reasoning,problems,lesson_number,lesson_title\n";

#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub struct Marks {
    /// The first row is the header.
    pub brief: Vec<Vec<String>>,
    pub csv: String,
}

type Outcome = Result<(), String>;

impl Pile {
    /// `outcomes` has one for each attempt.
    pub fn marks(&self, outcomes: &[Outcome]) -> Marks {
        let header = BRIEF_HEADER.map(String::from).to_vec();
        Marks {
            brief: [header]
                .into_iter()
                .chain(self.rows.iter().map(|row| row.brief(outcomes)))
                .collect(),
            csv: CSV_HEADER.to_owned()
                + &String::from_iter(self.rows.iter().map(|row| row.csv(outcomes))),
        }
    }
}

impl Tally {
    /// The tasks that were solved unaided, and after "Show me".
    fn passed(&self, outcomes: &[Outcome]) -> [usize; 2] {
        let passes = self.tries.iter().filter(|tried| outcomes[tried.attempt].is_ok());
        [false, true]
            .map(|was_shown| passes.clone().filter(|tried| tried.was_shown == was_shown).count())
    }
}

fn on_one_line(text: &str) -> String {
    text.replace(char::is_control, " ")
}

impl Row {
    fn reasoning(&self) -> String {
        self.work.as_ref().map_or(String::new(), |tally| tally.reasoning.join(" | "))
    }

    fn all_problems(&self, outcomes: &[Outcome]) -> String {
        let failure = |Try { stop, attempt, .. }: &Try| {
            Some(format!("stop {stop}: {}", outcomes[*attempt].as_ref().err()?))
        };
        let failures = self.work.iter().flat_map(|tally| &tally.tries).filter_map(failure);
        Vec::from_iter(self.problems.iter().cloned().chain(failures)).join("; ")
    }

    fn brief(&self, outcomes: &[Outcome]) -> Vec<String> {
        let marks = self.work.as_ref().map(|tally @ Tally { right, made, asked, tasks, .. }| {
            let [solved, shown] = tally.passed(outcomes);
            let helped = if shown > 0 { format!(", and {shown} shown") } else { String::new() };
            let predictions =
                right.map_or(format!("{made} made"), |right| format!("{right} of {asked}"));
            [predictions, format!("{solved} of {tasks}{helped}")]
        });
        let [predictions, tasks] = marks.unwrap_or_default();
        let number = self.lesson.number.map_or(String::new(), |number| format!("{number}. "));
        let lesson = number + &self.lesson.title;
        let cells = [
            &self.file,
            &self.name,
            &lesson,
            &predictions,
            &tasks,
            &self.reasoning(),
            &self.all_problems(outcomes),
        ];
        cells.map(|cell| on_one_line(cell)).into()
    }

    /// What could not be marked is blank, and not 0.
    fn csv(&self, outcomes: &[Outcome]) -> String {
        let counts = self.work.as_ref().map(|tally| {
            let [solved, shown] = tally.passed(outcomes);
            [
                tally.right,
                Some(tally.made),
                Some(tally.asked),
                Some(solved),
                Some(shown),
                Some(tally.tasks),
            ]
        });
        let count = |count: Option<usize>| count.map_or(String::new(), |count| count.to_string());
        let text = |text: &str| inert(&on_one_line(text));
        let cells = [
            &[text(&self.file), text(&self.name), text(&self.lesson.id)][..],
            &counts.unwrap_or_default().map(count),
            &[
                text(&self.reasoning()),
                text(&self.all_problems(outcomes)),
                count(self.lesson.number),
                text(&self.lesson.title),
            ],
        ];
        cells.concat().join(",") + "\n"
    }
}
