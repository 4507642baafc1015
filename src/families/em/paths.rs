//! The E and M steps one at a time: over the contours, and as the values that they impute.

use super::{Ascent, Climb};
use crate::{
    engine::{
        analysis::{Caption, Drag, Panel},
        likelihood::{Detour, Surface},
    },
    math::sorted::Sorted,
    plot::{
        Point,
        axis::{Axis, Span, Ticks},
        compose::traced,
        contour::Grid,
        figure::{Align, Figure, Glyph, Ink, Mark, Shape},
        number::{fixed, significant},
    },
};

const MOST_STEPPED: usize = 20;
const MOST_DETOURS: usize = 3;
const MOST_DRAWN: usize = 400;
/// The share of the plot's area inside each contour.
const AREAS: [f64; 9] = [0.8, 0.6, 0.42, 0.27, 0.16, 0.08, 0.035, 0.012, 0.003];

#[derive(Clone, Copy)]
pub enum Frame {
    Start,
    /// With the number of iterations done before it.
    E(usize),
    M(usize),
    End,
}

pub fn frames(ascent: &Ascent) -> Vec<Frame> {
    let longest = ascent.climbs.iter().map(Climb::len).max().unwrap_or(0);
    let steps = (0..longest.min(MOST_STEPPED)).flat_map(|done| [Frame::E(done), Frame::M(done)]);
    [Frame::Start].into_iter().chain(steps).chain([Frame::End]).collect()
}

impl Frame {
    fn done(self) -> usize {
        match self {
            Self::Start => 0,
            Self::E(done) | Self::M(done) => done,
            Self::End => usize::MAX,
        }
    }

    pub fn caption(self, ascent: &Ascent) -> Caption {
        let each = |text: &dyn Fn(&Climb) -> String| {
            Vec::from_iter(
                ascent.climbs.iter().map(|climb| format!("{} {}", climb.method.name, text(climb))),
            )
            .join(", ")
        };
        let heights = |index| each(&|climb| fixed(ascent.likelihood.height(climb.at(index)), 3));
        let text = match self {
            Self::Start => format!("The start. Log likelihood: {}.", heights(0)),
            Self::E(done) => {
                let imputed = |climb: &Climb| ascent.likelihood.expectations(climb.at(done));
                let (label, values) = imputed(&ascent.climbs[0]);
                let single = (values.len() == 1).then(|| {
                    format!(
                        " {label} at the present θ: {}.",
                        each(&|climb| significant(imputed(climb).1[0], 5))
                    )
                });
                format!("Iteration {}, E step.{}", done + 1, single.unwrap_or_default())
            }
            Self::M(done) => {
                format!("Iteration {}, M step. Log likelihood: {}.", done + 1, heights(done + 1))
            }
            Self::End => "The whole paths. Press Next to take the steps one at a time.".into(),
        };
        let methods = ascent.climbs.iter().map(|climb| climb.method).enumerate();
        let steps = methods.filter_map(|(index, method)| match self {
            Self::E(_) => Some((method.name.into(), method.series, 2 * index)),
            Self::M(_) => Some((method.name.into(), method.series, 2 * index + 1)),
            _ => None,
        });
        Caption { text, steps: steps.collect() }
    }
}

/// The places that an iteration's E step, and then its M step, pass on their way.
fn detours(ascent: &Ascent, surface: &Surface, climb: &Climb, done: usize) -> [Vec<Point>; 2] {
    match ascent.likelihood.update(climb.method.id, climb.setting, climb.at(done)).detour {
        Detour::None => [Vec::new(), Vec::new()],
        Detour::Through(theta) => [Vec::new(), vec![(surface.locate)(&theta)]],
        Detour::Along(places) => places,
    }
}

fn arrows(route: &[Point], ink: Ink) -> Vec<Mark> {
    route.windows(2).map(|leg| Shape::Arrow(leg[0], leg[1]).inked(ink).size(2.0)).collect()
}

fn marks(ascent: &Ascent, surface: &Surface, climb: &Climb, frame: Frame) -> Vec<Mark> {
    let (series, done) = (climb.method.series, frame.done().min(climb.len()));
    let (ink, place) = (Ink::Series(series), |index: usize| (surface.locate)(climb.at(index)));
    // Every early iterate, and ever fewer of the later ones.
    let indices = std::iter::successors(Some(0), |index| Some(index + 1 + index / 40));
    let behind = Vec::from_iter(indices.take_while(|&index| index < done).chain([done]).map(place));
    // A method that is done in a step or two is all detour, so the whole paths show that too.
    let mut marks = if matches!(frame, Frame::End) && climb.len() <= MOST_DETOURS {
        let step =
            |done| [vec![place(done)], detours(ascent, surface, climb, done).concat()].concat();
        Vec::from_iter(arrows(&Vec::from_iter((0..done).flat_map(step).chain([place(done)])), ink))
    } else {
        vec![Shape::Line(behind.clone()).inked(ink)]
    };
    marks.push(Shape::Dots(behind, series.glyph()).inked(ink).size(2.4));
    let mut route = vec![place(done)];
    if done < climb.len() && !matches!(frame, Frame::Start) {
        let [expecting, maximising] = detours(ascent, surface, climb, done);
        route.extend(expecting);
        if matches!(frame, Frame::M(_)) {
            route.extend(maximising.into_iter().chain([place(done + 1)]));
        }
    }
    marks.extend(arrows(&route, ink));
    marks.push(Shape::Dots(route.split_off(route.len() - 1), series.glyph()).inked(ink).size(4.5));
    marks
}

pub fn over_contours(ascent: &Ascent, frames: &[Frame]) -> Panel {
    let surface = ascent.likelihood.surface(&ascent.top);
    let height = |point| ascent.likelihood.height(&(surface.place)(point));
    let start = (surface.locate)(ascent.climbs[0].at(0));
    let holding = |span: Span, value: f64| match span.contains(value) {
        true => span,
        false => Span::covering([span.low, span.high, value]).padded(0.04),
    };
    let across = holding(surface.spans.0, start[0]);
    let profile = traced(across, 161, &|x| height([x, 0.0]));
    let up = surface
        .spans
        .1
        .unwrap_or_else(|| Span::covering(profile.iter().map(|point| point[1])).padded(0.08));
    let up = holding(up, start[1]);
    let description = "Each method’s path up the likelihood, from one start.";
    let mut figure = Figure::new(
        Axis::new(surface.labels[0], across),
        Axis::new(surface.labels[1], up),
        description,
    );
    if surface.spans.1.is_some() {
        let grid = Grid::from_fn([across, up], 71, |point| height(point).max(-1e300));
        let heights = Sorted::new(&grid.values);
        for level in
            heights.iter().flat_map(|heights| AREAS.map(|area| heights.quantile(1.0 - area)))
        {
            figure.add_contour(&grid.rings(level));
        }
    } else {
        let finite = profile.into_iter().filter(|point| point[1].is_finite());
        figure.marks.push(Shape::Line(finite.collect()).inked(Ink::Muted).opacity(0.6));
    }
    figure.marks.push(Shape::Dots(vec![start], Glyph::Star).inked(Ink::Text).size(6.0));
    figure.marks.push(Shape::label(start, "start", Align::Middle, [0.0, 1.2]).inked(Ink::Text));
    let frame = |&frame: &Frame| {
        ascent.climbs.iter().flat_map(|climb| marks(ascent, &surface, climb, frame)).collect()
    };
    Panel::animated("Paths", figure, frames.iter().map(frame).collect())
        .dragging(Drag::Start)
        .noted(format!("Drag to move the start. {}", surface.note))
}

pub fn expectations(ascent: &Ascent, frames: &[Frame]) -> Option<Panel> {
    let (label, values) = ascent.likelihood.expectations(&ascent.top);
    let points = |climb: &Climb, frame: Frame| {
        let values = ascent.likelihood.expectations(climb.at(frame.done())).1;
        Vec::from_iter(
            (1..).zip(values).take(MOST_DRAWN).map(|(index, value)| [f64::from(index), value]),
        )
    };
    if values.len() < 2 {
        return None;
    }
    let all = Vec::from_iter(
        frames
            .iter()
            .map(|&frame| Vec::from_iter(ascent.climbs.iter().map(|climb| points(climb, frame)))),
    );
    let description = "What each method’s E step imputes, at its present θ.";
    let mut figure =
        Figure::around(["observation", label], all.iter().flatten().flatten(), description);
    figure.x.ticks = Ticks::Whole;
    let dots = |(points, climb): (Vec<Point>, &Climb)| {
        Shape::Dots(points, climb.method.series.glyph())
            .inked(Ink::Series(climb.method.series))
            .size(2.4)
    };
    let frames =
        all.into_iter().map(|frame| frame.into_iter().zip(&ascent.climbs).map(dots).collect());
    Some(Panel::animated("The E step", figure, frames.collect()).noted(description))
}
