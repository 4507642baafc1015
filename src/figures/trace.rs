//! Traces, one lane above another.

use super::Drawn;
use crate::{
    math::sorted::Sorted,
    plot::{
        Point,
        axis::{Axis, Span, Tick, Ticks},
        decimate,
        figure::{Align, Figure, Ink, Shape},
    },
};
use std::ops::Range;

const COLUMNS: usize = 600;
/// The part of its height that a lane's trace fills; its name goes above.
const FILL: Span = Span::new(0.04, 0.74);

pub struct Lane<'a> {
    pub name: String,
    pub ink: Ink,
    pub values: &'a [f64],
}

pub fn of_lanes(
    lanes: &[Lane],
    label: &str,
    window: Range<usize>,
    warmup: usize,
    share_scale: bool,
) -> Drawn {
    if lanes.is_empty() {
        return Err("No sampler has run.".into());
    }
    let thinned = |lane: &Lane| {
        let seen = lane.values.get(window.start..window.end.min(lane.values.len()));
        decimate::min_max(seen.unwrap_or_default(), window.start + 1, COLUMNS)
    };
    let traces: Vec<_> = lanes.iter().map(thinned).collect();
    let shared = scale_for(&traces);

    let x = Axis::new("iteration", Span::new(window.start as f64, window.end as f64));
    let y = Axis::new(label, Span::new(0.0, lanes.len() as f64));
    let names: Vec<&str> = lanes.iter().map(|lane| lane.name.as_str()).collect();
    let description = format!("Trace of the first chain: {}.", names.join(", "));
    let mut figure = Figure::new(x.with_ticks(Ticks::Whole), y, description);
    if warmup > window.start {
        let end = warmup as f64;
        figure.marks.push(figure.strip(0.0, end).inked(Ink::Muted).opacity(0.09));
        // In the top lane, above its trace and clear of its name.
        if figure.x.span.fraction(end) > 0.6 {
            let corner = [end.min(figure.x.span.high), figure.y.span.high];
            figure
                .marks
                .push(Shape::label(corner, "warm-up", Align::End, [-0.4, -0.6]).inked(Ink::Muted));
        }
    }
    let mut ticks = Vec::new();
    for (index, (lane, trace)) in lanes.iter().zip(traces).enumerate() {
        let span = if share_scale { shared } else { scale_for(std::slice::from_ref(&trace)) };
        let floor = (lanes.len() - 1 - index) as f64;
        let height = |value| floor + FILL.at(span.fraction(value).clamp(-0.05, 1.3));
        ticks.extend(two_ticks(span).into_iter().map(|tick| Tick { at: height(tick.at), ..tick }));
        let line = trace.iter().map(|&[x, value]| [x, height(value)]).collect();
        let corner = [figure.x.span.low, floor + 1.0];
        figure.marks.extend([
            figure.level(floor).inked(Ink::Rule).size(0.75),
            Shape::Line(line).inked(lane.ink).size(1.0),
            Shape::label(corner, &lane.name, Align::Start, [0.6, -0.6]).inked(lane.ink),
        ]);
        figure.add_readout(&lane.name, lane.ink, trace);
    }
    figure.y.ticks = Ticks::Given(ticks);
    Ok(figure)
}

/// Holds every value and every start, short of spikes so tall that they would flatten the rest.
/// Those run to the edge of their lane.
fn scale_for(traces: &[Vec<Point>]) -> Span {
    let values = Vec::from_iter(traces.iter().flatten().map(|point| point[1]));
    let body = Sorted::new(&values)
        .map(|sorted| Span::covering([0.02, 0.98].map(|level| sorted.quantile(level))));
    let is_in_reach = |value: &f64| body.is_none_or(|body| body.padded(1.0).contains(*value));
    let starts = traces
        .iter()
        .filter_map(|trace| trace.first())
        .filter(|point| point[0] == 1.0)
        .map(|point| point[1]);
    Span::covering(values.iter().copied().filter(is_in_reach).chain(starts))
}

/// The lowest and highest round values in a span.
fn two_ticks(span: Span) -> Vec<Tick> {
    let ticks = Axis::new("", span).ticks(4.0);
    ticks.first().into_iter().chain(ticks.last()).cloned().collect()
}
