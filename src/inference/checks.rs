//! Whether a model fits its data: replicates of each observed array, and the criteria.

use super::{
    density::PRIOR,
    fit::{Densities, FEWEST_DRAWS, Fit, looks_like_a_trick},
    replicates::Statistic,
};
use crate::{
    engine::{Refusal, analysis::Panel},
    experiment::Trial,
    language::inspect::Replicator,
    plot::figure::Series,
    random,
};

/// Replicates × observations.
const MOST_REPLICATED: usize = 2_000_000;
const MOST_REPLICATES: usize = 400;
const FEWEST_REPLICATES: usize = 20;
const MOST_ARRAYS: usize = 4;

/// Replicates of each observed array, from the posterior and from the prior, and the criteria.
pub fn panels(trial: &Trial) -> Result<Vec<Panel>, Refusal> {
    let model = trial.posterior.inspect()?;
    if model.observations() == 0 {
        return Ok(vec![Panel::words(
            "Checks",
            "The model has no observations, so these are draws from its prior.",
        )]);
    }
    if trial.schedule.kept_draws() < FEWEST_DRAWS {
        return Ok(vec![Panel::words("Checks", format!("They need {FEWEST_DRAWS} draws in all."))]);
    }
    let mut arrays = Vec::from_iter(model.replicators().take(MOST_ARRAYS));
    let size: usize = arrays.iter().map(|array| array.observed.len()).sum();
    let wanted =
        (MOST_REPLICATED / size.max(model.size())).clamp(FEWEST_REPLICATES, MOST_REPLICATES);
    let every = trial.schedule.kept_draws().div_ceil(wanted);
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
    if looks_like_a_trick(&array.observed) {
        let why = format!(
            "Every value of {name} is the same, as in the zeros or ones trick, for which replicates mean nothing."
        );
        return vec![Panel::words(&title, why)];
    }
    let statistic = Statistic::suiting(array, posterior);
    let fitted = statistic
        .panel(&title, array, posterior, Series::GREEN)
        .unwrap_or_else(|| Panel::words(&title, "Most replicates are undefined."));
    let title = format!("{name}, from the prior alone");
    let why_not = || match flat {
        Some(flat) => format!("Nothing can be drawn from the prior of {flat}, which is improper."),
        None => "The priors are so vague that most replicates leave the range of numbers.".into(),
    };
    let unfitted = statistic.panel(&title, array, prior, PRIOR);
    vec![fitted, unfitted.unwrap_or_else(|| Panel::words(&title, why_not()))]
}
