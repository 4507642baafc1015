//! Sums out discrete unknowns that have few values, and are independent given the rest: a mixture's
//! labels, or a species' presence (Liu 1994).

use crate::language::{
    algebra::{Op, Partition, Substitution, Term, Terms, Variables},
    graph::{Graph, Model, Node, Plate, Standing},
    moves::{Batch, batches},
};
use rustc_hash::FxHashSet;
use std::{
    collections::{BTreeMap, BTreeSet},
    sync::Arc,
};

const MOST_VALUES: f64 = 20.0;
/// Of a variable's children's densities, each of which is written out for every value.
const MOST_COPIES: usize = 2_000;

/// The model without all that can be summed out, and those variables. `declined` is told of the others.
pub fn summed_out(model: &Model, declined: &mut Vec<String>) -> Option<(Model, Vec<usize>)> {
    let mut by_variable = BTreeMap::<usize, Vec<Node>>::new();
    for (plate, index) in model.graph.plates.iter().zip(0..) {
        if plate.standing == Standing::Latent && plate.law.is_discrete() {
            let nodes = (0..plate.rows as u32).map(|row| Node { plate: index, row });
            by_variable.entry(plate.variable).or_default().extend(nodes);
        }
    }
    let mut summed = Vec::new();
    let mut sums = Vec::new();
    // By plate, the rows whose densities have gone into a sum.
    let mut absorbed = BTreeMap::<usize, Vec<bool>>::new();
    for (variable, nodes) in by_variable {
        match sum(model, variable, &nodes, &absorbed) {
            Ok(Sum { factors, rows }) => {
                summed.push(variable);
                sums.extend(factors);
                absorbed.extend(rows);
            }
            Err(why) => {
                let name = &model.variables[variable].name;
                declined.push(format!("{name} is not summed out, since {why}."));
            }
        }
    }
    if summed.is_empty() {
        return None;
    }
    let mut plates = sums;
    for (index, plate) in model.graph.plates.iter().enumerate() {
        match absorbed.get(&index) {
            None => plates.push(plate.clone()),
            Some(_) if plate.standing == Standing::Latent && summed.contains(&plate.variable) => {}
            Some(is_absorbed) => plates.extend(emptied(&model.terms, plate, is_absorbed)),
        }
    }
    Some((model.with_plates(plates), summed))
}

/// A plate in parts, with no density left in the rows that have been absorbed.
fn emptied(terms: &Terms, plate: &Arc<Plate>, is_absorbed: &[bool]) -> Vec<Arc<Plate>> {
    let alike = Partition::by(plate.rows, |row| is_absorbed[row]);
    let parts = plate.split(terms, &alike).into_iter().zip(&alike.first_rows);
    let part = |(part, &row): (Arc<Plate>, &u32)| {
        if is_absorbed[row as usize] { part.with_density(Term::ZERO).into() } else { part }
    };
    parts.map(part).collect()
}

/// One variable, summed out.
struct Sum {
    /// With a row for each of its nodes.
    factors: Vec<Arc<Plate>>,
    /// By plate, which of its rows are in those.
    rows: BTreeMap<usize, Vec<bool>>,
}

fn sum(
    model: &Model,
    variable: usize,
    nodes: &[Node],
    absorbed: &BTreeMap<usize, Vec<bool>>,
) -> Result<Sum, &'static str> {
    let terms = &*model.terms;
    let graph: &Graph = &model.graph;
    let plates = BTreeSet::from_iter(nodes.iter().map(|node| node.plate as usize));
    let mut range = [f64::INFINITY, f64::NEG_INFINITY];
    for plate in plates.iter().map(|&plate| &graph.plates[plate]) {
        if plate.law.is_multivariate()
            || plate.first_places(terms).is_none()
            || model.has_remainders(variable)
        {
            return Err("its values are tied to a total");
        }
        for [low, high] in plate.fixed_ranges(terms) {
            range = [range[0].min(low.ceil()), range[1].max(high.floor())];
        }
    }
    let [low, high] = range;
    if high - low >= MOST_VALUES {
        return Err("it has too many values");
    }
    let inputs = plates.iter().flat_map(|&plate| graph.plates[plate].inputs());
    if terms.read_by(inputs).overlaps(Variables::only(variable)) {
        return Err("it is a chain, in which each state depends on the last");
    }
    let values = Vec::from_iter((low as i64..=high as i64).map(|value| value as f64));

    let mut sum = Sum { factors: Vec::new(), rows: BTreeMap::new() };
    let mut copies = 0;
    for batch in batches(terms, graph, nodes) {
        if batch.colour > 0 {
            return Err("its elements share children, and so depend on each other");
        }
        for factor in &batch.factors {
            if absorbed.contains_key(&factor.plate) {
                return Err("it shares children with another that is");
            }
            let rows = sum.rows.entry(factor.plate);
            let rows = rows.or_insert_with(|| vec![false; graph.plates[factor.plate].rows]);
            factor.rows.iter().for_each(|&row| rows[row as usize] = true);
        }
        for family in families(&batch) {
            copies += values.len() * family.children.len();
            if copies > MOST_COPIES {
                return Err("each of its elements has too many children");
            }
            sum.factors.push(family.summed_over(&values, terms, &batch).into());
        }
    }
    Ok(sum)
}

/// Nodes of a batch that have equally many rows in each factor, so that those can stand side by side.
struct Family {
    members: Vec<u32>,
    /// Each is a factor's place, and a row of it for every member.
    children: Vec<(usize, Vec<u32>)>,
}

fn families(batch: &Batch) -> Vec<Family> {
    let mut alike = Partition::whole(batch.plate.rows);
    let mut rows_by_factor = Vec::new();
    for factor in &batch.factors {
        let mut rows_of_member = vec![Vec::new(); batch.plate.rows];
        for (&member, row) in factor.members.iter().zip(0..) {
            rows_of_member[member as usize].push(row);
        }
        alike = alike.refined(|member| rows_of_member[member].len());
        rows_by_factor.push(rows_of_member);
    }
    let family = |members: Vec<u32>| {
        let mut children = Vec::new();
        for (factor, rows_of_member) in rows_by_factor.iter().enumerate() {
            let rows =
                Vec::from_iter(members.iter().map(|&member| &rows_of_member[member as usize]));
            let column =
                |child: usize| (factor, rows.iter().map(|of_member| of_member[child]).collect());
            children.extend((0..rows[0].len()).map(column));
        }
        Family { members, children }
    };
    alike.classes().into_iter().map(family).collect()
}

impl Family {
    /// log Σ exp(the log densities of a node and its children), over its values.
    fn summed_over(&self, values: &[f64], terms: &Terms, batch: &Batch) -> Plate {
        let plate = batch.plate.take(terms, &self.members);
        let places = FxHashSet::from_iter(plate.all_places(terms));
        let child = |(factor, rows): &(usize, Vec<u32>)| {
            terms.take(batch.factors[*factor].log_density, rows)
        };
        let children = Vec::from_iter(self.children.iter().map(child));
        let at_value = |&value: &f64| {
            let mut substitution = Substitution::of_variables(Variables::only(plate.variable));
            let addends = children.iter().map(|&child| {
                substitution.apply(terms, child, |_, read| {
                    places.contains(&read[0]).then_some(value.into())
                })
            });
            terms.unary(Op::NanAsImpossible, terms.sum(&Vec::from_iter(addends)))
        };
        let total = values.iter().map(at_value).reduce(|a, b| terms.binary(Op::LogSum, a, b));
        let variable = batch
            .factors
            .iter()
            .map(|factor| factor.variable)
            .find(|&other| other != plate.variable);
        Plate {
            variable: variable.unwrap_or(plate.variable),
            ..plate.into_factor(total.unwrap_or(Term::ZERO))
        }
    }
}
