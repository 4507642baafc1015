//! Finds how to move some unknowns so that a term is multiplied by a power of g, however it is spelt:
//! for a precision of `exp(-2 * log.sd)`, by adding a multiple of log g to `log.sd`.
//!
//! Any such move keeps the posterior, given its Jacobian, so a poor match here could cost only speed.

use crate::language::{
    algebra::{Addend, Applied, Expr, Id, Kind, Op, Term},
    graph::Model,
};
use rustc_hash::FxHashSet;
use std::collections::BTreeMap;

const MOST_DEPTH: usize = 40;

/// What g does to an unknown or a term.
#[derive(Clone, Copy, PartialEq)]
pub enum Action {
    /// Multiplies it by g to this power.
    Times(f64),
    /// Adds this multiple of log g.
    Plus(f64),
}

impl Action {
    pub fn on<'a>(self, x: Expr<'a>, g: Expr<'a>) -> Expr<'a> {
        match self {
            Self::Times(power) => x * g.pow(power),
            Self::Plus(multiple) => x + multiple * g.log(),
        }
    }

    /// Its Jacobian is g to this power.
    pub fn power(self) -> f64 {
        if let Self::Times(power) = self { power } else { 0.0 }
    }

    /// "tau → tau / g".
    pub fn in_words(self, name: &str, g: &str) -> String {
        let (Self::Times(number) | Self::Plus(number)) = self;
        let change = match (self, number.abs()) {
            (Self::Times(_), 1.0) => g.into(),
            (Self::Times(_), 0.5) => format!("√{g}"),
            (Self::Times(_), power) => format!("{g}^{power}"),
            (Self::Plus(_), 1.0) => format!("log {g}"),
            (Self::Plus(_), multiple) => format!("{multiple} log {g}"),
        };
        let sign = match self {
            Self::Times(_) if number < 0.0 => "/",
            Self::Times(_) => "×",
            Self::Plus(_) if number < 0.0 => "−",
            Self::Plus(_) => "+",
        };
        format!("{name} → {name} {sign} {change}")
    }
}

pub struct Stretch<'a> {
    model: &'a Model,
    /// By place. The first action that is asked of an unknown is the one that it takes.
    pub actions: BTreeMap<u32, Action>,
    /// The terms that have been tried, and those of them that have moved.
    tried: FxHashSet<Id>,
    moved: FxHashSet<Id>,
}

impl<'a> Stretch<'a> {
    pub fn new(model: &'a Model) -> Self {
        Self {
            model,
            actions: BTreeMap::new(),
            tried: FxHashSet::default(),
            moved: FxHashSet::default(),
        }
    }

    /// Has a term be multiplied by g to this power, as nearly as can be. False if nothing in it can move.
    pub fn multiply(&mut self, term: Term, power: f64) -> bool {
        self.act(term, Action::Times(power), 0)
    }

    fn act(&mut self, term: Term, action: Action, depth: usize) -> bool {
        let terms = &self.model.terms;
        let Term::Stored(id) = terms.unrepeated(term) else { return false };
        if terms.is_fixed(term) || depth > MOST_DEPTH {
            return false;
        }
        if self.tried.insert(id) && self.act_on_parts(Term::Stored(id), action, depth + 1) {
            self.moved.insert(id);
        }
        self.moved.contains(&id)
    }

    fn act_on_parts(&mut self, term: Term, action: Action, depth: usize) -> bool {
        let terms = &self.model.terms;
        if let Some(places) = terms.places(term) {
            let is_free = self
                .model
                .own_plate_at(places[0])
                .is_none_or(|plate| plate.law.has_real_elements());
            for &place in places.iter().filter(|_| is_free) {
                self.actions.entry(place).or_insert(action);
            }
            return is_free;
        }
        if let Kind::Pick { list, .. } = terms.kind(term) {
            return self.act_on_all(terms.members(terms.term(list)), action, depth);
        }
        match (action, terms.addends(term), terms.applied(term)) {
            (Action::Times(_), Some(addends), _) => {
                self.act_on_all(addends.iter().map(|addend| addend.term).collect(), action, depth)
            }
            (Action::Plus(multiple), Some(addends), _) => {
                let shifted = |Addend { weight, term }| (term, Action::Plus(multiple / weight));
                self.act_on_one(addends.into_iter().map(shifted).collect(), depth)
            }
            (Action::Times(power), _, Some(Applied(op, a, b))) => match (op, b) {
                (Op::Mul | Op::Weigh, _) => self.act_on_one(vec![(a, action), (b, action)], depth),
                (Op::Div, _) => {
                    self.act_on_one(vec![(b, Action::Times(-power)), (a, action)], depth)
                }
                (Op::Pow, Term::Number(exponent)) => {
                    self.act(a, Action::Times(power / exponent), depth)
                }
                (Op::Exp, _) => self.act(a, Action::Plus(power), depth),
                (Op::Abs | Op::Opaque, _) => self.act(a, action, depth),
                _ => false,
            },
            (Action::Plus(multiple), _, Some(applied)) => match applied {
                Applied(Op::Mul, Term::Number(factor), rest) => {
                    self.act(rest, Action::Plus(multiple / factor), depth)
                }
                Applied(Op::Div, rest, Term::Number(divisor)) => {
                    self.act(rest, Action::Plus(multiple * divisor), depth)
                }
                Applied(Op::Log, positive, _) => self.act(positive, Action::Times(multiple), depth),
                _ => false,
            },
            _ => false,
        }
    }

    fn act_on_all(&mut self, parts: Vec<Term>, action: Action, depth: usize) -> bool {
        let mut has_moved = false;
        for part in parts {
            has_moved |= self.act(part, action, depth);
        }
        has_moved
    }

    /// The one with the fewest rows that can move: a common scale before the effects that it multiplies.
    fn act_on_one(&mut self, mut choices: Vec<(Term, Action)>, depth: usize) -> bool {
        let terms = &self.model.terms;
        choices.sort_by_key(|&(term, _)| terms.rows(terms.unrepeated(term)));
        choices.into_iter().any(|(term, action)| self.act(term, action, depth))
    }
}
