//! A stop as HTML. The page fills in the student's answers, in `web/components/lesson.rs`.

use super::{
    catalogue,
    lesson::{Lesson, sections},
    markup, question,
};
use crate::plot::words::escaped;
use pulldown_cmark::{Event, HeadingLevel};

const COMMIT: &str = "<div class=\"row commit\"><button class=\"primary\" data-act=\"commit\" disabled>Commit, and see</button>\
    <button class=\"link\" data-act=\"skip\">Skip</button></div>";
const VERDICTS: &str = "<p class=\"if-right\">✓ You predicted it.</p>\
    <p class=\"if-wrong\">✗ Not what you predicted. The answer is ticked.</p>";

impl Lesson<'_> {
    pub fn html(&self, number: usize) -> Result<String, String> {
        let count = self.stops.len();
        let stop = self.stops.get(number.wrapping_sub(1));
        let stop =
            stop.ok_or_else(|| format!("“{}” has no stop {number}. It has {count}.", self.title))?;
        let link = self.link(number);
        let (opening, parts) = sections(stop.body.clone(), HeadingLevel::H3);
        let has_choices = |body: &[Event]| body.iter().any(|event| question::tick(event).is_some());
        let parts = Vec::from_iter([(String::new(), opening)].into_iter().chain(parts));
        let last_asking = parts.iter().rposition(|(_, body)| has_choices(body));
        let part = |(index, (heading, body)): (usize, (String, Vec<Event>))| {
            let commit = if Some(index) == last_asking { COMMIT } else { "" };
            let (heading, body) =
                (escaped(&heading), markup::html_of_part(body, &self.formulas, &link, index));
            match heading.to_lowercase().as_str() {
                "" => format!("<section class=\"opening\">{body}{commit}</section>"),
                "look" => {
                    format!("<section class=\"look\"><h2>{heading}</h2>{body}{commit}</section>")
                }
                "why" => format!(
                    "<details{}><summary>{heading}</summary>{VERDICTS}{body}{commit}</details>",
                    if commit.is_empty() { "" } else { " open" }
                ),
                "in your words" => format!(
                    "<section><h2>{heading}</h2>{body}{commit}<textarea rows=\"2\" maxlength=\"1000\" aria-label=\"{heading}\"></textarea></section>"
                ),
                _ => format!("<section><h2>{heading}</h2>{body}{commit}</section>"),
            }
        };
        let body = String::from_iter(parts.into_iter().enumerate().map(part));
        let (catalogue, catalogue_name) = catalogue::home(self.id);
        let back = (number > 1).then(|| anchor("prev", &self.link(number - 1), "‹ Previous stop"));
        let on = match catalogue::is_paper(self.id) {
            _ if number < count => anchor("next", &self.link(number + 1), "Next stop ›"),
            true => anchor("next", catalogue, "Finish"),
            false => anchor("next", &format!("{catalogue}/{}", self.id), "Finish"),
        };
        Ok(format!(
            "<p class=\"hint\" data-stop=\"{}\"><a href=\"{catalogue}\">{catalogue_name}</a> · {} · <span class=\"unbroken\">{number} of {count}</span></p>\
             <h1>{}</h1>{body}<div class=\"row onward\">{}{on}</div>{}",
            escaped(&stop.experiment),
            escaped(&self.title),
            escaped(&stop.title),
            back.unwrap_or_default(),
            catalogue::meanings_in(&body),
        ))
    }
}

pub fn anchor(rel: &str, link: &str, text: &str) -> String {
    format!("<a class=\"button\" rel=\"{rel}\" href=\"{}\">{}</a>", escaped(link), escaped(text))
}
