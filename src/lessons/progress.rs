//! How far a student has come in a lesson, and the page at its end.

use super::{
    catalogue,
    course::SHORT_PATH,
    lesson::{Lesson, Stop},
    markup,
    stop::anchor,
    work::{Answers, SKIPPED, Work},
};
use crate::plot::words::escaped;

impl Lesson<'_> {
    /// The numbers of the stops that are still to be seen, predicted or solved.
    pub fn left(&self, work: &Work) -> Vec<usize> {
        let is_done = |stop: &Stop, answers: &Answers| {
            let has_predicted =
                stop.questions().iter().all(|question| question.chosen(answers).is_some());
            (has_predicted || answers.predictions.contains(&SKIPPED))
                && (1..=stop.tasks().len()).all(|task| answers.solved(task).is_some())
        };
        let is_left = |&number: &usize| {
            !work
                .answers(self.id, number)
                .is_some_and(|answers| is_done(&self.stops[number - 1], answers))
        };
        (1..=self.stops.len()).filter(is_left).collect()
    }
}

pub fn recap(lesson: &Lesson, work: &Work) -> String {
    let row = |(number, stop): (usize, &Stop)| {
        let answers = work.answers(lesson.id, number).cloned().unwrap_or_default();
        let predictions =
            stop.questions().into_iter().map(|question| match question.chosen(&answers) {
                None if answers.predictions.contains(&SKIPPED) => "skipped",
                None => "not made",
                Some(_) if !question.has_answer() => "made",
                Some(choice) if choice.is_right => "✓ right",
                Some(_) => "✗ wrong",
            });
        let prediction = Vec::from_iter(predictions).join(", ");
        let tasks = (1..=stop.tasks().len()).map(|task| match answers.solved(task) {
            None => "not done",
            Some(solution) if solution.was_shown => "shown",
            Some(_) => "✓ solved",
        });
        format!(
            "<tr><th scope=\"row\"><a href=\"{}\">{}</a></th><td>{prediction}</td><td>{}</td></tr>",
            escaped(&lesson.link(number)),
            escaped(&stop.title),
            Vec::from_iter(tasks).join(", ")
        )
    };
    let next =
        catalogue::lessons(catalogue::COURSE).skip_while(|other| other.id != lesson.id).nth(1);
    let short_cut = SHORT_PATH.iter().skip_while(|id| **id != lesson.id).nth(1);
    let short_cut = catalogue::lessons(catalogue::COURSE)
        .find(|other| {
            Some(&other.id) == short_cut && next.as_ref().is_some_and(|next| next.id != other.id)
        })
        .map(|other| {
            anchor("related", &other.link(1), &format!("★ Short path: {} ›", other.title))
        });
    let summary = if lesson.recap.is_empty() { &lesson.summary } else { &lesson.recap };
    let summary = markup::html(summary.clone(), &lesson.formulas);
    format!(
        "<h1>Recap: {}</h1><div class=\"recap\">{summary}<table><thead><tr><th>Stop</th><th>First prediction</th><th>Task</th></tr></thead><tbody>{}</tbody></table>\
         <div class=\"row\">{}{}{}</div></div>{}",
        escaped(&lesson.title),
        String::from_iter((1..).zip(&lesson.stops).map(row)),
        anchor("up", "#/lessons", "‹ Course"),
        next.map(|next| anchor("next", &next.link(1), &format!("Next lesson: {} ›", next.title)))
            .unwrap_or_default(),
        short_cut.unwrap_or_default(),
        catalogue::meanings_in(&summary),
    )
}
