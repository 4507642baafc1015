//! The usual things to put in a figure: curves that can be read, contours, bars and keys.

use super::{
    Point,
    axis::{Axis, Span},
    figure::{Align, Figure, Ink, Series, Shape},
    readout::{Curve, Readout},
};

impl Figure {
    /// Empty axes that have room for `points`.
    pub fn around<'a>(
        labels: [&str; 2],
        points: impl IntoIterator<Item = &'a Point>,
        description: impl Into<String>,
    ) -> Self {
        let points = Vec::from_iter(points);
        let [x, y] = [(0, 0.02), (1, 0.08)].map(|(k, margin)| {
            Axis::new(labels[k], Span::covering(points.iter().map(|at| at[k])).padded(margin))
        });
        Self::new(x, y, description)
    }

    /// Adds a line that the pointer can read, with a glyph on every `every`th point.
    pub fn add_curve(&mut self, name: &str, series: Series, points: Vec<Point>, every: usize) {
        let (ink, every) = (Ink::Series(series), every.max(1));
        // Staggered, so that curves which coincide still show each glyph.
        let marked = points.iter().copied().skip(series.0 % every).step_by(every).collect();
        self.marks.push(Shape::Line(points.clone()).inked(ink).size(1.75).taking_turns());
        self.marks.push(Shape::Dots(marked, series.glyph()).inked(ink).size(2.6));
        self.add_readout(name, ink, points);
    }

    /// Adds the density that estimates should match, as a shaded area.
    pub fn add_truth(&mut self, points: Vec<Point>) {
        self.add_shaded("exact", points);
    }

    pub fn add_shaded(&mut self, name: &str, points: Vec<Point>) {
        self.make_room(&points);
        self.marks.push(Shape::under(points.clone()).inked(Ink::Muted).opacity(0.2));
        self.add_readout(name, Ink::Muted, points);
    }

    /// Adds the outline of a histogram across the figure, and makes room for it.
    pub fn add_histogram(&mut self, name: &str, series: Series, values: &[f64], count: usize) {
        let (span, ink) = (self.x.span, Ink::Series(series));
        let width = span.width() / count as f64;
        let mut bins =
            Vec::from_iter((0..count).map(|k| [span.low + (k as f64 + 0.5) * width, 0.0]));
        for value in values.iter().filter(|&&value| span.contains(value)) {
            let bin = (((value - span.low) / width) as usize).min(count - 1);
            bins[bin][1] += 1.0 / (values.len() as f64 * width);
        }
        self.make_room(&bins);
        self.marks.push(Shape::staircase(&bins, width).inked(ink).taking_turns());
        self.add_readout(name, ink, bins);
    }

    /// Axes for densities over `span`. They grow to hold what is added, so keys go last.
    pub fn for_densities(label: &str, span: Span, description: impl Into<String>) -> Self {
        Self::new(Axis::new(label, span), Axis::new("density", Span::new(0.0, 1e-300)), description)
    }

    /// Raises the top of the figure until it clears `points`.
    pub fn make_room(&mut self, points: &[Point]) {
        let heights = points.iter().map(|point| 1.15 * point[1]).filter(|y| y.is_finite());
        self.y.span.high = heights.fold(self.y.span.high, f64::max);
    }

    /// Adds the rings of one contour. Nested ones darken.
    pub fn add_contour(&mut self, rings: &[Vec<Point>]) {
        self.marks.push(Shape::Area(rings.to_vec()).inked(Ink::Muted).opacity(0.065));
        for ring in rings {
            let closed = ring.iter().chain(ring.first()).copied().collect();
            self.marks.push(Shape::Line(closed).inked(Ink::Muted).opacity(0.25).size(0.75));
        }
    }

    /// Adds a dashed line across the figure, to judge the others by.
    pub fn add_level(&mut self, y: f64) {
        self.marks.push(self.level(y).inked(Ink::Text).size(1.0).opacity(0.7).dashed());
    }

    pub fn add_readout(&mut self, name: &str, ink: Ink, points: Vec<Point>) {
        let curve = Curve { name: name.into(), ink, points };
        match &mut self.readout {
            Readout::Curves(curves) => curves.push(curve),
            other => *other = Readout::Curves(vec![curve]),
        }
    }

    /// Writes a remark in the top right corner; `row` counts down from 0.
    pub fn add_key(&mut self, row: usize, text: &str) {
        self.add_inked_key(row, text, Ink::Muted);
    }

    /// Names a series in the top right corner, with its glyph.
    pub fn add_legend(&mut self, row: usize, name: &str, series: Series) {
        let text = format!("{name} {}", series.glyph().character());
        self.add_inked_key(row, &text, Ink::Series(series));
    }

    fn add_inked_key(&mut self, row: usize, text: &str, ink: Ink) {
        let corner = [self.x.span.high, self.y.span.high];
        let shift = [-0.6, -1.0 - 1.3 * row as f64];
        self.marks.push(Shape::label(corner, text, Align::End, shift).inked(ink));
    }
}

impl Shape {
    /// The outline of a histogram, from the centres and heights of its bins.
    pub fn staircase(bins: &[Point], width: f64) -> Self {
        let tread = |&[x, height]: &Point| [[x - width / 2.0, height], [x + width / 2.0, height]];
        Self::Line(bins.iter().flat_map(tread).collect())
    }

    /// This shape on its way from `from`, if the two have corresponding points.
    pub fn arriving(&self, from: &Self, progress: f64) -> Self {
        let slide = |to: &Vec<Point>, from: &Vec<Point>| match to.len() == from.len() {
            true => from.iter().zip(to).map(|(&a, &b)| super::between(a, b, progress)).collect(),
            false => to.clone(),
        };
        match (self, from) {
            (Self::Dots(to, glyph), Self::Dots(from, _)) => Self::Dots(slide(to, from), *glyph),
            (Self::Label { at, text, align, shift }, Self::Label { at: from, .. }) => {
                Self::label(super::between(*from, *at, progress), text, *align, *shift)
            }
            (Self::Line(to), Self::Line(from)) => Self::Line(slide(to, from)),
            (Self::Area(to), Self::Area(from)) if to.len() == from.len() => {
                Self::Area(to.iter().zip(from).map(|(to, from)| slide(to, from)).collect())
            }
            _ => (if progress < 0.5 { from } else { self }).clone(),
        }
    }
}

/// The points (0, v₀), (1, v₁), …
pub fn numbered(values: &[f64]) -> Vec<Point> {
    values.iter().enumerate().map(|(index, &value)| [index as f64, value]).collect()
}

/// A function at `count` evenly spaced places.
pub fn traced(span: Span, count: usize, function: &dyn Fn(f64) -> f64) -> Vec<Point> {
    span.spaced(count).map(|x| [x, function(x)]).collect()
}
