//! A card's scores, each with its uncertainty and a sentence that explains it.

use super::live::{each, part};
use crate::web::memo::memo;
use crate::{
    diagnostics::{
        Defined, Measured,
        on_target::{Check, LEAST_ESS, Verdict},
    },
    experiment::{ranking::listed, report::Report},
    figures::convergence::GOOD_RHAT,
    plot::number::{compact, fixed, significant},
    web::compute::Computed,
};
use leptos::prelude::*;

#[derive(Clone, Default, PartialEq)]
struct Score {
    value: String,
    /// The uncertainty, or a word of judgement.
    qualifier: String,
    detail: String,
}

impl Score {
    fn of<T>(figure: Defined<T>, texts: impl Fn(T) -> [String; 3]) -> Self {
        let [value, qualifier, detail] = figure.map_or_else(
            |reason| ["–".into(), String::new(), format!("No value: {reason}.")],
            texts,
        );
        Self { value, qualifier, detail }
    }

    fn with_margin(
        figure: Defined<Measured>,
        text: impl Fn(f64) -> String,
        detail: String,
    ) -> Self {
        Self::of(figure, |measured| {
            [text(measured.value), format!("± {}", text(measured.margin())), detail.clone()]
        })
    }
}

const MARGIN: &str = "The ± is a 95 % margin of Monte Carlo error.";

fn lag1(report: &Report, _: Option<Measured>) -> Score {
    Score::of(report.summary.lag1, |lag1| {
        let decimals = if lag1.margin() < 0.005 { 3 } else { 2 };
        [
            fixed(lag1.value, decimals),
            format!("± {}", fixed(lag1.margin().max(0.001), decimals)),
            MARGIN.into(),
        ]
    })
}

fn ess(report: &Report, _: Option<Measured>) -> Score {
    let summary = &report.summary;
    let all = |figure: Defined<f64>| {
        figure.map_or_else(|reason| reason.to_string(), |value| fixed(value, 0))
    };
    let mcse =
        summary.mcse_mean.map_or_else(|reason| reason.to_string(), |value| significant(value, 2));
    let (bulk, tail) = (all(summary.ess_bulk.map(|ess| ess.value)), all(summary.ess_tail));
    let detail = format!(
        "{MARGIN} In all: bulk ESS {bulk}, tail ESS {tail}, standard error of the mean {mcse}."
    );
    Score::with_margin(
        report.ess_per_thousand(),
        |ess| if ess < 10.0 { significant(ess, 2) } else { fixed(ess, 0) },
        detail,
    )
}

fn ess_per_second(report: &Report, speed: Option<Measured>) -> Score {
    let Some(speed) = speed else {
        return Score {
            value: "…".into(),
            detail: "Timing starts when the sliders rest.".into(),
            ..Score::default()
        };
    };
    let rate = report.ess_per_thousand().map(|ess| ess.scaled(1e-3).times(speed));
    let detail = format!(
        "Timed on this device, at {} draws a second. The ± covers both timing and ESS.",
        compact(speed.value)
    );
    Score::with_margin(rate, compact, detail)
}

fn rhat(report: &Report, _: Option<Measured>) -> Score {
    Score::of(report.summary.rhat, |rhat| {
        let judgement = if rhat < GOOD_RHAT { "agree" } else { "disagree" };
        [
            fixed(rhat, if (rhat - GOOD_RHAT).abs() < 0.005 { 3 } else { 2 }),
            judgement.into(),
            format!("Here it is {}.", fixed(rhat, 4)),
        ]
    })
}

type Scorer = fn(&Report, Option<Measured>) -> Score;

/// Each with its term in the glossary.
const SCORES: [(&str, &str, &str, Scorer); 4] = [
    (
        "lag-1",
        "autocorrelation",
        "The correlation of each draw with the one before: 0 is independent, and near 1 is a crawl.",
        lag1,
    ),
    ("ESS/1000", "ess", "How many independent draws 1,000 of these are worth.", ess),
    (
        "ESS/s",
        "ess-per-second",
        "Independent draws’ worth a second, which counts what each iteration costs.",
        ess_per_second,
    ),
    (
        "R-hat",
        "r-hat",
        "Below 1.01, the chains agree despite their dispersed starts. They can agree and still be wrong.",
        rhat,
    ),
];

#[component]
pub fn Scores(index: usize) -> impl IntoView {
    let computed = expect_context::<Computed>();
    let cell = move |(name, term, meaning, scorer): (
        &'static str,
        &'static str,
        &'static str,
        Scorer,
    )| {
        let score = memo(move || {
            let speed = computed.speeds.read().get(index).copied().flatten();
            let score =
                computed.with_card(index, |card| Some(scorer(card.report.as_ref()?, speed)));
            score.flatten().unwrap_or_else(|| Score { value: "–".into(), ..Score::default() })
        });
        view! {
            <div class="score explained" tabindex="0" data-score=name>
                <span class="label">{name}</span>
                <b>{part(move || score.get().value)}</b>
                <small>{part(move || score.get().qualifier)}</small>
                <p role="tooltip">{meaning}" "{part(move || score.get().detail)}" "<a href=format!("#/glossary/{term}")>"Glossary"</a></p>
            </div>
        }
    };
    let standing = memo(move || {
        computed.with_card(index, |card| {
            match (card.run.as_ref().ok()?.divergence(), card.report.as_ref()) {
                (Some(divergence), _) => {
                    Some(Standing::trouble("diverged", divergence.to_string()))
                }
                (_, report) => report.map(|report| Standing::of(report)),
            }
        })?
    });
    let remarks = move || {
        let remarks = computed.with_card(index, |card| card.remarks.clone()).unwrap_or_default();
        each(remarks.into_iter().map(|remark| view! { <p class="remark">{remark}</p> }))
    };
    let twins = move || {
        let names = computed
            .with(|results| listed(&results.twins_of(index)))
            .filter(|names| !names.is_empty())?;
        Some(view! {
            <div class="twins explained" tabindex="0">
                {format!("same chain as {names}")}
                <p role="tooltip">
                    "At these settings the paths through the plane may differ, but θ follows the same Markov chain. Any gap in lag-1 or ESS is noise."
                </p>
            </div>
        })
    };
    view! {
        <div class="scores">{each(SCORES.map(cell))}</div>
        <footer>{part(move || standing.get().map(Standing::view))}{part(twins)}{part(remarks)}</footer>
    }
}

/// Whether the draws can be trusted.
#[derive(Clone, PartialEq)]
pub struct Standing {
    tone: &'static str,
    text: String,
    detail: String,
}

impl Standing {
    pub fn trouble(text: &str, detail: String) -> Self {
        Self { tone: "bad", text: format!("✗ {text}"), detail }
    }

    pub fn of(report: &Report) -> Self {
        let unsure = |text: &str, detail| Self { tone: "unsure", text: text.into(), detail };
        match (report.summary.ess_bulk, report.check) {
            (Err(reason), _) => unsure(&reason.to_string(), "The scores need chains that are long enough, and that move.".into()),
            (_, None) => unsure("no exact answer", "This posterior has not been computed exactly, so there is nothing to check the draws against.".into()),
            (_, Some(check)) => match check.verdict {
                Verdict::TooFewDraws => unsure(check.verdict.text(), format!("The check needs an ESS of {LEAST_ESS}. Ask for more draws.")),
                Verdict::OnTarget => Self { tone: "good", text: format!("✓ {check}"), detail: explain(check) },
                _ => Self::trouble(&check.to_string(), explain(check)),
            },
        }
    }

    pub fn view(self) -> impl IntoView {
        view! {
            <div class=format!("verdict explained {}", self.tone) tabindex="0">
                <span>{self.text}</span>
                <p role="tooltip">{self.detail}" "<a href="#/glossary/on-target">"Glossary"</a></p>
            </div>
        }
    }
}

fn explain(check: Check) -> String {
    let centre = if check.of_mean { "mean" } else { "median" };
    let bias = check.bias.map(|bias| {
        let share = significant(bias.value.abs() / check.spread, 2);
        format!(" Their {centre} less the exact one is {bias}, or {share} posterior sd.")
    });
    format!(
        "Measured from the draws against the exact posterior; a miss must exceed 4 standard errors.{}",
        bias.unwrap_or_default()
    )
}
