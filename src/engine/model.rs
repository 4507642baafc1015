//! How a built-in lab declares its mathematics: a model, with tables of steps and planes.

use super::{
    Conditional, Engine, Formula, Knob, LogDensity, PlaneText, Properties, Refusal, Scan, Setup,
    Start, StepText, Text,
};
use crate::{
    plot::{
        Point,
        figure::{Figure, Series},
        inset::Inset,
    },
    random::Stream,
};
use serde::{Serialize, de::DeserializeOwned};

pub trait Model: Properties + Sized + 'static {
    /// Everything that a step may change: parameters and missing data.
    type State: Clone + Serialize + DeserializeOwned;

    const STEPS: &'static [Step<Self>];
    /// The first is shown by default.
    const PLANES: &'static [Plane<Self>];

    /// Checks the setup and precomputes, so that no step can fail.
    fn new(setup: &Setup) -> Result<Self, Refusal>;

    /// A first state, out in the tails. Both parts of `offset` lie within ±1 and differ from
    /// chain to chain.
    fn start(&self, offset: [f64; 2], rng: &mut Stream) -> Self::State;

    /// Appends the values of [`Properties::quantities`].
    fn record(&self, state: &Self::State, draw: &mut Vec<f64>);

    /// Appends the fitted value for each observation of [`Properties::fit`].
    fn fitted(&self, _state: &Self::State, _values: &mut Vec<f64>) {}

    /// The data, with the state's missing data on them.
    fn inset(&self, _state: &Self::State) -> Option<Inset> {
        None
    }

    /// The state as titled figures. A mark slides from one state to the next if it keeps its
    /// place in the list and its number of points.
    fn pictures(&self, _state: &Self::State, _series: Series) -> Vec<(&'static str, Figure)> {
        Vec::new()
    }
}

pub struct Step<M: Model> {
    pub id: &'static str,
    /// In a plain word or two, for its chip: "σ² sideways".
    pub name: &'static str,
    /// What is drawn given what: "θ | q̃".
    pub label: &'static str,
    /// What stays fixed, as a caption for the plane.
    pub holds: Formula,
    pub formula: &'static [Formula],
    /// The step in words, with its source.
    pub note: &'static str,
    /// Whether it draws the missing data afresh.
    pub imputes: bool,
    pub knobs: &'static [Knob],
    pub run: fn(&M, &mut M::State, &mut Stream),
    /// The density that the step draws from. Without it, the plane shows an estimate made by
    /// repeating the step.
    pub conditional: Option<fn(&M, &M::State) -> Conditional>,
}

/// One number read off the state, to serve as an axis of a plane.
pub struct Coordinate<M: Model> {
    pub id: &'static str,
    pub label: &'static str,
    pub get: fn(&M, &M::State) -> f64,
    /// Moves the state so that `get` returns the value, or as near as it can.
    pub set: fn(&M, &mut M::State, f64),
}

type PlaneDensity<M> = for<'a> fn(&'a M, &[<M as Model>::State]) -> LogDensity<'a>;

/// A projection of the state onto two coordinates.
pub struct Plane<M: Model> {
    pub id: &'static str,
    pub name: &'static str,
    pub axes: [Coordinate<M>; 2],
    /// The joint posterior of the two, which may average over the posterior draws it is given.
    /// Without it, the contours are smoothed from a long run.
    pub density: Option<PlaneDensity<M>>,
}

impl Engine {
    pub fn of<M: Model>() -> Self {
        let step = |step: &Step<M>| StepText {
            id: step.id.into(),
            name: step.name.into(),
            label: step.label.into(),
            holds: step.holds.clone(),
            formula: step.formula.to_vec(),
            note: step.note.into(),
            imputes: step.imputes,
            is_general: false,
            knobs: step.knobs.to_vec(),
        };
        let plane = |plane: &Plane<M>| PlaneText {
            id: plane.id.into(),
            name: plane.name.into(),
            coordinates: plane.axes.each_ref().map(|axis| axis.id.into()),
            labels: plane.axes.each_ref().map(|axis| axis.label.into()),
        };
        Self::new(M::STEPS.iter().map(step), M::PLANES.iter().map(plane), ModelScan::<M>::new)
    }
}

pub(super) struct ModelScan<M: Model> {
    pub model: M,
    steps: Vec<&'static Step<M>>,
}

impl<M: Model> ModelScan<M> {
    /// With those of the setup's steps that are the model's own.
    pub fn new(setup: &Setup) -> Result<Self, Refusal> {
        let step = |id: &&str| M::STEPS.iter().find(|step| step.id == *id);
        Ok(Self { model: M::new(setup)?, steps: setup.steps.iter().filter_map(step).collect() })
    }
}

impl<M: Model> Scan for ModelScan<M> {
    type State = M::State;

    fn properties(&self) -> &dyn Properties {
        &self.model
    }

    fn step_count(&self) -> usize {
        self.steps.len()
    }

    fn start(&self, start: Start, rng: &mut Stream) -> M::State {
        self.model.start(start.offset, rng)
    }

    fn take_step(&self, step: usize, state: &mut M::State, rng: &mut Stream) {
        (self.steps[step].run)(&self.model, state, rng);
    }

    fn record(&self, state: &M::State, draw: &mut Vec<f64>) {
        self.model.record(state, draw);
    }

    fn locate(&self, state: &M::State, plane: usize) -> Point {
        M::PLANES[plane].axes.each_ref().map(|axis| (axis.get)(&self.model, state))
    }

    fn set_coordinate(&self, state: &mut M::State, id: &str, value: f64) {
        let mut axes = M::PLANES.iter().flat_map(|plane| &plane.axes);
        if let Some(axis) = axes.find(|axis| axis.id == id) {
            (axis.set)(&self.model, state, value);
        }
    }

    fn conditional(&self, step: usize, state: &M::State) -> Option<Conditional> {
        Some(self.steps[step].conditional?(&self.model, state))
    }

    fn has_plane_density(&self, plane: usize) -> bool {
        M::PLANES[plane].density.is_some()
    }

    fn plane_density(&self, plane: usize, draws: &[M::State]) -> Option<LogDensity<'_>> {
        Some(M::PLANES[plane].density?(&self.model, draws))
    }

    fn fitted(&self, state: &M::State, values: &mut Vec<f64>) {
        self.model.fitted(state, values);
    }

    fn inset(&self, state: &M::State) -> Option<Inset> {
        self.model.inset(state)
    }

    fn pictures(&self, state: &M::State, series: Series) -> Vec<(Text, Figure)> {
        let pictures = self.model.pictures(state, series).into_iter();
        pictures.map(|(title, figure)| (title.into(), figure)).collect()
    }
}
