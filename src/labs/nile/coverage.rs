//! How often intervals cover θ in each band of U, with and without conditioning on it.

use super::model::{Nile, State};
use crate::{
    diagnostics::Measured,
    engine::{
        Knob, Model, Refusal,
        analysis::{Analysis, Findings, Inputs, Panel, Prompt, Reads},
    },
    plot::{
        Point,
        axis::{Span, Ticks},
        compose::traced,
        figure::{Figure, Ink, Series, Shape},
        number::{fixed, grouped},
    },
    random,
};

const SAMPLES: usize = 50_000;
const BANDS: usize = 10;
const DOTS: usize = 1_500;
const NODES: usize = 49;
const KINDS: [(&str, Series); 2] = [("Ignoring U", Series::ORANGE), ("Given U", Series::BLUE)];

const LEVEL: Knob = Knob::new("level", "Confidence level", 0.5, 0.99).default(0.9);

const PROMPT: Prompt = Prompt {
    headline: "Do the intervals cover θ as often as they claim?",
    invitation: "Repeated samples are sorted into bands of U, and each band is counted apart.",
};

pub static ANALYSIS: Analysis = Analysis {
    knobs: &[LEVEL],
    ..Analysis::new("coverage", "Coverage", PROMPT, Reads::Nothing, show)
};

/// The intervals are T·e^(±c). This holds c without U, and at evenly spaced values of log U.
struct Intervals {
    plain: f64,
    span: Span,
    given: Vec<Point>,
}

impl Intervals {
    fn new(model: &Nile, level: f64, samples: &[State]) -> Self {
        let reach =
            |u| model.error(u).map_or(f64::NAN, |error| error.quantile(level.midpoint(1.0)));
        let span = Span::covering(samples.iter().map(|sample| sample[1].ln()));
        Self {
            plain: reach(None),
            span,
            given: traced(span, NODES, &|log_u| reach(Some(log_u.exp()))),
        }
    }

    /// For each of [`KINDS`], whether a sample's interval covers θ.
    fn cover(&self, &[w, u]: &State) -> [bool; 2] {
        let place = self.span.fraction(u.ln()) * (NODES - 1) as f64;
        let below = (place as usize).min(NODES - 2);
        let given =
            Span::new(self.given[below][1], self.given[below + 1][1]).at(place - below as f64);
        [self.plain, given].map(|reach| w.abs() <= reach)
    }
}

fn show(inputs: &Inputs) -> Result<Findings, Refusal> {
    let (model, level) = (Nile::new(&inputs.setup())?, inputs.settings.get(&LEVEL));
    let rng = &mut random::stream(inputs.seed, "coverage", 0);
    let samples = Vec::from_iter((0..SAMPLES).map(|_| model.sample(rng)));
    let intervals = Intervals::new(&model, level, &samples);
    let mut ranked = Vec::from_iter(samples.iter().map(|sample| sample[1]).zip(0usize..));
    ranked.sort_by(|a, b| a.0.total_cmp(&b.0));
    let (mut rows, mut curves) = (Vec::new(), [Vec::new(), Vec::new()]);
    for (number, band) in (1..).zip(ranked.chunks(SAMPLES / BANDS)) {
        let mut row =
            vec![format!("{} to {}", fixed(band[0].0, 2), fixed(band[band.len() - 1].0, 2))];
        for (kind, curve) in curves.iter_mut().enumerate() {
            let value =
                band.iter().filter(|(_, index)| intervals.cover(&samples[*index])[kind]).count()
                    as f64
                    / band.len() as f64;
            row.push(
                Measured { value, error: (value * (1.0 - value) / band.len() as f64).sqrt() }
                    .to_string(),
            );
            curve.push([f64::from(number), value]);
        }
        rows.push(row);
    }
    let finding = format!(
        "Ignoring U, coverage runs from {} to {}. Given U, it stays at the level, which is dashed.",
        fixed(curves[0][0][1], 2),
        fixed(curves[0][BANDS - 1][1], 2)
    );
    let mut coverage = Figure::around(
        ["tenth of U, from the lowest", "coverage"],
        curves.iter().flatten(),
        &finding,
    );
    (coverage.x.ticks, coverage.y.span) = (Ticks::Whole, coverage.y.span.padded(0.2));
    coverage.add_level(level);
    for (row, ((name, series), curve)) in KINDS.into_iter().zip(curves).enumerate() {
        coverage.add_curve(name, series, curve, 1);
        coverage.add_legend(row, name, series);
    }
    let table = Panel::table("Coverage by band", &["U", KINDS[0].0, KINDS[1].0], rows)
        .noted(format!("From {} samples.", grouped(SAMPLES as u64)));
    Ok(vec![
        scatter(&samples, &intervals),
        Panel::plot("Coverage", coverage).noted(finding),
        directed(&model, &samples),
        table,
    ]
    .into())
}

fn scatter(samples: &[State], intervals: &Intervals) -> Panel {
    let description = "A sample’s interval covers θ if it lies between the lines: straight if U is ignored, a funnel if not.";
    let mut figure = Figure::around(["log(T/θ)", "U"], &samples[..DOTS], description);
    figure.marks.push(
        Shape::Dots(samples[..DOTS].to_vec(), Series::GREY.glyph())
            .inked(Ink::Muted)
            .size(1.3)
            .opacity(0.5),
    );
    for side in [-1.0, 1.0] {
        let funnel = intervals.given.iter().map(|[log_u, reach]| [side * reach, log_u.exp()]);
        figure.marks.push(
            figure
                .upright(side * intervals.plain)
                .inked(Ink::Series(KINDS[0].1))
                .size(2.0)
                .dashed(),
        );
        figure.marks.push(Shape::Line(funnel.collect()).inked(Ink::Series(KINDS[1].1)).size(2.0));
    }
    Panel::plot("Repeated samples", figure).noted(description)
}

fn directed(model: &Nile, samples: &[State]) -> Panel {
    let description = "±√(2Δ), with Δ = 2n(U − 1 − log U) the log likelihood gained by freeing λx·λy from 1. As n grows it nears the shaded N(0, 1).";
    let span = Span::new(-4.5, 4.0);
    let mut figure = Figure::for_densities("directed ancillary", span, description);
    figure.add_shaded(
        "N(0, 1)",
        traced(span, 121, &|z| (-z * z / 2.0).exp() / std::f64::consts::TAU.sqrt()),
    );
    figure.add_histogram(
        "samples",
        Series::BLUE,
        &Vec::from_iter(samples.iter().map(|sample| model.directed(sample[1]))),
        40,
    );
    Panel::plot("Directed likelihood ancillary", figure).noted(description)
}
