//! An array as one plot of intervals.

use super::{
    digest::Digest,
    rows::{interval, precisely},
};
use crate::{
    engine::analysis::Panel,
    plot::{
        Point,
        axis::{Axis, Span, Tick, Ticks},
        figure::{Figure, Glyph, Ink, Shape},
        readout::Readout,
        words::counted,
    },
    run::standing::Standing,
};

/// More than these stand upright, side by side in their own order.
const MOST_ROWS: usize = 14;
const MOST_NAMED_ROWS: usize = 40;
const LONGEST_NAME: usize = 16;

struct Interval<'a> {
    node: &'a Digest,
    centre: f64,
    ends: [f64; 2],
}

/// `None` if no element is finite.
pub fn panel(elements: &[&Digest]) -> Option<Panel> {
    let is_discrete = elements.iter().all(|node| node.is_discrete);
    let mut intervals =
        Vec::from_iter(elements.iter().filter_map(|node| Interval::of(node, is_discrete)));
    // The interval of a yes or no is mostly from 0 to 1, so a stem stands in for it.
    let is_binary = elements.iter().all(|node| node.is_binary());
    if is_binary {
        intervals.iter_mut().for_each(|interval| interval.ends = [0.0, interval.centre]);
    }
    let first = &intervals.first()?.node.quantity;
    let is_named = first.level.is_some();
    let has_rows = intervals.len() <= if is_named { MOST_NAMED_ROWS } else { MOST_ROWS };
    if is_named && has_rows && !first.id.contains(',') {
        intervals.sort_by(|a, b| b.centre.total_cmp(&a.centre));
    }
    let title = match &first.column {
        Some(column) => format!("{}, by {column}", first.variable()),
        None => first.variable().into(),
    };
    let meaning = if is_binary {
        "The probability that each is 1."
    } else if is_discrete {
        "Means and 95 % intervals."
    } else {
        "Medians and 95 % intervals."
    };
    let is_doubtful = intervals.iter().any(|interval| interval.is_unsettled());
    let doubt = if is_doubtful { " Squares mark those whose chains disagree." } else { "" };
    Some(Panel::plot(&title, figure(&intervals, has_rows)).noted(format!("{meaning}{doubt}")))
}

impl<'a> Interval<'a> {
    fn of(node: &'a Digest, is_discrete: bool) -> Option<Self> {
        let [low, median, high] = node.summary.quantiles;
        let centre = if is_discrete { node.summary.mean } else { median };
        Some(Self { node, centre: centre.ok()?, ends: [low.ok()?, high.ok()?] })
    }

    fn is_unsettled(&self) -> bool {
        self.node.standing() == Standing::Unsettled
    }

    /// What stands between its brackets.
    fn name(&self) -> String {
        let quantity = &self.node.quantity;
        let subscripts = quantity.id[quantity.variable().len()..].trim_matches(['[', ']']);
        let name = quantity.level.as_deref().unwrap_or(subscripts);
        name.chars().take(LONGEST_NAME).chain(name.chars().nth(LONGEST_NAME).map(|_| '…')).collect()
    }
}

fn figure(intervals: &[Interval], has_rows: bool) -> Figure {
    let count = intervals.len();
    let position =
        |place: usize| if has_rows { (count - place) as f64 } else { (place + 1) as f64 };
    let at = |place: usize, value: f64| -> Point {
        if has_rows { [value, position(place)] } else { [position(place), value] }
    };
    let tick =
        |(place, interval): (usize, &Interval)| Tick { at: position(place), text: interval.name() };
    let step = if has_rows { 1 } else { count.div_ceil(8) };
    let ticks = Ticks::Given(intervals.iter().enumerate().step_by(step).map(tick).collect());
    let places = Axis::new("", Span::new(0.4, count as f64 + 0.6)).with_ticks(ticks);
    let values = Axis::new(
        "",
        Span::covering(intervals.iter().flat_map(|interval| interval.ends)).padded(0.05),
    );

    let extreme = |sign: f64| {
        let found = intervals.iter().max_by(|a, b| (sign * a.centre).total_cmp(&(sign * b.centre)));
        found.map_or("", |interval| interval.node.label())
    };
    let description = format!(
        "{}, from {} at the lowest to {} at the highest.",
        counted(count, "interval"),
        extreme(-1.0),
        extreme(1.0)
    );
    let has_zero = values.span.contains(0.0);
    let mut figure = if has_rows {
        Figure::new(values, places, description)
    } else {
        Figure::new(places, values, description)
    };
    if has_zero {
        let zero = if has_rows { figure.upright(0.0) } else { figure.level(0.0) };
        figure.marks.push(zero.inked(Ink::Rule).size(1.0));
    }
    let size = if count > 60 { 1.3 } else { 2.8 };
    for (is_unsettled, ink, glyph) in
        [(false, Ink::Text, Glyph::Circle), (true, Ink::High, Glyph::Square)]
    {
        let alike = || {
            intervals
                .iter()
                .enumerate()
                .filter(|(_, interval)| interval.is_unsettled() == is_unsettled)
        };
        let bars = alike().map(|(place, interval)| interval.ends.map(|end| at(place, end)));
        let dots = alike().map(|(place, interval)| at(place, interval.centre));
        figure
            .marks
            .push(Shape::Segments(bars.collect()).inked(ink).size(size * 0.6).opacity(0.45));
        figure.marks.push(Shape::Dots(dots.collect(), glyph).inked(ink).size(size));
    }
    let note = |(place, Interval { node, centre, .. }): (usize, &Interval)| {
        (
            at(place, *centre),
            format!("{}: {}\n{}", node.label(), precisely(node, *centre), interval(node)),
        )
    };
    figure.readout = Readout::Notes(intervals.iter().enumerate().map(note).collect());
    figure
}
