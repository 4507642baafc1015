//! The texts that ship, and the pages that list them.

use super::{
    lesson::{Lesson, sections},
    markup,
};
use crate::{engine::choose, export::escaped};
use pulldown_cmark::{Event, HeadingLevel};

/// Each text goes by its file's name, which links hold.
macro_rules! texts {
    ($folder:literal: $($id:literal),*) => {
        &[$(($id, include_str!(concat!("../../lessons/", $folder, "/", $id, ".md")))),*]
    };
}

pub const COURSE: &[(&str, &str)] = texts!("course":
    "gibbs", "imputation", "ess", "centring", "interweaving", "funnel",
    "conditional", "marginal", "improper", "collapsing", "modes", "px-em"
);
pub const GALLERY: &[(&str, &str)] =
    texts!("figures": "tanner-wong", "liu", "meng-van-dyk", "yu-meng", "lewandowski");
const GLOSSARY: &str = include_str!("../../lessons/glossary.md");

pub fn text(id: &str) -> Result<&'static str, String> {
    Ok(choose("lesson", id, COURSE.iter().chain(GALLERY), |own| own.0)?.1)
}

/// The route and the name of the page that lists a lesson.
pub fn home(id: &str) -> (&'static str, &'static str) {
    if GALLERY.iter().any(|own| own.0 == id) {
        ("#/figures", "Papers")
    } else {
        ("#/lessons", "Course")
    }
}

pub fn lessons(texts: &'static [(&str, &str)]) -> impl Iterator<Item = Lesson<'static>> {
    texts.iter().map(|(id, text)| Lesson::parse(id, text).expect("a test reads every lesson"))
}

pub fn course() -> String {
    let tile = |(number, lesson): (usize, Lesson)| {
        let (link, title) = (escaped(&lesson.link(1)), escaped(&lesson.title));
        let summary = markup::html(lesson.summary, "", &lesson.formulas);
        format!(
            "<li><h2><a href=\"{link}\">{number}. {title}</a></h2>{summary}<p class=\"hint\">{} stops</p></li>",
            lesson.stops.len()
        )
    };
    format!(
        "<h1>Course</h1><p>About ten minutes each, and best taken in order. At each stop, predict, try it, and then read why.</p>\
         <ol class=\"tiles\">{}</ol>",
        String::from_iter((1..).zip(lessons(COURSE)).map(tile))
    )
}

pub fn gallery() -> String {
    let paper = |lesson: Lesson| {
        let entry = |(number, stop): (usize, &super::lesson::Stop)| {
            format!(
                "<li><div class=\"thumbnail\" aria-hidden=\"true\" data-link=\"{0}\"></div><a href=\"{0}\">{1}</a></li>",
                escaped(&lesson.link(number)),
                escaped(&stop.title)
            )
        };
        let entries = String::from_iter((1..).zip(&lesson.stops).map(entry));
        format!(
            "<section><h2>{}</h2>{}<ul class=\"tiles\">{entries}</ul></section>",
            escaped(&lesson.title),
            markup::html(lesson.summary.clone(), "", &lesson.formulas)
        )
    };
    format!(
        "<h1>The papers’ figures</h1><p>Each is computed afresh in your browser, beside what the paper prints.</p>{}",
        String::from_iter(lessons(GALLERY).map(paper))
    )
}

/// Each term's id, name and definition. A term is headed "id: Name".
pub fn terms() -> Vec<(String, String, Vec<Event<'static>>)> {
    let term = |(heading, body): (String, _)| {
        let (id, name) = heading.split_once(": ")?;
        Some((id.into(), name.into(), body))
    };
    sections(markup::parse(GLOSSARY), HeadingLevel::H2).1.into_iter().filter_map(term).collect()
}

/// A term's first sentence.
pub fn definition(id: &str) -> String {
    let text = terms().into_iter().find(|term| term.0 == id).map(|term| markup::plain(&term.2));
    text.unwrap_or_default().split_inclusive(". ").next().unwrap_or_default().trim().into()
}

pub fn glossary() -> String {
    let entry = |(id, name, body)| {
        format!(
            "<div id=\"term-{id}\" tabindex=\"-1\"><dt>{name}</dt><dd>{}</dd></div>",
            markup::html(body, "", &Default::default())
        )
    };
    format!("<h1>Glossary</h1><dl>{}</dl>", String::from_iter(terms().into_iter().map(entry)))
}
