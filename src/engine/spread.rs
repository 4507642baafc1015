//! How the posterior is spread over a plane, in a form that a crowd can be measured against.
//!
//! Three families of regions each cut the posterior at 5, 10, … 95 %: to the left of a line, below a
//! line, and below a staircase that follows y's quantiles from one strip of x to the next. The last
//! tells a crowd that lies on a ridge or a banana from one that only has the right margins.

use crate::{
    math::{mean, sorted::Sorted, variance},
    plot::Point,
};
use serde::{Deserialize, Serialize};

const CUTS: usize = 19;
const STRIPS: usize = 8;
/// For the error of the posterior's own shares.
const BATCHES: usize = 20;

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Spread {
    /// The quantiles of x and of y.
    margins: [Vec<f64>; 2],
    /// Where one strip ends and the next begins, and the quantiles of y within each.
    strip_edges: Vec<f64>,
    within_strips: Vec<Vec<f64>>,
    /// The posterior's share of each region. With ties it is not the quantile's level.
    shares: Vec<f64>,
    /// As many independent draws would give those shares as closely.
    effective_draws: f64,
}

/// The values that cut `values` into `parts` equal shares.
fn cuts(values: impl Iterator<Item = f64>, parts: usize) -> Vec<f64> {
    let Some(sorted) = Sorted::new(&Vec::from_iter(values)) else { return Vec::new() };
    (1..parts).map(|part| sorted.quantile(part as f64 / parts as f64)).collect()
}

impl Spread {
    /// From one or more runs, which between them cover the posterior.
    pub fn of(runs: &[Vec<Point>]) -> Self {
        if runs.iter().any(|run| run.len() < BATCHES) {
            return Self::default();
        }
        let points = runs.concat();
        let mut spread = Self {
            margins: [0, 1].map(|k| cuts(points.iter().map(|point| point[k]), CUTS + 1)),
            strip_edges: cuts(points.iter().map(|point| point[0]), STRIPS),
            ..Self::default()
        };
        let within = |strip: usize| {
            let members = points.iter().filter(|[x, _]| spread.strip_of(*x) == strip);
            cuts(members.map(|point| point[1]), CUTS + 1)
        };
        spread.within_strips = (0..STRIPS).map(within).collect();

        // A batch has a piece of every run, since each may keep to a mode of its own.
        let batch = |number: usize| {
            let pieces = runs.iter().filter_map(|run| run.chunks(run.len() / BATCHES).nth(number));
            spread.shares_of(&Vec::from_iter(pieces.flatten().copied()))
        };
        let batches = Vec::from_iter((0..BATCHES).map(batch));
        let by_region = Vec::from_iter(
            (0..3 * CUTS).map(|region| Vec::from_iter(batches.iter().map(|shares| shares[region]))),
        );
        // Var(share) = p(1 − p) / n, for the family that is known least well.
        let effective_draws = |family: &[Vec<f64>]| {
            let binomial: f64 =
                family.iter().map(|shares| mean(shares) * (1.0 - mean(shares))).sum();
            BATCHES as f64 * binomial / family.iter().map(|shares| variance(shares)).sum::<f64>()
        };
        spread.effective_draws =
            by_region.chunks(CUTS).map(effective_draws).fold(points.len() as f64, f64::min);
        spread.shares = by_region.iter().map(|shares| mean(shares)).collect();
        spread
    }

    fn strip_of(&self, x: f64) -> usize {
        self.strip_edges.partition_point(|&edge| edge < x)
    }

    fn shares_of(&self, points: &[Point]) -> Vec<f64> {
        let mut counts = vec![0u32; 3 * CUTS];
        for &[x, y] in points {
            let staircase = &self.within_strips[self.strip_of(x)];
            let families = [(x, &self.margins[0]), (y, &self.margins[1]), (y, staircase)];
            for (counts, (value, cuts)) in counts.chunks_mut(CUTS).zip(families) {
                for (count, _) in counts.iter_mut().zip(cuts).filter(|(_, cut)| value <= **cut) {
                    *count += 1;
                }
            }
        }
        counts.into_iter().map(|count| f64::from(count) / points.len() as f64).collect()
    }

    /// False for a run that keeps to another part of the plane: nine tenths of it beyond the outermost cut.
    pub fn overlaps(&self, run: &[Point]) -> bool {
        if self.shares.is_empty() || run.is_empty() {
            return false;
        }
        let gaps = self.shares_of(run).into_iter().zip(&self.shares);
        gaps.map(|(found, expected)| (found - expected).abs()).all(|gap| gap < 0.85)
    }

    /// The sample size behind a comparison with a crowd of `size`, given the noise of both.
    pub fn resolution(&self, size: usize) -> f64 {
        1.0 / (1.0 / size as f64 + 1.0 / self.effective_draws)
    }

    /// The widest gap between a crowd's share of a region and the posterior's, in standard errors.
    pub fn distance(&self, crowd: &[Point]) -> f64 {
        if self.shares.is_empty() {
            return f64::INFINITY;
        }
        // Anscombe's arcsine gives a share the variance 1/n, in the tails as in the middle.
        let size = crowd.len() as f64;
        let steadied =
            |share: f64| 2.0 * libm::asin(((share * size + 0.375) / (size + 0.75)).sqrt());
        let gaps = self.shares_of(crowd).into_iter().zip(&self.shares);
        let widest = gaps.map(|(found, &expected)| (steadied(found) - steadied(expected)).abs());
        widest.fold(0.0, f64::max) * self.resolution(crowd.len()).sqrt()
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::random::{self, Stream, normal};

    fn banana(size: usize, rng: &mut Stream) -> Vec<Point> {
        let point = |_| {
            let x = normal(rng);
            [x, x * x + 0.2 * normal(rng)]
        };
        (0..size).map(point).collect()
    }

    #[test]
    fn a_crowd_is_near_only_if_it_has_the_posteriors_shape() {
        let rng = &mut random::stream(1, "spread", 0);
        let spread = Spread::of(&[banana(10_000, rng)]);
        let distances = Vec::from_iter((0..200).map(|_| spread.distance(&banana(200, rng))));
        assert!(distances.iter().filter(|&&distance| distance > 3.5).count() <= 6, "{distances:?}");

        let (crowd, other) = (banana(200, rng), banana(200, rng));
        let margins_alone = Vec::from_iter(crowd.iter().zip(&other).map(|(a, b)| [a[0], b[1]]));
        let too_high = Vec::from_iter(crowd.iter().map(|[x, y]| [*x, y + 0.3]));
        let with_stragglers = [&crowd[30..], &[[9.0, 81.0]; 30]].concat();
        for wrong in [margins_alone, too_high, with_stragglers, vec![[f64::NAN; 2]; 200]] {
            assert!(spread.distance(&wrong) > 5.0, "{}", spread.distance(&wrong));
        }
    }

    #[test]
    fn ties_are_no_gap_and_a_slow_run_gives_a_coarse_measure() {
        let rng = &mut random::stream(1, "spread", 0);
        let mut dice =
            |size| Vec::from_iter((0..size).map(|_| [random::index(3, rng) as f64, 1.0]));
        let (run, crowd) = (dice(5_000), dice(200));
        let spread = Spread::of(std::slice::from_ref(&run));
        assert!(spread.distance(&crowd) < 3.5 && spread.resolution(200) > 150.0);
        // With one value to a batch, the batches' variance is p(1 − p) × 20/19 exactly.
        let slow = Vec::from_iter(run[..BATCHES].iter().flat_map(|&point| [point; 250]));
        assert!((Spread::of(&[slow]).effective_draws - 19.0).abs() < 1e-9);
    }
}
