//! A compiled model and a list of its steps, as the engine runs them.

use super::{
    Smooth,
    update::{Bench, Width},
};
use crate::{
    engine::{
        Properties, Quantity, Refusal, Role, Scan, Setup,
        guide::Trail,
        kernels::{Ending, Mover, Observer, Scratch, Sight, Walker},
    },
    language::{
        algebra::program::Machine,
        compiled::Compiled,
        description::{FORWARD, GENERAL},
    },
    plot::Point,
    random::Stream,
};
use serde::{Deserialize, Serialize};
use std::{cell::RefCell, sync::Arc};

/// For a chain that is told of no other.
const USUAL_WARM_UP: u32 = 200;

enum Turn {
    Gibbs(usize),
    Forward,
    /// Its place among the general steps, and the walkers.
    General(usize),
}

struct General {
    id: &'static str,
    is_standardised: bool,
    mover: Mover,
    scratch: RefCell<Scratch>,
}

/// Nothing in it outlasts a step.
struct Workspace {
    memory: Vec<f64>,
    slopes: Vec<f64>,
    room: Vec<f64>,
    /// For the methods that may not change the state.
    copy: Vec<f64>,
}

pub struct ModelScan {
    model: Arc<Compiled>,
    turns: Vec<Turn>,
    generals: Vec<General>,
    workspace: RefCell<Workspace>,
}

#[derive(Clone, Serialize, Deserialize)]
pub struct State {
    pub unknowns: Vec<f64>,
    widths: Vec<Width>,
    warm_up: u32,
    walkers: Vec<Walker>,
    /// The walker whose place is the state, if any.
    pub leader: Option<usize>,
}

impl ModelScan {
    pub fn new(model: Arc<Compiled>, setup: &Setup) -> Result<Self, Refusal> {
        let (mut turns, mut generals) = (Vec::new(), Vec::new());
        for &id in setup.steps {
            if let Some(&(id, kernel, is_standardised)) = GENERAL.iter().find(|own| own.0 == id) {
                let refuse = |why| {
                    format!(
                        "{} needs a density that is continuous in every unknown, and {why}.",
                        kernel.recipe().name
                    )
                };
                let dimension = model.smooth(is_standardised).map_err(refuse)?.probes.len();
                let place = generals
                    .iter()
                    .position(|own: &General| own.id == id)
                    .unwrap_or(generals.len());
                let (mover, scratch) =
                    (kernel.with(setup.settings, true), Scratch::new(dimension).into());
                generals.extend((place == generals.len()).then_some(General {
                    id,
                    is_standardised,
                    mover,
                    scratch,
                }));
                turns.push(Turn::General(place));
            } else {
                turns.extend(
                    (id == FORWARD).then_some(Turn::Forward).or(model
                        .step_ids
                        .iter()
                        .position(|own| own == id)
                        .map(Turn::Gibbs)),
                );
            }
        }
        let memory = model.graph.terms.memory();
        let slopes = vec![0.0; if generals.is_empty() { 0 } else { memory.len() }];
        let copy = vec![0.0; model.graph.unknowns.len()];
        Ok(Self {
            model,
            turns,
            generals,
            workspace: Workspace { memory, slopes, room: Vec::new(), copy }.into(),
        })
    }

    fn with_machine<T>(
        &self,
        unknowns: &mut [f64],
        work: impl FnOnce(&mut Machine, &mut Vec<f64>) -> T,
    ) -> T {
        let Workspace { memory, room, .. } = &mut *self.workspace.borrow_mut();
        work(&mut Machine { memory, unknowns, terms: &self.model.graph.terms }, room)
    }

    fn looking<T>(&self, unknowns: &[f64], work: impl FnOnce(&mut Machine) -> T) -> T {
        let Workspace { memory, copy, .. } = &mut *self.workspace.borrow_mut();
        unknowns.clone_into(copy);
        work(&mut Machine { memory, unknowns: copy, terms: &self.model.graph.terms })
    }

    fn smooth(&self, index: usize) -> &Smooth {
        self.model
            .smooth(self.generals[index].is_standardised)
            .expect("it was there when the scan was made")
    }

    fn walk(&self, index: usize, state: &mut State, rng: &mut Stream, observer: Observer) {
        let (General { mover, scratch, .. }, smooth, walker) =
            (&self.generals[index], self.smooth(index), &mut state.walkers[index]);
        // Whatever the kernel does not move is read from the state.
        state.unknowns.clone_into(&mut self.workspace.borrow_mut().copy);
        let target = |x: &[f64], gradient: Option<&mut [f64]>| {
            let Workspace { memory, slopes, copy, .. } = &mut *self.workspace.borrow_mut();
            smooth.log_density(
                x,
                gradient,
                &mut Machine { memory, unknowns: copy, terms: &self.model.graph.terms },
                slopes,
            )
        };
        if state.leader.replace(index) != Some(index) {
            self.with_machine(&mut state.unknowns, |machine, _| {
                smooth.read(machine, &mut walker.place.x)
            });
            mover.settle(walker, &target);
        }
        mover.advance(walker, &target, &mut scratch.borrow_mut(), rng, observer);
        if walker.outcome.has_moved {
            self.with_machine(&mut state.unknowns, |machine, _| {
                smooth.write(&walker.place.x, machine)
            });
        }
    }
}

impl Scan for ModelScan {
    type State = State;

    fn properties(&self) -> &dyn Properties {
        self
    }

    fn step_count(&self) -> usize {
        self.turns.len()
    }

    fn start(&self, offset: [f64; 2], rng: &mut Stream) -> State {
        let (graph, widths) = (&self.model.graph, vec![Width::FIRST; self.model.plan.slices]);
        let mut unknowns = vec![0.0; graph.unknowns.len()];
        self.with_machine(&mut unknowns, |machine, _| {
            self.model.starter.start(graph, &self.model.plan, offset, machine, rng)
        });
        let walkers = (0..self.generals.len())
            .map(|index| Walker::new(self.smooth(index).probes.len()))
            .collect();
        State { unknowns, widths, warm_up: USUAL_WARM_UP, walkers, leader: None }
    }

    fn set_warm_up(&self, state: &mut State, iterations: usize) {
        state.warm_up = iterations as u32;
        state.walkers.iter_mut().for_each(|walker| walker.tuning.warm_up = iterations);
    }

    fn take_step(&self, step: usize, state: &mut State, rng: &mut Stream) {
        let model = &self.model;
        match self.turns[step] {
            Turn::General(index) => self.walk(index, state, rng, &mut |_| ()),
            Turn::Forward => self.with_machine(&mut state.unknowns, |machine, room| {
                model.predictions.simulate(&model.graph, machine, room, rng)
            }),
            Turn::Gibbs(index) => {
                let State { unknowns, widths, warm_up, leader, .. } = state;
                *leader = None;
                self.with_machine(unknowns, |machine, room| {
                    model.plan.steps[index]
                        .run(machine, &mut Bench { widths, warm_up: *warm_up, room, rng })
                });
            }
        }
    }

    fn record(&self, state: &State, draw: &mut Vec<f64>) {
        self.looking(&state.unknowns, |machine| self.model.monitors.read(machine, draw));
        for (General { mover, .. }, Walker { outcome, .. }) in
            self.generals.iter().zip(&state.walkers)
        {
            draw.push(outcome.acceptance);
            draw.extend(
                mover
                    .kernel
                    .needs_gradient()
                    .then_some(f64::from(outcome.ending == Ending::Divergent)),
            );
        }
    }

    fn locate(&self, state: &State, plane: usize) -> Point {
        self.looking(&state.unknowns, |machine| self.model.planes[plane].locate(machine))
    }

    fn layers(&self, state: &State) -> Vec<Vec<f64>> {
        self.looking(&state.unknowns, |machine| self.model.scores.read(machine))
    }

    /// A value that would be impossible is ignored.
    fn set_coordinate(&self, state: &mut State, id: &str, value: f64) {
        let mut axes = self.model.planes.iter().flat_map(|plane| &plane.axes);
        let Some((place, value)) =
            axes.find(|axis| axis.id == id).and_then(|axis| axis.setting(&self.model.graph, value))
        else {
            return;
        };
        let old = std::mem::replace(&mut state.unknowns[place], value);
        if !self
            .looking(&state.unknowns, |machine| {
                self.model.starter.impossible_factors(&self.model.graph, machine)
            })
            .is_empty()
        {
            state.unknowns[place] = old;
        }
        state.leader = None;
    }

    fn trail(&self, step: usize, state: &State, plane: usize, rng: &Stream) -> Option<Trail> {
        let Turn::General(index) = self.turns[step] else { return None };
        let (mut after, mut legs) = (state.clone(), Vec::<Vec<Point>>::new());
        self.walk(index, &mut after, &mut rng.clone(), &mut |sight| {
            let (Sight::Leg(x) | Sight::Visit(x)) = sight;
            let at = self.looking(&state.unknowns, |machine| {
                self.smooth(index).write(x, machine);
                self.model.planes[plane].locate(machine)
            });
            legs.extend(matches!(sight, Sight::Leg(_)).then(Vec::new));
            legs.last_mut()
                .filter(|_| at.iter().all(|own| own.abs() < 1e100))
                .into_iter()
                .for_each(|leg| leg.push(at));
        });
        let ending = after.walkers[index].outcome.ending;
        Some(Trail {
            legs,
            ending,
            divergences: Vec::from_iter(
                (ending == Ending::Divergent).then(|| self.locate(state, plane)),
            ),
        })
    }
}

impl Properties for ModelScan {
    /// A step computes only the terms that it moves, but a slice or an enumeration does so many times.
    fn hidden_work(&self) -> usize {
        let (terms, steps) = (self.model.graph.terms.len(), &self.model.plan.steps);
        steps.iter().map(|step| step.trial_work()).fold(terms, usize::saturating_add)
            / steps.len().max(1)
    }

    fn quantities(&self) -> Vec<Quantity> {
        let mut quantities = self.model.monitors.quantities.clone();
        for General { id, mover, .. } in &self.generals {
            let named =
                |role: Role, prefix| role.named(format!("{prefix}_{}", id.replace('-', "_")), *id);
            quantities.push(named(Role::Acceptance, "accept"));
            quantities.extend(
                mover.kernel.needs_gradient().then(|| named(Role::Divergence, "divergent")),
            );
        }
        quantities
    }
}
