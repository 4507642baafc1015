//! Which component each observation is given to.

use crate::plot::{
    axis::{Axis, Span, Tick, Ticks},
    compose::traced,
    figure::{Figure, Glyph, Ink, Series, Shape},
    number::fixed,
};

const MOST_DOTS: usize = 500;

/// Each component has a lane, in which its dots lie under its share of the density.
pub fn allocations(allocations: &[(f64, bool)], theta: f64, gap: f64, series: Series) -> Figure {
    let x = Span::covering(allocations.iter().map(|&(value, _)| value)).padded(0.05);
    let lanes = [0, 1].map(|z| Tick { at: f64::from(z) + 0.1, text: z.to_string() });
    let ones = allocations.iter().filter(|&&(_, is_one)| is_one).count();
    let mut figure = Figure::new(
        Axis::new("measurement", x),
        Axis::new("label z", Span::new(-0.05, 2.0)).with_ticks(Ticks::Given(lanes.into())),
        format!("{ones} of {} have the label 1, and θ = {}.", allocations.len(), fixed(theta, 2)),
    );
    let ink = Ink::Series(series);
    for (floor, share, mean) in [(0.0, 1.0 - theta, 0.0), (1.0, theta, gap)] {
        let mut outline =
            traced(x, 61, &|y| floor + 0.95 * share * (-(y - mean).powi(2) / 2.0).exp());
        outline.extend([[x.high, floor], [x.low, floor]]);
        figure.marks.push(Shape::Area(vec![outline]).inked(ink).opacity(0.18));
    }
    // Spread by the golden ratio, so that neighbours do not hide each other.
    let dot = |(row, &(y, label)): (usize, &(f64, bool))| {
        [y, f64::from(label) + 0.03 + 0.2 * (0.618 * row as f64).fract()]
    };
    let dots =
        allocations.iter().enumerate().step_by(allocations.len().div_ceil(MOST_DOTS)).map(dot);
    figure.marks.push(Shape::Dots(dots.collect(), Glyph::Circle).inked(ink).size(2.2).opacity(0.7));
    figure.add_key(0, &format!("θ = {}", fixed(theta, 2)));
    figure
}
