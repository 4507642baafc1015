//! An axis: its label, the span it shows, and its ticks.

use super::number;
use serde::{Deserialize, Serialize};

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Span {
    pub low: f64,
    pub high: f64,
}

impl Span {
    pub const fn new(low: f64, high: f64) -> Self {
        Self { low, high }
    }

    /// The least span with some width that holds the finite `values`.
    pub fn covering(values: impl IntoIterator<Item = f64>) -> Self {
        let finite = values.into_iter().filter(|value| value.is_finite());
        let (low, high) = finite
            .fold((f64::MAX, f64::MIN), |(low, high), value| (low.min(value), high.max(value)));
        if low > high {
            return Self::new(0.0, 1.0);
        }
        let least_width = 1e-13 * low.abs().max(high.abs());
        if high - low > least_width {
            return Self::new(low, high);
        }
        let margin = if low == 0.0 { 0.5 } else { 0.1 * low.abs() };
        Self::new(low - margin, high + margin)
    }

    pub fn width(self) -> f64 {
        self.high - self.low
    }

    pub fn contains(self, value: f64) -> bool {
        (self.low..=self.high).contains(&value)
    }

    /// Grown at each end by `share` of its width.
    pub fn padded(self, share: f64) -> Self {
        Self::new(self.at(-share), self.at(1.0 + share))
    }

    /// The value `fraction` of the way along.
    pub fn at(self, fraction: f64) -> f64 {
        self.low + fraction * self.width()
    }

    /// The inverse of [`Span::at`].
    pub fn fraction(self, value: f64) -> f64 {
        (value - self.low) / self.width()
    }

    /// `count` evenly spaced values, both ends included.
    pub fn spaced(self, count: usize) -> impl Iterator<Item = f64> {
        (0..count).map(move |index| self.at(index as f64 / (count - 1) as f64))
    }
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Tick {
    pub at: f64,
    pub text: String,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum Ticks {
    Decimal,
    Whole,
    /// The axis holds log₁₀ of what it shows.
    PowersOfTen,
    Given(Vec<Tick>),
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Axis {
    pub label: String,
    pub span: Span,
    pub ticks: Ticks,
}

impl Axis {
    pub fn new(label: impl Into<String>, span: Span) -> Self {
        Self { label: label.into(), span, ticks: Ticks::Decimal }
    }

    pub fn with_ticks(self, ticks: Ticks) -> Self {
        Self { ticks, ..self }
    }

    /// Ticks for an axis with room for about `room` of them.
    pub fn ticks(&self, room: f64) -> Vec<Tick> {
        let step = round_step(self.span.width() / room.max(2.0));
        match &self.ticks {
            Ticks::Given(ticks) => ticks.clone(),
            Ticks::Decimal => self.multiples(step, |at| number::to_precision(at, step)),
            Ticks::Whole | Ticks::PowersOfTen => self.multiples(step.max(1.0), |at| self.text(at)),
        }
    }

    /// A position on this axis, as precisely as a pointer can pick it.
    pub fn text(&self, at: f64) -> String {
        match self.ticks {
            Ticks::Whole if at >= 0.0 => number::grouped(at.round() as u64),
            Ticks::Whole => number::fixed(at, 0),
            Ticks::PowersOfTen if at >= 0.0 => number::grouped(10f64.powf(at).round() as u64),
            Ticks::PowersOfTen if at < -3.0 => format!("{:.0e}", 10f64.powf(at)).replace('-', "−"),
            Ticks::PowersOfTen => number::significant(10f64.powf(at), 1),
            _ => number::to_precision(at, self.span.width() / 100.0),
        }
    }

    fn multiples(&self, step: f64, text: impl Fn(f64) -> String) -> Vec<Tick> {
        const MOST: usize = 40;
        let first = (self.span.low / step - 1e-9).ceil();
        (0..MOST)
            .map(|index| (first + index as f64) * step)
            .take_while(|&at| at <= self.span.high + 1e-9 * step)
            .map(|at| Tick { at, text: text(at) })
            .collect()
    }
}

/// The 1, 2 or 5 times a power of ten that is nearest to `rough`.
fn round_step(rough: f64) -> f64 {
    let power = 10f64.powf(rough.log10().floor());
    match rough / power {
        ..1.5 => power,
        ..3.2 => 2.0 * power,
        ..7.1 => 5.0 * power,
        _ => 10.0 * power,
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn texts(axis: Axis, room: f64) -> Vec<String> {
        axis.ticks(room).into_iter().map(|tick| tick.text).collect()
    }

    #[test]
    fn ticks_fall_on_round_numbers() {
        assert_eq!(texts(Axis::new("", Span::new(-0.6, 1.1)), 4.0), ["−0.5", "0", "0.5", "1.0"]);
        let draws = Axis::new("", Span::new(0.0, 2700.0)).with_ticks(Ticks::Whole);
        assert_eq!(texts(draws, 3.0), ["0", "1,000", "2,000"]);
    }

    #[test]
    fn a_span_always_has_width() {
        for values in [vec![], vec![0.0], vec![3.0, 3.0], vec![f64::NAN, -1e300]] {
            let width = Span::covering(values).width();
            assert!(width > 0.0 && width.is_finite());
        }
    }
}
