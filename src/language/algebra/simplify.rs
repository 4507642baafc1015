//! Makes terms, in the simplest form that is exact.

use super::{Id, Known, Op, Term, Term::Number, Terms, operations::beta_below};

/// How many products deep a logarithm is split.
const MOST_SPLITS: usize = 6;

impl Terms {
    pub fn add(&mut self, a: impl Into<Term>, b: impl Into<Term>) -> Term {
        self.binary(Op::Add, a, b)
    }

    pub fn sub(&mut self, a: impl Into<Term>, b: impl Into<Term>) -> Term {
        self.binary(Op::Sub, a, b)
    }

    pub fn mul(&mut self, a: impl Into<Term>, b: impl Into<Term>) -> Term {
        self.binary(Op::Mul, a, b)
    }

    pub fn weigh(&mut self, a: impl Into<Term>, b: impl Into<Term>) -> Term {
        self.binary(Op::Weigh, a, b)
    }

    pub fn div(&mut self, a: impl Into<Term>, b: impl Into<Term>) -> Term {
        self.binary(Op::Div, a, b)
    }

    pub fn pow(&mut self, a: Term, exponent: f64) -> Term {
        self.binary(Op::Pow, a, exponent)
    }

    pub fn neg(&mut self, a: Term) -> Term {
        self.mul(-1.0, a)
    }

    pub fn exp(&mut self, a: Term) -> Term {
        self.unary(Op::Exp, a)
    }

    pub fn log(&mut self, a: Term) -> Term {
        self.split_log(a, MOST_SPLITS)
    }

    /// log(1 − p), without forming p where a link made it.
    pub fn log_complement(&mut self, p: Term) -> Term {
        match self.parts(p) {
            Some((op @ (Op::Ilogit | Op::Phi), x, _)) => {
                let mirrored = self.neg(x);
                let complement = self.unary(op, mirrored);
                self.log(complement)
            }
            Some((Op::Icloglog, x, _)) => {
                let hazard = self.exp(x);
                self.neg(hazard)
            }
            Some((Op::Pick, index, list)) => {
                self.map_pick((Op::Sub, 0), index, list, Self::log_complement)
            }
            _ => {
                let complement = self.sub(1.0, p);
                self.log(complement)
            }
        }
    }

    fn split_log(&mut self, a: Term, splits: usize) -> Term {
        let is_signless = |terms: &Self, own| splits > 0 && terms.is(own, Known::NOT_NEGATIVE);
        match self.parts(a) {
            None if a.id().is_none() => self.fold(Op::Log, a, a),
            Some((Op::Exp, x, _)) => x,
            Some((Op::Phi, x, _)) => self.unary(Op::LogPhi, x),
            Some((Op::Ilogit, x, _)) => {
                let mirrored = self.neg(x);
                let loss = self.unary(Op::Softplus, mirrored);
                self.neg(loss)
            }
            Some((Op::Pow, base, Number(exponent))) if is_signless(self, base) => {
                let log = self.split_log(base, splits - 1);
                self.mul(exponent, log)
            }
            Some((op @ (Op::Mul | Op::Div), x, y))
                if is_signless(self, x) && is_signless(self, y) =>
            {
                let [x, y] = [x, y].map(|own| self.split_log(own, splits - 1));
                self.binary(if op == Op::Mul { Op::Add } else { Op::Sub }, x, y)
            }
            Some((Op::Pick, index, list)) if splits > 0 => {
                self.map_pick((Op::Log, 0), index, list, |terms, own| {
                    terms.split_log(own, splits - 1)
                })
            }
            _ => self.store(Op::Log, a, a, Known::NOTHING),
        }
    }

    /// A function of a picked member, as a pick among the members' values. Those are shared by
    /// every node that picks, and an expansion can see through to them.
    fn map_pick(
        &mut self,
        key: (Op, u64),
        index: Term,
        list: Term,
        mut map: impl FnMut(&mut Self, Term) -> Term,
    ) -> Term {
        let key = (key.0, self.id(list), key.1);
        let mapped = self.remembered.get(&key).copied().unwrap_or_else(|| {
            // A member that is itself a pick is left alone, or a chain of them would recurse without end.
            let members = self.members(list).into_iter().map(|own| match self.parts(own) {
                Some((Op::Pick, ..)) => self.unary(Op::Sealed, own),
                _ => own,
            });
            let members = Vec::from_iter(members);
            let members = Vec::from_iter(members.into_iter().map(|own| map(self, own)));
            self.list(&members)
        });
        self.remembered.insert(key, mapped);
        self.binary(Op::Pick, index, mapped)
    }

    pub fn pick(&mut self, index: Term, members: &[Term]) -> Term {
        if let Number(place) = index {
            return members
                .get((place as usize).wrapping_sub(1))
                .copied()
                .unwrap_or(Number(f64::NAN));
        }
        let list = self.list(members);
        self.binary(Op::Pick, index, list)
    }

    pub fn choose(&mut self, condition: Term, if_so: Term, if_not: Term) -> Term {
        let fails = self.binary(Op::Equal, condition, 0.0);
        let index = self.add(1.0, fails);
        self.pick(index, &[if_so, if_not])
    }

    pub fn sum(&mut self, addends: &[Term]) -> Term {
        let constant: f64 = addends.iter().filter_map(|own| own.number()).fold(0.0, |a, b| a + b);
        if !constant.is_finite() {
            return Number(constant);
        }
        let mut rest = Vec::from_iter(addends.iter().copied().filter(|own| own.id().is_some()));
        rest.extend((constant != 0.0).then_some(Number(constant)));
        match rest[..] {
            [] => Term::ZERO,
            [only] => only,
            [a, b] if addends.len() == 2 => {
                let sum = self.add(a, b);
                self.unless_simplex(sum)
            }
            _ => {
                let list = self.list(&rest);
                let known = self.known(list).both(Known::COUNT);
                let sum = self.store(Op::Sum, list, list, known);
                self.unless_simplex(sum)
            }
        }
    }

    /// Has every later sum of just these terms be 1.
    pub fn declare_simplex(&mut self, shares: &[Term]) {
        if let Term::Stored(id) = self.sum(shares) {
            self.remembered.insert((Op::Sum, id, 0), Term::ONE);
        }
    }

    fn unless_simplex(&self, sum: Term) -> Term {
        let declared = sum.id().filter(|&id| {
            self.is(sum, Known::NOT_NEGATIVE) && self.remembered.contains_key(&(Op::Sum, id, 0))
        });
        declared.map_or(sum, |_| Term::ONE)
    }

    pub fn dot(&mut self, a: &[Term], b: &[Term]) -> Term {
        let products = Vec::from_iter(a.iter().zip(b).map(|(&a, &b)| self.mul(a, b)));
        self.sum(&products)
    }

    /// Σ weight × term, with each term and each weight used once.
    pub fn weighted_sum(&mut self, items: impl IntoIterator<Item = (f64, Term)>) -> Term {
        let (mut constant, mut stored) = (0.0, Vec::<(f64, Id)>::new());
        for (weight, term) in items {
            match term {
                Number(number) => constant += Op::Weigh.apply(weight, number),
                Term::Stored(id) => stored.push((weight, id)),
            }
        }
        stored.sort_by_key(|own| own.1);
        let merged = stored.chunk_by(|a, b| a.1 == b.1);
        let mut merged = Vec::from_iter(
            merged.map(|same| (same.iter().map(|own| own.0).sum::<f64>(), same[0].1)),
        );
        merged.sort_by(|a, b| a.0.total_cmp(&b.0));
        let mut addends = vec![Number(constant)];
        for same in merged.chunk_by(|a, b| a.0 == b.0) {
            let sum = self.sum(&Vec::from_iter(same.iter().map(|own| Term::Stored(own.1))));
            addends.push(self.mul(same[0].0, sum));
        }
        self.sum(&addends)
    }

    pub fn beta_below(&mut self, arguments: [Term; 3]) -> Term {
        if let [Number(x), Number(a), Number(b)] = arguments {
            return Number(beta_below([x, a, b]));
        }
        let list = self.list(&arguments);
        self.store(Op::BetaBelow, list, list, Known::UNIT)
    }

    /// A term as a base and a fixed exponent.
    pub fn as_power(&self, term: Term) -> (Term, f64) {
        match self.parts(term) {
            Some((Op::Pow, base, Number(exponent))) => (base, exponent),
            _ => (term, 1.0),
        }
    }

    pub fn unary(&mut self, op: Op, a: Term) -> Term {
        let known = match op {
            _ if a.id().is_none() => return self.fold(op, a, a),
            Op::Log => return self.log(a),
            Op::Require if self.is(a, Known::NOT_NEGATIVE) => return Term::ZERO,
            Op::Abs if self.is(a, Known::NOT_NEGATIVE) => return a,
            Op::Abs => self.known(a).and_if(true, Known::NOT_NEGATIVE),
            Op::Exp | Op::Softplus => Known::NOT_NEGATIVE,
            Op::Ilogit | Op::Icloglog | Op::Phi => Known::UNIT,
            Op::Round | Op::Trunc | Op::Floor => self.known(a).and_if(true, Known::WHOLE),
            Op::Sealed => self.known(a),
            _ => Known::NOTHING,
        };
        self.store(op, a, a, known)
    }

    pub fn binary(&mut self, op: Op, a: impl Into<Term>, b: impl Into<Term>) -> Term {
        let (a, b) = (a.into(), b.into());
        match (op, a, b) {
            (_, Number(_), Number(_)) => self.fold(op, a, b),
            (Op::Add | Op::Mul | Op::Weigh, ..) if a.id() > b.id() => self.binary(op, b, a),
            (Op::Mul | Op::Weigh | Op::Div, Number(0.0), _) => Term::ZERO,
            (Op::Add, Number(0.0), _) | (Op::Mul | Op::Weigh, Number(1.0), _) => b,
            (Op::Sub, _, Number(0.0)) | (Op::Div | Op::Pow, _, Number(1.0)) => a,
            (Op::Sub, ..) if a == b => Term::ZERO,
            (Op::Sub, Number(0.0), _) => self.neg(b),
            (Op::Mul, ..) if a == b => self.pow(a, 2.0),
            (Op::Weigh, Number(weight), _) if weight.is_finite() => self.mul(a, b),
            (Op::Mul, Number(outer), _) => match self.parts(b) {
                Some((Op::Mul, Number(inner), rest)) => self.mul(outer * inner, rest),
                _ => self.store_binary(op, a, b),
            },
            (Op::Div, Number(1.0), _) => self.pow(b, -1.0),
            (Op::Pow, _, Number(0.0)) => Term::ONE,
            (Op::Pow, _, Number(outer)) => match self.parts(a) {
                Some((Op::Pow, base, Number(inner)))
                    if self.is(base, Known::NOT_NEGATIVE)
                        || (outer.fract() == 0.0 && inner.fract() == 0.0) =>
                {
                    self.pow(base, outer * inner)
                }
                Some((Op::Pick, index, list)) => {
                    self.map_pick((op, outer.to_bits()), index, list, |terms, own| {
                        terms.pow(own, outer)
                    })
                }
                _ => self.store_binary(op, a, b),
            },
            (Op::Pick, Number(_), _) => self.pick(a, &self.members(b)),
            _ => self.store_binary(op, a, b),
        }
    }

    /// The term that an operation makes of other operands.
    pub fn remake(&mut self, op: Op, a: Term, b: Term) -> Term {
        match op {
            Op::Sum => self.sum(&self.members(a)),
            Op::BetaBelow => {
                self.members(a).try_into().map_or(Number(f64::NAN), |own| self.beta_below(own))
            }
            _ if op.is_unary() => self.unary(op, a),
            _ => self.binary(op, a, b),
        }
    }

    /// Term `id`, with each operand put through `new`.
    pub fn substituted(&mut self, id: Id, new: impl Fn(Term) -> Term) -> Term {
        let term = self.term(id);
        match self.parts(term) {
            Some((op, a, b)) => self.remake(op, new(a), new(b)),
            None if self.entry(id).op == Op::List => {
                self.list(&Vec::from_iter(self.members(term).into_iter().map(new)))
            }
            None => term,
        }
    }

    fn fold(&mut self, op: Op, a: Term, b: Term) -> Term {
        self.spend(1);
        Number(a.number().zip(b.number()).map_or(f64::NAN, |(a, b)| op.apply(a, b)))
    }

    fn store_binary(&mut self, op: Op, a: Term, b: Term) -> Term {
        let (left, right) = (self.known(a), self.known(b));
        let shared = left.both(right);
        let known = match op {
            Op::Mul | Op::Weigh | Op::Min => shared,
            Op::Max => shared.and_if(
                left.has(Known::NOT_NEGATIVE) || right.has(Known::NOT_NEGATIVE),
                Known::NOT_NEGATIVE,
            ),
            Op::Add => shared.both(Known::COUNT),
            Op::Sub => shared
                .both(Known::WHOLE)
                .and_if(a == Term::ONE && right.has(Known::UNIT), Known::UNIT),
            Op::Div => shared.both(Known::NOT_NEGATIVE),
            Op::Pow => left
                .both(Known::NOT_NEGATIVE)
                .and_if(
                    b.number().is_some_and(|own| own % 2.0 == 0.0 || own.fract() != 0.0),
                    Known::NOT_NEGATIVE,
                )
                .and_if(left.has(Known::UNIT) && right.has(Known::NOT_NEGATIVE), Known::UNIT)
                .and_if(left.has(Known::WHOLE) && right.has(Known::COUNT), Known::WHOLE),
            Op::Pick => right,
            Op::Less | Op::AtMost | Op::Equal | Op::Near => Known::TRUTH,
            Op::GammaBelow | Op::GammaAbove => Known::UNIT,
            _ => Known::NOTHING,
        };
        self.store(op, a, b, known)
    }
}
