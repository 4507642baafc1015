//! Chooses how some nodes are drawn, by trying a list of strategies on each batch of them.

use crate::{
    language::{
        graph::{Graph, Model},
        moves::{Batch, Limit, Move, Write, batches, joint_factors},
        strategies::{self, Declined, Draw, Method, NORMAL, NORMAL_BLOCK, Strategy},
        structures::layers::Layers,
    },
    math::Sets,
};
use rustc_hash::FxHashMap;
use std::{
    collections::{BTreeMap, BTreeSet},
    hash::Hash,
};

/// The most products of two unknowns, over all rows, that a block may take to write.
const MOST_PRODUCTS: usize = 10_000_000;

/// Nodes that are drawn together, with the updates that do it.
pub struct Unit {
    pub places: Vec<u32>,
    /// In order.
    pub variables: Vec<usize>,
    /// The other variables whose densities read it.
    pub children: BTreeSet<usize>,
    /// Whether its nodes are a response, or many that have unknown parents.
    pub is_effect: bool,
    pub drafts: Vec<Draft>,
}

/// An update whose programs are still to be written.
pub struct Draft {
    pub strategy: &'static str,
    /// How it draws, and why.
    pub note: String,
    pub method: Method,
    pub round: Round,
    pub members: usize,
    pub elements: usize,
    pub writes: Vec<Write>,
    pub ranges: Vec<[f64; 2]>,
    pub limits: Vec<Limit>,
}

/// The updates of one round are independent of each other, so they share their preparation.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Round {
    Batch {
        variable: usize,
        colour: usize,
        part: usize,
    },
    /// By its first place.
    Block(u32),
    Group,
}

/// A graph, and the strategies to try on it.
pub struct Drafter<'a> {
    pub model: &'a Model,
    pub graph: &'a Graph,
    pub layers: &'a Layers,
    pub strategies: &'static [Strategy],
}

/// A unit of one batch, with what tells whether it can join a block.
struct Single {
    unit: Unit,
    /// The densities that it shares with its partners, each under the chain that they belong to, if any.
    ties: Vec<(Option<usize>, usize)>,
}

pub type Refusals = Vec<(&'static Strategy, Declined)>;

impl Drafter<'_> {
    /// For the nodes that have these places.
    pub fn units(&self, places: &[u32]) -> Vec<Unit> {
        let mut by_variable = BTreeMap::<usize, BTreeSet<_>>::new();
        for node in places.iter().map(|&place| self.graph.node_at(place)) {
            by_variable.entry(self.graph.plate(node).variable).or_default().insert(node);
        }
        let mut singles = Vec::new();
        for (variable, nodes) in by_variable {
            let is_chain = self.model.is_chain(variable);
            let batches = batches(&self.model.terms, self.graph, &Vec::from_iter(nodes));
            self.model.terms.for_each_within_limit(&batches, |batch| {
                singles.push(self.single(batch, is_chain))
            });
        }
        self.joined(singles)
    }

    fn single(&self, batch: &Batch, is_chain: bool) -> Single {
        let terms = &self.model.terms;
        let plate = &batch.plate;
        let round =
            |part: usize| Round::Batch { variable: plate.variable, colour: batch.colour, part };
        let mut refusals = Refusals::new();
        let whole = Move::of_nodes(terms, batch)
            .and_then(|whole| self.draft(whole, round(0), &mut refusals));
        let drafts = whole.map(|draft| vec![draft]).unwrap_or_else(|| {
            let parts = Move::of_parts(terms, batch).into_iter().enumerate();
            parts
                .filter_map(|(index, part)| self.draft(part, round(index), &mut refusals.clone()))
                .collect()
        });

        // The coefficients of a regression are joined, and so are the links of a chain.
        let is_normal = !plate.law.is_multivariate()
            && drafts.iter().all(|draft| draft.strategy == NORMAL.name);
        let has_fixed_mean = plate.inputs().next().is_some_and(|mean| terms.is_fixed(mean));
        let is_coefficient = has_fixed_mean && !self.layers.has(plate);
        let tied = batch.factors.iter().filter(|_| is_normal && (is_chain || is_coefficient));
        let ties = tied.map(|factor| (is_chain.then_some(plate.variable), factor.plate)).collect();
        let places = plate.all_places(terms);
        let readers = batch.factors.iter().map(|factor| factor.variable);
        let unit = Unit {
            places,
            variables: vec![plate.variable],
            children: readers.filter(|&reader| reader != plate.variable).collect(),
            is_effect: self.model.is_response(plate)
                || (plate.rows > 1 && !plate.is_top_level(terms)),
            drafts,
        };
        Single { unit, ties }
    }

    /// By the first strategy that fits. Those that decline are added to `refusals`.
    pub fn draft(&self, movement: Move, round: Round, refusals: &mut Refusals) -> Option<Draft> {
        for strategy in self.strategies.iter().take_while(|_| !self.model.terms.is_full()) {
            let method = match (strategy.fit)(&movement) {
                Ok(method) => method,
                Err(declined) => {
                    refusals.push((strategy, declined));
                    continue;
                }
            };
            let own_variable = self.graph.plate_at(movement.writes[0].places[0]).variable;
            let subject = |variable: usize| {
                if variable == own_variable {
                    "its prior".into()
                } else {
                    self.model.variables[variable].name.clone()
                }
            };
            let conditional = movement.conditional();
            return Some(Draft {
                strategy: strategy.name,
                note: strategies::note(strategy, refusals, subject),
                method,
                round,
                members: movement.members,
                elements: movement.elements(),
                writes: movement.writes.clone(),
                ranges: conditional.ranges.clone(),
                limits: conditional.limits.clone(),
            });
        }
        None
    }

    /// Units that are tied to each other become one, if a strategy can draw them as a block.
    fn joined(&self, singles: Vec<Single>) -> Vec<Unit> {
        let sets = tied(singles.iter().map(|single| &single.ties));
        let mut singles = Vec::from_iter(singles.into_iter().map(|single| Some(single.unit)));
        let mut units = Vec::new();
        for set in sets {
            let members = Vec::from_iter(set.into_iter().filter_map(|index| singles[index].take()));
            match self.block(&Vec::from_iter(&members)) {
                Some(block) => units.push(block),
                None => units.extend(members),
            }
        }
        units
    }

    /// In the order of their elements, in which the links of a chain make a narrow band.
    pub fn places_in_order(&self, units: &[&Unit]) -> Vec<u32> {
        let mut places = Vec::from_iter(units.iter().flat_map(|unit| &unit.places).copied());
        places.sort_by_key(|&place| {
            let node = self.graph.node_at(place);
            (self.graph.plate(node).variable, self.graph.plate(node).elements[node.row as usize])
        });
        places
    }

    /// One exact draw of them all, if there is one.
    pub fn block(&self, units: &[&Unit]) -> Option<Unit> {
        if units.len() < 2 {
            return None;
        }
        self.block_in_order(units, self.places_in_order(units))
    }

    /// The same for a layer and those coefficients that are normal. The layer comes first, so that its
    /// part of the precision stays diagonal.
    pub fn block_with(&self, layer: &[Unit], coefficients: &[Unit]) -> Option<Unit> {
        let layer = Vec::from_iter(layer);
        let coefficients = Vec::from_iter(coefficients.iter().filter(|unit| unit.is_normal()));
        if coefficients.is_empty() || !layer.iter().all(|unit| unit.is_normal()) {
            return None;
        }
        let places = [self.places_in_order(&layer), self.places_in_order(&coefficients)].concat();
        self.block_in_order(&[layer, coefficients].concat(), places)
    }

    fn block_in_order(&self, units: &[&Unit], places: Vec<u32>) -> Option<Unit> {
        let factors = joint_factors(&self.model.terms, self.graph, &places);
        let products = factors
            .iter()
            .map(|factor| factor.readings.saturating_pow(2).saturating_mul(factor.members.len()));
        if products.fold(0, usize::saturating_add) > MOST_PRODUCTS {
            return None;
        }
        let variables = units.iter().flat_map(|unit| &unit.variables).copied().collect();
        let block = Move::of_block(&self.model.terms, &places, variables, &factors);
        let draft = self.draft(block, Round::Block(places[0]), &mut Refusals::new())?;
        Some(Unit::of(units, places, vec![draft]))
    }
}

impl Unit {
    pub fn is_drawn_by(&self, strategies: [Strategy; 2]) -> bool {
        let names = strategies.map(|strategy| strategy.name);
        self.drafts.iter().all(|draft| names.contains(&draft.strategy))
    }

    pub fn is_normal(&self) -> bool {
        self.is_drawn_by([NORMAL, NORMAL_BLOCK])
    }

    /// Whether it is one exact draw of nodes that depend on each other.
    pub fn is_correlated_block(&self) -> bool {
        self.drafts.iter().all(|draft| match (&draft.method.draw, draft.round) {
            (Draw::Block(block), Round::Block(_)) => !block.is_diagonal(),
            _ => false,
        })
    }

    /// Some units as one, which has these places and updates.
    pub fn of(units: &[&Self], places: Vec<u32>, drafts: Vec<Draft>) -> Self {
        let variables = BTreeSet::from_iter(units.iter().flat_map(|unit| &unit.variables).copied());
        Self {
            places,
            variables: Vec::from_iter(variables),
            children: units.iter().flat_map(|unit| &unit.children).copied().collect(),
            is_effect: units.iter().any(|unit| unit.is_effect),
            drafts,
        }
    }
}

/// From each item's ties, the sets of items that any tie joins.
pub fn tied<Tie: Hash + Eq>(
    ties_of_items: impl ExactSizeIterator<Item = impl IntoIterator<Item = Tie>>,
) -> Vec<Vec<usize>> {
    let mut sets = Sets::new(ties_of_items.len());
    let mut first_with_tie = FxHashMap::default();
    for (item, ties) in ties_of_items.enumerate() {
        for tie in ties {
            sets.join(item, *first_with_tie.entry(tie).or_insert(item));
        }
    }
    sets.all()
}
