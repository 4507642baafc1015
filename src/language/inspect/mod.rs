//! What a model, as it was written, makes of a state: the density of each observation, and new data.
//! No sampler comes into it.

mod pointwise;
mod replicates;

pub use pointwise::{Observation, Pointwise};
pub use replicates::{Measure, Replicator};

use super::{
    algebra::Term,
    build,
    compiled::{Read, Request},
    fault::Fault,
    graph::{Model, Plate},
    levels::Levels,
    monitors::{self, Watched},
    program::{Machine, Reading, Writer},
    sampler::Priors,
    source::Source,
};
use crate::random::Stream;

pub struct Inspector {
    model: Model,
    levels: Levels,
    watched: Vec<Watched>,
}

/// Draws the unknowns with no regard to the data. One with an improper prior is NaN, and so are its descendants.
pub struct PriorSampler {
    priors: Priors,
    watched: Reading,
    machine: Machine,
}

impl Inspector {
    /// `constants` are scalars of the data, with other values.
    pub fn new(source: &Source, constants: &[(String, f64)]) -> Result<Self, Fault> {
        let Read { tree, data, table, .. } = Read::new(source, constants)?;
        let model = build::model(&tree, &data, &Request::default())?;
        let levels = Levels::find(&tree, &model.variables, table.as_ref());
        let watched = monitors::choose(&source.monitor, &tree, &model, &mut Vec::new())?;
        Ok(Self { model, levels, watched })
    }

    /// The numbers that are observed, and those that are unknown.
    pub fn size(&self) -> usize {
        self.model.observations + self.model.unknown_count()
    }

    pub fn observations(&self) -> usize {
        self.model.observed.iter().map(|plate| plate.rows).sum()
    }

    /// The first variable whose prior is improper.
    pub fn improper_prior(&self) -> Option<&str> {
        let flat = self.model.graph.plates.iter().find(|plate| !plate.law.is_proper())?;
        Some(&self.model.variables[flat.variable].name)
    }

    /// It reads the watched nodes that have these `names`, in that order.
    pub fn prior_sampler(&self, names: &[&str]) -> PriorSampler {
        let mut writer = self.writer();
        let priors = Priors::write(&self.model, &self.model.graph.plates, &mut writer);
        let term = |&name: &&str| {
            let node = self.watched.iter().find(|node| node.name == name);
            node.map_or(Term::UNDEFINED, |node| node.term)
        };
        let watched = writer.reading(&Vec::from_iter(names.iter().map(term)));
        PriorSampler { priors, watched, machine: writer.layout.machine() }
    }

    /// Not so for what is left of an observed sum, whose value is unknown.
    fn has_data(&self, observed: &Plate) -> bool {
        observed.value.terms().iter().all(|&term| self.model.terms.is_fixed(term))
    }

    fn writer(&self) -> Writer<'_> {
        Writer::new(&self.model.terms, self.model.unknown_count())
    }
}

impl PriorSampler {
    /// A new state.
    pub fn draw(&mut self, rng: &mut Stream) -> &[f64] {
        self.priors.simulate(&mut self.machine, &mut Vec::new(), rng);
        self.machine.state()
    }

    /// The watched nodes, in the last state that was drawn.
    pub fn read(&mut self) -> impl Iterator<Item = f64> {
        self.watched.read(&mut self.machine)
    }
}
