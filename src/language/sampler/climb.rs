//! Finds the peak of the posterior that a chain is to start on.
//!
//! One climb may end on a plateau or a minor peak, so a model that is small enough climbs several times,
//! from other values and in other orders.

use super::{
    Tuning,
    gauge::Extent,
    pilot::{Pilot, bounded, unbounded},
    planned::PlannedStep,
    symmetry,
};
use crate::{
    language::{
        algebra::Variables,
        graph::{Model, Standing, Unknown},
    },
    random::{self, uniform},
};
use std::collections::BTreeSet;

/// Of one stage of a climb, which ends between these once it gains no more.
const CLIMBING_SWEEPS: [usize; 2] = [3, 30];
/// Over which a peak's extent is measured.
const MEASURING_SWEEPS: usize = 8;
/// What a further climb is reckoned to cost.
const SWEEPS_OF_CLIMB: usize = 16;
/// A peak with a log mass this near the greatest may be chosen, so that R-hat can show that there are two.
const COMPARABLE: f64 = 2.0;

/// Moves a value, given a share from 0 to 1.
type Scatter = fn(f64, &Unknown, f64) -> f64;

/// Each with its first stage. Effects that go first find data that lie far from their parents' typical values.
const FURTHER_CLIMBS: [(Scatter, Stage); 7] = [
    (towards_bound, Stage::Direct),
    (nearby, Stage::Hierarchy),
    (far, Stage::Direct),
    (towards_bound, Stage::Direct),
    (far, Stage::Hierarchy),
    (towards_bound, Stage::Hierarchy),
    (far, Stage::Direct),
];

/// When a step joins a climb.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
pub enum Stage {
    /// Parameters that speak to the data directly, so that no effect takes on an intercept's work.
    Direct,
    /// Effects and their parents.
    Hierarchy,
    /// Last, or a mixture's parts would be emptied before they had found the data.
    Discrete,
}

/// Tells each step's stage.
pub struct Stages<'a> {
    model: &'a Model,
    multiplied: BTreeSet<usize>,
    /// Those that effects' densities read: the effects, and their parents.
    in_hierarchy: Variables,
}

impl<'a> Stages<'a> {
    pub fn new(model: &'a Model) -> Self {
        let terms = &model.terms;
        let effects = model.graph.with_standing(Standing::Latent).filter(|plate| {
            !plate.law.is_discrete() && !model.is_response(plate) && !plate.is_top_level(terms)
        });
        let in_hierarchy = terms.read_by(effects.map(|plate| plate.log_density));
        Self { model, multiplied: symmetry::multiplied_effects(model), in_hierarchy }
    }

    pub fn of(&self, step: &PlannedStep) -> Stage {
        let is_effect = |&variable: &usize| {
            self.in_hierarchy.overlaps(Variables::only(variable))
                || self.multiplied.contains(&variable)
        };
        let first = step.places.first().and_then(|&place| self.model.own_plate_at(place));
        if first.is_some_and(|plate| plate.law.is_discrete()) {
            Stage::Discrete
        } else if !step.is_plain() || step.variables.iter().any(is_effect) {
            Stage::Hierarchy
        } else {
            Stage::Direct
        }
    }
}

/// Where a climb has ended, and what it has learnt.
struct Peak {
    state: Vec<f64>,
    tuning: Tuning,
    extent: Extent,
}

impl Pilot<'_, '_> {
    /// From the machine's state, in about so many sweeps.
    pub(super) fn find_peak(&mut self, affordable: usize) {
        let origin = self.machine.state().to_vec();
        let untuned = self.context.tuning.clone();
        self.climb(Stage::Direct);
        if affordable < SWEEPS_OF_CLIMB {
            return;
        }
        let mut peaks = vec![self.measure()];
        for (scatter, first) in FURTHER_CLIMBS.into_iter().take(1 + affordable / SWEEPS_OF_CLIMB) {
            self.context.tuning.clone_from(&untuned);
            self.machine.load(&origin);
            self.scatter(&origin, scatter);
            self.climb(first);
            peaks.push(self.measure());
        }

        peaks.sort_by(|a, b| b.extent.log_mass.total_cmp(&a.extent.log_mass));
        let least = peaks[0].extent.log_mass - COMPARABLE;
        let mut distinct = Vec::<Peak>::new();
        for peak in peaks.into_iter().filter(|peak| peak.extent.log_mass >= least) {
            if distinct.iter().all(|other| other.extent.is_far_from(&peak.extent)) {
                distinct.push(peak);
            }
        }
        let chosen = distinct.swap_remove(random::index(distinct.len(), self.context.rng));
        self.machine.load(&chosen.state);
        *self.context.tuning = chosen.tuning;
    }

    fn measure(&mut self) -> Peak {
        let mut visits = vec![self.gauge.visit(self.machine)];
        for _ in 0..MEASURING_SWEEPS {
            self.sweep(|_| true);
            visits.push(self.gauge.visit(self.machine));
        }
        let last = visits.iter().rfind(|visit| visit.log_density.is_finite()).unwrap_or(&visits[0]);
        Peak {
            state: last.state.clone(),
            tuning: self.context.tuning.clone(),
            extent: self.gauge.extent(&visits),
        }
    }

    /// With the steps of one stage and those before it, and then of each later stage too.
    fn climb(&mut self, first: Stage) {
        let [fewest, most] = CLIMBING_SWEEPS;
        let mut last = self.gauge.visit(self.machine);
        for stage in [Stage::Direct, Stage::Hierarchy, Stage::Discrete] {
            if stage < first || (stage > first && self.steps.iter().all(|step| step.stage != stage))
            {
                continue;
            }
            for sweep in 1..=most {
                self.sweep(|step| step.stage <= stage);
                let new = self.gauge.visit(self.machine);
                let gain = new.log_density - last.log_density;
                if new.log_density.is_finite() {
                    last = new;
                } else {
                    self.machine.load(&last.state);
                }
                if sweep >= fewest && gain < 0.0 {
                    break;
                }
            }
        }
    }

    /// Moves the direct parameters, unless the data then forbid them.
    fn scatter(&mut self, origin: &[f64], moved: Scatter) {
        let direct = self.steps.iter().filter(|step| step.stage == Stage::Direct);
        let variables = Vec::from_iter(direct.flat_map(|step| &step.variables));
        for (place, unknown) in self.top_level() {
            if variables.contains(&&unknown.variable) {
                let share = uniform(self.context.rng);
                let value = self.machine.unknown(place as u32);
                *value = moved(*value, unknown, share);
            }
        }
        if !self.gauge.is_possible(self.machine) {
            self.machine.load(origin);
        }
    }
}

fn nearby(value: f64, unknown: &Unknown, share: f64) -> f64 {
    bounded(unbounded(value, unknown) + 0.2 * (share - 0.5), unknown)
}

fn far(value: f64, unknown: &Unknown, share: f64) -> f64 {
    bounded(unbounded(value, unknown) + 4.0 * (share - 0.5), unknown)
}

/// By powers of ten: the middle of a vague uniform prior is far larger than most rates are.
fn towards_bound(value: f64, unknown: &Unknown, share: f64) -> f64 {
    let [low, _] = unknown.range;
    if low >= 0.0 {
        low + (value - low) * libm::pow(1e-6, share)
    } else {
        nearby(value, unknown, share)
    }
}
