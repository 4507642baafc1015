//! The numbers that a lesson can show, and the tasks that it can set.

use crate::{
    diagnostics::{Measured, on_target::Verdict, rhat},
    engine::choose,
    experiment::Experiment,
    plot::{
        number,
        number::{fixed, significant},
    },
    report::results::Results,
};

const SCORES: [&str; 11] =
    ["lag1", "ess", "rhat", "mean", "mcse", "median", "sd", "bias", "accepted", "target", "time"];

/// Why [`read`] could never give a number for this experiment, or never find a task done.
pub fn check(measure: &str, experiment: &Experiment, is_task: bool) -> Result<(), String> {
    for goal in measure.split(',') {
        let (score, sampler) = match Vec::from_iter(goal.split('/'))[..] {
            [score, sampler] if !is_task => (score, sampler),
            [score, sampler, "under" | "over", bound] if number::parse(bound).is_some() => {
                (score, sampler)
            }
            _ if is_task => {
                return Err(format!("“{goal}” should read SCORE/SAMPLER/under/NUMBER, or over"));
            }
            _ => return Err(format!("“{goal}” should read SCORE/SAMPLER")),
        };
        choose("score", score, SCORES, |name| name)?;
        let ids = Vec::from_iter(experiment.samplers.iter().map(|racing| racing.id.as_str()));
        if place_of(sampler, &ids).is_none() {
            return Err(format!(
                "the sampler “{sampler}” is not on the stage, which has: {}",
                ids.join(", ")
            ));
        }
    }
    Ok(())
}

fn place_of(sampler: &str, ids: &[&str]) -> Option<usize> {
    match sampler.parse::<usize>() {
        Ok(number) => number.checked_sub(1).filter(|&place| place < ids.len()),
        Err(_) => ids.iter().position(|id| *id == sampler),
    }
}

/// "lag1/asis" for a number, and "lag1/asis/under/0.5" for a task, whose goals are joined by commas.
/// A sampler goes by its id, or by its place in the race. Gives the text to show, and whether a task is done.
pub fn read(
    measure: &str,
    results: &Results,
    speeds: &[Option<Measured>],
) -> Option<(String, bool)> {
    let goals = measure
        .split(',')
        .map(|goal| read_one(goal, results, speeds))
        .collect::<Option<Vec<_>>>()?;
    let unmet = goals.iter().position(|(_, is_met)| !is_met);
    goals.into_iter().nth(unmet.unwrap_or(0))
}

fn read_one(
    measure: &str,
    results: &Results,
    speeds: &[Option<Measured>],
) -> Option<(String, bool)> {
    let parts = Vec::from_iter(measure.split('/'));
    let (value, text) = score(parts.first()?, parts.get(1)?, results, speeds)?;
    let is_done = match parts[2..] {
        [] => return Some((text, false)),
        ["under", bound] => value < number::parse(bound)?,
        ["over", bound] => value > number::parse(bound)?,
        _ => return None,
    };
    Some((format!("{}: {text}", if is_done { "✓ Done" } else { "Not yet" }), is_done))
}

/// A score of the quantity that is shown, and its text.
pub fn score(
    name: &str,
    sampler: &str,
    results: &Results,
    speeds: &[Option<Measured>],
) -> Option<(f64, String)> {
    let ids = Vec::from_iter(results.cards.iter().map(|card| card.trial.sampler.id.as_str()));
    let index = place_of(sampler, &ids)?;
    let report = results.cards.get(index)?.report.as_ref()?;
    let summary = &report.summary;
    let value = match name {
        "lag1" => return summary.lag1.ok().map(|lag1| (lag1.value, fixed(lag1.value, 2))),
        "target" => {
            let is_biased = results.cards[index].is_biased();
            return report.check.map(|check| match check.verdict {
                Verdict::OnTarget if is_biased => {
                    (0.0, "biased in theory, but not visibly yet".into())
                }
                verdict => (f64::from(verdict == Verdict::OnTarget), check.to_string()),
            });
        }
        "accepted" => {
            let rate = results.cards[index].run.as_ref().ok()?.acceptance_rates().first()?.1;
            return Some((100.0 * rate, format!("{} %", fixed(100.0 * rate, 0))));
        }
        "rhat" => return summary.rhat.ok().map(|value| (value, rhat::text(value))),
        "ess" => report.ess_per_thousand().ok()?.value,
        "mean" => summary.mean.ok()?,
        "sd" => summary.sd.ok()?,
        "mcse" => summary.mcse_mean.ok()?,
        "median" => summary.quantiles[1].ok()?,
        "bias" => report.check?.bias.ok()?.value,
        "time" => (*speeds.first()?)?.value / (*speeds.get(index)?)?.value,
        _ => return None,
    };
    Some((
        value,
        significant(value, if ["ess", "time", "sd", "mcse"].contains(&name) { 2 } else { 3 }),
    ))
}
