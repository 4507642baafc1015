//! The workbench's figures: results in, marks out. No browser is needed to make or test one.

pub mod convergence;
pub mod distribution;
pub mod fit;
pub mod mixing;
pub mod plane;
pub mod prior_map;
pub mod sweep;
pub mod trace;

use crate::plot::{
    Point,
    figure::{Figure, Ink, Series, Shape},
    readout::{Curve, Readout},
};

/// A figure, or what to say in its place.
pub type Drawn = Result<Figure, String>;

impl Figure {
    /// Adds a line that the pointer can read, with a glyph on every `every`th point.
    fn add_curve(&mut self, name: &str, series: Series, points: Vec<Point>, every: usize) {
        let ink = Ink::Series(series);
        // Staggered, so that curves which coincide still show each glyph.
        let marked = points.iter().copied().skip(series.0 % every).step_by(every).collect();
        self.marks.push(Shape::Line(points.clone()).inked(ink).size(1.75));
        self.marks.push(Shape::Dots(marked, series.glyph()).inked(ink).size(2.6));
        self.add_readout(name, ink, points);
    }

    fn add_readout(&mut self, name: &str, ink: Ink, points: Vec<Point>) {
        let curve = Curve { name: name.into(), ink, points };
        match &mut self.readout {
            Readout::Curves(curves) => curves.push(curve),
            other => *other = Readout::Curves(vec![curve]),
        }
    }

    /// Writes a remark in the top right corner; `row` counts down from 0.
    fn add_key(&mut self, row: usize, text: &str) {
        let (corner, shift) =
            ([self.x.span.high, self.y.span.high], [-0.6, -1.0 - 1.3 * row as f64]);
        self.marks.push(
            Shape::label(corner, text, crate::plot::figure::Align::End, shift).inked(Ink::Muted),
        );
    }
}
