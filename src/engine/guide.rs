//! Where a step can take the chain in a plane.
//!
//! The direction is found by rehearsing the step itself, so a lab cannot draw a line that its
//! code does not follow.

use super::{Chain, PlaneText, kernels::Ending};
use crate::{
    math::{mean, variance},
    plot::{Point, axis::Span, between},
    random::Stream,
};
use serde::{Deserialize, Serialize};
use std::time::Duration;
use web_time::Instant;

const PROBES: usize = 24;
const SCATTER: usize = 250;
/// Rehearsals for a smoothed density, if time allows.
const REHEARSALS: usize = 800;
const PATIENCE: Duration = Duration::from_millis(3);
const PROFILE_POINTS: usize = 49;
/// Moves below this share of the plane are rounding error.
const NEGLIGIBLE: f64 = 1e-7;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum Guide {
    /// The step changes neither coordinate.
    Still,
    /// Points along the step's line, with its density at each, scaled to a peak of 1.
    Line(Vec<(Point, f64)>),
    /// The step keeps to no straight line here: places where it might have landed.
    Scatter(Vec<Point>),
    Trail(Trail),
}

/// Where a kernel looked, in the move that it really made.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Trail {
    /// In the order that they were made. NUTS has one for each doubling.
    pub legs: Vec<Vec<Point>>,
    pub ending: Ending,
    /// Where the chain has diverged since warm-up.
    pub divergences: Vec<Point>,
}

/// One plane as it is shown.
pub struct Viewpoint {
    pub plane: usize,
    pub text: PlaneText,
    pub spans: [Span; 2],
}

impl Guide {
    pub fn of(chain: &dyn Chain, step: usize, view: &Viewpoint, rng: &mut Stream) -> Self {
        if let Some(trail) = chain.trail(step, view.plane) {
            return Self::Trail(trail);
        }
        let (from, began) = (chain.locate(view.plane), Instant::now());
        let shift = |to: Point| [0, 1].map(|k| (to[k] - from[k]) / view.spans[k].width());
        let length = |to: Point| shift(to)[0].hypot(shift(to)[1]);
        let mut rehearse = |landings: &mut Vec<Point>, most: usize| {
            let in_time =
                |&done: &usize| done < PROBES || done % 16 > 0 || began.elapsed() < PATIENCE;
            let tries = (landings.len()..most).take_while(in_time);
            let landed = tries.map(|_| chain.rehearse(step, view.plane, rng));
            // A Metropolis step's refusals say nothing about its direction.
            landings.extend(landed.filter(|&to| length(to) > NEGLIGIBLE && length(to).is_finite()));
        };

        let mut landings = Vec::new();
        rehearse(&mut landings, PROBES);
        let Some(&far) = landings.iter().max_by(|a, b| length(**a).total_cmp(&length(**b))) else {
            return Self::Still;
        };
        let [ux, uy] = shift(far).map(|part| part / length(far));
        if landings.iter().any(|&to| (shift(to)[0] * uy - shift(to)[1] * ux).abs() > NEGLIGIBLE) {
            rehearse(&mut landings, SCATTER);
            return Self::Scatter(landings);
        }

        // From here on a place on the line is a number: 0 at `from` and 1 at `far`.
        let place = |to: &Point| (shift(*to)[0] * ux + shift(*to)[1] * uy) / length(far);
        let exact = chain.conditional(step).and_then(|conditional| {
            let axis = view.text.coordinates.iter().position(|id| *id == conditional.coordinate)?;
            (shift(far)[axis].abs() > NEGLIGIBLE).then_some((axis, conditional.log_density))
        });
        if exact.is_none() {
            rehearse(&mut landings, REHEARSALS);
        }
        let places: Vec<f64> = landings.iter().map(place).collect();
        let heights = match exact {
            Some((axis, log_density)) => {
                exact_heights(&|place| log_density(between(from, far, place)[axis]), &places)
            }
            None => smoothed_heights(&places),
        };
        let peak = heights.iter().map(|point| point[1]).fold(0.0, f64::max);
        let on_line = |[place, height]: Point| {
            (between(from, far, place), if peak > 0.0 { height / peak } else { 0.0 })
        };
        Self::Line(heights.into_iter().map(on_line).collect())
    }
}

/// The density from where it rises above a 200th of its peak to where it falls below.
fn exact_heights(log_density: &dyn Fn(f64) -> f64, places: &[f64]) -> Vec<Point> {
    let search = Span::covering(places.iter().copied()).padded(1.5);
    let logs: Vec<Point> = search.spaced(121).map(|place| [place, log_density(place)]).collect();
    let peak = logs.iter().map(|point| point[1]).fold(f64::MIN, f64::max);
    let visible = logs.iter().filter(|point| point[1] > peak - 5.3).map(|point| point[0]);
    let height = |place| (log_density(place) - peak).exp().max(0.0);
    Span::covering(visible).spaced(PROFILE_POINTS).map(|place| [place, height(place)]).collect()
}

/// A kernel estimate, with the draws pulled in so that smoothing leaves the variance alone.
fn smoothed_heights(places: &[f64]) -> Vec<Point> {
    const BANDWIDTH: f64 = 0.4;
    let (centre, sd) = (mean(places), variance(places).sqrt());
    let span = Span::covering(places.iter().copied()).padded(0.02);
    let mut counts = [0.0; PROFILE_POINTS];
    for place in places {
        let pulled = centre + (place - centre) * (1.0 - BANDWIDTH * BANDWIDTH).sqrt();
        counts[(span.fraction(pulled) * (PROFILE_POINTS - 1) as f64).round() as usize] += 1.0;
    }
    let width = (BANDWIDTH * sd).max(span.width() / PROFILE_POINTS as f64);
    let height = |place: f64| {
        let bins = span.spaced(PROFILE_POINTS).zip(counts);
        bins.map(|(bin, count)| count * (-((place - bin) / width).powi(2) / 2.0).exp()).sum()
    };
    span.spaced(PROFILE_POINTS).map(|place| [place, height(place)]).collect()
}
