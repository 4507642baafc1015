//! A compiled model and a list of its steps, as the engine runs them.

use super::{Smooth, Tuning, pilot::Pilot, update::Context};
use crate::{
    engine::{
        Footing, Properties, Quantity, Refusal, Sampler, Scan, Setup, Start, erase,
        kernels::{General, Mixed, SmoothScan},
    },
    language::{compiled::Compiled, description::FORWARD, program::Machine},
    plot::Point,
    random::Stream,
};
use serde::{Deserialize, Serialize};
use std::{cell::RefCell, sync::Arc};

/// For a chain that is told of no other.
const USUAL_WARM_UP: u32 = 200;

pub struct GibbsScan {
    model: Arc<Compiled>,
    turns: Vec<Turn>,
    workspace: RefCell<Workspace>,
}

enum Turn {
    /// By its place among the model's steps.
    Step(usize),
    Forward,
}

/// Nothing in it outlasts a step.
struct Workspace {
    machine: Machine,
    scratch: Vec<f64>,
    slopes: Vec<f64>,
}

#[derive(Clone, Serialize, Deserialize)]
pub struct State {
    pub unknowns: Vec<f64>,
    pub tuning: Tuning,
    /// The log density below which the chain is lost.
    floor: f64,
}

/// The sampler that takes the steps of a setup.
pub fn sampler(model: Arc<Compiled>, setup: &Setup) -> Result<Box<dyn Sampler>, Refusal> {
    Ok(if model.generals.iter().any(|general| setup.takes(&general.id)) {
        erase(with_general_steps(model, setup)?)
    } else {
        erase(GibbsScan::new(model, setup))
    })
}

pub fn with_general_steps(
    model: Arc<Compiled>,
    setup: &Setup,
) -> Result<Mixed<GibbsScan>, Refusal> {
    let mut generals = Vec::new();
    for general in model.generals.iter().filter(|general| setup.takes(&general.id)) {
        let name = general.kernel.recipe().name;
        let refusal =
            |why| format!("{name} needs a density that is continuous in every unknown, and {why}.");
        let form = general.smooth.clone().map_err(refusal)?;
        generals.push(General {
            id: general.id.clone().into(),
            kernel: general.kernel,
            form,
            fits_scales: true,
        });
    }
    Ok(Mixed::new(GibbsScan::new(model, setup), setup, &generals))
}

impl GibbsScan {
    /// With those of the setup's steps that are not general.
    pub fn new(model: Arc<Compiled>, setup: &Setup) -> Self {
        let turn = |&id: &&str| match id {
            FORWARD => Some(Turn::Forward),
            _ => model.step_ids.iter().position(|other| other == id).map(Turn::Step),
        };
        let turns = setup.steps.iter().filter_map(turn).collect();
        let workspace =
            Workspace { machine: model.layout.machine(), scratch: Vec::new(), slopes: Vec::new() };
        Self { model, turns, workspace: workspace.into() }
    }

    fn reading<T>(&self, state: &State, read: impl FnOnce(&mut Workspace) -> T) -> T {
        let workspace = &mut *self.workspace.borrow_mut();
        workspace.machine.load(&state.unknowns);
        read(workspace)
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
        machine.load(&state.unknowns);
        change(machine, &mut Context { tuning: &mut state.tuning, scratch, rng });
        state.unknowns.copy_from_slice(machine.state());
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
        let mut state =
            State { unknowns: origin.state.clone(), tuning: untuned.clone(), floor: 0.0 };
        if !origin.is_given {
            state.tuning.restart(u32::MAX);
            self.changing(&mut state, rng, |machine, context| {
                let steps = interwoven.iter().map(|&step| &steps[step]).collect();
                Pilot { steps, gauge, machine, context }.run(offset);
                predictions.simulate(machine, context.scratch, context.rng);
            });
        }
        state.tuning.restart(USUAL_WARM_UP);
        state.floor = self.floor(&state);
        state
    }

    fn set_warm_up(&self, state: &mut State, iterations: usize) {
        state.tuning.warm_up = iterations as u32;
    }

    fn take_step(&self, step: usize, state: &mut State, rng: &mut Stream) {
        self.changing(state, rng, |machine, context| match self.turns[step] {
            Turn::Step(index) => self.model.steps[index].run(machine, context),
            Turn::Forward => self.model.predictions.simulate(machine, context.scratch, context.rng),
        });
    }

    fn record(&self, state: &State, draw: &mut Vec<f64>) {
        self.reading(state, |workspace| {
            draw.extend(self.model.monitors.reading.read(&mut workspace.machine))
        });
    }

    fn footing(&self, state: &State) -> Option<Footing> {
        let gauge = &self.model.gauge;
        Some(self.reading(state, |workspace| gauge.footing(state.floor, &mut workspace.machine)))
    }

    fn locate(&self, state: &State, plane: usize) -> Point {
        self.reading(state, |workspace| self.model.planes[plane].locate(&mut workspace.machine))
    }

    fn layers(&self, state: &State) -> Vec<Vec<f64>> {
        let layers = self.model.standardised.iter();
        self.reading(state, |workspace| {
            layers.map(|layer| layer.read(&mut workspace.machine).collect()).collect()
        })
    }

    /// A value that would be impossible is ignored.
    fn set_coordinate(&self, state: &mut State, id: &str, value: f64) {
        let gauge = &self.model.gauge;
        let mut axes = self.model.planes.iter().flat_map(|plane| &plane.axes);
        let Some((place, value)) =
            axes.find(|axis| axis.id == id).and_then(|axis| axis.setting(&gauge.unknowns, value))
        else {
            return;
        };
        let old = std::mem::replace(&mut state.unknowns[place], value);
        let floor = self.floor(state);
        if floor.is_finite() {
            state.floor = floor.min(state.floor);
        } else {
            state.unknowns[place] = old;
        }
    }
}

impl SmoothScan for GibbsScan {
    type Form = Arc<Smooth>;

    fn dimension(&self, form: &Self::Form) -> usize {
        form.dimension
    }

    fn read(&self, form: &Self::Form, state: &State, x: &mut Vec<f64>) {
        self.reading(state, |workspace| form.read(&mut workspace.machine, x));
    }

    fn write(&self, form: &Self::Form, x: &[f64], state: &mut State) {
        let machine = &mut self.workspace.borrow_mut().machine;
        machine.load(&state.unknowns);
        form.write(x, machine);
        state.unknowns.copy_from_slice(machine.state());
    }

    fn log_density(
        &self,
        form: &Self::Form,
        state: &State,
        x: &[f64],
        gradient: Option<&mut [f64]>,
    ) -> f64 {
        self.reading(state, |workspace| {
            form.log_density(x, gradient, &mut workspace.machine, &mut workspace.slopes)
        })
    }

    /// Nothing is integrated out.
    fn complete(&self, _: &Self::Form, _: &mut State, _: &mut Stream) {}

    fn moves_forms(&self, step: usize) -> bool {
        !matches!(self.turns[step], Turn::Forward)
    }
}

impl Properties for GibbsScan {
    /// That of the average step, so that every sampler of a model is reckoned alike.
    fn hidden_work(&self) -> usize {
        let steps = &self.model.steps;
        steps.iter().map(|step| step.work()).fold(self.model.gauge.work(), usize::saturating_add)
            / steps.len().max(1)
    }

    fn quantities(&self) -> Vec<Quantity> {
        self.model.monitors.quantities.clone()
    }
}
