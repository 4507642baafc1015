//! The pages that show how far a student has come: the course, and the end of a lesson.

use super::{
    OWN, catalogue,
    lesson::{Lesson, Stop},
    markup,
    stop::anchor,
    work::{Answers, Work},
};
use crate::export::escaped;

fn solved(answers: &Answers, task: usize) -> Option<bool> {
    answers.tasks.get(&task).filter(|own| !own.link.is_empty()).map(|own| own.was_shown)
}

impl Lesson<'_> {
    /// The numbers of the stops that are still to be seen, predicted or solved.
    fn left(&self, work: &Work) -> Vec<usize> {
        let is_done = |stop: &Stop, answers: &Answers| {
            (stop.choices().is_empty() || answers.prediction.is_some())
                && (1..=stop.tasks().len()).all(|task| solved(answers, task).is_some())
        };
        let is_left = |&number: &usize| {
            !work.answers(self.id, number).is_some_and(|own| is_done(&self.stops[number - 1], own))
        };
        (1..=self.stops.len()).filter(is_left).collect()
    }
}

pub fn course(work: &Work) -> String {
    let own = work.texts.get(&work.own).and_then(|text| Lesson::parse(OWN, text).ok());
    let lessons = Vec::from_iter(catalogue::lessons(catalogue::COURSE).chain(own));
    let tile = |(number, lesson): (usize, &Lesson)| {
        let (left, count) = (lesson.left(work), lesson.stops.len());
        let state = match count - left.len() {
            0 => format!("{count} stops"),
            done if done < count => format!("{done} of {count} stops done"),
            _ => "<b class=\"done\">✓ Done</b>".into(),
        };
        let number = if lesson.id == OWN { "Your file:".into() } else { format!("{number}.") };
        format!(
            "<li><h2><a href=\"{}\">{number} {}</a></h2><p>{}</p><p class=\"hint\">{state}</p></li>",
            escaped(&lesson.link(*left.first().unwrap_or(&1))),
            escaped(&lesson.title),
            escaped(&markup::plain(&lesson.summary)),
        )
    };
    // From the furthest lesson that was begun, and then round to any that were passed over.
    let furthest = lessons.iter().rposition(|own| work.lessons.contains_key(work.key(own.id)));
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

pub fn recap(lesson: &Lesson, work: &Work) -> String {
    let row = |(number, stop): (usize, &Stop)| {
        let (answers, choices) =
            (work.answers(lesson.id, number).cloned().unwrap_or_default(), stop.choices());
        let prediction = match answers.prediction.map(|choice| choices.get(choice.wrapping_sub(1)))
        {
            _ if choices.is_empty() => "",
            None => "not made",
            Some(None) => "skipped",
            Some(Some(true)) => "✓ right",
            Some(Some(false)) => "✗ wrong",
        };
        let tasks = (1..=stop.tasks().len()).map(|task| match solved(&answers, task) {
            None => "not done",
            Some(true) => "shown",
            Some(false) => "✓ solved",
        });
        format!(
            "<tr><th scope=\"row\"><a href=\"{}\">{}</a></th><td>{prediction}</td><td>{}</td></tr>",
            escaped(&lesson.link(number)),
            escaped(&stop.title),
            Vec::from_iter(tasks).join(", ")
        )
    };
    let next = catalogue::lessons(catalogue::COURSE).skip_while(|own| own.id != lesson.id).nth(1);
    let summary = if lesson.recap.is_empty() { &lesson.summary } else { &lesson.recap };
    let summary = markup::html(summary.clone(), "", &lesson.formulas);
    format!(
        "<h1>Recap: {}</h1><div class=\"recap\">{summary}<table><thead><tr><th>Stop</th><th>First prediction</th><th>Task</th></tr></thead><tbody>{}</tbody></table>\
         <div class=\"row\">{}{}</div></div>{}",
        escaped(&lesson.title),
        String::from_iter((1..).zip(&lesson.stops).map(row)),
        anchor("up", "#/lessons", "‹ Course"),
        next.map(|own| anchor("next", &own.link(1), &format!("Next lesson: {} ›", own.title)))
            .unwrap_or_default(),
        catalogue::meanings_in(&summary),
    )
}
