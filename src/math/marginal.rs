//! An exact one-dimensional posterior, tabulated by adaptive quadrature.

use crate::plot::Point;
use serde::{Deserialize, Serialize};

/// The share of the whole mass by which one panel may be in doubt.
const TOLERANCE: f64 = 2e-7;
const MOST_NODES: usize = 20_000;

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
struct Node {
    x: f64,
    density: f64,
    cdf: f64,
}

/// A distribution known at nodes, with a cubic CDF between them. The CDF is good to about 1e-5.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Marginal {
    nodes: Vec<Node>,
    has_mean: bool,
    /// If it is not exact, but smoothed from draws.
    pub long_run: Option<LongRun>,
}

/// What the draws behind a [`Marginal`] say, each as a value and its Monte Carlo error.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct LongRun {
    /// Their mean, or their median if the tails are too heavy.
    pub centre: [f64; 2],
    /// The means of u = F(draw), and of |u − ½|.
    pub level: [f64; 2],
    pub width: [f64; 2],
}

/// Simpson panels `[left, middle, right]` that resolve a density, as `[x, density]`.
pub struct Panels(Vec<[Point; 3]>);

impl Panels {
    /// Halves the gaps between `breaks` until Simpson's rule settles. The breaks must rise, span
    /// the mass, and fall near every mode; the density may have any scale. `None` if it is not
    /// finite or will not settle.
    pub fn resolve(density: &dyn Fn(f64) -> f64, breaks: &[f64]) -> Option<Self> {
        let at = |x: f64| [x, density(x)];
        let panel = |left: Point, right: Point| [left, at(left[0].midpoint(right[0])), right];
        let edges: Vec<Point> = breaks.iter().map(|&x| at(x)).collect();
        let mut open: Vec<_> = edges.windows(2).rev().map(|pair| panel(pair[0], pair[1])).collect();
        let mut total: f64 = open.iter().map(simpson).sum();
        let mut settled = Vec::new();
        while let Some(whole) = open.pop() {
            let halves = [panel(whole[0], whole[1]), panel(whole[1], whole[2])];
            let change = simpson(&halves[0]) + simpson(&halves[1]) - simpson(&whole);
            total += change;
            if !total.is_finite() || settled.len() + open.len() > MOST_NODES {
                return None;
            }
            // The halves' error is a fifteenth of the change.
            if change.abs() <= 15.0 * TOLERANCE * total {
                settled.extend(halves);
            } else {
                open.extend([halves[1], halves[0]]);
            }
        }
        (total > 0.0).then_some(Self(settled))
    }

    /// The quadrature rule `(x, weight)` that the panels make, where there is mass to speak of.
    pub fn rule(&self) -> Vec<(f64, f64)> {
        let least = 1e-12 * self.mass();
        let mut rule: Vec<(f64, f64)> = Vec::new();
        for [left, middle, right] in self.0.iter().filter(|panel| simpson(panel) > least) {
            let sixth = (right[0] - left[0]) / 6.0;
            match rule.last_mut() {
                Some((x, weight)) if *x == left[0] => *weight += sixth,
                _ => rule.push((left[0], sixth)),
            }
            rule.extend([(middle[0], 4.0 * sixth), (right[0], sixth)]);
        }
        rule
    }

    pub fn mass(&self) -> f64 {
        self.0.iter().map(simpson).sum()
    }

    pub fn marginal(&self) -> Marginal {
        let mass = self.mass();
        let node = |[x, density]: Point, cdf| Node { x, density: density / mass, cdf };
        let mut nodes = vec![node(self.0[0][0], 0.0)];
        let mut cdf = 0.0;
        for panel @ &[left, middle, right] in &self.0 {
            let whole = simpson(panel) / mass;
            let first_half = (right[0] - left[0]) * (5.0 * left[1] + 8.0 * middle[1] - right[1]);
            nodes.push(node(middle, cdf + (first_half / 24.0 / mass).clamp(0.0, whole)));
            cdf += whole;
            nodes.push(node(right, cdf));
        }
        Marginal { nodes, has_mean: true, long_run: None }
    }
}

fn simpson([left, middle, right]: &[Point; 3]) -> f64 {
    (right[0] - left[0]) * (left[1] + 4.0 * middle[1] + right[1]) / 6.0
}

/// The trapezoid rule at the points `centre + scale·sinh(u)`, for whole multiples u of `step`:
/// close together in the body, far apart in the tails. They go out on each side until the
/// density no longer counts. Returns the points, rising, and the density's integral.
pub fn integrate_outwards(
    density: &dyn Fn(f64) -> f64,
    centre: f64,
    scale: f64,
    step: f64,
) -> (Vec<f64>, f64) {
    const FARTHEST: f64 = 60.0;
    let (mut points, mut mass) = (vec![centre], density(centre));
    for sign in [-1.0, 1.0] {
        points.reverse();
        for u in (1..).map(|index| f64::from(index) * step).take_while(|&u| u < FARTHEST) {
            let x = centre + sign * scale * u.sinh();
            let share = density(x) * u.cosh();
            points.push(x);
            mass += share;
            if share <= 1e-11 * mass {
                break;
            }
        }
    }
    (points, mass * scale * step)
}

impl Marginal {
    /// Tabulates a density with one mode, near `centre` and about `scale` wide.
    pub fn around(density: &dyn Fn(f64) -> f64, centre: f64, scale: f64) -> Option<Self> {
        let (breaks, _) = integrate_outwards(density, centre, scale, 0.4);
        Some(Panels::resolve(density, &breaks)?.marginal())
    }

    /// Through some quantiles of draws, which are closer together in probability in the tails. `None` if
    /// two are equal, as a discrete quantity's are.
    pub fn through_quantiles(quantile: impl Fn(f64) -> f64) -> Option<Self> {
        let inner = (-12..=12)
            .map(|step| libm::erfc(-0.25 * f64::from(step) / std::f64::consts::SQRT_2) / 2.0);
        let points = Vec::from_iter(
            [0.0].into_iter().chain(inner).chain([1.0]).map(|cdf| [quantile(cdf), cdf]),
        );
        let slopes = Vec::from_iter(
            points.windows(2).map(|pair| (pair[1][1] - pair[0][1]) / (pair[1][0] - pair[0][0])),
        );
        // The harmonic mean of the slopes on either side keeps the cubic rising.
        let between = slopes.windows(2).map(|pair| 2.0 / (1.0 / pair[0] + 1.0 / pair[1]));
        let densities = [slopes[0]].into_iter().chain(between).chain([slopes[slopes.len() - 1]]);
        let nodes =
            points.iter().zip(densities).map(|(&[x, cdf], density)| Node { x, density, cdf });
        let is_continuous = slopes.iter().all(|slope| slope.is_normal());
        is_continuous.then(|| Self { nodes: nodes.collect(), has_mean: true, long_run: None })
    }

    /// What it is, for a key or a title.
    pub fn name(&self) -> &'static str {
        if self.long_run.is_some() { "a long run" } else { "exact" }
    }

    pub fn normal(mean: f64, sd: f64) -> Option<Self> {
        Self::around(&|x| (-((x - mean) / sd).powi(2) / 2.0).exp(), mean, sd)
    }

    /// Says whether the tails are light enough for draws to estimate the mean: whether the
    /// variance is finite.
    pub fn with_mean(self, has_mean: bool) -> Self {
        Self { has_mean, ..self }
    }

    /// The distribution of a monotone function of the quantity. `map` gives its value and slope.
    pub fn transformed(&self, map: impl Fn(f64) -> (f64, f64)) -> Self {
        let mut nodes: Vec<Node> = Vec::new();
        for node in &self.nodes {
            let (x, slope) = map(node.x);
            let cdf = if slope > 0.0 { node.cdf } else { 1.0 - node.cdf };
            let density = node.density / slope.abs();
            let is_new = nodes.last().is_none_or(|last| last.x != x);
            if is_new && x.is_finite() && density.is_finite() {
                nodes.push(Node { x, density, cdf });
            }
        }
        if nodes.first().map(|node| node.x) > nodes.last().map(|node| node.x) {
            nodes.reverse();
        }
        Self { nodes, ..*self }
    }

    pub fn cdf(&self, x: f64) -> f64 {
        match self.cell(x) {
            Some((a, b, t)) => {
                let (rise, h) = (b.cdf - a.cdf, b.x - a.x);
                let bend = (1.0 - t) * (h * a.density - rise) - t * (h * b.density - rise);
                (a.cdf + t * rise + t * (1.0 - t) * bend).max(a.cdf).min(b.cdf)
            }
            None => f64::from(x > self.nodes[0].x),
        }
    }

    /// The slope of [`Marginal::cdf`].
    pub fn density(&self, x: f64) -> f64 {
        self.cell(x).map_or(0.0, |(a, b, t)| {
            let excess = (b.cdf - a.cdf) / (b.x - a.x) - a.density.midpoint(b.density);
            ((1.0 - t) * a.density + t * b.density + 6.0 * t * (1.0 - t) * excess).max(0.0)
        })
    }

    pub fn quantile(&self, probability: f64) -> f64 {
        let above = self.nodes.partition_point(|node| node.cdf < probability);
        let above = above.clamp(1, self.nodes.len() - 1);
        let (mut low, mut high) = (self.nodes[above - 1].x, self.nodes[above].x);
        for _ in 0..40 {
            let middle = low.midpoint(high);
            *(if self.cdf(middle) < probability { &mut low } else { &mut high }) = middle;
        }
        low.midpoint(high)
    }

    pub fn mean(&self) -> Option<f64> {
        let cells = self.nodes.windows(2).map(|pair| (pair[0], pair[1]));
        let moments = cells.filter(|(a, b)| b.cdf > a.cdf).map(|(a, b)| {
            let (mass, h) = (b.cdf - a.cdf, b.x - a.x);
            let lean = (h * (b.density - a.density) / 12.0).clamp(-mass / 2.0, mass / 2.0);
            a.x.midpoint(b.x) * mass + h * lean
        });
        self.has_mean.then(|| self.long_run.map_or_else(|| moments.sum(), |run| run.centre[0]))
    }

    /// Of the tabulated part, so heavy tails make it too small.
    #[cfg(not(target_arch = "wasm32"))]
    pub fn sd(&self) -> Option<f64> {
        let mean = self.mean()?;
        let moment = |pair: &[Node]| {
            let (a, b) = (pair[0], pair[1]);
            let (mass, h, gap) = (b.cdf - a.cdf, b.x - a.x, a.x.midpoint(b.x) - mean);
            let lean = (h * (b.density - a.density) / 12.0).clamp(-mass / 2.0, mass / 2.0);
            mass * (gap * gap + h * h / 12.0) + 2.0 * gap * h * lean
        };
        Some(
            self.nodes
                .windows(2)
                .filter(|pair| pair[1].cdf > pair[0].cdf)
                .map(moment)
                .sum::<f64>()
                .sqrt(),
        )
    }

    /// The sd of a normal with the same quartiles: a yardstick that exists for any tails.
    pub fn spread(&self) -> f64 {
        (self.quantile(0.75) - self.quantile(0.25)) / 1.349
    }

    /// The nodes on either side of `x`, and how far it lies from the first to the second.
    fn cell(&self, x: f64) -> Option<(Node, Node, f64)> {
        let above = self.nodes.partition_point(|node| node.x <= x);
        let (a, b) = (*self.nodes.get(above.checked_sub(1)?)?, *self.nodes.get(above)?);
        Some((a, b, (x - a.x) / (b.x - a.x)))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::plot::axis::Span;
    use std::f64::consts::{PI, SQRT_2};

    #[test]
    fn tabulates_a_normal_and_its_exponential() {
        let normal = Marginal::normal(1.0, 0.5).unwrap();
        let lognormal = normal.transformed(|x| ((-x).exp(), -(-x).exp()));
        for z in Span::new(-6.0, 6.0).spaced(500) {
            let (x, cdf) = (1.0 + 0.5 * z, libm::erfc(-z / SQRT_2) / 2.0);
            assert!((normal.cdf(x) - cdf).abs() < 1e-5, "at {z}");
            assert!((lognormal.cdf((-x).exp()) - (1.0 - cdf)).abs() < 1e-5, "at {z}");
            assert!((normal.density(x) - (-z * z / 2.0).exp() / (PI / 2.0).sqrt()).abs() < 1e-3);
        }
        assert!((normal.quantile(0.975) - 1.979982).abs() < 1e-4);
        assert!((lognormal.mean().unwrap() - (-0.875f64).exp()).abs() < 1e-5);
    }

    #[test]
    fn follows_heavy_tails_from_a_poor_guess() {
        let cauchy = Marginal::around(&|x| 1.0 / (1.0 + x * x), 3.0, 0.2).unwrap();
        for x in [-1e4, -30.0, -1.0, 0.3, 12.0] {
            assert!((cauchy.cdf(x) - 0.5 - f64::atan(x) / PI).abs() < 1e-5, "at {x}");
        }
    }

    #[test]
    fn refuses_a_density_that_is_not_one() {
        assert!(Marginal::around(&|_| f64::NAN, 0.0, 1.0).is_none());
        assert!(Marginal::around(&|_| 0.0, 0.0, 1.0).is_none());
    }
}
