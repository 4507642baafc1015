//! A small picture of the data with the missing data on them.

use super::{
    Point,
    axis::{Axis, Span, Ticks},
    figure::{Align, Figure, Glyph, Ink, Series, Shape},
};

/// More dots than this would only be a smear.
const MOST_DOTS: usize = 200;
const MISSING: Ink = Ink::Series(Series::PURPLE);

/// What is observed is grey, and what is missing is purple. The figure's description is its caption.
pub struct Inset(pub Figure);

impl Inset {
    pub fn new(caption: &str, x: Span, y: Span) -> Self {
        let y = Axis::new("", y.padded(0.12)).with_ticks(Ticks::Given(Vec::new()));
        Self(Figure::new(Axis::new("", x.padded(0.03)), y, caption))
    }

    /// With rows 1 to `count` along x.
    pub fn of_rows(caption: &str, count: usize, y: Span) -> Self {
        let mut inset = Self::new(caption, Span::new(0.5, count as f64 + 0.5), y);
        inset.0.x.ticks = Ticks::Whole;
        inset
    }

    /// Each value on the axis, and its weight, out of `most`, above it.
    pub fn of_weights(caption: &str, points: Vec<Point>, most: f64) -> Self {
        let x = Span::covering(points.iter().map(|point| point[0]));
        Self::new(caption, x, Span::new(0.0, most))
            .observed(points.iter().map(|&[x, _]| [x, 0.0]))
            .missing(points)
    }

    /// Named places on a line: the first is observed, and the last is the parameter.
    pub fn of_places(caption: &str, x: Span, places: &[(&str, f64)]) -> Self {
        let mut inset = Self::new(caption, x, Span::new(0.0, 1.0));
        for (index, &(name, at)) in places.iter().enumerate() {
            let ink = if index == 0 {
                Ink::Muted
            } else if index + 1 < places.len() {
                MISSING
            } else {
                Ink::Text
            };
            let point = [at.clamp(x.low, x.high), index as f64 / (places.len() - 1) as f64];
            inset.0.marks.push(Shape::Dots(vec![point], Glyph::Circle).inked(ink).size(3.0));
            inset.0.marks.push(Shape::label(point, name, Align::Start, [0.5, 0.0]).inked(ink));
        }
        inset
    }

    /// Counts end to end, each with whether it is missing.
    pub fn of_counts(caption: &str, total: f64, counts: &[(f64, bool)]) -> Self {
        let (mut inset, mut left) =
            (Self::new(caption, Span::new(0.0, total.max(1.0)), Span::new(0.0, 1.0)), 0.0);
        for (index, &(count, is_missing)) in counts.iter().enumerate() {
            let bar = Shape::rectangle([left, 0.1], [left + count, 0.8]);
            let ink = if is_missing { MISSING } else { Ink::Muted };
            inset.0.marks.push(bar.inked(ink).opacity(if index % 2 == 0 { 0.5 } else { 0.85 }));
            left += count;
        }
        inset
    }

    pub fn observed(self, points: impl IntoIterator<Item = Point>) -> Self {
        self.dotted(points.into_iter().collect(), Ink::Muted)
    }

    pub fn missing(self, points: impl IntoIterator<Item = Point>) -> Self {
        self.dotted(points.into_iter().collect(), MISSING)
    }

    /// A faint line across, at height `y`.
    pub fn level(mut self, y: f64) -> Self {
        self.0.marks.push(self.0.level(y).inked(Ink::Muted).size(0.75).opacity(0.4));
        self
    }

    fn dotted(mut self, points: Vec<Point>, ink: Ink) -> Self {
        let y = self.0.y.span.padded(-0.06);
        let (size, stride) =
            (if points.len() > 30 { 1.7 } else { 2.6 }, points.len().div_ceil(MOST_DOTS).max(1));
        let dots = points
            .into_iter()
            .step_by(stride)
            .map(|[across, up]| [across, up.clamp(y.low, y.high)]);
        self.0
            .marks
            .push(Shape::Dots(dots.collect(), Glyph::Circle).inked(ink).size(size).opacity(0.75));
        self
    }
}

/// The points (1, v₁), (2, v₂), …
pub fn by_row(values: impl IntoIterator<Item = f64>) -> impl Iterator<Item = Point> {
    (1..).zip(values).map(|(row, value)| [f64::from(row), value])
}
