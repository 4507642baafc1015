//! Terms as flat programs over one array of numbers. An instruction computes a whole column.
//!
//! The memory begins with the chain's state, and then the values that an update is trying out.

mod backward;
mod forward;
mod lanes;
mod writer;

pub use lanes::exponentiate;
pub use writer::{Layout, Writer};

use super::algebra::{Op, Rows, routines::Routine};
use std::{ops::Range, sync::Arc};

/// Where a term's rows are.
#[derive(Clone, Copy, Default)]
pub struct Slot {
    address: u32,
    /// 0 for a term with one row, which serves for all.
    stride: u32,
}

impl Slot {
    #[inline(always)]
    pub fn at(self, row: usize) -> usize {
        self.address as usize + row * self.stride as usize
    }
}

/// Rows in consecutive runs: run k is from the kth number up to the next.
#[derive(Clone)]
pub struct Runs(Arc<[u32]>);

impl Runs {
    /// From each row's group. The runs are of the rows as they are once sorted by that.
    pub fn of(groups: &[u32]) -> Self {
        let mut starts = vec![0; groups.iter().max().map_or(1, |&last| last as usize + 2)];
        for &group in groups {
            starts[group as usize + 1] += 1;
        }
        for group in 1..starts.len() {
            starts[group] += starts[group - 1];
        }
        Self(starts.into())
    }

    #[inline(always)]
    pub fn rows(&self, runs: Range<usize>) -> Range<usize> {
        self.0[runs.start] as usize..self.0[runs.end] as usize
    }

    #[inline(always)]
    pub fn each(&self, runs: Range<usize>) -> impl Iterator<Item = Range<usize>> {
        let Self(starts) = self;
        starts[runs.start..=runs.end].windows(2).map(|ends| ends[0] as usize..ends[1] as usize)
    }
}

enum Action {
    Apply {
        op: Op,
        a: Slot,
        b: Slot,
    },
    /// Many terms of one row each, with the addresses of their results and operands.
    ApplyToEach {
        op: Op,
        addresses: Box<[[u32; 3]]>,
    },
    /// Terms of one row that take different operations, in order.
    ApplyInTurn(Vec<(Op, [u32; 3])>),
    Gather {
        source: usize,
        rows: Rows,
    },
    /// `order` sorts the source's rows by group, if they are not so already.
    SumBy {
        source: usize,
        groups: Runs,
        order: Option<Box<[u32]>>,
    },
    Sum {
        addends: Arc<[Slot]>,
    },
    Pick {
        index: Slot,
        members: Arc<[Slot]>,
    },
    /// The outputs lie end to end.
    Call {
        routine: &'static Routine,
        inputs: Arc<[Slot]>,
    },
}

struct Instruction {
    action: Action,
    result: usize,
    rows: usize,
    /// The rows of each node, in a program that tries values for several.
    members: Option<Runs>,
}

#[derive(Default)]
pub struct Program {
    instructions: Box<[Instruction]>,
    /// About how many numbers it handles.
    pub work: usize,
}

/// A program, and where it leaves its results.
pub struct Reading {
    pub program: Program,
    pub slots: Vec<Slot>,
}

impl Reading {
    /// The first row of each result.
    pub fn read<'a>(&'a self, machine: &'a mut Machine) -> impl Iterator<Item = f64> + 'a {
        machine.run(&self.program);
        self.slots.iter().map(|&slot| machine.get(slot, 0))
    }
}

/// Computes some columns, and then makes them the values of some unknowns.
pub struct Assignment {
    pub program: Program,
    copies: Vec<(Rows, Slot)>,
}

/// Where programs run.
pub struct Machine {
    memory: Vec<f64>,
    /// The places of the state that a chain keeps. The rest are for rewritten models, within a step.
    unknowns: usize,
    first_trial: usize,
    /// For inputs and outputs that have to lie side by side.
    arguments: Vec<f64>,
}

impl Machine {
    #[inline(always)]
    pub fn get(&self, slot: Slot, row: usize) -> f64 {
        self.memory[slot.at(row)]
    }

    /// So many, or only one if that serves for all.
    #[inline(always)]
    pub fn rows(&self, slot: Slot, count: usize) -> &[f64] {
        &self.memory[slot.at(0)..=slot.at(count - 1)]
    }

    pub fn state(&self) -> &[f64] {
        &self.memory[..self.unknowns]
    }

    pub fn load(&mut self, state: &[f64]) {
        self.memory[..self.unknowns].copy_from_slice(state);
    }

    /// One after another.
    #[inline(always)]
    pub fn assign(&mut self, assignments: &[Assignment]) {
        for Assignment { program, copies } in assignments {
            self.run(program);
            for (places, slot) in copies {
                for (row, &place) in places.iter().enumerate() {
                    self.memory[place as usize] = self.get(*slot, row);
                }
            }
        }
    }

    /// Places beyond the state's.
    pub fn places(&mut self, places: Range<usize>) -> &mut [f64] {
        &mut self.memory[places]
    }

    #[inline(always)]
    pub fn unknown(&mut self, place: u32) -> &mut f64 {
        &mut self.memory[place as usize]
    }

    #[inline(always)]
    pub fn trials(&mut self) -> &mut [f64] {
        &mut self.memory[self.first_trial..]
    }
}
