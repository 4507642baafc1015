//! Counts the loops' turns, to find each array's shape and the instance that defines each element.

use super::{
    Builder, Stop,
    alike::{Alike, Position},
};
use crate::language::{
    algebra::{Value, at_row},
    fault::Fault,
    functions::Range,
    graph::{Cell, Variable},
    limits::{IS_IN_TAB, MOST_ELEMENTS, MOST_NODES, MOST_NODES_IN_TAB},
    mistake::{Limit, Mistake, Use},
    syntax::{Definition, Distribution, Expression, Reference, Statement},
};
use rustc_hash::FxHashSet;

/// Every turn of a loop, within every turn of those around it.
#[derive(Default)]
pub struct Turns {
    /// A column for each counter, the outermost first.
    pub counters: Vec<Vec<f64>>,
    /// Where those of each outer turn begin, and then their number.
    pub starts: Vec<u32>,
}

const NO_OWNER: u32 = u32::MAX;

/// Which instances define a variable.
pub struct Ownership {
    /// By element.
    owners: Vec<u32>,
    /// The one that defines all of it, and whose value will give it a shape.
    pub of_whole: Option<u32>,
    /// The elements that have a `~` as well as an owner.
    pub also_drawn: FxHashSet<u32>,
    /// Whether its shape comes from the data or from `var`, and so cannot grow.
    pub is_sized: bool,
    /// Its value, if it is a scalar that the model computes from the data alone. Loops may read that.
    pub early_value: Option<f64>,
}

impl Ownership {
    pub fn new(variable: &Variable) -> Self {
        Self {
            owners: Vec::new(),
            of_whole: None,
            also_drawn: FxHashSet::default(),
            is_sized: !variable.shape.is_empty(),
            early_value: None,
        }
    }

    pub fn of(&self, element: u32) -> Option<u32> {
        self.owners
            .get(element as usize)
            .copied()
            .filter(|&owner| owner != NO_OWNER)
            .or(self.of_whole)
    }

    pub fn give(&mut self, element: u32, instance: u32) {
        match self.owners.get_mut(element as usize) {
            Some(owner) => *owner = instance,
            None => self.of_whole = Some(instance),
        }
    }
}

impl Builder<'_> {
    pub(super) fn turn_count(&self, within: Option<usize>) -> usize {
        within
            .map_or(1, |within| self.turns[within].starts.last().map_or(0, |&count| count as usize))
    }

    pub(super) fn loop_of(&self, relation: usize) -> Option<usize> {
        self.block.relations[relation].loops.last().copied()
    }

    pub(super) fn relation_of(&self, instance: u32) -> usize {
        self.first_instances.partition_point(|&first| first <= instance) - 1
    }

    pub(super) fn at_every_instance<T>(
        &mut self,
        relation: usize,
        work: impl Fn(&mut Self) -> Result<T, Stop>,
    ) -> Result<Vec<Alike<T>>, Fault> {
        self.at_every_turn(self.loop_of(relation), Some(relation), work)
    }

    pub(super) fn find_owners(&mut self, declared: &[Reference]) -> Result<(), Fault> {
        self.find_early_values();
        for reference in declared {
            // A declaration may need what the data block has still to compute.
            if let (Err(fault), None) = (self.declare(reference), &self.simulator) {
                return Err(fault);
            }
        }
        self.count_turns(&self.block.statements, None, &mut (4 * MOST_NODES))?;
        let mut instances = 0;
        for (index, relation) in self.block.relations.iter().enumerate() {
            self.first_instances.push(instances as u32);
            instances += self.turn_count(self.loop_of(index));
            if instances > MOST_NODES {
                return Err(Mistake::TooLarge(Limit::ModelNodes).at(&relation.target.span));
            }
            self.grow_to_fit(index)?;
        }
        if IS_IN_TAB && instances > MOST_NODES_IN_TAB {
            return Err(Mistake::TooLargeForTab(instances).of_model());
        }
        self.first_instances.push(instances as u32);
        self.check_names()?;
        // Each `<-` goes first, since a `~` may follow it: see `claim_element`.
        let mut relations = Vec::from_iter(0..self.block.relations.len());
        relations.sort_by_key(|&relation| self.block.relations[relation].distribution().is_some());
        relations.into_iter().try_for_each(|relation| self.claim(relation))?;
        self.claim_remainders()
    }

    fn find_early_values(&mut self) {
        for relation in &self.block.relations {
            if relation.loops.is_empty()
                && relation.target.subscripts.is_empty()
                && let Definition::Computed(expression) = &relation.definition
                && let Ok(Value::Scalar(term)) =
                    self.attempt(Position::outside_loops(), |builder| builder.evaluate(expression))
            {
                self.ownerships[relation.target.variable].early_value = term.number();
            }
        }
    }

    fn declare(&mut self, reference: &Reference) -> Result<(), Fault> {
        let mut shape = Vec::new();
        for length in &reference.subscripts {
            let no_length = || Mistake::DeclaredLengths.at(&reference.span);
            let length = length.as_ref().ok_or_else(no_length)?;
            let evaluated =
                self.at_every_turn(None, None, |builder| builder.fixed_subscript(length))?;
            let [last] = evaluated[0].result.values[..] else { return Err(no_length()) };
            shape.push(last as usize + 1);
        }
        if shape.is_empty() {
            shape.push(1);
        }
        let variable = &mut self.variables[reference.variable];
        let ownership = &mut self.ownerships[reference.variable];
        if ownership.is_sized && Value::without_ones(&variable.shape) != Value::without_ones(&shape)
        {
            let name = variable.name.clone();
            let given = variable.shape.clone();
            return Err(Mistake::DeclaredShape { name, declared: shape, given }.at(&reference.span));
        }
        (variable.shape, ownership.is_sized) = (shape, true);
        if variable.len() > MOST_ELEMENTS {
            return Err(Mistake::TooLarge(Limit::ModelElements).at(&reference.span));
        }
        Ok(())
    }

    fn count_turns(
        &mut self,
        statements: &[Statement],
        outer: Option<usize>,
        turns_left: &mut usize,
    ) -> Result<(), Fault> {
        for statement in statements {
            let Statement::Loop(index, body) = statement else { continue };
            let expression = &self.block.loops[*index].values;
            let mut values_by_turn = vec![LoopValues::Listed(Vec::new()); self.turn_count(outer)];
            for Alike { turns, result } in
                self.at_every_turn(outer, None, |builder| builder.loop_values(expression))?
            {
                for (turn, values) in turns.into_iter().zip(result) {
                    values_by_turn[turn as usize] = values;
                }
            }
            let count = values_by_turn.iter().map(LoopValues::len).fold(0, usize::saturating_add);
            let is_too_long = values_by_turn.iter().any(|values| values.len() > MOST_NODES);
            let left = turns_left
                .checked_sub(count.saturating_add(values_by_turn.len()))
                .filter(|_| !is_too_long);
            *turns_left =
                left.ok_or_else(|| Mistake::TooLarge(Limit::LoopNodes).at(&expression.span))?;
            let outer_counters = outer.map_or(&[][..], |outer| &self.turns[outer].counters);
            if !self.terms.spend(count * (1 + outer_counters.len())) {
                return Err(Mistake::TooTangled.of_model());
            }
            self.turns[*index] = Turns::new(outer_counters, &values_by_turn);
            self.count_turns(body, Some(*index), turns_left)?;
        }
        Ok(())
    }

    /// For each turn in hand.
    fn loop_values(&mut self, expression: &Expression) -> Result<Vec<LoopValues>, Stop> {
        let rows = 0..self.row_count();
        let column = |builder: &Self, term| {
            builder.terms.numbers(term).ok_or_else(|| Mistake::RangeUnknown.at(&expression.span))
        };
        if let Some(ends) = expression.as_call(&[":"]) {
            let range = Range::between(self.terms, &self.evaluate_all(ends)?)
                .map_err(|mistake| mistake.at(&expression.span))?;
            let firsts = column(self, range.first)?;
            let counts = column(self, range.count)?;
            let range_at = |row| LoopValues::Range {
                first: at_row(&firsts, row),
                count: at_row(&counts, row) as usize,
            };
            return Ok(rows.map(range_at).collect());
        }
        let values = self.evaluate(expression)?;
        self.spend(values.len().saturating_mul(rows.len()).saturating_mul(8))?;
        let columns =
            values.terms().iter().map(|&term| column(self, term)).collect::<Result<Vec<_>, _>>()?;
        Ok(rows
            .map(|row| {
                LoopValues::Listed(columns.iter().map(|column| at_row(column, row)).collect())
            })
            .collect())
    }

    /// Makes an array that has no size of its own large enough for a relation's left side.
    fn grow_to_fit(&mut self, relation: usize) -> Result<(), Fault> {
        let target = &self.block.relations[relation].target;
        if self.ownerships[target.variable].is_sized {
            return Ok(());
        }
        for (dimension, subscript) in target.subscripts.iter().enumerate() {
            let Some(subscript) = subscript else { continue };
            for Alike { result, .. } in
                self.at_every_instance(relation, |builder| builder.fixed_subscript(subscript))?
            {
                let shape = &mut self.variables[target.variable].shape;
                shape.resize(shape.len().max(target.subscripts.len()), 0);
                shape[dimension] = result
                    .values
                    .iter()
                    .map(|&value| value as usize + 1)
                    .fold(shape[dimension], usize::max);
            }
        }
        Ok(())
    }

    /// Refuses a name that nothing gives a value, before anything that follows from that.
    fn check_names(&self) -> Result<(), Fault> {
        let reached = (0..self.block.relations.len())
            .filter(|&relation| self.turn_count(self.loop_of(relation)) > 0);
        let mut reads = reached.flat_map(|relation| self.block.relations[relation].reads());
        match reads.find(|reference| !self.has_source(reference.variable)) {
            Some(reference) => Err(self.undefined(reference, Use::InRelation)),
            None => Ok(()),
        }
    }

    pub(super) fn has_source(&self, index: usize) -> bool {
        let variable = &self.variables[index];
        (self.ownerships[index].is_sized && variable.data.len() == variable.len())
            || self.block.relations.iter().any(|relation| relation.target.variable == index)
    }

    pub(super) fn undefined(&self, reference: &Reference, place: Use) -> Fault {
        let name = self.variables[reference.variable].name.clone();
        let defined = (0..self.variables.len())
            .filter(|&index| self.has_source(index))
            .map(|index| &self.variables[index].name);
        let choices = defined.chain(self.data.iter().map(|array| &array.name)).cloned().collect();
        let is_counter = self.block.loops.iter().any(|repetition| repetition.counter == name);
        Mistake::Undefined { name, choices, place: if is_counter { Use::AsCounter } else { place } }
            .at(&reference.span)
    }

    /// Makes each instance of a relation the owner of the elements on its left.
    fn claim(&mut self, relation: usize) -> Result<(), Fault> {
        let target = &self.block.relations[relation].target;
        let first = self.first_instances[relation];
        let instances = first..self.first_instances[relation + 1];
        let twice = |name: String, other: u32| {
            Mistake::DefinedTwice { name, by_one_relation: instances.contains(&other) }
                .at(&target.span)
        };
        if self.variables[target.variable].shape.is_empty() {
            for instance in instances.clone() {
                self.claim_element(target.variable, 0, instance)
                    .map_err(|other| twice(self.variables[target.variable].name.clone(), other))?;
            }
            return Ok(());
        }
        self.allocate(target)?;
        for Alike { turns, result: left } in
            self.at_every_instance(relation, |builder| builder.left_side(target))?
        {
            for (row, turn) in turns.into_iter().enumerate() {
                for element in left.elements_at(row) {
                    self.claim_element(target.variable, element as u32, first + turn).map_err(
                        |other| twice(self.variables[target.variable].name_at(element), other),
                    )?;
                }
            }
        }
        Ok(())
    }

    /// Fails with the owner that it has already. As in WinBUGS, data that a `<-` has made may then be
    /// observed by one `~`.
    fn claim_element(&mut self, variable: usize, element: u32, instance: u32) -> Result<(), u32> {
        let Some(other) = self.ownerships[variable].of(element) else {
            self.ownerships[variable].give(element, instance);
            return Ok(());
        };
        let observes_computed = self.distribution_of(instance).is_some()
            && self.distribution_of(other).is_none()
            && self.simulator.is_none();
        if observes_computed && self.ownerships[variable].also_drawn.insert(element) {
            Ok(())
        } else {
            Err(other)
        }
    }

    pub(super) fn distribution_of(&self, instance: u32) -> Option<&Distribution> {
        self.block.relations[self.relation_of(instance)].distribution()
    }

    pub(super) fn allocate(&mut self, target: &Reference) -> Result<(), Fault> {
        let variable = &mut self.variables[target.variable];
        if variable.cells.is_empty() {
            let left = self.elements_left.checked_sub(variable.len());
            self.elements_left =
                left.ok_or_else(|| Mistake::TooLarge(Limit::ModelElements).at(&target.span))?;
            variable.cells = vec![Cell::Undefined; variable.len()];
            let ownership = &mut self.ownerships[target.variable];
            ownership.owners = vec![NO_OWNER; variable.len()];
            if ownership.of_whole.is_some() && !ownership.also_drawn.is_empty() {
                ownership.also_drawn.extend(0..variable.len() as u32);
            }
        }
        Ok(())
    }
}

/// What a counter runs over, at one turn of the loops around it.
#[derive(Clone)]
enum LoopValues {
    Range { first: f64, count: usize },
    Listed(Vec<f64>),
}

impl LoopValues {
    fn len(&self) -> usize {
        match self {
            Self::Range { count, .. } => *count,
            Self::Listed(values) => values.len(),
        }
    }
}

impl Turns {
    fn new(outer_counters: &[Vec<f64>], values_by_turn: &[LoopValues]) -> Self {
        let mut counters = vec![Vec::new(); outer_counters.len()];
        let mut counter = Vec::new();
        let mut starts = vec![0];
        for (turn, values) in values_by_turn.iter().enumerate() {
            match values {
                LoopValues::Range { first, count } => {
                    counter.extend((0..*count).map(|step| first + step as f64))
                }
                LoopValues::Listed(values) => counter.extend(values),
            }
            for (column, outer) in counters.iter_mut().zip(outer_counters) {
                column.resize(counter.len(), outer[turn]);
            }
            starts.push(counter.len() as u32);
        }
        counters.push(counter);
        Self { counters, starts }
    }
}
