//! Makes the nodes of a `~`, in two passes.
//!
//! The first gives each its value: data, or new unknowns. A law of one number needs only its range for
//! that, so the links of a chain in time need not wait for each other. The second adds the parameters.

use super::{Builder, Stop, censoring, subscripts::Selection};
use crate::language::{
    algebra::{Applied, Known, Op, Term, Value, at_row, routines::square},
    fault::Fault,
    graph::{Plate, Standing},
    laws::{Domain, End, Law, UNBOUNDED, Values, nearly_whole},
    mistake::Mistake,
    syntax::{Bounding, Distribution, Relation},
};

impl<'a> Builder<'a> {
    /// Gives each element on the left its term.
    pub(super) fn declare_nodes(
        &mut self,
        relation: &'a Relation,
        distribution: &'a Distribution,
    ) -> Result<(), Stop> {
        let law = distribution.law;
        let variable = relation.target.variable;
        if law.is_sum() && self.has_observed_left(relation)? {
            return self.define_remainders(relation, distribution);
        }
        let needs_parameters =
            law.is_multivariate() || law.computed().is_some() || self.simulator.is_some();
        let parameters = if needs_parameters { self.parameters(distribution)? } else { Vec::new() };
        let bounds = self.bounds(distribution)?;
        let support = [
            self.end_of_support(law.support[0], distribution)?,
            self.end_of_support(law.support[1], distribution)?,
        ];
        let left = self.fitted_left_side(relation, &law.shape_of_value(self.terms, &parameters))?;
        let length = left.elements.len();
        let value = if self.is_observed(relation, &left)? {
            return Ok(());
        } else if let Some(computed) = law.computed() {
            (computed.value)(self.terms, &parameters).terms().to_vec()
        } else if self.simulator.is_some() {
            self.simulated(law, &parameters, bounds, length)
        } else {
            self.new_unknowns(law, &parameters, self.narrowed(support, bounds), variable, length)
        };
        self.assign(variable, &left, &value);
        Ok(())
    }

    pub(super) fn make_plates(&mut self) -> Result<Vec<Plate>, Fault> {
        let mut plates = Vec::new();
        for (index, relation) in self.block.relations.iter().enumerate() {
            if let Some(distribution) = relation.distribution() {
                let made =
                    self.at_every_instance(index, |builder| builder.plates(index, distribution))?;
                plates.extend(made.into_iter().flat_map(|alike| alike.result));
            }
        }
        Ok(plates)
    }

    /// None for nodes that have nothing to draw and nothing to say, and two for censored ones.
    fn plates(&mut self, index: usize, distribution: &Distribution) -> Result<Vec<Plate>, Stop> {
        let relation = &self.block.relations[index];
        let law = distribution.law;
        let terms = self.terms;
        let parameters = self.parameters(distribution)?;
        let bounds = self.bounds(distribution)?;
        let is_fixed = |value: &Value| value.terms().iter().all(|&term| terms.is_fixed(term));
        if distribution.bounding == Bounding::Either && !parameters.iter().all(is_fixed) {
            return Err(Mistake::AmbiguousBounds.at(&relation.span).into());
        }
        let left = self.fitted_left_side(relation, &law.shape_of_value(terms, &parameters))?;
        let is_observed = self.is_observed(relation, &left)?;
        let mut value = Value::new(&left.shape, self.values_of(&relation.target, &left)?);
        if is_observed && !is_fixed(&value) {
            self.check_remainder(relation, law, &left, value.first())?;
        }
        let is_kept_by_remainder = law.is_sum() && !parameters.iter().all(is_fixed);
        if is_kept_by_remainder || (!is_observed && (law.computed().is_some() || is_fixed(&value)))
        {
            return Ok(Vec::new());
        }
        if law.is_discrete() {
            value = nearly_whole(terms, &value);
        }
        // A logit link has one form for both outcomes.
        let has_logit = parameters
            .first()
            .and_then(|first| terms.applied(first.first()))
            .is_some_and(|Applied(op, ..)| op == Op::Ilogit);
        if law.name() == "dinterval" || (law.values == Values::Label && !has_logit) {
            self.require_same(value.terms(), f64::to_bits)?;
        }
        let is_censoring = distribution.bounding == Bounding::Censors;
        let truncation = if is_censoring { UNBOUNDED } else { bounds };
        let plate = Plate {
            law,
            rows: self.row_count(),
            value,
            range: self.narrowed(law.support_at(&parameters), truncation),
            parameters,
            bounds: truncation,
            is_censored: false,
            log_density: Term::ZERO,
            standing: if is_observed { Standing::Observed } else { Standing::Predicted },
            relation: index,
            variable: relation.target.variable,
            elements: (0..self.row_count()).map(|row| corners(&left, row)).collect(),
        };
        if is_censoring && !is_observed {
            return Ok(vec![censoring::of(terms, &plate, bounds), plate]);
        }
        Ok(vec![plate])
    }

    /// An observed value may depend on unknowns only if it is what is left of a sum, and of its law's kind.
    fn check_remainder(
        &self,
        relation: &Relation,
        law: &Law,
        left: &Selection,
        value: Term,
    ) -> Result<(), Fault> {
        let variable = relation.target.variable;
        let element = left.elements.values[0];
        let owner = self.ownerships[variable].of(element).map(|owner| self.relation_of(owner));
        match owner.map(|owner| &self.block.relations[owner]) {
            Some(sum) if sum.distribution().is_some() => {
                if law.is_discrete() && !self.terms.is(value, Known::WHOLE) {
                    let name = self.variables[sum.target.variable].name.clone();
                    return Err(Mistake::NoFreeAddend(name).at(&sum.span));
                }
                Ok(())
            }
            _ => {
                let name = self.variables[variable].name_at(element as usize);
                Err(Mistake::DefinedTwice { name, by_one_relation: false }
                    .at(&relation.target.span))
            }
        }
    }

    fn parameters(
        &mut self,
        Distribution { law, arguments, .. }: &Distribution,
    ) -> Result<Vec<Value>, Stop> {
        let mut values = self.evaluate_all(arguments)?;
        if let Err((place, misfit)) = law.accept(self.terms, &mut values) {
            let turn = self.turn_in_words(&arguments[place]);
            let mistake = Mistake::Parameter { law, place, misfit, turn };
            return Err(mistake.at(&arguments[place].span).into());
        }
        for (parameter, value) in law.parameters.iter().zip(&values) {
            // A weight or a size of 0 changes the form of a density.
            if matches!(parameter.domain, Domain::Weights | Domain::NotNegative) {
                self.require_same_zeros(value.terms())?;
            }
        }
        Ok(values)
    }

    fn bounds(&mut self, distribution: &Distribution) -> Result<[Term; 2], Stop> {
        let mut bounds = UNBOUNDED;
        for (bound, expression) in bounds.iter_mut().zip(&distribution.bounds) {
            let Some(expression) = expression else { continue };
            *bound = match self.evaluate(expression)? {
                Value::Scalar(term) if !self.terms.has_number(term, f64::is_nan) => term,
                _ => return Err(Mistake::BoundNotNumber.at(&expression.span).into()),
            };
        }
        self.require_same(&bounds, f64::is_finite)?;
        if let [Some(first), Some(last)] = &distribution.bounds {
            let order = if distribution.law.is_discrete() { Op::AtMost } else { Op::Less };
            if self
                .terms
                .has_number(self.terms.binary(order, bounds[0], bounds[1]), |holds| holds == 0.0)
            {
                return Err(Mistake::BoundsCrossed.at(&(first.span.start..last.span.end)).into());
            }
        }
        Ok(bounds)
    }

    /// Without the length of a parameter, which would have to be waited for and tells nothing of a sign.
    fn end_of_support(&mut self, end: End, distribution: &Distribution) -> Result<Term, Stop> {
        Ok(match end {
            End::Fixed(number) => number.into(),
            End::Parameter(place) => self.evaluate(&distribution.arguments[place])?.first(),
            End::LengthOf(_) => f64::INFINITY.into(),
        })
    }

    fn narrowed(&self, [low, high]: [Term; 2], [least, most]: [Term; 2]) -> [Term; 2] {
        [self.terms.expr(low).max(least).term, self.terms.expr(high).min(most).term]
    }

    /// The same, before the left side is known to have a shape.
    pub(super) fn has_observed_left(&mut self, relation: &Relation) -> Result<bool, Stop> {
        if !self.variables[relation.target.variable].is_in_data() {
            return Ok(false);
        }
        let left = self.left_side(&relation.target)?;
        self.is_observed(relation, &left)
    }

    /// Whether the data give the nodes their values, or another relation does.
    fn is_observed(&self, relation: &Relation, left: &Selection) -> Result<bool, Stop> {
        let variable = &self.variables[relation.target.variable];
        let also_drawn = &self.ownerships[relation.target.variable].also_drawn;
        if !variable.is_in_data() && also_drawn.is_empty() {
            return Ok(false);
        }
        let is_given = |&element: &usize| {
            variable.datum(element).is_some() || also_drawn.contains(&(element as u32))
        };
        let given_at = |row: usize| left.elements_at(row).filter(is_given).count();
        self.require_alike(given_at)?;
        match given_at(0) {
            0 => Ok(false),
            given if given == left.elements.len() => Ok(true),
            _ => {
                let name = variable.name_between(corners(left, 0).map(|element| element as usize));
                Err(Mistake::PartlyMissing(name).at(&relation.target.span).into())
            }
        }
    }

    /// In a data block, which takes its turns one by one.
    fn simulated(
        &mut self,
        law: &Law,
        parameters: &[Value],
        bounds: [Term; 2],
        length: usize,
    ) -> Vec<Term> {
        let number = |term: &Term| term.number().unwrap_or(f64::NAN);
        let parameters = parameters.iter().flat_map(Value::terms).map(number);
        let mut draw = vec![0.0; length];
        if let Some(rng) = &mut self.simulator {
            law.draw_into(
                &mut draw,
                &Vec::from_iter(parameters),
                bounds.each_ref().map(number),
                rng,
            );
        }
        draw.into_iter().map(Term::Number).collect()
    }

    fn new_unknowns(
        &self,
        law: &Law,
        parameters: &[Value],
        [low, high]: [Term; 2],
        variable: usize,
        length: usize,
    ) -> Vec<Term> {
        let terms = self.terms;
        let is_not_negative = terms.is(low, Known::NOT_NEGATIVE);
        let known = Known::NOTHING
            .and_if(is_not_negative, Known::NOT_NEGATIVE)
            .and_if(is_not_negative && terms.is(high, Known::UNIT), Known::UNIT)
            .and_if(law.is_discrete(), Known::WHOLE);
        let unknown = || terms.new_unknown(self.row_count(), known, variable);
        let unless_weightless =
            |weight: &Term| if *weight == Term::ZERO { Term::ZERO } else { unknown() };
        match law.values {
            Values::Continuous
            | Values::Count
            | Values::Label
            | Values::Computed
            | Values::Vector => (0..length).map(|_| unknown()).collect(),
            Values::ZeroSum => {
                let mut elements = Vec::from_iter((1..length).map(|_| unknown()));
                elements.push(terms.neg(terms.sum(&elements)));
                elements
            }
            Values::Multinomial => parameters[0].terms().iter().map(unless_weightless).collect(),
            Values::Matrix => {
                let side = length.isqrt();
                square(&Vec::from_iter((0..side * (side + 1) / 2).map(|_| unknown())))
            }
            Values::Simplex => {
                let weights = parameters[0].terms();
                if weights.iter().filter(|&&weight| weight != Term::ZERO).count() == 1 {
                    return weights
                        .iter()
                        .map(|&weight| f64::from(weight != Term::ZERO).into())
                        .collect();
                }
                let shares = Vec::from_iter(weights.iter().map(unless_weightless));
                terms.declare_simplex(&Vec::from_iter(
                    shares.iter().copied().filter(|&share| share != Term::ZERO),
                ));
                shares
            }
        }
    }
}

/// A node's first and last elements.
fn corners(left: &Selection, row: usize) -> [u32; 2] {
    let values = &left.elements.values;
    let rows = left.elements.rows;
    [at_row(&values[..rows], row), at_row(&values[values.len() - rows..], row)]
}
