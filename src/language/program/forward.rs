//! Runs programs.

use super::{Action, Instruction, Machine, Program, Slot};
use crate::language::algebra::{Loop, Op, Operation, picked};
use std::ops::Range;

impl Machine {
    pub fn run(&mut self, program: &Program) {
        for instruction in &program.instructions {
            self.execute(instruction, 0..instruction.rows);
        }
    }

    /// Computes only the rows that belong to some of a move's nodes.
    pub fn run_members(&mut self, program: &Program, members: Range<usize>) {
        for instruction in &program.instructions {
            let rows = instruction.members.as_ref().map(|runs| runs.rows(members.clone()));
            self.execute(instruction, rows.unwrap_or(0..instruction.rows));
        }
    }

    #[inline(always)]
    fn execute(&mut self, instruction: &Instruction, rows: Range<usize>) {
        let memory = &mut self.memory[..];
        let result = instruction.result;
        match &instruction.action {
            &Action::Apply { op, a, b } if rows.len() == 1 => {
                let a = memory[a.at(rows.start)];
                let b = memory[b.at(rows.start)];
                op.run(OneRow { result: &mut memory[result + rows.start], a, b });
            }
            &Action::Apply { op, a, b } => apply_to_rows(op, Rows { memory, result, a, b, rows }),
            Action::ApplyToEach { op, addresses } => op.run(EachAddress { memory, addresses }),
            Action::ApplyInTurn(rows) => {
                for &(op, [result, a, b]) in rows {
                    let a = memory[a as usize];
                    let b = memory[b as usize];
                    op.run(OneRow { result: &mut memory[result as usize], a, b });
                }
            }
            Action::Gather { source, rows: places } => {
                for row in rows {
                    memory[result + row] = memory[source + places[row] as usize];
                }
            }
            Action::SumBy { source, groups, order } => {
                for group in rows {
                    let column = &memory[*source..];
                    let rows = groups.rows(group..group + 1);
                    memory[result + group] = match order {
                        Some(order) => order[rows].iter().map(|&row| column[row as usize]).sum(),
                        None => total(&column[rows]),
                    };
                }
            }
            Action::Sum { addends } => {
                for row in rows {
                    memory[result + row] =
                        addends.iter().map(|addend| memory[addend.at(row)]).sum();
                }
            }
            Action::Pick { index, members } => {
                for row in rows {
                    let member = picked(members, memory[index.at(row)]);
                    memory[result + row] = member.map_or(f64::NAN, |member| memory[member.at(row)]);
                }
            }
            Action::Call { routine, inputs } => {
                self.arguments.resize(inputs.len() + (routine.outputs)(inputs.len()), 0.0);
                let (numbers, outputs) = self.arguments.split_at_mut(inputs.len());
                for row in rows {
                    for (number, input) in numbers.iter_mut().zip(inputs.iter()) {
                        *number = memory[input.at(row)];
                    }
                    (routine.value)(numbers, outputs);
                    for (index, &output) in outputs.iter().enumerate() {
                        memory[result + index * instruction.rows + row] = output;
                    }
                }
            }
        }
    }
}

/// In four running sums, since each addition would otherwise wait for the last.
#[inline(always)]
fn total(numbers: &[f64]) -> f64 {
    let ((fours, rest), mut sums) = (numbers.as_chunks::<4>(), [0.0; 4]);
    for four in fours {
        sums = [sums[0] + four[0], sums[1] + four[1], sums[2] + four[2], sums[3] + four[3]];
    }
    rest.iter().fold((sums[0] + sums[1]) + (sums[2] + sums[3]), |sum, number| sum + number)
}

struct OneRow<'a> {
    result: &'a mut f64,
    a: f64,
    b: f64,
}

impl Loop for OneRow<'_> {
    #[inline(always)]
    fn run(self, record: impl Fn() -> Operation) {
        *self.result = record().value(self.a, self.b);
    }
}

struct EachAddress<'a> {
    memory: &'a mut [f64],
    addresses: &'a [[u32; 3]],
}

impl Loop for EachAddress<'_> {
    fn run(self, record: impl Fn() -> Operation) {
        for &[result, a, b] in self.addresses {
            self.memory[result as usize] =
                record().value(self.memory[a as usize], self.memory[b as usize]);
        }
    }
}

struct Rows<'a> {
    memory: &'a mut [f64],
    result: usize,
    a: Slot,
    b: Slot,
    rows: Range<usize>,
}

#[inline(never)]
fn apply_to_rows(op: Op, Rows { memory, result, a, b, rows }: Rows) {
    let (before, rest) = memory.split_at_mut(result + rows.start);
    let (results, after) = rest.split_at_mut(rows.len());
    let operand = |slot: Slot| {
        let first = slot.at(rows.start);
        let length = if slot.stride == 0 { 1 } else { rows.len() };
        match first.checked_sub(result + rows.end) {
            Some(offset) => &after[offset..][..length],
            None => &before[first..][..length],
        }
    };
    op.run(Columns { results, a: operand(a), b: operand(b) });
}

struct Columns<'a> {
    results: &'a mut [f64],
    a: &'a [f64],
    b: &'a [f64],
}

impl Loop for Columns<'_> {
    fn run(self, record: impl Fn() -> Operation) {
        let results = self.results.iter_mut();
        match (self.a, self.b) {
            (&[a], column) => {
                results.zip(column).for_each(|(result, &b)| *result = record().value(a, b))
            }
            (column, &[b]) => {
                results.zip(column).for_each(|(result, &a)| *result = record().value(a, b))
            }
            (a, b) => {
                results.zip(a).zip(b).for_each(|((result, &a), &b)| *result = record().value(a, b))
            }
        }
    }
}
