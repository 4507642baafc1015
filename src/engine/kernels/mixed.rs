//! A scan in which kernels take turns with a model's own steps.

use super::{Ending, Form, Kernel, Mover, Observer, Scratch, Sight, Walker};
use crate::{
    engine::{
        Conditional, Fit, Hint, Knob, Model, Properties, Quantity, Refusal, Role, Scan, Setup,
        Step, Text, guide::Trail, model::ModelScan, script::Script,
    },
    math::marginal::Marginal,
    plot::{
        Point,
        figure::{Figure, Series},
        inset::Inset,
    },
    random::{self, Stream},
};
use rand::{RngExt, SeedableRng};
use serde::{Deserialize, Serialize};
use std::{borrow::Cow, cell::RefCell};

/// How many numbers a state may spend on remembering where it diverged.
const MOST_REMEMBERED: usize = 600;

struct General<M: Model> {
    id: Text,
    form: &'static Form<M>,
    mover: Mover,
    dimension: usize,
    scratch: RefCell<Scratch>,
}

enum Turn<M: Model> {
    Own(&'static Step<M>),
    /// Its place among the general steps, and the walkers.
    General(usize),
}

pub struct Mixed<M: Model> {
    /// Only to look at states with. It has no steps.
    plain: ModelScan<M>,
    generals: Vec<General<M>>,
    turns: Vec<Turn<M>>,
}

#[derive(Clone, Serialize, Deserialize)]
pub struct State<S> {
    own: S,
    walkers: Vec<Walker>,
    /// The walker that moved last, if one did. `own` is then incomplete.
    leader: Option<usize>,
    /// Seeds its completion. It changes only with the place, so that a rejection moves nothing.
    noise: u64,
    /// For each walker, its first divergences after warm-up, end to end.
    divergences: Vec<Vec<f64>>,
}

impl<M: Model> Mixed<M> {
    pub fn new(
        setup: &Setup,
        kernels: &[(Text, Kernel, &'static Form<M>)],
    ) -> Result<Self, Refusal> {
        let model = M::new(setup)?;
        let any_state = model.start([0.0; 2], &mut random::stream(0, "dimension", 0));
        let (mut generals, mut turns) = (Vec::<General<M>>::new(), Vec::new());
        for id in setup.steps {
            let Some(&(ref id, kernel, form)) = kernels.iter().find(|own| own.0 == *id) else {
                turns.extend(M::STEPS.iter().find(|step| step.id == *id).map(Turn::Own));
                continue;
            };
            turns.push(Turn::General(
                generals.iter().position(|own| own.id == *id).unwrap_or_else(|| {
                    let mut x = Vec::new();
                    (form.read)(&model, &any_state, &mut x);
                    let (mover, scratch) = (
                        kernel.with(setup.settings, form.fits_scales),
                        Scratch::new(x.len()).into(),
                    );
                    generals.push(General {
                        id: id.clone(),
                        form,
                        mover,
                        dimension: x.len(),
                        scratch,
                    });
                    generals.len() - 1
                }),
            ));
        }
        Ok(Self { plain: ModelScan { model, steps: Vec::new() }, generals, turns })
    }

    fn complete(&self, state: &mut State<M::State>) {
        if let Some(leader) = state.leader.take() {
            (self.generals[leader].form.complete)(
                &self.plain.model,
                &mut state.own,
                &mut Stream::seed_from_u64(state.noise),
            );
        }
    }

    fn completed<'a>(&self, state: &'a State<M::State>) -> Cow<'a, M::State> {
        let Some(leader) = state.leader else { return Cow::Borrowed(&state.own) };
        Cow::Owned(self.completed_at(state, leader, &state.walkers[leader].place.x))
    }

    fn completed_at(&self, state: &State<M::State>, index: usize, x: &[f64]) -> M::State {
        let (form, model, mut own) =
            (self.generals[index].form, &self.plain.model, state.own.clone());
        (form.write)(model, x, &mut own);
        (form.complete)(model, &mut own, &mut Stream::seed_from_u64(state.noise));
        own
    }

    fn walk(
        &self,
        index: usize,
        state: &mut State<M::State>,
        rng: &mut Stream,
        observer: Observer,
    ) {
        let (General { form, mover, scratch, .. }, model) =
            (&self.generals[index], &self.plain.model);
        let target =
            |x: &[f64], gradient: Option<&mut [f64]>| (form.log_density)(model, x, gradient);
        if state.leader != Some(index) {
            self.complete(state);
            let walker = &mut state.walkers[index];
            walker.place.x.clear();
            (form.read)(model, &state.own, &mut walker.place.x);
            mover.settle(walker, &target);
        }
        let walker = &mut state.walkers[index];
        let is_kept = walker.tuning.is_over();
        mover.advance(walker, &target, &mut scratch.borrow_mut(), rng, observer);
        if walker.outcome.has_moved {
            (form.write)(model, &walker.place.x, &mut state.own);
            (state.leader, state.noise) = (Some(index), rng.random());
        }
        let remembered = &mut state.divergences[index];
        if is_kept
            && walker.outcome.ending == Ending::Divergent
            && remembered.len() + walker.place.x.len() <= MOST_REMEMBERED
        {
            remembered.extend(&walker.place.x);
        }
    }
}

impl<M: Model> Scan for Mixed<M> {
    type State = State<M::State>;

    fn properties(&self) -> &dyn Properties {
        self
    }

    fn step_count(&self) -> usize {
        self.turns.len()
    }

    fn start(&self, offset: [f64; 2], rng: &mut Stream) -> Self::State {
        State {
            own: self.plain.start(offset, rng),
            walkers: self.generals.iter().map(|own| Walker::new(own.dimension)).collect(),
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
        for (index, walker) in state.walkers.iter_mut().enumerate() {
            let turns = self
                .turns
                .iter()
                .filter(|turn| matches!(turn, Turn::General(own) if *own == index));
            walker.tuning.warm_up = iterations * turns.count();
        }
    }

    fn take_step(&self, step: usize, state: &mut Self::State, rng: &mut Stream) {
        match self.turns[step] {
            Turn::General(index) => self.walk(index, state, rng, &mut |_| ()),
            Turn::Own(step) => {
                self.complete(state);
                (step.run)(&self.plain.model, &mut state.own, rng);
            }
        }
    }

    fn trail(&self, step: usize, state: &Self::State, plane: usize, rng: &Stream) -> Option<Trail> {
        let Turn::General(index) = self.turns[step] else { return None };
        let (mut after, mut legs) = (state.clone(), Vec::<Vec<Vec<f64>>>::new());
        self.walk(index, &mut after, &mut rng.clone(), &mut |sight| match sight {
            Sight::Leg(x) => legs.push(vec![x.to_vec()]),
            Sight::Visit(x) => legs.last_mut().into_iter().for_each(|leg| leg.push(x.to_vec())),
        });
        // A diverging path leaves the range in which the missing data can be drawn.
        let (General { form, dimension, .. }, model) = (&self.generals[index], &self.plain.model);
        let floor = after.walkers[index].place.log_density - 1e4;
        let locate = |x: &[f64]| {
            let at = ((form.log_density)(model, x, None) > floor)
                .then(|| self.plain.locate(&self.completed_at(&after, index, x), plane));
            at.filter(|at| at.iter().all(|own| own.is_finite()))
        };
        Some(Trail {
            legs: legs.iter().map(|leg| leg.iter().map_while(|x| locate(x)).collect()).collect(),
            ending: after.walkers[index].outcome.ending,
            divergences: after.divergences[index].chunks(*dimension).filter_map(locate).collect(),
        })
    }

    fn record(&self, state: &Self::State, draw: &mut Vec<f64>) {
        self.plain.record(&state.own, draw);
        for (General { mover, .. }, Walker { outcome, .. }) in
            self.generals.iter().zip(&state.walkers)
        {
            draw.extend((mover.kernel != Kernel::Slice).then_some(outcome.acceptance));
            draw.extend(
                mover
                    .kernel
                    .needs_gradient()
                    .then_some(f64::from(outcome.ending == Ending::Divergent)),
            );
        }
    }

    fn locate(&self, state: &Self::State, plane: usize) -> Point {
        self.plain.locate(&self.completed(state), plane)
    }

    fn set_coordinate(&self, state: &mut Self::State, id: &str, value: f64) {
        self.complete(state);
        self.plain.set_coordinate(&mut state.own, id, value);
    }

    fn conditional(&self, step: usize, state: &Self::State) -> Option<Conditional> {
        let Turn::Own(step) = self.turns[step] else { return None };
        Some(step.conditional?(&self.plain.model, &self.completed(state)))
    }

    fn fitted(&self, state: &Self::State, values: &mut Vec<f64>) {
        self.plain.fitted(&self.completed(state), values);
    }

    fn inset(&self, state: &Self::State) -> Option<Inset> {
        self.plain.inset(&self.completed(state))
    }

    fn pictures(&self, state: &Self::State, series: Series) -> Vec<(Text, Figure)> {
        self.plain.pictures(&self.completed(state), series)
    }
}

/// What the model knows of its posterior holds still. What it knows of its own chains does not.
impl<M: Model> Properties for Mixed<M> {
    fn quantities(&self) -> Vec<Quantity> {
        let mut quantities = self.plain.model.quantities();
        for General { id, mover, .. } in &self.generals {
            let named = |role: Role, prefix| {
                role.named(format!("{prefix}_{}", id.replace('-', "_")), &**id)
            };
            quantities
                .extend((mover.kernel != Kernel::Slice).then(|| named(Role::Acceptance, "accept")));
            quantities.extend(
                mover.kernel.needs_gradient().then(|| named(Role::Divergence, "divergent")),
            );
        }
        quantities
    }

    fn exact(&self) -> Vec<(String, Marginal)> {
        self.plain.model.exact()
    }

    fn is_biased(&self) -> bool {
        self.plain.model.is_biased()
    }

    fn hint(&self, knob: &Knob) -> Option<Hint> {
        self.plain.model.hint(knob)
    }

    fn remark(&self) -> Option<String> {
        self.plain.model.remark()
    }

    fn script(&self) -> Result<Script, String> {
        Err("the general samplers have none".into())
    }

    fn has_plane(&self, id: &str) -> bool {
        self.plain.model.has_plane(id)
    }

    fn fit(&self) -> Option<Fit> {
        self.plain.model.fit()
    }
}
