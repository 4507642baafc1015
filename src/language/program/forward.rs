//! Runs programs.

use super::{Action, Instruction, Machine, Program, Runs, Slot, lanes};
use crate::language::algebra::{Loop, Op, Operation, at_row, picked};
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
            &Action::Apply { op, a, b } => apply(op, a, b, Split::of(memory, result, rows)),
            Action::ApplyToEach { op, addresses } if lanes::is_costly(*op) => {
                apply_in_lanes(*op, addresses, memory, &mut self.arguments)
            }
            Action::ApplyToEach { op, addresses } => op.run(EachAddress { memory, addresses }),
            Action::ApplyInTurn(rows) => {
                for &(op, [result, a, b]) in rows {
                    let a = memory[a as usize];
                    let b = memory[b as usize];
                    op.run(OneRow { result: &mut memory[result as usize], a, b });
                }
            }
            Action::Gather { source, rows: places } => {
                gather(*source, places, Split::of(memory, result, rows))
            }
            Action::SumBy { source, groups, order } => {
                sum_by(*source, groups, order.as_deref(), Split::of(memory, result, rows))
            }
            Action::Sum { addends } => sum(addends, Split::of(memory, result, rows)),
            Action::Pick { index, members } => {
                pick(*index, members, &mut self.arguments, Split::of(memory, result, rows))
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
fn total<T: Copy>(items: &[T], number: impl Fn(T) -> f64) -> f64 {
    let (fours, rest) = items.as_chunks::<4>();
    let mut sums = [0.0; 4];
    for four in fours {
        for lane in 0..4 {
            sums[lane] += number(four[lane]);
        }
    }
    rest.iter().fold((sums[0] + sums[1]) + (sums[2] + sums[3]), |sum, &item| sum + number(item))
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

/// The memory, as some rows of an instruction's result and all that it may read.
struct Split<'a> {
    results: &'a mut [f64],
    rows: Range<usize>,
    operands: Operands<'a>,
}

#[derive(Clone, Copy)]
struct Operands<'a> {
    before: &'a [f64],
    after: &'a [f64],
    first_after: usize,
}

impl<'a> Split<'a> {
    #[inline(always)]
    fn of(memory: &'a mut [f64], result: usize, rows: Range<usize>) -> Self {
        let (before, rest) = memory.split_at_mut(result + rows.start);
        let (results, after) = rest.split_at_mut(rows.len());
        let operands = Operands { before, after, first_after: result + rows.end };
        Self { results, rows, operands }
    }
}

impl<'a> Operands<'a> {
    #[inline(always)]
    fn onwards_from(self, address: usize) -> &'a [f64] {
        match address.checked_sub(self.first_after) {
            Some(offset) => &self.after[offset..],
            None => &self.before[address..],
        }
    }

    /// Only one, if that serves for all.
    #[inline(always)]
    fn rows_of(self, slot: Slot, rows: &Range<usize>) -> &'a [f64] {
        &self.onwards_from(slot.at(rows.start))[..if slot.stride == 0 { 1 } else { rows.len() }]
    }
}

fn apply(op: Op, a: Slot, b: Slot, Split { results, rows, operands }: Split) {
    let [a, b] = [operands.rows_of(a, &rows), operands.rows_of(b, &rows)];
    if !lanes::apply(op, results, a, b) {
        op.run(Columns { results, a, b });
    }
}

/// None of the operands is one of the results.
fn apply_in_lanes(op: Op, addresses: &[[u32; 3]], memory: &mut [f64], columns: &mut Vec<f64>) {
    columns.clear();
    columns.extend(addresses.iter().map(|&[_, operand, _]| memory[operand as usize]));
    columns.resize(2 * addresses.len(), 0.0);
    let (operands, results) = columns.split_at_mut(addresses.len());
    lanes::apply(op, results, operands, operands);
    for (&[result, ..], &value) in addresses.iter().zip(&*results) {
        memory[result as usize] = value;
    }
}

fn pick(index: Slot, members: &[Slot], table: &mut Vec<f64>, split: Split) {
    let Split { results, rows, operands } = split;
    let indices = operands.rows_of(index, &rows);
    let number = |member: Slot, row: usize| operands.onwards_from(member.at(row))[0];
    // Most often a plate of labels picks among a few single numbers.
    if members.len() < indices.len() && members.iter().all(|member| member.stride == 0) {
        table.clear();
        table.extend(members.iter().map(|&member| number(member, 0)));
        for (result, &index) in results.iter_mut().zip(indices) {
            *result = picked(table, index).unwrap_or(f64::NAN);
        }
        return;
    }
    for (place, result) in results.iter_mut().enumerate() {
        let member = picked(members, at_row(indices, place));
        *result = member.map_or(f64::NAN, |member| number(member, rows.start + place));
    }
}

fn gather(source: usize, places: &[u32], Split { results, rows, operands }: Split) {
    let column = operands.onwards_from(source);
    for (result, &place) in results.iter_mut().zip(&places[rows]) {
        *result = column[place as usize];
    }
}

fn sum_by(source: usize, groups: &Runs, order: Option<&[u32]>, split: Split) {
    let column = split.operands.onwards_from(source);
    for (result, rows) in split.results.iter_mut().zip(groups.each(split.rows)) {
        *result = match order {
            Some(order) => total(&order[rows], |row| column[row as usize]),
            None => total(&column[rows], |number| number),
        };
    }
}

fn sum(addends: &[Slot], Split { results, rows, operands }: Split) {
    if let [only] = results {
        *only = addends.iter().map(|addend| operands.onwards_from(addend.at(rows.start))[0]).sum();
        return;
    }
    results.fill(0.0);
    for &addend in addends {
        match operands.rows_of(addend, &rows) {
            &[number] => results.iter_mut().for_each(|sum| *sum += number),
            column => results.iter_mut().zip(column).for_each(|(sum, number)| *sum += number),
        }
    }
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
