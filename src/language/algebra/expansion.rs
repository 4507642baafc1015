//! A term after a move, as c + Σ cₖ φₖ(δ): functions φ of the probes δ, with coefficients that are free of them.
//!
//! Summed over a node's children, the coefficients are its sufficient statistics, and the functions
//! tell whether it is conjugate: δ and δ² make a normal, δ and log δ a gamma (Hoffman, Johnson & Tran 2018).

use super::{Id, Known, Op, Term, Terms};

/// Past this many functions of one probe, a term is kept in one piece.
const MOST_PARTS: usize = 8;

#[derive(Clone)]
pub struct Expansion {
    pub constant: Term,
    /// Each function with its coefficient, in the order of the functions' ids.
    pub parts: Vec<(Id, Term)>,
    /// Whether δ = 0 leaves the term as it was, and makes every function 0. The constant is then the
    /// old term itself, which saves computing a copy of it.
    pub is_anchored: bool,
}

impl Expansion {
    /// Of a term that does not move.
    pub fn still(term: Term) -> Self {
        Self { constant: term, parts: Vec::new(), is_anchored: true }
    }

    /// Of a term that is taken as one function.
    pub fn whole(terms: &Terms, term: Term) -> Self {
        match term.id().filter(|&id| terms.entry(id).is_probed) {
            Some(id) => {
                Self { constant: Term::ZERO, parts: vec![(id, Term::ONE)], is_anchored: false }
            }
            None => Self { is_anchored: false, ..Self::still(term) },
        }
    }

    /// term + Σ weight × probe.
    pub fn shifted(
        terms: &mut Terms,
        term: Term,
        shifts: impl IntoIterator<Item = (Term, f64)>,
    ) -> Self {
        let parts =
            shifts.into_iter().map(|(probe, weight)| (terms.id(probe), weight.into())).collect();
        Self { constant: term, parts: gathered(terms, parts), is_anchored: true }
    }

    pub fn term(&self, terms: &mut Terms) -> Term {
        if let [(function, Term::Number(-1.0))] = self.parts[..] {
            return terms.sub(self.constant, Term::Stored(function));
        }
        let products =
            self.parts.iter().map(|&(function, own)| terms.weigh(own, Term::Stored(function)));
        let addends = Vec::from_iter(products.chain([self.constant]));
        terms.sum(&addends)
    }

    fn monomial(&self) -> Option<(Term, Term)> {
        match self.parts[..] {
            [(function, coefficient)] if self.constant == Term::ZERO => {
                Some((Term::Stored(function), coefficient))
            }
            _ => None,
        }
    }

    pub fn is_linear(&self, terms: &Terms) -> bool {
        self.parts.iter().all(|&(function, _)| terms.entry(function).op == Op::Probe)
    }

    /// Whether it has at most two functions, each a power of a probe.
    fn is_short(&self, terms: &Terms) -> bool {
        let base = |function| terms.as_power(Term::Stored(function)).0.id();
        let is_power = |&(function, _): &(Id, Term)| {
            base(function).is_some_and(|id| terms.entry(id).op == Op::Probe)
        };
        self.parts.len() <= 2 && self.parts.iter().all(is_power)
    }

    /// Puts each coefficient through a linear map. `was` is the term that this expands.
    fn mapped(
        &self,
        terms: &mut Terms,
        was: Option<Term>,
        map: impl Fn(&mut Terms, Term) -> Term,
    ) -> Self {
        let parts = self.parts.iter().map(|&(function, own)| (function, map(terms, own))).collect();
        let constant =
            was.filter(|_| self.is_anchored).unwrap_or_else(|| map(terms, self.constant));
        Self { constant, parts, is_anchored: self.is_anchored }
    }

    pub fn sum(terms: &mut Terms, was: Option<Term>, addends: &[&Self]) -> Self {
        let is_anchored = addends.iter().all(|own| own.is_anchored);
        let constants = || Vec::from_iter(addends.iter().map(|own| own.constant));
        let constant = was.filter(|_| is_anchored).unwrap_or_else(|| terms.sum(&constants()));
        let parts = addends.iter().flat_map(|own| own.parts.iter().copied()).collect();
        Self { constant, parts: gathered(terms, parts), is_anchored }.bounded(terms)
    }

    /// Of a list's member at a place that does not move.
    pub fn pick(terms: &mut Terms, was: Term, index: Term, table: &Table) -> Self {
        let mut pick = |list| terms.binary(Op::Pick, index, list);
        let parts = table.parts.iter().map(|&(function, list)| (function, pick(list))).collect();
        let constant = if table.is_anchored { was } else { pick(table.constant) };
        Self { constant, parts, is_anchored: table.is_anchored }
    }

    /// Of an operation on one or two operands. A unary one has its operand twice.
    pub fn of(terms: &mut Terms, was: Option<Term>, op: Op, a: &Self, b: &Self) -> Self {
        let [a_is_still, b_is_still] = [a, b].map(|own| own.parts.is_empty());
        let is_anchored = a.is_anchored && b.is_anchored;
        let was = was.filter(|_| is_anchored);
        let is_signless = |terms: &Terms, function| terms.is(function, Known::NOT_NEGATIVE);
        let made = match (op, a.monomial(), b.constant) {
            _ if a_is_still && b_is_still => {
                Self::still(was.unwrap_or_else(|| terms.remake(op, a.constant, b.constant)))
            }
            (Op::Add, ..) => Self::sum(terms, was, &[a, b]),
            (Op::Sub, ..) => {
                let negated = b.mapped(terms, was, Terms::neg);
                Self::sum(terms, was, &[a, &negated])
            }
            (Op::Mul | Op::Weigh | Op::Div, ..) if b_is_still => {
                a.mapped(terms, was, |terms, own| terms.binary(op, own, b.constant))
            }
            (Op::Mul | Op::Weigh, ..) if a_is_still => {
                b.mapped(terms, was, |terms, own| terms.binary(op, a.constant, own))
            }
            (Op::Mul, ..) if a.multiplies_out(terms, b) => a.times(terms, was, b),
            (Op::Div, ..) if b.monomial().is_some() => {
                let reciprocal = Self::of(terms, None, Op::Pow, b, &Self::still((-1.0).into()));
                return Self::of(terms, None, Op::Mul, a, &reciprocal);
            }
            (Op::Pow, Some((function, coefficient)), Term::Number(exponent))
                if b_is_still && (exponent.fract() == 0.0 || is_signless(terms, function)) =>
            {
                let [function, coefficient] =
                    [function, coefficient].map(|own| terms.pow(own, exponent));
                return Self::whole(terms, function)
                    .mapped(terms, None, |terms, own| terms.mul(coefficient, own));
            }
            (Op::Pow, _, Term::Number(2.0)) if b_is_still && a.multiplies_out(terms, a) => {
                a.times(terms, was, a)
            }
            (Op::Log, Some((function, coefficient)), _) if is_signless(terms, function) => {
                let (base, exponent) = terms.as_power(function);
                let (base, exponent) =
                    if is_signless(terms, base) { (base, exponent) } else { (function, 1.0) };
                let log = terms.log(base);
                let log = Self::whole(terms, log)
                    .mapped(terms, None, |terms, own| terms.mul(exponent, own));
                return Self { constant: terms.log(coefficient), ..log };
            }
            // Where the constant is the present value, its exponential cannot overflow.
            (Op::Exp, ..) if is_anchored => {
                let change = Self { constant: Term::ZERO, ..a.clone() }.term(terms);
                let [factor, level] = [change, a.constant].map(|own| terms.exp(own));
                return Self::whole(terms, factor)
                    .mapped(terms, None, |terms, own| terms.mul(level, own));
            }
            _ => {
                let [a, b] = [a, b].map(|own| own.term(terms));
                let term = terms.remake(op, a, b);
                return Self::whole(terms, term);
            }
        };
        Self { is_anchored: is_anchored && made.is_anchored, ..made }
    }

    fn multiplies_out(&self, terms: &Terms, other: &Self) -> bool {
        let both = |holds: &dyn Fn(&Self) -> bool| holds(self) && holds(other);
        self.monomial().or(other.monomial()).is_some()
            || both(&|own| own.is_linear(terms))
            || both(&|own| own.is_short(terms))
    }

    fn times(&self, terms: &mut Terms, was: Option<Term>, other: &Self) -> Self {
        let mut constant = was.unwrap_or_else(|| terms.mul(self.constant, other.constant));
        if !terms.spend(self.parts.len().saturating_mul(other.parts.len()).saturating_mul(8)) {
            return Self::still(constant);
        }
        let mut parts = Vec::new();
        for (one, rest) in [(self, other), (other, self)] {
            parts.extend(
                one.parts.iter().map(|&(function, own)| (function, terms.mul(own, rest.constant))),
            );
        }
        for &(f, a) in &self.parts {
            for &(g, b) in &other.parts {
                let [(f_base, p), (g_base, q)] =
                    [f, g].map(|own| terms.as_power(Term::Stored(own)));
                let function = match f_base == g_base {
                    true => terms.pow(f_base, p + q),
                    false => terms.mul(Term::Stored(f), Term::Stored(g)),
                };
                let coefficient = terms.mul(a, b);
                match function {
                    Term::Stored(function) => parts.push((function, coefficient)),
                    Term::Number(_) => constant = terms.add(constant, coefficient),
                }
            }
        }
        let is_anchored = self.is_anchored && other.is_anchored;
        Self { constant, parts: gathered(terms, parts), is_anchored }.bounded(terms)
    }

    /// Along a chain in time, the functions would otherwise grow in number at every link.
    fn bounded(self, terms: &mut Terms) -> Self {
        let is_probe = |term: Term| term.id().is_some_and(|id| terms.entry(id).op == Op::Probe);
        let is_plain = |&&(function, _): &&(Id, Term)| match terms.parts(Term::Stored(function)) {
            Some((Op::Mul, a, b)) => is_probe(a) && is_probe(b),
            Some((Op::Pow, a, Term::Number(2.0)) | (Op::Log, a, _)) => is_probe(a),
            other => other.is_none(),
        };
        if self.parts.len() <= MOST_PARTS
            || self.parts.iter().filter(|own| !is_plain(own)).count() <= MOST_PARTS
        {
            return self;
        }
        let term = self.term(terms);
        Self::whole(terms, term)
    }
}

/// The expansions of a list's members, as one whose coefficients are lists.
pub type Table = Expansion;

pub fn table(terms: &mut Terms, members: &[&Expansion]) -> Table {
    let mut functions =
        Vec::from_iter(members.iter().flat_map(|own| own.parts.iter().map(|part| part.0)));
    functions.sort_unstable();
    functions.dedup();
    let mut parts = Vec::new();
    for function in functions {
        let coefficient = |own: &&Expansion| {
            own.parts
                .binary_search_by_key(&function, |part| part.0)
                .map_or(Term::ZERO, |place| own.parts[place].1)
        };
        parts.extend(
            (!terms.is_full())
                .then(|| (function, terms.list(&Vec::from_iter(members.iter().map(coefficient))))),
        );
    }
    let constant = terms.list(&Vec::from_iter(members.iter().map(|own| own.constant)));
    Expansion { constant, parts, is_anchored: members.iter().all(|own| own.is_anchored) }
}

/// With each function once, unless its coefficients cancel.
fn gathered(terms: &mut Terms, mut parts: Vec<(Id, Term)>) -> Vec<(Id, Term)> {
    parts.sort_by_key(|part| part.0);
    let merge = |same: &[(Id, Term)]| match same {
        [only] => *only,
        _ => (same[0].0, terms.weighted_sum(same.iter().map(|part| (1.0, part.1)))),
    };
    parts.chunk_by(|a, b| a.0 == b.0).map(merge).filter(|part| part.1 != Term::ZERO).collect()
}
