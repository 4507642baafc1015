//! The pages that show how far a student has come: the course, and the end of a lesson.

use super::{
    catalogue,
    lesson::{Lesson, Stop},
    markup,
    stop::anchor,
    work::{Answers, SKIPPED, Work},
};
use crate::plot::words::escaped;

impl Lesson<'_> {
    /// The numbers of the stops that are still to be seen, predicted or solved.
    fn left(&self, work: &Work) -> Vec<usize> {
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

pub fn course(work: &Work) -> String {
    let mut own =
        Vec::from_iter(work.own_lessons().filter(|lesson| !work.replaced.contains_key(lesson.id)));
    own.sort_by(|a, b| a.title.cmp(&b.title));
    let lessons = Vec::from_iter(catalogue::lessons(catalogue::COURSE).chain(own));
    let tile = |(number, lesson): (usize, &Lesson)| {
        let (left, count) = (lesson.left(work), lesson.stops.len());
        let state = match count - left.len() {
            0 => format!("{count} stops"),
            done if done < count => format!("{done} of {count} stops done"),
            _ => "<b class=\"done\">✓ Done</b>".into(),
        };
        let (number, buttons) = match work.texts.contains_key(lesson.id) {
            true => ("Your file:".into(), own_buttons(lesson)),
            false => (format!("{number}."), String::new()),
        };
        format!(
            "<li><h2><a href=\"{}\">{number} {}</a></h2><p>{}</p><p class=\"hint\">{state}</p>{buttons}</li>",
            escaped(&lesson.link(*left.first().unwrap_or(&1))),
            escaped(&lesson.title),
            escaped(&markup::plain(&lesson.summary)),
        )
    };
    // From the furthest lesson that was begun, and then round to any that were passed over.
    let furthest =
        lessons.iter().rposition(|lesson| work.lessons.contains_key(work.key(lesson.id)));
    let onward =
        furthest.into_iter().flat_map(|place| lessons[place..].iter().chain(&lessons[..place]));
    let mut onward = onward.filter_map(|lesson| Some((lesson, *lesson.left(work).first()?)));
    let go_on = onward.next().map(|(lesson, stop)| {
        anchor("next", &lesson.link(stop), &format!("Go on: {}, stop {stop} ›", lesson.title))
    });
    format!(
        "<h1>Course</h1><div class=\"row\"><p>About ten minutes each, and best taken in order. At each stop, predict, try it, and then read why.</p>{}</div>\
         <ol class=\"tiles\">{}</ol>",
        go_on.unwrap_or_default(),
        String::from_iter((1..).zip(&lessons).map(tile))
    )
}

/// `web/components/pages/own_lessons.rs` answers them.
fn own_buttons(lesson: &Lesson) -> String {
    let key = escaped(lesson.id);
    let hand_out = match lesson.is_students_copy {
        true => "<span class=\"hint\">Students’ copy</span>".into(),
        false => format!("<button data-hand-out=\"{key}\">Students’ copy…</button>"),
    };
    format!("<div class=\"row\">{hand_out}<button data-remove=\"{key}\">Remove</button></div>")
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
    let summary = if lesson.recap.is_empty() { &lesson.summary } else { &lesson.recap };
    let summary = markup::html(summary.clone(), &lesson.formulas);
    format!(
        "<h1>Recap: {}</h1><div class=\"recap\">{summary}<table><thead><tr><th>Stop</th><th>First prediction</th><th>Task</th></tr></thead><tbody>{}</tbody></table>\
         <div class=\"row\">{}{}</div></div>{}",
        escaped(&lesson.title),
        String::from_iter((1..).zip(&lesson.stops).map(row)),
        anchor("up", "#/lessons", "‹ Course"),
        next.map(|next| anchor("next", &next.link(1), &format!("Next lesson: {} ›", next.title)))
            .unwrap_or_default(),
        catalogue::meanings_in(&summary),
    )
}
