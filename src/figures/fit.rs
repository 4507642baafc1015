//! Fitted values over the data.

use super::Drawn;
use crate::{
    engine::Fit,
    plot::{
        Point,
        axis::{Axis, Span, Ticks},
        figure::{Figure, Glyph, Ink, Shape},
    },
    report::results::Card,
    run::fit::Bands,
};

pub fn over_data(fit: &Fit, cards: &[(&Card, &Bands)]) -> Drawn {
    let ends = cards.iter().flat_map(|(_, bands)| bands.iter().flatten().copied());
    let x = Span::covering(fit.observed.iter().map(|point| point[0])).padded(if fit.is_series {
        0.01
    } else {
        0.07
    });
    let y = Span::covering(fit.observed.iter().map(|point| point[1]).chain(ends)).padded(0.08);
    let description =
        format!("{}: each sampler's posterior medians and 90 % intervals.", fit.title);
    let mut figure = Figure::new(
        Axis::new(&*fit.labels[0], x).with_ticks(Ticks::Whole),
        Axis::new(&*fit.labels[1], y),
        description,
    );

    for (index, (card, bands)) in cards.iter().enumerate() {
        // Separate intervals stand side by side.
        let shift = if fit.is_series { 0.0 } else { 0.1 * (index + 1) as f64 };
        let curve = |level: usize| {
            Vec::from_iter(
                fit.observed.iter().zip(*bands).map(|(at, band)| [at[0] + shift, band[level]]),
            )
        };
        let ([low, middle, high], ink): ([Vec<Point>; 3], _) =
            ([0, 1, 2].map(curve), Ink::Series(card.series));
        if fit.is_series {
            let outline = low.into_iter().chain(high.into_iter().rev()).collect();
            figure
                .marks
                .push(Shape::Area(vec![outline]).inked(ink).opacity(0.25 / cards.len() as f64));
            figure.marks.push(Shape::Line(middle.clone()).inked(ink).size(1.25).taking_turns());
        } else {
            figure.marks.push(
                Shape::Segments(low.into_iter().zip(high).map(Into::into).collect()).inked(ink),
            );
            figure
                .marks
                .push(Shape::Dots(middle.clone(), card.series.glyph()).inked(ink).size(3.0));
        }
        figure.add_readout(&card.name, ink, middle);
    }
    let size = if fit.is_series { 1.6 } else { 3.5 };
    figure.marks.push(Shape::Dots(fit.observed.clone(), Glyph::Circle).inked(Ink::Text).size(size));
    figure.add_readout("observed", Ink::Text, fit.observed.clone());
    figure.add_key(0, "dots: observed; colours: median and 90 % interval");
    Ok(figure)
}
