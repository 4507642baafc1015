//! A run's DIC, WAIC and LOO, with what may spoil them.

use crate::{
    diagnostics::{
        Measured,
        criteria::{Criteria, Criterion, HIGH_K},
    },
    engine::{Refusal, analysis::Panel, variable_of},
    experiment::Trial,
    import::some_of,
    language::inspect::{Inspector, Observation, Pointwise},
    plot::{
        number::{fixed, grouped},
        words::counted,
    },
};
use serde::{Deserialize, Serialize};

/// Draws × observations. Past this, which is 160 MB, the criteria use draws at even intervals.
const MOST_DENSITIES: usize = 20_000_000;
pub const FEWEST_DRAWS: usize = 100;

/// A model's criteria, and what they are of.
#[derive(Serialize, Deserialize)]
pub struct Fit {
    pub criteria: Criteria,
    pub observations: Vec<Observation>,
    /// False if they leave out part of the model's fit, so that a difference in them shows nothing.
    pub is_comparable: bool,
    /// Why they may not mean what they seem to.
    pub warnings: Vec<String>,
    /// How they were computed, where that is not as usual.
    pub remarks: Vec<String>,
}

pub fn looks_like_a_trick(values: &[f64]) -> bool {
    values.len() > 1
        && [0.0, 1.0].iter().any(|constant| values.iter().all(|value| value == constant))
}

fn trick(observations: &[Observation]) -> Option<String> {
    let is_trick = |array: &&[Observation]| {
        let values = array
            .iter()
            .filter(|observation| !observation.is_interval)
            .flat_map(|observation| observation.values.clone());
        looks_like_a_trick(&Vec::from_iter(values))
    };
    let array = observations
        .chunk_by(|a, b| variable_of(&a.label) == variable_of(&b.label))
        .find(is_trick)?;
    Some(format!(
        "Every value of {} is the same. In the zeros or ones trick, the criteria include its constant, and do not show which data were used.",
        variable_of(&array[0].label)
    ))
}

/// The log density of each observation, at some draws.
pub struct Densities {
    pointwise: Pointwise,
    /// One draw in so many is taken.
    every: usize,
    by_observation: Vec<Vec<f64>>,
}

impl Densities {
    /// Fails with why there can be no criteria.
    pub fn new(model: &Inspector, trial: &Trial) -> Result<Self, String> {
        let draws = trial.schedule.kept_draws();
        let most = MOST_DENSITIES / model.observations().max(1);
        if most < FEWEST_DRAWS {
            let limit = grouped((MOST_DENSITIES / FEWEST_DRAWS) as u64);
            return Err(format!("The criteria are limited to {limit} observations."));
        }
        if draws < FEWEST_DRAWS {
            return Err(format!("The criteria need {FEWEST_DRAWS} draws in all."));
        }
        let pointwise = model.pointwise()?;
        if pointwise.observations.is_empty() {
            return Err("The model has no observations, so it has no criteria.".into());
        }
        let every = draws.div_ceil(most);
        let by_observation = pointwise
            .observations
            .iter()
            .map(|_| Vec::with_capacity(draws.div_ceil(every)))
            .collect();
        Ok(Self { pointwise, every, by_observation })
    }

    pub fn add(&mut self, draw: usize, state: &[f64]) {
        if draw.is_multiple_of(self.every) {
            let logs = self.pointwise.log_densities(state);
            self.by_observation.iter_mut().zip(logs).for_each(|(logs, log)| logs.push(log));
        }
    }

    pub fn fit(self) -> Result<Fit, String> {
        let Pointwise { observations, labels, .. } = self.pointwise;
        let labels_where = |test: &dyn Fn(&[f64]) -> bool| {
            let found =
                observations.iter().zip(&self.by_observation).filter(|(_, logs)| test(logs));
            Some(Vec::from_iter(found.map(|(observation, _)| &observation.label)))
                .filter(|labels| !labels.is_empty())
        };
        if let Some(labels) = labels_where(&|logs| !logs.iter().all(|log| log.abs() < 1e100)) {
            return Err(format!(
                "At some draws there is no finite density for {}, so there are no criteria.",
                some_of(labels)
            ));
        }
        let criteria = Criteria::of(&self.by_observation);
        let certain = labels_where(&|logs| logs.iter().all(|&log| log == 0.0)).map(|certain| {
            format!(
                "Given the unknowns, these are certain, and so count for nothing: {}.",
                some_of(certain)
            )
        });
        let labelled = labels.map(|labels| {
            format!("Each density is given the discrete “{labels}”, which its own observation helps to decide. That flatters the model, whatever Pareto k says. To compare it with others, sum “{labels}” out.")
        });
        let mut warnings =
            Vec::from_iter([certain, labelled, trick(&observations)].into_iter().flatten());
        let is_comparable = warnings.is_empty();
        let high = criteria.with_high_k();
        if !high.is_empty() {
            let named = high.iter().map(|&(place, k)| {
                let k = if k.is_finite() { fixed(k, 2) } else { "infinite".into() };
                format!("{} ({k})", observations[place].label)
            });
            warnings.push(format!(
                "Pareto k is over {HIGH_K} for {}. The fit leans on each so much that LOO and WAIC may flatter the model.",
                some_of(named)
            ));
        }
        let mut remarks = Vec::new();
        let intervals = observations.iter().filter(|observation| observation.is_interval).count();
        if intervals > 0 {
            remarks.push(format!(
                "Each censored value counts by the probability of its interval. JAGS’s deviance leaves out these {}.",
                grouped(intervals as u64)
            ));
        }
        if self.every > 1 {
            remarks.push(format!("To save memory, they use one draw in {}.", self.every));
        }
        Ok(Fit { criteria, observations, is_comparable, warnings, remarks })
    }
}

impl Fit {
    pub fn of(trial: &Trial, model: &Inspector) -> Result<Self, Refusal> {
        let mut densities = Densities::new(model, trial)?;
        trial.visit_states(|draw, state| densities.add(draw, state))?;
        Ok(densities.fit()?)
    }

    /// A table of the criteria, or why there are none.
    pub fn panel(fit: &Result<Self, String>) -> Panel {
        const TITLE: &str = "How well it predicts";
        fit.as_ref().map_or_else(|why| Panel::words(TITLE, why), |fit| fit.table(TITLE))
    }

    fn table(&self, title: &str) -> Panel {
        let row = |(criterion, name): (Criterion, &str)| {
            let value = self.criteria.value(criterion);
            let elpd = if criterion == Criterion::Dic {
                "–".into()
            } else {
                fixed(-value.value / 2.0, 1)
            };
            vec![
                name.into(),
                with_error(value),
                fixed(self.criteria.effective_parameters(criterion), 1),
                elpd,
            ]
        };
        let scale = format!(
            "A lower value is better, and elpd is −½ of it. On {}, the mean deviance is {}.",
            counted(self.observations.len(), "observation"),
            fixed(self.criteria.mean_deviance(), 1)
        );
        let warnings = self.warnings.iter().map(|warning| format!("⚠ {warning}"));
        let sentences = Vec::from_iter(warnings.chain([scale]).chain(self.remarks.clone()));
        let header = ["Criterion", "Value (SE)", "Parameters", "elpd"];
        Panel::table(title, &header, Criterion::ALL.map(row).into()).noted(sentences.join(" "))
    }
}

/// "512.3 (23.1)".
pub fn with_error(Measured { value, error }: Measured) -> String {
    format!("{} ({})", fixed(value, 1), fixed(error, 1))
}
