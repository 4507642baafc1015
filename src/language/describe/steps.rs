//! What each step adds, holds, rescales or integrates out, in the user's own names.

use crate::language::{
    description::{FORWARD, StepKind, StepNote},
    graph::Standing,
    jags_code::augmented,
    rewrites::{Aim, name_of_factor},
    sampler::planned::{PlannedStep, Task},
    spelling::Spelling,
    structures::{
        Version,
        missing::{Kind, MissingData},
    },
};
use rustc_hash::FxHashSet;
use std::collections::BTreeSet;

/// Of the different ways in which one step's nodes are drawn.
const MOST_NOTES: usize = 4;
const MOST_LINES: usize = 8;

pub fn note(step: &PlannedStep, id: &str) -> StepNote {
    let version = &*step.version;
    let variables = names(version, &step.variables);
    let (drawn, chip) = if step.is_together {
        (format!("{variables} together"), "together".into())
    } else {
        (variables.clone(), variables)
    };
    let missing = Vec::from_iter(version.missing.iter().map(|data| &*data.name)).join(", ");
    let rest =
        if missing.is_empty() { "the rest".into() } else { format!("{missing} and the rest") };
    let methods = BTreeSet::from_iter(step.drafts.iter().map(|draft| &*draft.note));
    let mut note = StepNote {
        id: id.into(),
        name: chip,
        label: format!("{drawn} | {rest}"),
        holds: format!("holds {rest} fixed"),
        lines: Vec::new(),
        method: Vec::from_iter(methods.into_iter().take(MOST_NOTES)).join("; "),
        kind: StepKind::Draws,
    };
    match (&step.task, step.aim()) {
        (Task::Imputing, _) => {
            note.kind = StepKind::Imputes;
            note.name = match &version.missing[..] {
                [only] => only.kind.name().into(),
                _ => "missing data".into(),
            };
            note.label = format!("{missing} | the rest");
            note.holds = "holds the model’s own unknowns fixed".into();
            note.lines = version
                .missing
                .iter()
                .flat_map(|data| {
                    let added = augmented::lines(version.spelling, data);
                    added.into_iter().chain(conditional(version.spelling, data))
                })
                .collect();
        }
        (_, Some(Aim::Holding { held, lines, takes_alpha })) => {
            note.kind = if *takes_alpha { StepKind::TakesAlpha } else { StepKind::Draws };
            note.name += &if *takes_alpha { " along α".into() } else { format!(" | {held}") };
            note.label = format!("{drawn} | {held}");
            note.holds = format!("holds {held} fixed");
            note.lines.clone_from(lines);
        }
        (_, Some(Aim::Rescaling(scale_move))) => {
            let g = name_of_factor(version);
            note.kind = StepKind::Rescales;
            note.name = format!("rescale {}", scale_move.subject);
            note.label = format!("{g}, which rescales {}", scale_move.subject);
            note.holds = format!("takes the working scale ψ to ψ/{g}");
            note.lines = scale_move.lines.iter().take(MOST_LINES).cloned().collect();
            note.lines.push(format!("p(log {g}) ∝ posterior × Jacobian × {g}^(γ/2) exp(−β{g}/2ψ)"));
        }
        (_, Some(&Aim::Integrating(variable))) => {
            let layer = version.name(variable);
            note.label = format!("{drawn} | the rest but {layer}");
            note.holds = format!("integrates {layer} out");
            note.lines.push(format!("p({drawn} | …) ∝ ∫ p({drawn}, {layer} | …) d{layer}"));
        }
        _ => {}
    }
    if !version.summed.is_empty() {
        let labels = names(version, &version.summed);
        note.label += &format!(", without {labels}");
        note.holds += &format!(", and sums {labels} out");
        note.lines.push(format!("each element of {labels} is summed over its values"));
    }
    note
}

/// What missing data are drawn from, where the lines that add them do not say it.
fn conditional(spelling: Spelling, data: &MissingData) -> Vec<String> {
    let y = spelling.target(data.relation);
    let missing = spelling.subscripted(&data.name, data.relation);
    let [mean, precision, nu] = [0, 1, 2].map(|place| spelling.argument(data.relation, place));
    let square = spelling.unused(&["D", "square"]);
    match data.kind {
        Kind::Weights => vec![
            format!("so {missing} | … ~ dgamma(({nu} + 1) / 2, ({nu} + {square}) / 2),"),
            format!("with {square} = {precision} * ({y} - {mean})^2"),
        ],
        Kind::Normals => vec![format!("so {missing} | … is that normal, cut at 0")],
        Kind::PolyaGamma => Vec::new(),
    }
}

/// That which simulates the nodes with no observed descendant, if there are any.
pub fn forward(version: &Version) -> Option<StepNote> {
    let mut seen = FxHashSet::default();
    let predicted =
        version.model.graph.with_standing(Standing::Predicted).map(|plate| plate.variable);
    let drawn =
        names(version, &Vec::from_iter(predicted.filter(|&variable| seen.insert(variable))));
    (!drawn.is_empty()).then(|| StepNote {
        id: FORWARD.into(),
        label: format!("the unobserved {drawn} | parents"),
        name: drawn,
        holds: "holds their parents fixed".into(),
        lines: Vec::new(),
        method: "simulated forward: these nodes have no observed descendant".into(),
        kind: StepKind::Draws,
    })
}

/// "a, b", or "a, b, c, …".
fn names(version: &Version, variables: &[usize]) -> String {
    let mut names =
        Vec::from_iter(variables.iter().take(3).map(|&variable| version.name(variable)));
    if variables.len() > 3 {
        names.push("…");
    }
    names.join(", ")
}
