//! The summary of a race, as tables or as JSON.

use super::{
    criteria,
    scores::{Variable, write_variables},
    show,
};
use crate::{
    diagnostics::Measured,
    engine::{Quantity, Refusal, Role},
    experiment::{Data, Experiment, link::Page},
    inference::fit::Fit,
    plot::number::{compact, grouped},
    report::summary::Scores,
    run::{chains::Run, exact::Exact},
};
use rayon::prelude::*;
use serde_json::{Map, Value, json};
use std::{io, io::Write};

pub struct Race<'a> {
    experiment: &'a Experiment,
    runs: Vec<(&'a Run, Vec<Variable>)>,
    /// One for each run, if criteria were asked for.
    pub fits: Vec<Result<Fit, String>>,
}

impl<'a> Race<'a> {
    pub fn new(experiment: &'a Experiment, runs: &'a [Run]) -> Result<Self, Refusal> {
        let shared = Exact::of(&experiment.target())?;
        let with_variables = |run: &'a Run| {
            let own = run.trial.own_target().map(|target| Exact::of(&target)).transpose()?;
            let exact = own.as_ref().unwrap_or(&shared);
            let spec = run.trial.sampler.spec(experiment.lab());
            let quantities = run.quantities.par_iter().filter(|quantity| quantity.has_posterior());
            let variables =
                quantities.filter(|_| run.overflow().is_none()).map(|Quantity { id, .. }| {
                    Variable::new(
                        Scores::new(&spec, id, &run.kept(id), exact.get(id)),
                        exact.get(id),
                    )
                    .with_mcse_sd(&run.kept(id))
                });
            Ok((run, variables.collect()))
        };
        Ok(Self {
            experiment,
            runs: runs.iter().map(with_variables).collect::<Result<_, Refusal>>()?,
            fits: Vec::new(),
        })
    }

    pub fn scores(&self) -> Vec<Scores> {
        self.runs
            .iter()
            .flat_map(|(_, variables)| variables)
            .map(|variable| variable.scores.clone())
            .collect()
    }

    pub fn write_tables(&self, out: &mut dyn Write) -> io::Result<()> {
        let Experiment { posterior, schedule, .. } = self.experiment;
        let knobs = posterior.settings.stated(&posterior.knobs());
        let knobs: String = knobs
            .iter()
            .map(|(knob, value)| format!(", {}={}", knob.id, knob.text(*value)))
            .collect();
        let data = self.data_name().map(|name| format!(" on {name}")).unwrap_or_default();
        let warmup = grouped(schedule.warmup as u64);
        writeln!(out, "{}{data}{knobs}", posterior.lab.id)?;
        writeln!(out, "{} after {warmup} of warm-up, seed {}", schedule.in_words(), schedule.seed)?;
        let named = |Quantity { id, column, level, .. }: &Quantity| {
            Some(format!("{id}: {}", level.as_ref().or(column.as_ref())?))
        };
        let quantities = self.runs.iter().take(1).flat_map(|(run, _)| &run.quantities);
        let columns = Vec::from_iter(quantities.filter_map(named));
        if !columns.is_empty() {
            writeln!(out, "{}", columns.join(", "))?;
        }
        for (place, (run, variables)) in self.runs.iter().enumerate() {
            let spec = run.trial.sampler.spec(&posterior.lab);
            if let Some(overflow) = run.overflow() {
                let why = match posterior.lab.is_vetted {
                    true => "",
                    false => {
                        " A parameter or a subscript may be out of range, or the posterior improper."
                    }
                };
                writeln!(out, "\n{spec}\n  {overflow}{why}")?;
                continue;
            }
            writeln!(out, "\n{spec} ({} draws/s)", compact(run.draws_per_second()))?;
            write_variables(out, variables)?;
            if posterior.lab.has_derived_steps {
                for step in run.trial.sampler.steps(&posterior.lab) {
                    writeln!(out, "  {} {}", step.label, step.note)?;
                }
            }
            remarks(run).iter().try_for_each(|remark| writeln!(out, "  {remark}"))?;
            for (name, drift) in drifts(run) {
                writeln!(out, "  {name} drifts by {} a draw", drift.to_string().replace('−', "-"))?;
            }
            if let Some(fit) = self.fits.get(place) {
                writeln!(out)?;
                show::write(out, &vec![Fit::panel(fit)].into())?;
            }
        }
        Ok(())
    }

    pub fn json(&self) -> Value {
        let Experiment { posterior, schedule, .. } = self.experiment;
        let samplers = self.runs.iter().enumerate().map(|(place, (run, variables))| {
            let drifts = drifts(run).map(|(name, drift)| json!({ "name": name, "drift": drift.value, "mcse_drift": drift.error }));
            let mut sampler = json!({
                "id": run.trial.sampler.id,
                "sampler": run.trial.sampler.spec(&posterior.lab),
                "steps": Vec::from_iter(run.trial.sampler.steps(&posterior.lab).iter().map(|step| json!({ "id": step.id, "label": step.label, "note": step.note }))),
                "diverged": run.overflow().map(ToString::to_string),
                "trouble": run.trouble().as_ref().map(ToString::to_string),
                "draws_per_second": run.overflow().is_none().then(|| run.draws_per_second()),
                "variables": variables.iter().map(Variable::json).collect::<Vec<_>>(),
                "remarks": remarks(run),
                "acceptance_rates": Map::from_iter(run.acceptance_rates().into_iter().map(|(step, rate)| (step.into(), json!(rate)))),
                "divergences": run.divergences(),
                "working_parameters": drifts.collect::<Vec<_>>(),
            });
            if let Some(fit) = self.fits.get(place) {
                sampler["criteria"] = fit.as_ref().map_or(Value::Null, criteria::json);
                sampler["why_no_criteria"] = json!(fit.as_ref().err());
            }
            sampler
        });
        json!({
            "lab": posterior.lab.id,
            "data": self.data_name(),
            "link": posterior.fits_link().then(|| Page::new(self.experiment.clone()).link()),
            "draws": schedule.draws,
            "warmup": schedule.warmup,
            "thin": schedule.thin,
            "chains": schedule.chains,
            "seed": schedule.seed,
            "samplers": samplers.collect::<Vec<_>>(),
        })
    }

    fn data_name(&self) -> Option<&str> {
        match &self.experiment.posterior.data {
            Data::None => None,
            Data::Bundled(name) | Data::Own { name, .. } => Some(name),
        }
    }
}

fn drifts(run: &Run) -> impl Iterator<Item = (&str, Measured)> {
    let working = run.quantities.iter().filter(|quantity| quantity.role == Role::Working);
    working.filter_map(|quantity| Some((quantity.id.as_str(), run.drift(&quantity.id)?)))
}

fn remarks(run: &Run) -> Vec<String> {
    let bias = run.trial.is_biased().then(|| {
        "In theory this chain misses its target. A check that finds no miss needs more draws."
            .into()
    });
    run.trial
        .remarks()
        .into_iter()
        .chain(run.trouble().as_ref().map(ToString::to_string))
        .chain(run.acceptance_remark())
        .chain(run.divergence_remark())
        .chain(bias)
        .chain(run.trial.posterior.lab.remarks.iter().map(|remark| remark.to_string()))
        .collect()
}
