//! A card's scores, each with its uncertainty and a sentence that explains it.

use crate::{
    diagnostics::{
        Defined, Measured,
        on_target::{Check, LEAST_ESS, Verdict},
    },
    figures::convergence::GOOD_RHAT,
    plot::number::{compact, fixed, significant},
    report::{quantity::Report, ranking::listed},
    web::compute::Computed,
};
use leptos::prelude::*;

#[derive(Clone, Default, PartialEq)]
struct ScoreText {
    value: String,
    /// The uncertainty, or a word of judgement.
    qualifier: String,
    detail: String,
}

impl ScoreText {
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

fn lag1(report: &Report, _: Option<Measured>) -> ScoreText {
    ScoreText::of(report.summary.lag1, |lag1| {
        let decimals = if lag1.margin() < 0.005 { 3 } else { 2 };
        [
            fixed(lag1.value, decimals),
            format!("± {}", fixed(lag1.margin().max(0.001), decimals)),
            MARGIN.into(),
        ]
    })
}

fn ess(report: &Report, _: Option<Measured>) -> ScoreText {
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
    ScoreText::with_margin(
        report.ess_per_thousand(),
        |ess| if ess < 10.0 { significant(ess, 2) } else { fixed(ess, 0) },
        detail,
    )
}

fn ess_per_second(report: &Report, speed: Option<Measured>) -> ScoreText {
    let Some(speed) = speed else {
        return ScoreText {
            value: "…".into(),
            detail: "Timing starts when the sliders rest.".into(),
            ..ScoreText::default()
        };
    };
    let rate = report.ess_per_thousand().map(|ess| ess.scaled(1e-3).times(speed));
    let detail = format!(
        "Timed on this device, at {} draws a second. The ± covers both timing and ESS.",
        compact(speed.value)
    );
    ScoreText::with_margin(rate, compact, detail)
}

fn rhat(report: &Report, _: Option<Measured>) -> ScoreText {
    ScoreText::of(report.summary.rhat, |rhat| {
        let judgement = if rhat < GOOD_RHAT { "agree" } else { "disagree" };
        [
            fixed(rhat, if (rhat - GOOD_RHAT).abs() < 0.005 { 3 } else { 2 }),
            judgement.into(),
            format!("Here it is {}.", fixed(rhat, 4)),
        ]
    })
}

type Scorer = fn(&Report, Option<Measured>) -> ScoreText;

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
        let score = Memo::new(move |_| {
            let speed = computed.speeds.read().get(index).copied().flatten();
            let score =
                computed.with_card(index, |card| Some(scorer(card.report.as_ref()?, speed)));
            score
                .flatten()
                .unwrap_or_else(|| ScoreText { value: "–".into(), ..ScoreText::default() })
        });
        view! {
            <div class="score explained" tabindex="0" data-score=name>
                <span class="label">{name}</span>
                <b>{move || score.get().value}</b>
                <small>{move || score.get().qualifier}</small>
                <p role="tooltip">{meaning}" "{move || score.get().detail}" "<a href=format!("#/glossary/{term}")>"Glossary"</a></p>
            </div>
        }
    };
    let standing = Memo::new(move |_| {
        computed.with_card(index, |card| {
            match (card.run.as_ref().ok()?.overflow(), card.report.as_ref()) {
                (Some(overflow), _) => Some(Badge::trouble("diverged", overflow.to_string())),
                (_, report) => report.map(|report| Badge::of(report)),
            }
        })?
    });
    let remarks = move || {
        let remarks = computed.with_card(index, |card| card.remarks.clone()).unwrap_or_default();
        remarks.into_iter().map(|remark| view! { <p class="remark">{remark}</p> }).collect_view()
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
        <div class="scores">{SCORES.map(cell)}</div>
        <footer>{move || standing.get().map(Badge::view)}{twins}{remarks}</footer>
    }
}

/// Whether the draws can be trusted.
#[derive(Clone, PartialEq)]
pub struct Badge {
    tone: &'static str,
    text: String,
    detail: String,
}

impl Badge {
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
