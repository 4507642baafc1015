//! The returns, inside two sds of the present volatility path.

use crate::plot::{
    Point,
    axis::{Axis, Span},
    figure::{Figure, Ink, Series, Shape},
    inset::Inset,
};

/// At most `most` times, evenly spread, each with `height` of its value.
fn thinned(values: &[f64], most: usize, height: impl Fn(f64) -> f64) -> Vec<Point> {
    let stride = values.len().div_ceil(most);
    values
        .iter()
        .enumerate()
        .step_by(stride)
        .map(|(t, &value)| [t as f64 + 1.0, height(value)])
        .collect()
}

fn reach(returns: &[f64]) -> f64 {
    returns.iter().fold(0.0, |most, y| y.abs().max(most))
}

pub fn path(returns: &[f64], h: &[f64], series: Series) -> Figure {
    let mut figure = Figure::new(
        Axis::new("time", Span::new(0.0, returns.len() as f64)),
        Axis::new("return", Span::new(-reach(returns), reach(returns)).padded(0.05)),
        "The returns, between lines at two sds of the imputed volatility.",
    );
    let spikes = thinned(returns, 4_000, |y| y).into_iter().map(|[t, y]| [[t, 0.0], [t, y]]);
    figure.marks.push(Shape::Segments(spikes.collect()).inked(Ink::Muted).size(0.7).opacity(0.6));
    figure.marks.extend([2.0, -2.0].map(|sds| {
        Shape::Line(thinned(h, 500, |h| sds * (h / 2.0).exp())).inked(Ink::Series(series)).size(1.6)
    }));
    figure
}

pub fn inset(returns: &[f64], h: &[f64]) -> Inset {
    Inset::of_rows(
        "The size of each return, and twice its hidden sd.",
        returns.len(),
        Span::new(0.0, reach(returns)),
    )
    .observed(thinned(returns, 150, f64::abs))
    .missing(thinned(h, 150, |h| 2.0 * (h / 2.0).exp()))
}
