//! Gives every element its value, parents first, in whatever order the relations were written.

use super::{Builder, Stop, alike::Position, subscripts::Selection};
use crate::language::{
    algebra::{Partition, Term, Value, at_row},
    fault::Fault,
    graph::Cell,
    mistake::Mistake,
    syntax::{Definition, Expression, Relation, Statement},
};

/// Some turns of a relation, to be defined together.
struct Task {
    relation: usize,
    turns: Vec<u32>,
    progress: Progress,
}

#[derive(Clone, Copy, PartialEq)]
enum Progress {
    Untouched,
    Waiting,
    /// Or replaced by its parts.
    Done,
}

/// It has a stack of its own, since a chain in time may be a million deep. Each task that waits there
/// is needed by the one that waits beneath it.
struct Agenda {
    tasks: Vec<Task>,
    task_of_instance: Vec<usize>,
    stack: Vec<usize>,
}

impl Agenda {
    fn add(&mut self, relation: usize, first_instance: u32, turns: Vec<u32>) {
        for turn in &turns {
            self.task_of_instance[(first_instance + turn) as usize] = self.tasks.len();
        }
        self.tasks.push(Task { relation, turns, progress: Progress::Untouched });
    }

    /// Of the tasks that wait for each other, from `awaited` up the stack, the first that has several
    /// turns. Those above it are put back.
    fn unwind_to_divisible(&mut self, awaited: usize) -> Option<usize> {
        let from = self.stack.iter().rposition(|&task| task == awaited)?;
        let is_divisible = |&task: &usize| {
            self.tasks[task].progress == Progress::Waiting && self.tasks[task].turns.len() > 1
        };
        let height = from + self.stack[from..].iter().position(is_divisible)?;
        for task in self.stack.drain(height + 1..) {
            if self.tasks[task].progress == Progress::Waiting {
                self.tasks[task].progress = Progress::Untouched;
            }
        }
        self.stack.last().copied()
    }
}

impl Builder<'_> {
    pub(super) fn define_in_order(&mut self) -> Result<(), Fault> {
        let instances = self.first_instances[self.block.relations.len()] as usize;
        let mut agenda =
            Agenda { tasks: Vec::new(), task_of_instance: vec![0; instances], stack: Vec::new() };
        let draws = self.simulator.is_some()
            && self.block.relations.iter().any(|relation| relation.distribution().is_some());
        if draws {
            self.add_turn_by_turn(&mut agenda, &self.block.statements, 0);
        } else {
            for (relation, ends) in
                self.first_instances.windows(2).enumerate().filter(|(_, ends)| ends[0] < ends[1])
            {
                agenda.add(relation, ends[0], Vec::from_iter(0..ends[1] - ends[0]));
            }
        }
        let mut next = 0;
        while next < agenda.tasks.len() {
            agenda.stack.push(next);
            while let Some(&task) = agenda.stack.last() {
                self.advance(&mut agenda, task)?;
            }
            next += 1;
        }
        Ok(())
    }

    /// As the text runs. Simulated data depend on the order of their draws, and this one is released.
    fn add_turn_by_turn(&self, agenda: &mut Agenda, statements: &[Statement], turn: u32) {
        for statement in statements {
            match statement {
                Statement::Relation(relation) => {
                    agenda.add(*relation, self.first_instances[*relation], vec![turn])
                }
                Statement::Loop(index, body) => {
                    let starts = &self.turns[*index].starts[turn as usize..];
                    for inner in starts[0]..starts[1] {
                        self.add_turn_by_turn(agenda, body, inner);
                    }
                }
            }
        }
    }

    /// Tries the task that is on top of the stack.
    fn advance(&mut self, agenda: &mut Agenda, task: usize) -> Result<(), Fault> {
        let Task { relation, ref turns, progress } = agenda.tasks[task];
        if progress == Progress::Done {
            agenda.stack.pop();
            return Ok(());
        }
        let position = Position {
            within: self.loop_of(relation),
            relation: Some(relation),
            turns: turns.clone(),
        };
        match self.attempt(position, |builder| builder.define(relation)) {
            Ok(()) => self.replace(agenda, task, Vec::new()),
            Err(Stop::Waits(instances)) => {
                agenda.tasks[task].progress = Progress::Waiting;
                let mut awaited = Vec::from_iter(
                    instances.iter().map(|&instance| agenda.task_of_instance[instance as usize]),
                );
                awaited.dedup();
                match awaited
                    .iter()
                    .find(|&&other| agenda.tasks[other].progress == Progress::Waiting)
                {
                    Some(&other) => self.break_circle(agenda, task, other)?,
                    None => agenda.stack.extend(awaited.into_iter().rev()),
                }
            }
            Err(stop) => self.replace(agenda, task, self.parts_after(stop)?),
        }
        Ok(())
    }

    /// The parts do not go on the stack. What waited for the whole may need only some of them, and
    /// the others may need it in turn.
    fn replace(&self, agenda: &mut Agenda, task: usize, parts: Vec<Vec<u32>>) {
        let relation = agenda.tasks[task].relation;
        agenda.tasks[task] = Task { relation, turns: Vec::new(), progress: Progress::Done };
        for turns in parts {
            agenda.add(relation, self.first_instances[relation], turns);
        }
    }

    /// Tasks that wait for each other are a recursion, as in `p[i, t] <- p[i, t - 1] * phi[i]`. One is
    /// parted by the counter with the fewest values, which is most often time. Single turns are a true cycle.
    fn break_circle(
        &mut self,
        agenda: &mut Agenda,
        waiting: usize,
        awaited: usize,
    ) -> Result<(), Fault> {
        let Some(task) = agenda.unwind_to_divisible(awaited) else {
            return Err(self.cycle(agenda.tasks[waiting].relation, agenda.tasks[awaited].relation));
        };
        let Task { relation, ref turns, .. } = agenda.tasks[task];
        let counters =
            self.loop_of(relation).map_or(&[][..], |within| &self.turns[within].counters);
        let by_counter = counters
            .iter()
            .map(|column| Partition::by(turns.len(), |row| column[turns[row] as usize] as i64));
        let coarsest = by_counter
            .filter(|partition| partition.class_count() > 1)
            .min_by_key(Partition::class_count);
        let partition = coarsest.unwrap_or_else(|| Partition::by(turns.len(), |row| row));
        self.position.turns.clone_from(turns);
        self.replace(agenda, task, self.parts_after(Stop::Unlike(partition))?);
        Ok(())
    }

    fn define(&mut self, index: usize) -> Result<(), Stop> {
        let relation = &self.block.relations[index];
        match &relation.definition {
            Definition::Computed(expression) => self.compute(relation, expression),
            Definition::Drawn(distribution) => self.declare_nodes(relation, distribution),
        }
    }

    fn compute(&mut self, relation: &Relation, expression: &Expression) -> Result<(), Stop> {
        let target = &relation.target;
        let value = self.evaluate(expression)?;
        let left = self.fitted_left_side(relation, value.shape())?;
        let variable = &self.variables[target.variable];
        let is_given = |&&element: &&u32| variable.datum(element as usize).is_some();
        if let Some(&element) = left.elements.values.iter().find(is_given) {
            let name = variable.name_at(element as usize);
            return Err(Mistake::ComputedAndGiven(name).at(&target.span).into());
        }
        // What a data block leaves undefined would pass for missing.
        let is_undefined = |&term: &Term| self.terms.has_number(term, f64::is_nan);
        if self.simulator.is_some()
            && let Some(place) = value.terms().iter().position(is_undefined)
        {
            let element = left.elements_at(0).nth(place).unwrap_or_default();
            return Err(Mistake::NotANumber(variable.name_at(element)).at(&relation.span).into());
        }
        self.assign(target.variable, &left, value.terms());
        Ok(())
    }

    /// Gives each element of a selection its term.
    pub(super) fn assign(&mut self, variable: usize, left: &Selection, value: &[Term]) {
        let cells = &mut self.variables[variable].cells;
        for (elements, &term) in left.elements.columns().zip(value) {
            let numbers = self.terms.numbers(term);
            for (row, &element) in elements.iter().enumerate() {
                cells[element as usize] = match (&numbers, term) {
                    (None, Term::Stored(column)) => Cell::Row { column, row: row as u32 },
                    (numbers, _) => Cell::Number(
                        numbers.as_ref().map_or(f64::NAN, |numbers| at_row(numbers, row)),
                    ),
                };
            }
        }
    }

    /// The left side, if it has this shape. A variable that has none yet takes it.
    pub(super) fn fitted_left_side(
        &mut self,
        relation: &Relation,
        shape: &[usize],
    ) -> Result<Selection, Stop> {
        let variable = &mut self.variables[relation.target.variable];
        if variable.shape.is_empty() {
            variable.shape = if shape.is_empty() { vec![1] } else { shape.into() };
            self.allocate(&relation.target)?;
        }
        let left = self.left_side(&relation.target)?;
        if Value::without_ones(&left.shape) != Value::without_ones(shape) {
            return Err(Mistake::SidesDiffer { left: left.shape, right: shape.into() }
                .at(&relation.span)
                .into());
        }
        Ok(left)
    }
}
