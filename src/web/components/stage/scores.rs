//! A card's scores, each with its uncertainty and a sentence that explains it.

use crate::{
    diagnostics::{Defined, Measured, doubt::Doubt, on_target, rhat},
    engine::Judged,
    plot::number::{compact, fixed, grouped, listed, significant},
    report::{
        quantity::Report,
        ranking::{self, ess_text},
        results::{Card, Results},
    },
    web::{components::verdict::Badge, compute::Computed},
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
    let text = ScoreText::with_margin(report.ess_per_thousand(), ess_text, detail);
    let is_capped = summary.is_capped(summary.ess_bulk.map(|ess| ess.value));
    if is_capped { ScoreText { qualifier: "capped".into(), ..text } } else { text }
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
    match rate {
        Ok(rate) if rate.margin() > rate.value / 5.0 => ScoreText {
            value: compact(rate.value),
            qualifier: "roughly".into(),
            detail: "The timing or the ESS is too noisy to give a margin.".into(),
        },
        _ => ScoreText::with_margin(rate, compact, detail),
    }
}

fn rhat(report: &Report, _: Option<Measured>) -> ScoreText {
    ScoreText::of(report.summary.rhat, |value| {
        let judgement = if report.summary.has_converged() { "agree" } else { "disagree" };
        [rhat::text(value), judgement.into(), format!("Here it is {}.", fixed(value, 4))]
    })
}

struct Score {
    name: &'static str,
    /// In the glossary.
    term: &'static str,
    meaning: &'static str,
    read: fn(&Report, Option<Measured>) -> ScoreText,
}

static SCORES: [Score; 4] = [
    Score {
        name: "lag-1",
        term: "autocorrelation",
        meaning: "The correlation of each draw with the one before: 0 is independent, and near 1 is a crawl.",
        read: lag1,
    },
    Score {
        name: "ESS/1000",
        term: "ess",
        meaning: "How many independent draws 1,000 of these are worth.",
        read: ess,
    },
    Score {
        name: "ESS/s",
        term: "ess-per-second",
        meaning: "Independent draws’ worth a second, which counts what each iteration costs.",
        read: ess_per_second,
    },
    Score {
        name: "R-hat",
        term: "r-hat",
        meaning: "Below 1.01, the chains agree despite their dispersed starts. They can agree and still be wrong.",
        read: rhat,
    },
];

fn cell(index: usize, score: &'static Score) -> impl IntoView {
    let computed = expect_context::<Computed>();
    let text = Memo::new(move |_| {
        let speed = computed.speeds.read().get(index).copied().flatten();
        let text =
            computed.with_card(index, |card| Some((score.read)(card.report.as_ref()?, speed)));
        text.flatten().unwrap_or_else(|| ScoreText { value: "–".into(), ..ScoreText::default() })
    });
    view! {
        <div class="score explained" tabindex="0" data-score=score.name>
            <span class="label">{score.name}</span>
            <b>{move || text.get().value}</b>
            <small>{move || text.get().qualifier}</small>
            <p role="tooltip">
                {score.meaning} " " {move || text.get().detail} " "
                <a href=format!("#/glossary/{}", score.term)>"Glossary"</a>
            </p>
        </div>
    }
}

/// The scores that the foot of a card leaves out, and what else there is to say of its run.
#[component]
pub fn MoreScores(index: usize, #[prop(optional)] with_lag1: bool) -> impl IntoView {
    let computed = expect_context::<Computed>();
    let remarks = move || {
        let twins = computed.with(|results| {
            let (names, chain) =
                (listed(&results.twins_of(index)), results.cards.get(index)?.chain_name()?);
            (!names.is_empty()).then(|| {
                format!("Same chain as {names}: it is {chain}. Their lag-1 and ESS differ only by noise, but an iteration may cost more in one.")
            })
        });
        let accepted =
            computed.with_card(index, |card| card.run.as_ref().ok()?.acceptance_remark()).flatten();
        twins
            .flatten()
            .into_iter()
            .chain(accepted)
            .map(|remark| view! { <p class="remark">{remark}</p> })
            .collect_view()
    };
    let cells =
        SCORES[usize::from(!with_lag1)..].iter().map(|score| cell(index, score)).collect_view();
    view! { <div class="scores">{cells}</div> {remarks} }
}

/// Lag-1, the verdict, and R-hat if it is bad.
#[component]
pub fn Verdict(index: usize, with_lag1: bool) -> impl IntoView {
    let computed = expect_context::<Computed>();
    // A long run is the better judge, where there is one and the draws are enough for it.
    let is_by_agreement = |card: &Card| {
        let check = card.report.as_ref().and_then(|report| report.check);
        card.trial.posterior.lab.judged == Judged::ByAgreement
            && !card.is_biased()
            && check.is_none_or(|check| check.verdict == on_target::Verdict::TooFewDraws)
    };
    let agreement = Memo::new(move |_| {
        computed.with(|results| {
            results.cards.get(index).filter(|card| is_by_agreement(card))?;
            Some(Badge::of_samplers(&results.differing_from(index)?))
        })?
    });
    let badge = Memo::new(move |_| {
        computed.with_card(index, |card| {
            if let Some(trouble) = card.trouble() {
                return Some(Badge::trouble(&trouble.title(), trouble.to_string()));
            }
            match (card.run.as_ref().ok()?.overflow(), &card.report) {
                (Some(overflow), _) if !card.trial.posterior.lab.is_vetted => Some(Badge::trouble("diverged: is it improper?", format!("{overflow} The posterior may be improper, or a parameter or a subscript out of range."))),
                (Some(overflow), _) => Some(Badge::trouble("diverged", overflow.to_string())),
                (_, report) if is_by_agreement(card) => Badge::of_chains(report.as_ref()?),
                (_, report) => report.as_deref().map(|report| Badge::of(report, card.is_biased())),
            }
        })?
    });
    let bad_rhat = Memo::new(move |_| {
        let report = computed.with_card(index, |card| card.report.clone())??;
        let value = report.summary.rhat.ok().filter(|_| !report.summary.has_converged())?;
        let detail = "The chains started apart, and still disagree. Run them for longer.".into();
        Some(Badge::warning(format!("R-hat {}", rhat::text(value)), detail))
    });
    let remarks = move || {
        let remarks =
            computed.with_card(index, |card| Some(card.profile.as_ref()?.remarks.clone()));
        remarks
            .flatten()
            .into_iter()
            .flatten()
            .map(|remark| view! { <p class="remark">{remark}</p> })
            .collect_view()
    };
    view! {
        {with_lag1.then(|| cell(index, &SCORES[0]))}
        {move || bad_rhat.get().map(|badge| badge.explained("rhat", "r-hat"))}
        {move || badge.get().map(Badge::view)}
        {move || agreement.get().map(|badge| badge.explained("agreement", "r-hat"))}
        {remarks}
    }
}

/// The figure that heads a card.
#[component]
pub fn Multiple(index: usize) -> impl IntoView {
    let computed = expect_context::<Computed>();
    let words = move |results: &Results| match (index, results.experiment.has_uneven_costs()) {
        (0, _) => "baseline",
        (_, true) => " a draw",
        (_, false) => " as good",
    };
    let shown = Memo::new(move |_| {
        computed.with(|results| {
            let multiple = results.ranking().multiple(index).filter(|_| results.cards.len() > 1)?;
            Some((multiple, words(results)))
        })?
    });
    move || {
        let (ranking::Multiple { figure, is_rough, ties, ties_with_baseline }, words) =
            shown.get()?;
        let figure = (index > 0).then(|| {
            format!("{}{figure}×", if is_rough { Doubt::NotConverged.mark() } else { "" })
        });
        let doubt = (is_rough && index > 0)
            .then_some(" It is only rough, since one of the two runs has not converged.");
        let tie = (index > 0 && !ties.is_empty()).then(|| {
            format!(
                " Within Monte Carlo error, it ties with {}.",
                listed(&Vec::from_iter(ties.iter().map(String::as_str)))
            )
        });
        let words = match tie {
            Some(_) => {
                view! { <small class="tie" class:with-baseline=ties_with_baseline>" tie"</small> }
                    .into_any()
            }
            None => view! { <span>{words}</span> }.into_any(),
        };
        Some(view! {
            <div class="multiple explained" tabindex="0">
                <b>{figure}</b>{words}
                <p role="tooltip">"Its effective draws, as a multiple of the first card’s." {tie} {doubt}</p>
            </div>
        })
    }
}

/// How a general sampler's proposals fared.
#[component]
pub fn Proposals(index: usize) -> impl IntoView {
    let computed = expect_context::<Computed>();
    let run = move || computed.with_card(index, |card| card.run.clone().ok())?;
    let accepted = move || {
        run()?
            .acceptance_rates()
            .first()
            .map(|(_, rate)| format!("{} % accepted", fixed(100.0 * rate, 0)))
    };
    let diverged = move || {
        let run = run()?;
        let count = grouped(run.divergences()? as u64);
        Some(
            Badge::warning(format!("{count} divergent"), run.divergence_remark()?)
                .explained("divergences", "divergence"),
        )
    };
    view! { <div class="proposals"><span>{accepted}</span>{diverged}</div> }
}
