//! The (γ, β) plane of working priors, and the density of one of them.
//!
//! The map is a grid of cells, so that β = 0 and γ = 0, where the theory changes, are lanes
//! wide enough to drag a point into.

use crate::{
    diagnostics::on_target::Verdict,
    engine::{Knob, knob::position},
    families::working_prior::{
        GAMMA,
        theory::{Regime, Scheme},
    },
    plot::{
        Point,
        axis::{Axis, Span, Tick, Ticks},
        figure::{Figure, Glyph, Ink, Mark, Series, Shape},
        number,
        readout::Readout,
    },
    run::sweep::{Estimate, Outcome},
};

/// `(name, γ, β)`.
pub const PRESETS: [(&str, f64, f64); 4] = [
    ("Haar", 0.0, 0.0),
    ("Flat", -2.0, 0.0),
    ("Proper", 10.0, 10.0),
    ("Nearly improper", 2.0, 1e-4),
];

#[derive(Clone, Debug, PartialEq)]
pub struct PriorMap {
    /// The values of γ and of β that have cells.
    stops: [Vec<f64>; 2],
    pub scheme: Scheme,
    degrees: f64,
    /// The lab's own name for β.
    pub scale: Knob,
}

impl PriorMap {
    /// The first column is γ = −`degrees`, where computing ends, unless they are infinite.
    pub fn new(scheme: Scheme, degrees: f64, scale: Knob) -> Self {
        let gammas = [-50.0, -20.0, -10.0, -5.0, -2.0, -1.0, 0.0, 1.0, 2.0, 5.0, 10.0, 20.0, 50.0];
        let edge = degrees.is_finite().then(|| (-degrees * 1e6).floor() / 1e6);
        let gammas = edge.into_iter().chain(gammas.into_iter().filter(|&gamma| gamma > -degrees));
        Self {
            stops: [gammas.collect(), vec![0.0, 1e-4, 1e-3, 0.01, 0.1, 1.0, 10.0]],
            scheme,
            degrees,
            scale,
        }
    }

    /// `[γ, β]` of every cell, row by row.
    pub fn cells(&self) -> impl Iterator<Item = Point> {
        self.stops[1].iter().flat_map(|&beta| self.stops[0].iter().map(move |&gamma| [gamma, beta]))
    }

    pub fn regime(&self, [gamma, beta]: Point) -> Regime {
        Regime::at(beta, gamma, self.scheme, self.degrees)
    }

    pub fn under(self, scheme: Scheme) -> Self {
        Self { scheme, ..self }
    }

    /// The `[γ, β]` of the cell under a point of the figure.
    pub fn cell_at(&self, point: Point) -> Point {
        [0, 1].map(|k| {
            self.stops[k][(point[k].round().max(0.0) as usize).min(self.stops[k].len() - 1)]
        })
    }

    /// Where a prior lies in the figure. One between two cells stays out of a lane that is not its own.
    fn place(&self, prior: Point) -> Point {
        [0, 1].map(|k| {
            let at = position(&self.stops[k], prior[k]);
            let lanes = [self.stops[k][0], 0.0].into_iter().filter(|&lane| prior[k] != lane);
            let lanes = lanes.map(|lane| position(&self.stops[k], lane));
            lanes.fold(at, |at, lane| {
                if at != lane && (at - lane).abs() < 0.7 {
                    lane + 0.7f64.copysign(at - lane)
                } else {
                    at
                }
            })
        })
    }

    /// `outcomes` follow [`PriorMap::cells`]. `spread` is the exact posterior's, to scale biases by.
    pub fn figure(&self, outcomes: &[Option<Outcome>], spread: f64) -> Figure {
        let [x, y] = [(0, &GAMMA), (1, &self.scale)].map(|(k, knob)| {
            let ticks = (0..)
                .zip(&self.stops[k])
                .map(|(index, &stop)| Tick { at: f64::from(index), text: short(stop) });
            let span = Span::new(-0.5, self.stops[k].len() as f64 - 0.5);
            Axis::new(&*knob.label, span).with_ticks(Ticks::Given(ticks.collect()))
        });
        let description = "The plane of working priors, by what theory says of each, shaded by the measured bias.";
        let mut figure = Figure::new(x, y, description);
        let mut notes = Vec::new();
        for (index, prior) in self.cells().enumerate() {
            let ([x, y], outcome) =
                (self.place(prior), outcomes.get(index).and_then(Option::as_ref));
            let (ink, opacity, finding) = match outcome {
                None => (Ink::Muted, 0.05, "not measured yet".into()),
                Some(Err(reason)) => (Ink::Muted, 0.25, reason.clone()),
                Some(Ok(estimate)) => shade(estimate, spread),
            };
            figure.marks.push(
                Shape::rectangle([x - 0.5, y - 0.5], [x + 0.5, y + 0.5])
                    .inked(ink)
                    .opacity(opacity),
            );
            let theory = self.regime(prior).verdict().join(", ");
            let setting =
                format!("{}, {}", self.scale.equation(prior[1]), GAMMA.equation(prior[0]));
            notes.push(([x, y], format!("{setting}\nTheory: {theory}\nMeasured: {finding}")));
        }
        figure.readout = Readout::Notes(notes);
        figure
            .marks
            .extend(self.regions().into_iter().flat_map(|(regime, spans)| outline(regime, spans)));
        figure
    }

    /// Each regime with the rectangle of cells that it covers.
    fn regions(&self) -> Vec<(Regime, [Span; 2])> {
        let mut regions: Vec<(Regime, [Span; 2])> = Vec::new();
        for prior in self.cells() {
            let (regime, [x, y]) = (self.regime(prior), self.place(prior));
            match regions.iter_mut().find(|(known, _)| *known == regime) {
                Some((_, spans)) => (spans[0].high, spans[1].high) = (x + 0.5, y + 0.5),
                None => regions.push((regime, [x, y].map(|at| Span::new(at - 0.5, at + 0.5)))),
            }
        }
        regions
    }

    pub fn handle(&self, prior: Point, series: Series) -> Vec<Mark> {
        let dot =
            |ink, size| Shape::Dots(vec![self.place(prior)], Glyph::Circle).inked(ink).size(size);
        vec![dot(Ink::Text, 8.5), dot(Ink::Paper, 7.0), dot(Ink::Series(series), 5.0)]
    }
}

fn short(stop: f64) -> String {
    if stop.abs() < 1.0 { number::plain(stop) } else { number::fixed(stop, 0) }
}

fn shade(estimate: &Estimate, spread: f64) -> (Ink, f64, String) {
    let strength = 0.14 + 0.42 * (estimate.measured.value.abs() / spread).tanh();
    let verdict = estimate.verdict.unwrap_or(Verdict::TooFewDraws);
    let (ink, opacity) = match verdict {
        Verdict::TooLarge => (Ink::High, strength),
        Verdict::TooSmall => (Ink::Low, strength),
        Verdict::OnTarget => (Ink::Paper, 0.0),
        _ => (Ink::Muted, 0.12),
    };
    (ink, opacity, format!("{}, bias {}", verdict.text(), estimate.measured))
}

/// A region's border, and as much of its theory as its shape has room for.
fn outline(regime: Regime, [x, y]: [Span; 2]) -> Vec<Mark> {
    let border =
        vec![[x.low, y.low], [x.high, y.low], [x.high, y.high], [x.low, y.high], [x.low, y.low]];
    let (centre, words) = ([x.at(0.5), y.at(0.5)], regime.verdict());
    let fitted = |text: &str, rise| Shape::FittedLabel {
        at: centre,
        text: text.into(),
        rise,
        room: x.width(),
    };
    let labels = match (x.width() > 2.5, y.width() > 1.5) {
        (true, true) => {
            (0..).zip(words).map(|(row, word)| fitted(word, 0.65 - 1.3 * f64::from(row))).collect()
        }
        (true, false) => vec![fitted(words[0], 0.0)],
        (false, true) => vec![Shape::UprightLabel(centre, words.join(", "))],
        (false, false) => vec![fitted("✓", 0.0)],
    };
    let labels = labels.into_iter().map(|label| label.inked(Ink::Text));
    labels.chain([Shape::Line(border).inked(Ink::Text).size(1.0).opacity(0.55)]).collect()
}

/// The prior density of log ψ, scaled to a peak of 1, since an improper one has no other scale.
pub fn prior_density([gamma, beta]: Point, series: Series) -> Figure {
    let is_proper = beta > 0.0 && gamma > 0.0;
    let span = match (beta > 0.0, is_proper) {
        (_, true) => {
            let (mode, sd) = (beta.ln() - gamma.ln(), (2.0 / gamma).sqrt());
            Span::covering([
                mode - (4.0 * sd).min((1.0 + 14.0 / gamma).ln()),
                mode + (4.0 * sd + 7.0 / gamma).min(60.0),
            ])
        }
        (true, false) => Span::new(beta.ln() - 5.0, beta.ln() + 7.0),
        (false, _) => Span::new(-3.0, 3.0),
    };
    let logs: Vec<Point> =
        span.spaced(161).map(|x| [x, -(gamma * x + (beta.ln() - x).exp()) / 2.0]).collect();
    let peak = logs.iter().map(|point| point[1]).fold(f64::MIN, f64::max);
    let curve: Vec<Point> = logs.into_iter().map(|[x, log]| [x, (log - peak).exp()]).collect();
    let area = if is_proper { "finite area" } else { "infinite area" };
    let mut figure = Figure::new(
        Axis::new("log ψ", span),
        Axis::new("relative density", Span::new(0.0, 1.3)),
        format!("The working prior's density of log ψ, which has {area}."),
    );
    let ink = Ink::Series(series);
    figure.marks.extend([
        Shape::under(curve.clone()).inked(ink).opacity(0.2),
        Shape::Line(curve.clone()).inked(ink),
    ]);
    figure.add_key(0, area);
    figure.add_readout("density", ink, curve);
    figure
}
