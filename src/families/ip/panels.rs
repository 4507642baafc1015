//! What every lab shows of an IP run: the mixtures, the monitor and the pooled estimate.

use super::{Iteration, pooled, pooled_draws, steadiness};
use crate::{
    engine::{
        Refusal,
        analysis::{Caption, Findings, Inputs, Panel},
    },
    math::{marginal::Marginal, sorted::Sorted},
    plot::{
        Point,
        axis::{Span, Ticks},
        compose::traced,
        figure::{Figure, Ink, Series, Shape},
        number::{grouped, to_precision},
    },
};

const NODES: usize = 301;
const QUARTILES: [f64; 3] = [0.25, 0.5, 0.75];
/// Components drawn in all frames together, and in one.
const MOST_DRAWN: [usize; 2] = [800, 12];

type Density = Box<dyn Fn(f64) -> f64>;

/// The quantity whose posterior is estimated.
pub struct Subject<'a> {
    pub label: &'a str,
    pub range: Span,
    pub density: &'a dyn Fn([f64; 2]) -> Density,
    pub exact: Option<Marginal>,
}

impl Subject<'_> {
    /// Equal components are evaluated once.
    fn mixture(&self, mut components: Vec<[f64; 2]>, span: Span) -> Vec<Point> {
        components.sort_by(|a, b| a[0].total_cmp(&b[0]).then(a[1].total_cmp(&b[1])));
        let mut curve = traced(span, NODES, &|_| 0.0);
        for equal in components.chunk_by(|a, b| a == b) {
            let (density, share) =
                ((self.density)(equal[0]), equal.len() as f64 / components.len() as f64);
            curve.iter_mut().for_each(|[x, height]| *height += share * density(*x));
        }
        curve
    }

    fn axes(&self, span: Span, estimate: &[Point], description: &str) -> Figure {
        let mut figure = Figure::for_densities(self.label, span, description);
        figure.make_room(estimate);
        if let Some(exact) = &self.exact {
            figure.add_truth(traced(span, NODES, &|x| exact.density(x)));
        }
        figure
    }
}

/// `own` is given the pooled estimate and its figure, and returns the panels that end the findings.
pub fn display(
    inputs: &Inputs,
    iterations: &[Iteration],
    subject: &Subject,
    own: &dyn Fn(&[Point], Panel) -> Vec<Panel>,
) -> Result<Findings, Refusal> {
    let draws = Sorted::new(&pooled_draws(inputs, iterations, 0));
    let draws = draws.ok_or_else(|| Refusal::of_data("The imputations diverged."))?;
    let body = Span::covering([0.0005, 0.9995].map(|level| draws.quantile(level))).padded(0.2);
    let span = Span::new(body.low.max(subject.range.low), body.high.min(subject.range.high));
    let last = pooled(inputs, iterations);
    let estimate = subject
        .mixture(last.iter().flat_map(|iteration| &iteration.components).copied().collect(), span);

    let quartiles = |of: &dyn Fn(f64) -> f64| {
        QUARTILES.map(|level| to_precision(of(level), span.width() / 500.0)).join(", ")
    };
    let exact = subject.exact.as_ref().map(|exact| quartiles(&|level| exact.quantile(level)));
    let used = match (last.len(), iterations.len()) {
        (1, end) => format!("Iteration {end} alone"),
        (count, end) => format!("Iterations {} to {end} pooled", end - count + 1),
    };
    let finding = format!(
        "{used}. Quartiles: {}{}.",
        quartiles(&|level| draws.quantile(level)),
        exact.map(|exact| format!("; exact, shaded: {exact}")).unwrap_or_default(),
    );
    let mut figure = subject.axes(span, &estimate, &finding);
    figure.add_curve("estimate", Series::BLUE, estimate.clone(), 30);
    let pooled = Panel::plot("Pooled estimate", figure).noted(finding);

    let caption = |(index, iteration): (usize, &Iteration)| Caption {
        text: format!(
            "Iteration {} of {}: m = {}.",
            index + 1,
            iterations.len(),
            grouped(iteration.components.len() as u64)
        ),
        ..Caption::default()
    };
    Ok(Findings {
        panels: [
            vec![mixtures(iterations, subject, span, &estimate), monitor(iterations, subject)],
            own(&estimate, pooled),
            vec![steadiness::table(iterations)],
        ]
        .concat(),
        captions: iterations.iter().enumerate().map(caption).collect(),
        first_frame: iterations.len() - 1,
    })
}

fn mixtures(iterations: &[Iteration], subject: &Subject, span: Span, estimate: &[Point]) -> Panel {
    let drawn = (MOST_DRAWN[0] / iterations.len()).clamp(1, MOST_DRAWN[1]);
    let mut figure =
        subject.axes(span, estimate, "One iteration’s mixture, with some of its components.");
    let frame = |iteration: &Iteration| {
        let ink = Ink::Series(Series::BLUE);
        let thin = |&part: &[f64; 2]| {
            Shape::Line(subject.mixture(vec![part], span)).inked(ink).size(0.75).opacity(0.45)
        };
        let whole =
            Shape::Line(subject.mixture(iteration.components.clone(), span)).inked(ink).size(2.5);
        iteration.components.iter().take(drawn).map(thin).chain([whole]).collect()
    };
    figure.y.span.high *= 1.5;
    Panel::animated("The mixture gᵢ", figure, iterations.iter().map(frame).collect())
        .noted("Each thin curve is the posterior given one imputation. The thick one is the mean of all m.")
}

fn monitor(iterations: &[Iteration], subject: &Subject) -> Panel {
    let sorted = |iteration: &Iteration| {
        Sorted::new(&Vec::from_iter(iteration.draws.iter().map(|draw| draw[0])))
    };
    let sorted = Vec::from_iter(iterations.iter().filter_map(sorted));
    let curves = QUARTILES.map(|level| {
        Vec::from_iter((1..).zip(&sorted).map(|(i, draws)| [f64::from(i), draws.quantile(level)]))
    });
    let description = "The quartiles of each iteration’s mixture. They steady as m grows.";
    let mut figure =
        Figure::around(["iteration", subject.label], curves.iter().flatten(), description);
    figure.x.ticks = Ticks::Whole;
    for ((name, curve), level) in ["25 %", "50 %", "75 %"].into_iter().zip(curves).zip(QUARTILES) {
        subject.exact.iter().for_each(|exact| figure.add_level(exact.quantile(level)));
        figure.add_curve(name, Series::BLUE, curve, 1 + iterations.len() / 20);
    }
    let cursor = |index| vec![figure.upright(index as f64).inked(Ink::Muted).size(1.0)];
    let frames = (1..=iterations.len()).map(cursor).collect();
    Panel::animated("Quartile monitor", figure, frames)
        .noted("When the quartiles stop drifting, raise m to quieten them.")
}
