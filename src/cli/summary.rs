//! The summary of a race, as tables or as JSON.

use super::text::write_table;
use crate::{
    diagnostics::{
        Defined, Measured,
        marginal::Marginal,
        on_target::{self, Check},
        summary::Summary,
    },
    engine::{Quantity, Refusal, Role},
    experiment::{Data, Experiment, link::Page, report::Exact, run::Run},
    plot::number::{compact, fixed, grouped, significant, to_precision},
};
use rayon::prelude::*;
use serde_json::{Map, Value, json};
use std::io::{self, Write};

pub struct Race<'a> {
    experiment: &'a Experiment,
    runs: Vec<(&'a Run, Vec<Variable>)>,
}

pub struct Variable {
    name: String,
    summary: Summary,
    exact: Option<(Marginal, Check)>,
}

impl<'a> Race<'a> {
    pub fn new(experiment: &'a Experiment, runs: &'a [Run]) -> Result<Self, Refusal> {
        let shared = Exact::of(&experiment.posterior.target())?;
        let with_variables = |run: &'a Run| {
            let own = run.trial.own_target().map(|target| Exact::of(&target)).transpose()?;
            let exact = own.as_ref().unwrap_or(&shared);
            let quantities = run.quantities.par_iter().filter(|quantity| quantity.has_posterior());
            let variables = quantities
                .filter(|_| run.divergence().is_none())
                .map(|Quantity { id, .. }| Variable::new(id, &run.kept(id), exact.get(id)));
            Ok((run, variables.collect()))
        };
        Ok(Self {
            experiment,
            runs: runs.iter().map(with_variables).collect::<Result<_, Refusal>>()?,
        })
    }

    pub fn write_tables(&self, out: &mut dyn Write) -> io::Result<()> {
        let Experiment { posterior, schedule, .. } = self.experiment;
        let knobs = posterior.settings.stated(&posterior.knobs());
        let knobs: String = knobs
            .iter()
            .map(|(knob, value)| format!(", {}={}", knob.id, knob.text(*value)))
            .collect();
        let data = self.data_name().map(|name| format!(" on {name}")).unwrap_or_default();
        let [draws, warmup] = [schedule.draws, schedule.warmup].map(|count| grouped(count as u64));
        writeln!(out, "{}{data}{knobs}", posterior.lab.id)?;
        writeln!(
            out,
            "{} × {draws} draws after {warmup} of warm-up, seed {}",
            schedule.chains, schedule.seed
        )?;
        for (run, variables) in &self.runs {
            let spec = run.trial.sampler.spec(posterior.lab);
            if let Some(divergence) = run.divergence() {
                writeln!(out, "\n{spec}\n  {divergence}")?;
                continue;
            }
            writeln!(out, "\n{spec} ({} draws/s)", compact(run.draws_per_second()))?;
            write_variables(out, variables)?;
            run.remarks().iter().try_for_each(|remark| writeln!(out, "  {remark}"))?;
            for (name, drift) in drifts(run) {
                writeln!(out, "  {name} drifts by {} a draw", drift.to_string().replace('−', "-"))?;
            }
        }
        Ok(())
    }

    pub fn json(&self) -> Value {
        let Experiment { posterior, schedule, .. } = self.experiment;
        let samplers = self.runs.iter().map(|(run, variables)| {
            let drifts = drifts(run).map(|(name, drift)| json!({ "name": name, "drift": drift.value, "mcse_drift": drift.error }));
            json!({
                "id": run.trial.sampler.id,
                "sampler": run.trial.sampler.spec(posterior.lab),
                "diverged": run.divergence().map(ToString::to_string),
                "draws_per_second": run.divergence().is_none().then(|| run.draws_per_second()),
                "variables": variables.iter().map(Variable::json).collect::<Vec<_>>(),
                "remarks": run.remarks(),
                "acceptance_rates": Map::from_iter(run.acceptance_rates().into_iter().map(|(step, rate)| (step.into(), json!(rate)))),
                "working_parameters": drifts.collect::<Vec<_>>(),
            })
        });
        json!({
            "lab": posterior.lab.id,
            "data": self.data_name(),
            "link": posterior.fits_link().then(|| Page::new(self.experiment.clone()).link()),
            "draws": schedule.draws,
            "warmup": schedule.warmup,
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

pub fn write_variables(out: &mut dyn Write, variables: &[Variable]) -> io::Result<()> {
    let header = [
        "quantity", "mean", "mcse", "sd", "2.5%", "50%", "97.5%", "lag-1", "ess_bulk", "ess_tail",
        "rhat", "check",
    ];
    let mut rows = vec![header.map(String::from).to_vec()];
    rows.extend(variables.iter().map(Variable::row));
    write_table(out, &rows)?;
    let mut notes =
        variables.iter().filter_map(|variable| Some((&variable.name, variable.note()?)));
    notes.try_for_each(|(name, note)| writeln!(out, "  {name}: {note}"))
}

impl Variable {
    pub fn new(name: &str, chains: &[&[f64]], exact: Option<&Marginal>) -> Self {
        let summary = Summary::of(chains);
        let exact =
            exact.map(|exact| (exact.clone(), on_target::check(chains, summary.ess_bulk, exact)));
        Self { name: name.into(), summary, exact }
    }

    fn figures(&self) -> [(&'static str, Defined<f64>); 15] {
        let s = &self.summary;
        [
            ("mean", s.mean),
            ("sd", s.sd),
            ("q2.5", s.quantiles[0]),
            ("q50", s.quantiles[1]),
            ("q97.5", s.quantiles[2]),
            ("lag1", s.lag1.map(|lag1| lag1.value)),
            ("rhat", s.rhat),
            ("ess_bulk", s.ess_bulk.map(|ess| ess.value)),
            ("ess_tail", s.ess_tail),
            ("ess_mean", s.ess_mean),
            ("mcse_mean", s.mcse_mean),
            ("mcse_q2.5", s.mcse_quantiles[0]),
            ("mcse_q50", s.mcse_quantiles[1]),
            ("mcse_q97.5", s.mcse_quantiles[2]),
            ("mcse_lag1", s.lag1.map(|lag1| lag1.error)),
        ]
    }

    /// Why some figure is missing.
    fn note(&self) -> Option<String> {
        self.figures()
            .into_iter()
            .find_map(|(_, figure)| figure.err())
            .map(|reason| reason.to_string())
    }

    fn row(&self) -> Vec<String> {
        let s = &self.summary;
        let cell =
            |figure: Defined<f64>, text: &dyn Fn(f64) -> String| figure.map_or("-".into(), text);
        let precision = s.sd.ok().filter(|&sd| sd > 0.0).map(|sd| sd / 100.0);
        let value =
            |x| precision.map_or_else(|| significant(x, 4), |precision| to_precision(x, precision));
        let count = |x| fixed(x, 0);
        let check = self.exact.as_ref().map(|(_, check)| check.to_string());
        vec![
            self.name.clone(),
            cell(s.mean, &value),
            cell(s.mcse_mean, &|x| significant(x, 2)),
            cell(s.sd, &value),
            cell(s.quantiles[0], &value),
            cell(s.quantiles[1], &value),
            cell(s.quantiles[2], &value),
            cell(s.lag1.map(|lag1| lag1.value), &|x| fixed(x, 3)),
            cell(s.ess_bulk.map(|ess| ess.value), &count),
            cell(s.ess_tail, &count),
            cell(s.rhat, &|x| fixed(x, 3)),
            check.unwrap_or_else(|| "no exact answer".into()),
        ]
    }

    pub fn json(&self) -> Value {
        let mut object = Map::from_iter([("name".into(), json!(self.name))]);
        object.extend(self.figures().map(|(key, figure)| (key.into(), json!(figure.ok()))));
        object.extend(self.note().map(|note| ("note".into(), json!(note))));
        object.extend(self.exact.iter().map(|(exact, check)| {
            let check = json!({
                "verdict": check.verdict.text(),
                "bias_of": if check.of_mean { "mean" } else { "median" },
                "bias": check.bias.ok().map(|bias| bias.value),
                "mcse_bias": check.bias.ok().map(|bias| bias.error),
                "exact": {
                    "mean": exact.mean(),
                    "q2.5": exact.quantile(0.025),
                    "q50": exact.quantile(0.5),
                    "q97.5": exact.quantile(0.975),
                },
            });
            ("check".into(), check)
        }));
        Value::Object(object)
    }
}
