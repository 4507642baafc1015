//! Everything computed for one experiment, as the workbench shows it.

use super::{
    quantity::{MOST_LAGS, Report},
    ranking::{self, Entry, listed},
};
use crate::{
    engine::{Quantity, Refusal, StepText, contours::Contours},
    experiment::{Experiment, Trial},
    math::marginal::Marginal,
    plot::{Point, axis::Span, figure::Series},
    run::{chains::Run, exact::Exact},
};
use std::sync::Arc;

pub struct Results {
    pub experiment: Experiment,
    pub quantity: Quantity,
    pub plane: usize,
    pub exact: Arc<Exact>,
    pub contours: Arc<Contours>,
    /// The reports cover only this many iterations of each chain, if not all.
    pub limit: Option<usize>,
    pub cards: Vec<Card>,
}

/// One sampler's part of the results.
#[derive(Clone)]
pub struct Card {
    pub trial: Trial,
    pub series: Series,
    /// Short, but different from every other card's.
    pub name: String,
    pub run: Result<Arc<Run>, Refusal>,
    /// Unless the run was refused or diverged.
    pub report: Option<Arc<Report>>,
    pub remarks: Vec<String>,
    pub chain_name: Option<&'static str>,
    /// The autocorrelations that theory gives, from lag 0; often none.
    pub theory: Vec<f64>,
    /// Where the first chain starts in the plane.
    pub start: Option<Point>,
}

impl Results {
    pub fn marginal(&self) -> Option<&Marginal> {
        self.exact.get(&self.quantity.id)
    }

    pub fn reports(&self) -> impl Iterator<Item = (&Card, &Report)> {
        self.cards.iter().filter_map(|card| Some((card, card.report.as_deref()?)))
    }

    /// The axes that all cards' planes share: the contours, and the start wherever it is.
    pub fn spans(&self) -> [Span; 2] {
        [0, 1].map(|k| {
            let span = self.contours.spans[k];
            let starts = self.cards.iter().filter_map(|card| Some(card.start?[k]));
            let margin = |x: f64| 0.05 * (x - span.at(0.5));
            let outside = starts.filter(|&x| !span.contains(x)).map(|x| x + margin(x));
            Span::covering(outside.chain([span.low, span.high]))
        })
    }

    /// Who mixes best. Speed towards a wrong answer is no win, so such samplers are set aside.
    pub fn ranking(&self) -> Option<String> {
        let is_wrong = |report: &Report| report.check.is_some_and(|check| check.verdict.is_miss());
        let (wrong, others): (Vec<_>, Vec<_>) =
            self.reports().partition(|(_, report)| is_wrong(report));
        let entries = others.into_iter().filter_map(|(card, report)| {
            Some(Entry {
                name: card.name.clone(),
                ess: report.ess_per_thousand().ok()?,
                chain_name: card.chain_name,
            })
        });
        let wrong = listed(&Vec::from_iter(wrong.iter().map(|(card, _)| card.name.as_str())));
        let sentences = [
            ranking::verdict(&Vec::from_iter(entries)),
            (!wrong.is_empty()).then(|| format!("Off target: {wrong}.")),
        ];
        let text = Vec::from_iter(sentences.into_iter().flatten()).join(" ");
        (!text.is_empty()).then(|| format!("For {}: {text}", self.quantity.label))
    }

    /// The names of the other cards that are the same Markov chain as card `index`.
    pub fn twins_of(&self, index: usize) -> Vec<&str> {
        let name = self.cards.get(index).and_then(|card| card.chain_name);
        let others = self.cards.iter().enumerate().filter(|&(other, _)| other != index);
        let twins = others.filter(|(_, card)| name.is_some() && card.chain_name == name);
        twins.map(|(_, card)| card.name.as_str()).collect()
    }
}

impl Card {
    pub fn steps(&self) -> Vec<&StepText> {
        self.trial.sampler.steps(&self.trial.posterior.lab)
    }

    pub fn new(
        experiment: &Experiment,
        index: usize,
        (quantity, plane): (&str, usize),
        run: Result<Arc<Run>, Refusal>,
        report: Option<Arc<Report>>,
    ) -> Self {
        let trial = experiment.trial(&experiment.samplers[index]);
        let sampler = trial.build().ok();
        let properties = sampler.as_deref().map(|sampler| sampler.properties());
        let first = run.as_ref().ok().and_then(|run| run.chains[0].checkpoints.first());
        Self {
            series: experiment.series()[index],
            name: experiment.short_name(index),
            remarks: run.as_ref().map_or(Vec::new(), |run| run.remarks()),
            chain_name: properties.and_then(|properties| properties.chain_name()),
            theory: (0..=MOST_LAGS)
                .map_while(|lag| properties?.autocorrelation(quantity, lag))
                .collect(),
            start: sampler
                .as_deref()
                .zip(first)
                .map(|(sampler, first)| sampler.resume(&first.saved).locate(plane)),
            trial,
            run,
            report,
        }
    }
}

impl Experiment {
    /// Each sampler's colour. One that appears again takes a colour that nobody has.
    pub fn series(&self) -> Vec<Series> {
        let own: Vec<Series> =
            self.samplers.iter().map(|sampler| sampler.recipe(self.lab()).series).collect();
        let mut spare = (0..Series::COUNT).rev().map(Series).filter(|series| !own.contains(series));
        let distinct =
            own.iter().enumerate().map(|(index, series)| match own[..index].contains(series) {
                true => spare.next().unwrap_or(*series),
                false => *series,
            });
        distinct.collect()
    }

    pub fn short_name(&self, index: usize) -> String {
        let sampler = &self.samplers[index];
        let name = sampler.name(self.lab());
        match self.samplers.iter().filter(|other| other.id == sampler.id).count() {
            1 => name.into(),
            _ => format!(
                "{name} {}",
                self.samplers[..=index].iter().filter(|other| other.id == sampler.id).count()
            ),
        }
    }
}
