//! A named array of the model, and the names of its elements.

use crate::language::{algebra::Term, values::Array};

pub const NO_OWNER: u32 = u32::MAX;

#[derive(Default)]
pub struct Variable {
    pub name: String,
    /// Empty until it is known.
    pub shape: Vec<usize>,
    /// NaN where missing. Empty if the data do not have it.
    pub data: Vec<f64>,
    /// The value of each element that a relation has given one.
    pub cells: Vec<Option<Term>>,
    /// The instance of a relation that defines each element.
    pub(super) owners: Vec<u32>,
    /// The one that defines all of it, and whose value will give it a shape.
    pub(super) whole_owner: Option<u32>,
    /// Whether its shape comes from the data or from `var`, and so cannot grow.
    pub(super) is_sized: bool,
    /// Its value, if it is a scalar that the model computes from the data alone. Loops may read that.
    pub(super) early: Option<f64>,
}

impl Variable {
    pub(super) fn new(name: &str, data: &[Array]) -> Self {
        let given = data.iter().find(|array| array.name == name);
        let (shape, data) =
            given.map(|own| (own.shape.clone(), own.numbers.clone())).unwrap_or_default();
        Self { name: name.into(), is_sized: given.is_some(), shape, data, ..Self::default() }
    }

    pub(super) fn become_data(&mut self) {
        let data = Vec::from_iter(
            (0..self.len())
                .map(|place| self.term(place).and_then(Term::number).unwrap_or(f64::NAN)),
        );
        let data = if self.cells.is_empty() { std::mem::take(&mut self.data) } else { data };
        let (name, shape) = (std::mem::take(&mut self.name), std::mem::take(&mut self.shape));
        *self = Self { name, is_sized: !shape.is_empty(), shape, data, ..Self::default() };
    }

    pub fn len(&self) -> usize {
        self.shape.iter().copied().reduce(usize::saturating_mul).unwrap_or(0)
    }

    pub fn datum(&self, place: usize) -> Option<f64> {
        self.data.get(place).copied().filter(|own| !own.is_nan())
    }

    pub fn term(&self, place: usize) -> Option<Term> {
        self.cells.get(place).copied().flatten().or(self.datum(place).map(Term::Number))
    }

    fn subscripts(&self, mut place: usize) -> Vec<usize> {
        let subscript = |&length: &usize| {
            let own = place % length.max(1);
            place /= length.max(1);
            own + 1
        };
        self.shape.iter().map(subscript).collect()
    }

    /// As JAGS has it: `mu`, `theta[1]`, `B[1,2]`.
    pub fn name_at(&self, place: usize) -> String {
        self.name_between([place; 2])
    }

    pub fn name_between(&self, corners: [usize; 2]) -> String {
        if self.len() <= 1 {
            return self.name.clone();
        }
        let [first, last] = corners.map(|place| self.subscripts(place));
        let text =
            |(a, b): (&usize, &usize)| if a == b { a.to_string() } else { format!("{a}:{b}") };
        format!("{}[{}]", self.name, Vec::from_iter(first.iter().zip(&last).map(text)).join(","))
    }

    /// The places of every combination of subscripts, which count from 0.
    pub fn places(&self, subscripts: &[Vec<usize>]) -> Vec<usize> {
        let (mut places, mut stride) = (vec![0], 1);
        for (values, length) in subscripts.iter().zip(&self.shape) {
            match values[..] {
                [only] => places.iter_mut().for_each(|place| *place += only * stride),
                _ => {
                    places = values
                        .iter()
                        .flat_map(|own| places.iter().map(move |place| place + own * stride))
                        .collect()
                }
            }
            stride *= length;
        }
        places
    }
}
