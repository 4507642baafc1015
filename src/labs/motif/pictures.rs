//! The sites along their sequences, and their sequence logo (Schneider & Stephens 1990).

use super::{
    alignment::Alignment,
    model::{MOST_RECORDED, Motif},
};
use crate::{
    data::fasta::BASES,
    plot::{
        Point,
        axis::{Axis, Span, Tick, Ticks},
        figure::{Figure, Ink, Series, Shape},
    },
};

const FOOTPRINT_WIDTH: f64 = 22.0;
const COLOURS: [Series; 4] = [Series::GREEN, Series::BLUE, Series::OCHRE, Series::ORANGE];

pub fn sites(model: &Motif, alignment: &Alignment, series: Series) -> Figure {
    let sequences = &model.sequences;
    let rows = sequences.names.len().min(MOST_RECORDED);
    let length = sequences.bases[..rows].iter().map(Vec::len).max().unwrap_or(1) as f64;
    let height = |row: usize| (rows - row) as f64;
    let numbers = (0..rows)
        .step_by(1 + rows / 10)
        .map(|row| Tick { at: height(row), text: (row + 1).to_string() });
    let starts =
        Vec::from_iter(alignment.starts[..rows].iter().map(|start| (start + 1).to_string()));
    let mut figure = Figure::new(
        Axis::new(
            if model.footprints.is_some() { "base; pale boxes are the footprints" } else { "base" },
            Span::new(0.0, length + 1.0),
        )
        .with_ticks(Ticks::Whole),
        Axis::new("sequence", Span::new(0.3, rows as f64 + 0.7))
            .with_ticks(Ticks::Given(numbers.collect())),
        format!("The sites start at {}.", starts.join(", ")),
    );
    let bar = |row: usize, start: usize, width: f64, half: f64| {
        Shape::rectangle(
            [start as f64 + 0.5, height(row) - half],
            [start as f64 + 0.5 + width, height(row) + half],
        )
    };
    for row in 0..rows {
        figure.marks.push(
            bar(row, 0, sequences.bases[row].len() as f64, 0.04).inked(Ink::Muted).opacity(0.5),
        );
        for &start in model.footprints.iter().flat_map(|all| &all[row]) {
            figure
                .marks
                .push(bar(row, start - 1, FOOTPRINT_WIDTH, 0.44).inked(Ink::Muted).opacity(0.22));
        }
        figure.marks.push(
            bar(row, alignment.starts[row], sequences.width as f64, 0.24)
                .inked(Ink::Series(series)),
        );
    }
    figure
}

/// A letter's outline in the unit square.
fn outline(base: usize) -> Vec<Vec<Point>> {
    let arc = |radius: f64, from: f64, to: f64| {
        let angles = Span::new(from.to_radians(), to.to_radians()).spaced(13);
        Vec::from_iter(angles.map(|angle| [0.5 + radius * angle.cos(), 0.5 + radius * angle.sin()]))
    };
    match BASES[base] {
        'A' => vec![
            vec![
                [0.0, 0.0],
                [0.38, 1.0],
                [0.62, 1.0],
                [1.0, 0.0],
                [0.77, 0.0],
                [0.68, 0.25],
                [0.32, 0.25],
                [0.23, 0.0],
            ],
            vec![[0.38, 0.42], [0.62, 0.42], [0.5, 0.76]],
        ],
        'C' => vec![[arc(0.5, 40.0, 320.0), arc(0.3, 320.0, 40.0)].concat()],
        'G' => vec![
            [arc(0.5, 40.0, 360.0), vec![[0.55, 0.5], [0.55, 0.35]], arc(0.3, 330.0, 40.0)]
                .concat(),
        ],
        _ => vec![vec![
            [0.38, 0.0],
            [0.38, 0.82],
            [0.0, 0.82],
            [0.0, 1.0],
            [1.0, 1.0],
            [1.0, 0.82],
            [0.62, 0.82],
            [0.62, 0.0],
        ]],
    }
}

pub fn logo(Alignment { starts, counts }: &Alignment) -> Figure {
    let x = Axis::new("place in the site", Span::new(0.4, counts.len() as f64 + 0.6))
        .with_ticks(Ticks::Whole);
    let mut figure =
        Figure::new(x, Axis::new("bits", Span::new(0.0, 2.0)), "The commonest bases spell ");
    for (place, column) in (1..).zip(counts) {
        let shares = column.map(|count| (count - 1.0) / starts.len() as f64);
        let bits = 2.0 + shares.iter().map(|share| share * share.max(1e-9).log2()).sum::<f64>();
        let is_below = |other: usize, base: usize| (shares[other], other) < (shares[base], base);
        for base in 0..4 {
            let floor: f64 =
                (0..4).filter(|&other| is_below(other, base)).map(|other| shares[other]).sum();
            let fitted = |[x, y]: Point| {
                [f64::from(place) + 0.92 * (x - 0.5), bits * (floor + y * shares[base])]
            };
            let rings =
                outline(base).into_iter().map(|ring| ring.into_iter().map(fitted).collect());
            figure.marks.push(Shape::Area(rings.collect()).inked(Ink::Series(COLOURS[base])));
            if (0..4).all(|other| !is_below(base, other)) {
                figure.description.push(BASES[base]);
            }
        }
    }
    figure
}
