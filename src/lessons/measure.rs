//! The numbers that a lesson can show, and the tasks that it can set.

use crate::{
    diagnostics::{Measured, on_target::Verdict, rhat},
    plot::{
        number,
        number::{fixed, significant},
    },
    report::results::Results,
};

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
    let by_id = || results.cards.iter().position(|card| card.trial.sampler.id == sampler);
    let index = sampler.parse::<usize>().map_or_else(|_| by_id(), |place| place.checked_sub(1))?;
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
