//! A scan in which kernels take turns with another scan's own steps.

use super::{Ending, Kernel, KernelSettings, Observer, PathPoint, Scratch, Walker};
use crate::{
    engine::{
        Conditional, Fit, Footing, Hint, Knob, Properties, Quantity, Role, Scan, Setup, Start,
        Text, guide::Trail, script::Script,
    },
    math::marginal::Marginal,
    plot::{
        Point,
        figure::{Figure, Series},
        inset::Inset,
    },
    random::Stream,
};
use rand::{RngExt, SeedableRng};
use serde::{Deserialize, Serialize};
use std::{borrow::Cow, cell::RefCell};

/// How many numbers a state may spend on remembering where it diverged.
const MOST_REMEMBERED: usize = 600;

/// A scan whose posterior can be written as smooth densities on ℝᵈ. [`super::Form`] explains the methods.
pub trait SmoothScan: Scan {
    type Form: Clone;

    fn dimension(&self, form: &Self::Form) -> usize;
    fn read(&self, form: &Self::Form, state: &Self::State, x: &mut Vec<f64>);
    fn write(&self, form: &Self::Form, x: &[f64], state: &mut Self::State);
    /// Whatever the form does not move is read from the state.
    fn log_density(
        &self,
        form: &Self::Form,
        state: &Self::State,
        x: &[f64],
        gradient: Option<&mut [f64]>,
    ) -> f64;
    fn complete(&self, form: &Self::Form, state: &mut Self::State, rng: &mut Stream);
    /// Whether one of its own steps changes what a form reads.
    fn moves_forms(&self, step: usize) -> bool;
}

/// A kernel on a form, as a step.
#[derive(Clone)]
pub struct General<Form> {
    pub id: Text,
    pub kernel: Kernel,
    pub form: Form,
    pub fits_scales: bool,
}

struct ReadyGeneral<Form> {
    id: Text,
    form: Form,
    settings: KernelSettings,
    dimension: usize,
    scratch: RefCell<Scratch>,
}

/// Each by its place among those of its kind.
#[derive(Clone, Copy, PartialEq)]
enum Turn {
    Inner(usize),
    General(usize),
}

pub struct Mixed<S: SmoothScan> {
    inner: S,
    generals: Vec<ReadyGeneral<S::Form>>,
    turns: Vec<Turn>,
}

#[derive(Clone, Serialize, Deserialize)]
pub struct State<Inner> {
    inner: Inner,
    /// One for each general step.
    walkers: Vec<Walker>,
    /// The walker that moved last, if one did. `inner` is then incomplete.
    leader: Option<usize>,
    /// Seeds its completion. It changes only with the place, so that a rejection moves nothing.
    noise: u64,
    /// For each walker, its first divergences after warm-up, end to end.
    divergences: Vec<Vec<f64>>,
}

impl<S: SmoothScan> Mixed<S> {
    /// `inner` has those of the setup's steps that are not among the `offered`.
    pub fn new(inner: S, setup: &Setup, offered: &[General<S::Form>]) -> Self {
        let mut generals = Vec::<ReadyGeneral<S::Form>>::new();
        let mut turns = Vec::new();
        let mut inner_steps = 0..inner.step_count();
        for &id in setup.steps {
            let Some(General { id, kernel, form, fits_scales }) =
                offered.iter().find(|general| general.id == id).cloned()
            else {
                turns.extend(inner_steps.next().map(Turn::Inner));
                continue;
            };
            let index =
                generals.iter().position(|general| general.id == id).unwrap_or(generals.len());
            if index == generals.len() {
                let settings = kernel.with(setup.settings, fits_scales);
                let dimension = inner.dimension(&form);
                generals.push(ReadyGeneral {
                    id,
                    form,
                    settings,
                    dimension,
                    scratch: Scratch::new(dimension).into(),
                });
            }
            turns.push(Turn::General(index));
        }
        Self { inner, generals, turns }
    }

    /// The inner scan's state, for something else than a kernel to change.
    pub fn complete<'a>(&self, state: &'a mut State<S::State>) -> &'a mut S::State {
        if let Some(leader) = state.leader.take() {
            self.inner.complete(
                &self.generals[leader].form,
                &mut state.inner,
                &mut Stream::seed_from_u64(state.noise),
            );
        }
        &mut state.inner
    }

    fn completed<'a>(&self, state: &'a State<S::State>) -> Cow<'a, S::State> {
        match state.leader {
            Some(leader) => {
                Cow::Owned(self.completed_at(state, leader, &state.walkers[leader].place.x))
            }
            None => Cow::Borrowed(&state.inner),
        }
    }

    fn completed_at(&self, state: &State<S::State>, index: usize, x: &[f64]) -> S::State {
        let form = &self.generals[index].form;
        let mut inner = state.inner.clone();
        self.inner.write(form, x, &mut inner);
        self.inner.complete(form, &mut inner, &mut Stream::seed_from_u64(state.noise));
        inner
    }

    fn walk(
        &self,
        index: usize,
        state: &mut State<S::State>,
        rng: &mut Stream,
        observer: Observer,
    ) {
        let ReadyGeneral { form, settings, scratch, .. } = &self.generals[index];
        let has_been_moved = state.leader != Some(index);
        if has_been_moved {
            self.complete(state);
        }
        let walker = &mut state.walkers[index];
        let target = |x: &[f64], gradient: Option<&mut [f64]>| {
            self.inner.log_density(form, &state.inner, x, gradient)
        };
        if has_been_moved {
            walker.place.x.clear();
            self.inner.read(form, &state.inner, &mut walker.place.x);
            settings.settle(walker, &target);
        }
        let is_kept = walker.tuning.is_over();
        settings.advance(walker, &target, &mut scratch.borrow_mut(), rng, observer);
        if walker.outcome.has_moved {
            self.inner.write(form, &walker.place.x, &mut state.inner);
            (state.leader, state.noise) = (Some(index), rng.random());
        }
        let remembered = &mut state.divergences[index];
        let has_diverged = walker.outcome.ending == Ending::Divergent;
        if is_kept && has_diverged && remembered.len() + walker.place.x.len() <= MOST_REMEMBERED {
            remembered.extend(&walker.place.x);
        }
    }
}

impl<S: SmoothScan> Scan for Mixed<S> {
    type State = State<S::State>;

    fn properties(&self) -> &dyn Properties {
        self
    }

    fn step_count(&self) -> usize {
        self.turns.len()
    }

    fn start(&self, start: Start, rng: &mut Stream) -> Self::State {
        State {
            inner: self.inner.start(start, rng),
            walkers: self.generals.iter().map(|general| Walker::new(general.dimension)).collect(),
            leader: None,
            noise: 0,
            divergences: self
                .generals
                .iter()
                .map(|_| Vec::with_capacity(MOST_REMEMBERED))
                .collect(),
        }
    }

    fn set_warm_up(&self, state: &mut Self::State, iterations: usize) {
        self.inner.set_warm_up(&mut state.inner, iterations);
        for (index, walker) in state.walkers.iter_mut().enumerate() {
            walker.tuning.warm_up = iterations
                * self.turns.iter().filter(|&&turn| turn == Turn::General(index)).count();
        }
    }

    fn take_step(&self, step: usize, state: &mut Self::State, rng: &mut Stream) {
        match self.turns[step] {
            Turn::General(index) => self.walk(index, state, rng, &mut |_| ()),
            Turn::Inner(step) if self.inner.moves_forms(step) => {
                self.inner.take_step(step, self.complete(state), rng)
            }
            Turn::Inner(step) => self.inner.take_step(step, &mut state.inner, rng),
        }
    }

    fn trail(&self, step: usize, state: &Self::State, plane: usize, rng: &Stream) -> Option<Trail> {
        let Turn::General(index) = self.turns[step] else { return None };
        let mut after = state.clone();
        let mut legs = Vec::<Vec<Vec<f64>>>::new();
        self.walk(
            index,
            &mut after,
            &mut rng.clone(),
            &mut |point| match (point, legs.last_mut()) {
                (PathPoint::Next(x), Some(leg)) => leg.push(x.to_vec()),
                (PathPoint::First(x) | PathPoint::Next(x), _) => legs.push(vec![x.to_vec()]),
            },
        );
        // A diverging path leaves the range in which the missing data can be drawn.
        let ReadyGeneral { form, dimension, .. } = &self.generals[index];
        let floor = after.walkers[index].place.log_density - 1e4;
        let locate = |x: &[f64]| {
            let is_near = self.inner.log_density(form, &after.inner, x, None) > floor;
            let at =
                is_near.then(|| self.inner.locate(&self.completed_at(&after, index, x), plane));
            at.filter(|at| at.iter().all(|coordinate| coordinate.abs() < 1e100))
        };
        Some(Trail {
            legs: legs.iter().map(|leg| leg.iter().map_while(|x| locate(x)).collect()).collect(),
            ending: after.walkers[index].outcome.ending,
            divergences: after.divergences[index].chunks(*dimension).filter_map(locate).collect(),
        })
    }

    fn record(&self, state: &Self::State, draw: &mut Vec<f64>) {
        self.inner.record(&state.inner, draw);
        for (general, Walker { outcome, .. }) in self.generals.iter().zip(&state.walkers) {
            if general.settings.kernel != Kernel::Slice {
                draw.push(outcome.acceptance);
            }
            if general.settings.kernel.needs_gradient() {
                draw.push(f64::from(outcome.ending == Ending::Divergent));
            }
        }
    }

    fn unknowns(&self, state: &Self::State) -> Vec<f64> {
        self.inner.unknowns(&self.completed(state))
    }

    fn adopt(&self, state: &mut Self::State, unknowns: &[f64], rng: &mut Stream) {
        self.inner.adopt(self.complete(state), unknowns, rng);
    }

    fn footing(&self, state: &Self::State) -> Option<Footing> {
        self.inner.footing(&state.inner)
    }

    fn locate(&self, state: &Self::State, plane: usize) -> Point {
        self.inner.locate(&self.completed(state), plane)
    }

    fn set_coordinate(&self, state: &mut Self::State, id: &str, value: f64) {
        self.inner.set_coordinate(self.complete(state), id, value);
    }

    fn conditional(&self, step: usize, state: &Self::State) -> Option<Conditional> {
        let Turn::Inner(step) = self.turns[step] else { return None };
        self.inner.conditional(step, &self.completed(state))
    }

    fn fitted(&self, state: &Self::State, values: &mut Vec<f64>) {
        self.inner.fitted(&self.completed(state), values);
    }

    fn layers(&self, state: &Self::State) -> Vec<Vec<f64>> {
        self.inner.layers(&self.completed(state))
    }

    fn inset(&self, state: &Self::State) -> Option<Inset> {
        self.inner.inset(&self.completed(state))
    }

    fn pictures(&self, state: &Self::State, series: Series) -> Vec<(Text, Figure)> {
        self.inner.pictures(&self.completed(state), series)
    }
}

/// What the model knows of its posterior holds still. What it knows of its own chains does not.
impl<S: SmoothScan> Properties for Mixed<S> {
    fn quantities(&self) -> Vec<Quantity> {
        let mut quantities = self.inner.properties().quantities();
        for ReadyGeneral { id, settings, .. } in &self.generals {
            let named = |role: Role, prefix| {
                role.named(format!("{prefix}_{}", id.replace('-', "_")), &**id)
            };
            if settings.kernel != Kernel::Slice {
                quantities.push(named(Role::Acceptance, "accept"));
            }
            if settings.kernel.needs_gradient() {
                quantities.push(named(Role::Divergence, "divergent"));
            }
        }
        quantities
    }

    fn exact(&self) -> Vec<(String, Marginal)> {
        self.inner.properties().exact()
    }

    fn is_biased(&self) -> bool {
        self.inner.properties().is_biased()
    }

    fn hidden_work(&self) -> usize {
        self.inner.properties().hidden_work()
    }

    fn hint(&self, knob: &Knob) -> Option<Hint> {
        self.inner.properties().hint(knob)
    }

    fn remark(&self) -> Option<String> {
        self.inner.properties().remark()
    }

    fn script(&self) -> Result<Script, String> {
        Err("the general samplers have none".into())
    }

    fn has_plane(&self, id: &str) -> bool {
        self.inner.properties().has_plane(id)
    }

    fn fit(&self) -> Option<Fit> {
        self.inner.properties().fit()
    }
}
