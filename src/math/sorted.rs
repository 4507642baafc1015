//! Draws in order, for their quantiles.

use crate::plot::axis::Span;

pub struct Sorted(Vec<f64>);

impl Sorted {
    /// `None` unless there are draws and all are finite.
    pub fn new(values: &[f64]) -> Option<Self> {
        // A NaN with its sign set would be sorted among the rest, and pass for finite.
        if values.iter().any(|value| value.is_nan()) {
            return None;
        }
        Self::of_rising(in_order(values).into_iter().map(|(value, _)| value).collect())
    }

    pub fn of_rising(values: Vec<f64>) -> Option<Self> {
        (values.first()?.is_finite() && values.last()?.is_finite()).then_some(Self(values))
    }

    pub fn values(&self) -> &[f64] {
        &self.0
    }

    /// Interpolates between order statistics, as R does by default.
    pub fn quantile(&self, probability: f64) -> f64 {
        let place = probability.clamp(0.0, 1.0) * (self.0.len() - 1) as f64;
        let (below, above) = (self.0[place.floor() as usize], self.0[place.ceil() as usize]);
        let share = place.fract();
        if below == above { below } else { (1.0 - share) * below + share * above }
    }

    /// The share of draws at or below `value`.
    pub fn cdf(&self, value: f64) -> f64 {
        self.0.partition_point(|&draw| draw <= value) as f64 / self.0.len() as f64
    }

    /// Kolmogorov's distance: the widest gap between the draws' CDF and another.
    pub fn distance_to(&self, cdf: impl Fn(f64) -> f64) -> f64 {
        let n = self.0.len() as f64;
        let gaps = self.0.iter().enumerate().map(|(i, &x)| (cdf(x) - (i as f64 + 0.5) / n).abs());
        gaps.fold(0.0, f64::max) + 0.5 / n
    }
}

/// The values, rising, each with the index that it had.
///
/// A comparison sort spends its time on mispredicted branches, and sorting is most of the work of
/// a diagnosis. So the values are first dealt into buckets of a few each, by size.
pub fn in_order(values: &[f64]) -> Vec<(f64, u32)> {
    let span = Span::covering(values.iter().copied());
    let last = values.len();
    let per_unit = (last as f64 / span.width()).clamp(f64::MIN_POSITIVE, f64::MAX);
    let bucket = |value: f64| {
        if value.is_nan() { last } else { (((value - span.low) * per_unit) as usize).min(last) }
    };
    let mut ends = vec![0u32; last + 2];
    values.iter().for_each(|&value| ends[bucket(value) + 1] += 1);
    (1..ends.len()).for_each(|index| ends[index] += ends[index - 1]);
    let mut dealt = vec![(0.0, 0); values.len()];
    for (&value, index) in values.iter().zip(0..) {
        let end = &mut ends[bucket(value)];
        dealt[*end as usize] = (value, index);
        *end += 1;
    }
    let mut start = 0;
    for end in ends.into_iter().map(|end| end as usize) {
        if end > start + 1 {
            dealt[start..end].sort_unstable_by(|a, b| a.0.total_cmp(&b.0).then(a.1.cmp(&b.1)));
        }
        start = end;
    }
    dealt
}

#[cfg(test)]
mod tests {
    use super::*;
    use proptest::prelude::*;

    proptest! {
        #![proptest_config(crate::seeded())]

        #[test]
        fn agrees_with_a_plain_sort(
            mut values in prop::collection::vec(-3.0..3.0f64, 0..200),
            wild in prop::collection::vec(prop::num::f64::NORMAL | prop::num::f64::SUBNORMAL | prop::num::f64::INFINITE | prop::num::f64::POSITIVE | prop::num::f64::NEGATIVE, 0..3),
        ) {
            values.extend(wild);
            let ordered = in_order(&values);
            prop_assert!(ordered.iter().all(|&(value, index)| values[index as usize] == value));
            values.sort_by(f64::total_cmp);
            prop_assert_eq!(ordered.into_iter().map(|pair| pair.0).collect::<Vec<_>>(), values);
        }
    }
}
