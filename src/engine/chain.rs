//! Runs a model's steps as a chain, behind traits that hide the model's type.
//!
//! Only this file is compiled once for each lab, so it stays thin.

use super::{Conditional, Facts, LogDensity, Model, PlaneText, Refusal, Setup, Step, StepText};
use crate::{
    plot::{
        Point,
        figure::{Figure, Series},
    },
    random::Stream,
};

/// A lab's model, with its type erased.
pub struct Engine {
    pub build: fn(&Setup) -> Result<Box<dyn Sampler>, Refusal>,
    pub steps: fn() -> Vec<&'static StepText>,
    pub planes: fn() -> Vec<PlaneText>,
}

impl Engine {
    pub const fn of<M: Model>() -> Self {
        Self {
            build: |setup| {
                let step = |id: &&str| M::STEPS.iter().find(|step| step.text.id == *id);
                let steps = setup.steps.iter().filter_map(step).collect();
                Ok(Box::new(Assembly { model: M::new(setup)?, steps }))
            },
            steps: || M::STEPS.iter().map(|step| &step.text).collect(),
            planes: || {
                let texts = M::PLANES.iter().map(|plane| PlaneText {
                    id: plane.id,
                    name: plane.name,
                    coordinates: plane.axes.each_ref().map(|axis| axis.id),
                    labels: plane.axes.each_ref().map(|axis| axis.label),
                });
                texts.collect()
            },
        }
    }
}

/// A model and a list of its steps.
pub trait Sampler {
    fn facts(&self) -> &dyn Facts;
    fn step_count(&self) -> usize;
    fn start(&self, offset: [f64; 2], rng: Stream) -> Box<dyn Chain + '_>;
    /// Carries on from [`Chain::save`], with the draws that the saved chain would have made.
    fn resume(&self, saved: &[u8]) -> Box<dyn Chain + '_>;
    /// Whether [`Sampler::plane_density`] has an answer.
    fn has_plane_density(&self, plane: usize) -> bool;
    /// `saved` holds chains in their stationary state.
    fn plane_density(&self, plane: usize, saved: &[Vec<u8>]) -> Option<LogDensity<'_>>;
}

pub trait Chain {
    fn take_step(&mut self, step: usize);
    /// Takes every step once.
    fn iterate(&mut self);
    /// Iterates, appending each draw's quantities to `rows`.
    fn run(&mut self, iterations: usize, rows: &mut Vec<f64>);
    /// Replaces the contents of `draw` by the quantities' present values.
    fn record(&self, draw: &mut Vec<f64>);
    fn fitted(&self) -> Vec<f64>;
    fn pictures(&self, series: Series) -> Vec<(&'static str, Figure)>;
    fn locate(&self, plane: usize) -> Point;
    fn set_coordinate(&mut self, id: &str, value: f64);
    /// Where a step would land with other random numbers. The chain does not move.
    fn rehearse(&self, step: usize, plane: usize, rng: &mut Stream) -> Point;
    fn conditional(&self, step: usize) -> Option<Conditional>;
    fn save(&self) -> Vec<u8>;
}

struct Assembly<M: Model> {
    model: M,
    steps: Vec<&'static Step<M>>,
}

struct Running<'a, M: Model> {
    sampler: &'a Assembly<M>,
    state: M::State,
    rng: Stream,
}

impl<M: Model> Assembly<M> {
    fn load(saved: &[u8]) -> (M::State, Stream) {
        postcard::from_bytes(saved).expect("a chain of this sampler saved it")
    }

    fn locate(&self, state: &M::State, plane: usize) -> Point {
        M::PLANES[plane].axes.each_ref().map(|axis| (axis.get)(&self.model, state))
    }
}

impl<M: Model> Sampler for Assembly<M> {
    fn facts(&self) -> &dyn Facts {
        &self.model
    }

    fn step_count(&self) -> usize {
        self.steps.len()
    }

    fn start(&self, offset: [f64; 2], mut rng: Stream) -> Box<dyn Chain + '_> {
        Box::new(Running { sampler: self, state: self.model.start(offset, &mut rng), rng })
    }

    fn resume(&self, saved: &[u8]) -> Box<dyn Chain + '_> {
        let (state, rng) = Self::load(saved);
        Box::new(Running { sampler: self, state, rng })
    }

    fn has_plane_density(&self, plane: usize) -> bool {
        M::PLANES[plane].density.is_some()
    }

    fn plane_density(&self, plane: usize, saved: &[Vec<u8>]) -> Option<LogDensity<'_>> {
        let states: Vec<_> = saved.iter().map(|saved| Self::load(saved).0).collect();
        Some(M::PLANES[plane].density?(&self.model, &states))
    }
}

impl<M: Model> Chain for Running<'_, M> {
    fn take_step(&mut self, step: usize) {
        (self.sampler.steps[step].run)(&self.sampler.model, &mut self.state, &mut self.rng);
    }

    fn iterate(&mut self) {
        (0..self.sampler.steps.len()).for_each(|step| self.take_step(step));
    }

    fn run(&mut self, iterations: usize, rows: &mut Vec<f64>) {
        for _ in 0..iterations {
            self.iterate();
            self.sampler.model.record(&self.state, rows);
        }
    }

    fn record(&self, draw: &mut Vec<f64>) {
        draw.clear();
        self.sampler.model.record(&self.state, draw);
    }

    fn fitted(&self) -> Vec<f64> {
        let mut values = Vec::new();
        self.sampler.model.fitted(&self.state, &mut values);
        values
    }

    fn pictures(&self, series: Series) -> Vec<(&'static str, Figure)> {
        self.sampler.model.pictures(&self.state, series)
    }

    fn locate(&self, plane: usize) -> Point {
        self.sampler.locate(&self.state, plane)
    }

    fn set_coordinate(&mut self, id: &str, value: f64) {
        if let Some(axis) =
            M::PLANES.iter().flat_map(|plane| &plane.axes).find(|axis| axis.id == id)
        {
            (axis.set)(&self.sampler.model, &mut self.state, value);
        }
    }

    fn rehearse(&self, step: usize, plane: usize, rng: &mut Stream) -> Point {
        let mut state = self.state.clone();
        (self.sampler.steps[step].run)(&self.sampler.model, &mut state, rng);
        self.sampler.locate(&state, plane)
    }

    fn conditional(&self, step: usize) -> Option<Conditional> {
        Some(self.sampler.steps[step].conditional?(&self.sampler.model, &self.state))
    }

    fn save(&self) -> Vec<u8> {
        postcard::to_stdvec(&(&self.state, &self.rng)).expect("a state is plain data")
    }
}
