//! Draws as CSV, in the layout of R's posterior package.

use crate::{data::quoted, experiment::Schedule, plot::number, run::chains::Run};
use std::{io, io::Write, ops::Range};

impl Run {
    pub fn csv_rows(&self) -> usize {
        self.chains.len() * self.trial.schedule.draws
    }

    /// Writes some of the kept draws of a run that did not diverge, with the header if they
    /// begin at the first. Every number reads back exactly.
    pub fn write_csv(&self, out: &mut dyn Write, rows: Range<usize>) -> io::Result<()> {
        if rows.start == 0 {
            let names = Vec::from_iter(self.quantities.iter().map(|quantity| quoted(&quantity.id)));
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
        let lab = &self.trial.posterior.lab;
        format!("{}-{}.csv", lab.id, self.trial.sampler.spec(lab).replace(':', "-"))
    }
}
