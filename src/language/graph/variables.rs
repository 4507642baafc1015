//! A named array of the model, and the names of its elements.

use crate::language::{algebra::Id, values::Array};

#[derive(Default)]
pub struct Variable {
    pub name: String,
    /// Empty until it is known.
    pub shape: Vec<usize>,
    /// NaN where missing. Empty if the data do not have it.
    pub data: Vec<f64>,
    /// Empty if no relation defines any of it.
    pub cells: Vec<Cell>,
}

/// What a relation has made of an element.
#[derive(Clone, Copy, PartialEq)]
pub enum Cell {
    Undefined,
    Number(f64),
    Row { column: Id, row: u32 },
}

/// One number of a variable. The first subscript runs fastest.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Element {
    pub variable: usize,
    pub index: usize,
}

impl Variable {
    pub fn new(name: &str, data: &[Array]) -> Self {
        let unsized_variable = Self { name: name.into(), ..Self::default() };
        match data.iter().find(|array| array.name == name) {
            Some(given) => {
                Self { shape: given.shape.clone(), data: given.numbers.clone(), ..unsized_variable }
            }
            None => unsized_variable,
        }
    }

    /// What a `data` block has computed.
    pub fn into_data(self) -> Self {
        if self.cells.is_empty() {
            return self;
        }
        let number = |index: usize| {
            if let Cell::Number(number) = self.cell(index) { number } else { f64::NAN }
        };
        Self { data: (0..self.len()).map(number).collect(), cells: Vec::new(), ..self }
    }

    pub fn len(&self) -> usize {
        self.shape.iter().copied().reduce(usize::saturating_mul).unwrap_or(0)
    }

    pub fn is_in_data(&self) -> bool {
        !self.data.is_empty()
    }

    pub fn datum(&self, index: usize) -> Option<f64> {
        self.data.get(index).copied().filter(|number| !number.is_nan())
    }

    pub fn cell(&self, index: usize) -> Cell {
        match self.cells.get(index) {
            None | Some(Cell::Undefined) => self.datum(index).map_or(Cell::Undefined, Cell::Number),
            Some(&cell) => cell,
        }
    }

    fn subscripts(&self, mut index: usize) -> Vec<usize> {
        let subscript = |&length: &usize| {
            let from_zero = index % length.max(1);
            index /= length.max(1);
            from_zero + 1
        };
        self.shape.iter().map(subscript).collect()
    }

    /// The indices of the block that has these corners.
    pub fn indices_between(&self, corners: [usize; 2]) -> Vec<usize> {
        let [first, last] = corners.map(|index| self.subscripts(index));
        let mut indices = vec![0];
        let mut stride = 1;
        for ((from, to), length) in first.into_iter().zip(last).zip(&self.shape) {
            let steps = (from - 1..to).map(|step| step * stride);
            indices =
                steps.flat_map(|step| indices.iter().map(move |index| index + step)).collect();
            stride *= length;
        }
        indices
    }

    /// As JAGS has it: `mu`, `theta[1]`, `B[1,2]`.
    pub fn name_at(&self, index: usize) -> String {
        self.name_between([index; 2])
    }

    pub fn name_between(&self, corners: [usize; 2]) -> String {
        if self.len() <= 1 {
            return self.name.clone();
        }
        let [first, last] = corners.map(|index| self.subscripts(index));
        let text =
            |(a, b): (&usize, &usize)| if a == b { a.to_string() } else { format!("{a}:{b}") };
        format!("{}[{}]", self.name, Vec::from_iter(first.iter().zip(&last).map(text)).join(","))
    }
}
