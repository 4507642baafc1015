//! A sweep, filled in as far as it has got. The knob's values are evenly spaced along x.

use crate::{
    diagnostics::{Measured, doubt::Doubt, on_target::Verdict},
    engine::knob::position,
    experiment::sweep::Score,
    plot::{
        Point,
        axis::{Axis, Span, Tick, Ticks},
        figure::{Align, Figure, Glyph, Ink, Mark, Series, Shape},
        number,
        readout::Readout,
    },
    run::sweep::{Estimate, Line, Outcome, Sweep},
};

/// `outcomes[line][value]`, with `None` for a cell still to come.
pub type Progress = [Vec<Option<Outcome>>];

pub fn series_of(sweep: &Sweep, line: &Line) -> Series {
    let is_study = sweep.lines.iter().any(|other| other.experiment != line.experiment);
    if is_study { Series(line.group + 1) } else { line.experiment.series()[line.sampler] }
}

/// Each estimate of a line with its x. A level line's one estimate stands at every x.
fn estimates<'a>(
    sweep: &Sweep,
    line: &Line,
    outcomes: &'a [Option<Outcome>],
) -> Vec<(f64, &'a Estimate)> {
    let estimate = |index: usize| {
        let outcome = outcomes.get(if line.is_level { 0 } else { index })?;
        Some((index as f64, outcome.as_ref()?.as_ref().ok()?))
    };
    (0..sweep.values.len()).filter_map(estimate).collect()
}

/// `label` is that of the quantity.
pub fn figure(sweep: &Sweep, outcomes: &Progress, label: &str) -> Figure {
    let lines = || {
        sweep
            .lines
            .iter()
            .zip(outcomes)
            .map(|(line, outcomes)| (line, estimates(sweep, line, outcomes)))
    };
    let ends =
        |measured: Measured| [-1.0, 1.0].map(|sign| measured.value + sign * measured.margin());
    let heights = lines().flat_map(|(line, estimates)| {
        let measured = estimates
            .into_iter()
            .flat_map(|(_, estimate)| ends(estimate.measured).into_iter().chain(estimate.theory));
        measured.chain(line.printed.iter().copied())
    });
    let anchor = if sweep.score == Score::Rhat { 1.0 } else { 0.0 };
    let ticks = (0..)
        .zip(&sweep.values)
        .map(|(index, &value)| Tick { at: f64::from(index), text: sweep.knob.shown(value) });
    let y_label = match sweep.score {
        Score::MissingInformation => sweep.score.name().into(),
        score => format!("{}, {label}", score.name()),
    };
    let description =
        format!("{y_label} against {}. The table gives the values.", sweep.knob.symbol());
    let x = Axis::new(&*sweep.knob.label, Span::new(-0.4, sweep.values.len() as f64 - 0.6));
    let y = Axis::new(y_label, Span::covering(heights.chain([anchor])).padded(0.1));
    let mut figure = Figure::new(x.with_ticks(Ticks::Given(ticks.collect())), y, description);
    figure.marks.push(figure.level(anchor).inked(Ink::Rule).size(1.0));

    let (mut notes, mut has_holes) = (Vec::new(), false);
    for (line, estimates) in lines() {
        let series = series_of(sweep, line);
        let ink = Ink::Series(series);
        let points: Vec<Point> =
            estimates.iter().map(|&(x, estimate)| [x, estimate.measured.value]).collect();
        let theory = estimates.iter().filter_map(|&(x, estimate)| Some([x, estimate.theory?]));
        let printed = (0..).zip(&line.printed).map(|(index, &value)| [f64::from(index), value]);
        figure.marks.push(Shape::Line(theory.collect()).inked(ink).size(7.0).opacity(0.2));
        figure
            .marks
            .push(Shape::Dots(printed.collect(), series.glyph()).inked(ink).size(3.2).opacity(0.3));
        let bars = estimates.iter().map(|&(x, estimate)| ends(estimate.measured).map(|y| [x, y]));
        if line.is_level {
            figure.marks.push(Shape::Line(points).inked(ink).size(1.25).dashed());
            figure.marks.push(Shape::Segments(bars.take(1).collect()).inked(ink));
        } else {
            figure.marks.push(Shape::Line(points.clone()).inked(ink).size(1.75).taking_turns());
            figure.marks.push(Shape::Segments(bars.collect()).inked(ink));
            figure.marks.push(Shape::Dots(points, series.glyph()).inked(ink).size(3.6));
            let doubted = estimates.iter().filter(|(_, estimate)| estimate.doubt.is_some());
            let holes = Vec::from_iter(doubted.map(|&(x, estimate)| [x, estimate.measured.value]));
            has_holes |= !holes.is_empty();
            figure.marks.push(Shape::Dots(holes, series.glyph()).inked(Ink::Paper).size(1.9));
        }
        notes.extend(
            estimates.into_iter().map(|(x, estimate)| {
                ([x, estimate.measured.value], note(sweep, line, x, estimate))
            }),
        );
    }
    let mut keys = Vec::new();
    if lines().any(|(_, estimates)| estimates.iter().any(|(_, estimate)| estimate.theory.is_some()))
    {
        keys.push(format!("bands: {}", sweep.score.theory_name()));
    } else if sweep.lines.iter().any(|line| !line.printed.is_empty()) {
        keys.push("pale: the paper’s values".into());
    }
    if has_holes {
        keys.push("hollow: not ranked".into());
    }
    for (row, key) in keys.iter().enumerate() {
        figure.add_key(row, key);
    }
    figure.readout = Readout::Notes(notes);
    figure
}

fn note(sweep: &Sweep, line: &Line, x: f64, estimate: &Estimate) -> String {
    let setting = sweep.knob.equation(sweep.values[x as usize]);
    let verdict = estimate.verdict.map(Verdict::text).or(estimate.doubt.map(Doubt::text));
    let verdict = verdict.map(|text| format!(", {text}")).unwrap_or_default();
    format!("{}, {setting}\n{}{verdict}\nClick to go there", line.label, estimate.measured)
}

/// An estimate for a table, to the digit that its error reaches.
pub fn short(measured: Measured) -> String {
    match measured.value {
        1e4.. => number::compact(measured.value),
        value => number::to_precision(value, measured.margin().min(value.abs().max(0.01)) / 2.0),
    }
}

/// Where the knob's slider is now.
pub fn marker(figure: &Figure, sweep: &Sweep, value: f64) -> Vec<Mark> {
    let x = position(&sweep.values, value);
    let (align, shift) =
        if figure.x.span.fraction(x) > 0.8 { (Align::End, -0.6) } else { (Align::Start, 0.6) };
    let foot = [x, figure.y.span.low];
    vec![
        figure.upright(x).inked(Ink::Text).size(1.0).opacity(0.6),
        Shape::Dots(vec![foot], Glyph::Triangle).inked(Ink::Text).size(4.5),
        Shape::label(foot, sweep.knob.equation(value), align, [shift, 0.9]).inked(Ink::Text),
    ]
}

/// The line and the value nearest to a click.
pub fn nearest<'a>(sweep: &'a Sweep, outcomes: &Progress, [x, y]: Point) -> (&'a Line, f64) {
    let index = (x.round().max(0.0) as usize).min(sweep.values.len() - 1);
    let gap = |(line, outcomes): &(&Line, &Vec<Option<Outcome>>)| {
        let at_index =
            estimates(sweep, line, outcomes).into_iter().find(|&(x, _)| x == index as f64);
        at_index.map_or(f64::INFINITY, |(_, estimate)| (estimate.measured.value - y).abs())
    };
    let swept = sweep.lines.iter().zip(outcomes).filter(|(line, _)| !line.is_level);
    let line =
        swept.min_by(|a, b| gap(a).total_cmp(&gap(b))).map_or(&sweep.lines[0], |(line, _)| line);
    (line, sweep.values[index])
}
