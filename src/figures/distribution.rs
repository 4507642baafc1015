//! The draws beside the exact posterior: as densities, and quantile against quantile.

use super::{Drawn, Named, mixing::why_empty, named_reports};
use crate::{
    diagnostics::histogram,
    math::marginal::Marginal,
    plot::{
        Point,
        axis::{Axis, Span},
        figure::{Figure, Ink, Series, Shape},
        number::fixed,
    },
    report::{quantity::Report, results::Results},
};

/// A larger share of the draws than this is not left out of a plot in silence.
const NOTABLE_TAIL: f64 = 0.005;

pub fn densities(results: &Results) -> Drawn {
    of_reports(&named_reports(results), &results.quantity.label, results.marginal())
        .ok_or_else(|| why_empty(results))
}

pub fn of_reports(
    reports: &[(Named, &Report)],
    label: &str,
    exact: Option<&Marginal>,
) -> Option<Figure> {
    let histograms =
        || reports.iter().filter_map(|(card, report)| Some((card, report.histogram.as_ref()?)));
    let exact_span = exact.map(|exact| histogram::bulk(|level| exact.quantile(level)));
    let spans: Vec<Span> =
        histograms().map(|(_, histogram)| histogram.span).chain(exact_span).collect();
    if spans.is_empty() {
        return None;
    }
    let span = Span::covering(spans.iter().flat_map(|span| [span.low, span.high]));
    let width = histogram::bin_width(span, 20.0);
    let bins: Vec<_> =
        histograms().map(|(card, histogram)| (card, histogram.densities(width))).collect();
    let truth = exact.zip(exact_span).map(|(exact, span)| {
        span.padded(0.1).spaced(161).map(|x| [x, exact.density(x)]).collect::<Vec<Point>>()
    });
    let heights = bins.iter().flat_map(|(_, bins)| bins).chain(truth.iter().flatten());
    let top = Span::covering(heights.map(|point| point[1]).chain([0.0])).high;

    let checks = reports
        .iter()
        .filter_map(|(card, report)| Some(format!(" {}: {}.", card.name, report.check?)));
    let beyond =
        Vec::from_iter([(0, "left"), (1, "right")].into_iter().filter_map(|(side, name)| {
            let shares = histograms().map(|(_, histogram)| histogram.shares_beyond(span)[side]);
            let most = shares.fold(0.0, f64::max);
            let hedge = if bins.len() > 1 { "up to " } else { "" };
            (most >= NOTABLE_TAIL)
                .then(|| format!("{hedge}{} % off to the {name}", fixed(100.0 * most, 0)))
        }));
    let tails = String::from_iter(beyond.iter().map(|tail| format!(" Not drawn: {tail}.")));
    let name_of_truth = exact.map(Marginal::name);
    let mut figure = Figure::new(
        Axis::new(label, span),
        Axis::new("density", Span::new(0.0, 1.25 * top)),
        format!("Histograms of the draws.{tails}{}", checks.collect::<String>()),
    );
    match truth.zip(name_of_truth) {
        Some((truth, name)) => {
            figure.add_shaded(name, truth);
            figure.add_key(0, &format!("shaded: {name}"));
        }
        None => figure.add_key(0, "no exact answer"),
    }
    (1..).zip(&beyond).for_each(|(row, tail)| figure.add_key(row, tail));
    for (card, bins) in bins {
        let ink = Ink::Series(card.series);
        let marked = bins
            .iter()
            .copied()
            .filter(|[x, _]| ((x / width).floor() as i64 + card.series.0 as i64) % 6 == 0);
        figure.marks.push(Shape::staircase(&bins, width).inked(ink).size(1.25).taking_turns());
        figure.marks.push(Shape::Dots(marked.collect(), card.series.glyph()).inked(ink).size(2.6));
        figure.add_readout(card.name, ink, bins);
    }
    Some(figure)
}

/// Draws with the right distribution fall on the diagonal.
pub fn quantiles(report: &Report, exact: Option<&Marginal>, label: &str, series: Series) -> Drawn {
    let exact = exact.ok_or("There is no exact posterior to compare with.")?;
    let pairs = Report::quantile_levels().zip(&report.quantiles);
    let points: Vec<Point> = pairs.map(|(level, &drawn)| [exact.quantile(level), drawn]).collect();
    let span = Span::covering(points.iter().flatten().copied()).padded(0.05);
    let finding = report.check.map(|check| format!(": {check}")).unwrap_or_default();
    let whose = if exact.long_run.is_some() { "long run’s" } else { "exact" };
    let mut figure = Figure::new(
        Axis::new(format!("{whose} quantile of {label}"), span),
        Axis::new("draws’ quantile", span),
        format!("Quantiles of the draws against the {whose} ones{finding}."),
    );
    figure
        .marks
        .push(Shape::Line(vec![[span.low; 2], [span.high; 2]]).inked(Ink::Text).size(1.0).dashed());
    figure
        .marks
        .push(Shape::Dots(points.clone(), series.glyph()).inked(Ink::Series(series)).size(1.6));
    figure.add_readout("draws", Ink::Series(series), points);
    Ok(figure)
}
