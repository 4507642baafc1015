//! Draws as CSV, in the layout of R's posterior package, and the command that makes them.

use super::{Data, Experiment, Schedule, link::Page, run::Run};
use crate::{data::quoted, plot::number};
use std::{
    io::{self, Write},
    ops::Range,
};

impl Run {
    pub fn csv_rows(&self) -> usize {
        self.chains.len() * self.trial.schedule.draws
    }

    /// Writes some of the kept draws of a run that did not diverge, with the header if they
    /// begin at the first. Every number reads back exactly.
    pub fn write_csv(&self, out: &mut dyn Write, rows: Range<usize>) -> io::Result<()> {
        if rows.start == 0 {
            let names = Vec::from_iter(self.quantities.iter().map(|own| quoted(&own.id)));
            writeln!(out, ".chain,.iteration,.draw,{}", names.join(","))?;
        }
        let Schedule { draws, warmup, .. } = self.trial.schedule;
        for row in rows.start..rows.end.min(self.csv_rows()) {
            let (chain, iteration) = (row / draws, row % draws);
            write!(out, "{},{},{}", chain + 1, iteration + 1, row + 1)?;
            for column in &self.chains[chain].draws {
                write!(out, ",{}", number::exact(column[warmup + iteration]))?;
            }
            writeln!(out)?;
        }
        out.flush()
    }

    /// "student-t-marginal-beta=0-gamma=2.csv".
    pub fn file_name(&self) -> String {
        let lab = self.trial.posterior.lab;
        format!("{}-{}.csv", lab.id, self.trial.sampler.spec(lab).replace(':', "-"))
    }
}

impl Experiment {
    /// The command that makes the same draws. Data too large for a link come from the `saved` file.
    pub fn command(&self, saved: &str) -> String {
        let mut words = vec!["mixwell".to_owned(), "run".into()];
        match &self.posterior.data {
            _ if !self.posterior.fits_link() => words.push(saved.into()),
            Data::Own { .. } => words.push(Page::new(self.clone()).link()),
            _ => {
                words.push(self.lab().id.into());
                for (key, value) in self.pairs() {
                    let is_knob = self.posterior.knobs().iter().any(|knob| knob.id == key);
                    words.extend(if is_knob {
                        ["--set".into(), format!("{key}={value}")]
                    } else {
                        [format!("--{key}"), value]
                    });
                }
            }
        }
        // A link escapes every quote, so none is left to end ours.
        let quoted =
            |word: String| if word.contains(['#', '[', '*']) { format!("'{word}'") } else { word };
        Vec::from_iter(words.into_iter().map(quoted)).join(" ")
    }
}
