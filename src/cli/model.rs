//! A model of the user's own, from its files and flags.

use super::reading;
use crate::{
    experiment::{link::Page, model_link, saved::Saved},
    import::{self, Dialect, Note},
    labs::{
        self,
        own::{self, Made, data_file::DataFile},
    },
    language::{
        self,
        description::Description,
        fault::{Fault, Part},
        source::Source,
    },
};
use clap::Args;
use std::path::Path;

#[derive(Args, Default)]
#[command(next_help_heading = "For a model of your own")]
pub struct ModelFlags {
    /// Initial values, in the form of the data. Several sets go to the chains in turn
    #[arg(long, value_name = "FILE")]
    inits: Option<String>,
    /// The arrays or elements to record [default: every unknown that is not missing data]
    #[arg(long, value_name = "A,B[1],…")]
    monitor: Vec<String>,
    /// How structure(…) fills an array [default: by row in a bare list(…) that writes .Data=, as WinBUGS does, and else by column]
    #[arg(long, value_name = "ORDER", value_parser = ["row", "column"])]
    fill: Option<String>,
    /// The layers to leave as written
    #[arg(long, value_name = "A,B,…")]
    plain: Option<String>,
}

/// A model as the command's target gives it.
pub struct Target {
    source: Source,
    link: String,
    /// The file of each [`Part`], for messages.
    paths: [Option<String>; 3],
}

impl Target {
    /// `None` if the target is a built-in lab, or an experiment on one.
    pub fn find(target: &str) -> Result<Option<Self>, String> {
        let (path, blame) = (Path::new(target), |problem| format!("{target}: {problem}"));
        let of = |source, link: &str| Self { source, link: link.into(), paths: Default::default() };
        let (link, source) = if target.to_lowercase().ends_with(".json")
            && (path.is_file() || !target.contains(['#', '?']))
        {
            let saved = Saved::read(&reading::open(target)?.bytes).map_err(blame)?;
            (saved.link, saved.source)
        } else if labs::find(target).is_err()
            && (path.is_file() || (path.extension().is_some() && !target.contains(['#', '?'])))
        {
            let model = import::text::decode(&reading::open(target)?.bytes).map_err(blame)?.0;
            let paths = [Some(target.into()), None, None];
            return Ok(Some(Self { paths, ..of(Source { model, ..Source::default() }, own::ID) }));
        } else {
            (target.into(), None)
        };
        let Some(named) = model_link::read(&link) else { return Ok(None) };
        let source = source
            .map_or_else(|| named.source(), Ok)
            .map_err(|problem| format!("the link cannot be run: {problem}"))?;
        Ok(Some(of(source, &link)))
    }

    pub fn open(
        mut self,
        data: Option<&str>,
        flags: &ModelFlags,
        dialect: &Dialect,
    ) -> Result<Page, String> {
        let table_notes = match data {
            Some(path) => {
                let file = DataFile::read(&reading::open(path)?.bytes, dialect, &self.source.model)
                    .map_err(|problem| format!("{path}: {problem}"))?;
                self.source.data = file.text;
                self.paths[Part::Data as usize] = Some(path.into());
                file.notes
            }
            None => language::read_data(&self.source.data, None, &self.source.model)
                .map_or(Vec::new(), |data| data.notes().to_vec()),
        };
        // These come first, since they may explain a fault.
        reading::tell(&table_notes);
        if let Some(path) = &flags.inits {
            self.source.inits = import::text::decode(&reading::open(path)?.bytes)
                .map_err(|problem| format!("{path}: {problem}"))?
                .0;
            self.paths[Part::Inits as usize] = Some(path.clone());
        }
        let monitor = (!flags.monitor.is_empty()).then(|| flags.monitor.join(","));
        for (key, text) in [("monitor", &monitor), ("fill", &flags.fill), ("plain", &flags.plain)] {
            text.iter().for_each(|text| _ = self.source.set(key, text));
        }
        let Made { lab, typed } =
            Made::compile(self.source.clone()).map_err(|fault| self.explain(&fault))?;
        reading::tell(&self.notes_on(&typed.description, &table_notes));
        match Page::read_link_on(&lab, &self.link, &|_| None) {
            (page, problems) if problems.is_empty() => Ok(page),
            (_, problems) => Err(format!("the link is damaged: {}", problems.join("; "))),
        }
    }

    fn notes_on(&self, description: &Description, told: &[Note]) -> Vec<Note> {
        let is_news = |fault: &&Fault| told.iter().all(|note| note.text != fault.message);
        let warnings = description.warnings.iter().filter(is_news);
        let mut notes = Vec::from_iter(warnings.map(|fault| Note::warning(self.explain(fault))));
        if let Some((order, names)) = &description.filled {
            let (names, used, other) = (names.join(", "), order.id(), order.other().id());
            let text =
                format!("Filled by {used}: {names}. To fill by {other}, give --fill {other}.");
            let is_guess = self.source.fill.is_empty();
            notes.push(if is_guess { Note::warning(text) } else { Note::remark(text) });
        }
        notes
    }

    fn explain(&self, fault: &Fault) -> String {
        match &self.paths[fault.part as usize] {
            Some(path) => format!(
                "{path}{} {}",
                if fault.span.is_some() { "," } else { ":" },
                fault.located(self.source.text(fault.part))
            ),
            None => self.source.explain(fault),
        }
    }
}

impl ModelFlags {
    pub fn first_given(&self) -> Option<&'static str> {
        let flags = [
            ("--inits", self.inits.is_some()),
            ("--monitor", !self.monitor.is_empty()),
            ("--fill", self.fill.is_some()),
            ("--plain", self.plain.is_some()),
        ];
        flags.into_iter().find_map(|(flag, is_given)| is_given.then_some(flag))
    }
}
