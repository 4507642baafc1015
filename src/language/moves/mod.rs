//! A move: new values for some unknowns, in terms of trial values δ, and the posterior along it.
//! It is what a [strategy](super::strategies) is asked about.

mod batches;
mod conditional;
mod expander;

pub use batches::{Batch, Factor, batches, joint_factors};
pub use conditional::{Conditional, Limit, narrowed};

use super::{
    algebra::{
        Applied, Expr, Known, Op, Rows, Term, Terms, Variables, at_row,
        expansion::{Part, coefficient_of},
    },
    graph::Graph,
    laws::Values,
    strategies::Declined,
};
use std::{cell::OnceCell, ops::Range};

pub struct Move<'a> {
    pub terms: &'a Terms,
    pub space: Space,
    /// How many nodes move, each by its own δ. In a [`Space::Vector`], how many unknowns.
    pub members: usize,
    pub writes: Vec<Write>,
    /// In a [`Space::Group`], for each unknown: whether its law is one of positive numbers.
    pub are_positive: Vec<bool>,
    factors: &'a [Factor],
    /// Of δ.
    known: Known,
    /// Those that move.
    variables: Variables,
    /// Where δ may lie, before the factors have their say. A group has one for each unknown.
    ranges: Vec<[f64; 2]>,
    limits: Vec<Limit>,
    conditional: OnceCell<Conditional>,
}

/// What one node's δ is.
#[derive(Clone, Copy, PartialEq)]
pub enum Space {
    Number,
    Count,
    /// One of a few whole numbers.
    Label,
    Vector,
    Simplex,
    /// The lower triangle of a positive-definite matrix.
    Matrix,
    /// The values of some continuous unknowns, whatever their nodes.
    Group,
}

impl Space {
    pub fn is_discrete(self) -> bool {
        matches!(self, Self::Count | Self::Label)
    }
}

/// What a move does to a column of unknowns.
#[derive(Clone)]
pub struct Write {
    /// One for each member.
    pub places: Rows,
    /// Which element of a node's δ it takes.
    pub element: usize,
    pub change: Change,
}

/// A positive unknown is replaced, so that its powers and logs can be collected. Any other number is
/// shifted, which loses no digits far from 0.
#[derive(Clone, Copy, PartialEq)]
pub enum Change {
    Replace,
    /// By this multiple of δ.
    Shift(f64),
}

impl Change {
    #[inline(always)]
    pub fn make(self, unknown: &mut f64, trial: f64) {
        *unknown = match self {
            Self::Replace => trial,
            Self::Shift(multiple) => *unknown + multiple * trial,
        };
    }
}

impl<'a> Move<'a> {
    /// Each of a batch's nodes, whole. Counts with a fixed total have no such move.
    pub fn of_nodes(terms: &'a Terms, batch: &'a Batch) -> Option<Self> {
        let plate = &batch.plate;
        let places = batch.plate.places(terms);
        let space = match plate.law.values {
            Values::Continuous => return Self::of_element(terms, batch, plate.value.first()),
            Values::Vector | Values::ZeroSum => {
                let places = Vec::from_iter(places.iter().flat_map(|column| column.to_vec()));
                return Some(Self::of_block(
                    terms,
                    &places,
                    Variables::only(plate.variable),
                    &batch.factors,
                ));
            }
            Values::Multinomial | Values::Computed => return None,
            Values::Count => Space::Count,
            Values::Label => Space::Label,
            Values::Simplex => Space::Simplex,
            Values::Matrix => Space::Matrix,
        };
        let replace = |(element, places)| Write { places, element, change: Change::Replace };
        let writes = places.into_iter().enumerate().map(replace).collect();
        let mut whole = Self::of_batch(
            terms,
            batch,
            space,
            writes,
            terms.known(*plate.unknowns(terms).first()?),
        );
        if space.is_discrete() {
            whole.ranges = plate
                .fixed_ranges(terms)
                .into_iter()
                .map(|[low, high]| [low.ceil(), high.floor()])
                .collect();
        }
        Some(whole)
    }

    /// The moves that take the place of [`Move::of_nodes`], where no strategy fits that.
    pub fn of_parts(terms: &'a Terms, batch: &'a Batch) -> Vec<Self> {
        let unknowns = batch.plate.unknowns(terms);
        if !matches!(batch.plate.law.values, Values::Simplex | Values::Multinomial) {
            return unknowns
                .into_iter()
                .filter_map(|unknown| Self::of_element(terms, batch, unknown))
                .collect();
        }
        let pairs =
            if unknowns.len() > 2 { unknowns.len() } else { unknowns.len().saturating_sub(1) };
        let transfer = |to: usize| {
            Self::of_transfer(terms, batch, unknowns[to], unknowns[(to + 1) % unknowns.len()])
        };
        (0..pairs).filter_map(transfer).collect()
    }

    /// Real unknowns of these variables, all at once.
    pub fn of_block(
        terms: &'a Terms,
        places: &[u32],
        variables: Variables,
        factors: &'a [Factor],
    ) -> Self {
        let shift = Write { places: terms.listed(places), element: 0, change: Change::Shift(1.0) };
        Self {
            terms,
            space: Space::Vector,
            members: places.len(),
            writes: vec![shift],
            are_positive: Vec::new(),
            factors,
            known: Known::NOTHING,
            variables,
            ranges: vec![Known::NOTHING.range()],
            limits: Vec::new(),
            conditional: OnceCell::new(),
        }
    }

    /// Continuous unknowns, as if they were the elements of one node.
    pub fn of_group(
        terms: &'a Terms,
        graph: &Graph,
        places: &[u32],
        factors: &'a [Factor],
    ) -> Self {
        let replace = |(element, &place): (usize, &u32)| Write {
            places: terms.listed(&[place]),
            element,
            change: Change::Replace,
        };
        let range_at = |&place: &u32| {
            let node = graph.node_at(place);
            at_row(&graph.plate(node).fixed_ranges(terms), node.row as usize)
        };
        let plates = || places.iter().map(|&place| graph.plate_at(place));
        Self {
            terms,
            space: Space::Group,
            members: 1,
            writes: places.iter().enumerate().map(replace).collect(),
            are_positive: plates().map(|plate| plate.law.is_positive()).collect(),
            factors,
            known: Known::NOTHING,
            variables: plates().map(|plate| plate.variable).collect(),
            ranges: places.iter().map(range_at).collect(),
            limits: Vec::new(),
            conditional: OnceCell::new(),
        }
    }

    fn of_element(terms: &'a Terms, batch: &'a Batch, unknown: Term) -> Option<Self> {
        let known = terms.known(unknown);
        let change =
            if known.has(Known::NOT_NEGATIVE) { Change::Replace } else { Change::Shift(1.0) };
        let write = Write { places: terms.places(unknown)?, element: 0, change };
        Some(Self::of_batch(terms, batch, Space::Number, vec![write], known))
    }

    /// Takes δ from one share or count and gives it to another, which keeps their total.
    fn of_transfer(terms: &'a Terms, batch: &'a Batch, to: Term, from: Term) -> Option<Self> {
        let mut writes = Vec::new();
        let mut limits = Vec::new();
        for (unknown, sign) in [(to, 1.0), (from, -1.0)] {
            writes.push(Write {
                places: terms.places(unknown)?,
                element: 0,
                change: Change::Shift(sign),
            });
            let members = terms.listed(&Vec::from_iter(0..batch.plate.rows as u32));
            // An item is in a sample at most once.
            if terms.is(unknown, Known::TRUTH) {
                let room = terms.sub(1.0, unknown);
                limits.push(Limit {
                    offset: room,
                    slope: (-sign).into(),
                    members: members.clone(),
                });
            }
            limits.push(Limit { offset: unknown, slope: sign.into(), members });
        }
        let (space, known) = if batch.plate.law.is_discrete() {
            (Space::Count, Known::WHOLE)
        } else {
            (Space::Number, Known::NOTHING)
        };
        Some(Self { limits, ..Self::of_batch(terms, batch, space, writes, known) })
    }

    fn of_batch(
        terms: &'a Terms,
        batch: &'a Batch,
        space: Space,
        writes: Vec<Write>,
        known: Known,
    ) -> Self {
        Self {
            terms,
            space,
            members: batch.plate.rows,
            writes,
            are_positive: Vec::new(),
            factors: &batch.factors,
            known,
            variables: Variables::only(batch.plate.variable),
            ranges: vec![known.range()],
            limits: Vec::new(),
            conditional: OnceCell::new(),
        }
    }

    /// What holds of δ.
    pub fn known(&self) -> Known {
        self.known
    }

    /// How many numbers one node's δ has.
    pub fn elements(&self) -> usize {
        self.writes.last().map_or(0, |write| write.element + 1)
    }

    /// δ, with a row for each node.
    pub fn trial(&self) -> Expr<'a> {
        self.trial_of(0)
    }

    /// Each element of δ.
    pub fn trials(&self) -> impl Iterator<Item = Expr<'a>> {
        (0..self.elements()).map(|element| self.trial_of(element))
    }

    fn trial_of(&self, element: usize) -> Expr<'a> {
        let places = Vec::from_iter(self.trial_places(element));
        self.terms.expr(self.terms.trial(&places, self.known))
    }

    /// For each node, where an element of its δ is among the trial values.
    fn trial_places(&self, element: usize) -> Range<u32> {
        (element * self.members) as u32..((element + 1) * self.members) as u32
    }

    pub fn conditional(&self) -> &Conditional {
        self.conditional.get_or_init(|| Conditional::of(self))
    }

    /// The coefficients of these functions of δ in the log density, if it has no others.
    pub fn all_coefficients(&self, functions: &[Expr]) -> Result<Vec<Expr<'a>>, Declined> {
        let conditional = self.conditional();
        let mut listed = Vec::from_iter(functions.iter().map(|function| function.term.id()));
        listed.sort_unstable();
        match conditional
            .parts
            .iter()
            .find(|part| listed.binary_search(&part.function.id()).is_err())
        {
            Some(other) => Err(conditional.blame(other.function)),
            None => Ok(functions
                .iter()
                .map(|function| self.terms.expr(coefficient_of(&conditional.parts, function.term)))
                .collect()),
        }
    }

    pub fn coefficients<const COUNT: usize>(
        &self,
        functions: [Expr; COUNT],
    ) -> Result<[Expr<'a>; COUNT], Declined> {
        let coefficients = self.all_coefficients(&functions)?;
        Ok(std::array::from_fn(|place| coefficients[place]))
    }

    /// For each node, or one for all, the range of δ as far as the data fix it.
    pub fn fixed_ranges(&self) -> &[[f64; 2]] {
        &self.conditional().ranges
    }

    /// Whether δ has just this range, for every node and whatever the other unknowns are.
    pub fn has_range(&self, range: [f64; 2]) -> bool {
        self.conditional().limits.is_empty()
            && self.fixed_ranges().iter().all(|&fixed| fixed == range)
    }

    /// For a node of several elements.
    pub fn require_no_limits(&self) -> Result<(), Declined> {
        if self.conditional().is_limited { Err(Declined::Bounds) } else { Ok(()) }
    }

    /// With a row for each node, and up to a constant.
    pub fn log_density(&self) -> Term {
        self.log_density_of(&self.conditional().parts)
    }

    /// The same, of only some of the conditional's parts.
    pub fn log_density_of(&self, parts: &[Part]) -> Term {
        let terms = self.terms;
        let by_member = parts.iter().map(|part| {
            let Part { function, coefficient } =
                if self.members == 1 { without_idle_rows(terms, *part) } else { *part };
            let product = terms.weigh(coefficient, function);
            terms.sum_by(product, &self.members_of_rows(function, terms.rows(function)))
        });
        terms.collected(by_member)
    }

    fn members_of_rows(&self, function: Term, rows: usize) -> Rows {
        if self.members == 1 {
            self.terms.listed(&vec![0; rows])
        } else {
            self.terms.members_of_rows(function)
        }
    }
}

/// Leaves out the rows that the data multiply by 0, such as a success's log(1 − p).
fn without_idle_rows(terms: &Terms, part: Part) -> Part {
    let Part { function, coefficient } = match terms.applied(part.function) {
        Some(Applied(Op::Weigh, data, function))
            if terms.is_fixed(data) && terms.rows(function) > 1 =>
        {
            Part { function, coefficient: terms.weigh(part.coefficient, data) }
        }
        _ => part,
    };
    let Some(weights) = terms.numbers(coefficient) else { return part };
    let kept =
        Vec::from_iter((0..weights.len() as u32).filter(|&row| weights[row as usize] != 0.0));
    if kept.is_empty() || kept.len() == weights.len() {
        return part;
    }
    let function = terms.take(function, &kept);
    // If the rows prove to be all alike, one would be summed where there are many.
    if terms.rows(function) < kept.len() {
        return part;
    }
    Part { function, coefficient: terms.take(coefficient, &kept) }
}
