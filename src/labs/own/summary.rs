//! The Summary view: a table and intervals for every monitored node.

use crate::{
    diagnostics::{Undefined, rhat, summary::Summary},
    engine::{
        Refusal,
        analysis::{Findings, Inputs, Panel, SamplerDraws},
    },
    import::some_of,
    plot::{
        axis::{Axis, Span, Ticks},
        figure::{Align, Figure, Ink, Shape},
        number::{fixed, grouped, significant, to_precision},
    },
};

/// In one plot.
const MOST_INTERVALS: usize = 60;
const MOST_PLOTS: usize = 8;

#[derive(Clone)]
struct Node<'a> {
    id: &'a str,
    summary: Summary,
}

struct Summarised<'a> {
    sampler: &'a SamplerDraws,
    /// In theory.
    is_biased: bool,
    nodes: Vec<Node<'a>>,
}

pub(super) fn show(inputs: &Inputs) -> Result<Findings, Refusal> {
    let summarised =
        Vec::from_iter(inputs.samplers.iter().map(|sampler| Summarised::of(sampler, inputs)));
    // A node that is constant, or not finite, under every sampler says nothing of them.
    let is_scored = |place: usize| {
        let mut nodes = summarised.iter().filter_map(|each| each.nodes.get(place));
        nodes.any(|node| {
            !matches!(node.summary.ess_bulk, Err(Undefined::Constant | Undefined::NotFinite))
        })
    };
    let merit = |each: &Summarised| {
        let scored = each.nodes.iter().enumerate().filter(|&(place, _)| is_scored(place));
        let sizes = scored.map(|(_, node)| node.summary.ess_bulk.map_or(0.0, |ess| ess.value));
        if each.is_biased {
            -2.0
        } else if each.sampler.trouble.is_some() {
            -1.0
        } else {
            sizes.fold(f64::MAX, f64::min)
        }
    };
    let best = summarised.iter().max_by(|a, b| merit(a).total_cmp(&merit(b)));
    let &Summarised { sampler, is_biased, ref nodes } = best.ok_or(String::from(
        "No sampler has run to its end. Check that the posterior is proper.",
    ))?;

    let is_judged = |place: usize| is_scored(place) || nodes[place].id == inputs.quantity;
    let mut sentences = doubts(&summarised, nodes, is_judged);
    if is_biased {
        sentences.push(format!(
            "{} misses its target at these settings, so do not trust these.",
            sampler.name
        ));
    }
    let choice = if summarised.len() == 1 {
        ""
    } else if !is_biased && summarised.iter().any(|each| each.is_biased) {
        ", whose least ESS is the best of those that are right in theory"
    } else {
        ", whose least ESS is the best"
    };
    let draws = grouped(sampler.draws.first().map_or(0, Vec::len) as u64);
    sentences.push(format!("From {}{choice}, with {draws} draws of each chain.", sampler.name));

    let groups = nodes.chunk_by(|a, b| a.variable() == b.variable());
    let (scalars, arrays): (Vec<_>, Vec<_>) = groups.partition(|same| same.len() == 1);
    let scalars = scalars.concat();
    let header = ["Node", "Mean", "sd", "2.5 %", "50 %", "97.5 %", "MCSE", "ESS", "R-hat"];
    let rows = scalars.iter().chain(arrays.iter().copied().flatten()).map(row).collect();
    let mut panels =
        vec![Panel::table("Monitored nodes", &header, rows).noted(sentences.join(" "))];

    let named = arrays.iter().map(|&same| (same[0].variable(), same));
    for (title, same) in [("Single nodes", &scalars[..])].into_iter().chain(named) {
        let finite = Vec::from_iter(same.iter().filter(|node| node.is_finite()));
        if !finite.is_empty() && panels.len() <= MOST_PLOTS {
            let title = format!("{title}: median and 95 % interval");
            panels.push(Panel::plot(&title, intervals(&finite, sampler)));
        }
    }
    Ok(panels.into())
}

/// `nodes` are those that are shown.
fn doubts(
    summarised: &[Summarised],
    nodes: &[Node],
    is_judged: impl Fn(usize) -> bool,
) -> Vec<String> {
    let mut doubts = Vec::new();
    // A chain that is lost under one sampler may have found a peak that the others have missed.
    doubts.extend(summarised.iter().find_map(|Summarised { sampler, .. }| {
        Some(format!("{}: {}", sampler.name, sampler.trouble.as_ref()?))
    }));
    let judged = (0..nodes.len()).filter(|&place| is_judged(place)).map(|place| &nodes[place]);
    let unsettled = judged.filter(|node| node.is_finite() && !node.summary.has_converged());
    let rhat_of = |node: &Node| node.summary.rhat.unwrap_or(f64::INFINITY);
    if let Some(Node { id, .. }) = unsettled.max_by(|a, b| rhat_of(a).total_cmp(&rhat_of(b))) {
        doubts.push(format!("The chains of {id} disagree or are stuck, so do not trust these. Run them for longer, and check that the posterior is proper."));
    }
    let not_finite =
        Vec::from_iter(nodes.iter().filter(|node| !node.is_finite()).map(|node| node.id));
    if !not_finite.is_empty() {
        doubts.push(format!("Some draws of {} are infinite or undefined.", some_of(not_finite)));
    }
    doubts
}

impl<'a> Summarised<'a> {
    fn of(sampler: &'a SamplerDraws, inputs: &Inputs) -> Self {
        let ids = sampler.quantities.iter().take(sampler.with_posterior);
        Self {
            sampler,
            is_biased: inputs.is_biased(sampler),
            nodes: ids.map(|id| Node { id, summary: sampler.summary(id) }).collect(),
        }
    }
}

impl Node<'_> {
    fn variable(&self) -> &str {
        self.id.split('[').next().unwrap_or(self.id)
    }

    fn is_finite(&self) -> bool {
        self.summary.mean != Err(Undefined::NotFinite)
    }
}

fn row(Node { id, summary }: &Node) -> Vec<String> {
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

fn intervals(nodes: &[&Node], sampler: &SamplerDraws) -> Figure {
    let shown = nodes.iter().take(MOST_INTERVALS).zip(0..);
    let rows = Vec::from_iter(shown.map(|(Node { id, summary }, row)| {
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
