//! The Course page: the lessons in their units, and where to go on.

use super::{catalogue, lesson::Lesson, markup, stop::anchor, work::Work};
use crate::plot::words::escaped;

struct Unit {
    name: &'static str,
    /// Each lesson's id, and the stop whose picture stands for it.
    lessons: &'static [(&'static str, usize)],
}

const UNITS: [Unit; 5] = [
    Unit {
        name: "How a sampler moves",
        lessons: &[("gibbs", 1), ("imputation", 3), ("ess", 1), ("metropolis", 4), ("hmc", 4)],
    },
    Unit {
        name: "Two forms of one model",
        lessons: &[("centring", 3), ("interweaving", 4), ("funnel", 1)],
    },
    Unit {
        name: "Working parameters",
        lessons: &[("conditional", 4), ("marginal", 1), ("improper", 6)],
    },
    Unit {
        name: "Collapsing, modes and EM",
        lessons: &[("collapsing", 2), ("modes", 3), ("px-em", 1)],
    },
    Unit {
        name: "Your own model",
        lessons: &[
            ("checking", 3),
            ("recipe", 2),
            ("gradients", 2),
            ("analysis", 1),
            ("choosing", 3),
        ],
    },
];

/// The fewest lessons that lead to interweaving, conditional and marginal augmentation.
pub const SHORT_PATH: [&str; 6] =
    ["gibbs", "centring", "interweaving", "conditional", "marginal", "choosing"];

pub fn page(work: &Work) -> String {
    let mut files =
        Vec::from_iter(work.own_lessons().filter(|lesson| !work.replaced.contains_key(lesson.id)));
    files.sort_by(|a, b| a.title.cmp(&b.title));
    let course = Vec::from_iter(catalogue::lessons(catalogue::COURSE));
    let all = Vec::from_iter(course.iter().chain(&files));
    let onward = onward(&all, work);
    let tile = |lesson: &Lesson, label: &str, pictured: usize| {
        tile(lesson, label, pictured, work, onward.is_some_and(|next| next.id == lesson.id))
    };
    let unit = |unit: &Unit| {
        let members = Vec::from_iter((1..).zip(&course).filter_map(|(number, lesson)| {
            let &(_, pictured) = unit.lessons.iter().find(|(id, _)| *id == lesson.id)?;
            Some((number, lesson, pictured))
        }));
        let done = members.iter().filter(|(_, lesson, _)| lesson.left(work).is_empty()).count();
        let tiles = members
            .iter()
            .map(|&(number, lesson, pictured)| tile(lesson, &format!("{number}."), pictured));
        section(unit.name, &format!("{done} of {} done", members.len()), tiles.collect())
    };
    let of_files = (!files.is_empty()).then(|| {
        section(
            "Your lesson files",
            "",
            files.iter().map(|lesson| tile(lesson, "Your file:", 1)).collect(),
        )
    });
    let go_on = onward.map(|lesson| {
        let stop = next_stop(lesson, work);
        let words = if work.lessons.is_empty() {
            format!("Start: {} ›", lesson.title)
        } else {
            format!("Go on: {}, stop {stop} ›", lesson.title)
        };
        anchor("next", &lesson.link(stop), &words)
    });
    format!(
        "<div class=\"row welcome\"><h1>Course</h1>{}</div>\
         <p>About ten minutes a lesson. At each stop, predict, try it, and then read why. \
         With only an hour, take the <b class=\"short\">★ short path</b> to the three methods.</p>{}{}",
        go_on.unwrap_or_default(),
        String::from_iter(UNITS.iter().map(unit)),
        of_files.unwrap_or_default(),
    )
}

/// From the furthest lesson that was begun, and then round to any that were passed over.
fn onward<'a>(lessons: &[&'a Lesson<'a>], work: &Work) -> Option<&'a Lesson<'a>> {
    let is_begun = |lesson: &&Lesson| work.lessons.contains_key(work.key(lesson.id));
    let (before, after) = lessons.split_at(lessons.iter().rposition(is_begun).unwrap_or(0));
    after.iter().chain(before).copied().find(|lesson| !lesson.left(work).is_empty())
}

fn next_stop(lesson: &Lesson, work: &Work) -> usize {
    lesson.left(work).first().copied().unwrap_or(1)
}

fn section(name: &str, progress: &str, tiles: String) -> String {
    format!(
        "<section class=\"unit\"><h2>{name} <small>{progress}</small></h2><ol class=\"tiles\">{tiles}</ol></section>"
    )
}

fn tile(lesson: &Lesson, label: &str, pictured: usize, work: &Work, is_next: bool) -> String {
    let count = lesson.stops.len();
    let done = count - lesson.left(work).len();
    let state = match done {
        0 => format!("{count} stops"),
        _ if done < count => format!("{done} of {count} stops done"),
        _ => "<b class=\"done\">✓ Done</b>".into(),
    };
    let star =
        if SHORT_PATH.contains(&lesson.id) { "<b class=\"short\">★ Short path</b>" } else { "" };
    let is_file = work.texts.contains_key(lesson.id);
    // A file's stage may be any size, so it is not run until it is opened.
    let picture =
        if is_file { String::new() } else { catalogue::thumbnail(&lesson.link(pictured)) };
    format!(
        "<li class=\"{}\" style=\"--done: {}\">{picture}<h3><a href=\"{}\">{label} {}</a></h3><p>{}</p>\
         <p class=\"hint state\"><span>{state}</span>{star}</p>{}</li>",
        if is_next { "next" } else { "" },
        done as f64 / count as f64,
        escaped(&lesson.link(next_stop(lesson, work))),
        escaped(&lesson.title),
        escaped(&markup::plain(&lesson.summary)),
        if is_file { own_buttons(lesson) } else { String::new() },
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

#[test]
fn the_units_hold_the_course_in_order_and_every_lesson_has_a_picture() {
    use crate::figures::thumbnail::Thumbnail;
    let listed = Vec::from_iter(UNITS.iter().flat_map(|unit| unit.lessons));
    assert_eq!(listed.len(), catalogue::COURSE.len());
    for (&(id, pictured), lesson) in listed.into_iter().zip(catalogue::lessons(catalogue::COURSE)) {
        assert_eq!(id, lesson.id);
        assert!(!Thumbnail(lesson.link(pictured)).draw().unwrap().marks.is_empty(), "{id}");
    }
}
