//! The log posterior along a move, from the factors that the move reaches and no others.

use super::{Move, Space, expander::Expander};
use crate::language::{
    algebra::{
        Addend, Applied, Known, Op, Rows, Substitution, Term, at_row,
        expansion::{Part, gathered},
    },
    strategies::Declined,
};

/// How far into a factor its sums and products are taken apart.
const MOST_DEPTH: usize = 8;

/// Σ coefficient × function of δ, over all the parts and all their rows.
#[derive(Default)]
pub struct Conditional {
    pub parts: Vec<Part>,
    /// Each function, with a variable whose density has it.
    origins: Vec<(Term, usize)>,
    /// For each node, or one for all: where δ may lie, as far as the data fix that.
    pub ranges: Vec<[f64; 2]>,
    /// The limits that depend on other unknowns.
    pub limits: Vec<Limit>,
    /// Whether any factor limits δ, in either way.
    pub is_limited: bool,
}

/// offset + slope × δ ≥ 0, in each row.
#[derive(Clone)]
pub struct Limit {
    pub offset: Term,
    pub slope: Term,
    pub members: Rows,
}

/// What is left of a range where offset + slope × δ ≥ 0.
pub fn narrowed([low, high]: [f64; 2], offset: f64, slope: f64) -> [f64; 2] {
    if slope > 0.0 {
        [low.max(-offset / slope), high]
    } else if slope < 0.0 {
        [low, high.min(-offset / slope)]
    } else {
        [low, high]
    }
}

impl Conditional {
    pub(super) fn of<'a>(movement: &'a Move<'a>) -> Self {
        let terms = movement.terms;
        let conditional = Self {
            ranges: movement.ranges.clone(),
            limits: movement.limits.clone(),
            ..Self::default()
        };
        let mut collector =
            Collector { movement, expander: Expander::new(movement), conditional, variable: 0 };
        let mut substitution = Substitution::of_variables(movement.variables);
        for factor in movement.factors {
            collector.variable = factor.variable;
            if movement.space.is_discrete() || movement.space == Space::Group {
                collector.add_whole(factor.log_density, factor.members.len(), &mut substitution)
            } else {
                collector.add(
                    Weighted {
                        term: factor.log_density,
                        weight: Term::ONE,
                        rows: factor.members.len(),
                    },
                    0,
                )
            }
        }
        let conditional = collector.conditional;
        Self { parts: gathered(terms, conditional.parts), ..conditional }
    }

    /// Why a strategy that has no use for this function declines.
    pub fn blame(&self, function: Term) -> Declined {
        let origin = self.origins.iter().find(|&&(other, _)| other == function);
        origin.map_or(Declined::OtherKind, |&(_, variable)| Declined::Density(variable))
    }
}

/// Σ weight × term, over so many rows. The weight does not move.
#[derive(Clone, Copy)]
struct Weighted {
    term: Term,
    weight: Term,
    rows: usize,
}

struct Collector<'a> {
    movement: &'a Move<'a>,
    expander: Expander<'a>,
    conditional: Conditional,
    /// That of the factor in hand.
    variable: usize,
}

impl Collector<'_> {
    /// The same sum over only the distinct rows of its term. This is where sufficient statistics arise.
    fn over_distinct_rows(&self, sum: Weighted) -> Weighted {
        let terms = self.movement.terms;
        match terms.as_repeat(sum.term) {
            Some(repeat) => Weighted {
                term: repeat.source,
                weight: terms.sum_by(sum.weight, &repeat.rows),
                rows: terms.rows(repeat.source),
            },
            None if terms.rows(sum.term) == 1 => {
                Weighted { weight: terms.total(sum.weight, sum.rows), rows: 1, ..sum }
            }
            None => sum,
        }
    }

    fn add_part(&mut self, sum: Weighted) {
        let Weighted { term, weight, .. } = self.over_distinct_rows(sum);
        self.conditional.parts.push(Part { function: term, coefficient: weight });
        self.conditional.origins.push((term, self.variable));
    }

    /// For a move that no exact law could fit: each addend that moves is one function.
    fn add_whole(&mut self, log_density: Term, rows: usize, substitution: &mut Substitution) {
        let terms = self.movement.terms;
        for addend in terms.flattened(log_density, 2) {
            if self.expander.moves(addend) {
                let term = self.expander.substituted(substitution, addend);
                if terms.reads_trial(term) {
                    self.add_part(Weighted { term, weight: Term::ONE, rows });
                }
            }
        }
    }

    fn add(&mut self, sum: Weighted, depth: usize) {
        if !self.expander.moves(sum.term) {
            return;
        }
        let terms = self.movement.terms;
        let sum = self.over_distinct_rows(sum);
        let times = |multiple: Term, term: Term| Weighted {
            term,
            weight: terms.weigh(sum.weight, multiple),
            ..sum
        };
        if depth < MOST_DEPTH {
            if let Some(addends) = terms.addends(sum.term) {
                for Addend { weight, term } in addends {
                    if self.expander.moves(term) {
                        self.add(times(weight.into(), term), depth + 1);
                    }
                }
                return;
            }
            match terms.applied(sum.term) {
                Some(Applied(Op::Mul | Op::Weigh, a, b)) if !self.expander.moves(a) => {
                    return self.add(times(a, b), depth + 1);
                }
                Some(Applied(Op::Mul | Op::Weigh, a, b)) if !self.expander.moves(b) => {
                    return self.add(times(b, a), depth + 1);
                }
                Some(Applied(Op::Require | Op::RequireAbove, gap, _))
                    if self.add_limit(gap, sum) =>
                {
                    return;
                }
                _ => {}
            }
        }
        for part in &self.expander.expand(sum.term).parts {
            self.add_part(times(part.coefficient, part.function));
        }
    }

    /// Whether "gap ≥ 0" is taken care of: it cannot fail, or it has been made a limit.
    fn add_limit(&mut self, gap: Term, sum: Weighted) -> bool {
        let terms = self.movement.terms;
        let movement = self.movement;
        if !terms.is_fixed(sum.weight) || terms.has_number(sum.weight, |weight| weight <= 0.0) {
            return false;
        }
        let gap = self.expander.expand(gap);
        let is_not_negative = |term: Term| terms.is(term, Known::NOT_NEGATIVE);
        match gap.parts[..] {
            [] => true,
            [only]
                if gap.constant == Term::ZERO
                    && is_not_negative(only.function)
                    && !terms.has_number(only.coefficient, |slope| slope < 0.0) =>
            {
                true
            }
            [only] if gap.is_linear(terms) => {
                self.conditional.is_limited = true;
                // Only a move of one number can use its limits.
                if movement.elements() == 1 && movement.space != Space::Vector {
                    let members = movement.members_of_rows(only.function, sum.rows);
                    self.narrow(Limit { offset: gap.constant, slope: only.coefficient, members });
                }
                true
            }
            _ => false,
        }
    }

    fn narrow(&mut self, limit: Limit) {
        let terms = self.movement.terms;
        let Some((offsets, slopes)) = terms.numbers(limit.offset).zip(terms.numbers(limit.slope))
        else {
            return self.conditional.limits.push(limit);
        };
        let ranges = &mut self.conditional.ranges;
        ranges.resize(self.movement.members, ranges[0]);
        for (row, &member) in limit.members.iter().enumerate() {
            let range = &mut ranges[member as usize];
            *range = narrowed(*range, at_row(&offsets, row), at_row(&slopes, row));
        }
    }
}
