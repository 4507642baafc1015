//! The plots by iteration, and the rate against a knob.

use super::{Ascent, Climb, climb};
use crate::{
    engine::analysis::Panel,
    plot::{
        Point,
        axis::Ticks,
        compose::traced,
        figure::{Figure, Ink, Series, Shape},
        number::{fixed, grouped},
    },
};

/// The iterations over which the likelihood and the expansion parameters are drawn.
const EARLY: usize = 40;
const MOST_POINTS: usize = 300;

type Line = (String, Series, Vec<Point>);

fn by_iteration(label: &str, lines: Vec<Line>, description: &str) -> Figure {
    let mut figure =
        Figure::around(["iteration", label], lines.iter().flat_map(|line| &line.2), description);
    figure.x.ticks = Ticks::Whole;
    for (name, series, points) in lines {
        let every = 1 + points.len() / 25;
        figure.add_curve(&name, series, points, every);
    }
    figure
}

fn line(climb: &Climb, points: impl Iterator<Item = Point>) -> Line {
    (climb.method.name.into(), climb.method.series, points.collect())
}

pub fn errors(ascent: &Ascent) -> Panel {
    let log_error =
        |climb: &Climb, index: usize| [index as f64, climb.errors[index].max(1e-8).log10()];
    let lines = ascent.climbs.iter().map(|climb| {
        let indices = (0..climb.errors.len()).step_by(1 + climb.errors.len() / MOST_POINTS);
        line(climb, indices.map(|index| log_error(climb, index)))
    });
    let counts = ascent.climbs.iter().map(|climb| match climb.converged_at() {
        Some(count) => format!("{} {}", climb.method.name, grouped(count as u64)),
        None => format!("{} not reached", climb.method.name),
    });
    let finding = format!("Iterations to converge: {}.", Vec::from_iter(counts).join(", "));
    let mut figure = by_iteration("log₁₀ error", lines.collect(), &finding);
    for (row, climb) in ascent.climbs.iter().enumerate() {
        figure.add_legend(row, climb.method.name, climb.method.series);
        if let Some(rate) = climb.rate.filter(|&rate| rate > 1e-3 && rate < 1.0) {
            let [x, y] = log_error(climb, climb.len());
            let theory = Shape::Line(vec![[0.0, y - x * rate.log10()], [x, y]]);
            figure.marks.push(theory.inked(Ink::Text).size(1.0).opacity(0.7).dashed());
        }
    }
    Panel::plot("Error", figure).noted("Dashed: the slope that theory gives, the log of the rate.")
}

pub fn heights(ascent: &Ascent) -> Panel {
    let lines = ascent.climbs.iter().map(|climb| {
        let path = (0..).zip(climb.path.iter().take(EARLY + 1));
        line(climb, path.map(|(index, theta)| [f64::from(index), ascent.likelihood.height(theta)]))
    });
    let best = ascent
        .climbs
        .iter()
        .map(|climb| ascent.likelihood.height(climb.estimate()))
        .fold(f64::MIN, f64::max);
    let finding = format!("No iteration lowers it. The highest reached is {}.", fixed(best, 3));
    let mut figure = by_iteration("log likelihood", lines.collect(), &finding);
    figure.y.span.high = figure.y.span.high.max(best + 0.05 * figure.y.span.width());
    figure.add_level(best);
    Panel::plot("Log likelihood", figure).noted(finding)
}

/// PX-EM's estimates, and those of the hypothetical EM of Lewandowski et al., 3.3. That has the same
/// M step but keeps θ*, which is EM's next iterate.
pub fn expansion(ascent: &Ascent) -> Option<Panel> {
    let expanded = ascent.climbs.iter().find(|climb| !climb.method.expansion.is_empty())?;
    let (Climb { method, setting, .. }, plain) = (expanded, ascent.climbs.first()?);
    let estimates = |climb: &Climb, index: usize| {
        ascent.likelihood.update(method.id, *setting, climb.at(index)).expansion
    };
    let line = |k: usize, climb: &Climb, name: String, series| {
        let indices = 0..=plain.len().clamp(2, EARLY);
        (
            name,
            series,
            indices.map(|index| [index as f64 + 1.0, estimates(climb, index)[k][0]]).collect(),
        )
    };
    let names = method.expansion.iter().zip([method.series, Series::PURPLE]).enumerate();
    let mut lines: Vec<Line> =
        names.map(|(k, (&name, series))| line(k, expanded, name.into(), series)).collect();
    lines.push(line(0, plain, "hypothetical EM".into(), Series::GREY));
    let finding = "Its gap from the null value, dashed, is a bias that PX-EM takes out. The hypothetical EM only estimates it (Lemma 3.1).";
    let mut figure = by_iteration("estimate", lines.clone(), finding);
    estimates(plain, 0).into_iter().for_each(|[_, null]| figure.add_level(null));
    lines
        .iter()
        .enumerate()
        .for_each(|(row, (name, series, _))| figure.add_legend(row, name, *series));
    Some(Panel::plot("Expansion parameter", figure).noted(finding))
}

pub fn rate_against_knob(ascent: &Ascent) -> Option<Panel> {
    let (climb, knob) = ascent.climbs.iter().find_map(|climb| Some((climb, climb.method.knob?)))?;
    let rate = |setting| {
        climb::rate(ascent.likelihood.as_ref(), climb.method, setting, climb.estimate())
            .unwrap_or(f64::NAN)
    };
    let (here, best) = ([climb.setting, climb.rate?], ascent.likelihood.best_setting());
    let mut curve = traced(knob.limits, 21, &rate);
    curve.insert(curve.partition_point(|point| point[0] < best), [best, rate(best)]);
    let finding = format!(
        "The rate is least, {}, at {} = {}.",
        fixed(rate(best), 3),
        knob.symbol(),
        fixed(best, 3)
    );
    let mut figure =
        Figure::around([knob.symbol(), "rate"], curve.iter().chain(&[[0.0; 2]]), &finding);
    figure.marks.push(figure.upright(best).inked(Ink::Text).size(1.0).dashed());
    let series = climb.method.series;
    figure.add_curve("rate", series, curve, 100);
    figure.marks.push(Shape::Dots(vec![here], series.glyph()).inked(Ink::Series(series)).size(5.0));
    Some(Panel::plot(&format!("Rate against {}", knob.symbol()), figure).noted(finding))
}
