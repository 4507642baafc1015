//! Sums of terms, and sums down a column. The second kind are a conditional's sufficient statistics.

use super::{Applied, Id, Kind, Known, Op, Rows, Term, Term::Number, Terms, at_row};

/// Shares that add up to 1, at evenly spaced places of the state.
#[derive(Clone, Copy, PartialEq)]
pub(super) struct Simplex {
    shares: usize,
    spacing: u32,
}

/// A term of a sum, with its multiple.
#[derive(Clone, Copy)]
pub struct Addend {
    pub weight: f64,
    pub term: Term,
}

impl Terms {
    pub fn sum(&self, addends: &[Term]) -> Term {
        let (fixed, mut rest): (Vec<_>, Vec<_>) =
            addends.iter().partition(|&&term| self.is_fixed(term));
        let fixed = fixed.into_iter().fold(Term::ZERO, |sum, term| self.add(sum, term));
        if rest.is_empty() || fixed.number().is_some_and(|sum| !sum.is_finite()) {
            return fixed;
        }
        if fixed == Term::ZERO && self.is_simplex(&rest) {
            return Term::ONE;
        }
        if fixed != Term::ZERO {
            rest.push(fixed);
        }
        let (mut columns, single_rows): (Vec<_>, Vec<_>) =
            rest.iter().partition(|&&term| self.rows(term) > 1);
        if !columns.is_empty() && single_rows.len() > 1 {
            columns.push(self.sum(&single_rows));
            rest = columns;
        }
        match rest[..] {
            [only] => only,
            [a, b] => self.add(a, b),
            _ => self.once_for_equal_rows(&rest, |rest| self.sum(rest)).unwrap_or_else(|| {
                let list = self.list(&rest);
                self.stored(
                    Kind::Sum { list: self.id(list) },
                    self.known(list).shared_with(Known::COUNT),
                )
            }),
        }
    }

    /// Has every later sum of just these unknowns be 1, in each row.
    pub fn declare_simplex(&self, shares: &[Term]) {
        self.simplexes.borrow_mut().extend(self.as_simplexes(shares).unwrap_or_default());
    }

    fn is_simplex(&self, addends: &[Term]) -> bool {
        let declared = self.simplexes.borrow();
        let is_declared = |(first, simplex): &(u32, Simplex)| declared.get(first) == Some(simplex);
        !declared.is_empty()
            && self.as_simplexes(addends).is_some_and(|rows| rows.iter().all(is_declared))
    }

    /// Each row's first place and layout, if the terms are evenly spaced unknowns.
    fn as_simplexes(&self, shares: &[Term]) -> Option<Vec<(u32, Simplex)>> {
        let mut places =
            shares.iter().map(|&share| self.places(share)).collect::<Option<Vec<_>>>()?;
        places.sort_by_key(|places| places[0]);
        let spacing = places.get(1)?[0] - places[0][0];
        let of_row = |row: usize| {
            let is_even = |pair: &[Rows]| at_row(&pair[1], row) == at_row(&pair[0], row) + spacing;
            let simplex = Simplex { shares: shares.len(), spacing };
            places.windows(2).all(is_even).then_some((at_row(&places[0], row), simplex))
        };
        (0..places.iter().map(|places| places.len()).max()?).map(of_row).collect()
    }

    pub fn dot(&self, a: &[Term], b: &[Term]) -> Term {
        self.sum(&Vec::from_iter(a.iter().zip(b).map(|(&a, &b)| self.mul(a, b))))
    }

    /// The same as [`Terms::sum`], but multiples of one term are joined, and so are terms of one multiple.
    pub fn collected(&self, addends: impl IntoIterator<Item = Term>) -> Term {
        let mut sums = Vec::new();
        let mut multiples = Vec::<(Id, f64)>::new();
        for term in addends {
            match (term, self.applied(term)) {
                _ if self.is_fixed(term) => sums.push(term),
                (_, Some(Applied(Op::Mul, Number(weight), rest))) => {
                    multiples.push((self.id(rest), weight))
                }
                _ => multiples.push((self.id(term), 1.0)),
            }
        }
        multiples.sort_by_key(|&(id, _)| id);
        let mut joined = Vec::<Addend>::new();
        for (id, weight) in multiples {
            match joined.last_mut() {
                Some(last) if last.term == Term::Stored(id) => last.weight += weight,
                _ => joined.push(Addend { weight, term: Term::Stored(id) }),
            }
        }
        joined.sort_by(|a, b| a.weight.total_cmp(&b.weight));
        for same in joined.chunk_by(|a, b| a.weight == b.weight) {
            let sum = self.sum(&Vec::from_iter(same.iter().map(|addend| addend.term)));
            sums.push(self.mul(same[0].weight, sum));
        }
        self.sum(&sums)
    }

    /// What a term adds up, if it is a sum or a difference.
    pub fn addends(&self, term: Term) -> Option<Vec<Addend>> {
        let addend = |weight: f64, id: Id| Addend { weight, term: self.repeated_like(term, id) };
        match self.kind(self.unrepeated(term)) {
            Kind::Apply(Op::Add, a, b) => Some(vec![addend(1.0, a), addend(1.0, b)]),
            Kind::Apply(Op::Sub, a, b) => Some(vec![addend(1.0, a), addend(-1.0, b)]),
            Kind::Sum { list } => {
                let members = self.members(self.term(list));
                let is_affordable = self.spend(members.len());
                is_affordable.then(|| {
                    members.into_iter().map(|member| addend(1.0, self.id(member))).collect()
                })
            }
            _ => None,
        }
    }

    /// A term's addends, and theirs, to some depth.
    pub fn flattened(&self, term: Term, depth: usize) -> Vec<Term> {
        let Some(addends) = self.addends(term).filter(|_| depth > 0) else { return vec![term] };
        let mut flat = Vec::new();
        for Addend { weight, term } in addends {
            flat.extend(
                self.flattened(term, depth - 1).into_iter().map(|term| self.mul(weight, term)),
            );
        }
        flat
    }

    /// The sum of a term over so many rows.
    pub fn total(&self, term: Term, rows: usize) -> Term {
        if rows == 1 { term } else { self.sum_by(term, &self.listed(&vec![0; rows])) }
    }

    /// A column with the sum of each group of rows. `groups` has each row's, and they first appear in order.
    pub fn sum_by(&self, term: Term, groups: &Rows) -> Term {
        let first_rows = self.classes_of(std::slice::from_ref(groups)).first_rows;
        if first_rows.len() == groups.len() {
            return term;
        }
        if let Some(numbers) = self.numbers(term) {
            let mut sums = vec![0.0; first_rows.len()];
            for (row, &group) in groups.iter().enumerate() {
                sums[group as usize] += at_row(&numbers, row);
            }
            return self.data(&sums);
        }
        // Σ a·b = a Σ b, where a is the same all through a group.
        let is_level = |term: Term| match self.as_repeat(term) {
            Some(repeat) => {
                self.classes_of(&[groups.clone(), repeat.rows]).first_rows == first_rows
            }
            None => self.rows(term) == 1,
        };
        let times_sum = |level: Term, rest: Term| {
            self.weigh(self.take_listed(level, &first_rows), self.sum_by(rest, groups))
        };
        if is_level(term) {
            return times_sum(term, Term::ONE);
        }
        // Equal rows of a group are counted.
        if let Some(repeat) = self.as_repeat(term) {
            let equal = self.classes_of(&[groups.clone(), repeat.rows]);
            if 2 * equal.first_rows.len() <= groups.len() {
                let counts = self.sum_by(Term::ONE, &equal.class_of_row);
                let counted = self.mul(counts, self.take_listed(term, &equal.first_rows));
                return self.sum_by(counted, &self.compose(groups, &equal.first_rows));
            }
        }
        match self.applied(term) {
            Some(Applied(Op::Mul | Op::Weigh, a, b)) if is_level(a) => times_sum(a, b),
            Some(Applied(Op::Mul | Op::Weigh, a, b)) if is_level(b) => times_sum(b, a),
            _ => {
                let kind = Kind::SumBy { source: self.id(term), groups: groups.id };
                self.stored_with_rows(
                    kind,
                    first_rows.len(),
                    self.known(term).shared_with(Known::COUNT),
                )
            }
        }
    }
}
