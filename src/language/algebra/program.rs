//! Terms as a flat program over one array of numbers.
//!
//! Instructions are sorted by depth and then by operation, so a loop of the model becomes a few runs
//! of one operation each, and the interpreter decides once a run what to do.

use super::{
    Id, Op, Terms,
    operations::{beta_below, difference},
    terms::list_at,
};

/// The places of the result and of the two operands. A list is given by its place in `members`.
type Instruction = [u32; 3];

#[derive(Default)]
pub struct Program {
    /// Each run's operation and length.
    runs: Box<[(Op, u32)]>,
    instructions: Box<[Instruction]>,
}

impl Program {
    pub fn length(&self) -> usize {
        self.instructions.len()
    }
}

/// Where programs run.
pub struct Machine<'a> {
    /// The value of every term, as last computed.
    pub memory: &'a mut [f64],
    pub unknowns: &'a mut [f64],
    pub terms: &'a Terms,
}

/// Writes programs. Each leaves out what those since the last [`Writer::forget`] have computed.
#[derive(Default)]
pub struct Writer {
    /// By term: the number of the last program that computed it, and at what depth.
    marks: Vec<(u32, u32)>,
    written: u32,
    forgotten: u32,
}

impl Writer {
    pub fn forget(&mut self) {
        self.forgotten = self.written;
    }

    pub fn write(&mut self, terms: &Terms, results: impl IntoIterator<Item = Id>) -> Program {
        let needed = self.claim(terms, results, |_| true);
        self.order(terms, needed)
    }

    /// Only the part that depends on probes. The terms that it reads besides are added to `inputs`.
    pub fn write_probed(&mut self, terms: &Terms, results: &[Id], inputs: &mut Vec<Id>) -> Program {
        self.forget();
        let is_wanted = |id| {
            inputs.extend((!terms.entry(id).is_probed).then_some(id));
            terms.entry(id).is_probed
        };
        let needed = self.claim(terms, results.iter().copied(), is_wanted);
        self.order(terms, needed)
    }

    fn claim(
        &mut self,
        terms: &Terms,
        results: impl IntoIterator<Item = Id>,
        mut is_wanted: impl FnMut(Id) -> bool,
    ) -> Vec<Id> {
        self.marks.resize(terms.len(), (0, 0));
        self.written += 1;
        terms.search(results, |id| {
            let mark = &mut self.marks[id as usize];
            let is_new =
                mark.0 <= self.forgotten && terms.entry(id).op != Op::Constant && is_wanted(id);
            if is_new {
                *mark = (self.written, 0);
            }
            is_new
        })
    }

    fn order(&mut self, terms: &Terms, mut needed: Vec<Id>) -> Program {
        needed.sort_unstable();
        for &id in &needed {
            let marks = terms.operands(id).iter().map(|&own| self.marks[own as usize]);
            let deepest = marks.filter(|mark| mark.0 == self.written).map(|mark| mark.1).max();
            self.marks[id as usize].1 = deepest.map_or(0, |depth| depth + 1);
        }
        needed.retain(|&id| !matches!(terms.entry(id).op, Op::Probe | Op::List));
        needed.sort_by_key(|&id| (self.marks[id as usize].1, terms.entry(id).op));
        let instruction = |&id: &Id| {
            let (op, [a, b]) = (terms.entry(id).op, terms.entry(id).operands);
            let takes_list = matches!(op, Op::Sum | Op::Pick | Op::BetaBelow);
            [id, a, if takes_list { terms.entry(b).operands[0] } else { b }]
        };
        let runs = needed.chunk_by(|&a, &b| terms.entry(a).op == terms.entry(b).op);
        Program {
            runs: runs.map(|run| (terms.entry(run[0]).op, run.len() as u32)).collect(),
            instructions: needed.iter().map(instruction).collect(),
        }
    }
}

#[inline(always)]
fn each(op: Op, run: &[Instruction], memory: &mut [f64]) {
    for &[result, a, b] in run {
        memory[result as usize] = op.apply(memory[a as usize], memory[b as usize]);
    }
}

fn picked(list: &[Id], index: f64) -> Option<usize> {
    Some(*list.get((index as usize).wrapping_sub(1))? as usize)
}

impl Machine<'_> {
    #[inline(always)]
    pub fn get(&self, id: Id) -> f64 {
        self.memory[id as usize]
    }

    #[inline(always)]
    pub fn set(&mut self, id: Id, value: f64) {
        self.memory[id as usize] = value;
    }

    pub fn run(&mut self, program: &Program) {
        let (memory, members) = (&mut *self.memory, &self.terms.members[..]);
        let mut rest = &program.instructions[..];
        for &(op, length) in &program.runs {
            let run;
            (run, rest) = rest.split_at(length as usize);
            // Naming the operation in each arm lets the compiler make a loop for it alone.
            match op {
                Op::Add => each(Op::Add, run, memory),
                Op::Sub => each(Op::Sub, run, memory),
                Op::Mul => each(Op::Mul, run, memory),
                Op::Weigh => each(Op::Weigh, run, memory),
                Op::Div => each(Op::Div, run, memory),
                Op::Pow => each(Op::Pow, run, memory),
                Op::AtMost => each(Op::AtMost, run, memory),
                Op::Softplus => each(Op::Softplus, run, memory),
                Op::Unknown => {
                    for &[result, place, _] in run {
                        memory[result as usize] = self.unknowns[place as usize];
                    }
                }
                Op::Sum => {
                    for &[result, _, list] in run {
                        let mut sum = 0.0;
                        for &id in list_at(members, list) {
                            sum += memory[id as usize];
                        }
                        memory[result as usize] = sum;
                    }
                }
                Op::Pick => {
                    for &[result, index, list] in run {
                        let member = picked(list_at(members, list), memory[index as usize]);
                        memory[result as usize] = member.map_or(f64::NAN, |id| memory[id]);
                    }
                }
                Op::BetaBelow => {
                    for &[result, _, list] in run {
                        let list = list_at(members, list);
                        memory[result as usize] =
                            beta_below([0, 1, 2].map(|k| memory[list[k] as usize]));
                    }
                }
                _ => each(op, run, memory),
            }
        }
    }

    /// Reverse-mode differentiation of a program that has just run. `slopes` is indexed as the memory
    /// is. It must hold 1 for the result and 0 for the rest of the program, which is left at 0.
    pub fn run_back(&self, program: &Program, slopes: &mut [f64]) {
        let (memory, members) = (&*self.memory, &self.terms.members[..]);
        let mut rest = &program.instructions[..];
        for &(op, length) in program.runs.iter().rev() {
            let run;
            (rest, run) = rest.split_at(rest.len() - length as usize);
            for &[result, a, b] in run.iter().rev() {
                let slope = std::mem::take(&mut slopes[result as usize]);
                match op {
                    _ if slope == 0.0 => {}
                    Op::Unknown => {}
                    Op::Sum => {
                        list_at(members, b).iter().for_each(|&id| slopes[id as usize] += slope)
                    }
                    Op::Pick => {
                        if let Some(id) = picked(list_at(members, b), memory[a as usize]) {
                            slopes[id] += slope;
                        }
                    }
                    Op::BetaBelow => {
                        let ids = [0, 1, 2].map(|k| list_at(members, b)[k] as usize);
                        for moved in ids {
                            let at = |x| {
                                beta_below(ids.map(|id| if id == moved { x } else { memory[id] }))
                            };
                            slopes[moved] += slope * difference(at, memory[moved]);
                        }
                    }
                    _ => {
                        let (a, b) = (a as usize, b as usize);
                        let [by_a, by_b] = op.slopes(memory[a], memory[b], memory[result as usize]);
                        slopes[a] += slope * by_a;
                        slopes[b] += slope * by_b;
                    }
                }
            }
        }
    }
}
