//! The three states as a graph, with an arrow as thick as its chance.

use crate::plot::{
    Point,
    axis::{Axis, Span, Ticks},
    between,
    figure::{Align, Figure, Glyph, Ink, Series, Shape},
    number::plain,
};
use std::f64::consts::TAU;

const NODES: [Point; 3] = [[0.0, 0.62], [-0.66, -0.55], [0.66, -0.55]];

pub fn figure(chances: &[[f64; 3]; 3], here: usize, series: Series) -> Figure {
    let axis = || Axis::new("", Span::new(-1.25, 1.35)).with_ticks(Ticks::Given(Vec::new()));
    let mut figure = Figure::new(axis(), axis(), format!("The chain is in state {}.", here + 1));
    let ink = Ink::Series(series);
    for (from, to) in (0..9).map(|pair| (pair / 3, pair % 3)) {
        let chance = chances[from][to];
        if chance > 0.0 {
            let (route, label) =
                if from == to { circuit(NODES[from]) } else { lane(NODES[from], NODES[to]) };
            let [shaft @ .., neck, tip] = &route[..] else { continue };
            let shapes = [Shape::Line([shaft, &[*neck]].concat()), Shape::Arrow(*neck, *tip)];
            figure.marks.extend(shapes.map(|shape| shape.inked(ink).size(1.0 + 3.0 * chance)));
            figure
                .marks
                .push(Shape::label(label, plain(chance), Align::Middle, [0.0; 2]).inked(ink));
            figure.description += &format!(" From {} to {}: {chance}.", from + 1, to + 1);
        }
    }
    figure.marks.push(Shape::Dots(NODES.into(), Glyph::Circle).inked(Ink::Rule).size(17.0));
    figure
        .marks
        .push(Shape::Dots(vec![NODES[here]], Glyph::Circle).inked(ink).size(21.0).opacity(0.45));
    let name = |(index, at): (usize, Point)| {
        Shape::label(at, (index + 1).to_string(), Align::Middle, [0.0; 2]).inked(Ink::Text)
    };
    figure.marks.extend(NODES.into_iter().enumerate().map(name));
    figure
}

/// A route that keeps to its right of the way between two nodes, and a place for its label.
fn lane(from: Point, to: Point) -> (Vec<Point>, Point) {
    let aside = |along: f64, by: f64| {
        let [x, y] = between(from, to, along);
        [x + by * (to[1] - from[1]), y - by * (to[0] - from[0])]
    };
    (vec![aside(0.22, 0.05), aside(0.78, 0.05)], aside(0.5, 0.16))
}

/// A route from a node back to itself, on its outer side.
fn circuit([x, y]: Point) -> (Vec<Point>, Point) {
    let (outwards, up) = (y.signum(), |turn: f64| -(TAU * turn).cos());
    let turns = Span::new(0.15, 0.72).spaced(16).chain([0.87]);
    let route =
        turns.map(|turn| [x + 0.17 * (TAU * turn).sin(), y + outwards * (0.27 + 0.17 * up(turn))]);
    (route.collect(), [x, y + outwards * 0.57])
}
