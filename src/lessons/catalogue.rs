//! The texts that ship, and the pages that list them.

use super::{
    lesson::{Lesson, sections},
    markup,
};
use crate::{engine::choose, plot::words::escaped};
use pulldown_cmark::{Event, HeadingLevel};

/// Each text goes by its file's name, which links hold.
macro_rules! texts {
    ($folder:literal: $($id:literal),*) => {
        &[$(($id, include_str!(concat!("../../lessons/", $folder, "/", $id, ".md")))),*]
    };
}

pub const COURSE: &[(&str, &str)] = texts!("course":
    "gibbs", "imputation", "ess", "metropolis", "hmc", "centring", "interweaving", "funnel",
    "conditional", "marginal", "improper", "collapsing", "modes", "px-em",
    "checking", "recipe", "gradients", "analysis", "choosing"
);
pub const GALLERY: &[(&str, &str)] =
    texts!("figures": "tanner-wong", "liu", "meng-van-dyk", "yu-meng", "lewandowski");
const GLOSSARY: &str = include_str!("../../lessons/glossary.md");

pub fn text(id: &str) -> Result<&'static str, String> {
    Ok(choose("lesson", id, COURSE.iter().chain(GALLERY), |entry| entry.0)?.1)
}

pub fn is_paper(id: &str) -> bool {
    GALLERY.iter().any(|&(paper, _)| paper == id)
}

/// The route and the name of the page that lists a lesson.
pub fn home(id: &str) -> (&'static str, &'static str) {
    if is_paper(id) { ("#/figures", "Papers") } else { ("#/lessons", "Course") }
}

pub fn lessons<'a>(texts: &'a [(&str, &str)]) -> impl Iterator<Item = Lesson<'a>> {
    texts.iter().map(|(id, text)| Lesson::parse(id, text).expect("a test reads every lesson"))
}

/// A place that the page fills with a picture of what the link shows.
pub fn thumbnail(link: &str) -> String {
    format!("<div class=\"thumbnail\" aria-hidden=\"true\" data-link=\"{}\"></div>", escaped(link))
}

pub fn gallery() -> String {
    let paper = |lesson: Lesson| {
        let entry = |(number, stop): (usize, &super::lesson::Stop)| {
            let link = lesson.link(number);
            format!(
                "<li>{}<a href=\"{}\">{}</a></li>",
                thumbnail(&link),
                escaped(&link),
                escaped(&stop.title)
            )
        };
        let entries = String::from_iter((1..).zip(&lesson.stops).map(entry));
        format!(
            "<section><h2>{}</h2>{}<ul class=\"tiles\">{entries}</ul></section>",
            escaped(&lesson.title),
            markup::html(lesson.summary.clone(), &lesson.formulas)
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

/// The definitions that the terms in some markup open.
pub fn meanings_in(html: &str) -> String {
    let used = terms()
        .into_iter()
        .filter(|term| html.contains(&format!("popovertarget=\"meaning-{}\"", term.0)));
    String::from_iter(used.map(|(id, name, body)| {
        let text = markup::html(body, &Default::default());
        format!("<div popover class=\"definition\" id=\"meaning-{id}\" role=\"note\"><b>{name}</b>{text}<a href=\"#/glossary/{id}\">Glossary</a></div>")
    }))
}

pub fn glossary() -> String {
    let entry = |(id, name, body)| {
        format!(
            "<div id=\"term-{id}\" tabindex=\"-1\"><dt>{name}</dt><dd>{}</dd></div>",
            markup::html(body, &Default::default())
        )
    };
    format!("<h1>Glossary</h1><dl>{}</dl>", String::from_iter(terms().into_iter().map(entry)))
}
