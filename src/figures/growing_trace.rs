//! A card's trace, which grows with the playback over a band where the posterior lies.

use super::Drawn;
use crate::{
    experiment::view::Switches,
    math::sorted::Sorted,
    plot::{
        Point,
        axis::{Axis, Span, Ticks},
        decimate,
        figure::{Figure, Glyph, Ink, Mark, Shape},
        number::fixed,
        readout::{Curve, Readout},
    },
    report::results::{Card, Results},
};
use std::ops::Range;

/// The axis lengthens through these, and then slides along a third at a time.
const LENGTHS: [usize; 4] = [12, 36, 120, 360];
const COLUMNS: usize = 400;
/// In widths of the posterior's band.
const FURTHEST_START: f64 = 30.0;

/// The iterations in view, and whether those not yet played are drawn too.
#[derive(Clone, Debug, PartialEq)]
pub struct Window {
    iterations: Range<usize>,
    shows_future: bool,
}

impl Window {
    /// Without `has_playback` nobody could make the trace grow, so it is drawn in full.
    pub fn new(results: &Results, switches: Switches, played: usize, has_playback: bool) -> Self {
        let schedule = &results.experiment.schedule;
        let (first, end) =
            (if switches.hide_warmup { schedule.warmup } else { 0 }, schedule.iterations());
        let is_still = switches.whole_trace || switches.hide_warmup || !has_playback;
        let longest = LENGTHS[LENGTHS.len() - 1];
        let length =
            LENGTHS.into_iter().find(|&length| played < length && !is_still).unwrap_or(longest);
        let last = (played + 1).next_multiple_of(longest / 3).max(first + length);
        let iterations = match (switches.whole_trace, length < longest) {
            (true, _) => first..end,
            (_, true) => 0..length.min(end),
            _ => last.min(end).saturating_sub(length).max(first)..last.min(end),
        };
        Self { iterations, shows_future: is_still && !switches.played_only }
    }

    /// A card's first chain, from its start if that is in view.
    fn points(&self, card: &Card, quantity: &str) -> Vec<Point> {
        let chain = card
            .run
            .as_ref()
            .ok()
            .and_then(|run| run.all(quantity).first().copied())
            .unwrap_or_default();
        let Range { start, end } = self.iterations;
        let first =
            card.profile.as_ref().and_then(|profile| profile.first_value).filter(|_| start == 0);
        let seen = chain.get(start..end.min(chain.len())).unwrap_or_default();
        first
            .map(|value| [0.0, value])
            .into_iter()
            .chain(decimate::min_max(seen, start + 1, COLUMNS))
            .collect()
    }

    /// The scale that all cards share. A long window leaves out the start, and spikes so tall that
    /// they would flatten the rest.
    pub fn scale(&self, results: &Results) -> Span {
        let is_short = self.iterations.len() < LENGTHS[2];
        let points = results.cards.iter().flat_map(|card| self.points(card, &results.quantity.id));
        let values = Vec::from_iter(
            points.filter(|point| is_short || point[0] > LENGTHS[0] as f64).map(|point| point[1]),
        );
        let body = Sorted::new(&values)
            .map(|sorted| Span::covering([0.02, 0.98].map(|level| sorted.quantile(level))));
        let band = results.cards.first().and_then(|card| band(results, card));
        let reach = match is_short {
            true => band.map(|band| Span::covering(band).padded(FURTHEST_START)),
            false => body.map(|body| body.padded(1.0)),
        };
        let seen =
            values.into_iter().filter(|&value| reach.is_none_or(|span| span.contains(value)));
        Span::covering(seen.chain(band.into_iter().flatten())).padded(0.08)
    }
}

/// The middle 90 % of the posterior.
fn band(results: &Results, card: &Card) -> Option<[f64; 2]> {
    let target = results.target_of(card);
    Some([*target.get(4)?, *target.get(94)?])
}

/// What stays: the axes and the band. Its readout holds the trace, for [`line`] to draw.
pub fn backdrop(results: &Results, card: &Card, window: &Window, scale: Span) -> Drawn {
    card.run.as_ref().map_err(|_| String::new())?;
    let (label, Range { start, end }) = (&results.quantity.symbol, window.iterations.clone());
    let lag1 = card.report.as_ref().and_then(|report| report.summary.lag1.ok());
    let finding = lag1.map_or("no lag-1 autocorrelation can be measured".into(), |lag1| {
        format!("each draw has correlation {} with the one before", fixed(lag1.value, 2))
    });
    let mut figure = Figure::new(
        Axis::new("iteration", Span::new(start as f64, end as f64).padded(0.015))
            .with_ticks(Ticks::Whole),
        Axis::new(label, scale),
        format!("Trace of {label} under {}: {finding}.", card.name),
    );
    if let Some([low, high]) = band(results, card) {
        let band = Shape::rectangle([figure.x.span.low, low], [figure.x.span.high, high]);
        figure.marks.push(band.inked(Ink::Muted).opacity(0.14));
    }
    let warmup = results.experiment.schedule.warmup as f64;
    if warmup > start as f64 && warmup < end as f64 {
        figure.marks.push(figure.upright(warmup).inked(Ink::Muted).size(1.0).dashed());
        // Named in the margin, where no trace can cross it.
        figure.x.label = "dashes: warm-up ends".into();
    }
    figure.add_readout(
        &card.name,
        Ink::Series(card.series),
        window.points(card, &results.quantity.id),
    );
    Ok(figure)
}

/// The trace of a [`backdrop`], as far as it has been played.
pub fn line(figure: &Figure, window: &Window, played: usize) -> Vec<Mark> {
    let Readout::Curves(curves) = &figure.readout else { return Vec::new() };
    let Curve { ink, points, .. } = &curves[0];
    let past = &points[..points.partition_point(|point| point[0] <= played as f64)];
    let size = if window.iterations.len() < LENGTHS[2] { 1.6 } else { 1.0 };
    vec![
        Shape::Line((if window.shows_future { points } else { past }).to_vec())
            .inked(*ink)
            .size(size),
        Shape::Dots(Vec::from_iter(past.last().copied()), Glyph::Circle).inked(*ink).size(2.8),
    ]
}
