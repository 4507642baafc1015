//! Groups updates into named steps, and steps into the three samplers.

use super::{
    conditional::Analyst,
    drafts::Draft,
    layers::Layers,
    update::{Bench, Method, Update},
};
use crate::language::{
    algebra::{
        Id,
        program::{Machine, Program, Writer},
    },
    graph::{Graph, Standing},
};
use rustc_hash::FxHashMap;
use std::{cmp::Reverse, collections::BTreeMap};

/// The most products of two unknowns, over all factors, that a block may take to write.
const MOST_PRODUCTS: usize = 10_000_000;

#[derive(Clone, Copy, PartialEq)]
pub enum Holding {
    /// Everything else, as it is written.
    AsWritten,
    /// The z of the layers below.
    Standardised,
    /// Xb + u, for this layer.
    Predictor(usize),
}

pub struct Step {
    /// The variables that it draws.
    pub variables: Vec<usize>,
    pub holding: Holding,
    /// Whether its variables set a layer's location or scale.
    pub is_parent: bool,
    pub methods: Vec<&'static str>,
    /// Updates that share no factor, after the program that prepares them all.
    batches: Vec<(Program, Vec<Update>)>,
}

#[derive(Default)]
pub struct Plan {
    /// In the order of the interwoven sampler, which takes them all.
    pub steps: Vec<Step>,
    pub slices: usize,
}

/// Nodes that are drawn together.
struct Unit {
    nodes: Vec<usize>,
    drafts: Vec<Draft>,
}

impl Step {
    pub fn trial_work(&self) -> usize {
        let updates = self.batches.iter().flat_map(|batch| &batch.1);
        updates.map(Update::trial_work).fold(0, usize::saturating_add)
    }

    pub fn run(&self, machine: &mut Machine, bench: &mut Bench) {
        for (preparation, updates) in &self.batches {
            machine.run(preparation);
            updates.iter().for_each(|update| update.run(machine, bench));
        }
    }
}

impl Plan {
    pub fn new(graph: &mut Graph, layers: &Layers) -> Self {
        let (depths, mut analyst) = (depths(graph), Analyst::new(graph, layers));
        let hidden = Vec::from_iter(
            (0..analyst.graph.nodes.len())
                .filter(|&own| analyst.graph.nodes[own].standing == Standing::Hidden),
        );
        let singles = Vec::from_iter(
            hidden
                .into_iter()
                .map(|node| Unit { nodes: vec![node], drafts: analyst.draft_node(node, false) }),
        );
        let is_chain = chains(&mut analyst, &singles);

        let mut groups = BTreeMap::<_, Vec<Unit>>::new();
        for unit in blocked(&mut analyst, singles, &is_chain) {
            let variables = variables_of(analyst.graph, &unit.nodes);
            // Were a link of a chain to take all later ones along, a sweep would cost n².
            let is_parent = !is_chain[variables[0]] && unit.drafts.iter().any(|own| own.is_parent);
            // Children go first, so that they have found the data before their parents are fitted to them.
            let depth = Reverse(variables.iter().map(|&own| depths[own]).max());
            groups.entry((depth, variables, is_parent)).or_default().push(unit);
        }
        let mut drafted = Vec::new();
        for ((_, variables, is_parent), units) in groups {
            let held = Vec::from_iter(
                units
                    .iter()
                    .filter(|_| is_parent)
                    .flat_map(|unit| holding(&mut analyst, &unit.nodes)),
            );
            let is_parent = held.iter().any(|own| own.holds_any);
            let plain = Vec::from_iter(units.into_iter().flat_map(|unit| unit.drafts));
            drafted.push((variables.clone(), Holding::AsWritten, is_parent, plain));
            drafted.extend(is_parent.then_some((variables, Holding::Standardised, true, held)));
        }
        for (index, layer) in layers.list.iter().enumerate().filter(|own| own.1.is_on) {
            let centred = analyst.draft_centred(layer);
            drafted.extend(centred.map(|(nodes, drafts)| {
                (variables_of(analyst.graph, &nodes), Holding::Predictor(index), false, drafts)
            }));
        }
        drop(analyst);

        let (mut plan, mut writer) = (Self::default(), Writer::default());
        for (variables, holding, is_parent, drafts) in
            drafted.into_iter().filter(|own| !own.3.is_empty() && !graph.terms.is_full())
        {
            let mut methods = Vec::from_iter(drafts.iter().map(|own| own.update.method.name()));
            methods.sort_unstable();
            methods.dedup();
            let batches = batched(drafts)
                .into_iter()
                .map(|updates| plan.write(updates, graph, &mut writer))
                .collect();
            plan.steps.push(Step { variables, holding, is_parent, methods, batches });
        }
        plan
    }

    fn write(
        &mut self,
        mut updates: Vec<Update>,
        graph: &Graph,
        writer: &mut Writer,
    ) -> (Program, Vec<Update>) {
        let mut inputs = Vec::<Id>::new();
        for update in &mut updates {
            update.write(&graph.terms, writer, &mut inputs);
            update.width = self.slices;
            self.slices += usize::from(matches!(update.method, Method::Slice(..)));
        }
        writer.forget();
        (writer.write(&graph.terms, inputs), updates)
    }
}

fn holding(analyst: &mut Analyst, nodes: &[usize]) -> Vec<Draft> {
    let block = (nodes.len() > 1)
        .then(|| analyst.draft_block(&analyst.unknowns_of(nodes), &[], true))
        .flatten();
    block.map_or_else(
        || nodes.iter().flat_map(|&node| analyst.draft_node(node, true)).collect(),
        |own| vec![own],
    )
}

fn variables_of(graph: &Graph, nodes: &[usize]) -> Vec<usize> {
    let mut variables = Vec::from_iter(nodes.iter().map(|&node| graph.nodes[node].variable));
    variables.sort_unstable();
    variables.dedup();
    variables
}

/// For each variable, the most generations of unknowns above any of its nodes.
pub fn depths(graph: &Graph) -> Vec<u32> {
    let (mut of_terms, mut of_variables) = (Vec::<u32>::new(), vec![0; graph.variables.len()]);
    for id in 0..graph.terms.len() as Id {
        let mut depth =
            graph.terms.operands(id).iter().map(|&own| of_terms[own as usize]).max().unwrap_or(0);
        if let Some(place) = graph.terms.place(graph.terms.term(id)) {
            let node = &graph.nodes[graph.unknowns[place].1];
            depth = match place == node.unknowns.start {
                true => {
                    1 + node
                        .inputs()
                        .filter_map(|own| Some(of_terms[own.id()? as usize]))
                        .max()
                        .unwrap_or(0)
                }
                false => of_terms[id as usize - 1],
            };
            of_variables[node.variable] = depth.max(of_variables[node.variable]);
        }
        of_terms.push(depth);
    }
    of_variables
}

/// For each variable, whether some of its nodes descend from others.
fn chains(analyst: &mut Analyst, singles: &[Unit]) -> Vec<bool> {
    let mut is_chain = vec![false; analyst.graph.variables.len()];
    let mut is_seen = is_chain.clone();
    for Unit { nodes, drafts } in singles {
        let variable = analyst.graph.nodes[nodes[0]].variable;
        // Two variables may take turns along a chain, which the first node's reach through the layers shows.
        let is_first = !std::mem::replace(&mut is_seen[variable], true);
        let held = if is_first {
            analyst.reach(&analyst.unknowns_of(nodes), true).held
        } else {
            Vec::new()
        };
        let mut below = drafts
            .iter()
            .flat_map(|own| &own.factors)
            .map(|&own| analyst.graph.factors[own].node)
            .chain(held);
        is_chain[variable] |= below.any(|own| {
            own != nodes[0]
                && analyst.graph.nodes[own].variable == variable
                && analyst.graph.nodes[own].standing == Standing::Hidden
        });
    }
    is_chain
}

/// Joins normal nodes that share a factor: the coefficients of a regression, or the links of a chain.
fn blocked(analyst: &mut Analyst, singles: Vec<Unit>, is_chain: &[bool]) -> Vec<Unit> {
    fn root(leaders: &mut [usize], mut own: usize) -> usize {
        while leaders[own] != own {
            (own, leaders[own]) = (leaders[own], leaders[leaders[own]]);
        }
        own
    }
    let (mut leaders, mut firsts) = (Vec::from_iter(0..singles.len()), FxHashMap::default());
    for (index, Unit { nodes, drafts }) in singles.iter().enumerate() {
        let node = &analyst.graph.nodes[nodes[0]];
        let is_coefficient = node.inputs().take(1).all(|own| own.id().is_none())
            && !analyst.layers.by_node.contains_key(&nodes[0]);
        let [Draft { update: Update { method: Method::Normal(_, false), .. }, factors, .. }] =
            &drafts[..]
        else {
            continue;
        };
        let chain = is_chain[node.variable].then_some(node.variable);
        for &factor in factors.iter().filter(|_| chain.is_some() || is_coefficient) {
            let other = root(&mut leaders, *firsts.entry((chain, factor)).or_insert(index));
            let own = root(&mut leaders, index);
            leaders[own.max(other)] = own.min(other);
        }
    }
    let mut sets = BTreeMap::<usize, Vec<Unit>>::new();
    singles
        .into_iter()
        .enumerate()
        .for_each(|(index, unit)| sets.entry(root(&mut leaders, index)).or_default().push(unit));
    let join = |set: Vec<Unit>| {
        if set.len() == 1 {
            return set;
        }
        let mut factors =
            Vec::from_iter(set.iter().flat_map(|own| own.drafts[0].factors.iter().copied()));
        factors.sort_unstable();
        let products = factors
            .chunk_by(|a, b| a == b)
            .map(|same| same.len().saturating_pow(2))
            .fold(0, usize::saturating_add);
        let mut nodes = Vec::from_iter(set.iter().map(|own| own.nodes[0]));
        nodes.sort_by_key(|&own| {
            (analyst.graph.nodes[own].variable, analyst.graph.nodes[own].corners[0])
        });
        let block = (products <= MOST_PRODUCTS)
            .then(|| analyst.draft_block(&analyst.unknowns_of(&nodes), &[], false))
            .flatten();
        block.map_or(set, |draft| vec![Unit { nodes, drafts: vec![draft] }])
    };
    sets.into_values().flat_map(join).collect()
}

/// Colours the updates, so that no two of a colour share a factor.
fn batched(drafts: Vec<Draft>) -> Vec<Vec<Update>> {
    let (mut colours, mut taken) = (Vec::<Vec<Update>>::new(), FxHashMap::<usize, u64>::default());
    let mut alone = Vec::new();
    for Draft { update, factors, .. } in drafts {
        let colour = factors
            .iter()
            .fold(0, |all, own| all | taken.get(own).copied().unwrap_or(0))
            .trailing_ones();
        if colour == u64::BITS {
            alone.push(vec![update]);
            continue;
        }
        factors.into_iter().for_each(|own| *taken.entry(own).or_default() |= 1 << colour);
        colours.resize_with(colours.len().max(colour as usize + 1), Vec::new);
        colours[colour as usize].push(update);
    }
    colours.into_iter().chain(alone).collect()
}
