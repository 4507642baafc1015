//! New values for an observed array, given a state.

use super::Inspector;
use crate::{
    language::{
        algebra::{Term, at_row},
        graph::{Model, Plate},
        program::Machine,
        sampler::Priors,
    },
    random::Stream,
};
use std::sync::Arc;

/// What kind of numbers an array holds.
pub enum Measure {
    Counts,
    /// With the trials of each.
    Successes(Vec<f64>),
    Other,
}

/// Any parent that is observed keeps its real value, so a series is replicated one step ahead.
pub struct Replicator {
    pub name: String,
    pub observed: Vec<f64>,
    pub measure: Measure,
    /// Whether some of its values are censored, so that the rest are no fair sample.
    pub is_censored: bool,
    laws: Priors,
    machine: Machine,
}

impl Inspector {
    /// For each observed variable that has a law to be drawn from, in the model's order.
    pub fn replicators(&self) -> impl Iterator<Item = Replicator> {
        let Model { observed, variables, .. } = &self.model;
        (0..variables.len()).filter_map(move |variable| {
            let is_drawn = |plate: &&Plate| {
                plate.variable == variable
                    && plate.law.is_proper()
                    && self.has_data(plate)
                    && plate.law.computed().is_none()
            };
            let plates = Vec::from_iter(observed.iter().filter(is_drawn).cloned().map(Arc::new));
            (!plates.is_empty()).then(|| self.replicator(variable, plates))
        })
    }

    fn replicator(&self, variable: usize, plates: Vec<Arc<Plate>>) -> Replicator {
        let Model { terms, variables, graph, .. } = &self.model;
        let mut observed = Vec::new();
        for plate in &plates {
            let numbers = |&term: &Term| terms.numbers(term).unwrap_or([f64::NAN].into());
            let elements = Vec::from_iter(plate.value.terms().iter().map(numbers));
            for row in 0..plate.rows {
                observed.extend(elements.iter().map(|numbers| at_row(numbers, row)));
            }
        }
        let trials_of = |plate: &Arc<Plate>| {
            let trials = match plate.law.name() {
                "dbern" => [1.0].into(),
                "dbin" => terms.numbers(plate.parameters[1].first())?,
                _ => return None,
            };
            Some(Vec::from_iter((0..plate.rows).map(|row| at_row(&trials, row))))
        };
        let measure = match plates.iter().map(trials_of).collect::<Option<Vec<_>>>() {
            Some(trials) => Measure::Successes(trials.concat()),
            None if plates.iter().all(|plate| plate.law.is_discrete()) => Measure::Counts,
            None => Measure::Other,
        };
        let mut writer = self.writer();
        Replicator {
            name: variables[variable].name.clone(),
            observed,
            measure,
            is_censored: graph
                .plates
                .iter()
                .any(|plate| plate.variable == variable && plate.is_censored),
            laws: Priors::in_order(&self.model, plates, &mut writer),
            machine: writer.layout.machine(),
        }
    }
}

impl Replicator {
    /// In the order of [`Replicator::observed`].
    pub fn draw(&mut self, state: &[f64], rng: &mut Stream) -> Vec<f64> {
        let mut values = Vec::with_capacity(self.observed.len());
        self.machine.load(state);
        self.laws.fill(&mut self.machine, &mut Vec::new(), &[], |node, value| {
            node.law.draw_into(value, node.parameters, node.bounds, rng);
            values.extend_from_slice(value);
        });
        values
    }
}
