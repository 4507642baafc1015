//! What a chain's updates learn in warm-up.

use crate::language::strategies::{Axes, Width};
use serde::{Deserialize, Serialize};

#[derive(Clone, Default, Serialize, Deserialize)]
pub struct Tuning {
    pub widths: Vec<Width>,
    pub axes: Vec<Axes>,
    /// For how many uses each may learn.
    pub warm_up: u32,
}

impl Tuning {
    /// Returns the place of the first.
    pub fn add_widths(&mut self, count: usize) -> usize {
        let first = self.widths.len();
        self.widths.resize(first + count, Width::FIRST);
        first
    }

    /// Returns their place.
    pub fn add_axes(&mut self) -> usize {
        self.axes.push(Axes::default());
        self.axes.len() - 1
    }

    /// Begins a warm-up, from what has been learnt so far.
    pub fn restart(&mut self, warm_up: u32) {
        self.widths.iter_mut().for_each(Width::restart);
        self.axes.iter_mut().for_each(Axes::restart);
        self.warm_up = warm_up;
    }
}
