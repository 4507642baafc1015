//! The plane: contours that stay, and the chain that moves over them.

use crate::{
    engine::{PlaneText, contours::Contours, guide::Guide},
    plot::{
        Point,
        axis::{Axis, Span},
        between,
        figure::{Figure, Glyph, Ink, Mark, Series, Shape},
    },
    run::{cloud::Cloud, replay::Moves},
};

/// Iterations that stay on as arrows, and then as dots.
const ARROWS: usize = 3;
pub const DOTS: usize = 60;

/// An instant of playback: `progress` of the way through step `step` of iteration `iteration`.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Moment {
    pub iteration: usize,
    pub step: usize,
    pub progress: f64,
}

pub fn backdrop(contours: &Contours, text: &PlaneText, spans: [Span; 2]) -> Figure {
    let [x, y] = [0, 1].map(|k| Axis::new(&*text.labels[k], spans[k]));
    let description = format!(
        "Contours of the joint posterior of {} and {}, with the chain's latest moves.",
        x.label, y.label
    );
    let mut figure = Figure::new(x, y, description);
    contours.levels.iter().for_each(|rings| figure.add_contour(rings));
    figure
}

/// The chain at one moment. Moves that has yet to catch up shows its nearest move.
pub fn chain(moves: &Moves, moment: Moment, series: Series, spans: [Span; 2]) -> Vec<Mark> {
    let Some(last) = moves.moves.len().checked_sub(1) else { return Vec::new() };
    let steps = moves.steps;
    let wanted = moment.iteration * steps + moment.step;
    let number = wanted.clamp(moves.first, moves.first + last);
    let (earlier, current) =
        (&moves.moves[..number - moves.first], &moves.moves[number - moves.first]);
    let here =
        between(current.from, current.to, if number == wanted { moment.progress } else { 1.0 });
    let ink = Ink::Series(series);

    let draws = earlier.iter().rev().skip(number % steps).step_by(steps).take(DOTS);
    let dots = Shape::Dots(draws.map(|taken| taken.to).collect(), Glyph::Circle);
    let mut marks = vec![dots.inked(ink).size(1.4).opacity(0.35)];

    // The sampler's other directions stay faintly in view, so that a slider always turns a line.
    let siblings =
        (0..steps).map(|step| number / steps * steps + step).filter(|&other| other != number);
    for guide in siblings.filter_map(|other| moves.get(other)?.guide.as_ref()) {
        marks.extend(
            line_of(guide, here).map(|line| line.inked(ink).size(1.0).dashed().opacity(0.4)),
        );
    }
    if let Some(guide) = &current.guide {
        marks.extend(line_of(guide, here).map(|line| line.inked(ink).size(1.25).opacity(0.75)));
        if let Guide::Scatter(landings) = guide {
            marks.extend(curve_of(landings).map(|curve| curve.inked(ink).size(1.25).opacity(0.75)));
        }
        marks.push(match guide {
            Guide::Line(heights) => Shape::Profile(heights.clone()).inked(ink).opacity(0.28),
            Guide::Scatter(landings) => {
                Shape::Dots(landings.clone(), Glyph::Circle).inked(ink).size(2.2).opacity(0.16)
            }
            Guide::Still => {
                Shape::Dots(vec![here], Glyph::Circle).inked(ink).size(11.0).opacity(0.2)
            }
        });
    }

    let trail = ARROWS * steps;
    for (age, taken) in earlier.iter().rev().take(trail).enumerate().rev() {
        let fade = 1.0 - age as f64 / trail as f64;
        marks.push(
            Shape::Arrow(taken.from, taken.to)
                .inked(ink)
                .size(1.6)
                .opacity(0.12 + 0.63 * fade * fade),
        );
    }
    marks.push(Shape::Arrow(current.from, here).inked(ink).size(2.2));
    // A chain that has left the plane waits at its edge, paler.
    let seen = [0, 1].map(|k| here[k].clamp(spans[k].low, spans[k].high));
    let marker = |size| Shape::Dots(vec![seen], series.glyph()).inked(ink).size(size);
    marks.push(Mark { ink: Ink::Paper, ..marker(5.6) });
    marks.push(marker(4.2).opacity(if seen == here { 1.0 } else { 0.45 }));
    marks
}

/// A guide's direction, through `point`.
fn line_of(guide: &Guide, point: Point) -> Option<Shape> {
    let Guide::Line(heights) = guide else { return None };
    let (first, last) = (heights.first()?.0, heights.last()?.0);
    Some(Shape::Through(point, [0, 1].map(|k| point[k] + last[k] - first[k])))
}

/// The curve that landings trace, if the step keeps to one that only rises or only falls.
fn curve_of(landings: &[Point]) -> Option<Shape> {
    let mut curve = landings.to_vec();
    curve.sort_by(|a, b| a[0].total_cmp(&b[0]));
    let is_monotone =
        [1.0, -1.0].iter().any(|sign| curve.is_sorted_by_key(|point| sign * point[1]));
    is_monotone.then_some(Shape::Line(curve))
}

pub fn cloud(cloud: &Cloud, steps: usize, moment: Moment, series: Series) -> Vec<Mark> {
    let taken = (moment.iteration * steps + moment.step).min(cloud.positions.len() - 2);
    let pairs = cloud.positions[taken].iter().zip(&cloud.positions[taken + 1]);
    let points = pairs.map(|(&from, &to)| between(from, to, moment.progress)).collect();
    vec![Shape::Dots(points, Glyph::Circle).inked(Ink::Series(series)).size(1.5).opacity(0.6)]
}
