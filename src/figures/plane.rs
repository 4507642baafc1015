//! The plane: contours that stay, and the chain that moves over them.

use super::trail;
use crate::{
    engine::{
        PlaneText,
        contours::Contours,
        guide::{Guide, Trail},
    },
    plot::{
        Point,
        axis::{Axis, Span},
        between,
        figure::{Align, Figure, Glyph, Ink, Mark, Series, Shape},
        number::grouped,
    },
    run::{
        cloud::Cloud,
        replay::{Move, Moves},
    },
};

/// Iterations that stay on as arrows, and then as dots.
const ARROWS: usize = 3;
/// Moves whose rejected proposals stay on.
const REFUSALS: usize = 12;
pub const DOTS: usize = 60;

/// An instant of playback: `progress` of the way through step `step` of iteration `iteration`.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Moment {
    pub iteration: usize,
    pub step: usize,
    pub progress: f64,
}

/// `finding` ends the description.
pub fn backdrop(contours: &Contours, text: &PlaneText, spans: [Span; 2], finding: &str) -> Figure {
    let [x, y] = [0, 1].map(|k| Axis::new(&*text.labels[k], spans[k]));
    let description = format!("Plane of {} and {}. {finding}", x.label, y.label);
    let mut figure = Figure::new(x, y, description);
    contours.levels.iter().for_each(|rings| figure.add_contour(rings));
    figure
}

/// A crowd on its way from one place to the next. With `has_trails`, each dot shows where it came from.
pub fn crowd(
    from: &[Point],
    to: &[Point],
    progress: f64,
    series: Series,
    has_trails: bool,
) -> Vec<Mark> {
    let ink = Ink::Series(series);
    let here = Vec::from_iter(from.iter().zip(to).map(|(&from, &to)| between(from, to, progress)));
    let trail = |(&from, &here): (&Point, &Point)| [between(from, here, 0.6), here];
    let trails = has_trails.then(|| {
        Shape::Segments(from.iter().zip(&here).map(trail).collect())
            .inked(ink)
            .size(0.8)
            .opacity(0.2)
    });
    let size = if here.len() > 500 { 1.4 } else { 1.9 };
    trails
        .into_iter()
        .chain([Shape::Dots(here, Glyph::Circle).inked(ink).size(size).opacity(0.55)])
        .collect()
}

/// The lead chain at one moment, with its footprints if it has no crowd. Moves that have yet to catch
/// up show their nearest.
pub fn lead(
    moves: &Moves,
    moment: Moment,
    series: Series,
    spans: [Span; 2],
    has_footprints: bool,
) -> Vec<Mark> {
    let Some(last) = moves.moves.len().checked_sub(1) else { return Vec::new() };
    let (steps, ink) = (moves.steps, Ink::Series(series));
    let wanted = moment.iteration * steps + moment.step;
    let number = wanted.clamp(moves.first, moves.first + last);
    let (earlier, current) =
        (&moves.moves[..number - moves.first], &moves.moves[number - moves.first]);
    let progress = if number == wanted { moment.progress } else { 1.0 };
    let searched = trail_of(current);
    let waiting = if searched.is_some() { trail::SEARCHING } else { 0.0 };
    let here = between(current.from, current.to, ((progress - waiting) / (1.0 - waiting)).max(0.0));

    let mut marks = Vec::new();
    if has_footprints {
        let draws = earlier.iter().rev().skip(number % steps).step_by(steps).take(DOTS);
        let dots = Shape::Dots(draws.map(|taken| taken.to).collect(), Glyph::Circle);
        marks.push(dots.inked(ink).size(1.9).opacity(0.55));
    }
    // All the sampler's directions stay in view, so that a slider always turns a line.
    let lines = (0..steps).filter_map(|step| {
        let (own, latest) = (moves.get(number / steps * steps + step), &moves.moves[step..]);
        let mut guides = own
            .into_iter()
            .chain(latest.iter().step_by(steps))
            .filter_map(|taken| taken.guide.as_ref());
        let line = line_of(guides.next()?, here)?.inked(ink);
        Some(if step == number % steps {
            line.size(1.6)
        } else {
            line.size(1.1).dashed().opacity(0.5)
        })
    });
    marks.extend(lines);
    marks.extend(current.guide.iter().flat_map(|guide| landings(guide, here, ink)));

    if let Some(searched) = searched {
        let refused = Vec::from_iter(
            earlier.iter().rev().take(REFUSALS).filter_map(|step| trail::refusal(trail_of(step)?)),
        );
        marks.push(trail::crosses(&refused, spans).inked(Ink::Text).size(1.2).opacity(0.45));

        marks.extend(trail::path(searched, progress, ink, spans));
    }

    // At speed only the last move has its trail.
    let divergences = searched.or_else(|| moves.moves.iter().rev().find_map(trail_of));
    marks.extend(
        divergences.map(|diverged| {
            trail::crosses(&diverged.divergences, spans).inked(Ink::High).size(2.2)
        }),
    );

    let trail = ARROWS * steps;
    for (age, taken) in earlier.iter().rev().take(trail).enumerate().rev() {
        let fade = 1.0 - age as f64 / trail as f64;
        marks.push(
            Shape::Arrow(taken.from, taken.to)
                .inked(Ink::Text)
                .size(1.4)
                .opacity(0.2 + 0.7 * fade * fade),
        );
    }
    marks.push(Shape::Arrow(current.from, here).inked(Ink::Text).size(1.9));
    if moves.first == 0 && moment.iteration <= ARROWS {
        marks.extend(start_mark(moves.moves[0].from, spans));
    }
    // A chain that has left the plane waits at its edge, paler.
    let seen = [0, 1].map(|k| here[k].clamp(spans[k].low, spans[k].high));
    let marker = |ink, size| Shape::Dots(vec![seen], series.glyph()).inked(ink).size(size);
    marks.extend([
        marker(Ink::Paper, 5.8),
        marker(Ink::Text, 4.2).opacity(if seen == here { 1.0 } else { 0.45 }),
    ]);
    marks
}

fn trail_of(taken: &Move) -> Option<&Trail> {
    if let Guide::Trail(trail) = taken.guide.as_ref()? { Some(trail) } else { None }
}

/// Once all have arrived the crowds look alike, so each keeps its time, if it has one.
pub fn stamp(count: Option<usize>, series: Series, [x, y]: [Span; 2]) -> Mark {
    let text =
        count.map_or("arrived".into(), |count| format!("arrived in {}", grouped(count as u64)));
    Shape::label([x.at(0.98), y.at(0.06)], text, Align::End, [0.0; 2]).inked(Ink::Series(series))
}

fn start_mark(at: Point, spans: [Span; 2]) -> [Mark; 3] {
    let ring = |ink, size| Shape::Dots(vec![at], Glyph::Circle).inked(ink).size(size);
    let align = if spans[0].fraction(at[0]) > 0.5 { Align::End } else { Align::Start };
    let rise = if spans[1].fraction(at[1]) > 0.93 { -1.0 } else { 1.0 };
    [
        ring(Ink::Text, 4.2),
        ring(Ink::Paper, 2.8),
        Shape::label(at, "start", align, [0.0, rise]).inked(Ink::Muted),
    ]
}

/// Where a step may land: its density on its line, or else some of its landings.
fn landings(guide: &Guide, here: Point, ink: Ink) -> Vec<Mark> {
    match guide {
        Guide::Line(heights) => vec![Shape::Profile(heights.clone()).inked(ink).opacity(0.3)],
        Guide::Scatter(landings) => match curve_of(landings) {
            Some(curve) => vec![curve.inked(ink).size(1.6)],
            None => vec![
                Shape::Dots(landings.clone(), Glyph::Circle)
                    .inked(Ink::Text)
                    .size(0.9)
                    .opacity(0.25),
            ],
        },
        Guide::Trail(_) => Vec::new(),
        Guide::Still => {
            vec![Shape::Dots(vec![here], Glyph::Circle).inked(ink).size(11.0).opacity(0.2)]
        }
    }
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
    crowd(&cloud.positions[taken], &cloud.positions[taken + 1], moment.progress, series, false)
}
