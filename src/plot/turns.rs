//! Keeps one line from hiding another. The x axis is cut into strips, and each line is drawn
//! once more in its share of them. Lines that lie apart look no different.

use super::{
    Point,
    axis::Span,
    between,
    figure::{Mark, Shape},
};

/// The marks to lay over those lines that take turns. Strips are `width` wide, across `span`.
pub fn of_lines(marks: &[Mark], width: f64, span: Span) -> Vec<Mark> {
    let lines = Vec::from_iter(marks.iter().filter_map(|mark| match &mark.shape {
        Shape::Line(points) if mark.takes_turns => Some((mark, points)),
        _ => None,
    }));
    let count = (span.width() / width).ceil() as usize;
    let turn = |(place, &(mark, points)): (usize, &(&Mark, &Vec<Point>))| {
        let strips = (place..count).step_by(lines.len()).map(|strip| {
            let left = span.low + strip as f64 * width;
            Span::new(left, left + width)
        });
        let pieces = strips.flat_map(|strip| {
            points.windows(2).filter_map(move |pair| within(pair[0], pair[1], strip))
        });
        Mark { shape: Shape::Segments(pieces.collect()), ..*mark }
    };
    // The last is on top already.
    lines.iter().enumerate().take(lines.len().saturating_sub(1)).map(turn).collect()
}

/// The part of a segment from left to right that lies in a strip.
fn within(from: Point, to: Point, strip: Span) -> Option<[Point; 2]> {
    let [left, right] = [from[0].max(strip.low), to[0].min(strip.high)];
    if from[0] == to[0] {
        return (left == right).then_some([from, to]);
    }
    let at = |x| between(from, to, Span::new(from[0], to[0]).fraction(x));
    (left < right).then(|| [at(left), at(right)])
}

#[test]
fn each_of_three_lines_that_coincide_is_on_top_for_a_third_of_the_way() {
    use super::figure::{Ink, Series};
    let line = |series| {
        Shape::Line(vec![[0.0, 0.0], [6.0, 3.0]]).inked(Ink::Series(series)).taking_turns()
    };
    let lines = [Series::BLUE, Series::ORANGE, Series::GREEN].map(line);
    let shapes = Vec::from_iter(
        of_lines(&lines, 1.0, Span::new(0.0, 6.0)).into_iter().map(|mark| mark.shape),
    );
    let strips = |lefts: [f64; 2]| {
        Shape::Segments(lefts.map(|x| [[x, x / 2.0], [x + 1.0, (x + 1.0) / 2.0]]).into())
    };
    assert_eq!(shapes, [strips([0.0, 3.0]), strips([1.0, 4.0])]);
}
