//! `mixwell run`.

use super::{
    Failure, criteria, options::Options, reading::tell, scores::format_parser, summary::Race, text,
};
use crate::{
    engine::Refusal,
    experiment::{Experiment, Trial, saved::Saved},
    export::{coda::Coda, summary::Format},
    import::Note,
    report::{lead::best_sampler, runner::ThisThread},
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
    /// Write the draws as CODA files. Of several samplers, those of the best for its work
    #[arg(long, value_name = "FOLDER")]
    coda: Option<PathBuf>,
    /// Add DIC, WAIC and PSIS-LOO to each sampler's summary, for a model of your own
    #[arg(long, conflicts_with = "summary")]
    criteria: bool,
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
        let printing = [
            ("--json", self.options.json),
            ("--summary", self.summary.is_some()),
            ("--criteria", self.criteria),
        ];
        if let Some((flag, _)) = printing.iter().find(|(_, is_given)| *is_given)
            && destination == Some(Destination::Stdout)
        {
            return Err(format!("{flag} and --out - both want standard output").into());
        }
        if self.criteria && !experiment.lab().is_users {
            return Err(String::from("--criteria goes only with a model of your own").into());
        }
        self.coda.as_deref().map(make_folder).transpose()?;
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
        if let Some(folder) = &self.coda {
            write_coda(experiment, &runs, folder)?;
        }
        if destination == Some(Destination::Stdout) {
            return Ok(());
        }
        let mut race = pool.install(|| Race::new(experiment, &runs))?;
        if self.criteria {
            race.fits = pool.install(|| runs.par_iter().map(criteria::of_run).collect());
        }
        Ok(match self.summary {
            Some(format) => write!(out, "{}", format.write(&race.scores())),
            None if self.options.json => text::write_json(out, &race.json()),
            None => race.write_tables(out),
        }?)
    }
}

pub fn run_all(experiment: &Experiment) -> Result<Vec<chains::Run>, Refusal> {
    let schedule = &experiment.schedule;
    let bar = text::progress(experiment.iterations(), "iterations");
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

fn make_folder(path: &Path) -> Result<(), String> {
    fs::create_dir_all(path)
        .map_err(|error| format!("cannot make the folder {}: {error}", path.display()))
}

fn write_coda(experiment: &Experiment, runs: &[chains::Run], folder: &Path) -> Result<(), Failure> {
    let run = &runs[ThisThread::finish(best_sampler::<ThisThread>(experiment))?];
    if let Some(overflow) = run.overflow() {
        return Err(Failure::Run(format!("{overflow} No draws were written.")));
    }
    if runs.len() > 1 {
        let spec = run.trial.sampler.spec(experiment.lab());
        tell(&[Note::remark(format!(
            "The CODA files hold the draws of {spec}, which gives the most for its work."
        ))]);
    }
    let coda = Coda::of(run);
    for (file, name) in coda.file_names().into_iter().enumerate() {
        let path = folder.join(name);
        let written = File::create(&path).and_then(|mut out| coda.write(file, &mut out));
        written.map_err(|error| format!("cannot write {}: {error}", path.display()))?;
    }
    Ok(())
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
            make_folder(path)?;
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
