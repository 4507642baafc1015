//! The draws that an overview is of: a run of Mixwell's, or chains made elsewhere.

use super::verdict::Finding;
use crate::{
    data::Variable,
    engine::{Quantity, Role},
    experiment::Trial,
    import::draws::Draws,
    report::lead::Lead,
    run::{chains::Run, trouble::Trouble},
};
use serde::{Deserialize, Serialize};
use std::sync::Arc;

/// About how many draws go to a worker at a time.
const BATCH_DRAWS: usize = 100_000;
/// About how many draws are kept for plots, of all nodes together.
const PLOTTED_DRAWS: usize = 600_000;
/// Of one node.
pub const MOST_PLOTTED: usize = 4_000;

pub enum Subject {
    Run {
        run: Arc<Run>,
        /// Whether other samplers were in the running.
        was_chosen: bool,
    },
    Outside {
        draws: Arc<Draws>,
        warmup: usize,
    },
}

/// One node's draws, on their way to a worker.
#[derive(Serialize, Deserialize)]
pub struct Node {
    pub quantity: Quantity,
    pub variable: Variable,
    pub warmup: usize,
}

#[derive(Serialize, Deserialize)]
pub struct Batch {
    pub nodes: Vec<Node>,
    /// How many of each node's draws to keep for plots.
    pub plotted: usize,
}

/// What is known of some draws besides their values.
#[derive(Default, Serialize, Deserialize)]
pub struct Provenance {
    /// None for draws made elsewhere.
    pub trial: Option<Trial>,
    pub was_chosen: bool,
    /// What makes them worthless, whatever they look like.
    pub fault: Option<Finding>,
    /// Whether a chain has run off, as it would from an improper posterior.
    pub has_run_off: bool,
    pub doubts: Vec<Finding>,
}

impl Subject {
    pub fn of_lead(lead: &Lead) -> Self {
        Self::Run { run: lead.run.clone(), was_chosen: lead.experiment.samplers.len() > 1 }
    }

    /// That of a run which was not stopped.
    pub fn finished_trial(&self) -> Option<&Trial> {
        let Self::Run { run, .. } = self else { return None };
        run.overflow().is_none().then_some(&run.trial)
    }

    /// Those with a posterior. A run that was stopped has none.
    pub fn node_count(&self) -> usize {
        match self {
            Self::Run { run, .. } if run.overflow().is_some() => 0,
            Self::Run { run, .. } => {
                run.quantities.iter().filter(|quantity| quantity.has_posterior()).count()
            }
            Self::Outside { draws, .. } => draws.variables.len(),
        }
    }

    pub fn name(&self, place: usize) -> &str {
        match self {
            Self::Run { run, .. } => &run.quantities[place].id,
            Self::Outside { draws, .. } => &draws.variables[place].name,
        }
    }

    pub fn node(&self, place: usize) -> Node {
        let name = self.name(place);
        match self {
            Self::Run { run, .. } => Node {
                quantity: run.quantities[place].clone(),
                variable: run.variable_at(place),
                warmup: 0,
            },
            // Nothing tells a parameter from a constant or a function of others.
            Self::Outside { draws, warmup } => Node {
                quantity: Role::Derived.named(name, name),
                variable: draws.variables[place].clone(),
                warmup: *warmup,
            },
        }
    }

    /// Each is copied only when it is asked for.
    pub fn batches(&self) -> impl Iterator<Item = Batch> {
        let count = self.node_count();
        let draws = match self {
            Self::Run { run, .. } => run.csv_rows(),
            Self::Outside { draws, .. } => draws.variables[0].chains.iter().map(Vec::len).sum(),
        };
        let size = (BATCH_DRAWS / draws.max(1)).max(1);
        let plotted = (PLOTTED_DRAWS / count.max(1)).clamp(200, MOST_PLOTTED);
        (0..count).step_by(size).map(move |first| Batch {
            nodes: (first..count.min(first + size)).map(|place| self.node(place)).collect(),
            plotted,
        })
    }

    pub fn provenance(&self) -> Provenance {
        let Self::Run { run, was_chosen } = self else { return Provenance::default() };
        let trouble = run.trouble();
        let stopped =
            run.overflow().map(|overflow| Finding::new("A chain diverged", overflow.to_string()));
        let troubled =
            trouble.as_ref().map(|trouble| Finding::new(trouble.headline(), trouble.to_string()));
        let divergent =
            run.divergence_remark().map(|remark| Finding::new("Some paths diverged", remark));
        Provenance {
            trial: Some(run.trial.clone()),
            was_chosen: *was_chosen,
            has_run_off: stopped.is_some() || matches!(trouble, Some(Trouble::BelowStart { .. })),
            fault: stopped.or(troubled),
            doubts: Vec::from_iter(divergent),
        }
    }
}
