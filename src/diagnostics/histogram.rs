//! Histograms that can be made apart and still be drawn on shared bins.

use crate::{
    math::sorted::Sorted,
    plot::{Point, axis::Span},
};
use serde::{Deserialize, Serialize};

/// Fine bins whose width is a power of two, and whose edges are multiples of it.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Histogram {
    /// Where the bulk of the draws lies.
    pub span: Span,
    width: f64,
    first_edge: f64,
    /// The share of all draws in each bin.
    shares: Vec<f64>,
    /// The share to the left of the first bin.
    below: f64,
}

/// Nearly all of a distribution, short of tails so long that they would hide its body.
pub fn bulk(quantile: impl Fn(f64) -> f64) -> Span {
    let [low, first, third, high] = [0.0005, 0.25, 0.75, 0.9995].map(quantile);
    let reach = if third > first { 4.0 * (third - first) } else { f64::INFINITY };
    Span::covering([low.max(first - reach), high.min(third + reach)])
}

/// The power of two that cuts `span` into between `least` and twice as many bins.
pub fn bin_width(span: Span, least: f64) -> f64 {
    (span.width() / least).log2().floor().exp2()
}

impl Histogram {
    pub fn new(sorted: &Sorted) -> Self {
        let span = bulk(|probability| sorted.quantile(probability));
        let (width, covered) = (bin_width(span, 64.0), span.padded(1.0));
        let first_edge = (covered.low / width).floor() * width;
        let mut shares = vec![0.0; ((covered.width() / width) as usize).min(400) + 2];
        let each = 1.0 / sorted.values().len() as f64;
        for value in sorted.values().iter().filter(|&&value| value >= first_edge) {
            if let Some(share) = shares.get_mut(((value - first_edge) / width) as usize) {
                *share += each;
            }
        }
        let below = sorted.values().partition_point(|&value| value < first_edge) as f64 * each;
        Self { span, width, first_edge, shares, below }
    }

    /// The shares of the draws that a plot over `span` leaves out, on its left and on its right.
    pub fn shares_beyond(&self, span: Span) -> [f64; 2] {
        let up_to = |edge: f64| {
            let bins = ((edge - self.first_edge) / self.width).round().max(0.0) as usize;
            self.below + self.shares.iter().take(bins).sum::<f64>()
        };
        [up_to(span.low), 1.0 - up_to(span.high)]
    }

    /// The centre and density of each bin of a wider `width`, from [`bin_width`].
    pub fn densities(&self, width: f64) -> Vec<Point> {
        let mut bins: Vec<Point> = Vec::new();
        for (index, share) in self.shares.iter().enumerate() {
            let middle = self.first_edge + (index as f64 + 0.5) * self.width;
            let centre = ((middle / width).floor() + 0.5) * width;
            match bins.last_mut() {
                Some(bin) if bin[0] == centre => bin[1] += share / width,
                _ => bins.push([centre, share / width]),
            }
        }
        bins
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_long_tail_is_left_out_and_counted() {
        let values = Vec::from_iter((0..1000).map(|i| if i < 930 { f64::from(i) } else { 1e6 }));
        let histogram = Histogram::new(&Sorted::new(&values).unwrap());
        let [left, right] = histogram.shares_beyond(histogram.span);
        assert!(histogram.span.high < 1e4 && left < 0.002 && (right - 0.07).abs() < 1e-9);
    }

    #[test]
    fn merged_bins_give_the_density() {
        let sorted =
            Sorted::new(&Vec::from_iter((0..4000).map(|i| f64::from(i) / 1000.0 - 1.0))).unwrap();
        for [centre, density] in Histogram::new(&sorted).densities(0.5) {
            let expected = if (-1.0..3.0).contains(&centre) { 0.25 } else { 0.0 };
            assert!((density - expected).abs() < 1e-9, "at {centre}");
        }
    }
}
