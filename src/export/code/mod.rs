//! A sampler as a script in base R, or in Python with NumPy.

mod template;

use crate::{
    engine::{Refusal, script::Input},
    experiment::{Data, Schedule, Trial},
    plot::number,
};
use serde::{Deserialize, Serialize};
use template::Template;

const LINE: usize = 96;

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub enum Language {
    R,
    Python,
}

#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub struct Code {
    pub trial: Trial,
    pub language: Language,
}

impl Code {
    pub fn write(&self) -> Result<String, Refusal> {
        let (Trial { posterior, sampler, schedule }, language) = (&self.trial, self.language);
        let (lab, built) = (&posterior.lab, self.trial.build()?);
        let none = |reason: String| format!("“{}” has no script: {reason}", sampler.spec(lab));
        let (script, steps) = (built.properties().script().map_err(none)?, sampler.steps(lab));
        let facts = steps.iter().map(|step| &*step.id).chain(script.flags).collect();
        let template = Template { text: language.pick(script.r, script.python), facts };

        let mut body = Vec::new();
        for step in &steps {
            let lines = template
                .step(&step.id)
                .ok_or_else(|| none(format!("its step “{}” has none", step.id)))?;
            body.push(format!("# {}: {}\n{}\n", step.name, step.label, lines.join("\n")));
        }
        let joined = |kind, between| {
            Vec::from_iter(template.sections(kind).iter().map(|lines| lines.join("\n")))
                .join(between)
        };
        let columns = built.properties().quantities().into_iter().map(|quantity| quantity.id);
        let parts = [
            ("{setup}", joined("setup", "\n\n")),
            ("{start}", indented(&joined("start", "\n"), language.pick(2, 4))),
            ("{steps}", indented(&body.join("\n"), language.pick(4, 8))),
            ("{record}", template.sections("record").concat().join(", ")),
            ("{columns}", Vec::from_iter(columns).join(",")),
        ];
        let frame = language.pick(include_str!("frame.R"), include_str!("frame.py"));
        let program =
            parts.iter().fold(String::from(frame), |text, (name, part)| text.replace(name, part));

        let words = Vec::from_iter(
            program.split(|letter: char| !letter.is_alphanumeric() && letter != '_'),
        );
        let inputs = script.inputs.iter().filter(|(name, _)| words.contains(name));
        let inputs =
            String::from_iter(inputs.map(|(name, input)| language.assignment(name, input)));
        let (heading, imports) = (self.heading(), joined("imports", "\n"));
        let paragraphs = [heading, imports, language.preamble(schedule), inputs, program];
        let paragraphs = paragraphs
            .iter()
            .map(|paragraph| paragraph.trim_matches('\n'))
            .filter(|paragraph| !paragraph.is_empty());
        Ok(Vec::from_iter(paragraphs).join("\n\n") + "\n")
    }

    pub fn file_name(&self) -> String {
        format!(
            "{}-{}.{}",
            self.trial.posterior.lab.id,
            self.trial.sampler.id,
            self.language.pick("R", "py")
        )
    }

    /// Python obeys a comment on its first two lines, so a user's text comes after them.
    fn heading(&self) -> String {
        let (Trial { posterior, sampler, .. }, lab) = (&self.trial, &self.trial.posterior.lab);
        let mut lines = vec![
            format!("From Mixwell. {}. Sampler: {}.", lab.name, sampler.title(lab)),
            format!(
                "{} {} > draws.csv",
                self.language.pick("Rscript", "python3"),
                self.file_name()
            ),
        ];
        if let Data::Bundled(name) | Data::Own { name, .. } = &posterior.data {
            let columns =
                Vec::from_iter(posterior.table().columns.iter().map(|column| column.name.clone()));
            lines.push(format!("Data: {name}, with the columns {}.", columns.join(", ")));
        }
        lines.push(
            "Its starts and random numbers are its own, so its draws differ from Mixwell's.".into(),
        );
        let is_unsafe = |letter: char| {
            letter.is_control()
                || matches!(letter, '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}')
        };
        String::from_iter(lines.iter().map(|line| format!("# {}\n", line.replace(is_unsafe, " "))))
    }
}

impl Language {
    pub const ALL: [(Self, &str); 2] = [(Self::R, "R"), (Self::Python, "Python")];

    fn pick<T>(self, r: T, python: T) -> T {
        if self == Self::R { r } else { python }
    }

    fn preamble(self, Schedule { chains, warmup, draws, seed, .. }: &Schedule) -> String {
        self.pick(
            format!("set.seed({})\noptions(scipen = 5)\nchains <- {chains}; warmup <- {warmup}; draws <- {draws}", seed % (1 << 31)),
            format!("import numpy as np\n\nrng = np.random.default_rng({seed})\nchains, warmup, draws = {chains}, {warmup}, {draws}"),
        )
    }

    fn assignment(self, name: &str, input: &Input) -> String {
        let [open, close] = self.pick(["c(", ")"], ["[", "]"]);
        let list = |values: &Vec<f64>| format!("{open}{}{close}", wrapped(values));
        let value = match input {
            Input::Number(value) => literal(*value),
            Input::Vector(values) => self.pick(list(values), format!("np.array({})", list(values))),
            Input::Matrix(columns) => {
                let [open, close] = self.pick(["cbind(", ")"], ["np.column_stack([", "])"]);
                format!(
                    "{open}\n{}\n{close}",
                    indented(&Vec::from_iter(columns.iter().map(list)).join(",\n"), 2)
                )
            }
        };
        format!("{name} {} {value}\n", self.pick("<-", "="))
    }
}

/// Fifteen digits undo the rounding of whatever the model has precomputed.
fn literal(value: f64) -> String {
    number::exact(format!("{value:.14e}").parse().unwrap_or(value))
}

fn wrapped(values: &[f64]) -> String {
    let (mut text, mut width) = (String::new(), 12);
    for value in values.iter().map(|&value| literal(value)) {
        if !text.is_empty() {
            let is_full = width + value.len() > LINE;
            text += if is_full { ",\n  " } else { ", " };
            width = if is_full { 2 } else { width + 2 };
        }
        (text, width) = (text + &value, width + value.len());
    }
    text
}

fn indented(text: &str, depth: usize) -> String {
    let indent =
        |line: &str| if line.is_empty() { String::new() } else { " ".repeat(depth) + line };
    Vec::from_iter(text.lines().map(indent)).join("\n")
}
