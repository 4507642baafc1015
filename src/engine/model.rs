//! The mathematics that a lab supplies: a model, its state, its steps and its planes.

use super::{Formula, Knob, Refusal, Settings};
use crate::{
    data::Table,
    diagnostics::marginal::Marginal,
    plot::{
        Point,
        figure::{Figure, Series},
    },
    random::Stream,
};
use serde::{Deserialize, Serialize, de::DeserializeOwned};

/// Everything that a model is built from. A model is built anew for each sampler.
pub struct Setup<'a> {
    pub data: &'a Table,
    /// The lab's knobs and the sampler's.
    pub settings: &'a Settings,
    /// The ids of the sampler's steps.
    pub steps: &'a [&'a str],
}

impl Setup<'_> {
    pub fn takes(&self, step: &StepText) -> bool {
        self.steps.contains(&step.id)
    }
}

pub trait Model: Facts + Sized + 'static {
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

    /// Appends the values of [`Facts::quantities`].
    fn record(&self, state: &Self::State, draw: &mut Vec<f64>);

    /// Appends the fitted value for each observation of [`Facts::fit`].
    fn fitted(&self, _state: &Self::State, _values: &mut Vec<f64>) {}

    /// The state as titled figures. A mark slides from one state to the next if it keeps its
    /// place in the list and its number of points.
    fn pictures(&self, _state: &Self::State, _series: Series) -> Vec<(&'static str, Figure)> {
        Vec::new()
    }
}

/// What is known of a model and its sampler without running it.
pub trait Facts {
    fn quantities(&self) -> Vec<Quantity>;

    /// Exact marginal posteriors, by quantity id.
    fn exact(&self) -> Vec<(String, Marginal)> {
        Vec::new()
    }

    /// Whether this sampler aims, on purpose, at another posterior than the lab's reference
    /// sampler. It is then checked against its own [`Facts::exact`].
    fn has_own_target(&self) -> bool {
        false
    }

    /// A remark on one knob's present value.
    fn hint(&self, _knob: &Knob) -> Option<Hint> {
        None
    }

    /// Something worth knowing about this sampler, for its card.
    fn remark(&self) -> Option<String> {
        None
    }

    /// Whether one of the lab's planes means anything at these settings.
    fn has_plane(&self, _id: &str) -> bool {
        true
    }

    /// The observations to draw the fitted values over.
    fn fit(&self) -> Option<Fit> {
        None
    }

    /// A name that samplers share when, at these settings, they are one Markov chain on θ.
    fn chain_name(&self) -> Option<&'static str> {
        None
    }

    /// The sampler's stationary autocorrelation, where theory gives it.
    fn autocorrelation(&self, _quantity: &str, _lag: usize) -> Option<f64> {
        None
    }

    /// The rate of the EM algorithm with this sampler's augmentation: its fraction of missing
    /// information.
    fn em_rate(&self) -> Option<f64> {
        None
    }

    /// Where a scale can be drawn as a working parameter: the degrees of freedom that the
    /// augmented data add to its prior's.
    fn working_degrees(&self) -> Option<f64> {
        None
    }
}

pub struct Fit {
    pub title: &'static str,
    pub labels: [&'static str; 2],
    pub observed: Vec<Point>,
    /// Whether the fitted values join up as a curve.
    pub is_series: bool,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Hint {
    pub text: String,
    /// A value to mark on the slider.
    pub mark: Option<f64>,
}

impl From<&str> for Hint {
    fn from(text: &str) -> Self {
        Self { text: text.into(), mark: None }
    }
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Quantity {
    /// Its column in exported draws.
    pub id: String,
    pub label: String,
    pub role: Role,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Role {
    /// Together, the parameters are θ.
    Parameter,
    /// A function of the parameters or the missing data.
    Derived,
    /// One sampler's own device, which need have no posterior. It comes after the others.
    Working,
    /// The share of a Metropolis step's proposals that an iteration accepted. It comes last too.
    Acceptance,
}

impl Quantity {
    pub fn has_posterior(&self) -> bool {
        matches!(self.role, Role::Parameter | Role::Derived)
    }
}

impl Role {
    pub fn named(self, id: impl Into<String>, label: impl Into<String>) -> Quantity {
        Quantity { id: id.into(), label: label.into(), role: self }
    }
}

pub struct Step<M: Model> {
    pub text: StepText,
    pub run: fn(&M, &mut M::State, &mut Stream),
    /// The density that the step draws from. Without it, the plane shows an estimate made by
    /// repeating the step.
    pub conditional: Option<fn(&M, &M::State) -> Conditional>,
}

#[derive(Debug, PartialEq)]
pub struct StepText {
    pub id: &'static str,
    /// What is drawn given what: "θ | q̃".
    pub label: &'static str,
    /// What stays fixed, as a caption for the plane.
    pub holds: Formula,
    pub formula: &'static [Formula],
    /// The step in words, with its source.
    pub note: &'static str,
    pub knobs: &'static [&'static Knob],
}

/// The log density, up to a constant, of the value that a step gives one coordinate.
pub struct Conditional {
    pub coordinate: &'static str,
    pub log_density: Box<dyn Fn(f64) -> f64>,
}

impl Conditional {
    pub fn new(coordinate: &'static str, log_density: impl Fn(f64) -> f64 + 'static) -> Self {
        Self { coordinate, log_density: Box::new(log_density) }
    }

    pub fn normal(coordinate: &'static str, mean: f64, variance: f64) -> Self {
        Self::new(coordinate, move |x| -(x - mean).powi(2) / (2.0 * variance))
    }

    /// `origin` plus the log of a χ².
    pub fn log_chi_squared(coordinate: &'static str, origin: f64, degrees: f64) -> Self {
        Self::new(coordinate, move |x| (degrees * (x - origin) - (x - origin).exp()) / 2.0)
    }
}

/// One number read off the state, to serve as an axis of a plane.
pub struct Coordinate<M: Model> {
    pub id: &'static str,
    pub label: &'static str,
    pub get: fn(&M, &M::State) -> f64,
    /// Moves the state so that `get` returns the value, or as near as it can.
    pub set: fn(&M, &mut M::State, f64),
}

/// A log density on a plane, up to a constant.
pub type LogDensity<'a> = Box<dyn Fn(Point) -> f64 + 'a>;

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

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct PlaneText {
    pub id: &'static str,
    pub name: &'static str,
    pub coordinates: [&'static str; 2],
    pub labels: [&'static str; 2],
}
