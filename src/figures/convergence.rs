//! How soon the chains forget their starts.

use super::{Drawn, Named};
use crate::{
    diagnostics::{
        convergence::{Convergence, RANK_BINS},
        rhat,
    },
    math::mean,
    plot::{
        Point,
        axis::{Axis, Span, Tick, Ticks},
        figure::{Align, Figure, Ink, Shape},
        number,
    },
    report::results::Card,
    run::{cloud, cloud::Cloud},
};

const TOO_SHORT: &str =
    "No chain is long enough for this plot, with draws that move and are finite.";

/// "Standard 1.02, ASIS 1.00", from the end of each curve.
fn last_values(curves: &[(Named, Vec<Point>)], text: fn(f64) -> String) -> Result<String, String> {
    let last = |(card, points): &(Named, Vec<Point>)| {
        Some(format!("{} {}", card.name, text(points.last()?[1])))
    };
    let values: Vec<String> = curves.iter().filter_map(last).collect();
    if values.is_empty() { Err(TOO_SHORT.into()) } else { Ok(values.join(", ")) }
}

fn span_of(curves: &[(Named, Vec<Point>)], axis: usize, also: &[f64]) -> Span {
    Span::covering(
        curves
            .iter()
            .flat_map(|(_, points)| points)
            .map(|point| point[axis])
            .chain(also.iter().copied()),
    )
}

pub fn rhat(cards: &[(Named, &Convergence)]) -> Drawn {
    let on_log_scale =
        |points: &[Point]| points.iter().map(|&[t, rhat]| [t.log10(), rhat]).collect();
    let curves: Vec<_> =
        cards.iter().map(|&(card, grown)| (card, on_log_scale(&grown.rhat))).collect();
    let mut figure = Figure::new(
        Axis::new("iterations so far, warm-up included", span_of(&curves, 0, &[1.0]).padded(0.02))
            .with_ticks(Ticks::PowersOfTen),
        Axis::new("R-hat", span_of(&curves, 1, &[1.0, 1.05]).padded(0.05)),
        format!("R-hat against iteration. At the end: {}.", last_values(&curves, rhat::text)?),
    );
    figure.marks.push(figure.level(rhat::LIMIT).inked(Ink::Muted).size(1.0).dashed());
    figure.add_key(0, &format!("dashed: {}", rhat::LIMIT));
    curves
        .into_iter()
        .for_each(|(card, points)| figure.add_curve(card.name, card.series, points, 4));
    Ok(figure)
}

pub fn ess(cards: &[(Named, &Convergence)]) -> Drawn {
    let curves: Vec<_> = cards.iter().map(|&(card, grown)| (card, grown.ess.clone())).collect();
    let [x, y] = [0, 1].map(|axis| Span::new(0.0, 1.05 * span_of(&curves, axis, &[0.0]).high));
    let mut figure = Figure::new(
        Axis::new("kept draws, all chains", x).with_ticks(Ticks::Whole),
        Axis::new("bulk ESS", y).with_ticks(Ticks::Whole),
        format!(
            "ESS against draws. At the end: {}.",
            last_values(&curves, |ess| number::significant(ess, 3))?
        ),
    );
    curves
        .into_iter()
        .for_each(|(card, points)| figure.add_curve(card.name, card.series, points, 1));
    Ok(figure)
}

/// A row of small histograms for each sampler, one for each of its first chains.
pub fn ranks(cards: &[(Named, &Convergence)]) -> Drawn {
    const MOST_CHAINS: usize = 8;
    let chains =
        cards.iter().map(|(_, grown)| grown.ranks.len()).max().filter(|&chains| chains > 0);
    let chains = chains.ok_or(TOO_SHORT)?.min(MOST_CHAINS);
    let shares =
        || cards.iter().flat_map(|(_, grown)| grown.ranks.iter().take(chains).flatten().copied());
    let (even, tallest) = (1.0 / RANK_BINS as f64, shares().fold(0.0, f64::max));
    let scale = 0.68 / tallest.max(1.3 * even);
    let chain_ticks =
        (0..chains).map(|chain| Tick { at: chain as f64 + 0.5, text: format!("{}", chain + 1) });
    let mut figure = Figure::new(
        Axis::new("chain: its ranks among all draws, low to high", Span::new(0.0, chains as f64))
            .with_ticks(Ticks::Given(chain_ticks.collect())),
        Axis::new("share of draws", Span::new(0.0, cards.len() as f64))
            .with_ticks(Ticks::Given(Vec::new())),
        format!(
            "Rank histograms, flat if the chains agree. The tallest bar is {}× the even height.",
            number::fixed(tallest / even, 1)
        ),
    );
    let mut notes = Vec::new();
    for (row, (card, grown)) in cards.iter().enumerate() {
        let (floor, ink) = ((cards.len() - 1 - row) as f64, Ink::Series(card.series));
        for (chain, shares) in grown.ranks.iter().take(chains).enumerate() {
            let edge = |bin: usize| chain as f64 + 0.05 + 0.9 * bin as f64 * even;
            let mut outline = vec![[edge(0), floor]];
            for (bin, share) in shares.iter().enumerate() {
                let top = floor + share * scale;
                outline.extend([[edge(bin), top], [edge(bin + 1), top]]);
                let note = format!(
                    "{}, chain {}\n{} % of its draws",
                    card.name,
                    chain + 1,
                    number::fixed(100.0 * share, 1)
                );
                notes.push(([edge(bin).midpoint(edge(bin + 1)), floor + 0.4], note));
            }
            outline.push([edge(RANK_BINS), floor]);
            figure.marks.push(Shape::Area(vec![outline]).inked(ink).opacity(0.55));
        }
        figure.marks.push(figure.level(floor + even * scale).inked(Ink::Text).size(0.75).dashed());
        figure.marks.push(
            Shape::label([0.0, floor + 1.0], card.name, Align::Start, [0.4, -0.7]).inked(ink),
        );
    }
    figure.readout = crate::plot::readout::Readout::Notes(notes);
    Ok(figure)
}

pub fn cloud_distances(cards: &[(&Card, &Cloud)], label: &str, is_exact: bool) -> Drawn {
    if cards.iter().all(|(_, cloud)| cloud.distances.is_empty()) {
        return Err(format!(
            "Some draws of {label} are infinite or undefined, so it has no distance."
        ));
    }
    let arrival = |(card, cloud): &(&Card, &Cloud)| {
        // It must stay in the band, though only on average: noise lifts it out one time in twenty.
        let is_home = |from: &usize| {
            mean(&cloud.distances[*from..]).max(cloud.distances[*from]) < cloud::noise_floor()
        };
        match (0..cloud.distances.len()).find(is_home) {
            _ if card.is_off_target() => format!("{} is off target", card.name),
            Some(iteration) => format!("{} after {iteration}", card.name),
            None => format!("{} not within {}", card.name, cloud::ITERATIONS),
        }
    };
    let target = if is_exact { "the exact posterior" } else { "a long run" };
    let arrivals = cards.iter().map(arrival).collect::<Vec<_>>().join(", ");
    let mut figure = Figure::new(
        Axis::new("iteration", Span::new(0.0, cloud::ITERATIONS as f64).padded(0.01))
            .with_ticks(Ticks::Whole),
        Axis::new(format!("distance in {label}"), Span::new(0.0, 1.04)),
        format!("Iterations until the cloud cannot be told from {target}: {arrivals}."),
    );
    let floor =
        Shape::rectangle([figure.x.span.low, 0.0], [figure.x.span.high, cloud::noise_floor()]);
    figure.marks.push(floor.inked(Ink::Muted).opacity(0.2));
    figure.add_key(0, "shaded: sampling noise");
    for (card, cloud) in cards {
        let points =
            (0..).zip(&cloud.distances).map(|(iteration, &gap)| [f64::from(iteration), gap]);
        figure.add_curve(&card.name, card.series, points.collect(), 1);
    }
    Ok(figure)
}
