//! What any lab supplies, built in or made at run time: its steps and planes in words, and a way
//! to build a scan of those steps.

use super::{
    Conditional, Formula, Knob, LogDensity, Properties, Refusal, Sampler, Settings, Text, erase,
    guide::Trail,
};
use crate::{
    data::Table,
    plot::{
        Point,
        figure::{Figure, Series},
        inset::Inset,
    },
    random::Stream,
};
use serde::{Deserialize, Serialize, de::DeserializeOwned};

type Build = dyn Fn(&Setup) -> Result<Box<dyn Sampler>, Refusal> + Send + Sync;

pub struct Engine {
    pub steps: Vec<StepText>,
    /// The first is shown by default.
    pub planes: Vec<PlaneText>,
    build: Box<Build>,
}

impl Engine {
    /// `build` checks the setup and precomputes, so that no step can fail.
    pub fn new<S: Scan>(
        steps: impl IntoIterator<Item = StepText>,
        planes: impl IntoIterator<Item = PlaneText>,
        build: impl Fn(&Setup) -> Result<S, Refusal> + Send + Sync + 'static,
    ) -> Self {
        let (steps, planes) = (steps.into_iter().collect(), planes.into_iter().collect());
        Self::building(steps, planes, move |setup| build(setup).map(erase))
    }

    /// For a builder that must not name the type of its scan.
    pub fn building(
        steps: Vec<StepText>,
        planes: Vec<PlaneText>,
        build: impl Fn(&Setup) -> Result<Box<dyn Sampler>, Refusal> + Send + Sync + 'static,
    ) -> Self {
        Self { steps, planes, build: Box::new(build) }
    }

    /// With more steps. A sampler that takes any of them is made by `build`.
    pub fn extended<S: Scan>(
        mut self,
        steps: Vec<StepText>,
        build: impl Fn(&Setup) -> Result<S, Refusal> + Send + Sync + 'static,
    ) -> Self {
        let ids = Vec::from_iter(steps.iter().map(|step| step.id.clone()));
        self.steps.extend(steps);
        let build = move |setup: &Setup| match ids.iter().any(|id| setup.takes(id)) {
            true => build(setup).map(erase),
            false => (self.build)(setup),
        };
        Self { build: Box::new(build), steps: self.steps, planes: self.planes }
    }

    pub fn build(&self, setup: &Setup) -> Result<Box<dyn Sampler>, Refusal> {
        (self.build)(setup)
    }
}

/// A step's description. [`super::Step`] explains the fields.
#[derive(Clone, Debug, PartialEq)]
pub struct StepText {
    pub id: Text,
    pub name: Text,
    pub label: Text,
    pub holds: Formula,
    pub formula: Vec<Formula>,
    pub note: Text,
    pub imputes: bool,
    /// Whether it is a [`super::kernels::Kernel`], whose cost is unlike a Gibbs step's.
    pub is_general: bool,
    pub knobs: Vec<Knob>,
}

#[derive(Clone, Debug, PartialEq)]
pub struct PlaneText {
    pub id: Text,
    pub name: Text,
    pub coordinates: [Text; 2],
    pub labels: [Text; 2],
}

/// Everything that a model is built from. A model is built anew for each sampler.
pub struct Setup<'a> {
    pub data: &'a Table,
    /// Whether they are a user's, whose columns' names mean more than a paper's symbols.
    pub has_own_data: bool,
    /// The lab's knobs and the sampler's.
    pub settings: &'a Settings,
    /// The ids of the sampler's steps.
    pub steps: &'a [&'a str],
}

impl Setup<'_> {
    pub fn takes(&self, step: &str) -> bool {
        self.steps.contains(&step)
    }
}

/// Which chain is to start, and towards which side of the posterior.
#[derive(Clone, Copy)]
pub struct Start {
    /// From 0.
    pub chain: usize,
    /// Both parts lie within ±1.
    pub offset: [f64; 2],
}

impl Start {
    /// The first four chains start in four corners; more go round by the golden angle.
    pub fn of_chain(chain: usize) -> Self {
        const CORNERS: [[f64; 2]; 4] = [[1.0, 1.0], [-1.0, -1.0], [1.0, -1.0], [-1.0, 1.0]];
        let (sine, cosine) = libm::sincos(2.399_963_229_728_653 * chain as f64);
        Self { chain, offset: CORNERS.get(chain).copied().unwrap_or([cosine, sine]) }
    }

    /// For a chain that is not one of a run's.
    pub fn towards(offset: [f64; 2]) -> Self {
        Self { chain: 0, offset }
    }
}

/// How a chain stands, in a model that nobody has vetted. The names are those of unknowns.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Footing {
    /// −∞ if the state is impossible.
    pub log_density: f64,
    /// Whether that is far below the start's.
    pub has_sunk: bool,
    /// One that has left the range of numbers.
    pub overflowed: Option<String>,
    /// One that is nearer to 0 or 1 than numbers can show, which misleads its parents.
    pub clamped: Option<String>,
}

/// A model with the steps of [`Setup::steps`], numbered in that order. Planes are numbered as in
/// [`Engine::planes`]. The methods mean what their namesakes do in [`super::Model`].
pub trait Scan: 'static {
    type State: Clone + Serialize + DeserializeOwned;

    fn properties(&self) -> &dyn Properties;
    fn step_count(&self) -> usize;
    fn start(&self, start: Start, rng: &mut Stream) -> Self::State;
    fn take_step(&self, step: usize, state: &mut Self::State, rng: &mut Stream);
    fn record(&self, state: &Self::State, draw: &mut Vec<f64>);
    fn locate(&self, state: &Self::State, plane: usize) -> Point;
    fn set_coordinate(&self, state: &mut Self::State, id: &str, value: f64);

    /// Some whole iterations, with the draw of each added to `rows`, if there are any.
    fn run(
        &self,
        iterations: usize,
        state: &mut Self::State,
        rng: &mut Stream,
        mut rows: Option<&mut Vec<f64>>,
    ) {
        for _ in 0..iterations {
            (0..self.step_count()).for_each(|step| self.take_step(step, state, rng));
            if let Some(rows) = &mut rows {
                self.record(state, rows);
            }
        }
    }

    /// Tells a new chain for how long it may tune itself.
    fn set_warm_up(&self, _state: &mut Self::State, _iterations: usize) {}

    /// The model's own unknowns, in a scan whose samplers can take over each other's states.
    fn unknowns(&self, _state: &Self::State) -> Vec<f64> {
        Vec::new()
    }

    /// Takes over some [`Scan::unknowns`], and draws afresh whatever else it carries. Its tuning stays.
    fn adopt(&self, _state: &mut Self::State, _unknowns: &[f64], _rng: &mut Stream) {}

    /// A scan that answers is stopped by this, and not by a recorded value that is infinite.
    fn footing(&self, _state: &Self::State) -> Option<Footing> {
        None
    }

    /// Where a step that searches will look, given the random numbers that it will get.
    fn trail(
        &self,
        _step: usize,
        _state: &Self::State,
        _plane: usize,
        _rng: &Stream,
    ) -> Option<Trail> {
        None
    }

    fn conditional(&self, _step: usize, _state: &Self::State) -> Option<Conditional> {
        None
    }

    /// Whether [`Scan::plane_density`] has an answer.
    fn has_plane_density(&self, _plane: usize) -> bool {
        false
    }

    fn plane_density(&self, _plane: usize, _draws: &[Self::State]) -> Option<LogDensity<'_>> {
        None
    }

    fn fitted(&self, _state: &Self::State, _values: &mut Vec<f64>) {}

    /// For each layer of a hierarchy, the standardised values of its members.
    fn layers(&self, _state: &Self::State) -> Vec<Vec<f64>> {
        Vec::new()
    }

    fn inset(&self, _state: &Self::State) -> Option<Inset> {
        None
    }

    fn pictures(&self, _state: &Self::State, _series: Series) -> Vec<(Text, Figure)> {
        Vec::new()
    }
}
