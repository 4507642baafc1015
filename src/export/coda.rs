//! Draws in the files that BUGS and JAGS write, and that R's coda reads.

use crate::{data::Variable, plot::number, run::chains::Run};
use serde::{Deserialize, Serialize};
use std::io::{self, BufWriter, Cursor, Write};
use zip::{ZipWriter, write::SimpleFileOptions};

const INDEX: &str = "CODAindex.txt";

#[derive(Serialize, Deserialize)]
pub struct Coda {
    variables: Vec<Variable>,
    chains: usize,
    warmup: usize,
    thin: usize,
}

/// The lines of R that read the files, from the folder that they are in.
pub fn lines_of_r(chains: usize) -> String {
    format!(
        "library(coda)\nfiles <- paste0(\"CODAchain\", 1:{chains}, \".txt\")\ndraws <- mcmc.list(lapply(files, read.coda, \"{INDEX}\", quiet = TRUE))\nsummary(draws)\n"
    )
}

impl Coda {
    /// The kept draws of whatever has a posterior, in a run that did not diverge.
    pub fn of(run: &Run) -> Self {
        let recorded =
            run.quantities.iter().enumerate().filter(|(_, quantity)| quantity.has_posterior());
        let variables = recorded.map(|(column, _)| run.variable_at(column)).collect();
        let schedule = &run.trial.schedule;
        Self { variables, chains: schedule.chains, warmup: schedule.warmup, thin: schedule.thin }
    }

    /// The index, each chain's draws, and the lines of R.
    pub fn file_names(&self) -> Vec<String> {
        let chains = (1..=self.chains).map(|chain| format!("CODAchain{chain}.txt"));
        [INDEX.into()].into_iter().chain(chains).chain(["CODAread.R".into()]).collect()
    }

    /// A file, by its place among the names. Draws are numbered by their sweeps, warm-up included.
    pub fn write(&self, file: usize, out: &mut dyn Write) -> io::Result<()> {
        let mut out = BufWriter::new(out);
        if file > self.chains {
            out.write_all(lines_of_r(self.chains).as_bytes())?;
            return out.flush();
        }
        for (place, Variable { name, chains, .. }) in self.variables.iter().enumerate() {
            let Some(chain) = file.checked_sub(1) else {
                let draws = chains[0].len();
                writeln!(out, "{name} {} {}", place * draws + 1, (place + 1) * draws)?;
                continue;
            };
            for (draw, &value) in (1..).zip(&chains[chain]) {
                writeln!(
                    out,
                    "{} {}",
                    self.warmup as u64 + draw * self.thin as u64,
                    number::for_r(value)
                )?;
            }
        }
        out.flush()
    }

    /// All the files in one, since a browser saves one at a time.
    pub fn zipped(&self) -> io::Result<Vec<u8>> {
        let mut archive = ZipWriter::new(Cursor::new(Vec::new()));
        for (file, name) in self.file_names().into_iter().enumerate() {
            archive.start_file(name, SimpleFileOptions::default().compression_level(Some(1)))?;
            self.write(file, &mut archive)?;
        }
        Ok(archive.finish()?.into_inner())
    }
}
