//! Unrolls the loops, to find each array's shape and the relation that defines each element.

use super::{Builder, Stop, variables::NO_OWNER};
use crate::language::{
    algebra::Value,
    fault::{Fault, suggestion},
    functions::{Function, range},
    limits::{MOST_ELEMENTS, MOST_NODES, beyond},
    syntax::{Definition, Expression, Form, Reference, Statement},
    values::Array,
};

/// A relation at one turn of its loops.
#[derive(Clone, Copy)]
pub struct Instance {
    pub relation: u32,
    /// Where its counters' values begin.
    pub counters: u32,
    pub progress: Progress,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Progress {
    Untouched,
    Waiting,
    Done,
}

/// Nothing waits while loops are unrolled.
fn fault_of(stop: Stop) -> Fault {
    match stop {
        Stop::Fault(fault) => fault,
        Stop::Waits(_) => unreachable!("only data are read before the relations have owners"),
    }
}

impl Builder<'_> {
    pub(super) fn unroll(&mut self, declared: &[Reference], data: &[Array]) -> Result<(), Fault> {
        self.find_early_values();
        for reference in declared {
            // A declaration may need what the data block has still to compute.
            match self.declare(reference).map_err(fault_of) {
                Err(fault) if self.simulator.is_none() => return Err(fault),
                _ => {}
            }
        }
        let mut turns = 4 * MOST_NODES;
        self.walk(&self.block.statements, &mut turns).map_err(fault_of)?;
        self.check_names(data)?;
        for index in 0..self.instances.len() {
            self.claim(index as u32).map_err(fault_of)?;
        }
        self.is_unrolling = false;
        Ok(())
    }

    fn find_early_values(&mut self) {
        let unlooped = self
            .block
            .relations
            .iter()
            .filter(|own| own.loops.is_empty() && own.target.subscripts.is_empty());
        for relation in unlooped {
            if let Definition::Computed(expression) = &relation.definition
                && let Ok(Value::Scalar(term)) = self.evaluate(expression)
            {
                self.graph.variables[relation.target.variable].early = term.number();
            }
        }
    }

    fn declare(&mut self, reference: &Reference) -> Result<(), Stop> {
        let mut shape = Vec::new();
        for length in &reference.subscripts {
            let lengths = length.as_ref().map(|own| self.fixed_subscripts(own)).transpose()?;
            let Some(&[last]) = lengths.as_deref() else {
                return Err(Fault::at(
                    &reference.span,
                    "`var` takes one length for each dimension.",
                )
                .into());
            };
            shape.push(last + 1);
        }
        shape.extend(shape.is_empty().then_some(1));
        let variable = &mut self.graph.variables[reference.variable];
        let long = |shape: &[usize]| Vec::from_iter(shape.iter().copied().filter(|&own| own != 1));
        if variable.is_sized && long(&variable.shape) != long(&shape) {
            let [declared, given] = [&shape, &variable.shape].map(|own| Value::describe(own));
            let message = format!(
                "`{}` is declared as {declared}, but in the data it is {given}.",
                variable.name
            );
            return Err(Fault::at(&reference.span, message).into());
        }
        (variable.shape, variable.is_sized) = (shape, true);
        if variable.len() > MOST_ELEMENTS {
            return Err(too_many_elements(reference));
        }
        Ok(())
    }

    fn walk(&mut self, statements: &[Statement], turns: &mut usize) -> Result<(), Stop> {
        for statement in statements {
            let (place, body) = match statement {
                Statement::Loop(place, body) => (*place, body),
                Statement::Relation(relation) => {
                    self.instantiate(*relation)?;
                    continue;
                }
            };
            let expression = &self.block.loops[place].values;
            for value in self.loop_values(expression, turns)? {
                self.counters.push(value);
                self.walk(body, turns)?;
                self.counters.pop();
            }
        }
        Ok(())
    }

    fn loop_values(
        &mut self,
        expression: &Expression,
        turns: &mut usize,
    ) -> Result<Vec<f64>, Stop> {
        let fault = |why: String| Stop::from(Fault::at(&expression.span, why));
        let mut allow = |count: usize| {
            let left = turns.checked_sub(count.saturating_add(1)).filter(|_| count <= MOST_NODES);
            *turns = left.ok_or_else(|| {
                fault(format!("This loop makes {}.", beyond(MOST_NODES, "nodes")))
            })?;
            Ok::<_, Stop>(())
        };
        if let Form::Call(Function::Range, ends) = &expression.form {
            let (first, count) =
                range(&[self.evaluate(&ends[0])?, self.evaluate(&ends[1])?]).map_err(fault)?;
            return allow(count).map(|()| (0..count).map(|step| first + step as f64).collect());
        }
        let values = self.evaluate(expression)?.numbers().unwrap_or_default();
        allow(values.len()).map(|()| values)
    }

    fn instantiate(&mut self, relation: usize) -> Result<(), Stop> {
        let target = &self.block.relations[relation].target;
        if self.instances.len() == MOST_NODES {
            return Err(Fault::at(
                &target.span,
                format!("The model has {}.", beyond(MOST_NODES, "nodes")),
            )
            .into());
        }
        let counters = self.counter_values.len() as u32;
        self.instances.push(Instance {
            relation: relation as u32,
            counters,
            progress: Progress::Untouched,
        });
        self.counter_values.extend(&self.counters);
        if self.graph.variables[target.variable].is_sized
            || target.subscripts.iter().all(Option::is_none)
        {
            return Ok(());
        }
        for (dimension, subscript) in target.subscripts.iter().enumerate() {
            let values = subscript.as_ref().map(|own| self.fixed_subscripts(own)).transpose()?;
            let shape = &mut self.graph.variables[target.variable].shape;
            shape.resize(shape.len().max(target.subscripts.len()), 0);
            shape[dimension] =
                values.into_iter().flatten().map(|own| own + 1).fold(shape[dimension], usize::max);
        }
        Ok(())
    }

    /// Refuses a name that nothing gives a value, before anything that follows from that.
    fn check_names(&self, data: &[Array]) -> Result<(), Fault> {
        let mut is_reached = vec![false; self.block.relations.len()];
        self.instances.iter().for_each(|own| is_reached[own.relation as usize] = true);
        let relations = self.block.relations.iter().zip(is_reached).filter(|own| own.1);
        let mut reads = relations.flat_map(|(relation, _)| relation.reads());
        reads
            .find(|own| !self.has_source(own.variable))
            .map_or(Ok(()), |own| Err(self.undefined(own, data)))
    }

    pub(super) fn has_source(&self, variable: usize) -> bool {
        let own = &self.graph.variables[variable];
        (own.is_sized && own.data.len() == own.len())
            || self.block.relations.iter().any(|own| own.target.variable == variable)
    }

    pub(super) fn undefined(&self, reference: &Reference, data: &[Array]) -> Fault {
        let variables = &self.graph.variables;
        let name = &variables[reference.variable].name;
        let defined = (0..variables.len())
            .filter(|&own| self.has_source(own))
            .map(|own| &*variables[own].name);
        let mend = match suggestion(name, defined.chain(data.iter().map(|own| &*own.name))) {
            _ if name == "pi" => " Write `pi <- 3.141592653589793`.".into(),
            _ if self.block.loops.iter().any(|own| own.counter == *name) => {
                " It is a counter, but this is outside its loop.".into()
            }
            near if !near.is_empty() => near,
            _ if self.is_unrolling && self.counter_values.is_empty() => {
                " Put it in the data.".into()
            }
            _ => " Give it a prior with `~`, compute it with `<-`, or put it in the data.".into(),
        };
        Fault::at(&reference.span, format!("`{name}` is used but never defined.{mend}"))
    }

    pub(super) fn enter(&mut self, instance: u32) -> &'_ Instance {
        let instance = &self.instances[instance as usize];
        let depth = self.block.relations[instance.relation as usize].loops.len();
        self.counters.clear();
        self.counters.extend(&self.counter_values[instance.counters as usize..][..depth]);
        instance
    }

    /// Makes an instance the owner of the elements on its left.
    fn claim(&mut self, instance: u32) -> Result<(), Stop> {
        let relation = self.enter(instance).relation;
        let target = &self.block.relations[relation as usize].target;
        let variable = &mut self.graph.variables[target.variable];
        let twice = |builder: &Self, name: String, other: u32| {
            let mend = match builder.instances[other as usize].relation == relation {
                true => "Each turn of its loop defines it again: is a subscript missing?",
                false => {
                    "A node takes one relation. To transform data, do so in a `data { }` block before the model."
                }
            };
            Stop::from(Fault::at(&target.span, format!("`{name}` is defined twice. {mend}")))
        };
        if variable.shape.is_empty() {
            let (name, other) = (variable.name.clone(), variable.whole_owner.replace(instance));
            return other.map_or(Ok(()), |other| Err(twice(self, name, other)));
        }
        self.allocate(target)?;
        for place in self.target_places(target)?.1 {
            let variable = &mut self.graph.variables[target.variable];
            match std::mem::replace(&mut variable.owners[place], instance) {
                NO_OWNER => {}
                other => {
                    let name = variable.name_at(place);
                    return Err(twice(self, name, other));
                }
            }
        }
        Ok(())
    }

    pub(super) fn allocate(&mut self, target: &Reference) -> Result<(), Stop> {
        let variable = &mut self.graph.variables[target.variable];
        if variable.cells.is_empty() {
            self.room =
                self.room.checked_sub(variable.len()).ok_or_else(|| too_many_elements(target))?;
            (variable.cells, variable.owners) =
                (vec![None; variable.len()], vec![NO_OWNER; variable.len()]);
        }
        Ok(())
    }
}

fn too_many_elements(reference: &Reference) -> Stop {
    Fault::at(
        &reference.span,
        format!("The model's arrays have {}.", beyond(MOST_ELEMENTS, "elements")),
    )
    .into()
}
