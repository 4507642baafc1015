//! The model and its state.

use super::{
    BASE,
    coins::{Coins, plus},
    exact, pictures, steps,
};
use crate::{
    engine::{
        Coordinate, Fit, Hint, Knob, Model, Plane, Properties, Quantity, Refusal, Role, Setup, Step,
    },
    math::marginal::Marginal,
    plot::{
        axis::Span,
        figure::{Figure, Series},
        inset::{Inset, by_row},
        number::{significant, subscript},
    },
    random,
    random::Stream,
};
use serde::{Deserialize, Serialize};
use std::cell::RefCell;

/// Only the first coins' values are recorded.
const MOST_RECORDED: usize = 20;

pub struct DirichletProcess {
    pub coins: Coins,
    /// Each coin's [`Coins::log_new`].
    pub log_new: Vec<f64>,
    pub weights: RefCell<Vec<f64>>,
}

#[derive(Clone, Serialize, Deserialize)]
pub struct State {
    /// Each coin's cluster.
    pub labels: Vec<usize>,
    /// An emptied cluster keeps its place, for the next new one to take.
    pub clusters: Vec<Cluster>,
    /// A new coin's value.
    pub next: f64,
}

#[derive(Clone, Copy, Default, Serialize, Deserialize)]
pub struct Cluster {
    pub size: f64,
    /// Its coins' heads and tails.
    pub counts: [f64; 2],
    pub value: f64,
    /// log ζ and log(1 − ζ).
    pub logs: [f64; 2],
}

impl Cluster {
    pub fn set(&mut self, value: f64) {
        (self.value, self.logs) = (value, [value.ln(), (-value).ln_1p()]);
    }

    pub fn redraw(&mut self, base: [f64; 2], rng: &mut Stream) {
        let [a, b] = plus(base, self.counts);
        self.set(random::beta(a, b, rng));
    }

    /// A `sign` of −1 takes the coin out.
    pub fn admit(&mut self, counts: [f64; 2], sign: f64) {
        (self.size, self.counts) =
            (self.size + sign, plus(self.counts, counts.map(|count| sign * count)));
    }
}

impl State {
    pub fn value(&self, coin: usize) -> f64 {
        self.clusters[self.labels[coin]].value
    }

    pub fn occupied(&self) -> impl Iterator<Item = &Cluster> {
        self.clusters.iter().filter(|cluster| cluster.size > 0.0)
    }

    fn mean(&self) -> f64 {
        self.occupied().map(|cluster| cluster.size * cluster.value).sum::<f64>()
            / self.labels.len() as f64
    }
}

fn within_unit(value: f64) -> f64 {
    value.clamp(1e-9, 1.0 - 1e-9)
}

const FIRST: Coordinate<DirichletProcess> = Coordinate {
    id: "first",
    label: "ζ₁",
    get: |_, state| state.value(0),
    set: |_, state, value| state.clusters[state.labels[0]].set(within_unit(value)),
};

const MEAN: Coordinate<DirichletProcess> = Coordinate {
    id: "mean",
    label: "mean of the ζ",
    get: |_, state| state.mean(),
    // The first coin's cluster stays, since it is the other axis.
    set: |_, state, wanted| {
        let (own, n) = (state.labels[0], state.labels.len() as f64);
        let shift = (wanted - state.mean()) * n / (n - state.clusters[own].size).max(1.0);
        let others = state.clusters.iter_mut().enumerate().filter(|(label, _)| *label != own);
        others.for_each(|(_, cluster)| cluster.set(within_unit(cluster.value + shift)));
    },
};

impl Model for DirichletProcess {
    type State = State;
    const STEPS: &[Step<Self>] = steps::STEPS;
    const PLANES: &[Plane<Self>] =
        &[Plane { id: "values", name: "(ζ₁, mean)", axes: [FIRST, MEAN], density: None }];

    fn new(setup: &Setup) -> Result<Self, Refusal> {
        let coins = Coins::new(setup)?;
        Ok(Self {
            log_new: coins.counts.iter().map(|&counts| coins.log_new(counts)).collect(),
            weights: Vec::with_capacity(coins.counts.len() + 1).into(),
            coins,
        })
    }

    /// From one cluster up to twenty.
    fn start(&self, [_, along]: [f64; 2], rng: &mut Stream) -> State {
        let (n, count) = (self.coins.counts.len(), (10.5 + 9.5 * along) as usize);
        let mut clusters = Vec::with_capacity(n);
        clusters.resize(count.clamp(1, n), Cluster::default());
        let labels = Vec::from_iter((0..n).map(|coin| coin % clusters.len()));
        labels
            .iter()
            .zip(&self.coins.counts)
            .for_each(|(&label, &counts)| clusters[label].admit(counts, 1.0));
        clusters.iter_mut().for_each(|cluster| cluster.redraw(self.coins.base, rng));
        State { labels, next: clusters[0].value, clusters }
    }

    fn record(&self, state: &State, draw: &mut Vec<f64>) {
        draw.extend((0..state.labels.len().min(MOST_RECORDED)).map(|coin| state.value(coin)));
        draw.extend([state.mean(), state.occupied().count() as f64, state.next]);
    }

    fn inset(&self, state: &State) -> Option<Inset> {
        let coins = || 0..self.coins.counts.len();
        let rates = || coins().map(|coin| self.coins.rate(coin));
        let inset = Inset::of_rows(
            "Each coin’s observed rate, and its hidden chance.",
            coins().len(),
            Span::covering(rates()),
        );
        Some(inset.observed(by_row(rates())).missing(by_row(coins().map(|coin| state.value(coin)))))
    }

    fn fitted(&self, state: &State, values: &mut Vec<f64>) {
        values.extend(
            (0..state.labels.len().min(pictures::MOST_DRAWN)).map(|coin| state.value(coin)),
        );
    }

    fn pictures(&self, state: &State, series: Series) -> Vec<(&'static str, Figure)> {
        vec![("Coins and their clusters", pictures::clusters(&self.coins, state, series))]
    }
}

impl Properties for DirichletProcess {
    fn quantities(&self) -> Vec<Quantity> {
        let coins = 1..=self.coins.counts.len().min(MOST_RECORDED);
        let values = coins.map(|coin| {
            Role::Parameter.named(format!("zeta[{coin}]"), format!("ζ{}", subscript(coin)))
        });
        let others =
            [("mean", "mean of the ζ"), ("clusters", "clusters"), ("next", "a new coin’s ζ")];
        values.chain(others.map(|(id, label)| Role::Derived.named(id, label))).collect()
    }

    fn exact(&self) -> Vec<(String, Marginal)> {
        self.quantities()
            .into_iter()
            .map(|quantity| quantity.id)
            .zip(exact::marginals(&self.coins))
            .collect()
    }

    fn hint(&self, knob: &Knob) -> Option<Hint> {
        let [a, b] = self.coins.base.map(|shape| significant(shape, 3));
        (*knob == BASE[1]).then(|| format!("The base measure is Beta({a}, {b})").as_str().into())
    }

    fn fit(&self) -> Option<Fit> {
        let coins = 0..self.coins.counts.len().min(pictures::MOST_DRAWN);
        let observed = coins.map(|coin| [coin as f64 + 1.0, self.coins.rate(coin)]).collect();
        Some(Fit {
            title: "Shrinkage".into(),
            labels: ["coin", "chance of success"].map(Into::into),
            observed,
            is_series: false,
        })
    }
}
