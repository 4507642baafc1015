//! Draws as CSV, in the layout of R's posterior package.

use super::run::Run;
use crate::plot::number;
use std::io::Write;

impl Run {
    /// Writes the kept draws. Every number reads back exactly.
    pub fn write_csv(&self, out: impl Write) -> csv::Result<()> {
        let mut writer = csv::Writer::from_writer(out);
        let ids = self.quantities.iter().map(|quantity| quantity.id.as_str());
        writer.write_record([".chain", ".iteration", ".draw"].into_iter().chain(ids))?;
        let (warmup, mut draw) = (self.trial.schedule.warmup, 0);
        for (index, chain) in self.chains.iter().enumerate() {
            for iteration in warmup..chain.len() {
                draw += 1;
                let counters =
                    [index + 1, iteration - warmup + 1, draw].map(|count| count.to_string());
                let values = chain.draws.iter().map(|column| number::exact(column[iteration]));
                writer.write_record(counters.into_iter().chain(values))?;
            }
        }
        Ok(writer.flush()?)
    }

    /// "student-t-marginal-beta=0-gamma=2.csv".
    pub fn file_name(&self) -> String {
        let lab = self.trial.posterior.lab;
        format!("{}-{}.csv", lab.id, self.trial.sampler.spec(lab).replace(':', "-"))
    }
}
