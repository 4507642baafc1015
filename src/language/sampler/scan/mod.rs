//! A compiled model and a list of its steps, as the engine runs them.

mod general;

pub use general::with_general_steps;

use super::{
    Reliance, Tuning,
    order::{self, Disorder},
    pilot::Pilot,
    update::Context,
    working,
};
use crate::{
    engine::{
        Footing, Hint, Knob, Properties, Quantity, Refusal, Sampler, Scan, Setup, Start, erase,
    },
    families::working_prior::WorkingPrior,
    language::{compiled::Compiled, description::FORWARD, program::Machine},
    plot::Point,
    random::Stream,
};
use rand::SeedableRng;
use rustc_hash::FxBuildHasher;
use serde::{Deserialize, Serialize};
use std::{cell::RefCell, hash::BuildHasher, mem::take, sync::Arc};

/// For a chain that is told of no other.
const USUAL_WARM_UP: u32 = 200;

pub struct GibbsScan {
    model: Arc<Compiled>,
    turns: Vec<Turn>,
    /// The steps that are scale moves, each once.
    scale_moves: Vec<usize>,
    /// If there are any.
    prior: Option<WorkingPrior>,
    /// Those that some step holds, by their relations.
    missing_data: Vec<usize>,
    /// The variables that are integrated out whenever their parents are drawn.
    collapsed: Vec<usize>,
    disorder: Option<Disorder>,
    workspace: RefCell<Workspace>,
}

enum Turn {
    /// By its place among the model's steps.
    Step(usize),
    Forward,
}

impl Turn {
    fn step(&self) -> Option<usize> {
        match *self {
            Self::Step(index) => Some(index),
            Self::Forward => None,
        }
    }
}

/// Nothing in it outlasts a step, or a run of them.
struct Workspace {
    machine: Machine,
    scratch: Vec<f64>,
    slopes: Vec<f64>,
}

#[derive(Clone, Serialize, Deserialize)]
pub struct State {
    pub unknowns: Vec<f64>,
    /// Empty if no step holds any.
    missing: Vec<f64>,
    /// One for each scale move.
    log_scales: Vec<f64>,
    pub tuning: Tuning,
    /// The log density below which the chain is lost.
    floor: f64,
}

/// The sampler that takes the steps of a setup.
pub fn sampler(model: Arc<Compiled>, setup: &Setup) -> Result<Box<dyn Sampler>, Refusal> {
    Ok(if model.generals.iter().any(|general| setup.takes(&general.id)) {
        erase(with_general_steps(model, setup)?)
    } else {
        erase(GibbsScan::new(model, setup)?)
    })
}

fn collapsed_variables(model: &Compiled, turns: &[Turn], setup: &Setup) -> Vec<usize> {
    if model.generals.iter().any(|general| setup.takes(&general.id)) {
        return Vec::new();
    }
    let steps =
        Vec::from_iter(turns.iter().filter_map(Turn::step).map(|index| &model.steps[index]));
    let is_never_read = |&variable: &usize| {
        steps.iter().all(|step| {
            let draws_parent =
                model.gauge.parents[variable].overlaps(step.variables.iter().copied().collect());
            step.factor.is_none() && (!draws_parent || step.reliance.left_out.contains(&variable))
        })
    };
    steps.iter().flat_map(|step| step.reliance.left_out.clone()).filter(is_never_read).collect()
}

impl GibbsScan {
    /// With those of the setup's steps that are not general.
    pub fn new(model: Arc<Compiled>, setup: &Setup) -> Result<Self, Refusal> {
        let mut turns = Vec::new();
        let mut reliances = Vec::new();
        let mut scale_moves = Vec::new();
        for &id in setup.steps {
            if let Some(index) = model.step_ids.iter().position(|other| other == id) {
                turns.push(Turn::Step(index));
                reliances.push(&model.steps[index].reliance);
                if model.steps[index].factor.is_some() && !scale_moves.contains(&index) {
                    scale_moves.push(index);
                }
            } else if let Some(general) = model.generals.iter().find(|general| general.id == id) {
                reliances.push(&general.reliance);
            } else if id == FORWARD {
                turns.push(Turn::Forward);
            }
        }
        let mut machine = model.layout.machine();
        model.working.set_dials(setup.settings, &mut machine);
        Ok(Self {
            collapsed: collapsed_variables(&model, &turns, setup),
            turns,
            prior: if scale_moves.is_empty() {
                None
            } else {
                Some(model.working.prior(setup.settings)?)
            },
            scale_moves,
            missing_data: reliances
                .iter()
                .flat_map(|reliance: &&Reliance| reliance.missing.clone())
                .collect(),
            disorder: order::check(&reliances).err(),
            workspace: Workspace { machine, scratch: Vec::new(), slopes: Vec::new() }.into(),
            model,
        })
    }

    fn load(&self, state: &State, machine: &mut Machine) {
        machine.load(&state.unknowns);
        if !state.missing.is_empty() {
            machine.places(self.model.working.missing.clone()).copy_from_slice(&state.missing);
        }
    }

    fn reading<T>(&self, state: &State, read: impl FnOnce(&mut Workspace) -> T) -> T {
        let workspace = &mut *self.workspace.borrow_mut();
        self.load(state, &mut workspace.machine);
        read(workspace)
    }

    fn take_turn(
        &self,
        turn: &Turn,
        log_scales: &mut [f64],
        machine: &mut Machine,
        context: &mut Context,
    ) {
        let Compiled { steps, predictions, working, .. } = &*self.model;
        let &Turn::Step(index) = turn else {
            return predictions.simulate(machine, context.scratch, context.rng);
        };
        match (&self.prior, self.scale_moves.iter().position(|&other| other == index)) {
            (Some(prior), Some(ordinal)) => {
                working.rescale(&steps[index], prior, &mut log_scales[ordinal], machine, context)
            }
            _ => steps[index].run(machine, context),
        }
    }

    fn impute(&self, machine: &mut Machine, context: &mut Context) {
        if let Some(step) = self.model.working.imputation {
            self.model.steps[step].run(machine, context);
        }
    }

    /// Gives a state that has just been put in place the rest of what this sampler carries.
    fn furnish(&self, state: &mut State, rng: &mut Stream) {
        if !self.missing_data.is_empty() {
            state.missing.resize(self.model.working.missing.len(), 0.0);
            self.changing(state, rng, |machine, context| self.impute(machine, context));
        }
        if let Some(prior) = &self.prior {
            state.log_scales = self.scale_moves.iter().map(|_| prior.start(rng)).collect();
        }
        state.floor = self.floor(state);
    }

    fn floor(&self, state: &State) -> f64 {
        self.reading(state, |workspace| self.model.gauge.floor(&mut workspace.machine))
    }

    fn changing(
        &self,
        state: &mut State,
        rng: &mut Stream,
        change: impl FnOnce(&mut Machine, &mut Context),
    ) {
        let Workspace { machine, scratch, .. } = &mut *self.workspace.borrow_mut();
        self.load(state, machine);
        change(machine, &mut Context { tuning: &mut state.tuning, scratch, rng });
        self.store(machine, state);
    }

    fn store(&self, machine: &mut Machine, state: &mut State) {
        state.unknowns.copy_from_slice(machine.state());
        if !state.missing.is_empty() {
            state.missing.copy_from_slice(machine.places(self.model.working.missing.clone()));
        }
    }
}

impl Scan for GibbsScan {
    type State = State;

    fn properties(&self) -> &dyn Properties {
        self
    }

    fn step_count(&self) -> usize {
        self.turns.len()
    }

    fn start(&self, Start { chain, offset }: Start, rng: &mut Stream) -> State {
        let Compiled { origins, gauge, steps, interwoven, predictions, untuned, .. } = &*self.model;
        let origin = &origins[chain % origins.len()];
        let mut state = State {
            unknowns: origin.state.clone(),
            missing: Vec::new(),
            log_scales: Vec::new(),
            tuning: untuned.clone(),
            floor: 0.0,
        };
        if !origin.is_given {
            state.tuning.restart(u32::MAX);
            self.changing(&mut state, rng, |machine, context| {
                let steps = interwoven.iter().map(|&step| &steps[step]).collect();
                Pilot { steps, gauge, machine, context }.run(offset, self.model.is_hasty);
                predictions.simulate(machine, context.scratch, context.rng);
            });
        }
        state.tuning.restart(USUAL_WARM_UP);
        self.furnish(&mut state, rng);
        state
    }

    fn set_warm_up(&self, state: &mut State, iterations: usize) {
        state.tuning.warm_up = iterations as u32;
    }

    fn take_step(&self, step: usize, state: &mut State, rng: &mut Stream) {
        let mut log_scales = take(&mut state.log_scales);
        self.changing(state, rng, |machine, context| {
            self.take_turn(&self.turns[step], &mut log_scales, machine, context)
        });
        state.log_scales = log_scales;
    }

    /// The state stays in the machine throughout.
    fn run(
        &self,
        iterations: usize,
        state: &mut State,
        rng: &mut Stream,
        mut rows: Option<&mut Vec<f64>>,
    ) {
        let mut log_scales = take(&mut state.log_scales);
        self.changing(state, rng, |machine, context| {
            for _ in 0..iterations {
                for turn in &self.turns {
                    self.take_turn(turn, &mut log_scales, machine, context);
                }
                if let Some(rows) = &mut rows {
                    rows.extend(self.model.monitors.reading.read(machine));
                    rows.extend(log_scales.iter().copied());
                }
            }
        });
        state.log_scales = log_scales;
    }

    fn record(&self, state: &State, draw: &mut Vec<f64>) {
        self.reading(state, |workspace| {
            draw.extend(self.model.monitors.reading.read(&mut workspace.machine))
        });
        draw.extend(&state.log_scales);
    }

    fn unknowns(&self, state: &State) -> Vec<f64> {
        state.unknowns.clone()
    }

    fn adopt(&self, state: &mut State, unknowns: &[f64], rng: &mut Stream) {
        state.unknowns.copy_from_slice(unknowns);
        self.furnish(state, rng);
    }

    fn footing(&self, state: &State) -> Option<Footing> {
        let gauge = &self.model.gauge;
        Some(self.reading(state, |workspace| {
            gauge.footing(state.floor, &self.collapsed, &mut workspace.machine)
        }))
    }

    /// Missing data that this sampler has no use for are imputed for the picture, alike for equal states.
    fn locate(&self, state: &State, plane: usize) -> Point {
        let plane = &self.model.planes[plane];
        self.reading(state, |Workspace { machine, scratch, .. }| {
            if plane.missing_data().is_some_and(|data| !self.missing_data.contains(&data)) {
                let seed =
                    FxBuildHasher.hash_one(bytemuck::cast_slice::<f64, u64>(&state.unknowns));
                let rng = &mut Stream::seed_from_u64(seed);
                self.impute(machine, &mut Context { tuning: &mut Tuning::default(), scratch, rng });
            }
            plane.locate(machine)
        })
    }

    fn layers(&self, state: &State) -> Vec<Vec<f64>> {
        let layers = self.model.standardised.iter();
        self.reading(state, |workspace| {
            layers.map(|layer| layer.read(&mut workspace.machine).collect()).collect()
        })
    }

    /// A value that would be impossible is ignored.
    fn set_coordinate(&self, state: &mut State, id: &str, value: f64) {
        let mut moved = state.clone();
        self.reading(state, |Workspace { machine, .. }| {
            if let Some(plane) = self.model.planes.iter().find(|plane| plane.has_axis(id)) {
                plane.set(id, value, &self.model.gauge.unknowns, machine);
                self.store(machine, &mut moved);
            }
        });
        let floor = self.floor(&moved);
        if floor.is_finite() && moved.missing.iter().all(|value| value.is_finite()) {
            *state = State { floor: floor.min(state.floor), ..moved };
        }
    }
}

impl Properties for GibbsScan {
    /// That of its average step. A general kernel is reckoned by the steps of a start.
    fn hidden_work(&self) -> usize {
        let Compiled { steps, interwoven, gauge, .. } = &*self.model;
        let mut taken = Vec::from_iter(self.turns.iter().filter_map(Turn::step));
        if taken.is_empty() {
            taken.clone_from(interwoven);
        }
        let works = taken.iter().map(|&step| steps[step].work());
        works.fold(gauge.work(), usize::saturating_add) / taken.len().max(1)
    }

    fn quantities(&self) -> Vec<Quantity> {
        let nodes = &self.model.monitors.quantities;
        [nodes.clone(), working::quantities(self.scale_moves.len(), nodes)].concat()
    }

    fn is_biased(&self) -> bool {
        self.disorder.is_some() || self.prior.as_ref().is_some_and(|prior| prior.regime.is_biased())
    }

    fn hint(&self, knob: &Knob) -> Option<Hint> {
        self.model.working.hint(knob).or_else(|| {
            let prior = self.prior.as_ref()?;
            // Which way it errs depends on whether the model has an sd or a precision.
            let is_biased = prior.regime.is_biased();
            let hint = prior.hint(knob)?;
            Some(if is_biased { "Improper: in theory the chain is biased".into() } else { hint })
        })
    }

    fn remark(&self) -> Option<String> {
        Some(match self.disorder.as_ref()? {
            Disorder::OldMissingData => {
                "Out of order: a step holds missing data that were not imputed after the last step without them.".into()
            }
            &Disorder::OldVariable(variable) => format!(
                "Out of order: {} is used before it is drawn again, after a step without it.",
                self.model.gauge.names[variable]
            ),
        })
    }

    fn working_degrees(&self) -> Option<f64> {
        self.model.working.degrees
    }
}
