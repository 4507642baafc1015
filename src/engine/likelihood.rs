//! What a lab supplies so that EM and its relatives can climb its likelihood.

use super::{Formula, Knob, Refusal, Setup};
use crate::plot::{Point, axis::Span, figure::Series};

pub struct Optimiser {
    pub methods: &'static [Method],
    pub build: Build,
}

type Build = fn(&Setup) -> Result<Box<dyn Likelihood>, Refusal>;

impl Optimiser {
    pub const fn new(methods: &'static [Method], build: Build) -> Self {
        // As with an analysis, the first module need not carry the code.
        Self { methods, build: if cfg!(first_module) { |_| unreachable!() } else { build } }
    }
}

pub struct Method {
    /// Its name for `mixwell fit --method`.
    pub id: &'static str,
    pub name: &'static str,
    pub series: Series,
    /// The formulas of the E step and of the M step.
    pub steps: [&'static [Formula]; 2],
    /// The id of the sampler that has the same augmentation.
    pub sampler: &'static str,
    /// A knob that the rate depends on.
    pub knob: Option<&'static Knob>,
    /// Each expansion parameter's label, in the order of [`Update::expansion`].
    pub expansion: &'static [&'static str],
}

impl Method {
    pub const fn em(sampler: &'static str, steps: [&'static [Formula]; 2]) -> Self {
        let series = Series::GREY;
        Self { id: "em", name: "EM", series, steps, sampler, knob: None, expansion: &[] }
    }

    pub const fn px_em(
        sampler: &'static str,
        steps: [&'static [Formula]; 2],
        expansion: &'static [&'static str],
    ) -> Self {
        let series = Series::ORANGE;
        Self { id: "px-em", name: "PX-EM", series, expansion, ..Self::em(sampler, steps) }
    }
}

/// One E step and one M step.
#[derive(Default)]
pub struct Update {
    pub theta: Vec<f64>,
    /// Each expansion parameter's estimate, and its null value.
    pub expansion: Vec<[f64; 2]>,
    pub detour: Detour,
}

impl From<Vec<f64>> for Update {
    fn from(theta: Vec<f64>) -> Self {
        Self { theta, ..Self::default() }
    }
}

/// Where an iteration goes on its way to the next θ.
#[derive(Default)]
pub enum Detour {
    #[default]
    None,
    /// The M step finds this θ*, which the reduction function then maps back.
    Through(Vec<f64>),
    /// Places in the plane that the E step, and then the M step, pass.
    Along([Vec<Point>; 2]),
}

pub trait Likelihood {
    /// The names of the parts of θ.
    fn parameters(&self) -> Vec<String>;

    /// For each part of θ, the size against which an error in it is judged.
    fn units(&self) -> Vec<f64> {
        vec![1.0; self.parameters().len()]
    }

    fn start(&self) -> Vec<f64>;

    /// The observed-data log likelihood, plus the log of the prior if there is one.
    fn height(&self, theta: &[f64]) -> f64;

    /// `setting` is the value of the method's knob, if it has one.
    fn update(&self, method: &str, setting: f64, theta: &[f64]) -> Update;

    /// The value of a method's knob at which it is fastest. An optional knob left unset takes it.
    fn best_setting(&self) -> f64 {
        0.0
    }

    /// What the E step computes at θ: a label, and a value for each observation or just one.
    fn expectations(&self, theta: &[f64]) -> (&'static str, Vec<f64>);

    /// The plane to draw, given a point `top` at or near a maximum.
    fn surface(&self, top: &[f64]) -> Surface<'_>;
}

/// A plane through the space of θ.
pub struct Surface<'a> {
    pub labels: [&'static str; 2],
    /// Without a second span, θ is one number, and the second axis is its height.
    pub spans: (Span, Option<Span>),
    pub place: Box<dyn Fn(Point) -> Vec<f64> + 'a>,
    pub locate: Locate<'a>,
    /// How the parameters that are not on the axes are set.
    pub note: &'static str,
}

type Locate<'a> = Box<dyn Fn(&[f64]) -> Point + 'a>;
