//! Gives every relation its value, parents first, in whatever order they were written.

use super::{Builder, Node, Standing, Stop, UNBOUNDED, loops::Progress};
use crate::language::{
    algebra::{Known, Op, Term, Value},
    families::Family,
    fault::Fault,
    limits::too_tangled,
    syntax::{Definition, Law, Relation},
};

impl Builder<'_> {
    /// With a stack of its own, since a chain in time may be a million deep.
    pub(super) fn resolve(&mut self) -> Result<(), Fault> {
        let mut stack = Vec::from_iter((0..self.instances.len() as u32).rev());
        while let Some(&instance) = stack.last() {
            let index = instance as usize;
            let outcome = if self.instances[index].progress == Progress::Done {
                Ok(())
            } else {
                self.define(instance)
            };
            self.instances[index].progress =
                if outcome.is_ok() { Progress::Done } else { Progress::Waiting };
            match outcome {
                Ok(()) => drop(stack.pop()),
                Err(Stop::Fault(_)) if self.graph.terms.is_full() => return Err(too_tangled()),
                Err(Stop::Fault(fault)) => return Err(fault),
                Err(Stop::Waits(parents)) => {
                    if let Some(&own) = parents
                        .iter()
                        .find(|&&own| self.instances[own as usize].progress == Progress::Waiting)
                    {
                        return Err(self.cycle(instance, own));
                    }
                    if !self.graph.terms.spend(8 * parents.len()) {
                        return Err(too_tangled());
                    }
                    stack.extend(parents.into_iter().rev());
                }
            }
        }
        Ok(())
    }

    fn cycle(&self, child: u32, parent: u32) -> Fault {
        let [child, parent] = [child, parent]
            .map(|own| &self.block.relations[self.instances[own as usize].relation as usize]);
        let [name, other] =
            [child, parent].map(|own| &self.graph.variables[own.target.variable].name);
        let through = if name == other { String::new() } else { format!(", by way of `{other}`") };
        Fault::at(
            &child.span,
            format!("`{name}` depends on itself{through}. A model may have no cycle."),
        )
    }

    fn define(&mut self, instance: u32) -> Result<(), Stop> {
        let index = self.enter(instance).relation as usize;
        self.relation = index;
        let relation = &self.block.relations[index];
        let (places, value) = match &relation.definition {
            Definition::Computed(expression) => {
                let value = self.evaluate(expression)?;
                let places = self.fit(relation, value.shape())?;
                let variable = &self.graph.variables[relation.target.variable];
                if let Some(&place) = places.iter().find(|&&place| variable.datum(place).is_some())
                {
                    let why = format!(
                        "`{}` is computed with `<-`, so it cannot also be in the data.",
                        variable.name_at(place)
                    );
                    return Err(Fault::at(&relation.target.span, why).into());
                }
                (places, value)
            }
            Definition::Drawn(law) => self.draw(index, law)?,
        };
        let cells = &mut self.graph.variables[relation.target.variable].cells;
        places.into_iter().zip(value.terms()).for_each(|(place, &term)| cells[place] = Some(term));
        Ok(())
    }

    /// The places on the left, if they have this shape.
    fn fit(
        &mut self,
        Relation { target, span, .. }: &Relation,
        shape: &[usize],
    ) -> Result<Vec<usize>, Stop> {
        let variable = &mut self.graph.variables[target.variable];
        if variable.shape.is_empty() {
            variable.shape = if shape.is_empty() { vec![1] } else { shape.into() };
            self.allocate(target)?;
        }
        let (left, places) = self.target_places(target)?;
        if !left
            .iter()
            .filter(|&&length| length != 1)
            .eq(shape.iter().filter(|&&length| length != 1))
        {
            let mend = if shape.is_empty() { " Use a loop, and a subscript." } else { "" };
            let why = format!(
                "The left is {}, but the right gives {}.{mend}",
                Value::describe(&left),
                Value::describe(shape)
            );
            return Err(Fault::at(span, why).into());
        }
        Ok(places)
    }

    fn draw(&mut self, index: usize, law: &Law) -> Result<(Vec<usize>, Value), Stop> {
        let (relation, family) = (&self.block.relations[index], law.family);
        let (parameters, bounds) = (self.evaluate_all(&law.arguments)?, self.bounds(law)?);
        let shape = family.check(&mut self.graph.terms, &parameters).map_err(|(place, why)| {
            let (cause, mend) =
                why.split_once(". ").map_or((&*why, String::new()), |(cause, mend)| {
                    (cause, format!(" {mend}{}", if mend.ends_with('?') { "" } else { "." }))
                });
            Fault::at(
                &law.arguments[place].span,
                format!("{cause}{}.{mend}", self.turn_of(&law.arguments[place])),
            )
        })?;
        if law.is_bugs_bound && parameters.iter().any(|own| own.numbers().is_none()) {
            let why = "With unknown parameters, `I(,)` is ambiguous. Write `T(,)` for truncation, or use `dinterval` for censoring.";
            return Err(Fault::at(&relation.span, why).into());
        }
        let places = self.fit(relation, &shape)?;
        let (variable, corners) = (relation.target.variable, [places[0], places[places.len() - 1]]);
        let data = Vec::from_iter(
            places.iter().filter_map(|&place| self.graph.variables[variable].datum(place)),
        );
        let unknowns = self.graph.unknowns.len();
        let (mut range, terms) = (family.support(&parameters), &mut self.graph.terms);
        for (end, op) in [Op::Max, Op::Min]
            .into_iter()
            .enumerate()
            .filter(|own| bounds[own.0] != UNBOUNDED[own.0])
        {
            range[end] = if range[end] == UNBOUNDED[end] {
                bounds[end]
            } else {
                terms.binary(op, range[end], bounds[end])
            };
        }
        let mut node = Node {
            family,
            parameters,
            bounds,
            range,
            value: Value::of_numbers(&shape, &data),
            unknowns: unknowns..unknowns,
            standing: Standing::Observed,
            relation: index,
            variable,
            corners,
        };
        if data.is_empty() {
            node.value = Value::new(&shape, self.unobserved(&node, places.len()));
            (node.standing, node.unknowns.end) = (Standing::Predicted, self.graph.unknowns.len());
        } else if data.len() < places.len() {
            let why = format!(
                "`{}` is partly missing. A node must be all observed or all unknown.",
                self.graph.name_of(&node)
            );
            return Err(Fault::at(&relation.target.span, why).into());
        }
        let value = node.value.clone();
        self.graph.nodes.extend((!data.is_empty() || !node.unknowns.is_empty()).then_some(node));
        Ok((places, value))
    }

    fn bounds(&mut self, law: &Law) -> Result<[Term; 2], Stop> {
        let mut bounds = UNBOUNDED;
        for (bound, expression) in bounds.iter_mut().zip(&law.bounds) {
            let Some(expression) = expression else { continue };
            *bound = match self.evaluate(expression)? {
                Value::Scalar(term) if !term.number().is_some_and(f64::is_nan) => term,
                _ => return Err(Fault::at(&expression.span, "A bound must be one number.").into()),
            };
        }
        match (bounds, &law.bounds) {
            ([Term::Number(low), Term::Number(high)], [Some(first), Some(last)])
                if low > high || (low == high && !law.family.is_discrete()) =>
            {
                Err(Fault::at(
                    &(first.span.start..last.span.end),
                    "The lower bound must be below the upper.",
                )
                .into())
            }
            _ => Ok(bounds),
        }
    }

    /// The terms of a node that the data do not give.
    fn unobserved(&mut self, node: &Node, length: usize) -> Vec<Term> {
        let Node { family, parameters, range: [low, high], .. } = node;
        let (terms, unknowns, index) =
            (&mut self.graph.terms, &mut self.graph.unknowns, self.graph.nodes.len());
        if *family == Family::Interval {
            let passed = parameters[1]
                .terms()
                .iter()
                .map(|&cut| terms.binary(Op::Less, cut, parameters[0].first()));
            let passed = Vec::from_iter(passed);
            return vec![terms.sum(&passed)];
        }
        if let Some(rng) = &mut self.simulator {
            let numbers = Vec::from_iter(node.inputs().filter_map(Term::number));
            let ((parameters, bounds), mut draw) =
                (numbers.split_at(numbers.len() - 2), vec![0.0; length]);
            family.draw(parameters, [bounds[0], bounds[1]], &mut draw, rng);
            return draw.into_iter().map(Term::Number).collect();
        }
        let is_signless = terms.is(*low, Known::NOT_NEGATIVE);
        let known = Known::NOTHING
            .and_if(is_signless, Known::NOT_NEGATIVE)
            .and_if(is_signless && terms.is(*high, Known::UNIT), Known::UNIT)
            .and_if(family.is_discrete(), Known::WHOLE);
        let (side, mut value) = (length.isqrt(), Vec::new());
        let has_zero_weight = |place: usize| {
            matches!(family, Family::Dirichlet | Family::Multinomial)
                && parameters[0].terms()[place] == Term::ZERO
        };
        let is_certain = *family == Family::Dirichlet
            && (0..length).filter(|&place| !has_zero_weight(place)).count() == 1;
        for place in 0..length {
            value.push(match family {
                Family::Wishart if place % side < place / side => {
                    value[place / side + place % side * side]
                }
                _ if has_zero_weight(place) => Term::ZERO,
                _ if is_certain => Term::ONE,
                _ => {
                    unknowns.push((terms.unknown(unknowns.len(), known), index));
                    unknowns[unknowns.len() - 1].0
                }
            });
        }
        if *family == Family::Dirichlet && !is_certain {
            terms.declare_simplex(&value);
        }
        value
    }
}
