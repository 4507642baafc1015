//! Turns expressions into terms.

use super::{Builder, Stop, variables::NO_OWNER};
use crate::{
    language::{
        algebra::{Known, Op, Term, Value},
        fault::{Fault, Span},
        functions::Function,
        limits::{MOST_ELEMENTS, beyond, too_tangled},
        shown,
        syntax::{Expression, Form, Reference},
    },
    plot::number::grouped,
};

/// The elements that a reference may read.
struct Selection {
    /// For each dimension, counted from 0. All of them, where the subscript is unknown.
    subscripts: Vec<Vec<usize>>,
    unknown: Vec<(usize, Term)>,
    shape: Vec<usize>,
}

impl Builder<'_> {
    pub(super) fn evaluate(&mut self, expression: &Expression) -> Result<Value, Stop> {
        let is_worth_keeping = !expression.varies && !self.counters.is_empty();
        let value = match &expression.form {
            Form::Number(number) => return Ok(Value::Scalar((*number).into())),
            Form::Counter(depth) => return Ok(Value::Scalar(self.counters[*depth].into())),
            _ if is_worth_keeping && self.invariants.contains_key(&key(expression)) => {
                return Ok(self.invariants[&key(expression)].clone());
            }
            Form::Variable(reference) => self.read(reference)?,
            Form::Call(function, arguments) => self.call(*function, arguments, &expression.span)?,
        };
        if value.len() > MOST_ELEMENTS || !self.graph.terms.spend(4 + value.len()) {
            return Err(too_tangled().into());
        }
        if is_worth_keeping {
            self.invariants.insert(key(expression), value.clone());
        }
        Ok(value)
    }

    fn call(
        &mut self,
        function: Function,
        arguments: &[Expression],
        span: &Span,
    ) -> Result<Value, Stop> {
        if let (Function::Measure(measure), Form::Variable(reference)) =
            (function, &arguments[0].form)
            && (self.graph.variables[reference.variable].is_sized || !self.is_unrolling)
        {
            let shape = self.select(reference)?.shape.into_iter();
            let is_whole = reference.subscripts.is_empty();
            return Ok(measure(&Vec::from_iter(shape.filter(|&length| is_whole || length != 1))));
        }
        let values = self.evaluate_all(arguments)?;
        let size = values.iter().map(Value::len).fold(0, usize::saturating_add);
        if size > 3 * MOST_ELEMENTS || !self.graph.terms.spend(size) {
            return Err(too_tangled().into());
        }
        Ok(function.apply(&mut self.graph.terms, &values).map_err(|why| Fault::at(span, why))?)
    }

    /// Waits for all that they need at once.
    pub(super) fn evaluate_all(&mut self, expressions: &[Expression]) -> Result<Vec<Value>, Stop> {
        let (mut values, mut awaited) = (Vec::with_capacity(expressions.len()), Vec::new());
        for expression in expressions {
            match self.evaluate(expression) {
                Ok(value) => values.push(value),
                Err(Stop::Waits(instances)) => awaited.extend(instances),
                Err(fault) => return Err(fault),
            }
        }
        if awaited.is_empty() { Ok(values) } else { Err(Stop::Waits(awaited)) }
    }

    /// Counted from 0.
    pub(super) fn fixed_subscripts(&mut self, expression: &Expression) -> Result<Vec<usize>, Stop> {
        let value = self.evaluate(expression)?;
        self.as_subscripts(&value, expression)
    }

    fn as_subscripts(&self, value: &Value, expression: &Expression) -> Result<Vec<usize>, Stop> {
        let subscript = |term: &Term| {
            let why = match term.number() {
                Some(number) if number > 0.5 && (number - number.round()).abs() < 1e-9 => {
                    return Ok(number.round().min(f64::from(i32::MAX)) as usize - 1);
                }
                Some(0.0) if self.has_shifted_loop() => {
                    "This subscript is 0. `1:n-1` runs from 0: write `1:(n-1)`.".into()
                }
                Some(number) if number.fract() == 0.0 => {
                    format!(
                        "This subscript is {}{}, and subscripts start at 1.",
                        shown(number),
                        self.turn_of(expression)
                    )
                }
                Some(number) => {
                    format!("This subscript is {}, which is not a whole number.", shown(number))
                }
                None => "A vector of subscripts must be fixed by the data.".into(),
            };
            Err(Fault::at(&expression.span, why).into())
        };
        value.terms().iter().map(subscript).collect()
    }

    /// " at i = 3", if an expression's value depends on that.
    pub(super) fn turn_of(&self, expression: &Expression) -> String {
        let relation = self
            .block
            .relations
            .iter()
            .find(|own| own.span.contains(&expression.span.start) && expression.varies);
        let loops = relation.iter().flat_map(|own| &own.loops).zip(&self.counters);
        let turn = loops
            .map(|(&own, value)| format!("{} = {value}", self.block.loops[own].counter))
            .reduce(|a, b| format!("{a}, {b}"));
        turn.map_or(String::new(), |own| format!(" at {own}"))
    }

    fn has_shifted_loop(&self) -> bool {
        self.block
            .loops
            .iter()
            .any(|own| matches!(own.values.form, Form::Call(Function::Binary(Op::Sub), _)))
    }

    fn select(&mut self, reference: &Reference) -> Result<Selection, Stop> {
        let (variable, count) =
            (&self.graph.variables[reference.variable], reference.subscripts.len());
        let fault = |why: String| Err(Fault::at(&reference.span, why).into());
        if variable.shape.is_empty() {
            return match variable.whole_owner {
                Some(owner) => Err(Stop::Waits(vec![owner])),
                None => fault(format!(
                    "`{}` has no value: the loop that would define it is empty.",
                    variable.name
                )),
            };
        }
        // One number may be read as a 1 × 1 matrix.
        let lengths =
            if variable.len() == 1 { vec![1; count.max(1)] } else { variable.shape.clone() };
        if count != 0 && count != lengths.len() {
            let (name, what) = (&variable.name, Value::describe(&lengths));
            let plural = if lengths.len() == 1 { "" } else { "s" };
            return fault(format!(
                "`{name}` is {what}, so it takes {} subscript{plural}, not {count}.",
                lengths.len()
            ));
        }
        let mut selection =
            Selection { subscripts: Vec::new(), unknown: Vec::new(), shape: Vec::new() };
        for (dimension, &length) in lengths.iter().enumerate() {
            let expression = reference.subscripts.get(dimension).and_then(Option::as_ref);
            let values = match expression
                .map(|own| self.evaluate(own).map(|value| (own, value)))
                .transpose()?
            {
                Some((own, Value::Scalar(term @ Term::Stored(_)))) => {
                    if !self.graph.terms.is(term, Known::WHOLE) {
                        return Err(Fault::at(
                            &own.span,
                            "This subscript is continuous. Put it through `round` or `trunc`.",
                        )
                        .into());
                    }
                    selection.unknown.push((dimension, term));
                    (0..length.min(MOST_ELEMENTS + 1)).collect()
                }
                Some((own, value)) => {
                    let values = self.as_subscripts(&value, own)?;
                    if let Some(&last) = values.iter().find(|&&own| own >= length) {
                        return Err(self.out_of_range(reference, dimension, own, last + 1).into());
                    }
                    values
                }
                None => Vec::from_iter(0..length.min(MOST_ELEMENTS + 1)),
            };
            let is_unknown = selection.unknown.last().is_some_and(|own| own.0 == dimension);
            selection.shape.push(if is_unknown { 1 } else { values.len() });
            selection.subscripts.push(values);
        }
        if selection.subscripts.iter().map(|own| own.len().max(1)).fold(1, usize::saturating_mul)
            > MOST_ELEMENTS
        {
            return fault(format!("This takes {}.", beyond(MOST_ELEMENTS, "elements")));
        }
        Ok(selection)
    }

    fn out_of_range(
        &self,
        reference: &Reference,
        dimension: usize,
        subscript: &Expression,
        asked: usize,
    ) -> Fault {
        let variable = &self.graph.variables[reference.variable];
        let length = variable.shape.get(dimension).copied().unwrap_or(1);
        let unit = match (variable.shape.len(), dimension) {
            (1, _) => "value",
            (_, 0) => "row",
            (_, 1) => "column",
            _ => "layer",
        };
        let has = format!(
            "`{}` has {} {unit}{}",
            variable.name,
            grouped(length as u64),
            if length == 1 { "" } else { "s" }
        );
        let is_this = |own: &&super::loops::Instance| {
            self.block.relations[own.relation as usize].span.contains(&reference.span.start)
        };
        Fault::at(
            &reference.span,
            match subscript.form {
                Form::Counter(depth) => {
                    let turns = self
                        .instances
                        .iter()
                        .filter(is_this)
                        .map(|own| self.counter_values[own.counters as usize + depth]);
                    format!(
                        "{has} but the loop runs to {}.",
                        grouped(turns.fold(asked as f64, f64::max) as u64)
                    )
                }
                _ => format!("{has}, and this asks for number {}.", grouped(asked as u64)),
            },
        )
    }

    /// The shape and the places of what stands on the left of a relation.
    pub(super) fn target_places(
        &mut self,
        target: &Reference,
    ) -> Result<(Vec<usize>, Vec<usize>), Stop> {
        let Selection { subscripts, shape, .. } = self.select(target)?;
        let variable = &self.graph.variables[target.variable];
        if subscripts.iter().any(Vec::is_empty) {
            let why = format!(
                "This leaves `{}` without a size. Give a range, such as `1:K`, that is not empty.",
                variable.name
            );
            return Err(Fault::at(&target.span, why).into());
        }
        let places = variable.places(&subscripts);
        if !self.graph.terms.spend(places.len()) {
            return Err(too_tangled().into());
        }
        Ok((shape, places))
    }

    fn read(&mut self, reference: &Reference) -> Result<Value, Stop> {
        let variable = &self.graph.variables[reference.variable];
        if self.is_unrolling && variable.data.is_empty() {
            return match variable.early.filter(|_| reference.subscripts.is_empty()) {
                Some(number) => Ok(Value::Scalar(number.into())),
                None if self.has_source(reference.variable) => {
                    Err(self.not_fixed(reference, variable.name.clone()))
                }
                None => Err(self.undefined(reference, &[]).into()),
            };
        }
        let selection = self.select(reference)?;
        let variable = &self.graph.variables[reference.variable];
        let (places, mut awaited) = (variable.places(&selection.subscripts), Vec::new());
        let mut terms = Vec::with_capacity(places.len());
        for &place in &places {
            let owner = variable
                .owners
                .get(place)
                .copied()
                .filter(|&own| own != NO_OWNER && !self.is_unrolling);
            let parent = owner
                .or(variable.whole_owner)
                .map(|own| self.instances[own as usize].relation as usize);
            self.graph.edges.extend(parent.map(|parent| [parent, self.relation]));
            match (owner, variable.term(place)) {
                (Some(owner), _) if variable.cells[place].is_none() => awaited.push(owner),
                (_, Some(term)) => terms.push(term),
                // An unknown subscript need never land on a hole.
                _ if !selection.unknown.is_empty() => terms.push(f64::NAN.into()),
                _ => return Err(self.hole(reference, place)),
            }
        }
        if !awaited.is_empty() {
            return Err(Stop::Waits(awaited));
        }
        Ok(Value::new(&selection.shape, self.pick_by_unknowns(terms, &selection)))
    }

    /// Narrows each dimension with an unknown subscript to one element, the last dimension first.
    fn pick_by_unknowns(&mut self, mut terms: Vec<Term>, selection: &Selection) -> Vec<Term> {
        for &(dimension, index) in selection.unknown.iter().rev() {
            let stride: usize = selection.subscripts[..dimension].iter().map(Vec::len).product();
            let slabs = terms.chunks((stride * selection.subscripts[dimension].len()).max(1));
            let lines = slabs.flat_map(|slab| {
                (0..stride).map(move |first| {
                    Vec::from_iter(slab.iter().skip(first).step_by(stride).copied())
                })
            });
            terms = lines.map(|line| self.graph.terms.pick(index, &line)).collect();
        }
        terms
    }

    fn not_fixed(&self, reference: &Reference, name: String) -> Stop {
        let why = format!(
            "A loop's range, and a subscript on the left, must be fixed by the data, but `{name}` is not data."
        );
        Fault::at(&reference.span, why).into()
    }

    fn hole(&self, reference: &Reference, place: usize) -> Stop {
        let variable = &self.graph.variables[reference.variable];
        let name = variable.name_at(place);
        let why = match variable.data.is_empty() {
            false if self.is_unrolling => {
                format!("`{name}` is missing in the data, and a range or a subscript needs it.")
            }
            true => format!("`{name}` is used but never defined. Does a loop stop short of it?"),
            false => format!(
                "`{name}` is missing in the data. Give it a value, or a distribution with `~`."
            ),
        };
        Fault::at(&reference.span, why).into()
    }
}

/// A link on the left shares its operand's span, so the two are told apart by their addresses.
fn key(expression: &Expression) -> usize {
    std::ptr::from_ref(expression).addr()
}
