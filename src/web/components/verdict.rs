//! Whether the draws can be trusted, in a word that explains itself.

use crate::{
    diagnostics::{
        Undefined,
        on_target::{Check, LEAST_ESS, Verdict},
    },
    experiment::MOST_DRAWS,
    plot::number::{listed, significant},
    report::quantity::Report,
    web::session::Session,
};
use leptos::prelude::*;

#[derive(Clone, PartialEq)]
pub struct Badge {
    tone: &'static str,
    text: String,
    /// How closely a pass holds.
    margin: String,
    detail: String,
    offers_longer_run: bool,
}

impl Badge {
    fn new(tone: &'static str, text: impl Into<String>, detail: impl Into<String>) -> Self {
        Self {
            tone,
            text: text.into(),
            margin: String::new(),
            detail: detail.into(),
            offers_longer_run: false,
        }
    }

    pub fn trouble(text: &str, detail: String) -> Self {
        Self::warning(format!("✗ {text}"), detail)
    }

    pub fn warning(text: String, detail: String) -> Self {
        Self::new("bad", text, detail)
    }

    /// A chain that `is_biased` in theory gets no tick, whatever was measured.
    pub fn of(report: &Report, is_biased: bool) -> Self {
        let check = match (report.summary.ess_bulk, report.check) {
            (Err(reason), _) => {
                return Self::new(
                    "unsure",
                    reason.to_string(),
                    "The scores need chains that are long enough, and that move.",
                );
            }
            (_, None) if is_biased => {
                return Self::warning(
                    "biased in theory".into(),
                    "This chain misses its target. With no exact answer, the miss is not measured."
                        .into(),
                );
            }
            (_, None) => {
                return Self::new(
                    "unsure",
                    "no exact answer",
                    "This posterior has not been computed exactly, so there is nothing to check the draws against.",
                );
            }
            (_, Some(check)) => check,
        };
        match check.verdict {
            Verdict::TooFewDraws => Self::new(
                "unsure",
                check.verdict.text(),
                format!("The check needs an ESS of {LEAST_ESS}. Ask for more draws."),
            ),
            Verdict::OnTarget if is_biased => Self {
                offers_longer_run: true,
                ..Self::new(
                    "unsure",
                    "bias unseen",
                    format!(
                        "In theory this chain misses its target, but by too little for this run to show. {}",
                        explain(check)
                    ),
                )
            },
            Verdict::OnTarget if !report.summary.has_converged() => Self {
                offers_longer_run: true,
                ..Self::new(
                    "unsure",
                    "no miss seen",
                    format!("The chains still disagree, so this is no pass. {}", explain(check)),
                )
            },
            Verdict::OnTarget => Self {
                margin: check
                    .blind_spot()
                    .map_or(String::new(), |size| format!(" ± {}", significant(size, 1))),
                ..Self::new("good", format!("✓ {}", check.verdict.text()), explain(check))
            },
            _ => Self::trouble(&check.to_string(), explain(check)),
        }
    }

    /// In place of a verdict, where no answer is known. Chains that disagree have a badge of their own.
    pub fn of_chains(report: &Report) -> Option<Self> {
        if report.summary.rhat == Err(Undefined::NotFinite) {
            let detail = "Some of its draws are infinite or undefined, so it has no mean and no scores. The other nodes are not affected.";
            return Some(Self::new("unsure", "infinite or undefined", detail));
        }
        if report.summary.rhat.is_err() {
            return Some(Self::of(report, false));
        }
        let detail = "R-hat finds no difference between the chains, which started apart. With no exact answer, that is all that can be checked.";
        report.summary.has_converged().then(|| Self::new("good", "✓ chains agree", detail))
    }

    /// `others` are the samplers whose draws differ from this one's.
    pub fn of_samplers(others: &[&str]) -> Self {
        let test = "The mean and the median are compared with each other card’s, and a gap must exceed 4 standard errors.";
        match others {
            [] => Self::new("good", "✓ samplers agree", test),
            _ => Self::trouble(
                &format!("differs from {}", listed(others)),
                format!("{test} One of them has not converged: run them for longer."),
            ),
        }
    }

    pub fn view(self) -> impl IntoView {
        self.explained("verdict", "on-target")
    }

    /// `term` is its entry in the glossary.
    pub fn explained(self, class: &str, term: &str) -> impl IntoView + use<> {
        let session = expect_context::<Session>();
        let lengthen = move |_| {
            session.edit(|page| {
                let draws = &mut page.experiment.schedule.draws;
                *draws = (10 * *draws).min(MOST_DRAWS);
            })
        };
        let offer = self
            .offers_longer_run
            .then(|| view! { <button class="link" on:click=lengthen>"Run longer"</button> });
        view! {
            <div class=format!("{class} badge explained {}", self.tone) tabindex="0">
                <span>{self.text}</span><small>{self.margin}</small>{offer}
                <p role="tooltip">{self.detail}" "<a href=format!("#/glossary/{term}")>"Glossary"</a></p>
            </div>
        }
    }
}

fn explain(check: Check) -> String {
    let centre = if check.of_mean { "mean" } else { "median" };
    let [target, its_centre] = if check.is_by_long_run {
        [
            "a long run of a sampler with no working prior, whose own error is counted",
            "the long run’s",
        ]
    } else {
        ["the exact posterior", "the exact one"]
    };
    let bias = check.bias.map(|bias| {
        let share = significant(bias.value.abs() / check.spread, 2);
        format!(" Their {centre} less {its_centre} is {bias}, or {share} posterior sd.")
    });
    let blind_spot = check.blind_spot().map(|size| {
        let [size, share] = [size, size / check.spread].map(|number| significant(number, 1));
        format!(" A bias of up to about {size}, or {share} sd, could have gone unseen.")
    });
    format!(
        "Measured from the draws against {target}; a miss must exceed 4 standard errors.{}{}",
        bias.unwrap_or_default(),
        blind_spot.unwrap_or_default()
    )
}
