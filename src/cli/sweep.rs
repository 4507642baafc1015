//! `mixwell sweep`.

use super::{Failure, options::Options, text};
use crate::{
    diagnostics::doubt::Doubt,
    engine::choose,
    experiment::{
        link::Page,
        sweep::{Score, Subject},
        view::SweepChoice,
    },
    plot::number::{fixed, significant, to_precision},
    run::{
        sweep,
        sweep::{Cell, Line, Outcome},
    },
};
use clap::Args;
use rayon::prelude::*;
use serde_json::{Value, json};
use std::{io, io::Write};

#[derive(Args)]
pub struct Sweep {
    /// The knob to vary
    #[arg(long, value_name = "KNOB", conflicts_with = "study")]
    knob: Option<String>,
    /// A ready-made sweep from `mixwell list`, such as table-1
    #[arg(long, value_name = "ID")]
    study: Option<String>,
    /// The knob's values [default: the knob's own grid]
    #[arg(long, value_name = "A,B,…", value_delimiter = ',', allow_hyphen_values = true)]
    values: Vec<String>,
    /// lag1, ess, ess-per-second, rhat, bias or missing-information [default: lag1]
    #[arg(long, value_parser = Score::find)]
    score: Option<Score>,
    /// The quantity to score [default: the one that the page shows]
    #[arg(long, value_name = "ID")]
    quantity: Option<String>,
    #[command(flatten)]
    options: Options,
}

impl Sweep {
    pub fn execute(&self, out: &mut dyn Write) -> Result<(), Failure> {
        let sweep = self.plan()?;
        let cells = sweep.cells();
        let bar = text::progress(cells.iter().map(Vec::len).sum(), "cells");
        let measure_line = |cells: &Vec<Cell>| {
            cells.par_iter().with_max_len(1).map(Cell::measure).inspect(|_| bar.inc(1)).collect()
        };
        let outcomes: Vec<Vec<Outcome>> =
            self.options.thread_pool()?.install(|| cells.par_iter().map(measure_line).collect());
        drop(bar);
        if let (false, Some(Err(reason))) =
            (outcomes.iter().flatten().any(Result::is_ok), outcomes[0].first())
        {
            return Err(format!("no cell could be measured: {reason}").into());
        }
        Ok(match self.options.json {
            true => text::write_json(out, &to_json(&sweep, &outcomes)),
            false => write_tables(out, &sweep, &outcomes),
        }?)
    }

    fn plan(&self) -> Result<sweep::Sweep, Failure> {
        let Page { experiment, mut view } = self.options.page()?;
        let subjects = experiment.sweep_subjects();
        let Some(id) = self.knob.as_ref().or(self.study.as_ref()).or(view.sweep.subject.as_ref())
        else {
            let ids: Vec<&str> = subjects.iter().map(Subject::id).collect();
            return Err(format!(
                "say what to sweep, with --knob or --study (choices: {})",
                ids.join(", ")
            )
            .into());
        };
        let subject = choose("knob or study to sweep", id, subjects, |subject| subject.id())?;
        if let (Subject::Study(study), Some(flag)) = (&subject, self.options.reshaping_flag()) {
            return Err(format!(
                "{} fixes its own data, knobs and samplers, so it takes no {flag}",
                study.id
            )
            .into());
        }

        view.sweep = SweepChoice {
            subject: Some(subject.id().into()),
            score: self.score.or(view.sweep.score),
            draws: self
                .options
                .gives_draws()
                .then_some(experiment.schedule.draws)
                .or(view.sweep.draws),
        };
        let mut sweep = sweep::Sweep::chosen(&experiment, &view).expect("the subject was found");
        if let Some(quantity) =
            self.quantity.as_ref().filter(|&quantity| *quantity != sweep.quantity)
        {
            sweep.quantity = quantity.clone();
            sweep.forget_paper();
        }
        if !self.values.is_empty() {
            sweep.values =
                self.values.iter().map(|text| sweep.knob.parse(text)).collect::<Result<_, _>>()?;
            sweep.values.sort_by(f64::total_cmp);
            sweep.values.dedup();
            sweep.forget_paper();
        }
        Ok(sweep)
    }
}

fn write_tables(
    out: &mut dyn Write,
    sweep: &sweep::Sweep,
    outcomes: &[Vec<Outcome>],
) -> io::Result<()> {
    let subject = if sweep.score == Score::MissingInformation { "θ" } else { &sweep.quantity };
    writeln!(out, "{} of {subject} against {}", sweep.score.name(), sweep.knob.id)?;
    for (line, outcomes) in sweep.lines.iter().zip(outcomes) {
        let header =
            [&*sweep.knob.id, sweep.score.id(), "mcse", sweep.score.theory_name(), "paper", ""];
        let mut rows = vec![header.map(String::from).to_vec()];
        let best = sweep.best(outcomes);
        for (index, outcome) in outcomes.iter().enumerate() {
            let mut row = vec![String::new(); header.len()];
            row[0] =
                if line.is_level { "any".into() } else { sweep.knob.text(sweep.values[index]) };
            row[4] = line.printed.get(index).map(|&value| fixed(value, 2)).unwrap_or_default();
            match outcome {
                Err(reason) => row[5] = reason.clone(),
                Ok(estimate) => {
                    row[1] = to_precision(estimate.measured.value, estimate.measured.error);
                    row[2] = significant(estimate.measured.error, 2);
                    row[3] = estimate.theory.map(|theory| fixed(theory, 3)).unwrap_or_default();
                    row[5] = match (estimate.verdict, best) {
                        (Some(verdict), _) => verdict.text(),
                        (_, Some((best, true))) if best == index => "best",
                        (_, Some((best, false))) if best == index => {
                            "best, but within noise of another"
                        }
                        _ => estimate.doubt.map_or("", Doubt::text),
                    }
                    .into();
                }
            }
            rows.push(row);
        }
        for column in [4, 3] {
            if rows[1..].iter().all(|row| row[column].is_empty()) {
                rows.iter_mut().for_each(|row| drop(row.remove(column)));
            }
        }
        writeln!(out, "\n{}", line.label)?;
        text::write_table(out, &rows)?;
    }
    if sweep.caption.is_empty() { Ok(()) } else { writeln!(out, "\n{}", sweep.caption) }
}

fn to_json(sweep: &sweep::Sweep, outcomes: &[Vec<Outcome>]) -> Value {
    let line_json = |(line, outcomes): (&Line, &Vec<Outcome>)| {
        let cells = outcomes.iter().enumerate().map(|(index, outcome)| {
            let estimate = outcome.as_ref().ok();
            json!({
                "value": (!line.is_level).then(|| sweep.values[index]),
                "estimate": estimate.map(|estimate| estimate.measured.value),
                "mcse": estimate.map(|estimate| estimate.measured.error),
                "theory": estimate.and_then(|estimate| estimate.theory),
                "paper": line.printed.get(index),
                "verdict": estimate.and_then(|estimate| Some(estimate.verdict?.text())),
                "note": outcome.as_ref().err(),
            })
        });
        let best = sweep.best(outcomes);
        json!({
            "label": line.label,
            "sampler": line.experiment.samplers[line.sampler].id,
            "best": best.map(|(index, _)| sweep.values[index]),
            "best_is_clear": best.map(|(_, is_clear)| is_clear),
            "cells": cells.collect::<Vec<_>>(),
        })
    };
    json!({
        "knob": sweep.knob.id,
        "score": sweep.score.id(),
        "quantity": sweep.quantity,
        "lines": sweep.lines.iter().zip(outcomes).map(line_json).collect::<Vec<_>>(),
    })
}
