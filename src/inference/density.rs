//! A node's posterior as a curve or as bars, with its prior behind it, and the traces of its chains.

use super::digest::Digest;
use crate::{
    diagnostics::histogram::bulk,
    math::{sorted::Sorted, spaced, variance},
    plot::{
        Point,
        axis::{Axis, Span, Ticks},
        figure::{Figure, Ink, Series, Shape},
        number::significant,
    },
};
use serde::{Deserialize, Serialize};

const BINS: usize = 80;
const MOST_BARS: f64 = 120.0;
pub const PRIOR: Series = Series::PURPLE;
const CHAINS: [Series; 7] = [
    Series::BLUE,
    Series::ORANGE,
    Series::GREEN,
    Series::PURPLE,
    Series::OCHRE,
    Series::EIGHTH,
    Series::SEVENTH,
];

#[derive(Serialize, Deserialize)]
pub struct Density {
    pub span: Span,
    /// Whether each bin is one whole number, with its probability.
    pub has_bars: bool,
    heights: Vec<f64>,
}

impl Density {
    pub fn of(draws: &Sorted, is_discrete: bool) -> Self {
        let [least, greatest] = [0.0, 1.0].map(|level| draws.quantile(level));
        let has_bars = is_discrete && greatest - least < MOST_BARS && least.abs() < 1e15;
        let (span, bins) = if has_bars {
            // A yes or no has both its bars, even if one never came up.
            let [least, greatest] =
                if least >= 0.0 && greatest <= 1.0 { [0.0, 1.0] } else { [least, greatest] };
            (Span::new(least - 0.5, greatest + 0.5), (greatest - least) as usize + 1)
        } else {
            (bulk(|level| draws.quantile(level)), BINS)
        };
        let mut density = Self { span, has_bars, heights: vec![0.0; bins] };
        density.heights = density.heights_of(draws.values());
        density
    }

    /// Those of any draws, on the same bins. What lies outside them counts towards the total.
    fn heights_of(&self, draws: &[f64]) -> Vec<f64> {
        let bins = self.heights.len();
        let inside = draws.iter().filter(|&&draw| self.span.contains(draw));
        let places = Vec::from_iter(inside.map(|&draw| self.span.fraction(draw) * bins as f64));
        let mut heights = vec![0.0; bins];
        let each = bins as f64 / (draws.len() as f64 * self.span.width());
        places.iter().for_each(|&place| heights[(place as usize).min(bins - 1)] += each);
        if self.has_bars {
            return heights;
        }
        // Silverman's (1986) normal rule, in bins.
        let sd = if places.len() > 1 { variance(&places).sqrt() } else { bins as f64 };
        smoothed(&heights, (1.06 * sd * (places.len().max(1) as f64).powf(-0.2)).max(0.5))
    }

    fn points(&self, heights: &[f64]) -> Vec<Point> {
        let centre = |bin: usize| self.span.at((bin as f64 + 0.5) / heights.len() as f64);
        heights.iter().enumerate().map(|(bin, &height)| [centre(bin), height]).collect()
    }

    /// `prior` has draws from the prior, or none.
    pub fn figure(&self, label: &str, prior: &[f64]) -> Figure {
        let posterior = self.points(&self.heights);
        let [mode, top] =
            posterior.iter().copied().max_by(|a, b| a[1].total_cmp(&b[1])).unwrap_or_default();
        let (ticks, unit) =
            if self.has_bars { (Ticks::Whole, "probability") } else { (Ticks::Decimal, "density") };
        let mut figure = Figure::new(
            Axis::new(label, self.span).with_ticks(ticks),
            Axis::new(unit, Span::new(0.0, 1.08 * top)),
            format!("The posterior of {label}, which is highest near {}.", significant(mode, 3)),
        );
        if self.has_bars {
            let bar = |&[x, height]: &Point| {
                vec![[x - 0.4, 0.0], [x - 0.4, height], [x + 0.4, height], [x + 0.4, 0.0]]
            };
            figure.marks.push(
                Shape::Area(posterior.iter().map(bar).collect()).inked(Ink::Muted).opacity(0.6),
            );
        } else {
            figure.marks.push(Shape::under(posterior.clone()).inked(Ink::Muted).opacity(0.2));
            figure.marks.push(Shape::Line(posterior.clone()).inked(Ink::Text).size(1.25));
        }
        figure.add_readout("posterior", Ink::Text, posterior);
        if !prior.is_empty() {
            let prior = self.points(&self.heights_of(prior));
            let line = if self.has_bars {
                Shape::staircase(&prior, 1.0)
            } else {
                Shape::Line(prior.clone())
            };
            figure.marks.push(line.inked(Ink::Series(PRIOR)).dashed());
            figure.add_readout("prior", Ink::Series(PRIOR), prior);
        }
        figure
    }
}

/// By a normal kernel. Near an end, the part of it that is within the bins counts for the whole, so
/// that a density need not sag at a bound.
fn smoothed(heights: &[f64], bandwidth: f64) -> Vec<f64> {
    let kernel = Vec::from_iter(
        (0..heights.len()).map(|gap| (-0.5 * (gap as f64 / bandwidth).powi(2)).exp()),
    );
    let at = |bin: usize| {
        let weights = (0..heights.len()).map(|other| kernel[bin.abs_diff(other)]);
        weights.clone().zip(heights).map(|(weight, height)| weight * height).sum::<f64>()
            / weights.sum::<f64>()
    };
    (0..heights.len()).map(at).collect()
}

impl Digest {
    /// Every chain on one pair of axes, with up to `points` of each. A stray one stands out.
    pub fn traces(&self, points: usize) -> Figure {
        let length = (self.draws / self.sample.len().max(1)) as f64;
        let trace = |chain: &Vec<f64>| {
            let values = spaced(chain, points);
            let place = |(place, &value): (usize, &f64)| {
                [1.0 + place as f64 * length / values.len() as f64, value]
            };
            Vec::from_iter(values.iter().enumerate().map(place))
        };
        let traces = Vec::from_iter(self.sample.iter().map(trace));
        let stray = self.stray.map(|chain| format!(" Chain {} strays.", chain + 1));
        let description =
            format!("The traces of every chain of {}.{}", self.label(), stray.unwrap_or_default());
        let mut figure =
            Figure::around(["draw", self.label()], traces.iter().flatten(), description);
        figure.x.ticks = Ticks::Whole;
        for (chain, trace) in traces.into_iter().enumerate() {
            let (ink, opacity) = match self.stray {
                None => (Ink::Series(CHAINS[chain % CHAINS.len()]), 0.65),
                Some(stray) if stray == chain => (Ink::High, 1.0),
                Some(_) => (Ink::Muted, 0.4),
            };
            figure.marks.push(Shape::Line(trace.clone()).inked(ink).size(0.8).opacity(opacity));
            if chain < CHAINS.len() {
                figure.add_readout(&format!("chain {}", chain + 1), ink, trace);
            }
        }
        figure
    }
}
