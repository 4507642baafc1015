//! The names that a table's columns of texts give to the elements of a model's arrays.

use super::{
    fault::Fault,
    graph::Variable,
    syntax::{Form, Reference, Relation, Tree},
    values::{Factor, Table},
};
use crate::engine::Quantity;
use rustc_hash::FxHashMap;
use std::rc::Rc;

/// Enough for names to pass from an array to one that is computed from it, a few times over.
const PASSES: usize = 4;
/// Of one column, in the Data tab.
const MOST_LISTED: usize = 200;

/// A variable's name, and one of its dimensions.
type Dimension = (String, usize);

/// `None` stands for a dimension that two columns name differently.
#[derive(Default)]
pub struct Levels {
    factors: FxHashMap<Dimension, Option<Rc<Factor>>>,
    /// One for each such dimension.
    pub warnings: Vec<Fault>,
}

impl Levels {
    pub fn find(tree: &Tree, variables: &[Variable], table: Option<&Table>) -> Self {
        let mut levels = Self::default();
        let Some(table) = table.filter(|table| !table.factors.is_empty()) else { return levels };
        let factors = Vec::from_iter(table.factors.iter().cloned().map(Rc::new));
        let references = tree.model.relations.iter().flat_map(references);
        for reference in references {
            levels.add_indexed(tree, reference, &factors);
        }
        if let Some(rows) = row_names(table) {
            for column in &table.columns {
                levels.factors.entry((column.name.clone(), 0)).or_insert(Some(rows.clone()));
            }
        }
        for _ in 0..PASSES {
            tree.model.relations.iter().for_each(|relation| levels.spread(relation, variables));
        }
        levels
    }

    /// `u[hospital[i]]` names `u` by hospital.
    fn add_indexed(&mut self, tree: &Tree, reference: &Reference, factors: &[Rc<Factor>]) {
        for (dimension, subscript) in reference.subscripts.iter().enumerate() {
            let Some(index) = subscript.as_ref().and_then(|index| index.as_reference()) else {
                continue;
            };
            let column = &tree.names[index.variable];
            if let Some(factor) = factors.iter().find(|factor| factor.column == *column) {
                let key = (tree.names[reference.variable].clone(), dimension);
                let known = self.factors.entry(key).or_insert(Some(factor.clone()));
                if let Some(other) = known.take_if(|known| known.names != factor.names) {
                    let why = format!(
                        "`{}` and `{column}` both index `{}`, but hold different texts, and each is coded by itself. So one number may stand for two things. Give them as numbers.",
                        other.column, tree.names[reference.variable]
                    );
                    self.warnings.push(Fault::at(&reference.span, why));
                }
            }
        }
    }

    /// `rate[j] <- exp(u[j])` gives each of the two the other's names.
    fn spread(&mut self, relation: &Relation, variables: &[Variable]) {
        for depth in 0..relation.loops.len() {
            let mut counted = Vec::new();
            for reference in references(relation) {
                for (dimension, subscript) in reference.subscripts.iter().enumerate() {
                    let form = subscript.as_ref().map(|index| &index.form);
                    if matches!(form, Some(&Form::Counter(of)) if of == depth) {
                        counted.push((&variables[reference.variable], dimension));
                    }
                }
            }
            let named = |&(variable, dimension): &(&Variable, usize)| {
                self.of(&variable.name, dimension).cloned()
            };
            let Some(factor) = counted.iter().find_map(named) else { continue };
            for (variable, dimension) in counted {
                if variable.shape.get(dimension) == Some(&factor.names.len()) {
                    self.factors
                        .entry((variable.name.clone(), dimension))
                        .or_insert(Some(factor.clone()));
                }
            }
        }
    }

    fn of(&self, variable: &str, dimension: usize) -> Option<&Rc<Factor>> {
        self.factors.get(&(variable.into(), dimension))?.as_ref()
    }

    /// For "B[2,1]", the subscripts "Derby,1" and the column that names them. `None` if none does.
    fn subscripts(&self, node: &str) -> Option<[String; 2]> {
        let (variable, subscripts) =
            node.strip_suffix(']').filter(|_| !self.factors.is_empty())?.split_once('[')?;
        let mut columns = Vec::new();
        let mut names = Vec::new();
        for (dimension, subscript) in subscripts.split(',').enumerate() {
            let place = subscript.parse::<usize>().ok().and_then(|code| code.checked_sub(1));
            let factor = self.of(variable, dimension);
            let name = factor.zip(place).and_then(|(factor, place)| factor.names.get(place));
            columns.extend(name.and(factor).map(|factor| factor.column.as_str()));
            names.push(name.map_or(subscript, String::as_str));
        }
        (!columns.is_empty()).then(|| [names.join(","), columns.join(" and ")])
    }

    /// "u[Derby]" for "u[2]", and "log(u[Derby])" for "log(u[2])". Any other text stays as it is.
    pub fn label(&self, node: &str) -> String {
        if let Some(inner) = node.strip_prefix("log(").and_then(|rest| rest.strip_suffix(')')) {
            return format!("log({})", self.label(inner));
        }
        match self.subscripts(node).zip(node.split_once('[')) {
            Some(([level, _], (variable, _))) => format!("{variable}[{level}]"),
            None => node.into(),
        }
    }

    pub fn named(&self, quantity: Quantity) -> Quantity {
        let Some([level, column]) = self.subscripts(&quantity.id) else { return quantity };
        let label = self.label(&quantity.id);
        Quantity {
            symbol: label.clone(),
            label,
            level: Some(level),
            column: Some(column),
            ..quantity
        }
    }
}

fn references(relation: &Relation) -> Vec<&Reference> {
    let in_target =
        relation.target.subscripts.iter().flatten().flat_map(|index| index.references());
    [&relation.target].into_iter().chain(in_target).chain(relation.reads()).collect()
}

/// The texts of the first column in which every row has its own, in the order of the rows.
fn row_names(table: &Table) -> Option<Rc<Factor>> {
    let factor = table.factors.iter().find(|factor| factor.names.len() == table.rows)?;
    let codes = &table.columns.iter().find(|column| column.name == factor.column)?.numbers;
    let name = |&code: &f64| factor.names.get((code as usize).checked_sub(1)?).cloned();
    let names = codes.iter().map(name).collect::<Option<_>>()?;
    Some(Rc::new(Factor { column: factor.column.clone(), names }))
}

/// "`arm`: 1 drug, 2 placebo", for each column of texts.
pub fn codings(table: Option<&Table>) -> Vec<String> {
    let coding = |Factor { column, names }: &Factor| {
        let coded = names.iter().zip(1..=MOST_LISTED).map(|(name, code)| format!("{code} {name}"));
        let more = if names.len() > MOST_LISTED { ", …" } else { "" };
        format!("`{column}`: {}{more}", Vec::from_iter(coded).join(", ").replace('`', "’"))
    };
    table.iter().flat_map(|table| &table.factors).map(coding).collect()
}
