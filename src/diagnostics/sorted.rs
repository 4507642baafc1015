//! Draws in order, for their quantiles.

pub struct Sorted(Vec<f64>);

impl Sorted {
    /// `None` unless there are draws and all are finite.
    pub fn new(mut values: Vec<f64>) -> Option<Self> {
        values.sort_unstable_by(f64::total_cmp);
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
