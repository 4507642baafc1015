//! Applies operations, in the simplest form that is exact.

use super::{
    Applied, Id, Kind, Known, Op, Term, Term::Number, Terms, at_row, operations::Operand,
    routines::Routine,
};

/// How many products deep a logarithm is split.
const MOST_SPLITS: usize = 6;

impl Terms {
    pub fn add(&self, a: impl Into<Term>, b: impl Into<Term>) -> Term {
        self.binary(Op::Add, a.into(), b.into())
    }

    pub fn sub(&self, a: impl Into<Term>, b: impl Into<Term>) -> Term {
        self.binary(Op::Sub, a.into(), b.into())
    }

    pub fn mul(&self, a: impl Into<Term>, b: impl Into<Term>) -> Term {
        self.binary(Op::Mul, a.into(), b.into())
    }

    pub fn weigh(&self, a: Term, b: Term) -> Term {
        self.binary(Op::Weigh, a, b)
    }

    pub fn pow(&self, base: Term, exponent: f64) -> Term {
        self.binary(Op::Pow, base, exponent.into())
    }

    pub fn neg(&self, a: Term) -> Term {
        self.mul(-1.0, a)
    }

    pub fn log(&self, a: Term) -> Term {
        self.split_log(a, MOST_SPLITS)
    }

    /// log(1 − p), without forming p where a link made it.
    pub fn log_complement(&self, p: Term) -> Term {
        if let Some(repeat) = self.as_repeat(p) {
            return self.repeat(self.log_complement(repeat.source), &repeat.rows);
        }
        match self.applied(p) {
            Some(Applied(link @ (Op::Ilogit | Op::Phi), x, _)) => {
                self.log(self.unary(link, self.neg(x)))
            }
            Some(Applied(Op::Icloglog, x, _)) => self.neg(self.unary(Op::Exp, x)),
            _ => self
                .of_picked(p, ("log complement", 0.0), |member| self.log_complement(member))
                .unwrap_or_else(|| self.log(self.sub(1.0, p))),
        }
    }

    /// A product's log is a sum, which shows each factor's part in a density.
    fn split_log(&self, a: Term, splits: usize) -> Term {
        if let Some(repeat) = self.as_repeat(a) {
            return self.repeat(self.split_log(repeat.source, splits), &repeat.rows);
        }
        let can_split = |factor: Term| splits > 0 && self.is(factor, Known::NOT_NEGATIVE);
        let log = |factor: Term| self.split_log(factor, splits - 1);
        match self.applied(a) {
            Some(Applied(Op::Exp, x, _)) => x,
            Some(Applied(Op::Phi, x, _)) => self.unary(Op::LogPhi, x),
            Some(Applied(Op::Ilogit, x, _)) => self.neg(self.unary(Op::Softplus, self.neg(x))),
            Some(Applied(Op::Pow, base, exponent))
                if can_split(base) && self.is_fixed(exponent) =>
            {
                self.mul(exponent, log(base))
            }
            Some(Applied(Op::Mul | Op::Weigh, x, y)) if can_split(x) && can_split(y) => {
                self.add(log(x), log(y))
            }
            Some(Applied(Op::Div, x, y)) if can_split(x) && can_split(y) => {
                self.sub(log(x), log(y))
            }
            _ if splits == 0 => self.as_it_stands(Op::Log, a, a),
            _ => self
                .of_picked(a, ("log", 0.0), log)
                .unwrap_or_else(|| self.as_it_stands(Op::Log, a, a)),
        }
    }

    pub fn unary(&self, op: Op, a: Term) -> Term {
        if let Some(repeat) = self.as_repeat(a) {
            return self.repeat(self.unary(op, repeat.source), &repeat.rows);
        }
        match op {
            Op::Log => self.log(a),
            Op::Require if self.is(a, Known::NOT_NEGATIVE) => Term::ZERO,
            Op::Abs if self.is(a, Known::NOT_NEGATIVE) => a,
            _ => self.as_it_stands(op, a, a),
        }
    }

    pub fn binary(&self, op: Op, a: Term, b: Term) -> Term {
        // Of two operands that commute, a number comes first, then data, and then the older.
        let rank = |term: Term| (!self.is_fixed(term), term.id());
        match (op, a, b) {
            (_, Number(_), Number(_)) => return self.as_it_stands(op, a, b),
            (Op::Add | Op::Mul | Op::Weigh | Op::Max | Op::Min, ..) if rank(a) > rank(b) => {
                return self.binary(op, b, a);
            }
            (Op::Mul | Op::Weigh | Op::Div, Number(0.0), _) if !self.is_fixed(b) => {
                return Term::ZERO;
            }
            (Op::Add, Number(0.0), _) | (Op::Mul | Op::Weigh, Number(1.0), _) => return b,
            (Op::Max, Number(f64::NEG_INFINITY), _) | (Op::Min, Number(f64::INFINITY), _) => {
                return b;
            }
            (Op::Sub, _, Number(0.0)) | (Op::Div | Op::Pow, _, Number(1.0)) => return a,
            (Op::Pow, _, Number(0.0)) => return Term::ONE,
            _ => {}
        }
        if let Some(repeated) =
            self.once_for_equal_rows(&[a, b], |pair| self.binary(op, pair[0], pair[1]))
        {
            return repeated;
        }
        match (op, a, b) {
            _ if self.is_fixed(a) && self.is_fixed(b) => self.as_it_stands(op, a, b),
            (Op::Sub, ..) if a == b => Term::ZERO,
            (Op::Sub, Number(0.0), _) => self.neg(b),
            (Op::Mul | Op::Weigh, ..) if a == b => self.pow(a, 2.0),
            (Op::Mul | Op::Weigh, ..) if self.is_fixed(a) => self.multiple(op, a, b),
            (Op::Div, Number(1.0), _) => self.pow(b, -1.0),
            (Op::Pow, _, Number(exponent)) => self.power(a, exponent),
            _ => self.as_it_stands(op, a, b),
        }
    }

    /// Data times a term. Where the data are 0 the term is switched off, even if it is infinite.
    fn multiple(&self, op: Op, data: Term, term: Term) -> Term {
        if op == Op::Weigh && self.has_number(data, |number| !number.is_finite()) {
            return self.as_it_stands(op, data, term);
        }
        match self.applied(term) {
            Some(Applied(Op::Mul | Op::Weigh, inner, rest)) if self.is_fixed(inner) => {
                self.binary(op, self.weigh(data, inner), rest)
            }
            _ if self.has_number(data, |number| number == 0.0) => {
                self.as_it_stands(Op::Weigh, data, term)
            }
            _ => self.as_it_stands(Op::Mul, data, term),
        }
    }

    fn power(&self, term: Term, outer: f64) -> Term {
        match self.applied(term) {
            Some(Applied(Op::Pow, base, Number(inner)))
                if self.is(base, Known::NOT_NEGATIVE)
                    || (outer.fract() == 0.0 && inner.fract() == 0.0) =>
            {
                self.pow(base, outer * inner)
            }
            _ => self
                .of_picked(term, ("power", outer), |member| self.pow(member, outer))
                .unwrap_or_else(|| self.as_it_stands(Op::Pow, term, outer.into())),
        }
    }

    /// Computes the operation if the data fix its operands, and otherwise stores it.
    fn as_it_stands(&self, op: Op, a: Term, b: Term) -> Term {
        if let (Number(a), Number(b)) = (a, b) {
            self.spend(1);
            return Number(op.record().value(a, b));
        }
        if self.is_fixed(a) && self.is_fixed(b) {
            let operation = op.record();
            return self.computed(&[a, b], |row| operation.value(row[0], row[1]));
        }
        let operand = |term: Term| Operand { known: self.known(term), number: term.number() };
        self.stored(
            Kind::Apply(op, self.id(a), self.id(b)),
            op.record().keeps(operand(a), operand(b)),
        )
    }

    /// A function of each row of some fixed terms.
    fn computed(&self, operands: &[Term], mut function: impl FnMut(&[f64]) -> f64) -> Term {
        let mut results = Vec::new();
        self.for_each_row(operands, |row| results.push(function(row)));
        self.data(&results)
    }

    fn for_each_row(&self, fixed: &[Term], mut visit: impl FnMut(&[f64])) {
        let Some(columns) =
            fixed.iter().map(|&term| self.numbers(term)).collect::<Option<Vec<_>>>()
        else {
            return;
        };
        let mut numbers = Vec::new();
        for row in 0..columns.iter().map(|column| column.len()).max().unwrap_or(0) {
            numbers.clear();
            numbers.extend(columns.iter().map(|column| at_row(column, row)));
            visit(&numbers);
        }
    }

    /// The member at `index`, counted from 1.
    pub fn pick(&self, index: Term, members: &[Term]) -> Term {
        match index {
            Number(index) => picked(members, index).unwrap_or(Term::UNDEFINED),
            _ => self.pick_from(index, self.list(members)),
        }
    }

    pub fn pick_from(&self, index: Term, list: Term) -> Term {
        if index.number().is_some() {
            return self.pick(index, &self.members(list));
        }
        let with_members = || [vec![index], self.members(list)].concat();
        let repeated = match self.as_repeat(index) {
            Some(repeat) if self.rows(list) == 1 => {
                Some(self.repeat(self.pick_from(repeat.source, list), &repeat.rows))
            }
            _ if self.rows(list) == 1 => None,
            _ => self.once_for_equal_rows(&with_members(), |all| self.pick(all[0], &all[1..])),
        };
        repeated.unwrap_or_else(|| {
            if self.is_fixed(index) && self.is_fixed(list) {
                self.computed(&with_members(), |row| picked(&row[1..], row[0]).unwrap_or(f64::NAN))
            } else {
                self.stored(
                    Kind::Pick { index: self.id(index), list: self.id(list) },
                    self.known(list),
                )
            }
        })
    }

    /// A function of a picked member, as a pick among the members' values. Those are shared by every
    /// node that picks, and an expansion can see through to them. `name` tells functions apart.
    fn of_picked(
        &self,
        term: Term,
        (name, number): (&'static str, f64),
        function: impl Fn(Term) -> Term,
    ) -> Option<Term> {
        let Kind::Pick { index, list } = self.kind(term) else { return None };
        let key = (list, name, number.to_bits());
        let earlier = self.mapped_lists.borrow().get(&key).copied();
        let mapped = earlier.unwrap_or_else(|| {
            // A member that is itself a pick is left alone, or a chain of them would recurse without end.
            let of_member = |member: Term| match self.kind(self.unrepeated(member)) {
                Kind::Pick { .. } => function(self.unary(Op::Opaque, member)),
                _ => function(member),
            };
            self.list(&Vec::from_iter(self.members(self.term(list)).into_iter().map(of_member)))
        });
        self.mapped_lists.borrow_mut().insert(key, mapped);
        Some(self.pick_from(self.term(index), mapped))
    }

    /// The outputs of a routine.
    pub fn call(&self, routine: &'static Routine, inputs: &[Term]) -> Vec<Term> {
        let call = self.call_on(routine, self.list(inputs));
        (0..(routine.outputs)(inputs.len())).map(|index| self.output(call, index as u32)).collect()
    }

    /// The call itself, or a list of its outputs if it can be simplified.
    fn call_on(&self, routine: &'static Routine, list: Term) -> Term {
        let key = (self.id(list), routine.name, 0);
        if let Some(&earlier) = self.mapped_lists.borrow().get(&key) {
            return earlier;
        }
        let inputs = self.members(list);
        let call = if !self.spend(self.rows(list).saturating_mul((routine.work)(inputs.len()))) {
            Term::UNDEFINED
        } else if let Some(equal) = self.equal_rows(&inputs) {
            let distinct = inputs.iter().map(|&input| self.take_listed(input, &equal.first_rows));
            let outputs = self.call(routine, &Vec::from_iter(distinct)).into_iter();
            self.list(&Vec::from_iter(
                outputs.map(|output| self.repeat(output, &equal.class_of_row)),
            ))
        } else if self.is_fixed(list) {
            let mut outputs = vec![0.0; (routine.outputs)(inputs.len())];
            let mut columns = vec![Vec::new(); outputs.len()];
            self.for_each_row(&inputs, |row| {
                (routine.value)(row, &mut outputs);
                for (column, &output) in columns.iter_mut().zip(&outputs) {
                    column.push(output);
                }
            });
            self.list(&Vec::from_iter(columns.iter().map(|column| self.data(column))))
        } else {
            self.stored(Kind::Call { routine, list: self.id(list) }, routine.known)
        };
        self.mapped_lists.borrow_mut().insert(key, call);
        call
    }

    fn output(&self, call: Term, index: u32) -> Term {
        match self.kind(call) {
            Kind::List { members } => {
                let member = self.store().list(members)[index as usize];
                self.term(member)
            }
            Kind::Call { .. } => {
                self.stored(Kind::Output { call: self.id(call), index }, self.known(call))
            }
            _ => Term::UNDEFINED,
        }
    }

    /// Term `id`, with each operand put through `new`.
    pub fn remake(&self, id: Id, mut new: impl FnMut(Term) -> Term) -> Term {
        let mut new = |operand: Id| new(self.term(operand));
        let listed = |rows: u32| self.store().rows(rows);
        match self.entry(id).kind {
            Kind::Constant(_) | Kind::Data(_) | Kind::Unknown { .. } | Kind::Trial { .. } => {
                self.term(id)
            }
            Kind::Apply(op, a, b) => self.apply(op, new(a), new(b)),
            Kind::Repeat { source, rows } => self.take_listed(new(source), &listed(rows)),
            Kind::SumBy { source, groups } => self.sum_by(new(source), &listed(groups)),
            Kind::List { members } => {
                self.list(&Vec::from_iter(listed(members).iter().map(|&id| new(id))))
            }
            Kind::Sum { list } => self.sum(&self.members(new(list))),
            Kind::Pick { index, list } => self.pick_from(new(index), new(list)),
            Kind::Call { routine, list } => self.call_on(routine, new(list)),
            Kind::Output { call, index } => self.output(new(call), index),
        }
    }

    /// An operation on one number ignores `b`.
    pub fn apply(&self, op: Op, a: Term, b: Term) -> Term {
        if op.record().operand_count() == 1 { self.unary(op, a) } else { self.binary(op, a, b) }
    }
}

/// The member at an index, which counts from 1.
pub fn picked<T: Copy>(members: &[T], index: f64) -> Option<T> {
    members.get((index as usize).wrapping_sub(1)).copied()
}
