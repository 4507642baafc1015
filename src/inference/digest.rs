//! All that the plots and the verdict need of one node's draws.

use super::{density::Density, subject::Batch};
use crate::{
    data::Variable,
    diagnostics::{
        Undefined, rhat,
        summary::{self, Summary},
    },
    engine::Quantity,
    math::{sorted::Sorted, spaced},
    plot::axis::Span,
    report::summary::evened,
    run::standing::{Standing, is_discrete},
};
use serde::{Deserialize, Serialize};

/// Below this R-hat, no chain is singled out, and none is said to wander.
const CLEAR_DISAGREEMENT: f64 = 1.05;
/// With more chains, the search for a stray one would take too long.
const MOST_SEARCHED: usize = 16;

#[derive(Serialize, Deserialize)]
pub struct Digest {
    pub quantity: Quantity,
    pub summary: Summary,
    pub is_discrete: bool,
    /// In all chains.
    pub draws: usize,
    /// `None` if some draws are not finite.
    pub density: Option<Density>,
    /// Some of each chain's draws, at even intervals.
    #[serde(with = "crate::data::bulk")]
    pub sample: Vec<Vec<f64>>,
    /// The one chain without which the others would agree, or nearly.
    pub stray: Option<usize>,
    /// Whether its chains move like random walks, with nothing to hold them.
    pub wanders: bool,
}

/// Some digests. The page only passes them on, so it needs no code to read them.
#[derive(Clone, Serialize, Deserialize)]
pub struct Packed(#[serde(with = "crate::data::bulk::column")] Vec<u8>);

impl Packed {
    pub fn of(value: &impl Serialize) -> Self {
        Self(postcard::to_stdvec(value).expect("it is plain data"))
    }

    pub fn unpack<'a, T: Deserialize<'a>>(&'a self) -> T {
        let Self(bytes) = self;
        postcard::from_bytes(bytes).expect("a worker packed it")
    }
}

impl Batch {
    pub fn digest(self) -> Packed {
        let Self { nodes, plotted } = self;
        let digests = nodes
            .into_iter()
            .map(|node| Digest::of(node.quantity, &node.variable, node.warmup, plotted));
        Packed::of(&Vec::from_iter(digests))
    }
}

impl Digest {
    pub fn of(quantity: Quantity, variable: &Variable, warmup: usize, plotted: usize) -> Self {
        let even = evened(variable, warmup);
        let chains = even.after(warmup);
        let (mut summary, sorted) = Summary::with_sorted(&chains);
        if !variable.weights.is_empty() {
            summary.reweigh(&variable.after(warmup), &variable.weights_after(warmup));
        }
        let is_discrete = is_discrete(&quantity, &chains);
        let is_apart = summary
            .rhat
            .map_or_else(|why| why == Undefined::Apart, |rhat| rhat > CLEAR_DISAGREEMENT);
        Self {
            quantity,
            is_discrete,
            draws: chains.iter().map(|chain| chain.len()).sum(),
            density: sorted.map(|sorted| Density::of(&sorted, is_discrete)),
            sample: chains
                .iter()
                .map(|chain| spaced(chain, (plotted / chains.len()).max(10)))
                .collect(),
            stray: match summary.rhat {
                Err(Undefined::Stuck { chain }) => Some(chain),
                _ if is_apart => stray(&chains, summary.rhat.unwrap_or(2.0)),
                _ => None,
            },
            wanders: is_apart && wanders(&chains),
            summary,
        }
    }

    pub fn standing(&self) -> Standing {
        Standing::of(&self.quantity, self.is_discrete, self.summary.rhat)
    }

    /// Whether every draw is 0 or 1.
    pub fn is_binary(&self) -> bool {
        self.density
            .as_ref()
            .is_some_and(|density| density.has_bars && density.span == Span::new(-0.5, 1.5))
    }

    pub fn label(&self) -> &str {
        &self.quantity.label
    }
}

/// The worst first, which are those that are stuck or apart.
pub fn unsettled<'a>(nodes: impl IntoIterator<Item = &'a Digest>) -> Vec<&'a Digest> {
    let rhat = |node: &Digest| node.summary.rhat.unwrap_or(f64::INFINITY);
    let mut found =
        Vec::from_iter(nodes.into_iter().filter(|node| node.standing() == Standing::Unsettled));
    found.sort_by(|a, b| rhat(b).total_cmp(&rhat(a)));
    found
}

/// Leaving it out must take away nine tenths of what R-hat has above its limit.
fn stray(chains: &[&[f64]], with_all: f64) -> Option<usize> {
    if !(3..=MOST_SEARCHED).contains(&chains.len()) {
        return None;
    }
    let enough = rhat::LIMIT + (with_all - rhat::LIMIT) / 10.0;
    let is_stray = |&left_out: &usize| {
        let others = [&chains[..left_out], &chains[left_out + 1..]].concat();
        summary::rhat(&others).is_ok_and(|rhat| rhat < enough)
    };
    let strays = Vec::from_iter((0..chains.len()).filter(is_stray));
    if let [only] = strays[..] { Some(only) } else { None }
}

/// Over a third of the run, a random walk goes √25 times as far as over a 75th, and a chain that is held
/// goes no further.
fn wanders(chains: &[&[f64]]) -> bool {
    let length = chains.iter().map(|chain| chain.len()).min().unwrap_or(0);
    let usual_move = |lag: usize| {
        let moves = chains
            .iter()
            .flat_map(|chain| chain.iter().zip(&chain[lag..]).map(|(a, b)| (b - a).abs()));
        Sorted::new(&Vec::from_iter(moves)).map_or(f64::NAN, |moves| moves.quantile(0.5))
    };
    length >= 150 && usual_move(length / 3) > 2.5 * usual_move(length / 75)
}
