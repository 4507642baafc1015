//! The completed data on a scatter plot, under an ellipse of the present Σ.

use super::{
    model::State,
    sample::{Sample, Vector},
};
use crate::plot::{
    axis::{Axis, Span},
    figure::{Figure, Glyph, Ink, Series, Shape},
    number::fixed,
};

const MOST_POINTS: usize = 1_000;

pub fn scatter(sample: &Sample, state: &State, series: Series) -> Figure {
    let place = |row: &Vector| [0, 1].map(|j| sample.restored(row, j));
    let [x, y] = [0, 1].map(|j| {
        Axis::new(
            &sample.names[j],
            Span::new(sample.restored(&[-3.5; 10], j), sample.restored(&[3.5; 10], j)),
        )
    });
    let mut figure = Figure::new(
        x,
        y,
        format!("Observed and imputed points, with ρ = {}.", fixed(state.rho(), 2)),
    );
    let ellipse = Span::new(0.0, std::f64::consts::TAU).spaced(61).map(|angle| {
        let mut row = state.mu;
        row[0] += 2.0 * state.covariance(0, 0).sqrt() * angle.cos();
        row[1] += 2.0 * state.covariance(1, 1).sqrt() * (angle - state.rho().acos()).cos();
        place(&row)
    });
    let ink = Ink::Series(series);
    figure.marks.push(Shape::Area(vec![ellipse.collect()]).inked(ink).opacity(0.12));

    let (mut observed, mut imputed, mut rails) = (
        Vec::from_iter(sample.complete.iter().take(MOST_POINTS).map(place)),
        Vec::new(),
        Vec::new(),
    );
    for (row, pattern) in state.filled.iter().zip(&sample.patterns).take(MOST_POINTS) {
        let [x, y] = place(row);
        match [0, 1].map(|j| pattern.order[..pattern.observed].contains(&j)) {
            [true, true] => observed.push([x, y]),
            is_seen => {
                imputed.push([x, y]);
                if is_seen[0] {
                    rails.push([[x, figure.y.span.low], [x, figure.y.span.high]]);
                }
                if is_seen[1] {
                    rails.push([[figure.x.span.low, y], [figure.x.span.high, y]]);
                }
            }
        }
    }
    figure.marks.extend([
        Shape::Segments(rails).inked(Ink::Muted).size(0.75).opacity(0.25),
        Shape::Dots(observed, Glyph::Diamond).inked(Ink::Text).size(3.5),
        Shape::Dots(imputed, series.glyph()).inked(ink).size(4.5),
    ]);
    figure.add_key(0, "◆ observed");
    figure.add_legend(1, "imputed", series);
    figure
}
