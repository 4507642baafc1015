//! A term after a move, as c + Σ cₖ φₖ(δ): functions φ of the trial values δ, with coefficients that are free of them.
//!
//! Summed over a node's children, the coefficients are its sufficient statistics, and the functions
//! tell whether it is conjugate: δ and δ² make a normal, δ and log δ a gamma (Hoffman, Johnson & Tran 2018).

use super::{Applied, Id, Kind, Known, Op, Rows, Term, Terms};

/// Past this many functions that are not plain, a term is kept in one piece.
const MOST_PARTS: usize = 8;
/// A higher power, taken out of an exp, might overflow where the whole would not.
const HIGHEST_POWER: f64 = 4.0;

#[derive(Clone)]
pub struct Expansion {
    pub constant: Term,
    /// Each function once, in the order of their ids.
    pub parts: Vec<Part>,
    /// Whether δ = 0 leaves the term as it was, and makes every function 0. The constant is then the
    /// old term itself, which saves computing a copy of it.
    pub is_anchored: bool,
}

#[derive(Clone, Copy)]
pub struct Part {
    pub function: Term,
    pub coefficient: Term,
}

impl Expansion {
    /// Of a term that does not move.
    pub fn still(term: Term) -> Self {
        Self { constant: term, parts: Vec::new(), is_anchored: true }
    }

    /// Of a term that is taken as one function.
    pub fn whole(terms: &Terms, term: Term) -> Self {
        Self::multiple(terms, Term::ONE, term)
    }

    fn multiple(terms: &Terms, coefficient: Term, function: Term) -> Self {
        if !terms.reads_trial(function) {
            return Self { is_anchored: false, ..Self::still(terms.mul(coefficient, function)) };
        }
        Self {
            constant: Term::ZERO,
            parts: vec![Part { function, coefficient }],
            is_anchored: false,
        }
    }

    /// term + weight × δ.
    pub fn shifted(term: Term, weight: f64, trial: Term) -> Self {
        let parts = vec![Part { function: trial, coefficient: weight.into() }];
        Self { constant: term, parts, is_anchored: true }
    }

    /// All of it, as one term.
    pub fn term(&self, terms: &Terms) -> Term {
        if let [Part { function, coefficient: Term::Number(-1.0) }] = self.parts[..] {
            return terms.sub(self.constant, function);
        }
        let products = self.parts.iter().map(|part| terms.weigh(part.coefficient, part.function));
        terms.sum(&Vec::from_iter(products.chain([self.constant])))
    }

    /// Its only part, if it has no constant either.
    pub fn monomial(&self) -> Option<Part> {
        match self.parts[..] {
            [only] if self.constant == Term::ZERO => Some(only),
            _ => None,
        }
    }

    pub fn is_linear(&self, terms: &Terms) -> bool {
        self.parts.iter().all(|part| is_trial(terms, part.function))
    }

    /// Whether it moves by cδ, where the data fix c.
    fn is_fixed_shift(&self, terms: &Terms) -> bool {
        matches!(self.parts[..], [only] if self.is_linear(terms) && terms.is_fixed(only.coefficient))
    }

    /// Whether it has at most two functions, each a power of δ.
    fn is_short(&self, terms: &Terms) -> bool {
        let is_power = |part: &Part| {
            let (base, _) = terms.as_power(part.function);
            is_trial(terms, base)
        };
        self.parts.len() <= 2 && self.parts.iter().all(is_power)
    }

    /// Puts the constant and each coefficient through a linear map. `was` is the term that this makes.
    fn mapped(&self, was: Option<Term>, map: impl Fn(Term) -> Term) -> Self {
        let mapped =
            self.parts.iter().map(|part| Part { coefficient: map(part.coefficient), ..*part });
        let parts = mapped.filter(|part| part.coefficient != Term::ZERO).collect();
        let constant = was.filter(|_| self.is_anchored).unwrap_or_else(|| map(self.constant));
        Self { constant, parts, is_anchored: self.is_anchored }
    }

    pub fn repeated(&self, terms: &Terms, was: Term, rows: &Rows) -> Self {
        let mut repeated = self.mapped(Some(was), |term| terms.take_listed(term, rows));
        for part in &mut repeated.parts {
            part.function = terms.take_listed(part.function, rows);
        }
        Self { parts: gathered(terms, repeated.parts), ..repeated }
    }

    pub fn sum(terms: &Terms, was: Option<Term>, addends: &[&Self]) -> Self {
        let is_anchored = addends.iter().all(|addend| addend.is_anchored);
        let constants = || Vec::from_iter(addends.iter().map(|addend| addend.constant));
        let constant = was.filter(|_| is_anchored).unwrap_or_else(|| terms.sum(&constants()));
        let parts = addends.iter().flat_map(|addend| addend.parts.iter().copied()).collect();
        Self { constant, parts: gathered(terms, parts), is_anchored }.bounded(terms)
    }

    /// The expansions of a list's members, as one whose coefficients are lists.
    pub fn table(terms: &Terms, members: &[&Self]) -> Self {
        let mut functions = Vec::from_iter(
            members.iter().flat_map(|member| &member.parts).map(|part| part.function),
        );
        functions.sort_by_key(|function| function.id());
        functions.dedup();
        let mut parts = Vec::new();
        for function in functions.into_iter().take_while(|_| !terms.is_full()) {
            let coefficients = members.iter().map(|member| coefficient_of(&member.parts, function));
            parts.push(Part { function, coefficient: terms.list(&Vec::from_iter(coefficients)) });
        }
        let constant = terms.list(&Vec::from_iter(members.iter().map(|member| member.constant)));
        Self { constant, parts, is_anchored: members.iter().all(|member| member.is_anchored) }
    }

    /// Of the member of a [`Expansion::table`] at an index that does not move.
    pub fn picked(&self, terms: &Terms, was: Term, index: Term) -> Self {
        self.mapped(Some(was), |list| terms.pick_from(index, list))
    }

    /// Of an operation. One on a single number has its operand twice.
    pub fn of(terms: &Terms, was: Option<Term>, op: Op, a: &Self, b: &Self) -> Self {
        let a_is_still = a.parts.is_empty();
        let b_is_still = b.parts.is_empty();
        let is_anchored = a.is_anchored && b.is_anchored;
        let was = was.filter(|_| is_anchored);
        let exponent = b.constant.number().filter(|_| b_is_still);
        let made = match op {
            _ if a_is_still && b_is_still => {
                Self::still(was.unwrap_or_else(|| terms.apply(op, a.constant, b.constant)))
            }
            Op::Add => Self::sum(terms, was, &[a, b]),
            Op::Sub => Self::sum(terms, was, &[a, &b.mapped(was, |term| terms.neg(term))]),
            Op::Mul | Op::Weigh | Op::Div if b_is_still => {
                a.mapped(was, |term| terms.binary(op, term, b.constant))
            }
            Op::Mul | Op::Weigh if a_is_still => {
                b.mapped(was, |term| terms.binary(op, a.constant, term))
            }
            Op::Mul | Op::Weigh if a.multiplies_out(terms, b) => a.times(terms, was, b),
            Op::Pow
                if exponent == Some(2.0)
                    && a.monomial().is_none()
                    && a.multiplies_out(terms, a) =>
            {
                a.times(terms, was, a)
            }
            // exp(η + cδ) = exp(η) exp(cδ), so that rows with the same c are summed once for all δ.
            // exp(η) may have underflowed, so a slice keeps cδ small: see `steepest_exponent`.
            Op::Exp if is_anchored && a.is_fixed_shift(terms) => {
                let change = Self { constant: Term::ZERO, ..a.clone() }.term(terms);
                Self::multiple(
                    terms,
                    terms.unary(Op::Exp, a.constant),
                    terms.unary(Op::Exp, change),
                )
            }
            _ => {
                let of_monomial = match op {
                    Op::Div => b
                        .power(terms, -1.0)
                        .map(|reciprocal| Self::of(terms, None, Op::Mul, a, &reciprocal)),
                    Op::Pow => exponent.and_then(|exponent| a.power(terms, exponent)),
                    Op::Log => a.log(terms),
                    Op::Exp => a.exp(terms),
                    _ => None,
                };
                of_monomial.unwrap_or_else(|| {
                    Self::whole(terms, terms.apply(op, a.term(terms), b.term(terms)))
                })
            }
        };
        Self { is_anchored: is_anchored && made.is_anchored, ..made }
    }

    /// (cφ)ᵖ = cᵖφᵖ.
    fn power(&self, terms: &Terms, exponent: f64) -> Option<Self> {
        let Part { function, coefficient } = self.monomial()?;
        let is_real = exponent.fract() == 0.0 || terms.is(function, Known::NOT_NEGATIVE);
        is_real.then(|| {
            Self::multiple(terms, terms.pow(coefficient, exponent), terms.pow(function, exponent))
        })
    }

    /// log(cφᵖ) = log c + p log φ.
    fn log(&self, terms: &Terms) -> Option<Self> {
        let Part { function, coefficient } =
            self.monomial().filter(|only| terms.is(only.function, Known::NOT_NEGATIVE))?;
        let (base, exponent) = match terms.as_power(function) {
            (base, exponent) if terms.is(base, Known::NOT_NEGATIVE) => (base, exponent),
            _ => (function, 1.0),
        };
        Some(Self {
            constant: terms.log(coefficient),
            ..Self::multiple(terms, exponent.into(), terms.log(base))
        })
    }

    /// exp(c + p log φ) = exp(c) φᵖ.
    fn exp(&self, terms: &Terms) -> Option<Self> {
        let [Part { function, coefficient: Term::Number(power) }] = self.parts[..] else {
            return None;
        };
        let Applied(Op::Log, positive, _) = terms.applied(function)? else { return None };
        (is_trial(terms, positive) && power.abs() <= HIGHEST_POWER).then(|| {
            Self::multiple(terms, terms.unary(Op::Exp, self.constant), terms.pow(positive, power))
        })
    }

    fn multiplies_out(&self, terms: &Terms, other: &Self) -> bool {
        self.monomial().is_some()
            || other.monomial().is_some()
            || (self.is_linear(terms) && other.is_linear(terms))
            || (self.is_short(terms) && other.is_short(terms))
    }

    fn times(&self, terms: &Terms, was: Option<Term>, other: &Self) -> Self {
        let mut constant = was.unwrap_or_else(|| terms.mul(self.constant, other.constant));
        if !terms.spend(self.parts.len().saturating_mul(other.parts.len()).saturating_mul(8)) {
            return Self::still(constant);
        }
        let mut parts = Vec::new();
        for (one, rest) in [(self, other), (other, self)] {
            let scaled = |part: &Part| Part {
                coefficient: terms.mul(part.coefficient, rest.constant),
                ..*part
            };
            parts.extend(one.parts.iter().map(scaled));
        }
        for a in &self.parts {
            for b in &other.parts {
                let ((a_base, a_power), (b_base, b_power)) =
                    (terms.as_power(a.function), terms.as_power(b.function));
                let function = if a_base == b_base {
                    terms.pow(a_base, a_power + b_power)
                } else {
                    terms.mul(a.function, b.function)
                };
                let coefficient = terms.mul(a.coefficient, b.coefficient);
                match function {
                    Term::Number(_) => constant = terms.add(constant, coefficient),
                    Term::Stored(_) => parts.push(Part { function, coefficient }),
                }
            }
        }
        let is_anchored = self.is_anchored && other.is_anchored;
        Self { constant, parts: gathered(terms, parts), is_anchored }.bounded(terms)
    }

    /// Along a chain in time, the functions would otherwise grow in number at every link.
    fn bounded(self, terms: &Terms) -> Self {
        let is_plain = |function: Term| match terms.applied(terms.unrepeated(function)) {
            Some(Applied(Op::Mul, a, b)) => is_trial(terms, a) && is_trial(terms, b),
            Some(Applied(Op::Pow, a, Term::Number(2.0)) | Applied(Op::Log, a, _)) => {
                is_trial(terms, a)
            }
            _ => is_trial(terms, function),
        };
        let others = self.parts.iter().filter(|part| !is_plain(part.function));
        if self.parts.len() <= MOST_PARTS || others.count() <= MOST_PARTS {
            return self;
        }
        Self::whole(terms, self.term(terms))
    }
}

fn is_trial(terms: &Terms, term: Term) -> bool {
    matches!(terms.kind(terms.unrepeated(term)), Kind::Trial { .. })
}

/// The largest |c| of any exp(cδ) within a term, or 0.
pub fn steepest_exponent(terms: &Terms, term: Term) -> f64 {
    let multiples_in = |id: Id| {
        let Applied(Op::Exp, exponent, _) = terms.applied(Term::Stored(id))? else { return None };
        match terms.applied(exponent) {
            Some(Applied(Op::Mul | Op::Weigh, c, rest)) if is_trial(terms, rest) => {
                terms.numbers(c)
            }
            _ if is_trial(terms, exponent) => terms.numbers(Term::ONE),
            _ => None,
        }
    };
    let moving = terms.store().beneath(term.id(), |_, entry| entry.reads_trial);
    let columns = Vec::from_iter(moving.into_iter().filter_map(multiples_in));
    columns.iter().flat_map(|column| column.iter()).map(|c| c.abs()).fold(0.0, f64::max)
}

/// 0 if the function is not among the parts, which are in order.
pub fn coefficient_of(parts: &[Part], function: Term) -> Term {
    let found = parts.binary_search_by_key(&function.id(), |part| part.function.id());
    found.map_or(Term::ZERO, |place| parts[place].coefficient)
}

/// With each function once, unless its coefficients cancel.
pub fn gathered(terms: &Terms, mut parts: Vec<Part>) -> Vec<Part> {
    parts.sort_by_key(|part| part.function.id());
    let joined = |same: &[Part]| match same {
        [only] => *only,
        _ => Part {
            coefficient: terms.collected(same.iter().map(|part| part.coefficient)),
            ..same[0]
        },
    };
    let parts = parts.chunk_by(|a, b| a.function == b.function).map(joined);
    parts.filter(|part| part.coefficient != Term::ZERO).collect()
}
