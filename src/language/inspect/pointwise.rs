//! The log density of each observation, given a state.

use super::Inspector;
use crate::language::{
    algebra::{Partition, Term, at_row},
    graph::{Model, Plate, Standing},
    program::{Machine, Reading},
};
use rustc_hash::FxHashSet;
use serde::{Deserialize, Serialize};
use std::{collections::BTreeSet, sync::Arc};

/// An observed node. A vector is one observation.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Observation {
    /// With its level's name, if it has one.
    pub label: String,
    pub values: Vec<f64>,
    /// Whether it has a probability, and not a density.
    pub is_discrete: bool,
    /// Whether it only says in which interval an unknown lies.
    pub is_interval: bool,
    /// The ends of that, if the data fix them.
    pub ends: Option<[f64; 2]>,
}

pub struct Pointwise {
    /// By the names of their variables, and then as in those arrays.
    pub observations: Vec<Observation>,
    /// A discrete array that they are given, and that has a value for every few of them.
    pub labels: Option<String>,
    /// For each, its column in the reading and its row there.
    cells: Vec<[usize; 2]>,
    reading: Reading,
    machine: Machine,
}

/// Some observations, with the column of their log densities.
struct Column {
    plate: Arc<Plate>,
    log_density: Term,
    interval: Option<[Term; 2]>,
}

impl Inspector {
    /// Fails with why the observations have no densities.
    pub fn pointwise(&self) -> Result<Pointwise, String> {
        let Model { terms, variables, observed, .. } = &self.model;
        let mut integrated = FxHashSet::default();
        let mut columns = Vec::new();
        for plate in observed.iter().map(|plate| Arc::new(plate.clone())) {
            if !self.has_data(&plate) {
                let name = &variables[plate.variable].name;
                return Err(format!(
                    "Only a sum of {name} and others is observed, which has no density of its own. So there are no criteria."
                ));
            } else if plate.law.computed().is_none() {
                columns.push(Column::as_written(&self.model, plate));
            } else if !plate.is_top_level(terms) {
                columns.extend(Column::of_intervals(&self.model, plate, &mut integrated));
            }
        }
        let mut cells = Vec::new();
        for (column, Column { plate, .. }) in columns.iter().enumerate() {
            cells.extend((0..plate.rows).map(|row| [column, row]));
        }
        cells.sort_by_key(|&[column, row]| {
            let plate = &columns[column].plate;
            (&variables[plate.variable].name, plate.elements[row])
        });

        let values = Vec::from_iter(columns.iter().map(|Column { plate, .. }| {
            Vec::from_iter(plate.value.terms().iter().filter_map(|&term| terms.numbers(term)))
        }));
        let observation = |&[column, row]: &[usize; 2]| {
            let Column { plate, interval, .. } = &columns[column];
            let end = |end: Term| Some(at_row(&terms.numbers(end)?, row));
            Observation {
                label: self.levels.label(&plate.name_of_row(variables, row)),
                values: values[column].iter().map(|numbers| at_row(numbers, row)).collect(),
                is_discrete: plate.law.is_discrete() || interval.is_some(),
                is_interval: interval.is_some(),
                ends: interval.and_then(|[low, high]| Some([end(low)?, end(high)?])),
            }
        };
        let observations = cells.iter().map(observation).collect();
        let mut writer = self.writer();
        let reading =
            writer.reading(&Vec::from_iter(columns.iter().map(|column| column.log_density)));
        let labels = self.labels_read_by(&columns).map(String::from);
        Ok(Pointwise { observations, labels, cells, reading, machine: writer.layout.machine() })
    }

    /// An observation may all but decide its label, as a count above 0 does in a zero-inflated model. Given
    /// that label it is then too well predicted, and leaving it out changes no weight.
    fn labels_read_by(&self, columns: &[Column]) -> Option<&str> {
        const FEW: usize = 10;
        let Model { terms, variables, graph, .. } = &self.model;
        let is_label = |&variable: &usize| {
            let readers = columns.iter().filter(|column| {
                terms.may_read(column.log_density, [variable].into_iter().collect())
            });
            let observations: usize = readers.map(|column| column.plate.rows).sum();
            let length = variables[variable].len();
            length > 1 && (1..=FEW * length).contains(&observations)
        };
        let discrete =
            graph.with_standing(Standing::Latent).filter(|plate| plate.law.is_discrete());
        let unknown =
            discrete.filter(|plate| !self.model.is_response(plate)).map(|plate| plate.variable);
        let label = BTreeSet::from_iter(unknown).into_iter().find(is_label)?;
        Some(&variables[label].name)
    }
}

impl Pointwise {
    pub fn log_densities(&mut self, state: &[f64]) -> impl Iterator<Item = f64> {
        self.machine.load(state);
        self.machine.run(&self.reading.program);
        self.cells.iter().map(|&[column, row]| self.machine.get(self.reading.slots[column], row))
    }
}

impl Column {
    fn as_written(Model { terms, .. }: &Model, plate: Arc<Plate>) -> Self {
        Self { log_density: terms.sum(&plate.density_addends(terms)), plate, interval: None }
    }

    /// Given the unknown that it speaks of, a `dinterval` is certain, and would count for nothing. So
    /// that unknown is integrated out, once, and the observation has the probability of its interval.
    /// A bound on a parameter is part of the prior, and is left out.
    fn of_intervals(
        model: &Model,
        plate: Arc<Plate>,
        integrated: &mut FxHashSet<u32>,
    ) -> Vec<Self> {
        let Model { terms, graph, .. } = model;
        let places_of = |plate: &Plate| {
            let places = terms.places(plate.parameters[0].first())?;
            Some(Vec::from_iter((0..plate.rows).map(|row| at_row(&places, row))))
        };
        let interval = plate.law.computed().and_then(|computed| computed.interval);
        let Some((interval, places)) = interval.zip(places_of(&plate)) else {
            return vec![Self::as_written(model, plate)];
        };
        let by_parent = Partition::by(plate.rows, |row| graph.node_at(places[row]).plate);
        let integrate = |part: Arc<Plate>| {
            let places = places_of(&part).unwrap_or_default();
            let parent = places.first().map(|&place| graph.plate_at(place));
            let is_new = places.iter().all(|&place| integrated.insert(place));
            let Some(parent) = parent.filter(|parent| is_new && parent.law.has_tails()) else {
                return Some(Self::as_written(model, part));
            };
            if is_parameter(model, parent.variable) {
                return None;
            }
            let rows = Vec::from_iter(places.iter().map(|&place| graph.node_at(place).row));
            let parent = parent.take(terms, &rows);
            let [low, high] = interval(part.point(terms));
            let ends = Some([low.term, high.term]);
            // A count may equal a law's lower bound, but not a cut.
            let low = if parent.law.is_discrete() { low.floor() + 1.0 } else { low };
            let log_mass = |ends| parent.law.log_mass(parent.point(terms), ends);
            let log_density = if parent.is_truncated() {
                let [least, most] = parent.bounds;
                log_mass([low.max(least).term, high.min(most).term]) - log_mass(parent.bounds)
            } else {
                log_mass([low.term, high.term])
            };
            Some(Self { plate: part, log_density: log_density.term, interval: ends })
        };
        plate.split(terms, &by_parent).into_iter().filter_map(integrate).collect()
    }
}

/// Whether it is not in the data, and has children besides its bounds.
fn is_parameter(Model { terms, variables, graph, .. }: &Model, variable: usize) -> bool {
    let others =
        graph.fitted().filter(|plate| plate.law.computed().is_none() && plate.variable != variable);
    let read = terms.read_by(others.flat_map(|plate| plate.inputs()));
    !variables[variable].is_in_data() && read.overlaps([variable].into_iter().collect())
}
