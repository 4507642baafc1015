//! Nodes as the rows of two tables: one to look at, in HTML, and one with every figure.

use super::digest::Digest;
use crate::{
    diagnostics::{Defined, Measured, rhat},
    engine::analysis::Panel,
    export::picture::sparkline,
    plot::{
        figure::Figure,
        number::{fixed, grouped, significant, to_precision},
        words::escaped,
    },
    run::standing::Standing,
};

/// Of each chain, in a small trace.
const TRACE_POINTS: usize = 170;
const NONE: &str = "–";

/// A node, with draws from its prior if it has any.
pub struct Row<'a> {
    pub node: &'a Digest,
    pub prior: &'a [f64],
}

/// A row's place is in its `data-row`.
pub fn html(rows: &[Row]) -> String {
    if rows.is_empty() {
        return String::new();
    }
    let has_priors = rows.iter().any(|row| !row.prior.is_empty());
    let posterior = if has_priors { "posterior, <i>and prior</i>" } else { "posterior" };
    let headings = ["node", "mean", "95 % interval", posterior, "every chain", "ESS", "R-hat"];
    let head =
        String::from_iter(headings.map(|heading| format!("<th scope=\"col\">{heading}</th>")));
    let body = String::from_iter(rows.iter().enumerate().map(|(place, row)| row.html(place)));
    format!("<table class=\"nodes\"><thead><tr>{head}</tr></thead><tbody>{body}</tbody></table>")
}

impl Row<'_> {
    fn density(&self) -> Option<Figure> {
        Some(self.node.density.as_ref()?.figure(self.node.label(), self.prior))
    }

    /// Its two plots, with their axes.
    pub fn enlarged(&self) -> Vec<Panel> {
        let Some(mut density) = self.density() else {
            return vec![Panel::words("Posterior", "Some of its draws are infinite or undefined.")];
        };
        if !self.prior.is_empty() {
            density.add_key(0, "dashed: prior");
        }
        let plotted = self.node.sample.iter().map(Vec::len).sum::<usize>();
        let thinned = format!(
            "{} of the {} draws are plotted.",
            grouped(plotted as u64),
            grouped(self.node.draws as u64)
        );
        vec![
            Panel::plot("Posterior", density),
            Panel::plot("Every chain", self.node.traces(usize::MAX)).noted(thinned),
        ]
    }

    fn html(&self, place: usize) -> String {
        let node = self.node;
        let plots = self.density().map_or("<td></td><td></td>".into(), |density| {
            let span = density.x.span;
            let margin = if node.density.as_ref().is_some_and(|density| density.has_bars) { 0.5 } else { 0.0 };
            let end = |at: f64| to_precision(at, (span.width() / 10.0).max(2.0 * margin));
            format!(
                "<td><div class=\"density\"><small>{}</small>{}<small>{}</small></div></td><td>{}</td>",
                end(span.low + margin),
                sparkline(&density),
                end(span.high - margin),
                sparkline(&node.traces(TRACE_POINTS))
            )
        });
        let (class, mark) = match node.standing() {
            Standing::Settled => ("settled", ""),
            Standing::Unsettled => ("unsettled", "⚠ "),
            Standing::Unscored | Standing::NotFinite => ("unscored", ""),
        };
        let label = escaped(node.label());
        let stray = node.stray.map(|chain| format!("<small>chain {} strays</small>", chain + 1));
        format!(
            "<tr class=\"{class}\" data-row=\"{place}\"><th scope=\"row\"><button aria-label=\"Enlarge {label}\">{label}</button></th><td>{}</td><td>{}</td>{plots}<td>{}</td><td>{mark}{}{}</td></tr>",
            self.mean(),
            interval(node),
            or_none(node.summary.ess_bulk.map(|ess| grouped(ess.value.round() as u64))),
            or_none(node.summary.rhat.map(rhat::text)),
            stray.unwrap_or_default()
        )
    }

    fn mean(&self) -> String {
        let summary = &self.node.summary;
        let (Ok(value), Ok(error)) = (summary.mean, summary.mcse_mean) else {
            return format!(
                "<b>{}</b>",
                or_none(summary.mean.map(|mean| precisely(self.node, mean)))
            );
        };
        let margin = Measured { value, error }.margin();
        format!(
            "<b>{}</b><small>± {}</small>",
            to_precision(value, margin),
            to_precision(margin, margin)
        )
    }
}

/// "−0.47 to −0.13". For a yes or no, how often it was yes.
pub fn interval(node: &Digest) -> String {
    let (Ok(mean), [Ok(low), _, Ok(high)]) = (node.summary.mean, node.summary.quantiles) else {
        return NONE.into();
    };
    if node.is_binary() {
        let yeses = (mean * node.draws as f64).round() as u64;
        return format!("true in {} of {}", grouped(yeses), grouped(node.draws as u64));
    }
    let precision = if node.is_discrete { 1.0 } else { (high - low) / 30.0 };
    let end =
        |end| if precision > 0.0 { to_precision(end, precision) } else { significant(end, 4) };
    format!("{} to {}", end(low), end(high))
}

/// To a hundredth of its sd.
pub fn precisely(node: &Digest, value: f64) -> String {
    match node.summary.sd {
        Ok(sd) if sd > 0.0 => to_precision(value, sd / 100.0),
        _ => significant(value, 4),
    }
}

fn or_none(text: Defined<String>) -> String {
    text.unwrap_or(NONE.into())
}

pub fn table<'a>(nodes: impl Iterator<Item = &'a Digest>) -> Panel {
    let row = |node: &Digest| {
        let summary = &node.summary;
        let [low, median, high] = summary.quantiles;
        let values = [summary.mean, summary.sd, low, median, high]
            .map(|figure| figure.map(|x| precisely(node, x)));
        let scores = [
            summary.mcse_mean.map(|error| significant(error, 2)),
            summary.ess_bulk.map(|ess| fixed(ess.value, 0)),
            summary.rhat.map(rhat::to_three_places),
        ];
        let figures = values.into_iter().chain(scores).map(or_none);
        [node.label().into()].into_iter().chain(figures).collect()
    };
    let header = ["Node", "Mean", "sd", "2.5 %", "50 %", "97.5 %", "MCSE", "ESS", "R-hat"];
    Panel::table("Monitored nodes", &header, nodes.map(row).collect())
}
