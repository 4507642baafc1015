//! Gives terms their addresses, and writes the programs that compute them.

use super::{Action, Assignment, Instruction, Machine, Program, Reading, Runs, Slot, lanes};
use crate::language::algebra::{Id, Kind, Op, Term, Terms};
use rustc_hash::FxHashMap;
use std::sync::Arc;

/// All that is needed to make a machine for some programs.
#[derive(Default)]
pub struct Layout {
    pub size: usize,
    unknowns: usize,
    first_trial: usize,
    /// The data, by their addresses.
    data: Vec<(usize, Arc<[f64]>)>,
}

impl Layout {
    pub fn machine(&self) -> Machine {
        let mut memory = vec![0.0; self.size];
        for (address, numbers) in &self.data {
            memory[*address..][..numbers.len()].copy_from_slice(numbers);
        }
        let unknowns = self.unknowns;
        let first_trial = self.first_trial;
        Machine { memory, unknowns, first_trial, arguments: Vec::new() }
    }

    fn allocate(&mut self, length: usize) -> usize {
        self.size += length;
        self.size - length
    }
}

/// Addresses for columns of one length, which every series of programs uses again.
#[derive(Default)]
struct Pool {
    addresses: Vec<usize>,
    series: u32,
    used: usize,
}

#[derive(Clone, Copy, Default)]
struct Placed {
    slot: Slot,
    /// The last series that had it, and the last program that computed it.
    series: u32,
    program: u32,
    /// The most instructions of that program that lead up to it.
    depth: u32,
}

/// Writes series of programs. Those of one series are run in order, so each leaves out what the ones
/// before it have computed, except for what depends on trial values. Nothing outlasts a series.
pub struct Writer<'a> {
    pub terms: &'a Terms,
    pub layout: Layout,
    placed: Vec<Placed>,
    lists: FxHashMap<Id, Arc<[Slot]>>,
    pools: FxHashMap<usize, Pool>,
    series: u32,
    program: u32,
}

impl<'a> Writer<'a> {
    /// A chain keeps the first `unknowns` places. Every place must have been taken by now.
    pub fn new(terms: &'a Terms, unknowns: usize) -> Self {
        let places = terms.place_count();
        let layout = Layout { size: 2 * places, unknowns, first_trial: places, data: Vec::new() };
        let (placed, lists, pools) = Default::default();
        Self { terms, layout, placed, lists, pools, series: 1, program: 0 }
    }

    pub fn begin_series(&mut self) {
        self.series += 1;
        self.lists.clear();
    }

    /// As a series of its own.
    pub fn reading(&mut self, results: &[Term]) -> Reading {
        self.begin_series();
        let program = self.program(results);
        Reading { program, slots: results.iter().map(|&term| self.slot(term)).collect() }
    }

    /// Each list as a series of its own. A pair is a column of unknowns, and its new value.
    pub fn assignments(&mut self, lists: &[Vec<(Term, Term)>]) -> Vec<Assignment> {
        lists.iter().map(|pairs| self.assignment(pairs)).collect()
    }

    fn assignment(&mut self, pairs: &[(Term, Term)]) -> Assignment {
        let Reading { program, slots } =
            self.reading(&Vec::from_iter(pairs.iter().map(|&(_, value)| value)));
        let copy = |(&(unknown, _), slot): (&(Term, Term), Slot)| {
            Some((self.terms.places(unknown)?, slot))
        };
        Assignment { program, copies: pairs.iter().zip(slots).filter_map(copy).collect() }
    }

    /// Of a result of this series.
    pub fn slot(&self, term: Term) -> Slot {
        self.placed[self.terms.id(term) as usize].slot
    }

    /// What the results need that does not depend on trial values, so that it can be computed once.
    pub fn inputs_of(&self, results: &[Term]) -> Vec<Term> {
        let mut inputs = Vec::new();
        let ids = self.ids(results);
        self.terms.store().beneath(ids, |id, entry| {
            if !entry.reads_trial {
                inputs.push(Term::Stored(id));
            }
            entry.reads_trial
        });
        inputs
    }

    pub fn program(&mut self, results: &[Term]) -> Program {
        self.write(results, false)
    }

    /// A program that can be run for some of a move's nodes alone. Its inputs must have been computed.
    pub fn program_by_members(&mut self, results: &[Term]) -> Program {
        self.write(results, true)
    }

    fn ids(&self, terms: &[Term]) -> Vec<Id> {
        terms.iter().map(|&term| self.terms.id(term)).collect()
    }

    fn write(&mut self, results: &[Term], is_by_members: bool) -> Program {
        let terms = self.terms;
        let roots = self.ids(results);
        self.program += 1;
        self.placed.resize(terms.store().len(), Placed::default());
        let mut due = terms.store().beneath(roots, |id, entry| {
            let series = self.placed[id as usize].series;
            if entry.is_fixed() { series == 0 } else { series != self.series || entry.reads_trial }
        });
        terms.spend(4 * due.len());
        due.retain(|&id| self.place(id));

        // Sorted so, terms of one row that take the same operation come together.
        let order = |&id: &Id| (self.placed[id as usize].depth, self.single_op(id), id);
        let mut sorted = Vec::from_iter(due.iter().map(order));
        sorted.sort_unstable();
        let mut instructions = Vec::new();
        // Those that go in SIMD lanes must not wait for each other, so they are of one depth.
        let runs = sorted.chunk_by(|&(depth, op, _), &(next_depth, next_op, _)| {
            op == next_op && op.is_some_and(|op| depth == next_depth || !lanes::is_costly(op))
        });
        for run in runs {
            if let (_, None, id) = run[0] {
                instructions.push(self.instruction(id, is_by_members));
            } else {
                let rows = run.iter().flat_map(|&(.., id)| self.single_rows(id));
                add_single_rows(rows.collect(), &mut instructions);
            }
        }
        Program { work: instructions.iter().map(work_of).sum(), instructions: instructions.into() }
    }

    /// Gives a term its address, and says whether it needs an instruction.
    fn place(&mut self, id: Id) -> bool {
        let terms = self.terms;
        let entry = self.terms.entry(id);
        let old = self.placed[id as usize];
        let rows = entry.rows as usize;
        let view = |first: usize, places: u32| {
            let places = terms.store().rows(places);
            places.is_consecutive().then(|| first + places[0] as usize)
        };
        let ready = match entry.kind {
            Kind::List { .. } => Some(0),
            Kind::Unknown { places } => view(0, places),
            Kind::Trial { places, .. } => view(self.layout.first_trial, places),
            Kind::Output { call, index } => {
                Some(self.placed[call as usize].slot.at(0) + index as usize * rows)
            }
            _ => terms.numbers(Term::Stored(id)).map(|numbers| {
                let address = self.layout.allocate(rows);
                self.layout.data.push((address, numbers));
                address
            }),
        };
        let address = match (ready, entry.kind) {
            (Some(address), _) => address,
            _ if old.series == self.series => old.slot.at(0),
            (_, Kind::Call { routine, list }) => {
                self.scratch(rows * (routine.outputs)(terms.members(terms.term(list)).len()))
            }
            _ => self.scratch(rows),
        };
        let operands =
            Vec::from_iter(terms.store().operands(entry.kind).map(|id| self.placed[id as usize]));
        let depths = operands
            .iter()
            .filter(|operand| operand.program == self.program)
            .map(|operand| operand.depth);
        self.placed[id as usize] = Placed {
            slot: Slot { address: address as u32, stride: u32::from(rows > 1) },
            series: self.series,
            program: self.program,
            depth: depths.max().unwrap_or(0) + u32::from(ready.is_none()),
        };
        ready.is_none()
    }

    fn scratch(&mut self, length: usize) -> usize {
        let pool = self.pools.entry(length).or_default();
        if pool.series != self.series {
            (pool.series, pool.used) = (self.series, 0);
        }
        if pool.used == pool.addresses.len() {
            pool.addresses.push(self.layout.allocate(length));
        }
        pool.used += 1;
        pool.addresses[pool.used - 1]
    }

    fn operation(&self, id: Id) -> Option<(Op, Slot, Slot)> {
        let Kind::Apply(op, a, b) = self.terms.entry(id).kind else { return None };
        let slot = |id: Id| self.placed[id as usize].slot;
        let is_square = op == Op::Pow && self.terms.term(b) == Term::Number(2.0);
        Some(if is_square { (Op::Mul, slot(a), slot(a)) } else { (op, slot(a), slot(b)) })
    }

    /// The operation of a term that has one row. A short sum counts as additions, so that it does
    /// not break up a recursion's run of single rows.
    fn single_op(&self, id: Id) -> Option<Op> {
        const MOST_ADDENDS: usize = 8;
        let entry = self.terms.entry(id);
        match entry.kind {
            _ if entry.rows > 1 => None,
            Kind::Sum { list } => {
                let addends = self.terms.store().operands(self.terms.entry(list).kind).count();
                (addends <= MOST_ADDENDS).then_some(Op::Add)
            }
            _ => self.operation(id).map(|(op, ..)| op),
        }
    }

    /// The operations that compute such a term, with the addresses of their results and operands.
    fn single_rows(&self, id: Id) -> Vec<(Op, [u32; 3])> {
        let result = self.placed[id as usize].slot.address;
        if let Kind::Sum { list } = self.terms.entry(id).kind {
            let addends = slots_in(self.terms, &self.placed, list);
            let first = [result, addends[0].address, addends[1].address];
            let rest = addends[2..].iter().map(|addend| [result, result, addend.address]);
            return [first].into_iter().chain(rest).map(|addresses| (Op::Add, addresses)).collect();
        }
        Vec::from_iter(self.operation(id).map(|(op, a, b)| (op, [result, a.address, b.address])))
    }

    fn instruction(&mut self, id: Id, is_by_members: bool) -> Instruction {
        let terms = self.terms;
        let entry = self.terms.entry(id);
        let address = |id: Id| self.placed[id as usize].slot.at(0);
        let gather =
            |source: usize, rows: u32| Action::Gather { source, rows: terms.store().rows(rows) };
        let action = match entry.kind {
            Kind::Unknown { places } => gather(0, places),
            Kind::Trial { places, .. } => gather(self.layout.first_trial, places),
            Kind::Repeat { source, rows } => gather(address(source), rows),
            Kind::SumBy { source, groups } => {
                let groups = terms.store().rows(groups);
                let order = (!groups.is_sorted()).then(|| {
                    let mut order = Box::from_iter(0..groups.len() as u32);
                    order.sort_by_key(|&row| groups[row as usize]);
                    order
                });
                Action::SumBy { source: address(source), groups: Runs::of(&groups), order }
            }
            Kind::Sum { list } => Action::Sum { addends: self.slots_of(list) },
            Kind::Pick { index, list } => Action::Pick {
                index: self.placed[index as usize].slot,
                members: self.slots_of(list),
            },
            Kind::Call { routine, list } => Action::Call { routine, inputs: self.slots_of(list) },
            _ => {
                let (op, a, b) = self.operation(id).expect("the other kinds need no instruction");
                Action::Apply { op, a, b }
            }
        };
        let members = is_by_members.then(|| Runs::of(&terms.members_of_rows(Term::Stored(id))));
        Instruction {
            action,
            result: self.placed[id as usize].slot.at(0),
            rows: entry.rows as usize,
            members,
        }
    }

    fn slots_of(&mut self, list: Id) -> Arc<[Slot]> {
        self.lists.entry(list).or_insert_with(|| slots_in(self.terms, &self.placed, list)).clone()
    }
}

fn slots_in(terms: &Terms, placed: &[Placed], list: Id) -> Arc<[Slot]> {
    let store = terms.store();
    store.operands(store.entry(list).kind).map(|id| placed[id as usize].slot).collect()
}

/// They all take one operation. If they are few, they join those before them.
fn add_single_rows(rows: Vec<(Op, [u32; 3])>, instructions: &mut Vec<Instruction>) {
    const LEAST_WORTH_A_LOOP: usize = 8;
    let action = match (&rows[..], instructions.last_mut().map(|last| &mut last.action)) {
        ([(op, _), ..], _) if rows.len() >= LEAST_WORTH_A_LOOP => Action::ApplyToEach {
            op: *op,
            addresses: rows.iter().map(|&(_, addresses)| addresses).collect(),
        },
        (_, Some(Action::ApplyInTurn(earlier))) => return earlier.extend(rows),
        _ => Action::ApplyInTurn(rows),
    };
    instructions.push(Instruction { action, result: 0, rows: 1, members: None });
}

fn work_of(instruction: &Instruction) -> usize {
    match &instruction.action {
        Action::ApplyToEach { addresses, .. } => addresses.len(),
        Action::ApplyInTurn(rows) => rows.len(),
        Action::SumBy { groups, .. } => groups.rows(0..instruction.rows).len(),
        Action::Sum { addends } => instruction.rows * addends.len(),
        Action::Call { routine, inputs } => instruction.rows * (routine.work)(inputs.len()),
        Action::Apply { .. } | Action::Gather { .. } | Action::Pick { .. } => instruction.rows,
    }
}
