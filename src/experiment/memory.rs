//! Whether a run's draws would fit in memory, and what to stop watching if not.

use super::Schedule;
use crate::{
    engine::{Lab, Quantity, Refusal, variable_of},
    language::source::items,
    plot::number::{grouped, listed},
};

const MOST_MEGABYTES: u64 = 1_000;
/// While a quantity is being diagnosed, it is held about this many times over.
const WORKING_COPIES: usize = 8;

#[derive(Clone, PartialEq)]
pub struct Excess {
    megabytes: u64,
    /// The largest variables, without which the run would fit. None if that would not help.
    pub culprits: Vec<String>,
    /// The other variables.
    others: Vec<String>,
}

struct Recorded {
    name: String,
    columns: usize,
}

impl Schedule {
    /// `recorded` has each quantity once for every sampler that records it.
    pub fn check_memory(&self, lab: &Lab, recorded: &[&Quantity]) -> Result<(), Excess> {
        let megabytes = self.megabytes(recorded.len());
        if megabytes <= MOST_MEGABYTES {
            return Ok(());
        }
        let mut variables = Vec::<Recorded>::new();
        for quantity in recorded.iter().filter(|quantity| quantity.has_posterior()) {
            let name = quantity.variable();
            match variables.iter_mut().rfind(|variable| variable.name == name) {
                Some(variable) => variable.columns += 1,
                None => variables.push(Recorded { name: name.into(), columns: 1 }),
            }
        }
        let least = variables.iter().map(|variable| variable.columns).min().unwrap_or(0);
        let mut culprits = Vec::new();
        let mut columns = recorded.len();
        while self.megabytes(columns) > MOST_MEGABYTES {
            let largest = (0..variables.len()).max_by_key(|&place| variables[place].columns);
            let Some(place) =
                largest.filter(|&place| lab.is_users && variables[place].columns > least)
            else {
                return Err(Excess { megabytes, culprits: Vec::new(), others: Vec::new() });
            };
            let culprit = variables.remove(place);
            columns -= culprit.columns;
            culprits.push(culprit.name);
        }
        let others = variables.into_iter().map(|variable| variable.name).collect();
        Err(Excess { megabytes, culprits, others })
    }

    fn megabytes(&self, quantities: usize) -> u64 {
        let values =
            self.chains as u64 * self.iterations() as u64 * (quantities + WORKING_COPIES) as u64;
        (values * size_of::<f64>() as u64).div_ceil(1_000_000)
    }
}

impl Excess {
    /// A list of monitors, which may be empty for the usual ones, less the culprits.
    pub fn lighter(&self, monitors: &str) -> String {
        let mut kept = items(monitors);
        kept.retain(|item| self.others.iter().any(|other| other == variable_of(item)));
        if kept.is_empty() { self.others.join(", ") } else { kept.join(", ") }
    }

    pub fn culprits_in_words(&self) -> String {
        listed(&Vec::from_iter(self.culprits.iter().map(String::as_str)))
    }
}

impl From<Excess> for Refusal {
    fn from(excess: Excess) -> Self {
        let mend = if excess.culprits.is_empty() {
            "Ask for fewer draws, chains or samplers.".into()
        } else {
            format!(
                "It would fit without {}. Monitor only {}, or ask for fewer draws, chains or samplers.",
                excess.culprits_in_words(),
                excess.others.join(",")
            )
        };
        Self::of_data(format!(
            "This run needs {} MB for its draws, and the limit is {} MB. {mend}",
            grouped(excess.megabytes),
            grouped(MOST_MEGABYTES)
        ))
    }
}
