//! Takes a chain from typical values to the edge of the posterior, in whatever units the data have.
//!
//! It [climbs](super::climb) with every step that the model has, surveys the posterior that it has found, and then goes
//! out from there by that posterior's own scale.

use super::{Gauge, Step, gauge::Visit, update::Context};
use crate::{
    language::{
        algebra::{Variables, special::ilogit},
        graph::{Standing, Unknown},
        program::Machine,
    },
    math::{mean, variance},
};

/// The numbers that a survey may compute.
const PATIENCE: usize = 5_000_000;
const SURVEY_SWEEPS: [usize; 2] = [8, 40];
const FOLLOWING_SWEEPS: usize = 3;
/// How far below the survey's log densities a start may be, besides what its distance explains.
const FAR_BELOW: f64 = 10.0;
/// How many of its own sds each parameter is taken from the centre, where the posterior allows that.
const PUSH: f64 = 2.5;
/// Multiples of the farthest state's distance from the centre. The second is for when the first is too far.
const STRETCHES: [f64; 2] = [2.0, 1.4];

pub struct Pilot<'a, 'b> {
    /// Children come before their parents.
    pub steps: Vec<&'a Step>,
    pub gauge: &'a Gauge,
    pub machine: &'a mut Machine,
    pub context: &'a mut Context<'b>,
}

/// What a survey has seen of one parameter, on a scale with no bounds.
struct Track<'a> {
    place: usize,
    unknown: &'a Unknown,
    values: Vec<f64>,
    centre: f64,
    /// One sd, towards the side on which the chain is to start.
    outward: f64,
}

impl Pilot<'_, '_> {
    /// From the machine's state, which is possible. The offset says to which side of the posterior.
    /// In haste, it takes no more sweeps than the largest model does.
    pub fn run(&mut self, offset: [f64; 2], is_hasty: bool) {
        if self.steps.is_empty() {
            return;
        }
        let [fewest, most] = SURVEY_SWEEPS;
        let affordable =
            if is_hasty { 0 } else { PATIENCE / (self.gauge.work() * self.steps.len()) };
        let origin = self.machine.state().to_vec();
        let untuned = self.context.tuning.clone();
        self.find_peak(affordable);
        let visits = self.survey(affordable.clamp(fewest, most));
        if visits.is_empty() {
            self.machine.load(&origin);
            *self.context.tuning = untuned;
        } else {
            self.go_out(&visits, offset);
        }
    }

    pub(super) fn sweep(&mut self, is_taken: impl Fn(&Step) -> bool) {
        for step in self.steps.iter().filter(|step| is_taken(step)) {
            step.run(self.machine, self.context);
        }
    }

    /// The possible states of its second half.
    fn survey(&mut self, sweeps: usize) -> Vec<Visit> {
        self.context.tuning.restart(u32::MAX);
        let mut visits = Vec::new();
        for sweep in 0..sweeps {
            self.sweep(|_| true);
            if 2 * sweep >= sweeps {
                visits.push(self.gauge.visit(self.machine));
            }
        }
        visits.retain(|visit| visit.log_density.is_finite());
        visits
    }

    /// Each parameter to its own side. If they are too correlated for that, along the line from the
    /// centre through the farthest state, which keeps to any ridge.
    fn go_out(&mut self, visits: &[Visit], offset: [f64; 2]) {
        let tracks = self.tracks(visits, offset);
        let farthest = farthest(&tracks, visits.len());
        let heights = || visits.iter().map(|visit| visit.log_density);
        let lowest = heights().fold(f64::MAX, f64::min);
        let range = heights().fold(f64::MIN, f64::max) - lowest;
        let floor = lowest - range - FAR_BELOW - PUSH * PUSH / 2.0 * tracks.len() as f64;

        let pushed = Vec::from_iter(tracks.iter().map(|track| PUSH * track.outward));
        let stretched = STRETCHES.map(|stretch| {
            let distance = |track: &Track| stretch * (track.values[farthest] - track.centre);
            Vec::from_iter(tracks.iter().map(distance))
        });
        for distances in [pushed].into_iter().chain(stretched) {
            self.machine.load(&visits[farthest].state);
            self.move_from_centre(&tracks, &distances);
            if self.gauge.log_density(self.machine) >= floor {
                return;
            }
        }
        self.machine.load(&visits[farthest].state);
    }

    fn move_from_centre(&mut self, tracks: &[Track], distances: &[f64]) {
        for (&Track { place, unknown, centre, .. }, distance) in tracks.iter().zip(distances) {
            let value = bounded(centre + distance, unknown);
            // A survey that has wandered over hundreds of powers of ten has no edge to speak of.
            if unbounded(value, unknown).is_finite() && (1e-30..1e30).contains(&value.abs()) {
                *self.machine.unknown(place as u32) = value;
            }
        }
        if !self.gauge.is_possible(self.machine) {
            return;
        }
        // What lies below them follows, or its z would be far out in the tails.
        let moved = Variables::from_iter(tracks.iter().map(|track| track.unknown.variable));
        for _ in 0..FOLLOWING_SWEEPS {
            self.sweep(|step| {
                step.is_as_written && !moved.overlaps(step.variables.iter().copied().collect())
            });
        }
    }
}

impl<'a> Pilot<'a, '_> {
    /// The continuous unknowns that have no unknown parent, with their places.
    pub(super) fn top_level(&self) -> Vec<(usize, &'a Unknown)> {
        let is_wanted = |unknown: &Unknown| {
            unknown.standing == Standing::Latent
                && unknown.is_top_level
                && unknown.law.has_real_elements()
        };
        self.gauge.unknowns.iter().enumerate().filter(|(_, unknown)| is_wanted(unknown)).collect()
    }

    /// The parameters take their sides from the offset's two numbers in turn.
    fn tracks(&self, visits: &[Visit], offset: [f64; 2]) -> Vec<Track<'a>> {
        let mut tracks = Vec::new();
        for ((place, unknown), side) in self.top_level().into_iter().zip(offset.iter().cycle()) {
            let values =
                Vec::from_iter(visits.iter().map(|visit| unbounded(visit.state[place], unknown)));
            let outward = -side * variance(&values).sqrt();
            tracks.push(Track { place, unknown, centre: mean(&values), outward, values });
        }
        tracks
    }
}

/// The visit at which the tracks, in their own sds, are farthest to their sides.
fn farthest(tracks: &[Track], visit_count: usize) -> usize {
    let moving = || tracks.iter().filter(|track| track.outward.is_normal());
    let score =
        |visit: usize| moving().map(|track| track.values[visit] / track.outward).sum::<f64>();
    (0..visit_count).max_by(|&a, &b| score(a).total_cmp(&score(b))).unwrap_or(0)
}

pub(super) fn unbounded(x: f64, &Unknown { range: [low, high], .. }: &Unknown) -> f64 {
    match (low.is_finite(), high.is_finite()) {
        (true, true) => libm::log(x - low) - libm::log(high - x),
        (true, false) => libm::log(x - low),
        (false, true) => -libm::log(high - x),
        (false, false) => x,
    }
}

pub(super) fn bounded(u: f64, &Unknown { range: [low, high], .. }: &Unknown) -> f64 {
    match (low.is_finite(), high.is_finite()) {
        (true, true) => low + (high - low) * ilogit(u),
        (true, false) => low + libm::exp(u),
        (false, true) => high - libm::exp(-u),
        (false, false) => u,
    }
}
