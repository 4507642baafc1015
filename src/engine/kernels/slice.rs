//! Slice sampling by stepping out and shrinking: Neal (2003), figures 3 and 5.

use super::{Ending, Outcome, PathPoint, Place, Transition};
use crate::random::{self, Stream, exponential, uniform};

/// A good width, in conditional sds.
pub const WIDTH: f64 = 3.0;
pub const MOST_STEPS_OUT: usize = 64;
/// By then the interval is a single number, so the density must be NaN or rough.
const MOST_SHRINKS: usize = 200;

/// The next value after `x`, with its log density. `height` is the log density at `x`.
pub fn draw(
    mut log_density: impl FnMut(f64) -> f64,
    [x, height]: [f64; 2],
    width: f64,
    rng: &mut Stream,
) -> [f64; 2] {
    let level = height - exponential(rng);
    let low = x - width * uniform(rng);
    let (mut ends, left) = ([low, low + width], random::index(MOST_STEPS_OUT, rng));
    for (end, stride, most) in [(0, -width, left), (1, width, MOST_STEPS_OUT - 1 - left)] {
        for _ in 0..most {
            if log_density(ends[end]) > level {
                ends[end] += stride;
            } else {
                break;
            }
        }
    }
    let mut bracket = Bracket { x, level, ends, shrinks: 0 };
    while let Some(point) = bracket.propose(rng) {
        let found = log_density(point);
        if bracket.accepts(point, found) {
            return [point, found];
        }
    }
    [x, height]
}

/// An interval around `x`, which shrinks until a point of it is in the slice.
#[derive(Clone, Copy)]
pub struct Bracket {
    x: f64,
    level: f64,
    ends: [f64; 2],
    shrinks: usize,
}

impl Bracket {
    /// With no stepping out. If `width` is several sds, that would seldom add anything.
    pub fn around([x, height]: [f64; 2], width: f64, rng: &mut Stream) -> Self {
        let level = height - exponential(rng);
        let low = x - width * uniform(rng);
        Self { x, level, ends: [low, low + width], shrinks: 0 }
    }

    /// `None` once it has shrunk to nothing.
    pub fn propose(&self, rng: &mut Stream) -> Option<f64> {
        let [low, high] = self.ends;
        (self.shrinks < MOST_SHRINKS).then(|| low + (high - low) * uniform(rng))
    }

    /// Whether the point is in the slice. If not, it becomes one of the ends.
    pub fn accepts(&mut self, point: f64, height: f64) -> bool {
        let is_inside = height > self.level;
        if !is_inside {
            self.ends[usize::from(point > self.x)] = point;
            self.shrinks += 1;
        }
        is_inside
    }
}

/// [`draw`], where the density at `x` is not at hand.
pub fn next(log_density: impl Fn(f64) -> f64, x: f64, width: f64, rng: &mut Stream) -> f64 {
    draw(&log_density, [x, log_density(x)], width, rng)[0]
}

/// Each coordinate in turn.
pub(super) fn sweep(
    Place { x, log_density, .. }: &mut Place,
    transition: &mut Transition,
) -> Outcome {
    (transition.observer)(PathPoint::First(x));
    for (j, scale) in transition.scales.iter().enumerate() {
        let now = [x[j], *log_density];
        let along = |value| {
            x[j] = value;
            (transition.target)(x, None)
        };
        [x[j], *log_density] = draw(along, now, transition.step * scale, transition.rng);
        (transition.observer)(PathPoint::Next(x));
    }
    Outcome { ending: Ending::Accepted, acceptance: 1.0, has_moved: true }
}
