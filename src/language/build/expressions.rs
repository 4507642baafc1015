//! Turns expressions into terms, with a row for each turn in hand.

use super::{Builder, Stop, subscripts::Selection};
use crate::language::{
    algebra::{Id, Partition, Term, Value, at_row},
    fault::Fault,
    functions::{Function, Rule},
    graph::Cell,
    limits::MOST_ELEMENTS,
    mistake::{Mistake, Use},
    syntax::{Expression, Form, Reference},
};

impl Builder<'_> {
    pub(super) fn evaluate(&mut self, expression: &Expression) -> Result<Value, Stop> {
        // A link on the left shares its operand's span, so the two are told apart by their addresses.
        let address = std::ptr::from_ref(expression).addr();
        let links = self.recursion.links.len();
        let is_invariant = !expression.varies && self.position.within.is_some();
        let value = match &expression.form {
            Form::Number(number) => return Ok((*number).into()),
            Form::Counter(depth) => return Ok(self.counter(*depth).into()),
            _ if is_invariant && self.invariants.contains_key(&address) => {
                return Ok(self.invariants[&address].clone());
            }
            Form::Variable(reference) => self.read(reference)?,
            Form::Call(function, arguments) => self.call(*function, arguments, expression)?,
        };
        self.spend(if value.len() > MOST_ELEMENTS { usize::MAX } else { 4 + value.len() })?;
        // What may close a cycle is read anew at every turn, so that each link is noted.
        if is_invariant && self.recursion.links.len() == links {
            self.invariants.insert(address, value.clone());
        }
        Ok(value)
    }

    /// Waits for all that they need at once.
    pub(super) fn evaluate_all(&mut self, expressions: &[Expression]) -> Result<Vec<Value>, Stop> {
        let mut values = Vec::with_capacity(expressions.len());
        let mut awaited = Vec::new();
        for expression in expressions {
            match self.evaluate(expression) {
                Ok(value) => values.push(value),
                Err(Stop::Waits(instances)) => awaited.extend(instances),
                Err(stop) if awaited.is_empty() => return Err(stop),
                Err(_) => break,
            }
        }
        if awaited.is_empty() { Ok(values) } else { Err(Stop::Waits(awaited)) }
    }

    pub(super) fn counter(&self, depth: usize) -> Term {
        let Some(within) = self.position.within else { return Term::UNDEFINED };
        let column = &self.turns[within].counters[depth];
        self.terms
            .data(&Vec::from_iter(self.position.turns.iter().map(|&turn| column[turn as usize])))
    }

    fn call(
        &mut self,
        function: Function,
        arguments: &[Expression],
        whole: &Expression,
    ) -> Result<Value, Stop> {
        if let (Rule::OfShape(measure), Some(reference)) =
            (function.rule, arguments[0].as_reference())
            && (self.ownerships[reference.variable].is_sized || !self.is_counting_loops)
        {
            let shape = self.select(reference)?.shape;
            return Ok(measure(&if reference.subscripts.is_empty() {
                shape
            } else {
                Value::without_ones(&shape)
            }));
        }
        let values = self.evaluate_all(arguments)?;
        let size = values.iter().map(Value::len).fold(0, usize::saturating_add);
        self.spend(if size > 3 * MOST_ELEMENTS { usize::MAX } else { size })?;
        self.require_same_form(function, &values)?;
        Ok(function.apply(self.terms, &values).map_err(|mistake| mistake.at(&whole.span))?)
    }

    fn read(&mut self, reference: &Reference) -> Result<Value, Stop> {
        if self.is_counting_loops && !self.variables[reference.variable].is_in_data() {
            return Ok(self.early_value(reference)?.into());
        }
        let selection = self.select(reference)?;
        if !self.is_counting_loops {
            self.note_parents(reference.variable, &selection)?;
        }
        let mut elements = self.values_of(reference, &selection)?;
        for subscript in &selection.unknown_subscripts {
            let mut picks = Vec::new();
            for slab in elements.chunks((subscript.spacing * subscript.choices).max(1)) {
                for first in 0..subscript.spacing {
                    let choices = slab.iter().skip(first).step_by(subscript.spacing).copied();
                    picks.push(self.terms.pick(subscript.index, &Vec::from_iter(choices)));
                }
            }
            elements = picks;
        }
        Ok(Value::new(&selection.shape, elements))
    }

    fn early_value(&self, reference: &Reference) -> Result<f64, Fault> {
        match self.ownerships[reference.variable].early_value {
            Some(number) if reference.subscripts.is_empty() => Ok(number),
            _ if self.has_source(reference.variable) => {
                let name = self.variables[reference.variable].name.clone();
                let choices = self.data.iter().map(|array| array.name.clone()).collect();
                Err(Mistake::NotData { name, choices }.at(&reference.span))
            }
            _ => Err(self.undefined(reference, Use::InLoops)),
        }
    }

    /// Notes the instances that define what is read, and waits for any that have not yet done so.
    pub(super) fn note_parents(
        &mut self,
        variable: usize,
        selection: &Selection,
    ) -> Result<(), Stop> {
        let Some(relation) = self.position.relation else { return Ok(()) };
        let ownership = &self.ownerships[variable];
        let mut awaited = Vec::new();
        let mut last_parent = 0..0;
        for &element in &selection.elements.values {
            let Some(owner) = ownership.of(element) else { continue };
            if !last_parent.contains(&owner) {
                let parent = self.relation_of(owner);
                last_parent = self.first_instances[parent]..self.first_instances[parent + 1];
                self.edges.insert([parent, relation]);
            }
            if self.variables[variable].cell(element as usize) == Cell::Undefined {
                awaited.push(owner);
            }
        }
        if !awaited.is_empty() {
            return Err(Stop::Waits(awaited));
        }
        if self.recursion.may_close_cycle(variable, self.block.relations[relation].target.variable)
        {
            self.spend(
                selection.elements.len().saturating_mul(self.row_count()).saturating_mul(8),
            )?;
            for column in selection.elements.columns() {
                for (row, turn) in self.position.turns.iter().enumerate() {
                    let child = self.first_instances[relation] + turn;
                    self.recursion
                        .links
                        .extend(ownership.of(at_row(column, row)).map(|parent| [parent, child]));
                }
            }
        }
        Ok(())
    }

    /// A term for each element of a selection.
    pub(super) fn values_of(
        &self,
        reference: &Reference,
        selection: &Selection,
    ) -> Result<Vec<Term>, Stop> {
        let variable = &self.variables[reference.variable];
        let mut values = Vec::with_capacity(selection.elements.len());
        let mut numbers = Vec::new();
        let mut rows = Vec::new();
        for elements in selection.elements.columns() {
            let source_at = |row: usize| match variable.cell(elements[row] as usize) {
                Cell::Row { column, .. } => Some(column),
                _ => None,
            };
            let source = source_at(0);
            if (1..elements.len()).any(|row| source_at(row) != source) {
                values.push(
                    self.stacked_sources(&Vec::from_iter((0..elements.len()).map(source_at)))?,
                );
                continue;
            }
            numbers.clear();
            rows.clear();
            for &element in elements {
                match variable.cell(element as usize) {
                    Cell::Row { row, .. } => rows.push(row),
                    Cell::Number(number) => numbers.push(number),
                    // An unknown subscript need never land on a hole.
                    Cell::Undefined if !selection.unknown_subscripts.is_empty() => {
                        numbers.push(f64::NAN)
                    }
                    Cell::Undefined => return Err(self.hole(reference, element as usize).into()),
                }
            }
            values.push(match source {
                Some(column) => self.terms.take(Term::Stored(column), &rows),
                None => self.terms.data(&numbers),
            });
        }
        Ok(values)
    }

    /// Rows from different terms are one column only if those are single terms with one outline.
    fn stacked_sources(&self, sources: &[Option<Id>]) -> Result<Term, Stop> {
        let rows = Vec::from_iter(
            sources.iter().map(|source| source.map_or(Term::UNDEFINED, Term::Stored)),
        );
        let outlines = self.terms.outlines(&rows);
        self.require_alike(|row| outlines[row])?;
        self.terms
            .stacked(&rows)
            .ok_or_else(|| Stop::Unlike(Partition::by(sources.len(), |row| sources[row])))
    }

    fn hole(&self, reference: &Reference, element: usize) -> Fault {
        let variable = &self.variables[reference.variable];
        let name = variable.name_at(element);
        let place = if self.is_counting_loops { Use::InLoops } else { Use::InRelation };
        if variable.is_in_data() { Mistake::Missing { name, place } } else { Mistake::Hole(name) }
            .at(&reference.span)
    }
}
