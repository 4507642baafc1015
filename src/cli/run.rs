//! `mixwell run`.

use super::{Failure, options::Options, reading::tell, scores::format_parser, summary::Race, text};
use crate::{
    engine::Refusal,
    experiment::{Experiment, Trial, saved::Saved},
    export::summary::Format,
    import::Note,
    run::chains,
};
use clap::Args;
use rayon::prelude::*;
use std::{
    fs,
    fs::File,
    io::{BufWriter, Write},
    path::{Path, PathBuf},
};

#[derive(Args)]
pub struct Run {
    /// Write the draws as CSV: one sampler's to a file or to `-`, or each sampler's into a folder
    #[arg(long, value_name = "FILE|FOLDER|-")]
    out: Option<PathBuf>,
    /// Print the summary in this format
    #[arg(long, value_name = "FORMAT", value_parser = format_parser(), conflicts_with = "json")]
    summary: Option<Format>,
    /// Save the experiment, with its data, for the page or for `mixwell run FILE.json`
    #[arg(long, value_name = "FILE.json")]
    save: Option<PathBuf>,
    #[command(flatten)]
    options: Options,
}

impl Run {
    pub fn execute(&self, out: &mut dyn Write) -> Result<(), Failure> {
        let page = self.options.page()?;
        let experiment = &page.experiment;
        experiment.check()?;
        for trial in experiment.trials() {
            let blame = |refusal: Refusal| {
                format!("{}: {}", trial.sampler.spec(experiment.lab()), refusal.message)
            };
            trial.build().map_err(blame)?;
        }
        let destination =
            self.out.as_deref().map(|path| Destination::new(path, experiment.samplers.len()));
        let destination = destination.transpose()?;
        if (self.options.json || self.summary.is_some()) && destination == Some(Destination::Stdout)
        {
            let flag = if self.options.json { "--json" } else { "--summary" };
            return Err(format!("{flag} and --out - both want standard output").into());
        }
        if let Some(path) = &self.save {
            fs::write(path, Saved::of(&page).write())
                .map_err(|error| format!("cannot write {}: {error}", path.display()))?;
        }

        let pool = self.options.thread_pool()?;
        let runs = pool.install(|| run_all(experiment))?;
        for run in &runs {
            if let Some(trouble) = run.trouble() {
                tell(&[Note::warning(format!("{}: {trouble}", run.trial.sampler.id))]);
            }
        }
        if let Some(destination) = &destination {
            destination.write(&runs, out)?;
        }
        if destination == Some(Destination::Stdout) {
            return Ok(());
        }
        let race = pool.install(|| Race::new(experiment, &runs))?;
        Ok(match self.summary {
            Some(format) => write!(out, "{}", format.write(&race.scores())),
            None if self.options.json => text::write_json(out, &race.json()),
            None => race.write_tables(out),
        }?)
    }
}

pub fn run_all(experiment: &Experiment) -> Result<Vec<chains::Run>, Refusal> {
    let schedule = &experiment.schedule;
    let bar = text::progress(
        experiment.samplers.len() * schedule.chains * schedule.iterations(),
        "iterations",
    );
    let run_trial = |trial: Trial| {
        let chain = |index| {
            Ok(trial.run_chain(trial.build()?.as_ref(), index, &|made| bar.inc(made as u64)))
        };
        let chains =
            (0..schedule.chains).into_par_iter().map(chain).collect::<Result<_, Refusal>>()?;
        Ok(chains::Run { quantities: trial.build()?.properties().quantities(), trial, chains })
    };
    experiment.trials().collect::<Vec<_>>().into_par_iter().map(run_trial).collect()
}

#[derive(PartialEq)]
enum Destination<'a> {
    Stdout,
    File(&'a Path),
    Folder(&'a Path),
}

impl<'a> Destination<'a> {
    /// Checked before sampling, so that a long run is not wasted on a bad path.
    fn new(path: &'a Path, samplers: usize) -> Result<Self, String> {
        let name = path.to_string_lossy();
        let names_file = path.extension().is_some() || path.exists() || name == "-";
        if name != "-" && (path.is_dir() || name.ends_with('/') || (samplers > 1 && !names_file)) {
            fs::create_dir_all(path)
                .map_err(|error| format!("cannot make the folder {name}: {error}"))?;
            return Ok(Self::Folder(path));
        }
        if samplers > 1 {
            return Err(format!(
                "--out {name} takes one sampler's draws, and {samplers} are racing. Choose one \
                 with --sampler, or name a folder"
            ));
        }
        match path.parent().filter(|folder| !folder.as_os_str().is_empty() && !folder.is_dir()) {
            Some(folder) => Err(format!("there is no folder {}", folder.display())),
            None => Ok(if name == "-" { Self::Stdout } else { Self::File(path) }),
        }
    }

    fn write(&self, runs: &[chains::Run], stdout: &mut dyn Write) -> Result<(), Failure> {
        if let Some(overflow) = runs.iter().find_map(chains::Run::overflow) {
            return Err(Failure::Run(format!("{overflow} No draws were written.")));
        }
        for run in runs {
            let path = match self {
                Self::Stdout => return Ok(run.write_csv(stdout, 0..run.csv_rows())?),
                Self::File(path) => path.to_path_buf(),
                Self::Folder(folder) => folder.join(run.file_name()),
            };
            let written = File::create(&path)
                .and_then(|file| run.write_csv(&mut BufWriter::new(file), 0..run.csv_rows()));
            written.map_err(|error| format!("cannot write {}: {error}", path.display()))?;
        }
        Ok(())
    }
}
