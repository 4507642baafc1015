//! The Summary view: a table and intervals for every monitored node.

use crate::{
    diagnostics::{Undefined, rhat, summary::Summary},
    engine::{
        Refusal,
        analysis::{Analysis, Findings, Inputs, Panel, Reads, SamplerDraws},
    },
    plot::{
        axis::{Axis, Span, Ticks},
        figure::{Align, Figure, Ink, Shape},
        number::{fixed, significant, to_precision},
    },
};

/// In one plot.
const MOST_INTERVALS: usize = 60;
const MOST_PLOTS: usize = 8;

pub static SUMMARY: Analysis = Analysis::new("summary", "Summary", Reads::EveryQuantity, show);

fn show(inputs: &Inputs) -> Result<Findings, Refusal> {
    let summarised =
        Vec::from_iter(inputs.samplers.iter().map(|sampler| (sampler, nodes_of(sampler))));
    // A node that never varies under any sampler is a constant, and says nothing of them.
    let varies = |place: usize| {
        let ess = |nodes: &[(&str, Summary)]| nodes.get(place).map(|node| node.1.ess_bulk);
        summarised.iter().any(|(_, nodes)| ess(nodes) != Some(Err(Undefined::Constant)))
    };
    let least_ess = |nodes: &[(&str, Summary)]| {
        let varying = nodes.iter().enumerate().filter(|&(place, _)| varies(place));
        varying
            .map(|(_, node)| node.1.ess_bulk.map_or(0.0, |ess| ess.value))
            .fold(f64::MAX, f64::min)
    };
    let (best, nodes) =
        (summarised.iter()).max_by(|a, b| least_ess(&a.1).total_cmp(&least_ess(&b.1))).ok_or(
            String::from("No sampler has run to its end. Check that the posterior is proper."),
        )?;

    let header = ["Node", "Mean", "sd", "2.5 %", "50 %", "97.5 %", "MCSE", "ESS", "R-hat"];
    let draws = best.draws.first().map_or(0, Vec::len);
    let unsettled = nodes.iter().enumerate().filter(|&(place, (id, summary))| {
        !summary.has_converged() && (varies(place) || *id == inputs.quantity)
    });
    let rhat_of = |summary: &Summary| summary.rhat.unwrap_or(f64::INFINITY);
    let worst =
        unsettled.map(|(_, node)| node).max_by(|a, b| rhat_of(&a.1).total_cmp(&rhat_of(&b.1)));
    let doubt = worst.map_or(String::new(), |(id, _)| {
        format!("The chains of {id} disagree or are stuck, so do not trust these. Run them for longer, and check that the posterior is proper. ")
    });
    let choice = if summarised.len() > 1 { ", whose least ESS is the best" } else { "" };
    let note = format!(
        "{doubt}From {}{choice}, with {} draws of each chain.",
        best.name,
        crate::plot::number::grouped(draws as u64)
    );
    let name = |id: &str| id.split('[').next().unwrap_or(id).to_owned();
    let groups = nodes.chunk_by(|a, b| name(a.0) == name(b.0));
    let (scalars, arrays): (Vec<_>, Vec<_>) = groups.partition(|same| same.len() == 1);
    let scalars = scalars.concat();
    let titled = (!scalars.is_empty())
        .then(|| ("Single nodes".into(), &scalars[..]))
        .into_iter()
        .chain(arrays.iter().map(|&same| (name(same[0].0), same)));
    let plots = titled.take(MOST_PLOTS).map(|(title, same): (String, _)| {
        Panel::plot(&format!("{title}: median and 95 % interval"), intervals(same, best))
    });
    let table = Panel::table(
        "Monitored nodes",
        &header,
        scalars.iter().chain(arrays.iter().copied().flatten()).map(row).collect(),
    )
    .noted(note);
    Ok(Vec::from_iter([table].into_iter().chain(plots)).into())
}

/// Without the general kernels' own columns.
fn nodes_of(sampler: &SamplerDraws) -> Vec<(&str, Summary)> {
    let is_node = |id: &&String| {
        !sampler.steps.iter().any(|step| id.ends_with(&format!("_{}", step.replace('-', "_"))))
    };
    sampler.quantities.iter().filter(is_node).map(|id| (id.as_str(), sampler.summary(id))).collect()
}

fn row((id, summary): &(&str, Summary)) -> Vec<String> {
    let precision = summary.sd.ok().filter(|&sd| sd > 0.0).map(|sd| sd / 100.0);
    let value =
        |x| precision.map_or_else(|| significant(x, 4), |precision| to_precision(x, precision));
    let [low, median, high] = summary.quantiles;
    let values = [summary.mean, summary.sd, low, median, high].map(|figure| figure.map(value));
    let scores = [
        summary.mcse_mean.map(|error| significant(error, 2)),
        summary.ess_bulk.map(|ess| fixed(ess.value, 0)),
        summary.rhat.map(rhat::to_three_places),
    ];
    [id.to_string()]
        .into_iter()
        .chain(values.into_iter().chain(scores).map(|cell| cell.unwrap_or("–".into())))
        .collect()
}

fn intervals(nodes: &[(&str, Summary)], sampler: &SamplerDraws) -> Figure {
    let shown = nodes.iter().take(MOST_INTERVALS).zip(0..);
    let rows = Vec::from_iter(shown.map(|((id, summary), row)| {
        (*id, -f64::from(row), summary.quantiles.map(|quantile| quantile.unwrap_or(0.0)))
    }));
    let span = Span::covering(rows.iter().flat_map(|&(_, _, quantiles)| quantiles)).padded(0.05);
    let title = if nodes.len() > rows.len() {
        format!("the first {MOST_INTERVALS}")
    } else {
        String::new()
    };
    let x = Axis::new(title, Span::new(span.low - 0.3 * span.width(), span.high));
    let description = format!(
        "The median and the 95 % interval of {}, and of {} more.",
        rows[0].0,
        rows.len() - 1
    );
    let mut figure = Figure::new(
        x,
        Axis::new("", Span::new(-(rows.len() as f64) + 0.3, 0.7))
            .with_ticks(Ticks::Given(Vec::new())),
        description,
    );
    let ink = Ink::Series(sampler.series);
    let left = figure.x.span.low;
    figure.marks.push(
        Shape::Segments(
            rows.iter().map(|&(_, y, quantiles)| [[quantiles[0], y], [quantiles[2], y]]).collect(),
        )
        .inked(ink),
    );
    figure.marks.push(
        Shape::Dots(
            rows.iter().map(|&(_, y, quantiles)| [quantiles[1], y]).collect(),
            sampler.series.glyph(),
        )
        .inked(ink)
        .size(3.0),
    );
    let labelled = rows.iter().step_by(if rows.len() > 8 { rows.len().div_ceil(5) } else { 1 });
    figure.marks.extend(labelled.map(|&(id, y, _)| {
        Shape::label([left, y], id, Align::Start, [0.3, 0.0]).inked(Ink::Muted)
    }));
    figure
}
