//! The model, its results and its checks as one HTML file, which runs nothing and fetches nothing.

use super::overview::Sheet;
use crate::{
    engine::analysis::{Content, Panel},
    experiment::Posterior,
    export::picture::{Picture, palette},
    language::source::Source,
    plot::words::escaped,
};
use base64::{Engine, prelude::BASE64_STANDARD};
use serde::{Deserialize, Serialize};

/// Of the data, or the initial values.
const MOST_LINES: usize = 40;
const LONGEST_LINE: usize = 400;

#[derive(Serialize, Deserialize)]
pub struct Report {
    pub name: String,
    pub posterior: Posterior,
    pub link: String,
    pub sheet: Sheet,
    pub checks: Vec<Panel>,
}

impl Report {
    pub fn html(&self) -> String {
        let Self { posterior, sheet, .. } = self;
        let [name, link] = [&self.name, &self.link].map(|text| escaped(text));
        let source = Source::from_fields(&posterior.lab.origin.texts).unwrap_or_default();
        let moved = posterior.lab.knobs.iter().filter_map(|knob| {
            Some(format!(
                "<p>Run with {}, whatever the data say.</p>",
                escaped(&knob.equation(posterior.settings.given(knob)?))
            ))
        });
        let texts = [
            listing("Model", &source.model, usize::MAX),
            listing("Data", &source.data, MOST_LINES),
            String::from_iter(moved),
            listing("Initial values", &source.inits, MOST_LINES),
        ];
        let (tables, plots): (Vec<_>, Vec<_>) =
            sheet.panels.iter().partition(|panel| matches!(panel.content, Content::Table(_)));
        let sections = |panels: Vec<&Panel>| String::from_iter(panels.into_iter().map(section));
        format!(
            r#"<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta name="generator" content="Mixwell, report 1">
<title>{name}</title>
<style>:root {{ {} }}
{}</style>
<main>
<h1>{name}</h1>
<p class="verdict {}"><b>{}.</b> {}</p>
<p>{} <a href="{link}">Open it in Mixwell</a></p>
{}
<h2>Results</h2>
{}
<div class="panels">{}</div>
{}
<h2>Checks</h2>
<div class="panels">{}</div>
</main>
</html>
"#,
            palette(),
            include_str!("report.css"),
            if sheet.verdict.is_sound { "sound" } else { "unsound" },
            escaped(&sheet.verdict.marked()),
            escaped(&sheet.verdict.detail),
            escaped(&sheet.source),
            texts.concat(),
            sheet.rows,
            sections(plots),
            sections(tables),
            sections(self.checks.iter().collect()),
        )
    }
}

fn section(Panel { title, content, note }: &Panel) -> String {
    let content = match content {
        Content::Table(rows) => table(rows),
        Content::Plot { figure, .. } => {
            let picture = Picture {
                figure: *figure.clone(),
                title: String::new(),
                link: String::new(),
                aspect: 0.65,
            };
            let code = BASE64_STANDARD.encode(picture.svg());
            format!(
                "<img alt=\"{}\" src=\"data:image/svg+xml;base64,{code}\">",
                escaped(&figure.description)
            )
        }
    };
    format!("<section><h3>{}</h3>{content}<p>{}</p></section>\n", escaped(title), escaped(note))
}

fn listing(title: &str, text: &str, most_lines: usize) -> String {
    if text.trim().is_empty() {
        return String::new();
    }
    let is_whole = most_lines == usize::MAX;
    let shortened = |line: &str| match line.char_indices().nth(LONGEST_LINE).filter(|_| !is_whole) {
        Some((end, _)) => escaped(&line[..end]) + "…\n",
        None => escaped(&line.replace('\t', "    ")) + "\n",
    };
    let more = if text.lines().count() > most_lines { "…" } else { "" };
    format!(
        "<h2>{title}</h2><pre>{}{more}</pre>\n",
        String::from_iter(text.lines().take(most_lines).map(shortened))
    )
}

fn table(rows: &[Vec<String>]) -> String {
    let line = |(row, cells): (usize, &Vec<String>)| {
        let cell = |(column, text): (usize, &String)| {
            let tag = if row == 0 || column == 0 { "th" } else { "td" };
            format!("<{tag}>{}</{tag}>", escaped(text))
        };
        format!("<tr>{}</tr>", String::from_iter(cells.iter().enumerate().map(cell)))
    };
    format!("<table>{}</table>", String::from_iter(rows.iter().enumerate().map(line)))
}
