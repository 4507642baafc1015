//! The autocorrelation plot.

use super::{Drawn, Named};
use crate::{
    plot::{
        Point,
        axis::{Axis, Span, Ticks},
        figure::{Figure, Ink, Shape},
        number,
    },
    report::{quantity::Report, results::Results},
    run::profile::MOST_LAGS,
};

/// Of the cards with these indices.
pub fn autocorrelations(results: &Results, cards: &[usize]) -> Drawn {
    let cards = cards.iter().filter_map(|&index| results.cards.get(index));
    let reports =
        Vec::from_iter(cards.filter_map(|card| Some((Named::of(card), card.report.as_deref()?))));
    of_reports(&reports, &results.quantity.label).ok_or_else(|| why_empty(results))
}

pub fn of_reports(reports: &[(Named, &Report)], label: &str) -> Option<Figure> {
    let measured = reports
        .iter()
        .filter_map(|(card, report)| Some((*card, report.autocorrelations.as_deref().ok()?)));
    of_curves(&Vec::from_iter(measured), label)
}

pub fn of_curves(curves: &[(Named, &[f64])], label: &str) -> Option<Figure> {
    let measured = || curves.iter();
    measured().next()?;
    // Far enough for the slowest to fade, in jumps so that the axis is steady under a slider.
    let faded = measured()
        .map(|(_, rho)| rho.iter().position(|rho| rho.abs() < 0.04).unwrap_or(rho.len()))
        .max();
    let lags = [15, 30, 60].into_iter().find(|&lags| Some(lags) >= faded).unwrap_or(MOST_LAGS);
    let points = |rho: &[f64]| -> Vec<Point> {
        (0..=lags).zip(rho).map(|(lag, &rho)| [lag as f64, rho]).collect()
    };
    let lowest =
        measured().flat_map(|(_, rho)| points(rho)).map(|point| point[1]).fold(-0.06, f64::min);

    let firsts =
        measured().map(|(card, rho)| format!("{} {}", card.name, number::fixed(rho[1], 2)));
    let mut figure = Figure::new(
        Axis::new("lag", Span::new(0.0, lags as f64).padded(0.02)).with_ticks(Ticks::Whole),
        Axis::new(format!("correlation of {label}"), Span::new(lowest - 0.03, 1.04)),
        format!("Autocorrelation of {label} at lag 1: {}.", firsts.collect::<Vec<_>>().join(", ")),
    );
    figure.marks.push(figure.level(0.0).inked(Ink::Rule).size(1.0));
    for (card, _) in measured().filter(|(card, _)| !card.theory.is_empty()) {
        figure.marks.push(
            Shape::Line(points(card.theory)).inked(Ink::Series(card.series)).size(7.0).opacity(0.2),
        );
    }
    for (card, rho) in measured() {
        figure.add_curve(card.name, card.series, points(rho), (lags / 15).max(curves.len()));
        if !card.theory.is_empty() {
            figure.add_readout("theory", Ink::Series(card.series), points(card.theory));
        }
    }
    if measured().any(|(card, _)| !card.theory.is_empty()) {
        figure.add_key(0, "bands: theory");
    }
    Some(figure)
}

pub(super) fn why_empty(results: &Results) -> String {
    match results.reports().find_map(|(_, report)| report.autocorrelations.as_ref().err()) {
        _ if results.limit.is_some() => "Too few draws have been played since the warm-up.".into(),
        Some(reason) => format!("Nothing to plot: {reason}."),
        None => "No sampler has a finished run.".into(),
    }
}
