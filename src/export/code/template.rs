//! Picks the lines of a lab's template that a sampler needs. [`crate::engine::script::Script`] gives the form.

pub struct Template<'a> {
    pub text: &'static str,
    /// The sampler's steps, and the script's flags.
    pub facts: Vec<&'a str>,
}

impl Template<'_> {
    /// Every section of a kind whose condition holds.
    pub fn sections(&self, kind: &str) -> Vec<Vec<&'static str>> {
        let wanted = self.all(kind).filter(|(condition, _)| self.holds(condition));
        wanted.map(|(_, body)| self.lines(body)).collect()
    }

    pub fn step(&self, id: &str) -> Option<Vec<&'static str>> {
        let mut steps = self.all("step");
        steps
            .find(|(ids, _)| ids.split('|').any(|listed| listed == id))
            .map(|(_, body)| self.lines(body))
    }

    /// What follows the kind in each such heading, and the text under it.
    fn all(&self, kind: &str) -> impl Iterator<Item = (&'static str, &'static str)> {
        let sections = self.text.split("#: ").filter_map(|section| section.split_once('\n'));
        sections.filter_map(move |(heading, body)| Some((heading.strip_prefix(kind)?.trim(), body)))
    }

    fn lines(&self, body: &'static str) -> Vec<&'static str> {
        let lines = body.lines().map(|line| line.split_once(" #? ").unwrap_or((line, "")));
        lines.filter(|(_, condition)| self.holds(condition)).map(|(line, _)| line).collect()
    }

    fn holds(&self, condition: &str) -> bool {
        condition
            .split_whitespace()
            .all(|any| any.split('|').any(|fact| self.facts.contains(&fact)))
    }
}
