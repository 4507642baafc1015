//! The contours of the joint posterior in a plane.

use super::{Sampler, Start, spread::Spread};
use crate::{
    diagnostics::histogram,
    math::{mean, sorted::Sorted, variance},
    plot::{Point, axis::Span, contour::Grid},
    random,
};
use serde::{Deserialize, Serialize};

/// The share of the posterior inside each contour, outermost first.
pub const SHARES: [f64; 5] = [0.99, 0.9, 0.75, 0.5, 0.25];
const GRID_SIZE: usize = 49;
const PILOT_WARMUP: usize = 100;
/// A plane that knows its density needs draws only to set the contours' heights.
const MOST_WITH_DENSITY: usize = 2_500;
/// Where short runs start, to look for what the pilot has missed.
const SCOUTS: [Point; 4] = [[1.0, 1.0], [-1.0, -1.0], [1.0, -1.0], [-1.0, 1.0]];
/// The axes widen to show a start that is up to this many of their widths away.
const FURTHEST_START: f64 = 6.0;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Contours {
    pub spans: [Span; 2],
    /// The rings of each of [`SHARES`].
    pub levels: Vec<Vec<Vec<Point>>>,
    /// Of the draws that they were made from, unless those cannot be trusted.
    pub spread: Spread,
}

impl Contours {
    /// `sampler` must have the right target, and should mix well within a mode. With a mirror
    /// mode, a second chain starts from the other side.
    pub fn estimate(
        sampler: &dyn Sampler,
        plane: usize,
        draws: usize,
        has_mirror_mode: bool,
    ) -> Self {
        let offsets: &[Point] =
            if has_mirror_mode { &[[1.0, 0.0], [-1.0, 0.0]] } else { &[[0.0; 2]] };
        let runs = offsets
            .iter()
            .map(|&offset| pilot_run(sampler, plane, (offset, 0), draws / offsets.len()));
        let (runs, states): (Vec<_>, Vec<_>) = runs.unzip();
        let (points, states) = (runs.concat(), states.concat());
        // A grid sheared along the ridge resolves it however thin it is, and keeps areas.
        let body = reach(&points);
        let shear = Shear::along(&Vec::from_iter(
            points.iter().copied().filter(|&point| is_within(point, body)),
        ));
        let level: Vec<Point> = points.iter().map(|&point| shear.apply(point, -1.0)).collect();
        let spans = reach(&level);
        let grid = match sampler.plane_density(plane, &states) {
            Some(log_density) => exponentiate(Grid::from_fn(spans, GRID_SIZE, |at| {
                log_density(shear.apply(at, 1.0))
            })),
            None => smooth(&level, spans),
        };

        // Each contour stands at the height that its share of the draws exceeds. One that would
        // need tails too long for the grid is left out.
        let heights = Sorted::new(&Vec::from_iter(level.iter().map(|&point| grid.at(point))));
        let height = |share: f64| {
            Some(heights.as_ref()?.quantile(1.0 - share)).filter(|&height| height > 0.0)
        };
        let mut levels = Vec::from(
            SHARES.map(|share| height(share).map_or(Vec::new(), |height| grid.rings(height))),
        );
        // Smoothing spills over the edge of the support, where no draw can be.
        let seen = [0, 1].map(|k| Span::covering(points.iter().map(|point| point[k])));
        for point in levels.iter_mut().flatten().flatten() {
            let sheared = shear.apply(*point, 1.0);
            *point = [0, 1].map(|k| sheared[k].clamp(seen[k].low, seen[k].high));
        }
        let outline = || levels.iter().flatten().flatten();
        let spans = [0, 1].map(|k| Span::covering(outline().map(|p| p[k])).padded(0.1));
        // One chain may have kept to one mode of several. Then it is no measure for a crowd.
        let spread = Spread::of(&runs);
        let scout =
            |start| pilot_run(sampler, plane, start, (points.len() / 20).max(PILOT_WARMUP)).0;
        let is_sound = has_mirror_mode
            || SCOUTS.into_iter().zip(1..).all(|start| spread.overlaps(&scout(start)));
        Self { spans, levels, spread: if is_sound { spread } else { Spread::default() } }
    }

    /// No contours yet, but axes from a short run, so that a crowd can be released.
    pub fn framed(sampler: &dyn Sampler, plane: usize, draws: usize) -> Self {
        let (points, _) = pilot_run(sampler, plane, ([0.0; 2], 0), draws);
        Self { spans: reach(&points), levels: Vec::new(), spread: Spread::default() }
    }

    /// Axis `k`, widened to hold `values`, but never so far that the contours are lost to sight.
    pub fn span_holding(&self, k: usize, values: impl IntoIterator<Item = f64>) -> Span {
        let (span, reach) = (self.spans[k], self.spans[k].padded(FURTHEST_START));
        let within = values.into_iter().map(|value| value.clamp(reach.low, reach.high));
        Span::covering(within.chain([span.low, span.high]))
    }
}

/// Posterior draws in the plane, with their states if the plane has a density to give them to.
fn pilot_run(
    sampler: &dyn Sampler,
    plane: usize,
    (offset, stream): (Point, usize),
    draws: usize,
) -> (Vec<Point>, Vec<Vec<u8>>) {
    let has_density = sampler.has_plane_density(plane);
    let most = if has_density { draws.min(MOST_WITH_DENSITY) } else { draws };
    let mut chain =
        sampler.start(Start { chain: stream, offset }, random::stream(0, "landscape", stream));
    chain.set_warm_up(PILOT_WARMUP);
    (0..PILOT_WARMUP).for_each(|_| chain.iterate());
    let (mut points, mut states) = (Vec::new(), Vec::new());
    while points.len() < most {
        chain.iterate();
        let point = chain.locate(plane);
        if !point.iter().all(|x| x.is_finite()) {
            break;
        }
        points.push(point);
        if has_density {
            states.push(chain.save());
        }
    }
    (points, states)
}

struct Shear {
    pivot: f64,
    slope: f64,
}

impl Shear {
    /// The regression of y on x, if the points really lie along it.
    fn along(points: &[Point]) -> Self {
        let [xs, ys] = [0, 1].map(|k| points.iter().map(|point| point[k]).collect::<Vec<_>>());
        if points.len() < 3 {
            return Self { pivot: 0.0, slope: 0.0 };
        }
        let (pivot, level) = (mean(&xs), mean(&ys));
        let products: Vec<f64> = points.iter().map(|[x, y]| (x - pivot) * (y - level)).collect();
        let slope = mean(&products) / variance(&xs);
        let is_ridge = slope * slope * variance(&xs) > 0.3 * variance(&ys);
        Self { pivot, slope: if is_ridge { slope } else { 0.0 } }
    }

    fn apply(&self, [x, y]: Point, sign: f64) -> Point {
        [x, y + sign * self.slope * (x - self.pivot)]
    }
}

fn reach(points: &[Point]) -> [Span; 2] {
    let bulk = |sorted: Sorted| histogram::bulk(|probability| sorted.quantile(probability));
    let along = |k: usize| Sorted::new(&Vec::from_iter(points.iter().map(|point| point[k])));
    [0, 1].map(|k| along(k).map_or(Span::new(0.0, 1.0), bulk).padded(0.15))
}

fn is_within([x, y]: Point, spans: [Span; 2]) -> bool {
    spans[0].contains(x) && spans[1].contains(y)
}

fn exponentiate(mut grid: Grid) -> Grid {
    let peak = grid.values.iter().copied().fold(f64::MIN, f64::max);
    grid.values.iter_mut().for_each(|value| *value = (*value - peak).exp().max(0.0));
    grid
}

/// A binned kernel estimate. The bandwidth is near Scott's rule, for a grid about 8 sd wide.
fn smooth(points: &[Point], spans: [Span; 2]) -> Grid {
    let mut grid = Grid::from_fn(spans, GRID_SIZE, |_| 0.0);
    for point in points.iter().filter(|&&point| is_within(point, spans)) {
        let node =
            |k: usize| (spans[k].fraction(point[k]) * (GRID_SIZE - 1) as f64).round() as usize;
        grid.values[node(1) * GRID_SIZE + node(0)] += 1.0;
    }
    let width = GRID_SIZE as f64 / 7.0 * (points.len().max(1) as f64).powf(-1.0 / 6.0);
    let kernel: Vec<f64> =
        (0..GRID_SIZE).map(|gap| (-(gap as f64 / width).powi(2) / 2.0).exp()).collect();
    // Blurring the rows and transposing, twice, blurs both ways.
    for _ in 0..2 {
        let rows = grid.values.clone();
        for (index, value) in grid.values.iter_mut().enumerate() {
            let (column, row) = (index / GRID_SIZE, index % GRID_SIZE);
            let counts = rows[row * GRID_SIZE..][..GRID_SIZE].iter().enumerate();
            *value = counts.map(|(other, count)| count * kernel[column.abs_diff(other)]).sum();
        }
    }
    grid
}
