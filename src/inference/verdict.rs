//! The one verdict on some draws, which is about every node and every chain.

use super::{
    digest::{Digest, unsettled},
    subject::Provenance,
};
use crate::{
    diagnostics::{Undefined, rhat},
    plot::number::{fixed, grouped, listed},
    run::standing::Standing,
};
use serde::{Deserialize, Serialize};

/// With fewer effective draws, R-hat and the errors cannot be trusted themselves.
const LEAST_ESS: f64 = 100.0;
const MOST_SAID: usize = 3;

#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub struct Finding {
    pub headline: String,
    pub detail: String,
}

#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub struct Verdict {
    /// Whether it earns a tick.
    pub is_sound: bool,
    pub headline: String,
    /// What is amiss, and what to do about it.
    pub detail: String,
}

/// What is known of the model and its sampler.
#[derive(Default)]
pub struct Theory<'a> {
    /// The name of the sampler, if it misses its target.
    pub biased: Option<&'a str>,
    /// A variable whose prior is improper.
    pub flat: Option<&'a str>,
}

impl Finding {
    pub fn new(headline: impl Into<String>, detail: impl Into<String>) -> Self {
        Self { headline: headline.into(), detail: detail.into() }
    }
}

impl Verdict {
    pub fn of(nodes: &[Digest], provenance: &Provenance, theory: &Theory) -> Self {
        let with_standing =
            |wanted| Vec::from_iter(nodes.iter().filter(|node| node.standing() == wanted));
        let settled = with_standing(Standing::Settled);
        let unsettled = unsettled(nodes);
        let biased = theory.biased.map(|name| {
            let detail =
                format!("{name} misses its target at these settings, so do not trust these.");
            Finding::new("The sampler is wrong in theory", detail)
        });
        // A longer run is no cure for chains that wander.
        let improper = improper(&unsettled, provenance, theory);
        let disagreement = disagreement(&unsettled).filter(|_| improper.is_none());
        let findings =
            [biased, improper, provenance.fault.clone(), disagreement, too_few(&settled)];
        let mut findings =
            Vec::from_iter(findings.into_iter().flatten().chain(provenance.doubts.clone()));
        let chains = nodes.first().map_or(0, |node| node.sample.len());
        if findings.is_empty() {
            findings.extend(unjudged(nodes, settled.len(), chains));
        }

        let mut details =
            Vec::from_iter(findings.iter().take(MOST_SAID).map(|finding| finding.detail.clone()));
        let not_finite = with_standing(Standing::NotFinite);
        if !not_finite.is_empty() {
            details
                .push(format!("Some draws of {} are infinite or undefined.", names(&not_finite)));
        }
        let headline = match findings.first() {
            Some(finding) => finding.headline.clone(),
            None if not_finite.is_empty() => format!("{} chains agree", in_words(chains)),
            None => format!("{} chains agree on what is finite", in_words(chains)),
        };
        Self { is_sound: findings.is_empty(), headline, detail: details.join(" ") }
    }

    /// "✓ Four chains agree".
    pub fn marked(&self) -> String {
        format!("{} {}", if self.is_sound { '✓' } else { '⚠' }, self.headline)
    }
}

/// With proper priors it cannot be so, but the data may still leave a node free to roam.
fn improper(unsettled: &[&Digest], provenance: &Provenance, theory: &Theory) -> Option<Finding> {
    let wandering = Vec::from_iter(unsettled.iter().copied().filter(|node| node.wanders));
    let sign = match &wandering[..] {
        [] if provenance.has_run_off && theory.flat.is_some() => "A chain has run off".into(),
        [] => return None,
        _ => format!("The chains of {} wander with nothing to hold them", names(&wandering)),
    };
    Some(match theory.flat {
        Some(flat) => Finding::new(
            "The posterior looks improper",
            format!(
                "{sign}, and the prior of {flat} is improper. Do not trust these, and try a proper one."
            ),
        ),
        None if provenance.trial.is_none() => Finding::new(
            "The posterior may be improper",
            format!("{sign}. So would those of a very slow sampler."),
        ),
        None => Finding::new(
            "The chains wander",
            format!(
                "{sign}. The priors are proper, so either the data say too little, or the sampler is very slow. Do not trust these."
            ),
        ),
    })
}

/// `unsettled` has the worst first.
fn disagreement(unsettled: &[&Digest]) -> Option<Finding> {
    let worst = unsettled.first()?;
    let label = worst.label();
    let evidence = match worst.summary.rhat {
        Ok(rhat) => format!(
            "R-hat is {} for {label}, and should be under {}",
            rhat::text(rhat),
            rhat::LIMIT
        ),
        Err(why) => format!("For {label}, {why}"),
    };
    let headline = match (worst.summary.rhat, worst.stray) {
        (Err(Undefined::Constant), _) => format!("The chains are stuck in {}", names(unsettled)),
        (_, Some(chain)) => format!("Chain {} strays from the others in {label}", chain + 1),
        _ => format!("The chains disagree on {}", names(unsettled)),
    };
    let mend = if worst.stray.is_some() {
        "Try a longer warm-up, or other initial values."
    } else {
        "Run them for longer."
    };
    Some(Finding::new(headline, format!("{evidence}, so do not trust these yet. {mend}")))
}

fn too_few(settled: &[&Digest]) -> Option<Finding> {
    let sizes =
        settled.iter().filter_map(|node| Some((node.label(), node.summary.ess_bulk.ok()?.value)));
    let (label, ess) =
        sizes.min_by(|(_, a), (_, b)| a.total_cmp(b)).filter(|&(_, ess)| ess < LEAST_ESS)?;
    let detail = format!(
        "The ESS of {label} is {}, and should be {LEAST_ESS} or more. Run them for longer.",
        fixed(ess.floor(), 0)
    );
    Some(Finding::new("Too few effective draws to judge", detail))
}

fn unjudged(nodes: &[Digest], settled: usize, chains: usize) -> Option<Finding> {
    if settled == 0 {
        let why = nodes
            .first()
            .and_then(|node| Some(format!("For {}, {}.", node.label(), node.summary.rhat.err()?)));
        return Some(Finding::new("The chains cannot be judged", why.unwrap_or_default()));
    }
    let detail =
        "Its two halves agree, but only several chains can show whether one has missed something.";
    (chains == 1).then(|| Finding::new("One chain has none to agree with", detail))
}

/// "a, b and 4 more".
fn names(nodes: &[&Digest]) -> String {
    const MOST: usize = 3;
    let labels = Vec::from_iter(nodes.iter().map(|node| node.label()));
    if labels.len() <= MOST {
        return listed(&labels);
    }
    format!(
        "{} and {} more",
        labels[..MOST - 1].join(", "),
        grouped((labels.len() + 1 - MOST) as u64)
    )
}

fn in_words(count: usize) -> String {
    let words = ["Two", "Three", "Four", "Five", "Six", "Seven", "Eight"];
    words.get(count.wrapping_sub(2)).map_or_else(|| grouped(count as u64), |&word| word.into())
}
