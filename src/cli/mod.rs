//! The `mixwell` command: the same engine without a browser. See `docs/command-line.md`.

mod code;
mod compare;
mod criteria;
mod diagnose;
mod fit;
mod list;
mod mark;
mod model;
mod options;
mod reading;
mod run;
mod scores;
mod show;
mod summary;
mod sweep;
mod text;

use crate::engine::Refusal;
use clap::{Parser, Subcommand};
use std::{
    io,
    io::{BufWriter, ErrorKind, Write},
    process::ExitCode,
};

/// See why one data-augmentation sampler crawls and another flies.
#[derive(Parser)]
#[command(version)]
struct Arguments {
    #[command(subcommand)]
    command: Command,
}

#[derive(Subcommand)]
enum Command {
    /// List the labs, with their data sets, knobs, samplers and quantities
    List(list::List),
    /// Race samplers, and print a summary or their draws
    Run(run::Run),
    /// Compare models of the same observations by LOO, WAIC and DIC
    Compare(compare::Compare),
    /// Measure a score at each value of a knob
    Sweep(sweep::Sweep),
    /// Maximise a likelihood by EM and its relatives
    Fit(fit::Fit),
    /// Print the tables and findings of a lab's own tab, such as the IP algorithm
    Show(show::Show),
    /// Score chains made by any program
    Diagnose(diagnose::Diagnose),
    /// Print a sampler as a script in R or Python
    Code(code::Code),
    /// Mark the files that students have handed in
    Mark(mark::Mark),
}

enum Failure {
    /// The user's to mend. Exits with status 2.
    Input(String),
    /// Exits with status 1.
    Run(String),
    Output(io::Error),
}

impl From<String> for Failure {
    fn from(message: String) -> Self {
        Self::Input(message)
    }
}

impl From<Refusal> for Failure {
    fn from(refusal: Refusal) -> Self {
        Self::Input(refusal.message)
    }
}

impl From<io::Error> for Failure {
    fn from(error: io::Error) -> Self {
        Self::Output(error)
    }
}

pub fn main() -> ExitCode {
    let command = Arguments::parse().command;
    let mut out = BufWriter::new(io::stdout().lock());
    let result = match command {
        Command::List(list) => list.execute(&mut out),
        Command::Run(run) => run.execute(&mut out),
        Command::Compare(compare) => compare.execute(&mut out),
        Command::Sweep(sweep) => sweep.execute(&mut out),
        Command::Fit(fit) => fit.execute(&mut out),
        Command::Diagnose(diagnose) => diagnose.execute(&mut out),
        Command::Code(code) => code.execute(&mut out),
        Command::Mark(mark) => mark.execute(&mut out),
        Command::Show(show) => show.execute(&mut out),
    };
    let (status, message) = match result.and_then(|()| Ok(out.flush()?)) {
        Ok(()) => return ExitCode::SUCCESS,
        // The reader, such as `head`, has seen enough.
        Err(Failure::Output(error)) if error.kind() == ErrorKind::BrokenPipe => {
            return ExitCode::SUCCESS;
        }
        Err(Failure::Output(error)) => (1, format!("cannot write the output: {error}")),
        Err(Failure::Run(message)) => (1, message),
        Err(Failure::Input(message)) => (2, message),
    };
    eprintln!("mixwell: {message}");
    ExitCode::from(status)
}
