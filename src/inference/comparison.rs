//! Models of the same observations, side by side.

use super::{
    digest::{Digest, Packed},
    fit::{Fit, with_error},
    overview::{Overview, by_variable},
    rows::{interval, precisely},
    subject::Subject,
    verdict::Verdict,
};
use crate::{
    diagnostics::{Measured, criteria::Criterion},
    engine::{Refusal, analysis::Panel},
    experiment::{Experiment, Schedule, link::Page, view::Inquiry},
    import::some_of,
    labs::own,
    language::{fault::in_quotes, inspect::Observation, source::Source},
    plot::{
        axis::{Axis, Span, Tick, Ticks},
        figure::{Figure, Glyph, Ink, Shape},
        number::{fixed, listed, plain},
        words::counted,
    },
    report::lead::Lead,
};
use rustc_hash::{FxHashMap, FxHashSet};
use serde::{Deserialize, Serialize};

const MOST_SHARED: usize = 60;
/// A smaller difference in LOO, which is 4 in elpd, is too small to go by, and its error is unreliable.
const LEAST_DIFFERENCE: f64 = 8.0;

/// A model that is to be run.
#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub enum Contender {
    Compiled(Experiment),
    Written(Source, Schedule),
}

impl Contender {
    pub fn fit(self) -> Result<Fitted, Refusal> {
        let experiment = match self {
            Self::Compiled(experiment) => experiment,
            Self::Written(source, schedule) => {
                let made = own::Made::compile(source.clone())
                    .map_err(|fault| in_quotes(&source.explain(&fault)))?;
                Experiment { schedule, ..Experiment::new(&made.lab) }
            }
        };
        Fitted::of(&Page::new(experiment))
    }
}

/// A model that has been run.
#[derive(Serialize, Deserialize)]
pub struct Fitted {
    pub sampler: String,
    pub verdict: Verdict,
    pub fit: Fit,
    /// The single nodes first.
    pub nodes: Vec<Estimate>,
}

#[derive(Serialize, Deserialize)]
pub struct Estimate {
    pub label: String,
    pub mean: f64,
    /// With its interval.
    text: String,
}

pub struct Entrant {
    pub name: String,
    pub model: Fitted,
}

/// From the best by LOO to the worst.
pub struct Comparison {
    pub entrants: Vec<Entrant>,
}

impl Fitted {
    /// On this thread, by the sampler that Results would use.
    pub fn of(page: &Page) -> Result<Self, Refusal> {
        let posterior = &page.experiment.posterior;
        let model = posterior.inspect()?;
        let lead = Lead::of(page)?;
        if let Some(overflow) = lead.run.overflow() {
            return Err(overflow.to_string().into());
        }
        let overview = Overview::whole(&Subject::of_lead(&lead), &Inquiry::default());
        let nodes = overview.nodes();
        let (singles, arrays) = by_variable(&nodes);
        let estimate = |node: &Digest| {
            let mean = node.summary.mean.ok()?;
            let text = format!("{} ({})", precisely(node, mean), interval(node));
            Some(Estimate { label: node.label().into(), mean, text })
        };
        Ok(Self {
            sampler: lead.run.trial.sampler.spec(&posterior.lab),
            verdict: overview.verdict(&nodes, Some(&model)),
            fit: Fit::of(&lead.run.trial, &model)?,
            nodes: singles.into_iter().chain(arrays.concat()).filter_map(estimate).collect(),
        })
    }
}

impl Comparison {
    /// Of [`Fitted`] models, each with its name.
    pub fn of_packed(models: &[(String, Packed)]) -> Result<Self, String> {
        Self::new(
            models
                .iter()
                .map(|(name, model)| Entrant { name: name.clone(), model: model.unpack() })
                .collect(),
        )
    }

    /// Refuses models whose observations differ.
    pub fn new(mut entrants: Vec<Entrant>) -> Result<Self, String> {
        let [first, others @ ..] = &entrants[..] else {
            return Err("There is no model to compare.".into());
        };
        if let Some(difference) = others.iter().find_map(|other| difference(first, other)) {
            return Err(format!(
                "{difference} Criteria compare only models of the same observations, on the same scale."
            ));
        }
        let loo = |entrant: &Entrant| entrant.model.fit.criteria.value(Criterion::Loo).value;
        entrants.sort_by(|a, b| loo(a).total_cmp(&loo(b)));
        Ok(Self { entrants })
    }

    /// How much greater a criterion is than it is for the first.
    pub fn excess(&self, entrant: &Entrant, criterion: Criterion) -> Measured {
        entrant.model.fit.criteria.excess_over(&self.entrants[0].model.fit.criteria, criterion)
    }

    /// What the difference in LOO shows.
    pub fn finding(&self) -> String {
        let [best, others @ ..] = &self.entrants[..] else { return String::new() };
        if self.entrants.iter().any(|entrant| !entrant.model.verdict.is_sound) {
            return "Some of the chains cannot be trusted yet, so no model is preferred.".into();
        }
        if self.entrants.iter().any(|entrant| !entrant.model.fit.is_comparable) {
            return "Not all of these criteria measure the same thing, so no model is preferred."
                .into();
        }
        let is_close = |other: &&Entrant| {
            let excess = self.excess(other, Criterion::Loo);
            excess.value < LEAST_DIFFERENCE.max(2.0 * excess.error)
        };
        let close = Vec::from_iter(others.iter().filter(is_close).map(|other| quoted(&other.name)));
        if close.is_empty() && !best.model.fit.criteria.with_high_k().is_empty() {
            return format!(
                "{} predicts best by LOO, but some of its Pareto k are high, so that is in doubt.",
                quoted(&best.name)
            );
        }
        if close.is_empty() {
            return format!(
                "{} predicts best, by more than two standard errors of LOO.",
                quoted(&best.name)
            );
        }
        let close = listed(&Vec::from_iter(close.iter().map(String::as_str)));
        format!("These data cannot tell {} from {close}.", quoted(&best.name))
    }

    pub fn warnings(&self) -> Vec<String> {
        let mut warnings = Vec::new();
        for Entrant { name, model } in &self.entrants {
            let verdict = &model.verdict;
            let doubt =
                (!verdict.is_sound).then(|| format!("{}. {}", verdict.headline, verdict.detail));
            warnings.extend(
                doubt
                    .iter()
                    .chain(&model.fit.warnings)
                    .map(|warning| format!("{}: {warning}", quoted(name))),
            );
        }
        warnings
    }

    /// Each node that two models or more have, with its estimate under each.
    pub fn shared(&self) -> Vec<(&str, Vec<Option<&Estimate>>)> {
        let by_label = Vec::from_iter(self.entrants.iter().map(|entrant| {
            FxHashMap::from_iter(entrant.model.nodes.iter().map(|node| (node.label.as_str(), node)))
        }));
        let mut seen = FxHashSet::default();
        let all = self.entrants.iter().flat_map(|entrant| &entrant.model.nodes);
        let labels = all.map(|node| node.label.as_str()).filter(|&label| seen.insert(label));
        let rows = labels.map(|label| {
            (label, Vec::from_iter(by_label.iter().map(|nodes| nodes.get(label).copied())))
        });
        rows.filter(|(_, estimates)| estimates.iter().flatten().count() > 1).collect()
    }

    pub fn panels(&self) -> Vec<Panel> {
        let row = |(place, entrant): (usize, &Entrant)| {
            let mut row = vec![entrant.name.clone()];
            for (criterion, _) in Criterion::ALL {
                row.push(fixed(entrant.model.fit.criteria.value(criterion).value, 1));
                row.push(if place == 0 {
                    "–".into()
                } else {
                    with_error(self.excess(entrant, criterion))
                });
            }
            row.push(fixed(entrant.model.fit.criteria.effective_parameters(Criterion::Loo), 1));
            row
        };
        let header = ["Model", "LOO", "Δ (SE)", "WAIC", "Δ (SE)", "DIC", "Δ (SE)", "Parameters"];
        let warnings =
            String::from_iter(self.warnings().iter().map(|warning| format!(" ⚠ {warning}")));
        let note =
            format!("{} Lower is better, and Δ is from the first row.{warnings}", self.finding());
        let criteria =
            Panel::table("Criteria", &header, self.entrants.iter().enumerate().map(row).collect());
        vec![
            criteria.noted(note),
            Panel::plot("LOO, less the best model’s", self.figure()),
            self.shared_panel(),
        ]
    }

    fn shared_panel(&self) -> Panel {
        const TITLE: &str = "Shared parameters";
        let shared = self.shared();
        if shared.is_empty() {
            return Panel::words(TITLE, "No watched node has the same name in two models.");
        }
        let row = |(label, estimates): &(&str, Vec<Option<&Estimate>>)| {
            let cells =
                estimates.iter().map(|estimate| estimate.map_or("–", |estimate| &estimate.text));
            [*label].into_iter().chain(cells).map(String::from).collect()
        };
        let header = Vec::from_iter(
            ["Node"].into_iter().chain(self.entrants.iter().map(|entrant| entrant.name.as_str())),
        );
        let cut = if shared.len() > MOST_SHARED {
            format!(" These are the first {MOST_SHARED}.")
        } else {
            String::new()
        };
        Panel::table(TITLE, &header, shared.iter().take(MOST_SHARED).map(row).collect()).noted(
            format!("Means and 95 % intervals. A name need not mean the same in each model.{cut}"),
        )
    }

    fn figure(&self) -> Figure {
        let mut bars = Vec::new();
        let mut dots = Vec::new();
        let mut ticks = Vec::new();
        for (place, entrant) in self.entrants.iter().enumerate() {
            let (excess, y) = (self.excess(entrant, Criterion::Loo), -(place as f64));
            let reach = (2.0 * excess.error).max(0.0);
            bars.push([[excess.value - reach, y], [excess.value + reach, y]]);
            dots.push([excess.value, y]);
            ticks.push(Tick { at: y, text: entrant.name.chars().take(24).collect() });
        }
        let span = Span::covering(bars.iter().flatten().map(|end| end[0])).padded(0.08);
        let rows = Span::new(0.4 - ticks.len() as f64, 0.6);
        let y = Axis::new("", rows).with_ticks(Ticks::Given(ticks));
        let mut figure = Figure::new(Axis::new("difference, ± 2 SE", span), y, self.finding());
        figure.marks.extend([
            figure.upright(0.0).inked(Ink::Rule).size(1.0),
            Shape::Segments(bars).inked(Ink::Text).size(2.0).opacity(0.45),
            Shape::Dots(dots, Glyph::Circle).inked(Ink::Text).size(3.5),
        ]);
        figure
    }
}

fn quoted(name: &str) -> String {
    format!("“{name}”")
}

/// The first way in which two models' observations differ. Their names may.
fn difference(one: &Entrant, other: &Entrant) -> Option<String> {
    let [first, second] = [one, other].map(|entrant| quoted(&entrant.name));
    let [ours, theirs] = [one, other].map(|entrant| &entrant.model.fit.observations);
    if ours.len() != theirs.len() {
        let [ours, theirs] = [ours, theirs].map(|all| counted(all.len(), "observation"));
        return Some(format!("{first} has {ours}, and {second} has {theirs}."));
    }
    let stated = |Observation { label, values, .. }: &Observation| {
        format!("{label} is {}", some_of(values.iter().map(|&value| plain(value))))
    };
    ours.iter().zip(theirs).find_map(|(a, b)| {
        if a.values != b.values {
            return Some(format!("In {first}, {}, and in {second}, {}.", stated(a), stated(b)));
        }
        if a.ends.zip(b.ends).is_some_and(|(ours, theirs)| ours != theirs) {
            return Some(format!("{first} and {second} have different intervals for {}.", a.label));
        }
        let [discrete, continuous] =
            if a.is_discrete { [&first, &second] } else { [&second, &first] };
        (a.is_discrete != b.is_discrete).then(|| {
            format!("{discrete} gives {} a probability, and {continuous} a density.", a.label)
        })
    })
}
