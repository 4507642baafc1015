//! Reverse-mode differentiation of a program that has just run.

use super::{Action, Instruction, Machine, Program, Slot};
use crate::language::algebra::{Loop, Operation, picked};
use std::mem::take;

impl Machine {
    /// The slopes of a result by the trial values. `slopes` is working space, which the caller only keeps.
    pub fn gradient(
        &self,
        program: &Program,
        result: Slot,
        slopes: &mut Vec<f64>,
        gradient: &mut [f64],
    ) {
        slopes.resize(self.memory.len(), 0.0);
        slopes[result.at(0)] = 1.0;
        for instruction in program.instructions.iter().rev() {
            self.pass_back(instruction, slopes);
        }
        for (by_trial, slope) in gradient.iter_mut().zip(&mut slopes[self.first_trial..]) {
            *by_trial = take(slope);
        }
    }

    /// Moves each slope from an instruction's result to its operands.
    fn pass_back(&self, instruction: &Instruction, slopes: &mut [f64]) {
        let memory = &self.memory[..];
        let result = instruction.result;
        let rows = 0..instruction.rows;
        match &instruction.action {
            &Action::Apply { op, a, b } => {
                let addresses = rows.map(|row| [result + row, a.at(row), b.at(row)]);
                op.run(ChainRule { memory, slopes, addresses });
            }
            Action::ApplyToEach { op, addresses } => {
                let addresses =
                    addresses.iter().rev().map(|three| three.map(|address| address as usize));
                op.run(ChainRule { memory, slopes, addresses });
            }
            Action::ApplyInTurn(rows) => {
                for (op, three) in rows.iter().rev() {
                    let addresses = std::iter::once(three.map(|address| address as usize));
                    op.run(ChainRule { memory, slopes, addresses });
                }
            }
            Action::Gather { source, rows: places } => {
                for row in rows {
                    slopes[source + places[row] as usize] += take(&mut slopes[result + row]);
                }
            }
            Action::SumBy { source, groups, order } => {
                for group in rows {
                    let slope = take(&mut slopes[result + group]);
                    for row in groups.rows(group..group + 1) {
                        slopes[source + order.as_ref().map_or(row, |order| order[row] as usize)] +=
                            slope;
                    }
                }
            }
            Action::Sum { addends } => {
                for row in rows {
                    let slope = take(&mut slopes[result + row]);
                    for addend in addends.iter() {
                        slopes[addend.at(row)] += slope;
                    }
                }
            }
            Action::Pick { index, members } => {
                for row in rows {
                    let slope = take(&mut slopes[result + row]);
                    if let Some(member) = picked(members, memory[index.at(row)]) {
                        slopes[member.at(row)] += slope;
                    }
                }
            }
            Action::Call { routine, inputs } => {
                for row in rows {
                    let outputs = 0..(routine.outputs)(inputs.len());
                    let weights =
                        Vec::from_iter(outputs.map(|index| {
                            take(&mut slopes[result + index * instruction.rows + row])
                        }));
                    if weights.iter().any(|&weight| weight != 0.0) {
                        let numbers =
                            Vec::from_iter(inputs.iter().map(|input| memory[input.at(row)]));
                        let mut by_inputs = vec![0.0; inputs.len()];
                        (routine.slopes)(&numbers, &weights, &mut by_inputs);
                        for (input, slope) in inputs.iter().zip(by_inputs) {
                            slopes[input.at(row)] += slope;
                        }
                    }
                }
            }
        }
    }
}

struct ChainRule<'a, Addresses> {
    memory: &'a [f64],
    slopes: &'a mut [f64],
    /// Of each result and its operands.
    addresses: Addresses,
}

impl<Addresses: Iterator<Item = [usize; 3]>> Loop for ChainRule<'_, Addresses> {
    fn run(self, record: impl Fn() -> Operation) {
        let Self { memory, slopes, addresses } = self;
        for [result, a, b] in addresses {
            // A branch that was not taken has no slope, though its value may be undefined.
            let slope = take(&mut slopes[result]);
            if slope != 0.0 {
                let [by_a, by_b] = record().slopes(memory[a], memory[b], memory[result]);
                slopes[a] += slope * by_a;
                slopes[b] += slope * by_b;
            }
        }
    }
}
