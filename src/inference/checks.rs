//! Whether a model fits its data. A run keeps only what is watched, so its chains are run again, with
//! the same draws, and the model as written is asked about each state.

use super::replicates::Statistic;
use crate::{
    diagnostics::{
        Measured,
        criteria::{Criteria, Criterion, HIGH_K},
    },
    engine::{Refusal, analysis::Panel},
    experiment::Trial,
    import::some_of,
    labs::own,
    language::inspect::{Inspector, Observation, Pointwise, Replicator},
    plot::{
        figure::Series,
        number::{fixed, grouped},
        words::counted,
    },
    random,
};
use serde::{Deserialize, Serialize};

/// Draws × observations. Past this, which is 160 MB, the criteria use draws at even intervals.
const MOST_DENSITIES: usize = 20_000_000;
const FEWEST_DRAWS: usize = 100;
/// Replicates × observations.
const MOST_REPLICATED: usize = 2_000_000;
const MOST_REPLICATES: usize = 400;
const FEWEST_REPLICATES: usize = 20;
const MOST_ARRAYS: usize = 4;

/// A model's criteria, and what they are of.
#[derive(Serialize, Deserialize)]
pub struct Fit {
    pub criteria: Criteria,
    pub observations: Vec<Observation>,
    /// Whether some observations are certain given the unknowns, which makes the model look better than it is.
    pub has_uncounted: bool,
    /// Why they may not mean what they seem to.
    pub warnings: Vec<String>,
    /// How they were computed, where that is not as usual.
    pub remarks: Vec<String>,
}

/// Replicates of each observed array, from the posterior and from the prior, and the criteria.
pub fn panels(trial: &Trial) -> Result<Vec<Panel>, Refusal> {
    let model = own::inspect(&trial.posterior.lab, &trial.posterior.settings)?;
    if model.observations() == 0 {
        return Ok(vec![Panel::words(
            "Checks",
            "The model has no observations, so these are draws from its prior.",
        )]);
    }
    if trial.schedule.chains * trial.schedule.draws < FEWEST_DRAWS {
        return Ok(vec![Panel::words("Checks", format!("They need {FEWEST_DRAWS} draws in all."))]);
    }
    let mut arrays = Vec::from_iter(model.replicators().take(MOST_ARRAYS));
    let size: usize = arrays.iter().map(|array| array.observed.len()).sum();
    let wanted =
        (MOST_REPLICATED / size.max(model.size())).clamp(FEWEST_REPLICATES, MOST_REPLICATES);
    let every = (trial.schedule.chains * trial.schedule.draws).div_ceil(wanted);
    let mut rng = random::stream(trial.schedule.seed, "replicates", 0);
    let mut replicate = |state: &[f64], replicates: &mut Vec<Vec<Vec<f64>>>| {
        replicates.resize(arrays.len(), Vec::new());
        arrays
            .iter_mut()
            .zip(replicates)
            .for_each(|(array, made)| made.push(array.draw(state, &mut rng)));
    };

    let mut posterior = Vec::new();
    let mut densities = Densities::new(&model, trial);
    trial.visit_states(|draw, state| {
        if draw % every == 0 {
            replicate(state, &mut posterior);
        }
        densities.iter_mut().for_each(|densities| densities.add(draw, state));
    })?;
    let mut prior = Vec::new();
    let mut sampler = model.prior_sampler(&[]);
    let mut prior_rng = random::stream(trial.schedule.seed, "prior", 0);
    for _ in 0..wanted {
        replicate(sampler.draw(&mut prior_rng), &mut prior);
    }

    let mut panels = Vec::new();
    for (place, array) in arrays.iter().enumerate() {
        panels.extend(of_array(array, [&posterior[place], &prior[place]], model.improper_prior()));
    }
    panels.push(Fit::panel(&densities.and_then(Densities::fit)));
    Ok(panels)
}

fn of_array(
    array: &Replicator,
    [posterior, prior]: [&[Vec<f64>]; 2],
    flat: Option<&str>,
) -> Vec<Panel> {
    let name = &array.name;
    let title = format!("Could the model have made {name}?");
    if array.is_censored {
        let why = format!(
            "Some of {name} is censored, so the rest is no fair sample to hold replicates against."
        );
        return vec![Panel::words(&title, why)];
    }
    let statistic = Statistic::suiting(array, posterior);
    let mut fitted = statistic
        .panel(&title, array, posterior, Series::GREEN)
        .unwrap_or_else(|| Panel::words(&title, "Most replicates are undefined."));
    if looks_like_a_trick(&array.observed) {
        fitted.note += " Every value is the same. If this is the zeros or ones trick, replicates mean nothing.";
    }
    let title = format!("{name}, from the prior alone");
    let why_not = || match flat {
        Some(flat) => format!("Nothing can be drawn from the prior of {flat}, which is improper."),
        None => "The priors are so vague that most replicates leave the range of numbers.".into(),
    };
    let unfitted = statistic.panel(&title, array, prior, super::density::PRIOR);
    vec![fitted, unfitted.unwrap_or_else(|| Panel::words(&title, why_not()))]
}

pub fn looks_like_a_trick(values: &[f64]) -> bool {
    values.len() > 1
        && [0.0, 1.0].iter().any(|constant| values.iter().all(|value| value == constant))
}

/// The log density of each observation, at some draws.
struct Densities {
    pointwise: Pointwise,
    /// One draw in so many is taken.
    every: usize,
    by_observation: Vec<Vec<f64>>,
}

impl Densities {
    /// Fails with why there can be no criteria.
    fn new(model: &Inspector, trial: &Trial) -> Result<Self, String> {
        let draws = trial.schedule.chains * trial.schedule.draws;
        let most = MOST_DENSITIES / model.observations().max(1);
        if most < FEWEST_DRAWS {
            let limit = grouped((MOST_DENSITIES / FEWEST_DRAWS) as u64);
            return Err(format!("The criteria are limited to {limit} observations."));
        }
        if draws < FEWEST_DRAWS {
            return Err(format!("The criteria need {FEWEST_DRAWS} draws in all."));
        }
        let pointwise = model.pointwise();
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

    fn add(&mut self, draw: usize, state: &[f64]) {
        if draw.is_multiple_of(self.every) {
            let logs = self.pointwise.log_densities(state);
            self.by_observation.iter_mut().zip(logs).for_each(|(logs, log)| logs.push(log));
        }
    }

    fn fit(self) -> Result<Fit, String> {
        let observations = self.pointwise.observations;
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
        let mut warnings = Vec::new();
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
        let uncounted = labels_where(&|logs| logs.iter().all(|&log| log == 0.0));
        let has_uncounted = uncounted.is_some();
        if let Some(labels) = uncounted {
            warnings.push(format!(
                "Given the unknowns, these are certain, and so count for nothing: {}.",
                some_of(labels)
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
        Ok(Fit { criteria, observations, has_uncounted, warnings, remarks })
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
            "Lower is better. On {}, the mean deviance is {}.",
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

impl Trial {
    /// Shows `visit` the number and the unknowns of each kept draw, chain after chain.
    fn visit_states(&self, mut visit: impl FnMut(usize, &[f64])) -> Result<(), Refusal> {
        let sampler = self.build()?;
        let schedule = &self.schedule;
        for index in 0..schedule.chains {
            let mut chain = self.start(sampler.as_ref(), index);
            schedule.pass(chain.as_mut(), 0..schedule.warmup);
            for (draw, iteration) in (schedule.warmup..schedule.iterations()).enumerate() {
                schedule.pass(chain.as_mut(), iteration..iteration + 1);
                visit(index * schedule.draws + draw, &chain.unknowns());
            }
        }
        Ok(())
    }
}
