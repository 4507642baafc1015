//! Whether the draws can be trusted, in a word that explains itself.

use crate::{
    diagnostics::on_target::{Check, LEAST_ESS, Verdict},
    plot::number::significant,
    report::quantity::Report,
};
use leptos::prelude::*;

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

    pub fn warning(text: String, detail: String) -> Self {
        Self { tone: "bad", text, detail }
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
        self.explained("verdict", "on-target")
    }

    /// `term` is its entry in the glossary.
    pub fn explained(self, class: &str, term: &str) -> impl IntoView + use<> {
        view! {
            <div class=format!("{class} badge explained {}", self.tone) tabindex="0">
                <span>{self.text}</span>
                <p role="tooltip">{self.detail}" "<a href=format!("#/glossary/{term}")>"Glossary"</a></p>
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
