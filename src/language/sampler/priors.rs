//! Draws nodes from their own laws, parents first.

use crate::{
    language::{
        algebra::{Rows, Term},
        graph::{Model, Plate},
        laws::{Law, UNBOUNDED},
        program::{Machine, Program, Slot, Writer},
    },
    random::Stream,
};
use std::sync::Arc;

pub struct Priors {
    generations: Vec<Prior>,
}

/// Nodes of one plate, of which none descends from another.
struct Prior {
    law: &'static Law,
    rows: usize,
    /// Computes what the nodes before these have not.
    program: Program,
    parameters: Box<[Slot]>,
    bounds: [Slot; 2],
    /// For each element of the value, unless it is fixed.
    places: Box<[Option<Rows>]>,
}

/// One node's law, with the numbers that its parents give it.
pub struct Conditioned<'a> {
    pub law: &'static Law,
    /// That of its first unknown.
    pub place: u32,
    pub parameters: &'a [f64],
    pub bounds: [f64; 2],
}

impl Priors {
    pub fn write<'a>(
        model: &Model,
        plates: impl IntoIterator<Item = &'a Arc<Plate>>,
        writer: &mut Writer,
    ) -> Self {
        Self::in_order(model, model.parents_first(plates), writer)
    }

    /// Of plates that already come after their parents. They may be observed.
    pub fn in_order(model: &Model, plates: Vec<Arc<Plate>>, writer: &mut Writer) -> Self {
        let terms = &model.terms;
        writer.begin_series();
        let prior = |plate: Arc<Plate>| {
            let parameters =
                Vec::from_iter(plate.parameters.iter().flat_map(|value| value.terms()).copied());
            let bounds: [Term; 2] =
                if plate.is_truncated() || plate.is_censored { plate.range } else { UNBOUNDED };
            Prior {
                law: plate.law,
                rows: plate.rows,
                program: writer.program(&[&parameters[..], &bounds].concat()),
                parameters: parameters.iter().map(|&term| writer.slot(term)).collect(),
                bounds: bounds.map(|end| writer.slot(end)),
                places: plate.value.terms().iter().map(|&element| terms.places(element)).collect(),
            }
        };
        Self { generations: plates.into_iter().map(prior).collect() }
    }

    pub fn simulate(&self, machine: &mut Machine, scratch: &mut Vec<f64>, rng: &mut Stream) {
        let draw = |node: Conditioned, value: &mut [f64]| {
            node.law.draw_into(value, node.parameters, node.bounds, rng)
        };
        self.fill(machine, scratch, &[], draw);
    }

    /// Gives each node the value that `choose` makes, but for any places that `given` has a number for.
    pub fn fill(
        &self,
        machine: &mut Machine,
        scratch: &mut Vec<f64>,
        given: &[f64],
        mut choose: impl FnMut(Conditioned, &mut [f64]),
    ) {
        for prior in &self.generations {
            machine.run(&prior.program);
            scratch.resize(prior.parameters.len() + prior.places.len(), 0.0);
            let (parameters, value) = scratch.split_at_mut(prior.parameters.len());
            for row in 0..prior.rows {
                for (number, &slot) in parameters.iter_mut().zip(&prior.parameters) {
                    *number = machine.get(slot, row);
                }
                let bounds = prior.bounds.map(|slot| machine.get(slot, row));
                let place = prior.places.iter().flatten().next().map_or(0, |places| places[row]);
                choose(Conditioned { law: prior.law, place, parameters, bounds }, value);
                for (places, &chosen) in prior.places.iter().zip(&*value) {
                    let Some(place) = places.as_ref().map(|places| places[row]) else { continue };
                    *machine.unknown(place) = given
                        .get(place as usize)
                        .copied()
                        .filter(|given| !given.is_nan())
                        .unwrap_or(chosen);
                }
            }
        }
    }
}
