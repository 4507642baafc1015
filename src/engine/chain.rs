//! Runs a [`Scan`] as a chain, behind traits that hide its type.

use super::{Footing, Properties, Scan, Start, Text, guide::Trail};
use crate::{
    plot::{
        Point,
        figure::{Figure, Series},
        inset::Inset,
    },
    random::Stream,
};

/// A model and a list of its steps.
pub trait Sampler {
    fn properties(&self) -> &dyn Properties;
    fn step_count(&self) -> usize;
    fn start(&self, start: Start, rng: Stream) -> Box<dyn Chain + '_>;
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
    fn footing(&self) -> Option<Footing>;
    fn unknowns(&self) -> Vec<f64>;
    fn adopt(&mut self, unknowns: &[f64]);
    fn fitted(&self) -> Vec<f64>;
    fn layers(&self) -> Vec<Vec<f64>>;
    fn inset(&self) -> Option<Inset>;
    fn pictures(&self, series: Series) -> Vec<(Text, Figure)>;
    fn locate(&self, plane: usize) -> Point;
    fn set_coordinate(&mut self, id: &str, value: f64);
    /// Where a step would land with other random numbers. The chain does not move.
    fn rehearse(&self, step: usize, plane: usize, rng: &mut Stream) -> Point;
    fn conditional(&self, step: usize) -> Option<Conditional>;
    fn trail(&self, step: usize, plane: usize) -> Option<Trail>;
    fn set_warm_up(&mut self, iterations: usize);
    fn save(&self) -> Vec<u8>;
    /// A chain in the same state, with other random numbers.
    fn fork<'b>(&self, rng: Stream) -> Box<dyn Chain + 'b>
    where
        Self: 'b;
}

/// The log density, up to a constant, of the value that a step gives one coordinate.
pub struct Conditional {
    pub coordinate: Text,
    pub log_density: Box<dyn Fn(f64) -> f64>,
}

impl Conditional {
    pub fn new(coordinate: impl Into<Text>, log_density: impl Fn(f64) -> f64 + 'static) -> Self {
        Self { coordinate: coordinate.into(), log_density: Box::new(log_density) }
    }

    pub fn normal(coordinate: impl Into<Text>, mean: f64, variance: f64) -> Self {
        Self::new(coordinate, move |x| -(x - mean).powi(2) / (2.0 * variance))
    }

    /// `origin` plus the log of a χ².
    pub fn log_chi_squared(coordinate: impl Into<Text>, origin: f64, degrees: f64) -> Self {
        Self::new(coordinate, move |x| (degrees * (x - origin) - (x - origin).exp()) / 2.0)
    }
}

/// A log density on a plane, up to a constant.
pub type LogDensity<'a> = Box<dyn Fn(Point) -> f64 + 'a>;

struct Erased<S>(S);

pub fn erase(scan: impl Scan) -> Box<dyn Sampler> {
    Box::new(Erased(scan))
}

struct Running<'a, S: Scan> {
    scan: &'a S,
    state: S::State,
    rng: Stream,
}

fn load<S: Scan>(saved: &[u8]) -> (S::State, Stream) {
    postcard::from_bytes(saved).expect("a chain of this sampler saved it")
}

impl<S: Scan> Sampler for Erased<S> {
    fn properties(&self) -> &dyn Properties {
        self.0.properties()
    }

    fn step_count(&self) -> usize {
        self.0.step_count()
    }

    fn start(&self, start: Start, mut rng: Stream) -> Box<dyn Chain + '_> {
        Box::new(Running { scan: &self.0, state: self.0.start(start, &mut rng), rng })
    }

    fn resume(&self, saved: &[u8]) -> Box<dyn Chain + '_> {
        let (state, rng) = load::<S>(saved);
        Box::new(Running { scan: &self.0, state, rng })
    }

    fn has_plane_density(&self, plane: usize) -> bool {
        self.0.has_plane_density(plane)
    }

    fn plane_density(&self, plane: usize, saved: &[Vec<u8>]) -> Option<LogDensity<'_>> {
        let states: Vec<_> = saved.iter().map(|saved| load::<S>(saved).0).collect();
        self.0.plane_density(plane, &states)
    }
}

impl<S: Scan> Chain for Running<'_, S> {
    fn take_step(&mut self, step: usize) {
        self.scan.take_step(step, &mut self.state, &mut self.rng);
    }

    fn iterate(&mut self) {
        self.scan.run(1, &mut self.state, &mut self.rng, None);
    }

    fn run(&mut self, iterations: usize, rows: &mut Vec<f64>) {
        self.scan.run(iterations, &mut self.state, &mut self.rng, Some(rows));
    }

    fn record(&self, draw: &mut Vec<f64>) {
        draw.clear();
        self.scan.record(&self.state, draw);
    }

    fn footing(&self) -> Option<Footing> {
        self.scan.footing(&self.state)
    }

    fn unknowns(&self) -> Vec<f64> {
        self.scan.unknowns(&self.state)
    }

    fn adopt(&mut self, unknowns: &[f64]) {
        self.scan.adopt(&mut self.state, unknowns, &mut self.rng);
    }

    fn fitted(&self) -> Vec<f64> {
        let mut values = Vec::new();
        self.scan.fitted(&self.state, &mut values);
        values
    }

    fn pictures(&self, series: Series) -> Vec<(Text, Figure)> {
        self.scan.pictures(&self.state, series)
    }

    fn layers(&self) -> Vec<Vec<f64>> {
        self.scan.layers(&self.state)
    }

    fn inset(&self) -> Option<Inset> {
        self.scan.inset(&self.state)
    }

    fn locate(&self, plane: usize) -> Point {
        self.scan.locate(&self.state, plane)
    }

    fn set_coordinate(&mut self, id: &str, value: f64) {
        self.scan.set_coordinate(&mut self.state, id, value);
    }

    fn rehearse(&self, step: usize, plane: usize, rng: &mut Stream) -> Point {
        let mut state = self.state.clone();
        self.scan.take_step(step, &mut state, rng);
        self.scan.locate(&state, plane)
    }

    fn conditional(&self, step: usize) -> Option<Conditional> {
        self.scan.conditional(step, &self.state)
    }

    fn fork<'b>(&self, rng: Stream) -> Box<dyn Chain + 'b>
    where
        Self: 'b,
    {
        Box::new(Running { scan: self.scan, state: self.state.clone(), rng })
    }

    fn trail(&self, step: usize, plane: usize) -> Option<Trail> {
        self.scan.trail(step, &self.state, plane, &self.rng)
    }

    fn set_warm_up(&mut self, iterations: usize) {
        self.scan.set_warm_up(&mut self.state, iterations);
    }

    fn save(&self) -> Vec<u8> {
        postcard::to_stdvec(&(&self.state, &self.rng)).expect("a state is plain data")
    }
}
