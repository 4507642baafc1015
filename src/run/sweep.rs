//! Any score against any knob.

use super::{chains::Run, exact::Exact};
use crate::{
    diagnostics::{
        Defined, Measured, doubt::Doubt, missing_information::bayesian_fraction, on_target,
        on_target::Verdict, rhat, summary,
    },
    engine::{Knob, Lab, Role, Study, Text, choose},
    experiment::{
        Experiment, Schedule, Trial,
        link::parse_query,
        sweep::{Score, Subject},
        view::View,
    },
};
use serde::{Deserialize, Serialize};
use std::sync::Arc;

#[derive(Clone, Debug, PartialEq)]
pub struct Sweep {
    /// The id of the knob or study.
    pub subject: Text,
    pub knob: Knob,
    /// Rising.
    pub values: Vec<f64>,
    pub score: Score,
    pub quantity: String,
    pub lines: Vec<Line>,
    pub caption: Text,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Line {
    pub label: String,
    /// The line follows `experiment.samplers[sampler]`.
    pub experiment: Experiment,
    pub sampler: usize,
    /// Lines of one group share a colour: a sampler of the experiment, or a row of a study.
    pub group: usize,
    /// The knob means nothing to this sampler, so one cell serves for every value.
    pub is_level: bool,
    pub printed: Vec<f64>,
}

impl Line {
    fn all_of(experiment: &Experiment, knob: &Knob) -> impl Iterator<Item = Self> {
        let lab = experiment.lab();
        experiment.samplers.iter().enumerate().map(move |(index, sampler)| Self {
            label: sampler.title_without(lab, Some(knob)),
            experiment: experiment.clone(),
            sampler: index,
            group: index,
            is_level: ![experiment.posterior.knobs(), sampler.knobs(lab)].concat().contains(knob),
            printed: Vec::new(),
        })
    }
}

impl Sweep {
    /// The sweep that a view asks for, or else that of the first knob.
    pub fn chosen(experiment: &Experiment, view: &View) -> Option<Self> {
        let subjects = experiment.sweep_subjects();
        let asked =
            subjects.iter().find(|subject| Some(subject.id()) == view.sweep.subject.as_deref());
        let mut sweep =
            Self::new(experiment, asked.or(subjects.first())?, &view.quantity_id(experiment));
        sweep.set_score(view.sweep.score.unwrap_or(sweep.score));
        view.sweep.draws.into_iter().for_each(|draws| sweep.set_draws(draws));
        Some(sweep)
    }

    pub fn new(experiment: &Experiment, subject: &Subject, quantity: &str) -> Self {
        match subject {
            Subject::Study(study) => Self::of_study(experiment.lab(), study, &experiment.schedule),
            Subject::Knob(knob) => Self {
                subject: knob.id.clone(),
                knob: knob.clone(),
                values: knob.sweep_values(),
                score: Score::Lag1,
                quantity: quantity.into(),
                lines: Line::all_of(experiment, knob).collect(),
                caption: Text::default(),
            },
        }
    }

    fn of_study(lab: &Arc<Lab>, study: &Study, schedule: &Schedule) -> Self {
        let mut lines = Vec::new();
        for (group, row) in study.lines.iter().enumerate() {
            let mut experiment = Experiment::new(lab);
            let problems = experiment.apply(&parse_query(&row.query));
            debug_assert!(problems.is_empty(), "{problems:?}");
            experiment.schedule =
                Schedule { draws: experiment.schedule.draws, start: Vec::new(), ..*schedule };
            lines.extend(Line::all_of(&experiment, &study.knob).map(|line| match line.sampler {
                0 => Line {
                    label: row.label.to_string(),
                    group,
                    printed: row.printed.clone(),
                    ..line
                },
                _ => Line { label: format!("{}, {}", row.label, line.label), group, ..line },
            }));
        }
        Self {
            subject: study.id.clone(),
            knob: study.knob.clone(),
            values: study.values.to_vec(),
            score: Score::find(&study.score).expect("a test runs every study"),
            quantity: study.quantity.to_string(),
            lines,
            caption: study.caption.clone(),
        }
    }

    /// Another score, for which a paper's printed values no longer stand.
    fn set_score(&mut self, score: Score) {
        if score != self.score {
            self.score = score;
            self.forget_paper();
        }
    }

    pub fn forget_paper(&mut self) {
        self.caption = Text::default();
        self.lines.iter_mut().for_each(|line| line.printed.clear());
    }

    pub fn set_draws(&mut self, draws: usize) {
        self.lines.iter_mut().for_each(|line| line.experiment.schedule.draws = draws);
    }

    /// The values at which a line is measured.
    pub fn values_of(&self, line: &Line) -> &[f64] {
        &self.values[..if line.is_level { 1 } else { self.values.len() }]
    }

    /// The experiment that a point of a line stands for.
    pub fn experiment_at(&self, line: &Line, value: f64) -> Experiment {
        let mut experiment = line.experiment.clone();
        experiment.set_knob(&self.knob, value);
        experiment
    }

    /// `cells()[line][value]`.
    pub fn cells(&self) -> Vec<Vec<Cell>> {
        let cell = |line: &Line, value| {
            let experiment = self.experiment_at(line, value);
            let trial = experiment.trial(&experiment.samplers[line.sampler]);
            Cell { trial, quantity: self.quantity.clone(), score: self.score }
        };
        let row = |line| self.values_of(line).iter().map(|&value| cell(line, value)).collect();
        self.lines.iter().map(row).collect()
    }

    /// The index of a line's best cell that is in no doubt, and whether it beats every other on target by more than noise.
    pub fn best(&self, outcomes: &[Outcome]) -> Option<(usize, bool)> {
        let estimates = || {
            outcomes
                .iter()
                .enumerate()
                .filter_map(|(index, outcome)| Some((index, outcome.as_ref().ok()?)))
        };
        let badness = |estimate: &Estimate| self.score.badness(estimate.measured.value);
        let ranked = estimates().filter(|(_, estimate)| estimate.doubt.is_none());
        let (index, best) = ranked.min_by(|(_, a), (_, b)| badness(a).total_cmp(&badness(b)))?;
        let is_beaten = |other: &Estimate| {
            other.doubt == Some(Doubt::OffTarget)
                || (badness(other) > badness(best) && other.measured.differs_from(best.measured))
        };
        let is_clear = estimates().all(|(place, other)| place == index || is_beaten(other));
        (estimates().count() > 1).then_some((index, is_clear))
    }
}

/// One point of a sweep: a whole run, boiled down to one score.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Cell {
    pub trial: Trial,
    pub quantity: String,
    pub score: Score,
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Estimate {
    pub measured: Measured,
    pub theory: Option<f64>,
    /// With the bias, the on-target check's verdict.
    pub verdict: Option<Verdict>,
    pub doubt: Option<Doubt>,
}

/// An estimate, or why there is none.
pub type Outcome = Result<Estimate, String>;

impl Cell {
    pub fn measure(&self) -> Outcome {
        let sampler = self.trial.build().map_err(|refusal| refusal.message)?;
        let properties = sampler.properties();
        self.trial
            .schedule
            .check_memory(&self.trial.posterior.lab, &Vec::from_iter(&properties.quantities()))
            .map_err(|excess| crate::engine::Refusal::from(excess).message)?;
        choose("quantity", &self.quantity, properties.quantities(), |quantity| &quantity.id)?;
        let run = self.trial.run(sampler.as_ref());
        if let Some(overflow) = run.overflow() {
            return Err(overflow.to_string());
        }
        let chains = run.kept(&self.quantity);
        let ess_per_draw = || {
            Ok(summary::ess_bulk(&chains)?.scaled(1.0 / (chains.len() * chains[0].len()) as f64))
        };
        let rhat = summary::rhat(&chains);
        let (mut theory, mut verdict) = (None, None);
        let measured = match self.score {
            Score::Lag1 => {
                theory = properties.autocorrelation(&self.quantity, self.trial.schedule.thin);
                summary::lag1(&chains)
            }
            Score::Ess => ess_per_draw().map(|ess| ess.scaled(1000.0)),
            Score::EssPerSecond => ess_per_draw().map(|ess| ess.scaled(run.draws_per_second())),
            Score::Rhat => rhat_with_error(rhat, &chains),
            Score::Bias => {
                let target = self.trial.own_target().unwrap_or(self.trial.posterior.target());
                let exact = Exact::of(&target).map_err(|refusal| refusal.message)?;
                let exact =
                    exact.get(&self.quantity).ok_or("there is no exact answer to compare with")?;
                let check = on_target::check(&chains, summary::ess_bulk(&chains), exact);
                verdict = Some(check.verdict);
                check.bias
            }
            Score::MissingInformation => {
                theory = properties.em_rate();
                missing_information(&run)
            }
        };
        let measured = measured.map_err(|reason| reason.to_string())?;
        let is_off_target = properties.is_biased() || verdict.is_some_and(Verdict::is_miss);
        let doubt = Doubt::of(is_off_target, rhat::has_converged(rhat) && run.trouble().is_none());
        Ok(Estimate { measured, theory, verdict, doubt })
    }
}

/// For m half-chains that agree, R-hat − 1 scatters like χ² with m − 1 degrees of freedom,
/// times m/(2(m − 1)·ESS).
fn rhat_with_error(rhat: Defined<f64>, chains: &[&[f64]]) -> Defined<Measured> {
    let halves = 2.0 * chains.len() as f64;
    let error = halves / (2.0 * (halves - 1.0)).sqrt() / summary::ess_bulk(chains)?.value;
    Ok(Measured { value: rhat?, error })
}

fn missing_information(run: &Run) -> Defined<Measured> {
    let parameters = run.quantities.iter().filter(|quantity| quantity.role == Role::Parameter);
    bayesian_fraction(&parameters.map(|parameter| run.kept(&parameter.id)).collect::<Vec<_>>())
}
