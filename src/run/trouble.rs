//! What makes a run untrustworthy, whatever its R-hat says.

use super::chains::{Run, Segment};
use crate::plot::number::compact;
use std::fmt;

/// With fewer footings, the range of a chain's log density is not known.
const LEAST_FOOTINGS: usize = 10;
/// A state this much lower in log density is 20,000 times less likely.
const FAR_BELOW: f64 = 10.0;
/// The share of draws that may have a clamped value.
const MOST_CLAMPED: f64 = 0.05;

/// Chains are numbered from 0.
#[derive(Clone, Debug, PartialEq)]
pub enum Trouble {
    BelowStart {
        chain: usize,
    },
    BelowOther {
        chain: usize,
        other: usize,
        gap: f64,
    },
    /// With the unknown's name.
    Clamped(String),
}

impl Trouble {
    pub fn headline(&self) -> String {
        match self {
            Self::BelowStart { chain } | Self::BelowOther { chain, .. } => {
                format!("Chain {} is lost", chain + 1)
            }
            Self::Clamped(_) => "The draws cannot be trusted".into(),
        }
    }

    /// For a badge.
    pub fn title(&self) -> String {
        match self {
            Self::BelowStart { chain } | Self::BelowOther { chain, .. } => {
                format!("chain {} is lost", chain + 1)
            }
            Self::Clamped(_) => "cannot be trusted".into(),
        }
    }
}

impl fmt::Display for Trouble {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        const LOST: &str = "Do not trust these results, whatever R-hat says.";
        match self {
            Self::BelowStart { chain } => write!(
                f,
                "Chain {} is lost: its log density has fallen far below its start’s. {LOST} Check that the posterior is proper.",
                chain + 1
            ),
            Self::BelowOther { chain, other, gap } => write!(
                f,
                "Chain {} is lost: its log density stays about {} below chain {}’s. {LOST} Try a longer warm-up, or other initial values.",
                chain + 1,
                compact(*gap),
                other + 1
            ),
            Self::Clamped(name) => write!(
                f,
                "These results cannot be trusted: values of {name} lie nearer to a bound than numbers can show, which biases their parents. Keep those parents away from 0, or integrate {name} out, as the collapsed sampler does where it fits."
            ),
        }
    }
}

impl Run {
    /// `None` too for a run that was stopped.
    pub fn trouble(&self) -> Option<Trouble> {
        if self.overflow().is_some() {
            return None;
        }
        self.clamped().or_else(|| self.below_start()).or_else(|| self.below_other())
    }

    fn clamped(&self) -> Option<Trouble> {
        let footings = || self.chains.iter().flat_map(|chain| &chain.footings);
        let names = Vec::from_iter(footings().filter_map(|footing| footing.clamped.as_ref()));
        let is_common = names.len() as f64 > MOST_CLAMPED * footings().count() as f64;
        is_common.then(|| Trouble::Clamped(names[0].clone()))
    }

    fn below_start(&self) -> Option<Trouble> {
        let has_sunk = |chain: &Segment| {
            2 * chain.footings.iter().filter(|footing| footing.has_sunk).count()
                > chain.footings.len()
        };
        self.chains.iter().position(has_sunk).map(|chain| Trouble::BelowStart { chain })
    }

    /// A chain's median is set against the range of the highest chain, which is wide in a funnel.
    fn below_other(&self) -> Option<Trouble> {
        let levels = self.chains.iter().map(Levels::of).collect::<Option<Vec<_>>>()?;
        let by_median = |&a: &usize, &b: &usize| levels[a].median.total_cmp(&levels[b].median);
        let chain = (0..levels.len()).min_by(by_median)?;
        let other = (0..levels.len()).max_by(by_median)?;
        let Levels { lowest, median, highest } = levels[other];
        let is_lost = levels[chain].median < lowest - (highest - lowest) - FAR_BELOW;
        is_lost.then(|| Trouble::BelowOther { chain, other, gap: median - levels[chain].median })
    }
}

/// Of a chain's log density.
#[derive(Clone, Copy)]
struct Levels {
    lowest: f64,
    median: f64,
    highest: f64,
}

impl Levels {
    fn of(chain: &Segment) -> Option<Self> {
        let mut logs = Vec::from_iter(chain.footings.iter().map(|footing| footing.log_density));
        logs.sort_by(f64::total_cmp);
        (logs.len() >= LEAST_FOOTINGS).then(|| Self {
            lowest: logs[0],
            median: logs[logs.len() / 2],
            highest: logs[logs.len() - 1],
        })
    }
}
