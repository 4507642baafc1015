//! Everything computed for one experiment, as the workbench shows it.

use super::{
    arrival::{self, Arrival},
    quantity::Report,
};
use crate::{
    diagnostics::doubt::Doubt,
    engine::{Quantity, Refusal, StepText, contours::Contours},
    experiment::{Experiment, Trial},
    math::marginal::Marginal,
    plot::{axis::Span, figure::Series},
    run::{chains::Run, crowd, exact::Exact, profile::Profile, trouble::Trouble},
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
    /// Unless the sampler was refused.
    pub profile: Option<Profile>,
    /// What this sampler aims at, which for most is [`Results::exact`].
    pub exact: Arc<Exact>,
}

impl Results {
    pub fn marginal(&self) -> Option<&Marginal> {
        self.exact.get(&self.quantity.id)
    }

    pub fn reports(&self) -> impl Iterator<Item = (&Card, &Report)> {
        self.cards.iter().filter_map(|card| Some((card, card.report.as_deref()?)))
    }

    /// The axes that all cards' planes share: the contours, and the start.
    pub fn spans(&self) -> [Span; 2] {
        [0, 1].map(|k| {
            let span = self.contours.spans[k];
            let starts = self.cards.iter().filter_map(|card| Some(card.profile.as_ref()?.start[k]));
            let margin = |x: f64| 0.05 * (x - span.at(0.5));
            self.contours
                .span_holding(k, starts.filter(|&x| !span.contains(x)).map(|x| x + margin(x)))
        })
    }

    /// The chains in each card's crowd.
    pub fn crowd_size(&self) -> usize {
        let profiles = self.cards.iter().filter_map(|card| card.profile.as_ref());
        crowd::affordable_size(profiles.map(|profile| profile.work).fold(0, usize::saturating_add))
    }

    /// How a card's crowd stands, from its distances so far. `None` if that cannot be judged.
    pub fn arrival(&self, card: &Card, distances: &[f64]) -> Option<Arrival> {
        let has_diverged = card.run.as_ref().ok()?.overflow().is_some();
        let is_lost = has_diverged || card.is_off_target();
        (self.contours.spread.resolution(self.crowd_size()) >= arrival::LEAST_RESOLUTION)
            .then(|| if is_lost { Arrival::Never } else { Arrival::of(distances) })
    }

    /// Where a card's draws should lie, at [`Report::quantile_levels`]: exactly, or else by the run on target that mixes best.
    pub fn target_of(&self, card: &Card) -> Vec<f64> {
        if let Some(exact) = card.exact.get(&self.quantity.id) {
            return Report::quantile_levels().map(|level| exact.quantile(level)).collect();
        }
        let ess = |report: &Report| report.summary.ess_bulk.map_or(0.0, |ess| ess.value);
        let on_target = self.reports().filter(|(card, _)| !card.is_off_target());
        let best = on_target.map(|(_, report)| report).max_by(|a, b| ess(a).total_cmp(&ess(b)));
        best.map_or(Vec::new(), |report| report.quantiles.clone())
    }

    /// The names of the other cards that are the same Markov chain as card `index`.
    pub fn twins_of(&self, index: usize) -> Vec<&str> {
        let name = self.cards.get(index).and_then(Card::chain_name);
        let others = self.cards.iter().enumerate().filter(|&(other, _)| other != index);
        let twins = others.filter(|(_, card)| name.is_some() && card.chain_name() == name);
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
        profile: Option<Profile>,
        exact: Arc<Exact>,
        run: Result<Arc<Run>, Refusal>,
        report: Option<Arc<Report>>,
    ) -> Self {
        let (series, name) = (experiment.series()[index], experiment.short_name(index));
        Self {
            trial: experiment.trial(&experiment.samplers[index]),
            series,
            name,
            run,
            report,
            profile,
            exact,
        }
    }

    pub fn chain_name(&self) -> Option<&str> {
        self.profile.as_ref()?.chain_name.as_deref()
    }

    pub fn is_biased(&self) -> bool {
        self.profile.as_ref().is_some_and(|profile| profile.is_biased)
    }

    /// By the check, or in theory.
    pub fn is_off_target(&self) -> bool {
        let check = self.report.as_ref().and_then(|report| report.check);
        self.is_biased() || check.is_some_and(|check| check.verdict.is_miss())
    }

    pub fn trouble(&self) -> Option<Trouble> {
        self.run.as_ref().ok()?.trouble()
    }

    pub fn doubt(&self) -> Option<Doubt> {
        let has_converged =
            self.report.as_ref().is_some_and(|report| report.summary.has_converged());
        Doubt::of(self.is_off_target(), has_converged && self.trouble().is_none())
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
