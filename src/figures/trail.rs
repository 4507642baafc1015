//! What a general sampler tried: its proposal or its leapfrog path, and how that ended.

use crate::{
    engine::{guide::Trail, kernels::Ending},
    plot::{
        Point,
        axis::Span,
        between,
        figure::{Align, Glyph, Ink, Mark, Shape},
    },
};

/// The share of a step's time in which the path is traced. The chain moves in the rest.
pub const SEARCHING: f64 = 0.7;

/// The path, as far as `progress` of its step.
pub fn path(trail: &Trail, progress: f64, ink: Ink, spans: [Span; 2]) -> Vec<Mark> {
    let strides: usize = trail.legs.iter().map(|leg| leg.len().saturating_sub(1)).sum();
    let mut left = (progress / SEARCHING).min(1.0) * strides as f64;
    let mut marks = Vec::new();
    for (index, leg) in trail.legs.iter().enumerate().filter(|(_, leg)| leg.len() > 1) {
        if left <= 0.0 {
            break;
        }
        let whole = (left as usize).min(leg.len() - 1);
        let tip = leg.get(whole + 1).map(|&next| between(leg[whole], next, left.fract()));
        let line = Vec::from_iter(leg[..=whole].iter().copied().chain(tip));
        // Alternate inks tell one doubling from the next.
        let ink = if (trail.legs.len() - index) % 2 == 1 { Ink::Text } else { ink };
        marks.extend([
            Shape::Line(line.clone()).inked(Ink::Paper).size(4.0).opacity(0.7),
            Shape::Line(line).inked(ink).size(1.7),
            Shape::Dots(leg[1..=whole].to_vec(), Glyph::Circle).inked(ink).size(2.2),
        ]);
        left -= (leg.len() - 1) as f64;
    }
    let word = match trail.ending {
        Ending::Accepted => "accepted",
        Ending::Rejected => "rejected",
        Ending::UTurn => "U-turn",
        Ending::TooLong => "cut short",
        Ending::Divergent => "divergent",
    };
    if let Some(end) = end(trail).filter(|_| progress >= SEARCHING) {
        let end = [0, 1].map(|k| end[k].clamp(spans[k].at(0.02), spans[k].at(0.98)));
        let align = if spans[0].fraction(end[0]) > 0.5 { Align::End } else { Align::Start };
        let rise = if spans[1].fraction(end[1]) > 0.9 { -1.0 } else { 1.0 };
        marks.push(Shape::label(end, word, align, [0.0, -rise]).inked(Ink::Text));
        marks.extend(refusal(trail).map(|_| crosses(&[end], spans).inked(Ink::Text).size(2.0)));
    }
    marks
}

fn end(trail: &Trail) -> Option<Point> {
    trail.legs.iter().flatten().next_back().copied()
}

/// Where a proposal was turned down, if it was.
pub fn refusal(trail: &Trail) -> Option<Point> {
    end(trail).filter(|_| matches!(trail.ending, Ending::Rejected | Ending::Divergent))
}

pub fn crosses(places: &[Point], spans: [Span; 2]) -> Shape {
    let [dx, dy] = spans.map(|span| 0.016 * span.width());
    let cross = |&[x, y]: &Point| [-dy, dy].map(|dy| [[x - dx, y - dy], [x + dx, y + dy]]);
    Shape::Segments(places.iter().flat_map(cross).collect())
}
